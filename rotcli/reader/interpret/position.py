"""Which fields hold the translation that goes with a rotation."""

from __future__ import annotations

from ...errors import InputError
from .. import expression
from ..fields import Fields
from . import groups, vocabulary
from .candidate import Candidate
from .groups import Bond, Group
from .names import ROTATION_WORDS, Unit, parse

POSITION_WORDS = vocabulary.POSITION | vocabulary.POSITION_INITIALS
OWN_NAMES = ["translation_x", "translation_y", "translation_z"]


class SeveralTranslations(InputError):
    def __init__(self, listed: str, remedy: str) -> None:
        super().__init__(f"The translation could be in {listed}. {remedy}")
        self.listed = listed


def add(found: Candidate, fields: Fields, wanted: bool | None) -> None:
    """Find a candidate's translation, and take it if it is ``wanted``. None leaves that to the input."""
    if found.spec.dim != 3:
        return
    own = _own_columns(found, fields)
    options = [found.position or own] if found.position or own else _named(found, fields)
    is_taken = found.spec.pose or (bool(own) if wanted is None else wanted)
    if is_taken and len(options) > 1:
        listed = " and ".join(
            "(" + ", ".join(dict.fromkeys(fields.fields[i].name for i in x)) + ")" for x in options[:6]
        )
        remedy = (
            "Give --columns the three of one, and then the rotation's."
            if fields.syntax in ("table", "json")
            else "Give only one."
        )
        raise SeveralTranslations(listed, remedy)
    if is_taken and options:
        found.position, found.takes_position = options[0], True
        found.is_position_direct = bool(own)
        _settle_length(found, fields)
        if not own and (found.recorded or not found.columns):
            found.warnings.append(
                "The translation only passed through an earlier command, which may have left it untrue. "
                "Give --pose to the first command."
            )
    else:
        found.leaves_position = wanted is not False and any(_is_not_zero(columns, fields) for columns in options)


def _own_columns(found: Candidate, fields: Fields) -> tuple[int, ...]:
    """Return rotcli's own columns for a translation, which it writes after those of the forms."""
    after = range(max(found.numeric) + 1, len(fields.fields)) if found.recorded else ()
    columns = [i for i in after if "_".join(fields.fields[i].name.split("_")[:2]) in OWN_NAMES]
    return tuple(columns) if len(columns) == 3 else ()


def _named(found: Candidate, fields: Fields) -> list[tuple[int, ...]]:
    """Return the groups of three that are named as a position; of several, those of the same body."""
    taken = {*found.numeric, *(column for twin in found.twins for column in twin.columns)}
    triples = [
        g for g in groups.find(fields, vocabulary.POSITIONS) if len(g.columns) == 3 and taken.isdisjoint(g.columns)
    ]
    named = list({g.columns: g for g in triples if _is_position(g, fields)}.values())
    body = set(found.group.stem) - ROTATION_WORDS - POSITION_WORDS

    def rank(group: Group) -> tuple[bool, ...]:
        owner = set(group.stem) - POSITION_WORDS - {"r"}
        return owner == body - {"r"}, vocabulary.SECONDARY.isdisjoint(group.stem), not owner.isdisjoint(body)

    return [group.columns for group in named if rank(group) == max(map(rank, named))]


def _is_position(group: Group, fields: Fields) -> bool:
    stem, unit = set(group.stem), parse(fields.fields[group.columns[0]].name).unit
    others = vocabulary.OTHER_QUANTITY - vocabulary.POSITION - {"joint", "gps"}
    if unit.per_time or stem & others or (unit.angle and fields.syntax != "json"):
        return False
    if stem & POSITION_WORDS or unit.length or (group.bond is Bond.LIST and group.stem[-1:] == ("o",)):
        return True
    return group.bond is Bond.ROLES and ROTATION_WORDS.isdisjoint(stem) and (not stem or fields.syntax == "paste")


def _is_not_zero(columns: tuple[int, ...], fields: Fields) -> bool:
    """A log may start at the origin, so only a single row can show that there is no translation."""
    rows = fields.cells(columns)
    return len(rows) != 1 or any(expression.plain(cell) != 0 for cell in rows[0])


def _settle_length(found: Candidate, fields: Fields) -> None:
    """The value's own unit prevails, then its name's, then the spec's, and then the preset's."""
    first = (fields.cells(found.position) or [["", "", ""]])[0]
    marks = [expression.LENGTH_SPELLINGS.get(cell.rpartition(" ")[2], "") for cell in first]
    named = [parse(fields.fields[column].name).unit.length for column in found.position]
    stated = [unit for unit in (mark or name for mark, name in zip(marks, named)) if unit not in ("", "px")]
    spec = found.spec
    by_default = "" if found.is_position_direct else spec.length_unit
    found.length = stated[0] if stated else by_default
    if stated and spec.length and spec.length != found.length:
        found.warnings.append(
            f"The spec {spec} has lengths in {spec.length}, but the input gives {found.length}, which is used."
        )
    for column, mark, name in zip(found.position, marks, named):
        own = mark or name
        found.units[column] = Unit(length=own if own in stated else found.length)
        found.warn_of_two_units(fields.fields[column].name, own)

"""Which fields hold a vector, a gyro's rates, or other numbers that are no rotation."""

from __future__ import annotations

from collections.abc import Sequence

from ...forms.spec import Spec
from ..fields import Fields
from ..options import ReadOptions
from . import vocabulary
from .candidate import Candidate, Evidence
from .groups import Bond
from .hints import Statements
from .names import Unit, parse
from .vocabulary import Pattern

_SIDES = {f"{side[0]}{axis}": f"{side[0]} {axis}|{side} {axis}" for side in ("body", "ref") for axis in "xyz"}
PAIRS = (Pattern("", _SIDES | {"weight": "weight|w"}), Pattern("", _SIDES))


def patterns(specs: Sequence[Spec]) -> list[Pattern]:
    spec = specs[0]
    if spec.form.name == "pair":
        return list(PAIRS)
    if spec.dim != 3:
        return [Pattern("", {axis: axis for axis in "xyzw"[: spec.dim]})]
    rates = vocabulary.BODY_RATES if spec.form.name in ("gyro", "increment") else ()
    return [*vocabulary.QUATERNIONS, vocabulary.XYZ, *rates]


def judge(found: Candidate, said: Statements, fields: Fields, request: ReadOptions, alone: bool) -> bool:
    """Weigh a reading, and tell whether it could be what the command needs."""
    group, form = found.group, found.spec.form.name
    unit = parse(fields.fields[group.columns[0]].name).unit
    evidence: Evidence | None = Evidence.STRONG if found.spec.form.name != "pair" else _of_pair(found)
    if form in ("gyro", "increment"):
        evidence = _of_turning(found, unit, fields, is_increment=form == "increment")
    elif form == "vector":
        evidence = _of_vector(group.stem, group.bond)
    elif form == "accelerometer":
        evidence = _of_acceleration(group.stem, unit)
    if (
        request.needs_names
        and (evidence is None or evidence is Evidence.DOUBTFUL)
        and not _is_named_rates(found, fields)
    ):
        return False
    found.evidence = Evidence.DOUBTFUL if evidence is None else evidence
    if evidence is None and alone and group.stem and group.bond is Bond.LIST:
        found.warnings.append(f"The name of {found.named(fields.names)} does not mean {found.spec.form.title.lower()}.")
    return evidence is not None or (alone and group.bond is Bond.LIST)


def _is_named_rates(found: Candidate, fields: Fields) -> bool:
    """Tell p, q, r or rollspeed from any x, y, z."""
    last = parse(fields.fields[found.group.columns[0]].name).words[-1:]
    return found.spec.form.name == "gyro" and bool(found.group.roles) and last in (("p",), ("rollspeed",), ("rate",))


def _of_acceleration(stem: Sequence[str], unit: Unit) -> Evidence | None:
    """Acceleration with gravity taken out, or in earth axes, says nothing of which way is up."""
    if unit.angle or not {"angular", "free", "earth", "world", "user", "b"}.isdisjoint(stem):
        return None
    if not vocabulary.ACCELERATION.isdisjoint(stem):
        return Evidence.NAMED if "linear" in stem else Evidence.STRONG
    return Evidence.WEAK if tuple(stem) in (("a",), ("gravity",)) else None


def _of_pair(found: Candidate) -> Evidence:
    return Evidence.STRONG if "weight" in found.spec.form.fields else Evidence.NAMED


def _of_vector(stem: Sequence[str], bond: Bond) -> Evidence:
    if not stem:
        return Evidence.STRONG
    if bond is Bond.ROLES and not (vocabulary.POSITION | vocabulary.POSITION_INITIALS).isdisjoint(stem):
        return Evidence.NAMED
    is_other = not vocabulary.OTHER_QUANTITY.isdisjoint(set(stem) - vocabulary.POSITION)
    return Evidence.DOUBTFUL if is_other or not vocabulary.ROTATION.isdisjoint(stem) else Evidence.WEAK


def _of_turning(found: Candidate, unit: Unit, fields: Fields, is_increment: bool) -> Evidence | None:
    group, stem = found.group, set(found.group.stem)
    if unit.length or stem & (vocabulary.OTHER_QUANTITY - vocabulary.RATE) or group.stem[:1] == ("b",):
        return None
    if stem & vocabulary.INCREMENT:
        return Evidence.STRONG if is_increment and not stem & vocabulary.RATE else None
    if is_increment and unit.per_time:
        return None
    if stem & (vocabulary.GYRO | {"body", "space"}):
        return Evidence.NAMED if is_increment else Evidence.STRONG
    if "angular" in stem:
        return Evidence.NAMED
    if unit.per_time or group.stem in (("w",), ("g",), ("rate",)):
        return Evidence.WEAK
    is_plain_xyz = bool(group.roles) and parse(fields.fields[group.columns[0]].name).words[-1:] == ("x",)
    if is_plain_xyz:
        return Evidence.DOUBTFUL if stem & vocabulary.ROTATION or (not stem and len(fields.fields) <= 4) else None
    return None if stem & (vocabulary.RATE - {"rate", "rates"}) else Evidence.DOUBTFUL

"""The unit of each angle: its own, or its name's, or else the one that is settled for all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...errors import InputError, quoted
from ...forms.describe import UNIT_NAMES
from ...forms.facts import Authority, Fact
from ...notices import Notice
from ...notices.reading import Assumed, Conflict, Ignored, Refused
from .. import expression
from ..fields import Fields, RemarkKind
from . import units
from .hints import Hints
from .interpretation import Interpretation
from .names import parse
from .phrases import KNOWN_WORDS
from .units import Unit

PREFERRED_UNIT = "deg"  # Mixed units become degrees, which reduce exactly.
EITHER_UNIT = (("--rad",), ("--deg",))
ROWS_SEARCHED = 5  # For values that carry a unit.


def settled(placed: Interpretation, for_all: Fact | None, hints: Hints, fields: Fields) -> Interpretation:
    """``for_all`` is the unit that holds without the names of the values."""
    angles = [column for column, unit in zip(placed.columns, placed.spec.units) if unit]
    if for_all is None or not angles:
        return placed
    if not for_all.is_stated:  # One name's unit then holds for those beside it.
        for_all = placed.facts["unit"]
    named = {column: parse(fields.names[column]).unit for column in angles}
    by_column = {column: unit if unit.angle else units.of_angle(for_all.value) for column, unit in named.items()}
    placed = placed._replace(values=placed.values._replace(units=by_column))
    placed = _with_marked_values(placed, angles, fields).with_notices(*_odd_names(placed, angles, fields))
    possible = hints.last("possible unit")
    if possible and placed.facts["unit"].authority is Authority.DEFAULT and possible.value != placed.spec.unit:
        return placed.assuming("unit", Assumed.UNIT_OF_OTHERS(source=possible.source, remedies=EITHER_UNIT))
    return placed


def _odd_names(placed: Interpretation, angles: Sequence[int], fields: Fields) -> Iterator[Notice]:
    for column in angles:
        name = parse(text := fields.names[column])
        if name.unit.unreadable:
            yield Refused.UNREADABLE_UNIT(source=quoted(text), units="degrees or radians")
        elif (word := name.unit.unknown or name.unit.time) and column == angles[0]:
            yield Ignored.UNKNOWN_UNIT(word=f"{quoted(word)} in {quoted(text)}")
        if name.has_two_units:
            yield Conflict.TWO_UNITS(name=quoted(text), unit=placed.values.units[column].angle)
    if word := _trailing_word(placed, fields):
        yield Ignored.UNKNOWN_UNIT(word=quoted(word))


def _trailing_word(placed: Interpretation, fields: Fields) -> str:
    """Return an unknown word that follows bare values, as in "10 20 30 mils"."""
    name, remarks = fields.fields[placed.columns[-1]]
    if name or not remarks or remarks[-1].kind is not RemarkKind.HEADING:
        return ""
    word = remarks[-1].text
    is_known = word.lower() in KNOWN_WORDS or set(word.lower()) <= set("xyz")
    return word if word.isalpha() and not is_known else ""


def _value(cell: str) -> expression.Value:
    try:
        value = expression.parse(cell)
    except InputError:
        return expression.Value(0.0)
    return value._replace(unit="rad") if value.unit == "pi" else value


def _with_marked_values(placed: Interpretation, angles: Sequence[int], fields: Fields) -> Interpretation:
    """Take note of values that carry a unit, as 30° and pi/2 do, and choose the unit to work in."""
    rows = fields.cells(angles)[:ROWS_SEARCHED]
    values = {cell: _value(cell) for row in rows for cell in row}
    marks = {value.unit for value in values.values() if value.unit}
    is_one_row = fields.syntax != "table" and len(placed.group.columns) == len(fields)
    marked = [column for column, cell in zip(angles, rows[0]) if values[cell].unit] if is_one_row else []
    in_use = marks | {placed.values.units[column].angle for column in angles if column not in marked}
    working = PREFERRED_UNIT if PREFERRED_UNIT in in_use else min(in_use)
    by_column = {**placed.values.units, **dict.fromkeys(marked, Unit(working))}
    result = placed._replace(values=placed.values._replace(spec=placed.spec.in_unit(working), units=by_column))
    if not marks:
        return result
    unit = placed.facts["unit"]
    others = [cell for cell, value in values.items() if value.unit not in ("", unit.value)]
    has_plain_values = any(value.number and not value.unit for value in values.values())
    if others and has_plain_values and not unit.is_stated:
        doubt = Assumed.UNIT_OF_PLAIN_VALUES(
            marked=quoted(others[0]),
            unit=UNIT_NAMES[values[others[0]].unit],
            assumed=UNIT_NAMES[unit.value],
            remedies=EITHER_UNIT,
        )
        return result.assuming("unit", doubt)
    return result.with_facts(Fact("unit", ", ".join(sorted(marks)), Authority.VALUE, "the values"))

"""A group of fields under one spec: which column is which value, and in what unit."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from ...errors import InputError, quoted
from ...forms.defaults import Defaults
from ...forms.facts import Authority, Fact
from ...forms.spec import POSES, Spec, letters, position_slots
from .. import expression
from ..fields import Fields
from . import precedence, vocabulary
from .candidate import Candidate
from .groups import Bond, Group
from .hints import Statements
from .names import Unit, parse

RPY, XYZ = {"roll", "pitch", "yaw"}, {"x", "y", "z"}
PREFERRED_UNIT = "deg"  # Mixed units become degrees, which reduce exactly.


def fit(group: Group, base: Spec, said: Statements, fields: Fields, defaults: Defaults) -> Candidate | None:
    """Return the group as values of a spec, or None if its count or its roles do not fit."""
    facts = [*said.facts, *_facts_in_names(group, fields)]
    order = next((fact for fact in reversed(facts) if fact.name == "order"), None)
    roles = group.roles or tuple(order.value.split() if order else ())
    settled = precedence.settle(base, defaults, facts, roll_pitch_yaw=set(roles) == RPY)
    found = Candidate(group, settled.spec, (), settled.facts)
    found.warnings, found.objection = [*said.warnings, *settled.warnings], said.objection or settled.objection
    columns = _without_position(found, len(roles) or found.spec.size, said)
    if roles and len(roles) == len(columns):
        by_role = dict(zip(roles, columns))
        found.columns = tuple(by_role[role] for role in _roles_as_written(found.spec, set(roles)))
    elif roles:
        return None
    elif found.spec.form.square:
        _place_matrix(found, fields)
    else:
        _place_by_layout(found, columns, found.spec.layouts.get(len(columns), []))
    if not found.columns:
        return None
    _settle_units(found, base, said, fields, defaults)
    return found


def _without_position(found: Candidate, size: int, said: Statements) -> tuple[int, ...]:
    """Part a list of x y z and a rotation, and return the rotation's columns."""
    columns, rows = found.group.columns, found.group.rows
    if len(columns) != size + 3 or found.spec.form.square or not found.spec.form.is_rotation:
        return columns
    is_after = rows == (4, 3)
    is_before = (
        rows == (3, 4)
        or said.starts_with_position
        or len(position_slots(found.spec.layouts.get(size + 3, [])[:3])) == 3
    )
    if not is_before and not is_after:
        return columns
    found.position = columns[size:] if is_after else columns[:3]
    found.notes.append("as the rotation of a pose")
    return columns[:size] if is_after else columns[3:]


def _facts_in_names(group: Group, fields: Fields) -> list[Fact]:
    found = []
    if group.roles:
        order = " ".join(role for _, role in sorted(zip(group.columns, group.roles)))
        found.append(Fact("order", order, Authority.VALUE, "the names"))
    if group.bond is Bond.ENTRIES:
        found.append(Fact("layout", "by rows", Authority.VALUE, "the names"))
    for column in group.columns[:9]:
        if unit := parse(name := fields.fields[column].name).unit.angle:
            found.append(Fact("unit", unit, Authority.VALUE, f"the name {quoted(name)}"))
    return found


def _roles_as_written(spec: Spec, roles: set[str]) -> Sequence[str]:
    """Return the role of each value of a spec, in the order it is written; or nothing, if these are not its roles."""
    labels = [label.lower() for label in spec.names]
    if set(labels) == roles:
        return labels
    fields: Sequence[str] = spec.form.fields
    if spec.dim != 3:
        fields = "xyzw"[: spec.dim] if spec.dim <= 4 else ()
    elif spec.gimbals and roles in (RPY, XYZ):
        by_axis = {vocabulary.AXIS_OF_ROLE[role]: role for role in roles}
        is_usual = precedence.turns(spec.gimbals, spec.extrinsic) == precedence.ROLL_PITCH_YAW
        has_other_names = roles == RPY and (spec.tool or spec.form.name == "opk") and not is_usual
        fields = () if has_other_names else [by_axis[axis] for axis in letters(spec.gimbals)]
    return [fields[place] for place in spec.places] if sorted(fields) == sorted(roles) else ()


def _place_by_layout(found: Candidate, columns: Sequence[int], slots: Sequence[str]) -> None:
    found.columns = tuple(column for column, slot in zip(columns, slots) if slot == "*")
    found.fixed = {column: float(slot) for column, slot in zip(columns, slots) if slot in ("0", "1")}
    if len(slots) > found.spec.size:
        found.position = tuple(column for column, slot in zip(columns, slots) if slot in position_slots(slots))
        shape = {12: "3×4 ", 16: "4×4 "}.get(len(slots), "")
        found.notes.append(f"as the rotation block of a {shape}pose")


def _transposed(columns: Sequence[int], width: int) -> tuple[int, ...]:
    return tuple(column for start in range(width) for column in columns[start::width])


def _place_matrix(found: Candidate, fields: Fields) -> None:
    """Place the entries of a matrix or a pose, which may be listed by rows or by columns."""
    spec, columns, layout = found.spec, found.group.columns, found.facts["layout"]
    is_stated = layout.authority >= Authority.INPUT
    if len(columns) not in spec.layouts and not (is_stated and len(columns) in (12, 16) and spec.dim == 3):
        return
    found.objection = found.objection or _shape_problem(found)
    has_rows = len(found.group.rows) > 1 and max(found.group.rows) > 1 and not _is_wrapped(found.group)
    in_last_row = _translation_is_in_last_row(columns, fields) if spec.dim == 3 else None
    if spec.order and not is_stated:
        if spec.tool and (in_last_row is False or (has_rows and not in_last_row)):
            found.objection = (
                f"{spec.tool} lists a matrix flat, by columns, and this one is by rows. Use --from matrix."
            )
        _place_by_layout(found, columns, spec.layouts[len(columns)])
        return
    if in_last_row and spec.form.name == "matrix" and layout.value == "by rows":
        layout = found.facts["layout"] = Fact("layout", "by columns", Authority.VALUE, "its translation's place")
        found.notes.append("as a pose for row vectors, since its translation is in the last row")
    if layout.value == "by columns":
        columns = _transposed(columns, 3 if len(columns) == 12 else isqrt(len(columns)))
    slots = spec.layouts.get(len(columns)) if not spec.order else None
    if len(columns) == 12 and layout.value == "basis, then origin":
        slots = [*"*" * 9, *"xyz"]
    elif len(columns) == 12 and (is_stated or has_rows):
        slots = None  # A 3×4, whatever a preset's twelve flat numbers are.
    _place_by_layout(found, columns, slots or _by_rows(len(columns)))
    found.columns = tuple(found.columns[place] for place in spec.places)


def _by_rows(count: int) -> list[str]:
    return next((text.split() for text in POSES if len(text.split()) == count), ["*"] * count)


def _is_wrapped(group: Group) -> bool:
    """Tell whether the lines of a list are only where its printer broke them: the last is then the shortest."""
    return group.wrapped and len(set(group.rows)) > 1 and list(group.rows) == sorted(group.rows, reverse=True)


def _shape_problem(found: Candidate) -> str:
    rows = found.group.rows
    if len(rows) < 2 or max(rows) == 1 or _is_wrapped(found.group):
        return ""
    if ragged := ragged_row(rows):
        return f"The rows do not make a matrix. {ragged}"
    if len(rows) != isqrt(sum(rows)) and found.facts["layout"].value == "by rows":
        return "The rows do not make a matrix. Give a square one, or a 3×4 pose."
    return ""


def ragged_row(rows: Sequence[int]) -> str:
    usual = max(rows[:50], key=rows[:50].count)
    return next(
        (f"Row {i} has {length}, unlike the others." for i, length in enumerate(rows, 1) if length != usual), ""
    )


def _translation_is_in_last_row(columns: Sequence[int], fields: Fields) -> bool | None:
    """Tell where a 4×4 has its translation, or return None if that is zero or it is no pose."""
    for cells in fields.cells(columns) if len(columns) == 16 else ():
        zero = [abs(x) <= 1e-6 if (x := expression.plain(cell)) is not None else False for cell in cells]
        if all(zero[3:15:4]) != all(zero[12:15]):
            return all(zero[3:15:4])
    return None


def _settle_units(found: Candidate, base: Spec, said: Statements, fields: Fields, defaults: Defaults) -> None:
    """Give each angle a unit: its own, or its name's, or else the one that is settled for all."""
    angles = [column for column, unit in zip(found.columns, found.spec.units) if unit]
    named = {column: parse(fields.fields[column].name).unit for column in found.columns[:100]}
    for column, unit in named.items():
        name = quoted(fields.fields[column].name)
        if unit.unreadable and column in angles:
            found.objection = f"{name} has a unit or scale that rotcli cannot read. Convert it to degrees or radians."
        elif unit.unknown and column in angles[:1]:
            found.warnings.append(f"{name} has {quoted(unit.unknown)} where a unit would stand, which is passed over.")
    if not angles:
        return
    for_all = precedence.settle(base, defaults, said.facts).facts["unit"]
    if for_all.authority is Authority.DEFAULT:  # One name's unit then holds for those beside it.
        for_all = found.facts["unit"]
    for column in angles:
        found.units[column] = named[column] if named.get(column, Unit()).angle else parse(f"({for_all.value})").unit
    _heed_marked_values(found, angles, fields)
    for column in angles:
        found.warn_of_two_units(fields.fields[column].name, found.units[column].angle)
    doubt = said.doubtful_unit
    if doubt and found.facts["unit"].authority is Authority.DEFAULT and doubt.value != found.spec.unit:
        found.warnings.append(f"{doubt.source} may speak of these angles, and is passed over. Say --deg or --rad.")


def _value(cell: str) -> expression.Value | None:
    try:
        return expression.parse(cell)
    except InputError:
        return None


def _heed_marked_values(found: Candidate, angles: list[int], fields: Fields) -> None:
    """Take note of values that carry a unit, as 30° and pi/2 do, and choose the unit to work in."""
    rows = [[_value(cell) for cell in row] for row in fields.cells(angles)[:5]]
    given = [value for row in rows for value in row if value]
    marks = {"rad" if value.unit == "pi" else value.unit for value in given if value.unit}
    is_assumed = found.facts["unit"].authority is Authority.DEFAULT and found.spec.unit != "rad"
    if is_assumed and any(value.unit == "pi" for value in given) and any(v.number and not v.unit for v in given):
        found.warnings.append(
            "A value with pi is in radians, and the plain ones beside it were taken as degrees. Say --rad or --deg."
        )
    marked = [column for column, value in zip(angles, rows[0] if rows else ()) if value and value.unit]
    is_one_row = fields.syntax != "table" and found.repeats == 1 and len(found.group.columns) == len(fields.fields)
    in_use = {found.units[column].angle for column in angles if not (is_one_row and column in marked)} | marks
    working = PREFERRED_UNIT if PREFERRED_UNIT in in_use else min(in_use)
    found.spec = found.spec.in_unit(working)
    if is_one_row:
        found.units |= dict.fromkeys(marked, Unit(working))
    if marks:
        found.facts["unit"] = Fact("unit", ", ".join(sorted(marks)), Authority.VALUE, "the values")

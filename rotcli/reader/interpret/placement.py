"""A group of fields under one spec: which column is which value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt

from ...errors import quoted
from ...forms.defaults import Defaults
from ...forms.facts import Authority, Fact
from ...forms.spec import POSES, Spec, letters, position_slots
from ...notices import Notice
from ...notices.reading import Refused
from .. import expression
from ..fields import Fields
from . import angle_units, precedence, vocabulary
from .hints import Hints
from .interpretation import Group, GroupedBy, Interpretation, Position, Values
from .names import parse

RPY, TILT, XYZ = {"roll", "pitch", "yaw"}, {"roll", "pitch"}, {"x", "y", "z"}
ROW_VECTORS = Fact("layout", "by columns", Authority.VALUE, "its translation's place")


def place(group: Group, base: Spec, hints: Hints, fields: Fields, defaults: Defaults) -> Interpretation | None:
    """Return the group as the values of a spec, or None if its count or its roles do not fit."""
    stated = Hints((*hints.facts, *_facts_in_names(group, fields)))
    order = stated.last("order")
    roles = group.roles or tuple(order.value.split() if order else ())
    spec, facts, notices = precedence.settle(base, defaults, stated.facts, has_roll_pitch_yaw=set(roles) == RPY)
    unplaced = Interpretation(group, Values(spec, ()), facts, notices=(*hints.notices, *notices))
    if spec.form.square and roles:
        return None
    placed = _as_matrix(unplaced, fields) if spec.form.square else _as_list(unplaced, roles, hints)
    if placed is None or not placed.columns:
        return None
    placed = placed._replace(names=tuple(fields.names[column] for column in placed.columns))
    return angle_units.settled(placed, precedence.settle(base, defaults, hints.facts).facts.get("unit"), hints, fields)


def _facts_in_names(group: Group, fields: Fields) -> Iterator[Fact]:
    if group.roles:
        order = " ".join(role for _, role in sorted(zip(group.columns, group.roles)))
        yield Fact("order", order, Authority.VALUE, "the names")
    if group.grouped_by is GroupedBy.ENTRIES:
        yield Fact("layout", "by rows", Authority.VALUE, "the names")
    for name in dict.fromkeys(fields.names[column] for column in group.columns[:9]):
        if unit := parse(name).unit.angle:
            yield Fact("unit", unit, Authority.VALUE, f"the name {quoted(name)}")


def _as_list(unplaced: Interpretation, roles: Sequence[str], hints: Hints) -> Interpretation | None:
    """Place the values of any form but a matrix: by their roles if they have any, and else in order."""
    spec = unplaced.spec
    columns, position = _split_pose(unplaced.group, spec, len(roles) or spec.size, hints)
    placed = unplaced._replace(position=Position(position) if position else None)
    if not roles:
        return _by_layout(placed, columns, spec.layouts.get(len(columns), []))
    if len(roles) != len(columns):
        return None
    by_role = dict(zip(roles, columns))
    if set(roles) == TILT and precedence.is_yaw_pitch_roll(spec):
        tilt = Spec.of("euler", seq="21", unit=spec.unit, names=("pitch", "roll"), pose=spec.pose)
        return placed._replace(values=Values(tilt, (by_role["pitch"], by_role["roll"])))
    return placed._replace(values=Values(spec, tuple(by_role[role] for role in _roles_as_written(spec, set(roles)))))


def _split_pose(group: Group, spec: Spec, size: int, hints: Hints) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the columns of a rotation, and those of a position that is in the same list."""
    columns, layout = group.columns, hints.last("layout")
    if len(columns) != size + 3 or not spec.form.is_rotation:
        return columns, ()
    slots = spec.layouts.get(size + 3, [])
    if hints.last("own spec"):  # rotcli's code holds the numbers of the tool's own row.
        slots = [slot for slot in spec.pose_layout if slot == "*" or position_slots([slot])]
    if group.rows == (4, 3) or slots[:size] == ["*"] * size:
        return columns[:size], columns[size:]
    if group.rows == (3, 4) or len(position_slots(slots[:3])) == 3 or (layout and layout.value == "position first"):
        return columns[3:], columns[:3]
    return columns, ()


def _roles_as_written(spec: Spec, roles: set[str]) -> Sequence[str]:
    """Return the role of each value of a spec, in the order it is written; or nothing, if these are not its roles."""
    labels = [label.lower() for label in spec.names]
    if set(labels) == roles:
        return labels
    fields: Sequence[str] = spec.form.fields
    if spec.dim != 3:
        fields = "xyzw"[: spec.dim] if spec.dim <= 4 else ()
    elif spec.gimbals and roles in (RPY, XYZ):
        has_own_names = bool(spec.tool) or spec.form.name == "opk"
        if roles == RPY and has_own_names and not precedence.is_yaw_pitch_roll(spec):
            return ()
        by_axis = {vocabulary.AXIS_OF_ROLE[role]: role for role in roles}
        fields = [by_axis[axis] for axis in letters(spec.gimbals)]
    return [fields[place] for place in spec.places] if sorted(fields) == sorted(roles) else ()


def _by_layout(unplaced: Interpretation, columns: Sequence[int], slots: Sequence[str]) -> Interpretation:
    """Place the values by a row of Spec.layouts."""
    taken = tuple(column for column, slot in zip(columns, slots) if slot == "*")
    fixed = {column: float(slot) for column, slot in zip(columns, slots) if slot in ("0", "1")}
    placed = unplaced._replace(values=Values(unplaced.spec, taken, fixed=fixed))
    if len(slots) <= len(taken):
        return placed
    return placed._replace(position=Position(tuple(c for c, slot in zip(columns, slots) if position_slots([slot]))))


def _as_matrix(unplaced: Interpretation, fields: Fields) -> Interpretation | None:
    """Place the entries of a matrix or a pose, which may be listed by rows or by columns."""
    spec, group, layout = unplaced.spec, unplaced.group, unplaced.facts["layout"]
    columns, count = group.columns, len(group.columns)
    is_stated_pose = layout.is_from_input and count in (12, 16) and spec.dim == 3
    if count not in spec.layouts and not is_stated_pose:
        return None
    unplaced = unplaced.with_notices(*_shape_problems(group, layout))
    in_last_row = _translation_is_in_last_row(columns, fields) if spec.dim == 3 else None
    if spec.order and not layout.is_from_input:  # The spec lists the entries in an order of its own.
        looks_by_rows = in_last_row is False or (_has_rows(group) and not in_last_row)
        if spec.tool and looks_by_rows:
            unplaced = unplaced.with_notices(Refused.MATRIX_BY_ROWS(tool=spec.tool, remedies=[("--from", "matrix")]))
        return _by_layout(unplaced, columns, spec.layouts[count])
    if in_last_row and spec.form.name == "matrix" and layout.value == "by rows":
        unplaced, layout = unplaced.with_facts(ROW_VECTORS), ROW_VECTORS
    if layout.value == "by columns":
        width = 3 if count == 12 else isqrt(count)
        columns = tuple(column for start in range(width) for column in columns[start::width])
    placed = _by_layout(unplaced, columns, _matrix_slots(spec, group, layout))
    return placed._replace(values=placed.values._replace(columns=tuple(placed.columns[i] for i in spec.places)))


def _matrix_slots(spec: Spec, group: Group, layout: Fact) -> list[str]:
    count = len(group.columns)
    if count == 12 and layout.value == "basis, then origin":
        return [*"*" * 9, *"xyz"]
    is_three_by_four = count == 12 and (layout.is_from_input or _has_rows(group))  # Whatever a preset's 12 numbers are.
    if not spec.order and not is_three_by_four and count in spec.layouts:
        return spec.layouts[count]
    return next((text.split() for text in POSES if len(text.split()) == count), ["*"] * count)


def _has_rows(group: Group) -> bool:
    """Tell rows from a flat list, a column, or the lines that a printer broke a list into."""
    is_broken = group.wrapped and len(set(group.rows)) > 1 and list(group.rows) == sorted(group.rows, reverse=True)
    return len(group.rows) > 1 and max(group.rows) > 1 and not is_broken


def _shape_problems(group: Group, layout: Fact) -> Iterator[Notice]:
    if not _has_rows(group):
        return
    if ragged := ragged_row(group.rows):
        yield Refused.NOT_A_MATRIX(reason=ragged)
    elif len(group.rows) != isqrt(sum(group.rows)) and layout.value == "by rows":
        yield Refused.NOT_A_MATRIX(reason="Give a square one, or a 3×4 pose.")


def ragged_row(rows: Sequence[int]) -> str:
    usual = max(rows[:50], key=rows[:50].count)
    odd = (f"Row {i} has {length}, unlike the others." for i, length in enumerate(rows, 1) if length != usual)
    return next(odd, "")


def _translation_is_in_last_row(columns: Sequence[int], fields: Fields) -> bool | None:
    """Tell where a 4×4 has its translation, or return None if that is zero or it is no pose."""
    if len(columns) != 16:
        return None
    for cells in fields.cells(columns):
        is_zero = [x is not None and abs(x) <= 1e-6 for x in map(expression.plain, cells)]
        if all(is_zero[3:15:4]) != all(is_zero[12:15]):
            return all(is_zero[3:15:4])
    return None

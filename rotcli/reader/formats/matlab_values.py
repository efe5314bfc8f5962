"""MATLAB's variables as named arrays, whichever version of file they came from."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import NamedTuple, TypeAlias

import numpy as np

from .. import limits
from . import array_axes
from .array_axes import Array
from .arrays import Values
from .base import File
from .named_arrays import SMALL, Member, is_matrix, left_out

EXPORTS = {
    "quaternion": "compact(q)",
    "table": 'table2struct(T, "ToScalar", true)',
    "timetable": 'table2struct(timetable2table(T), "ToScalar", true)',
    "timeseries": "its Time and Data",
    "datetime": "posixtime(t)",
    "duration": "seconds(t)",
    "string": "cellstr(s)",
}


class Unreadable(NamedTuple):
    holds: str


Value: TypeAlias = "Array | Unreadable | dict[str, Value] | list[Value]"  # A list is a cell array or a struct array.


def of_class(name: str) -> Unreadable:
    return Unreadable(f"a MATLAB {name} object; save {EXPORTS.get(name, 'its numbers as plain arrays')} instead")


def in_memory(values: Values) -> Array:
    return Array("", values.shape, values.dtype, values.__getitem__)


def members(file: File, variables: dict[str, Value]) -> list[Member]:
    arrays = []
    for array in (array for name, value in variables.items() for array in _arrays(file, name, value)):
        arrays.append(array)
        if len(arrays) > limits.COLUMNS:
            raise file.error(f"it has more than the limit of {limits.COLUMNS:,} arrays.")
    oriented = array_axes.members(arrays, stacks_last=True)
    for member in filter(_is_flattened_matrix, oriented):
        file.assume(
            f"each row of {member.name} is a matrix, which is read by rows unless its spec has an order. "
            "MATLAB's reshape lists one by columns, and that is the inverse."
        )
    return oriented


def _is_flattened_matrix(member: Member) -> bool:
    if member.shape[1:] not in ((9,), (16,)) or member.dtype.kind != "f" or not member.length:
        return False
    side = 3 if member.shape[1] == 9 else 4
    return is_matrix(next(member.blocks(1)).reshape(side, side))


def _arrays(file: File, name: str, value: Value) -> Iterator[Array]:
    if isinstance(value, Unreadable):
        left_out(file, name, value.holds)
    elif isinstance(value, Array):
        yield value._replace(name=name)
    elif isinstance(value, dict):
        for field, inner in value.items():
            yield from _arrays(file, f"{name}.{field}", inner)
    elif len(value) == 1:
        yield from _arrays(file, name, value[0])
    elif (stack := _stacked(value)) is not None:
        yield from _arrays(file, name, stack)
    else:
        for i, element in enumerate(value, 1):
            yield from _arrays(file, f"{name}_{i}", element)


def _stacked(elements: list[Value]) -> Value | None:
    """Return a list whose elements are single samples as arrays with a row for each, or None if they are not."""
    if all(isinstance(element, Unreadable) for element in elements):
        return elements[0] if elements else Unreadable("no values")
    structs = [element for element in elements if isinstance(element, dict)]
    if len(structs) == len(elements) and all(struct.keys() == structs[0].keys() for struct in structs):
        return _stacked_fields(structs)
    arrays = [element for element in elements if isinstance(element, Array)]
    kinds = {(array.shape, array.dtype.kind == "U") for array in arrays if prod(array.shape)}
    if len(arrays) < len(elements) or len(kinds) != 1:
        return None
    ((shape, is_text),) = kinds
    if prod(shape) > SMALL:
        return None
    unset = np.full(shape, "" if is_text else np.nan)
    rows = [array.read((slice(None),) * len(shape)) if prod(array.shape) else unset for array in arrays]
    return in_memory(np.stack(rows))._replace(has_rows_first=True)


def _stacked_fields(structs: list[dict[str, Value]]) -> Value | None:
    """Frames that each have a pose and a scan are samples. Trials that each have a name and a log are not."""
    fields = {field: _stacked([struct[field] for struct in structs]) for field in structs[0]}
    if None in fields.values() and not any(map(_could_be_rotation, fields.values())):
        return None
    return {field: stack or Unreadable("arrays that are large or differ in size") for field, stack in fields.items()}


def _could_be_rotation(stack: Value | None) -> bool:
    if isinstance(stack, dict):
        return len(stack) >= 3 or any(map(_could_be_rotation, stack.values()))
    return isinstance(stack, Array) and prod(stack.shape[1:]) >= 3

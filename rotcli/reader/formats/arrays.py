"""NumPy's arrays as named columns. The first axis counts the rows."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple

import numpy as np
import orjson

from .. import limits
from . import containers

Values = np.ndarray[Any, np.dtype[Any]]
Shape = tuple[int, ...]
KINDS = "fiubSUMm"  # Real numbers, Booleans, text, dates and durations.
LARGEST_WHOLE = 500 * limits.MEGABYTE  # Of what cannot be read a few rows at a time.
TIME_UNITS = ("s", "ms", "us", "ns")
PICKLED = "Python objects, and rotcli loads no pickle"


def obstacle(dtype: np.dtype[Any], row: Shape) -> str:
    """Return what an array holds, if that cannot be columns. ``row`` is the shape of one row."""
    if dtype.hasobject:
        return PICKLED
    if prod(row) > containers.WIDEST or prod(row) * dtype.itemsize > limits.MEGABYTE:
        return f"rows beyond the limit of {containers.WIDEST:,} values or 1 MB"
    if not prod(row) * dtype.itemsize:
        return "no values"
    if dtype.names:
        inner = (obstacle(dtype[name].base, row + dtype[name].shape) for name in dtype.names)
        return next(filter(None, inner), "")
    return "" if dtype.kind in KINDS else f"values of the type {dtype}"


def rows_at_once(row_bytes: int) -> int:
    return max(1, min(containers.ROWS, 4 * limits.MEGABYTE // row_bytes))


def columns(name: str, block: Values) -> Iterator[tuple[str, Values]]:
    """Yield the columns of some rows, named as q[0], R[0][1] or pose.x. An axis of length 1 takes no index."""
    if block.dtype.names:
        for field in block.dtype.names:
            yield from columns(f"{name}.{field}" if name else field, block[field])
        return
    if block.dtype.kind == "m":
        unit, step = np.datetime_data(block.dtype)
        unit = unit if unit in TIME_UNITS and step == 1 else "ns"
        name, block = f"{name} ({unit})", block.astype(f"m8[{unit}]")
    block = block.reshape(len(block), *(size for size in block.shape[1:] if size != 1))
    for index in np.ndindex(block.shape[1:]):
        yield name + "".join(f"[{i}]" for i in index), block[(slice(None), *index)]


def listed(numbers: Values) -> str:
    """Return every digit, with commas between. A 32-bit float is widened, as NumPy would before computing with it."""
    native = np.ascontiguousarray(numbers, f"{numbers.dtype.kind}8")
    return orjson.dumps(native, option=orjson.OPT_SERIALIZE_NUMPY).decode()[1:-1].replace("null", "nan")


def cells(column: Values) -> list[str]:
    kind = column.dtype.kind
    if kind in "fiu":
        return listed(column).split(",")
    if kind in "Mm":
        texts = np.datetime_as_string(column) if kind == "M" else column.astype("i8").astype(str)
        return list(np.where(np.isnat(column), "", texts).tolist())
    return [containers.cell(x.decode(errors="replace") if kind == "S" else str(x)) for x in column.tolist()]


class NamedColumns(NamedTuple):
    named: list[tuple[str, Values]]
    has_header: bool

    @property
    def width(self) -> int:
        return len(self.named)

    def text(self) -> str:
        header = containers.header([name for name, _ in self.named]) if self.has_header else ""
        return header + containers.lines([cells(column) for _, column in self.named])

    def numbers(self, column: int) -> Values | None:
        values = self.named[column][1]
        return np.array(values, float) if values.dtype.kind in "fiu" else None

    def cells(self, column: int) -> list[str] | None:
        texts = cells(self.named[column][1])
        return texts if containers.are_plain(texts) else None

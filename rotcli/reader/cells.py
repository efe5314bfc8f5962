"""Cells of a table as numbers: carefully one at a time, or quickly a column at a time."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import InputError, quoted
from . import expression, limits

if TYPE_CHECKING:
    from ..core.ndim import Array


def number(cell: str, unit: str = "", column: str = "") -> float:
    """Return a cell's number, in ``unit`` if it is an angle. A comma within a cell can only be decimal."""
    text = cell if cell.endswith(",") else cell.replace(",", ".")
    if (found := expression.plain(text)) is not None:
        return found
    try:
        # A date is no sum, and an accountant's (5) is negative.
        if not re.search(r"[0-9][-+][0-9]|/.*/|[0-9] +[0-9]|^\s*\([^()]*\)\s*$", text[: limits.EXPRESSION]):
            return expression.in_unit(expression.parse(text), unit)
    except InputError:
        pass
    holds = f"holds {quoted(cell)}, which is not a number" if cell.strip() else "is empty"
    raise InputError(f"column {quoted(column)} {holds}.")


def is_number(cell: str) -> bool:
    try:
        number(cell, "deg")
    except InputError:
        return False
    return True


def array(numbers: Sequence[float]) -> Array | None:
    """Return the numbers as a column, or None if any is beyond the limit. struct packs a list faster than NumPy."""
    import numpy as np

    column = np.frombuffer(struct.Struct(f"{len(numbers)}d").pack(*numbers))
    return column if np.abs(column).max() <= limits.MAGNITUDE else None


def column(cells: Sequence[str]) -> Array | None:
    """Return a column of ordinary numbers, or None if any cell needs more care."""
    return parsed(",".join(cells).encode(errors="replace"), len(cells))


def parsed(text: bytes | bytearray, count: int) -> Array | None:
    import orjson

    if any(mark in text for mark in b"rfFnN_"):  # JSON would take true, false and null, and Python nan, inf and 1_0.
        return None
    try:
        try:
            numbers = orjson.loads(b"".join((b"[", text, b"]")))
        except ValueError:  # JSON has no +1, .5 or 1.
            numbers = list(map(float, text.split(b",")))
        return array(numbers) if len(numbers) == count else None
    except (ValueError, struct.error):
        return None

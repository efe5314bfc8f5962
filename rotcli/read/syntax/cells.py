"""Cells of a table as numbers: carefully one at a time, or quickly a column at a time."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...errors import InputError, quoted
from .. import limits, values

if TYPE_CHECKING:
    from ...core.ndim import Array

_GAPS = ("  ", "\n ", " \n", *"\t\v\f\x1c\x1d\x1e\x1f")


def number(cell: str, unit: str = "", column: str = "") -> float:
    """Return a cell's number, in ``unit`` if it is an angle. A comma within a cell can only be decimal."""
    text = cell if cell.endswith(",") else cell.replace(",", ".")
    if (found := values.plain(text)) is not None:
        return found
    try:
        # A date is no sum, and an accountant's (5) is negative.
        if not re.search(r"[0-9][-+][0-9]|/.*/|[0-9] +[0-9]|^\s*\([^()]*\)\s*$", text[: limits.EXPRESSION]):
            return values.in_unit(values.parse(text), unit)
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

    column = np.frombuffer(struct.pack(f"{len(numbers)}d", *numbers))
    return column if np.abs(column).max() <= limits.MAGNITUDE else None


def column(cells: Sequence[str]) -> Array | None:
    """Return a column of ordinary numbers, or None if any cell needs more care."""
    return _parsed(",".join(cells).encode(errors="replace"), len(cells))


def _parsed(text: bytes | bytearray, count: int) -> Array | None:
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


def parted(
    text: str, separator: str, numeric: list[int], width: int, decimal_commas: bool
) -> tuple[dict[int, Array], dict[int, list[str]]] | None:
    """Return the numeric columns and the others, of lines that all have the same cells; or else None.

    The other cells are lifted out and blanked, which leaves one JSON list. No number becomes a string of its own.
    """
    import numpy as np

    if separator == " " and (not text.isascii() or text[0] == " " or any(gap in text for gap in _GAPS)):
        text = "".join(" ".join(line.split()) + "\n" for line in text.split("\n")[:-1])
    data = np.frombuffer(raw := bytearray(text, "utf-8"), np.uint8)
    ends = np.flatnonzero((data == ord(separator)) | (data == ord("\n")))
    breaks = np.flatnonzero(data[ends] == ord("\n"))
    stride, count = int(breaks[0]) + 1, len(breaks)
    if stride < width or (np.diff(breaks) != stride).any():
        return None
    others = [i for i in range(stride) if i not in numeric]
    data[ends] = ord(separator)
    stops, sizes = (x.reshape(count, stride)[:, others].ravel() for x in (ends + 1, np.diff(ends, prepend=-1)))
    places = np.repeat(stops - np.cumsum(sizes), sizes) + np.arange(sizes.sum())
    rest = data[places].tobytes().decode()
    data[places] = data[ends[max(numeric) - stride]] = ord("\n")
    if separator != ",":
        raw = raw.translate(bytes.maketrans(f"{separator},".encode(), b",." if decimal_commas else b",x"))
    if (table := _parsed(raw, count * len(numeric))) is None:
        return None
    flat = rest.split(separator)
    flat = [cell.lstrip(" ") for cell in flat] if separator != " " and " " in rest else flat
    texts = {i: flat[k : -1 : len(others)] for k, i in enumerate(others)}
    if any("".join(texts.pop(i)).strip() for i in range(width, stride)):
        return None
    return dict(zip(sorted(numeric), table.reshape(count, -1).T.copy())), texts

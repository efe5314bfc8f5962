"""What the formats of cameras share: a pose that is written as one matrix, and numbers in parsed JSON."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError
from .base import numbers


def block_and_translation(entries: Sequence[float]) -> tuple[list[float], list[float]]:
    """Split a 3×4 or a 4×4 that is listed by rows."""
    if len(entries) not in (12, 16):
        raise InputError(f"there are {len(entries)} numbers where the 16 of a 4×4 belong.")
    if any(abs(x) > 1e-6 for x in entries[12:15]):
        raise InputError("the last row of its 4×4 does not start 0 0 0, so it is not a pose by rows.")
    return [x for i, x in enumerate(entries[:12]) if i % 4 != 3], list(entries[3:12:4])


def json_numbers(value: object, count: int | None = None) -> list[float]:
    """Return the numbers of a list, or of a list of rows."""
    rows = value if isinstance(value, list) else [value]
    if len({len(row) if isinstance(row, list) else 0 for row in rows}) > 1:
        raise InputError("its rows differ in length.")
    return numbers([str(x) for row in rows for x in (row if isinstance(row, list) else [row])], count)

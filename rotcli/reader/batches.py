"""A container's rows for the reader of tables: as CSV, or where the reader has no doubt of them, as they are."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Protocol

from ..core.ops import Num
from . import limits
from .cells import Plan

if TYPE_CHECKING:
    from ..core.ndim import Array


class Batch(Protocol):
    """Some rows, by column."""

    @property
    def width(self) -> int: ...

    def text(self) -> str:
        """Return them as CSV, in whole lines."""

    def numbers(self, column: int) -> Array | None:
        """Return a column as doubles, or None if it is not of numbers or has a hole."""

    def cells(self, column: int) -> list[str] | None:
        """Return a column's cells in the CSV, or None if any would not be read back as it stands."""


class Batches:
    """Iterating gives CSV. Once its header has been read, the reader can take plain batches without that detour."""

    def __init__(self, parts: Iterable[str | Batch], guard: Callable[[], AbstractContextManager[None]]) -> None:
        self.parts, self.guard = iter(parts), guard  # That turns the failure of a library into an error for the user.
        self.waiting: str | Batch | None = None

    def __iter__(self) -> Iterator[str]:
        while (part := self._next()) is not None:
            with self.guard():
                text = part if isinstance(part, str) else part.text()
            yield text

    def _next(self) -> str | Batch | None:
        part, self.waiting = self.waiting, None
        return next(self.parts, None) if part is None else part

    def plain(self, plan: Plan, width: int) -> Iterator[tuple[dict[int, Num], dict[int, list[str]]]]:
        """Yield the numbers and the other cells of each batch, up to one that needs more care."""
        while (batch := self._next()) is not None:
            with self.guard():
                columns = None if isinstance(batch, str) or batch.width != width else _columns(batch, plan)
            if columns is None:
                self.waiting = batch
                return
            yield columns


def _is_ordinary(column: Array | None) -> bool:
    return column is not None and len(column) > 1 and abs(column).max() <= limits.MAGNITUDE


def _columns(batch: Batch, plan: Plan) -> tuple[dict[int, Num], dict[int, list[str]]] | None:
    numbers = {i: batch.numbers(i) for i in sorted(plan.units)}
    if not numbers or not all(map(_is_ordinary, numbers.values())):
        return None
    others = [i for i in range(batch.width) if i not in numbers]
    texts = {i: cells for i in others if (cells := batch.cells(i)) is not None}
    return (numbers, texts) if len(texts) == len(others) and plan.has_fixed_values(numbers) else None

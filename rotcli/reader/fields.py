"""What every syntax gives: named fields, the lists that they stand in, and the words around them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple


class Kind(Enum):
    COMMENT = "comment"  # Somewhere above the values. It may speak of others.
    HEADING = "heading"  # Beside the values or just above them.
    SETTING = "setting"  # key=word, in the same call or object.
    CALL = "call"  # A function, method or operator that is applied to the values.


class Remark(NamedTuple):
    kind: Kind
    text: str


class Field(NamedTuple):
    name: str
    remarks: tuple[Remark, ...] = ()  # The nearest is last.


class ValueList(NamedTuple):
    """Values that were written together under one name, which may be empty."""

    name: str
    columns: Sequence[int]
    rows: tuple[int, ...]  # The length of each row, as written.
    wrapped: bool = False  # One bracket holds them all, so a line break may mean nothing.
    line: int = 0


@dataclass(eq=False, repr=False)
class Fields:
    fields: list[Field]
    sample: list[list[str]]  # The cells of the first rows.
    lists: list[ValueList] = field(default_factory=list)
    syntax: str = "table"

    @classmethod
    def named(cls, names: Iterable[str], sample: list[list[str]], remarks: tuple[Remark, ...] = ()) -> Fields:
        return cls([Field(name, remarks) for name in names], sample)

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    def add(self, name: str, rows: Sequence[Sequence[str]], remarks: tuple[Remark, ...], **details: int) -> None:
        """Add one value or a list, to the fields of a text that has a single row of cells."""
        cells, first = [cell for row in rows for cell in row], len(self.fields)
        self.sample[0] += cells
        self.fields += [Field(name, remarks)] * len(cells)
        if len(cells) > 1 or not name:
            columns, lengths = range(first, len(self.fields)), tuple(map(len, rows))
            self.lists.append(ValueList(name, columns, lengths, bool(details.get("wrapped")), details.get("line", 0)))

    def cells(self, columns: Sequence[int]) -> list[list[str]]:
        """Return some columns of the sample, from the rows that have them all."""
        last = max(columns)
        return [[row[i] for i in columns] for row in self.sample if last < len(row)]


def distinct(names: Iterable[str]) -> list[str]:
    """Return the names, with one for every column and no two alike."""
    seen: dict[str, None] = {}
    for i, name in enumerate(names, 1):
        name = name or f"column{i}"
        while name in seen:
            name = f"{name}_{i}"
        seen[name] = None
    return list(seen)

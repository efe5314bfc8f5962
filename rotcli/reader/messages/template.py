"""A repeated message, understood once: later ones that differ only in their numbers need no parsing."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from ...core.angles import SPELLINGS
from ...errors import InputError
from ...forms.rotations import Reading, Rows
from .. import cells
from ..expression import LENGTH_SPELLINGS
from ..fields import Fields
from ..interpret import position
from ..options import ReadOptions
from ..paste.pastes import Understood

_split = re.compile(
    r"([-0-9](?<![\w.].)(?:(?<!-)|(?=[0-9]))[0-9]{0,25}(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,2}(?![0-9]))?)"
).split
FIRST_MARK = 7_000_001


def _skeleton(parts: list[str]) -> str:
    return "\0".join(parts[::2]).replace(" ", "")


class Template:
    def __init__(self, text: str, first: Understood, parse: Callable[[str], Fields], request: ReadOptions) -> None:
        """Find where each field's number stands in the text, by parsing it with a mark in place of every number."""
        parts = _split(text)
        self.skeleton, self.first = _skeleton(parts), first
        marks = {str(FIRST_MARK + i): i for i in range(len(parts) // 2)}
        parts[1::2] = marks
        self.places: dict[int, int] = {}
        self.rows: list[tuple[int, int, list[str]]] = []  # Each message's line, ordinal and numbers.
        try:
            marked = parse("".join(parts))
        except InputError:
            return
        if (
            marked.names != first.fields.names
            or first.choice.repeats > 1
            or first.choice.fixed
            or first.choice.spec.dim != 3
        ):
            return
        self.choice = replace(first.choice, warnings=[])
        position.add(self.choice, marked, request.defaults.pose)  # The first message may have been at the origin.
        units = self.choice.numeric
        for column, cell in enumerate(marked.sample[0]):
            mark, unit = cell[: len(str(FIRST_MARK))], cell[len(str(FIRST_MARK)) :].strip()
            is_as_read = SPELLINGS.get(unit.lower()) == units.get(column) or (
                unit in LENGTH_SPELLINGS and column in self.choice.position
            )
            if mark in marks and (not unit or is_as_read):
                self.places[column] = marks[mark]
        if not set(units) <= set(self.places):
            self.places = {}

    def numbers(self, text: str) -> list[str] | None:
        """Return a message's numbers, if all else in it is as in the first."""
        parts = _split(text) if self.places else []
        return parts[1::2] if parts and _skeleton(parts) == self.skeleton else None

    def flush(self) -> list[Reading]:
        """Return the messages that have been gathered, as one block."""
        if not self.rows:
            return []
        lines, ordinals, numbers = zip(*self.rows)
        self.rows, columns = [], list(zip(*numbers))
        first, names = self.first.readings[0], self.first.fields.names
        aside = {names[i]: list(columns[place]) for i, place in self.places.items() if names[i] in first.rows.aside}
        values = {i: cells.column(columns[self.places[i]]) for i in self.choice.numeric}
        found = self.choice.reading(
            values, Rows(lines=lines, ordinals=ordinals, how=first.rows.how, aside=aside), first.format
        )
        found.labelled = first.labelled
        return [found]

    def last_cells(self) -> list[list[str]]:
        """Return the cells of the last message that was gathered."""
        numbers, cells = self.rows[-1][2], self.first.fields.sample[0]
        return [[numbers[self.places[i]] if i in self.places else cell for i, cell in enumerate(cells)]]

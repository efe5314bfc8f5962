"""The rows of a table, a chunk at a time: one fast path for regular chunks, and one careful path for any."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence

from ...core.angles import convert
from ...core.ops import Num, anywhere
from ...errors import InputError, Notices, plural
from ...forms.rotations import Reading, Rows
from ..pastes import NOT_A_POSE
from . import cells
from .layout import COMMENT, Layout, is_blank, is_comment


class Table:
    def __init__(self, chunks: Iterator[str], layout: Layout, name: str, notices: Notices) -> None:
        self.chunks, self.layout, self.name, self.notices = chunks, layout, name, notices
        self.line = 0  # Lines read so far.
        pick = layout.pick
        self.units = dict.fromkeys(pick.fixed, "") | {
            column: pick.unit_of(column, unit)
            for spec, columns in pick.forms.items()
            for column, unit in zip(columns, spec.units)
        }
        self.others = [i for i in range(len(layout.names)) if i not in self.units]

    def __iter__(self) -> Iterator[Reading]:
        for text in self.chunks:
            if skip := self.layout.start - self.line if self.line < self.layout.start else 0:
                *skipped, text = text.split("\n", skip)
                self.line += len(skipped)
            regular = text.count("\n", 0, 20_000) > 1 or len(text) > 20_000
            if regular and (reading := self.fast(text)):
                self.line += len(reading.rows)
                yield reading
            elif text:
                yield from self.careful(text)

    def fast(self, text: str) -> Reading | None:
        """Read a chunk of plain rows, all of one width, or return None."""
        separator, width = self.layout.separator, len(self.layout.names)
        marks = [mark for mark in '"#%/`' if mark in text]
        if self.layout.two_lines or '"' in marks or (marks and re.search(rf"(?m)^ *{COMMENT}", text)):
            return None
        if not (parted := cells.parted(text, separator, list(self.units), width, self.layout.decimal_commas)):
            return None
        numbers, texts = parted
        count = len(next(iter(numbers.values())))
        lines = range(self.line + 1, self.line + count + 1)
        return self._reading(numbers, texts, lines) if self._is_pose(numbers) else None

    def careful(self, text: str) -> Iterator[Reading]:
        """Read a chunk row by row. The good rows before a bad one are yielded first."""
        good: list[tuple[int, list[float], list[str]]] = []
        for line, row in self._rows(text):
            try:
                if isinstance(row, InputError):
                    raise row
                good.append((line, *self._parse(row)))
            except InputError as error:
                if good and not self.notices.skip_bad:
                    yield self._gather(good)
                self.notices.bad_row(self.name, line, error)
        if good:
            yield self._gather(good)

    def _rows(self, text: str) -> Iterator[tuple[int, list[str] | InputError]]:
        separator, width = self.layout.separator, len(self.layout.names)
        waiting = deque(text.split("\n")[:-1])

        def refilled() -> bool:
            waiting.extend(next(self.chunks, "").split("\n")[:-1])
            return bool(waiting)

        def continued(first: str) -> Iterator[str]:
            """A quoted cell may hold line breaks, and so run on into the next chunk."""
            yield (first.strip(" ") if separator == " " else first) + "\n"
            while waiting or refilled():
                self.line += 1
                yield waiting.popleft() + "\n"

        while waiting:
            line = waiting.popleft()
            self.line += 1
            number = self.line
            if is_blank(line):
                continue
            if '"' not in line or re.match(COMMENT, line.lstrip()):
                row = line.split() if separator == " " else [cell.lstrip(" ") for cell in line.split(separator)]
            else:
                try:
                    row = next(csv.reader(continued(line), delimiter=separator, skipinitialspace=True, strict=True))
                except csv.Error:
                    error = InputError("a quotation mark is out of place, or is never closed.")
                    if self.line > number:  # Skipping would lose the rows that it swallowed.
                        raise InputError(f"{self.name}, line {number}: {error} Mend that line.") from None
                    yield number, error
                    continue
            if is_comment(line):
                whole = len(row) >= width and all(cells.is_number(row[i]) for i in self.units)
                if whole and not line.startswith('"'):
                    self.notices.warn(
                        "comment", f"{self.name}, line {number}: a row that starts as a comment is left out."
                    )
                if not (whole and line.startswith('"')):
                    continue
            if self.layout.two_lines:
                if len(row) % 3 == 0 and all(map(cells.is_number, row[-3:])):
                    continue
                row[width - 1 :] = [" ".join(row[width - 1 :])]
            yield number, row

    def _parse(self, row: list[str]) -> tuple[list[float], list[str]]:
        names = self.layout.names
        if len(row) < len(names) or "".join(row[len(names) :]).strip():
            raise InputError(f"the row has {plural(len(row), 'cell')}, and the table has {len(names)} columns.")
        numbers = [cells.number(row[i], unit, names[i]) for i, unit in self.units.items()]
        if self.layout.pick.fixed and not self._is_pose(dict(zip(self.units, numbers))):
            raise InputError(NOT_A_POSE)
        return numbers, [row[i] for i in self.others]

    def _is_pose(self, numbers: dict[int, Num]) -> bool:
        return not any(anywhere(abs(numbers[i] - value) > 1e-6) for i, value in self.layout.pick.fixed.items())

    def _gather(self, good: list[tuple[int, list[float], list[str]]]) -> Reading:
        lines, numbers, texts = zip(*good)
        alone = len(good) == 1 and self.line < 100  # One rotation needs no NumPy.
        columns = numbers[0] if alone else [cells.array(column) for column in zip(*numbers)]
        return self._reading(dict(zip(self.units, columns)), dict(zip(self.others, map(list, zip(*texts)))), lines)

    def _reading(self, numbers: dict[int, Num], texts: dict[int, list[str]], lines: Sequence[int]) -> Reading:
        layout = self.layout
        given = {
            spec: [convert(numbers[i], self.units[i], unit) for i, unit in zip(columns, spec.units)]
            for spec, columns in layout.pick.forms.items()
        }
        data = {layout.names[i]: _pointed(column) if layout.decimal_commas else column for i, column in texts.items()}
        return Reading(given, Rows(self.name, lines, data, header=layout.names), layout.pick.recorded, layout.decimals)


def _pointed(column: list[str]) -> list[str]:
    """Give a decimal point to the numbers among cells that pass through."""
    is_decimal = re.compile(r"[-+]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?").fullmatch
    return [cell.replace(",", ".") if is_decimal(cell) else cell for cell in column]

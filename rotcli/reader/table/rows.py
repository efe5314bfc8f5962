"""The rows of a table, a chunk at a time: one fast path for regular chunks, and one careful path for any."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, groupby
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ...core.ops import Num, anywhere
from ...errors import InputError, plural
from ...notices import Notices
from .. import cells, limits
from ..source import Source
from .layout import COMMENT, Layout, Shape, is_blank, is_comment, quote_mark

if TYPE_CHECKING:
    from .ahead import HelpedCutter
    from .chunks import Cutter

Parted: TypeAlias = tuple[dict[int, Num], dict[int, list[str]]]
csv.field_size_limit(limits.LINE)


class Plan(NamedTuple):
    """What to take from each row."""

    numeric: dict[int, str]  # The columns that must be numbers, and the unit of those that are angles.
    fixed: dict[int, float]  # Those that must have one value,
    fixed_problem: str  # and what to say if they have not.
    optional: frozenset[int] = frozenset()  # Those that may be empty.
    decimal_commas: bool = False
    mend: Callable[[list[str]], list[str] | None] | None = None  # A format's own rule; None leaves a line out.


class Block(NamedTuple):
    numbers: dict[int, Num]
    texts: dict[int, list[str]]
    lines: Sequence[int]
    ordinals: Sequence[int]


class _Row(NamedTuple):
    line: int
    ordinal: int
    numbers: dict[int, float]
    texts: list[str]


def _block(parted: Parted, rows: slice, lines: list[range], ordinals: list[range]) -> Block:
    numbers, texts = parted
    places = (ranges[0] if len(ranges) == 1 else list(chain(*ranges)) for ranges in (lines, ordinals))
    return Block({i: x[rows] for i, x in numbers.items()}, {i: x[rows] for i, x in texts.items()}, *places)


class Table:
    def __init__(self, chunks: Iterator[str], layout: Layout, plan: Plan, source: Source, notices: Notices) -> None:
        self.chunks, self.layout, self.plan, self.source, self.notices = chunks, layout, plan, source, notices
        self.line = 0  # Lines read so far.
        self.others = [i for i in range(len(layout.names)) if i not in plan.numeric]

    def __iter__(self) -> Iterator[Block]:
        for text in self.chunks:
            if self.line < self.layout.start:
                *skipped, text = text.split("\n", self.layout.start - self.line)
                self.line += len(skipped)
            has_many_rows = text.count("\n", 0, 20_000) > 1 or len(text) > 20_000
            if has_many_rows and (blocks := self.fast(text)) is not None:
                yield from blocks
            elif text:
                yield from self.careful(text)

    def fast(self, text: str) -> Iterator[Block] | None:
        """Read a chunk whose rows are nearly all plain, or return None. An odd line costs only itself."""
        cut = None if self.plan.mend else self.cutter.cut(text)
        if cut is None:
            return None
        numbers = dict(zip(sorted(self.plan.numeric), cut.numbers))
        if not self._has_fixed_values(numbers):
            return None
        others = cut.others.split("\n")
        texts = {i: others[k : -1 : len(self.others)] for k, i in enumerate(self.others)}
        return self._around((numbers, texts), cut.odd, cut.numbers.shape[1])

    @cached_property
    def cutter(self) -> Cutter | HelpedCutter:
        from .ahead import cutter_for

        plan, layout = self.plan, self.layout
        shape = Shape(layout.separator, len(layout.names), sorted(plan.numeric), plan.decimal_commas)
        return cutter_for(self.source, shape)

    def _around(self, parted: Parted, odd: dict[int, str], count: int) -> Iterator[Block]:
        """Yield the plain rows, with each odd line in its place. One that is left out does not end a block."""
        first_line, done = self.line, 0
        lines: list[range] = []
        ordinals: list[range] = []
        for passed, (i, line) in enumerate([*odd.items(), (count + len(odd), None)]):
            lines.append(range(self.line + 1, first_line + i + 1))
            ordinals.append(self.source.number(len(lines[-1])))
            self.line = first_line + i
            rows = () if line is None else self.careful(line + "\n")
            following = list(rows) if self.notices.skip_bad else rows
            if following or line is None:
                if done < i - passed:
                    yield _block(parted, slice(done, i - passed), lines, ordinals)
                done, lines, ordinals = i - passed, [], []
                yield from following

    def careful(self, text: str) -> Iterator[Block]:
        """Read a chunk row by row. The good rows before a bad one are yielded first."""
        good: list[_Row] = []
        for line, row in self._rows(text):
            (ordinal,) = self.source.number(1)
            try:
                if isinstance(row, InputError):
                    raise row
                good.append(_Row(line, ordinal, self._numbers(row), [row[i] for i in self.others]))
            except InputError as error:
                if not self.notices.skip_bad:
                    yield from self._gathered(good)
                self.notices.bad_row(self.source.name, line, error)
        yield from self._gathered(good)

    def _rows(self, text: str) -> Iterator[tuple[int, list[str] | InputError]]:
        waiting = deque(text.split("\n")[:-1])
        while waiting:
            line = waiting.popleft()
            self.line += 1
            number = self.line
            if is_blank(line):
                continue
            row = self._cells(line, waiting)
            if isinstance(row, InputError):
                yield number, row
            elif not self._is_comment(line, row) and (mended := self.plan.mend(row) if self.plan.mend else row):
                yield number, mended

    def _cells(self, line: str, waiting: deque[str]) -> list[str] | InputError:
        separator, first = self.layout.separator, self.line
        mark = "" if re.match(COMMENT, line.lstrip()) else quote_mark(line, separator)
        if not mark:
            return line.split() if separator == " " else [cell.lstrip(" ") for cell in line.split(separator)]
        lines = self._continued(line.strip(" ") if separator == " " else line, waiting)
        try:
            return next(csv.reader(lines, delimiter=separator, quotechar=mark, skipinitialspace=True, strict=True))
        except csv.Error:
            error = InputError("a quotation mark is out of place, or is never closed.")
        if self.line > first:  # Skipping would lose the rows that it swallowed.
            raise InputError(f"{self.source.name}, line {first}: {error} Mend that line.")
        return error

    def _continued(self, first: str, waiting: deque[str]) -> Iterator[str]:
        """A quoted cell may hold line breaks, and so run on into the next chunk."""
        yield first + "\n"
        while True:
            if not waiting:
                waiting.extend(next(self.chunks, "").split("\n")[:-1])
            if not waiting:
                return
            self.line += 1
            yield waiting.popleft() + "\n"

    def _is_comment(self, line: str, row: list[str]) -> bool:
        """Tell whether a line is a comment. One that could be a row gets a warning, unless its first cell is quoted."""
        if not is_comment(line):
            return False
        if len(row) < len(self.layout.names) or not all(cells.is_number(row[i]) for i in self.plan.numeric):
            return True
        if not line.startswith('"'):
            text = f"{self.source.name}, line {self.line}: a row that starts as a comment is left out."
            self.notices.warn_once(text)
        return not line.startswith('"')

    def _numbers(self, row: list[str]) -> dict[int, float]:
        names, plan = self.layout.names, self.plan
        if len(row) < len(names) or "".join(row[len(names) :]).strip():
            raise InputError(f"the row has {plural(len(row), 'cell')}, and the table has {len(names)} columns.")
        wanted = [i for i in plan.numeric if row[i] or i not in plan.optional]
        numbers = {i: cells.number(row[i], plan.numeric[i], names[i]) for i in wanted}
        if not self._has_fixed_values(numbers):
            raise InputError(plan.fixed_problem)
        return numbers

    def _has_fixed_values(self, numbers: dict[int, Num]) -> bool:
        return not any(anywhere(abs(numbers[i] - value) > 1e-6) for i, value in self.plan.fixed.items())

    def _gathered(self, good: list[_Row]) -> Iterator[Block]:
        """Yield rows as blocks, in each of which the same columns are filled."""
        for columns, alike in groupby(good, lambda row: tuple(row.numbers)):
            lines, ordinals, numbers, texts = zip(*alike)
            is_alone = len(good) == 1 and self.line < 100  # One rotation needs no NumPy.
            found = numbers[0] if is_alone else {i: cells.array([row[i] for row in numbers]) for i in columns}
            yield Block(found, dict(zip(self.others, map(list, zip(*texts)))), lines, ordinals)

"""A chunk of a table's lines, cut into cells by whole-array operations. No number becomes a string of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.ndim import Array
from .. import cells
from .layout import Shape

NEWLINE, QUOTE, SPACE = b'\n" '
_GAPS = ("  ", "\n ", " \n", *"\t\v\f\x1c\x1d\x1e\x1f")
_IS_ODD = bytes(byte not in b'0123456789+-.eE ",;|\t\n' for byte in range(256))  # No plain number holds these.
_STARTS_COMMENT = np.zeros(256, bool)
_STARTS_COMMENT[list(b"#%/`")] = True


class Cut(NamedTuple):
    """The plain rows of a chunk, and the lines that are not."""

    numbers: Array  # A row for each numeric column.
    others: str  # The other cells, row by row. A line break ends each.
    odd: dict[int, str]  # By their places, from 0.


class Cutter:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.expects_odd_lines = False  # Looking for them takes time, so it is done once some have been met.

    def cut(self, text: str) -> Cut | None:
        """Cut a chunk whose rows are nearly all plain, or return None."""
        if self.shape.separator == " " and ("'" in text or '"' in text):
            return None
        if not self.expects_odd_lines and (cut := _Chunk(text, self.shape).cut([])):
            return cut
        chunk = _Chunk(text, self.shape)
        odd = chunk.odd_lines()
        self.expects_odd_lines = bool(odd)
        return chunk.cut(odd)


def _single_spaced(text: str) -> str:
    if text.isascii() and text[0] != " " and not any(gap in text for gap in _GAPS):
        return text
    return "".join(" ".join(line.split()) + "\n" for line in text.split("\n")[:-1])


class _Chunk:
    """Whole lines, with the place where each cell ends. A separator within quotes ends none."""

    def __init__(self, text: str, shape: Shape) -> None:
        self.shape, self.separator = shape, ord(shape.separator)
        self.raw = bytearray(_single_spaced(text) if shape.separator == " " else text, "utf-8")
        self.data = data = np.frombuffer(self.raw, np.uint8)
        self.ends = np.flatnonzero((data == self.separator) | (data == NEWLINE))
        self.quotes = np.flatnonzero(data == QUOTE) if '"' in text else self.ends[:0]
        self.is_plain = len(self.quotes) % 2 == 0  # Each line is one row, and each quote stands around a cell.
        if len(self.quotes) and self.is_plain:
            self._heed_quotes()
        self.starts = np.concatenate(([0], self.ends[:-1] + 1))
        last_cells = np.flatnonzero(data.take(self.ends) == NEWLINE)
        self.first_cells = np.concatenate(([0], last_cells[:-1] + 1))
        self.widths = last_cells - self.first_cells + 1

    def _heed_quotes(self) -> None:
        quotes_in_cell = np.bincount(np.searchsorted(self.ends, self.quotes), minlength=len(self.ends))
        is_within = np.logical_xor.accumulate((quotes_in_cell & 1).astype(bool))
        beside = self.data.take(np.concatenate((self.quotes[0::2] - 1, self.quotes[1::2] + 1)))
        is_around = (beside == self.separator) | (beside == NEWLINE)
        holds_line_break = (self.data.take(self.ends[is_within]) == NEWLINE).any()
        self.is_plain = bool(is_around.all()) and not holds_line_break
        if self.is_plain:
            self.ends = self.ends[~is_within]

    def odd_lines(self) -> list[int]:
        """Return the lines that are of an unusual width, may be comments, or lack a plain number."""
        usual = np.bincount(self.widths).argmax()
        is_odd = (self.widths != usual) | self._may_be_comments(self.first_cells)
        is_suspect = self.starts == self.ends
        if (odd_bytes := np.frombuffer(self.raw.translate(_IS_ODD), bool)).any():
            is_suspect |= np.logical_or.reduceat(odd_bytes, self.starts)
        for column in self.shape.numeric:
            is_odd |= is_suspect.take(self.first_cells + column, mode="clip")
        return list(np.flatnonzero(is_odd).tolist())

    def _may_be_comments(self, first_cells: Array) -> Array:
        places = self.starts.take(first_cells)
        for _ in range(3):  # Past a space or two, and a quote.
            first = self.data.take(places)
            places += (first == SPACE) | (first == QUOTE)
        return _STARTS_COMMENT.take(self.data.take(places))

    def cut(self, odd: list[int]) -> Cut | None:
        """Return the cut, if all lines but the odd ones are alike; or else None. This uses the chunk up.

        The odd lines and the cells of text are blanked, which leaves one JSON list.
        """
        first_cells, widths = np.delete(self.first_cells, odd), np.delete(self.widths, odd)
        if not self.is_plain or len(widths) <= max(len(odd), 1):
            return None
        if widths[0] < self.shape.width or (widths != widths[0]).any() or self._may_be_comments(first_cells).any():
            return None
        spare = self._lifted(first_cells, range(self.shape.width, widths[0]))  # Beyond the last column.
        others = self._lifted(first_cells, [i for i in range(self.shape.width) if i not in self.shape.numeric])
        odd_texts = {line: self._lifted_line(line) for line in odd}
        numbers = None if spare.strip() else self._numbers(first_cells)
        return None if numbers is None else Cut(numbers, others, odd_texts)

    def _lifted_line(self, line: int) -> str:
        first = self.first_cells[line]
        span = slice(self.starts[first], self.ends[first + self.widths[line] - 1])
        text = self.raw[span].decode()
        self.data[span] = NEWLINE
        return text

    def _lifted(self, first_cells: Array, columns: Sequence[int]) -> str:
        """Return some columns' cells, row by row, and blank them with their separators."""
        if not columns:
            return ""
        chosen = np.add.outer(first_cells, columns).ravel()
        starts = self.starts.take(chosen)
        sizes = self.ends.take(chosen) + 1 - starts
        stops = np.cumsum(sizes)
        places = np.repeat(starts + sizes - stops, sizes)
        places += np.arange(len(places))
        lifted = self.data.take(places)
        lifted[stops - 1] = NEWLINE
        self.data[places] = NEWLINE
        text = lifted.tobytes().decode()
        if (lifted.take(stops - sizes) == SPACE).any():
            text = "\n".join(cell.lstrip(" ") for cell in text.split("\n"))
        return text.replace('"', "") if len(self.quotes) else text

    def _numbers(self, first_cells: Array) -> Array | None:
        numeric, raw = self.shape.numeric, self.raw
        self.data[self.quotes] = NEWLINE
        row_ends = self.ends.take(first_cells + numeric[-1])
        self.data[row_ends[:-1]] = self.separator
        self.data[row_ends[-1]] = NEWLINE  # The list has no comma after its last number.
        if self.shape.separator != ",":
            comma = b"." if self.shape.decimal_commas else b"x"
            raw = raw.translate(bytes.maketrans(bytes([self.separator]) + b",", b"," + comma))
        table = cells.parsed(raw, len(first_cells) * len(numeric))
        return None if table is None else table.reshape(-1, len(numeric)).T.copy()

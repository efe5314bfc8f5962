"""A chunk of a table's lines, cut into cells by whole-array operations. No number becomes a string of its own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.ndim import Array
from . import cells

NEWLINE, QUOTE, SPACE = b'\n" '
_GAPS = ("  ", "\n ", " \n", *"\t\v\f\x1c\x1d\x1e\x1f")
_IS_ODD = bytes(byte not in b'0123456789+-.eE ",;|\t\n' for byte in range(256))  # No plain number holds these.
_STARTS_COMMENT = np.zeros(256, bool)
_STARTS_COMMENT[list(b"#%/`")] = True


class Chunk:
    """Whole lines, with the place where each cell ends. A separator within quotes ends none."""

    def __init__(self, text: str, separator: str) -> None:
        if separator == " " and (not text.isascii() or text[0] == " " or any(gap in text for gap in _GAPS)):
            text = "".join(" ".join(line.split()) + "\n" for line in text.split("\n")[:-1])
        self.separator, self.raw = separator, bytearray(text, "utf-8")
        self.data = data = np.frombuffer(self.raw, np.uint8)
        self.ends = np.flatnonzero((data == ord(separator)) | (data == NEWLINE))
        self.quotes = np.flatnonzero(data == QUOTE) if '"' in text else self.ends[:0]
        self.is_plain = len(self.quotes) % 2 == 0  # Each line is one row, and each quote stands around a cell.
        if len(self.quotes) and self.is_plain:
            self._heed_quotes()
        self.breaks = np.flatnonzero(data[self.ends] == NEWLINE)
        self.widths = np.diff(self.breaks, prepend=-1)

    def _heed_quotes(self) -> None:
        quotes_in_cell = np.bincount(np.searchsorted(self.ends, self.quotes), minlength=len(self.ends))
        is_within = np.logical_xor.accumulate((quotes_in_cell & 1).astype(bool))
        beside = np.concatenate((self.data[self.quotes[0::2] - 1], self.data[self.quotes[1::2] + 1]))
        is_around = (beside == ord(self.separator)) | (beside == NEWLINE)
        self.is_plain = bool(is_around.all()) and not (self.data[self.ends[is_within]] == NEWLINE).any()
        self.ends = self.ends[~is_within]

    def odd_lines(self, numeric: Sequence[int]) -> Array:
        """Return the lines, from 0, that are of an unusual width, may be comments, or lack a plain number."""
        usual = int(np.median(self.widths))
        is_odd = (self.widths != usual) | self._may_be_comments()
        is_suspect = np.diff(self.ends, prepend=-1) == 1
        if (odd_bytes := np.frombuffer(self.raw.translate(_IS_ODD), bool)).any():
            is_suspect |= np.logical_or.reduceat(odd_bytes, np.concatenate(([0], self.ends[:-1] + 1)))
        first = self.breaks - self.widths + 1
        for column in numeric:
            is_odd |= is_suspect[np.minimum(first + column, len(is_suspect) - 1)]
        return np.flatnonzero(is_odd)

    def _may_be_comments(self) -> Array:
        starts = np.concatenate(([0], self.ends[self.breaks[:-1]] + 1))
        for _ in range(3):  # Past a space or two, and a quote.
            starts = starts + ((self.data[starts] == SPACE) | (self.data[starts] == QUOTE))
        return np.asarray(_STARTS_COMMENT[self.data[starts]])

    def parted(
        self, numeric: Sequence[int], width: int, decimal_commas: bool
    ) -> tuple[dict[int, Array], dict[int, list[str]]] | None:
        """Return the numeric columns and the others, if all lines are alike; or else None. This uses the chunk up.

        The other cells are lifted out and blanked, which leaves one JSON list.
        """
        stride, count = int(self.widths[0]), len(self.widths)
        if stride < width or (self.widths != stride).any() or self._may_be_comments().any():
            return None
        others = [i for i in range(stride) if i not in numeric]
        texts = self._lifted(others, count, stride)
        self.data[self.quotes] = NEWLINE
        self.data[self.ends[max(numeric) - stride]] = NEWLINE  # The list has no comma after its last number.
        raw = self.raw
        if self.separator != ",":
            raw = raw.translate(bytes.maketrans(f"{self.separator},".encode(), b",." if decimal_commas else b",x"))
        table = cells.parsed(raw, count * len(numeric))
        if table is None or any("".join(texts.pop(i)).strip() for i in range(width, stride)):
            return None
        return dict(zip(sorted(numeric), table.reshape(count, -1).T.copy())), texts

    def _lifted(self, others: list[int], count: int, stride: int) -> dict[int, list[str]]:
        data, ends = self.data, self.ends
        stops, sizes = (x.reshape(count, stride)[:, others].ravel() for x in (ends + 1, np.diff(ends, prepend=-1)))
        places = np.repeat(stops - np.cumsum(sizes), sizes) + np.arange(sizes.sum())
        data[ends] = NEWLINE
        rest = data[places].tobytes().decode()
        data[ends] = ord(self.separator)
        data[places] = NEWLINE
        if rest.startswith(" ") or "\n " in rest:
            rest = "\n".join(cell.lstrip(" ") for cell in rest.split("\n"))
        flat = (rest.replace('"', "") if len(self.quotes) else rest).split("\n")
        return {i: flat[k : -1 : len(others)] for k, i in enumerate(others)}

"""What the formats of motion capture share: frames that are counted, and bodies that are lost from sight."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from .. import expression
from .base import File, Sample
from .scenes import counted

Rows = Iterator[tuple[int, list[str]]]
Frame = list[Sample]  # One for each series that is read.


def line_starting(key: str) -> str:
    """Return the pattern for a key that starts a line and the separator after it, as a spreadsheet may save them."""
    return rf'(?m)^[ "]*{key}[ "]*([,;\t])[ "]*'


def rows_from(file: File, key: str) -> Rows:
    """Yield the cells of each line that has any, from the line that starts with a key."""
    separator = ""
    for number, line in file.lines():
        if not separator and (first := re.match(line_starting(key), line)):
            separator = first[1]
        if separator and line.strip(',;\t "'):
            yield number, _unquoted(line, separator) if '"' in line else line.split(separator)


def _unquoted(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def distinct(names: Iterable[str]) -> list[str]:
    seen = Counter[str]()
    return [counted(name, seen) for name in names]


def is_untracked(cells: Sequence[str]) -> bool:
    """Tell whether a quaternion's or a matrix's cells are all blank, NaN or 0."""
    return all(is_blank(cell) or expression.plain(cell) == 0 for cell in cells)


def is_blank(cell: str) -> bool:
    return cell.strip().lower().lstrip("+-") in ("", "nan", "nan(ind)", "null", "1.#qnan", "1.#ind")


def short_row(line: int, count: int, wanted: int) -> Sample:
    return Sample(None, None, line, {}, problem=f"there are {count} values where {wanted} belong.")


def all_frames(file: File, names: Sequence[str], frames: Iterable[Frame], stated: str) -> Iterator[tuple[str, Sample]]:
    """Yield each frame's samples, then a bad row if the header promised more. So --skip-bad reads a trimmed file."""
    count = 0
    for frame in frames:
        count += 1
        yield from zip(names, frame)
    if count < (expression.plain(stated) or 0):
        bad_row = Sample(None, None, file.line, {}, problem=f"it is cut short, after {count} of its {stated} frames.")
        yield from ((name, bad_row) for name in names)

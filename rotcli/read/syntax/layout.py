"""How a table is laid out, from its first lines: the header, the separator and the columns to read."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from ...forms import grammar
from .. import limits
from ..meaning import remarks
from ..meaning.names import Name, distinct, listing
from ..request import Pick, Want
from . import cells

COMMENT = r"(?:#(?!N/A|[A-Z/0]{3,6}[!?])|//|%|```)"  # A spreadsheet's #N/A is a cell.
SEPARATORS = "\t;,| "
HEAD = 500  # Lines searched for the start of the table.
ATTEMPTS = 20  # Lines of numbers among them that may turn out to be titles.
COLMAP = ["IMAGE_ID", "QW", "QX", "QY", "QZ", "TX", "TY", "TZ", "CAMERA_ID", "NAME"]
_COMMENT = re.compile(COMMENT).match
_NO_NAME = re.compile(r"[=:] *(?:[-+.0-9(\[]|$)|^(?i:[-+]?(?:nan|inf)|null|none|#?n/?a)$")


class Layout(NamedTuple):
    start: int  # Lines before the first row.
    separator: str
    names: list[str]
    pick: Pick
    header: bool = True
    decimal_commas: bool = False
    decimals: int | None = None  # Where every number has as many.

    @property
    def two_lines(self) -> bool:
        """COLMAP follows each image with a line of its points."""
        return [name.upper() for name in self.names] == COLMAP


def split(line: str, separator: str) -> list[str]:
    """Return a line's cells, without quotes or the empty ones that trail."""
    if '"' not in line:
        found = line.split() if separator == " " else line.split(separator)
    else:
        try:
            found = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return [line]
    found = [cell.strip() for cell in found]
    while found and not found[-1]:
        found.pop()
    return found


def is_comment(line: str) -> bool:
    return _COMMENT(line.lstrip(' "')) is not None


def is_blank(line: str) -> bool:
    rule = "|" in line and "---" in line  # Under the header of a Markdown table.
    return not line.strip(SEPARATORS + '"\n\xa0\x1a' + "-:" * rule)


def _headers(line: str) -> Iterator[list[str]]:
    """Yield the ways to read a line as names."""
    text = re.sub(r'^(\s*"?)(?:#+|//|%+)\s*', r"\1", line)
    for separator in SEPARATORS:
        names = split(re.sub(r" +(?=[(\[][^ ]*[)\]])", "\0", text) if separator == " " else text, separator)
        names = [name.replace("\0", " ") for name in names]
        if names and not any(_NO_NAME.search(name) or cells.is_number(name) for name in names[:50]):
            yield names


def _row(line: str, least: int) -> tuple[str, list[str]] | None:
    """Return the separator and cells of a line that holds at least so many numbers."""
    splits = [(separator, split(line, separator)) for separator in SEPARATORS if separator in line or separator == " "]
    counts = [sum(map(cells.is_number, found[:200])) for _, found in splits]
    best = max(counts)
    for (separator, found), count in zip(splits, counts):
        # Commas within cells that another separator parts are decimal, and would count twice.
        if count >= least and (count == best or (separator != "," and count >= len(found[:200]) - 1)):
            return separator, found
    return None


def find(head: str, want: Want, name: str) -> Layout | None:
    """Return the layout, or None if the text so far does not start a table with the wanted numbers."""
    lines = head.split("\n", HEAD)[:HEAD]
    least = min([3, *(spec.size for spec in want.specs)])
    titles, attempts = False, 0
    for i, line in enumerate(lines):
        if is_blank(line) or is_comment(line) or len(line) > 25 * limits.COLUMNS:
            continue
        if row := _row(line, least):
            try:
                layout = _with_header(
                    lines, range(max(0, i - 30) if attempts else 0, i), *row, want
                ) or _without_header(i, *row, want, titles)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            if layout:
                return _with_number_format(layout, lines[i:])
            if (attempts := attempts + 1) == ATTEMPTS:
                return None
            if not titles and not any(filter(None, (next(_headers(later), None) for later in lines[i + 1 : i + 9]))):
                return None
        titles = True
    return None


def _with_header(lines: list[str], before: range, separator: str, row: list[str], want: Want) -> Layout | None:
    from ..meaning.candidates import in_order, pick

    above = [i for i in before if not is_blank(lines[i])]
    for i in reversed(above):
        if want.columns and i != above[-1] and _units(lines[above[-1]], separator) is None:
            break
        for names in sorted(_headers(lines[i]), key=lambda names: abs(len(names) - len(row))):
            if is_comment(lines[i]) and names[0].upper() != COLMAP[0] and len(names) != len(row):
                continue
            if len(names) < 2 <= len(row) or len(names) > limits.COLUMNS or (want.columns and len(names) < len(row)):
                continue
            start = i + 1
            if (units := _units(lines[start], separator)) is not None:
                start += 1
                names = [f"{n} ({unit})" if unit else n for n, unit in zip(names, units + [""] * len(names))]
            if [n.upper() for n in names] == COLMAP and not want.firm and want.rotation:
                want = want._replace(specs=grammar.parse("colmap"), firm=True)
            only_header = i == above[-1] and len(names) == len(row) and not is_comment(lines[i])
            if chosen := pick(names, want) or (in_order(names, want) if only_header else None):
                return Layout(start, separator, distinct(names), chosen)
            break
    for i in reversed(above):  # A comment may end in the names: "# order: x y z w".
        names = re.findall(r"[^\s,;()\[\]]+", lines[i].rpartition(":")[2].lstrip("#/% "))
        if is_comment(lines[i]) and len(names) == len(row) and not want.columns and (chosen := pick(names, want)):
            return Layout(i + 1, separator, distinct(names), chosen)
    words = [word for i in above if is_comment(lines[i]) for word in re.findall(r"[^\W\d][\w/]*|°", lines[i])]
    return _by_remark(words, before.stop, separator, len(row), want) if words and not want.columns else None


def _by_remark(words: list[str], first: int, separator: str, width: int, want: Want) -> Layout | None:
    """Return the layout of rows that are all rotation, if the comments above give their order or their unit."""
    from ..meaning.candidates import pick

    fit, order, unit = want.by_count(width), remarks.order(words, width), remarks.unit(words)
    if order and (fit or not want.specs) and (chosen := pick(order, want._replace(unit=unit or want.unit))):
        return Layout(first, separator, list(order), chosen)
    if not fit or fit[0].size != width:
        return None
    spec = fit[0].defaulting(unit if not want.unit else None)
    remarks.check(spec, words)
    return Layout(first, separator, distinct(spec.labels), Pick.of(spec, list(range(width)))) if unit else None


def _units(line: str, separator: str) -> list[str] | None:
    """Return the cells of a line that gives the units under a header."""
    found = [cell.strip("()[]# ") for cell in split(line, separator)]
    names = [Name.of(cell) for cell in found]
    marked = "-" in found or any(name.unit and not name.words for name in names)
    if marked and all(len(name.words) < 2 for name in names):
        return None if any(map(cells.is_number, found)) else [cell.strip("-") for cell in found]
    return None


def _without_header(first: int, separator: str, row: list[str], want: Want, titles: bool) -> Layout | None:
    names = [f"column{i}" for i in range(1, len(row) + 1)]
    if want.columns:
        from ..meaning.candidates import pick

        chosen = pick(names, want)
        return Layout(0 if not titles else first, separator, names, chosen, header=False) if chosen else None
    fit = want.by_count(10 if len(row) > 10 and want.specs and want.specs[0].tool == "colmap" else len(row))
    if titles or not fit or fit[0].dim != 3:
        return None
    spec, slots = fit
    if not all(cells.is_number(cell) for cell, slot in zip(row, slots) if slot != "NAME"):
        return None
    labels = iter(spec.labels)
    names = [next(labels) if slot == "*" else slot for slot in slots]
    return Layout(0, separator, distinct(names), Pick.by_layout(spec, slots, list(range(len(slots)))), header=False)


def _with_number_format(layout: Layout, lines: list[str]) -> Layout:
    """Note decimal commas, a fixed count of decimals, and a unit that the cells themselves carry."""
    rows = [split(line, layout.separator) for line in lines[:100] if not is_comment(line)]
    taken = layout.pick.taken
    numbers = [row[i] for row in rows for i in taken if i < len(row)]
    text = "".join(numbers)
    commas = "," in text or (layout.separator == ";" and "." not in text)
    lengths = {len(re.split("[.,]", cell)[-1]) for cell in numbers if cell}
    decimals = lengths.pop() if len(lengths) == 1 and min(lengths) > 1 else None
    pick = layout.pick
    if len(pick.forms) == 1 and re.search("°|deg|rad|pi", text):
        pick = pick._replace(forms={pick.spec.in_unit(pick.spec.unit): pick.forms[pick.spec]})
    return layout._replace(pick=pick, decimal_commas=commas, decimals=decimals)


def could_be_one_matrix(head: str, layout: Layout, want: Want) -> bool:
    """Tell whether the rows so far could be those of one matrix, for a preset that also takes 3 or 4 numbers."""
    rows = sum(not is_blank(line) and not is_comment(line) for line in head.split("\n", 20)[:20])
    return not layout.header and not want.columns and rows <= len(layout.names) <= 4 and bool(want.by_count(9))


def complaint(head: str, want: Want, name: str) -> InputError | None:
    """Return what to say of text that looks like a table, though none of its columns could be chosen."""
    lines = [line for line in head.split("\n", HEAD)[:HEAD] if not is_blank(line) and len(line) < 25 * limits.COLUMNS]
    rows = [(i, cut) for i, line in enumerate(lines[:40]) if not is_comment(line) and (cut := _row(line, 2))]
    if not rows or re.search(r"[=\[{(]", lines[rows[0][0]]):
        return None
    first, (_, row) = rows[0]
    if any(len(found) != len(row) for _, (_, found) in rows[1:3]):
        return None
    least = min((spec.size for spec in want.specs), default=3)
    if names := first and next((n for n in _headers(lines[first - 1]) if len(n) == len(row) >= least), None):
        what = (
            f"hold {want.specs[0].tool or want.specs[0].form.name}" if want.specs else "are a rotation, or in what form"
        )
        flags = "--columns" if want.specs else "--from and, if need be, --columns"
        return InputError(
            f"{name}: the header does not say which columns {what}. Use {flags}. They are: {listing(names)}."
        )
    if len(row) <= least or (len(row) <= 4 and (want.by_count(9) or not want.specs)):
        return None
    if len(rows) == 1 and not all(map(cells.is_number, row[:200])):
        return None
    remedy = "If this is a table with no header, choose its columns with --columns, counting from 1"
    remedy += {8: ", or use --from tum.", 12: ", or use --from kitti."}.get(len(row), ".")
    return (
        want.wrong_count(len(row), remedy) if want.specs else InputError(f"{name}: name the form with --from. {remedy}")
    )

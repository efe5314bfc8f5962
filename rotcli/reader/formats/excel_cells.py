"""Cells whose stored value is not what a user sees: angles in a time format, and formulas never calculated.

python-calamine gives neither formats nor formulas, so these are found in the workbook's own XML.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile, is_zipfile

from ...errors import plural
from .base import File

# As in [h]°mm'ss", where an hour stands for a degree.
HOURS_AS_DEGREES = re.compile(r'(?i)(?:\[h+\]|(?<![a-z"\\])h+)[\\" ]*[°º˚]')
# The same in the bytes of an .xls, .xlsb or .ods file, once zeros are dropped.
IN_OTHER_KINDS = re.compile(rb'(?i)\[h+\][\\" ]*[\xb0\xba]|<number:hours[^>]*/>\s*<number:text> ?\xc2[\xb0\xba]')
UNCALCULATED = "uncalculated formula"
WORKBOOK, STYLES = "xl/workbook.xml", "xl/styles.xml"
Position = tuple[int, int]  # A row and a column, from 0.


class _Cell(NamedTuple):
    position: Position
    style: str
    number: str  # Empty if it holds text, or nothing.
    is_formula: bool
    has_value: bool


def column_number(letters: str) -> int:
    """A is 1."""
    return sum(26**i * (ord(letter) - ord("@")) for i, letter in enumerate(reversed(letters)))


def corrections(file: File, sheet: str) -> dict[Position, str]:
    """Return the true text of each such cell in a sheet."""
    if not is_zipfile(file.path):
        with file.mapped() as data:
            _warn_of_angles(file, data[:])
        return {}
    with ZipFile(file.path) as archive:
        if WORKBOOK not in archive.namelist():
            for name in {"xl/styles.bin", "styles.xml", "content.xml"}.intersection(archive.namelist()):
                _warn_of_angles(file, archive.read(name))
            return {}
        return _in_xlsx(file, archive, sheet)


def _warn_of_angles(file: File, data: bytes) -> None:
    if IN_OTHER_KINDS.search(data.replace(b"\0", b"")):
        file.assume(
            "it has a time format that shows degrees, minutes and seconds. Such cells are read as seconds, and so "
            "3,600 times too large. Save it as .xlsx to have them read as angles."
        )


def _in_xlsx(file: File, archive: ZipFile, sheet: str) -> dict[Position, str]:
    workbook, angle_styles = ElementTree.fromstring(archive.read(WORKBOOK)), _angle_styles(archive)
    path = _path_of(archive, workbook, sheet)
    # A library that cannot calculate stores 0 or nothing, and asks Excel to calculate on opening.
    is_stale = any(node.get("fullCalcOnLoad") in ("1", "true") for node in workbook.findall("{*}calcPr"))
    if not angle_styles and not (is_stale and re.search(rb"<(?:\w+:)?f[ >/]", archive.read(path))):
        return {}
    texts, zeros, has_results = {}, [], False
    for cell in _cells(archive, path):
        if cell.style in angle_styles and cell.number:
            texts[cell.position] = f"{24 * float(cell.number):.15g}°"  # Excel keeps 15 digits.
        if cell.is_formula and not cell.has_value:
            texts[cell.position] = UNCALCULATED
        elif cell.is_formula and is_stale and cell.number == "0":
            zeros.append(cell.position)
        elif cell.is_formula:
            has_results = True
    remedy = "Open the workbook in Excel or LibreOffice, recalculate it, and save it."
    if not has_results:
        texts |= dict.fromkeys(zeros, UNCALCULATED)
    elif zeros:
        file.assume(f"{sheet} has {plural(len(zeros), 'formula')} with the value 0, perhaps not calculated. {remedy}")
    if count := list(texts.values()).count(UNCALCULATED):
        file.assume(f"{sheet} has {plural(count, UNCALCULATED)}, with no value. {remedy}")
    return texts


def _angle_styles(archive: ZipFile) -> set[str]:
    if STYLES not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read(STYLES))
    formats = styles.findall("{*}numFmts/{*}numFmt")
    angles = {node.get("numFmtId") for node in formats if HOURS_AS_DEGREES.search(node.get("formatCode", ""))}
    return {str(i) for i, style in enumerate(styles.findall("{*}cellXfs/{*}xf")) if style.get("numFmtId") in angles}


def _path_of(archive: ZipFile, workbook: ElementTree.Element, sheet: str) -> str:
    entry = next(node for node in workbook.findall("{*}sheets/{*}sheet") if node.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(node.get("Target", "") for node in links if node.get("Id") == link)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _cells(archive: ZipFile, path: str) -> Iterator[_Cell]:
    """A row or a cell that does not give its position follows the one before."""
    row = 0
    with archive.open(path) as stream:
        for _, node in ElementTree.iterparse(stream):
            if node.tag.rpartition("}")[2] != "row":
                continue
            row, column = int(node.get("r", row + 1)), 0
            for cell in node.findall("{*}c"):
                column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                value, kind = cell.findtext("{*}v") or "", cell.get("t", "n")
                yield _Cell(
                    (row - 1, column - 1),
                    cell.get("s", "0"),
                    number=value if kind == "n" else "",
                    is_formula=cell.find("{*}f") is not None,
                    has_value=bool(value) or kind == "str",
                )
            node.clear()

"""Workbooks, through python-calamine: each sheet is a table, as if it had been saved as CSV."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import IO, Any

from .. import limits
from . import containers, excel_cells
from .base import File, Format, Series, Start

LARGEST_UNZIPPED = 500 * limits.MEGABYTE
MOST_CELLS = 20_000_000  # The library holds a sheet's whole rectangle, however little of it is filled.
OTHER_STREAMS = ("WordDocument", "PowerPoint Document", "EncryptedPackage")
FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,9})"[^<>/]*><(?!/)')


def recognises(start: Start) -> bool:
    if not start.data.startswith(b"PK"):
        # The old .xls. Its directory may be at its end, so only what is plainly something else is rejected.
        has_stream = {name: name.encode("utf-16-le") in start.data for name in ("Workbook", *OTHER_STREAMS)}
        return has_stream["Workbook"] or not any(has_stream.values())
    return (
        re.search(rb"PK\x03\x04.{26}xl/", start.data, re.DOTALL) is not None
        or b"opendocument.spreadsheet" in start.data[:200]
    )


def _check_size(file: File) -> None:
    file.check_size()
    if not zipfile.is_zipfile(file.path):
        return
    with zipfile.ZipFile(file.path) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNZIPPED:
            limit = LARGEST_UNZIPPED // limits.MEGABYTE
            raise file.error(f"it is read whole, and unzips to more than the limit of {limit} MB. Save it as CSV.")
        for path in filter(re.compile(r"xl/worksheets/[^/]*\.xml").fullmatch, archive.namelist()):
            with archive.open(path) as sheet:
                if _area(sheet) > MOST_CELLS:
                    raise file.error(f"a sheet spans more than the limit of {MOST_CELLS:,} cells. Delete stray cells.")


def _area(sheet: IO[bytes]) -> int:
    """Return the count of cells from A1 to the last row and column that are filled."""
    letters, height, tail = set[bytes](), 0, b""
    while block := sheet.read(limits.MEGABYTE):
        if filled := FILLED_CELL.findall(tail + block):
            letters.update(column for column, _ in filled)
            height = max(height, int(filled[-1][1]))
        tail = block[-200:]
    return height * max((excel_cells.column_number(column.decode()) for column in letters), default=0)


def _sheets(file: File, only: str | None = None) -> Iterator[tuple[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with open(file.path, "rb") as stream:  # Given a path, the library would go by its ending.
        book = CalamineWorkbook.from_filelike(stream)
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and only in (None, sheet.name):
            yield sheet.name, book.get_sheet_by_name(sheet.name)


def series(file: File) -> list[Series]:
    _check_size(file)
    offered = [Series(name, has_attitude=_has_numbers(sheet)) for name, sheet in _sheets(file)]
    if not any(sheet.has_attitude for sheet in offered):  # Its numbers may all be formulas with no value.
        return [Series(name, has_attitude=bool(excel_cells.corrections(file, name))) for name, *_ in offered]
    return offered


def _has_numbers(sheet: Any) -> bool:
    """Tell a table from an empty sheet, or from one of notes."""
    rows = sheet.to_python(nrows=1000) if sheet.height else []
    return any(len(re.findall(r"[-+]?[0-9][0-9.]*(?:e[-+]?[0-9]+)?", " ".join(map(_cell, row)))) >= 3 for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")  # Excel has no integers.
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    return containers.cell(str(value))


def _row(row: list[object], has_times: set[int]) -> str:
    """The library gives a time at midnight as a date alone, which among times it is not."""
    cells = list(map(_cell, row))
    for i in has_times:
        cells[i] += "T00:00:00" if type(row[i]) is date else ""
    return ",".join(cells) + "\n"


def _corrected(sheet: Any, texts: dict[excel_cells.Position, str]) -> list[list[object]]:
    """The library's rectangle starts at the first cell with a value. A formula with none may lie outside it."""
    rows: list[list[object]] = sheet.to_python()
    top, left = sheet.start or (0, 0)
    for (row, column), text in texts.items():
        if 0 <= row - top < len(rows) and 0 <= column - left < len(rows[0]):
            rows[row - top][column - left] = text
        elif row - top == len(rows) and rows:
            rows.append([text if i == column - left else "" for i in range(len(rows[0]))])
    return rows


def table(file: File, name: str) -> Iterator[str]:
    ((_, sheet),) = _sheets(file, name)
    rows = _corrected(sheet, excel_cells.corrections(file, name))
    has_times = {i for row in rows[:1000] for i, value in enumerate(row) if isinstance(value, datetime)}
    above = "\n" * (sheet.start or (0, 0))[0]  # So that a line's number is its row's.
    for first in range(0, len(rows), containers.ROWS):
        yield above + "".join(_row(row, has_times) for row in rows[first : first + containers.ROWS])
        above = ""


FORMAT = Format(
    "excel",
    "Excel workbook",
    "Containers",
    "A sheet of an .xlsx, .xlsb, .xls or .ods file, as a table; `--select` chooses among sheets. In an .xlsx, an angle "
    "in a format such as `[h]°mm'ss` is read as shown, and a formula that was never calculated is not a number. "
    "Read whole, up to 50 MB, or 500 MB unzipped",
    recognises,
    series=series,
    table=table,
    library="python_calamine",
    extra="excel",
)

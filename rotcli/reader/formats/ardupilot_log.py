"""ArduPilot text logs: a line for each message, whose labels an earlier FMT line gives."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from . import ardupilot
from .ardupilot import MessageLayout, Record
from .base import File, Format, Sample, Series, Start
from .recorders import damaged


def recognises(start: Start) -> bool:
    return re.search(r"(?m)^FMT, *\d+, *\d+, *\w{1,4}, *[A-Za-z]+, *\w", start.text) is not None


def _records(file: File) -> Iterator[Record]:
    layouts: dict[str, MessageLayout] = {}
    is_short = False  # The line lacks fields. That only matters in a message that is read, or at the end.
    last_line = 0
    for number, line in file.lines():
        message = line.partition(",")[0].strip()
        if not message:
            continue
        layout, last_line = layouts.get(message), number
        is_short = layout is not None and line.count(",") < len(layout.labels)
        if message == "FMT" and len(cells := _cells(line)) > 4:  # Its type, length, name and field codes come first.
            layouts[cells[2]] = MessageLayout(cells[2], [label for label in cells[4:] if label])
        elif message in ardupilot.MESSAGES:
            yield _record(message, layout, _cells(line), number)
        elif layout:
            yield Record(layout, (), number)
    if is_short:
        damaged(file, f"it is cut short, in line {last_line}.")


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split(",")[1:]]


def _record(message: str, layout: MessageLayout | None, cells: list[str], line: int) -> Record:
    if layout is None:
        return Record(MessageLayout(message, []), (), line, f"no FMT line before it gives the fields of {message}.")
    count = len(layout.labels)
    if cells[count:] == [""]:  # A comma ends the line.
        cells = cells[:-1]
    if len(cells) != count:
        return Record(layout, (), line, f"{message} has {len(cells)} fields, where its FMT line gives {count}.")
    return Record(layout, cells, line)


def series(file: File) -> list[Series]:
    return ardupilot.series(_records(file))


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    return ardupilot.samples(file, _records(file), names)


FORMAT = Format(
    "ardupilot_log", "ArduPilot text log", "Flight", ardupilot.HOLDS, recognises, series=series, mixed_samples=samples
)

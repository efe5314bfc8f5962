"""ArduPilot text logs: a line for each message, whose labels an earlier FMT line gives."""

from __future__ import annotations

import re
from collections.abc import Iterator

from . import ardupilot
from .ardupilot import Record
from .base import File, Format, Sample, Series, Start
from .recorders import damaged


def recognises(start: Start) -> bool:
    return re.search(r"(?m)^FMT, *\d+, *\d+, *\w{1,4}, *[A-Za-z]+, *\w", start.text) is not None


def _records(file: File) -> Iterator[Record]:
    layouts: dict[str, list[str]] = {}
    short = 0  # The line's number, if it lacks fields. That only matters in a message that is read, or at the end.
    for number, line in file.lines():
        message, *cells = (cell.strip() for cell in line.split(","))
        if not message:
            continue
        labels = layouts.get(message)
        short = number if len(cells) < len(labels or ()) else 0
        if message == "FMT" and len(cells) > 4:  # Its type, length, name and field codes come before the labels.
            layouts[cells[2]] = [label for label in cells[4:] if label]
        elif message in ardupilot.MESSAGES:
            yield _record(message, labels, cells, number)
        elif labels is not None:
            yield Record(message, {}, number)
    if short:
        damaged(file, f"it is cut short, in line {short}.")


def _record(message: str, labels: list[str] | None, cells: list[str], line: int) -> Record:
    if labels is None:
        return Record(message, {}, line, f"no FMT line before it gives the fields of {message}.")
    if cells[len(labels) :] == [""]:  # A comma ends the line.
        cells = cells[:-1]
    if len(cells) != len(labels):
        return Record(message, {}, line, f"{message} has {len(cells)} fields, where its FMT line gives {len(labels)}.")
    return Record(message, dict(zip(labels, cells)), line)


def series(file: File) -> list[Series]:
    return ardupilot.series(_records(file))


def samples(file: File, name: str) -> Iterator[Sample]:
    message = ardupilot.message_of(name)
    return ardupilot.samples(file, (record for record in _records(file) if record.message == message), name)


FORMAT = Format("ardupilot_log", "ArduPilot text log", "Flight", ardupilot.HOLDS, recognises, samples, series)

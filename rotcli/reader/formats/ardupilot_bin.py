"""ArduPilot binary (DataFlash) logs: records of fixed layouts, each of which an earlier FMT record defines."""

from __future__ import annotations

import struct
from collections.abc import Container, Iterator, Sequence
from mmap import mmap
from typing import Any

from . import ardupilot
from .ardupilot import MessageLayout, Record
from .base import File, Format, Sample, Series, Start
from .recorders import PeriodicProgress, cut_short, damaged

SYNC = b"\xa3\x95"  # Starts each record. Its type follows.
HEADER = 3  # Bytes.
FMT = 0x80
LAST_PAGE = 528  # Bytes. A log from a flash chip ends with whatever was left in its last page.
# ArduPilot's field codes, as struct's.
CODES = {code: code for code in "bBhHiIqQfd"} | {"g": "e", "M": "b", "L": "i", "n": "4s", "N": "16s", "Z": "64s"}
CODES |= {"a": "64s", "c": "h", "C": "H", "e": "i", "E": "I"}
HUNDREDTHS = "cCeE"


class _Definition:
    """What an FMT record says of one type of record."""

    def __init__(self, length: int, name: str, codes: str, labels: str) -> None:
        self.length, self.layout = length, MessageLayout(name, labels.split(","))
        self.hundredths = [i for i, code in enumerate(codes) if code in HUNDREDTHS]
        self.body = struct.Struct("<" + "".join(CODES.get(code, "") for code in codes))
        has_every_field = set(codes) <= CODES.keys() and len(codes) >= len(self.layout.labels)
        self.is_valid = has_every_field and HEADER + self.body.size == length

    def values(self, data: mmap, offset: int) -> list[Any]:
        values = list(self.body.unpack_from(data, offset + HEADER))
        for i in self.hundredths:
            values[i] /= 100
        return values


def recognises(start: Start) -> bool:
    return start.data.startswith(SYNC) and SYNC + bytes([FMT]) in start.data


def _offsets(file: File, data: mmap) -> Iterator[tuple[int, _Definition]]:
    """Yield where each record starts, and its definition."""
    fmt = _Definition(89, "FMT", "BBnNZ", "Type,Length,Name,Format,Columns")
    by_header = {SYNC + bytes([FMT]): fmt}
    size, offset, is_damaged = len(data), 0, False
    progress = PeriodicProgress(file, size)
    while 0 <= offset < size:
        header = data[offset : offset + HEADER]
        definition = by_header.get(header)
        if definition and definition.length <= size - offset:
            if definition is fmt:
                kind, length, *texts = fmt.values(data, offset)
                if kind != FMT and length >= HEADER:
                    by_header[SYNC + bytes([kind])] = _Definition(length, *map(_text, texts))
            yield offset, definition
            offset += definition.length
            progress.reached(offset)
        elif definition or SYNC.startswith(header):
            cut_short(file, offset)
            return
        elif size - offset < LAST_PAGE and data.find(SYNC, offset) < 0:
            return
        else:
            if not is_damaged:
                damaged(file, f"it is damaged at byte {offset:,}, where no known record starts.")
            offset, is_damaged = data.find(SYNC, offset + 1), True


def _text(field: bytes) -> str:
    return field.partition(b"\0")[0].decode("latin-1")


def _records(file: File, messages: Container[str]) -> Iterator[Record]:
    """Yield the records of these messages; and of the others, only those that could start a new series."""
    seen = set()
    with file.mapped() as data:
        for number, (offset, definition) in enumerate(_offsets(file, data), 1):
            layout = definition.layout
            is_new = definition not in seen
            if not is_new and layout.message not in messages and layout.instance is None:
                continue
            seen.add(definition)
            if layout.message not in ardupilot.MESSAGES:
                yield Record(layout, (), number)
            elif definition.is_valid:
                yield Record(layout, definition.values(data, offset), number)
            elif is_new:
                damaged(
                    file, f"it is damaged: a record of {layout.message} at byte {offset:,} does not fit its layout."
                )


def series(file: File) -> list[Series]:
    return ardupilot.series(record for record in _records(file, ()) if record.layout.message != "FMT")


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    return ardupilot.samples(file, _records(file, set(map(ardupilot.message_of, names))), names)


FORMAT = Format(
    "ardupilot_bin", "ArduPilot binary log", "Flight", ardupilot.HOLDS, recognises, series=series, mixed_samples=samples
)

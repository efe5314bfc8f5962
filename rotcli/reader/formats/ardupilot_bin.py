"""ArduPilot binary (DataFlash) logs, through pymavlink."""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import closing
from typing import Any

from . import ardupilot
from .ardupilot import Record
from .base import File, Format, Sample, Series, Start
from .recorders import Progress, cut_short, damaged, silence

MARK = b"\xa3\x95"  # Starts each record. Its type follows.
HEADER = 3  # Bytes.
FMT = 0x80
LAST_PAGE = 528  # Bytes. A log from a flash chip ends with whatever was left in its last page.


def recognises(start: Start) -> bool:
    return start.data.startswith(MARK) and MARK + bytes([FMT]) in start.data


def _reader(path: str) -> Any:
    """Return pymavlink's reader without its index, which prints from C and gives up at the first unknown record."""
    from pymavlink.DFReader import DFReader_binary

    unused = dict.fromkeys(("init_arrays", "init_arrays_fast", "init_clock"), lambda *_, **__: None)
    with silence():
        return type("Unindexed", (DFReader_binary,), unused)(path)


def _places(file: File, reader: Any) -> Iterator[tuple[int, Any]]:
    """Yield where each record starts, and its layout. pymavlink would pass over damage without saying where."""
    data, size = reader.data_map, reader.data_len
    progress, place, is_damaged = Progress(file, size), 0, False
    while 0 <= place < size:
        head = data[place : place + HEADER]
        layout = reader.formats.get(head[-1]) if head[:-1] == MARK else None
        if layout and HEADER <= layout.len <= size - place:
            yield place, layout
            place += layout.len
            progress.reached(place)
        elif (layout and layout.len >= HEADER) or MARK.startswith(head):
            cut_short(file, place)
            return
        elif size - place < LAST_PAGE and not head.startswith(MARK) and data.find(MARK, place) < 0:
            return
        else:
            if not is_damaged:
                damaged(file, f"it is damaged at byte {place:,}, where no known record starts.")
            place, is_damaged = data.find(MARK, place + 1), True


def _records(file: File, wanted: Container[str]) -> Iterator[Record]:
    """Yield every record, but decode only those that are wanted and those that give layouts."""
    reader = _reader(file.path)
    with closing(reader.filehandle), closing(reader.data_map):
        for number, (place, layout) in enumerate(_places(file, reader), 1):
            if layout.type != FMT and layout.name not in wanted:
                yield Record(layout.name, {}, number)
                continue
            reader.offset = place
            with silence():
                message = reader.recv_msg()
            if message is None or reader.offset != place + layout.len:
                damaged(file, f"it is damaged: a record of {layout.name} at byte {place:,} does not fit its layout.")
            elif layout.type != FMT:
                yield Record(layout.name, message.to_dict(), number)


def series(file: File) -> list[Series]:
    return ardupilot.series(_records(file, ardupilot.MESSAGES))


def samples(file: File, name: str) -> Iterator[Sample]:
    wanted = {ardupilot.message_of(name)}
    return ardupilot.samples(file, (record for record in _records(file, wanted) if record.message in wanted), name)


FORMAT = Format(
    "ardupilot_bin",
    "ArduPilot binary log",
    "Flight",
    ardupilot.HOLDS,
    recognises,
    samples,
    series,
    library="pymavlink",
    extra="ardupilot",
)

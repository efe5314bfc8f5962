"""MAVLink telemetry logs: each packet after the time when it was received. pymavlink decodes the packets."""

from __future__ import annotations

import mmap
import re
from bisect import insort
from collections.abc import Iterator
from typing import Any

from ...errors import plural
from .base import GYRO, File, Format, Sample, Series, Start, spec
from .recorders import Progress, cut_short

# Microseconds of Unix time, big-endian and before 2041; a packet's mark, its payload's length, and one byte more.
RECORD = re.compile(rb"(\x00[\x00-\x07].{6})([\xfe\xfd])(.)(.)", re.DOTALL)
STAMP, OVERHEAD_1, OVERHEAD_2, SIGNATURE = 8, 8, 12, 13  # Bytes.
ATTITUDES = {  # The best first.
    "ATTITUDE": (spec("px4:angles:rad"), ("roll", "pitch", "yaw")),
    "ATTITUDE_QUATERNION": (spec("px4:quat"), ("q1", "q2", "q3", "q4")),
}
RATES = ("rollspeed", "pitchspeed", "yawspeed")
LATEST, MOST_HELD = 5000, 2000  # How late a packet can be, in milliseconds and in samples.
AUTOPILOT = 1  # As a component. A gimbal or a companion computer may send its own attitude.


def _end(record: re.Match[bytes]) -> int:
    _, mark, (length,), (flags,) = record.groups()
    overhead = OVERHEAD_1 if mark == b"\xfe" else OVERHEAD_2 + SIGNATURE * (flags & 1)
    return record.start() + STAMP + length + overhead


def recognises(start: Start) -> bool:
    """There is no magic number, so ask for three records end to end, or for fewer that fill the file."""
    place = 0
    for _ in range(3):
        if not (record := RECORD.match(start.data, place)):
            return 0 < place == len(start.data)
        place = _end(record)
    return True


def _messages(file: File) -> Iterator[tuple[int, Any]]:
    """Yield each message with its time of receipt. A radio garbles some packets, so those are only warned of."""
    from pymavlink.dialects.v20 import common  # It decodes version 1 too, and unlike mavutil it opens nothing.

    decoder = common.MAVLink(None)
    gaps: list[int] = []
    with open(file.path, "rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        progress, place, whole = Progress(file, len(data)), 0, 0
        while record := RECORD.search(data, place):
            start, end, received = record.start(), _end(record), int.from_bytes(record[1], "big")
            try:
                message = decoder.decode(bytearray(data[start + STAMP : end]))
            except common.MAVError:
                place = start + 1
                continue
            if start > whole:
                gaps.append(whole)
            place = whole = end
            progress.reached(place)
            yield received, message
        last = RECORD.match(data, whole)
        if whole < len(data) and (not last or _end(last) > len(data)):
            cut_short(file, whole)
        elif whole < len(data):
            gaps.append(whole)
    if gaps:
        places = f"{plural(len(gaps), 'place')}, the first at byte {gaps[0]:,}"
        file.assume(f"left out garbled packets in {places}.")


def _sender(message: Any) -> str:
    return f"{message.get_srcSystem()}:{message.get_srcComponent()}"


def series(file: File) -> list[Series]:
    found = {(message.get_type(), _sender(message)) for _, message in _messages(file)}
    attitudes = sorted(pair for pair in found if pair[0] in ATTITUDES)
    # Of each vehicle, the best message. With two vehicles, the user must choose.
    main = {sender: kind for kind, sender in reversed(attitudes) if sender.endswith(f":{AUTOPILOT}")}
    offered = [Series(f"{kind} {sender}", main.get(sender) == kind, has_gyro=True) for kind, sender in attitudes]
    return offered or [Series(kind, has_attitude=False) for kind in sorted({kind for kind, _ in found})]


def _as_received(file: File, name: str) -> Iterator[tuple[int, int, Sample]]:
    """Yield each sample after its time from boot and its number."""
    kind, sender = name.split()
    of, fields = ATTITUDES[kind]
    for number, (received, message) in enumerate(_messages(file), 1):
        if message.get_type() == kind and _sender(message) == sender:
            # Packets arrive in bursts, so only the vehicle's own clock gives true rates.
            data = {"timestamp (us)": str(message.time_boot_ms * 1000), "received (us)": str(received)}
            data |= {column: repr(getattr(message, field)) for column, field in zip(GYRO, RATES)}
            yield message.time_boot_ms, number, Sample(of, [getattr(message, field) for field in fields], number, data)


def samples(file: File, name: str) -> Iterator[Sample]:
    """Yield the samples in the order that they were sent, since a link can deliver a packet late."""
    held: list[tuple[int, int, Sample]] = []
    late = 0
    for time, number, sample in _as_received(file, name):
        lag = held[-1][0] - time if held else 0
        if lag > LATEST:  # The vehicle has restarted.
            yield from (earlier for _, _, earlier in held)
            held = []
        late += 0 < lag <= LATEST
        insort(held, (time, number, sample))
        while held[-1][0] - held[0][0] > LATEST or len(held) > MOST_HELD:
            yield held.pop(0)[-1]
    yield from (sample for _, _, sample in held)
    if late:
        file.note(f"put {plural(late, 'sample')} that arrived late back in order of time.")


FORMAT = Format(
    "mavlink",
    "MAVLink telemetry log",
    "Flight",
    "The autopilot's `ATTITUDE` or `ATTITUDE_QUATERNION`, the vehicle (FRD) in NED, with its rates. Each sender "
    "(system:component) is a series; time is from boot, and `received` is Unix time",
    recognises,
    samples,
    series,
    library="pymavlink",
    extra="ardupilot",
)

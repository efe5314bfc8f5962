"""MAVLink telemetry logs: each packet after the time when it was received. pymavlink decodes the packets."""

from __future__ import annotations

import re
from bisect import insort
from collections.abc import Iterator, Sequence
from typing import Any

from ...errors import plural
from .base import GYRO, File, Format, Sample, Series, Start, spec
from .recorders import PeriodicProgress, cut_short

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
    with file.mapped() as data:
        progress, place, whole = PeriodicProgress(file, len(data)), 0, 0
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
    seen = {(message.get_type(), _sender(message)) for _, message in _messages(file)}
    attitudes = sorted(pair for pair in seen if pair[0] in ATTITUDES)
    # Of each vehicle, the best message. With two vehicles, the user must choose.
    main = {sender: kind for kind, sender in reversed(attitudes) if sender.endswith(f":{AUTOPILOT}")}
    offered = [Series(f"{kind} {sender}", main.get(sender) == kind, has_gyro=True) for kind, sender in attitudes]
    return offered or [Series(kind, has_attitude=False) for kind in sorted({kind for kind, _ in seen})]


class _InOrder:
    """Puts one series in the order that it was sent, since a link can deliver a packet late."""

    def __init__(self) -> None:
        self.held: list[tuple[int, int, Sample]] = []  # Each after its time from boot and its number.
        self.late = 0

    def add(self, time: int, sample: Sample) -> Iterator[Sample]:
        """Take a sample, and yield those that no later one can precede."""
        lag = self.held[-1][0] - time if self.held else 0
        if lag > LATEST:  # The vehicle has restarted.
            yield from self.rest()
        self.late += 0 < lag <= LATEST
        insort(self.held, (time, sample.line, sample))
        while self.held[-1][0] - self.held[0][0] > LATEST or len(self.held) > MOST_HELD:
            yield self.held.pop(0)[-1]

    def rest(self) -> list[Sample]:
        held, self.held = self.held, []
        return [sample for _, _, sample in held]


def _sample(message: Any, number: int, received: int) -> Sample:
    of, fields = ATTITUDES[message.get_type()]
    # Packets arrive in bursts, so only the vehicle's own clock gives true rates.
    data = {"timestamp (us)": str(message.time_boot_ms * 1000), "received (us)": str(received)}
    data |= {column: repr(getattr(message, field)) for column, field in zip(GYRO, RATES)}
    return Sample(of, [getattr(message, field) for field in fields], number, data)


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    queues = {name: _InOrder() for name in names}
    for number, (received, message) in enumerate(_messages(file), 1):
        if message.get_type() in ATTITUDES and (name := f"{message.get_type()} {_sender(message)}") in queues:
            for sample in queues[name].add(message.time_boot_ms, _sample(message, number, received)):
                yield name, sample
    for name, queue in queues.items():
        yield from ((name, sample) for sample in queue.rest())
    if late := sum(queue.late for queue in queues.values()):
        file.note(f"put {plural(late, 'sample')} that arrived late back in order of time.")


FORMAT = Format(
    "mavlink",
    "MAVLink telemetry log",
    "Flight",
    "The autopilot's `ATTITUDE` or `ATTITUDE_QUATERNION`, the vehicle (FRD) in NED, with its rates. Each sender "
    "(system:component) is a series; time is from boot, and `received` is Unix time",
    recognises,
    series=series,
    mixed_samples=samples,
    library="pymavlink",
    extra="ardupilot",
)

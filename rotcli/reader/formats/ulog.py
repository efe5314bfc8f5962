"""PX4 ULog files, through pyulog: a table for each instance of each topic."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from typing import Any
from weakref import WeakKeyDictionary

from .. import limits
from .base import ACCELERATION, GYRO, File, Format, Sample, Series, Start, spec
from .recorders import PeriodicProgress, cut_short, damaged

MAGIC = b"ULog\x01\x12\x35"  # The version follows.
RECORD_HEADER = 3  # Bytes.
LARGEST = 2000 * limits.MEGABYTE
ATTITUDE = spec("px4:quat:m")


def _array(name: str, size: int = 3) -> tuple[str, ...]:
    return tuple(f"{name}[{i}]" for i in range(size))


QUATERNIONS = (_array("q", 4), _array("q_d", 4))  # A setpoint has q_d.
POSITIONS = (_array("position"), ("x", "y", "z"))
GYRO_TOPICS = {"sensor_combined": _array("gyro_rad"), "vehicle_angular_velocity": _array("xyz")}  # The best first.
RATES = (_array("angular_velocity"), ("rollspeed", "pitchspeed", "yawspeed"))  # Beside a quaternion.
ACCELEROMETER = _array("accelerometer_m_s2")

_loaded: WeakKeyDictionary[File, dict[str, Any]] = WeakKeyDictionary()


class _Watched(io.BufferedReader):
    """pyulog shows no progress and stops silently where a file is cut, so both are taken from how it reads."""

    def __init__(self, file: File) -> None:
        super().__init__(io.FileIO(file.path))
        self.progress = PeriodicProgress(file, os.path.getsize(file.path))
        self.cut_at: int | None = None
        self.place = self.last_read = 0

    def read(self, size: Any = -1, /) -> bytes:
        data = super().read(size)
        if len(data) < size and size != RECORD_HEADER:
            self.cut_at = self.last_read
        elif 0 < len(data) < size:
            self.cut_at = self.place
        self.last_read, self.place = self.place, self.place + len(data)
        self.progress.reached(self.place)
        return data

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self.cut_at, self.place = None, super().seek(offset, whence)  # It only looked ahead.
        return self.place


def recognises(start: Start) -> bool:
    return start.data.startswith(MAGIC)


def _topics(file: File) -> dict[str, Any]:
    """Return each topic's columns by the name of its series. The file is parsed once."""
    from pyulog import ULog

    if file not in _loaded:
        file.check_size(LARGEST)
        with _Watched(file) as stream, redirect_stdout(io.StringIO()):
            version = stream.peek()[len(MAGIC) : len(MAGIC) + 1]
            if version > b"\x01":
                raise file.error(f"its version is {version[0]}, and rotcli knows 0 and 1.")
            log = ULog(stream)
        if stream.cut_at is not None:
            cut_short(file, stream.cut_at)
        if log.file_corruption:
            damaged(file, "it is damaged: some of its records do not fit their definitions.")
        _loaded[file] = {f"{t.name}[{t.multi_id}]" if t.multi_id else t.name: t.data for t in log.data_list}
    return _loaded[file]


def _fields(topic: Any, *choices: Sequence[str]) -> Sequence[str]:
    """Return the first of these sets of fields that a topic has, or none."""
    return next((fields for fields in choices if fields and all(field in topic for field in fields)), ())


def series(file: File) -> list[Series]:
    topics = _topics(file)
    gyros = [name for name, fields in GYRO_TOPICS.items() if _fields(topics.get(name, ()), fields)]
    main = ["vehicle_attitude", *gyros[:1]]
    return [Series(name, name in main, bool(_fields(topics[name], *QUATERNIONS)), name in gyros) for name in topics]


def samples(file: File, name: str) -> Iterator[Sample]:
    topic = _topics(file)[name]
    quaternion, position = _fields(topic, *QUATERNIONS), _fields(topic, *POSITIONS)
    passing = {"timestamp (us)": "timestamp"}
    passing |= zip(GYRO, _fields(topic, GYRO_TOPICS.get(name, ()), *RATES))
    passing |= zip(ACCELERATION, _fields(topic, ACCELEROMETER))
    for i in range(len(topic["timestamp"])):
        data = {column: str(topic[field][i]) for column, field in passing.items()}
        q, t = ([float(topic[field][i]) for field in fields] for fields in (quaternion, position))
        # PX4 marks what it does not know with NaN, and leaves an unused setpoint at zero.
        is_known = any(q) and not math.isnan(q[0])
        has_position = bool(t) and not any(map(math.isnan, t))
        yield Sample(ATTITUDE if q else None, q if is_known else None, i + 1, data, t if has_position else None)


FORMAT = Format(
    "ulog",
    "PX4 ULog",
    "Flight",
    "`vehicle_attitude`, the vehicle (FRD) in NED, or with `--select` any topic that has a quaternion; the gyro is "
    "`sensor_combined` or `vehicle_angular_velocity`. The file is read whole, up to 2,000 MB",
    recognises,
    samples,
    series,
    library="pyulog",
    extra="px4",
)

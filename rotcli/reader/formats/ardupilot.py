"""What ArduPilot's messages mean, in a binary log and in a text log alike. Layouts vary, so fields go by label."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from .base import ACCELERATION, GYRO, File, Sample, Series, row, spec

ANGLES = ("Roll", "Pitch", "Yaw")
QUATERNION = ("Q1", "Q2", "Q3", "Q4")
RATES = ("GyrX", "GyrY", "GyrZ")
ACCELEROMETER = ("AccX", "AccY", "AccZ")
# Other messages use these labels too, for a mount or a demand.
MESSAGES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("ATT", "ANG", "AHR2", "SIM", "EKF1", "NKF1", "NKF6", "XKF1", "XKF6"), ANGLES),
    **dict.fromkeys(("NKQ", "NKQ1", "NKQ2", "XKQ", "XKQ1", "XKQ2"), QUATERNION),
    **dict.fromkeys(("IMU", "IMU2", "IMU3", "GYR", "GYR1", "GYR2", "GYR3"), RATES),
}
INSTANCES = ("I", "C")  # The labels for which sensor, and for which core of the filter.
MAIN = ("ATT", "IMU", "IMU[0]")
DEGREES, RADIANS, WXYZ = spec("px4:angles:deg"), spec("px4:angles:rad"), spec("px4:quat")
HOLDS = (
    "`ATT`, the vehicle (FRD) in NED, or with `--select` an estimator's own, such as `AHR2` or `XKF1[0]`; "
    "each `IMU` is a gyro"
)


class Record(NamedTuple):
    message: str
    fields: Mapping[str, object]  # By label, already scaled. May be left empty if the message is not in MESSAGES.
    line: int
    problem: str = ""

    @property
    def series(self) -> str:
        for label in INSTANCES:
            if label in self.fields:
                return f"{self.message}[{self.fields[label]}]"
        return self.message

    def cells(self, labels: Iterable[str]) -> list[str]:
        """Return these fields, or none if one is absent."""
        try:
            return [str(self.fields[label]) for label in labels]
        except KeyError:
            return []


def series(records: Iterable[Record]) -> list[Series]:
    found: dict[str, Series] = {}
    for record in records:
        if not record.problem and (name := record.series) not in found:
            labels = MESSAGES.get(record.message, ())
            is_known = bool(record.cells(labels))
            found[name] = Series(name, name in MAIN, is_known and labels != RATES, is_known and labels == RATES)
    return list(found.values())


def message_of(series: str) -> str:
    return series.partition("[")[0]


def samples(file: File, records: Iterable[Record], name: str) -> Iterator[Sample]:
    """Yield one series, from the records of its message."""
    labels = MESSAGES[message_of(name)]
    for record in records:
        if record.problem:
            yield Sample(None, None, record.line, {}, problem=record.problem)
        elif record.series != name:
            continue
        elif labels == RATES:
            yield Sample(None, None, record.line, _data(record))
        elif "RollRate" in record.fields:  # PX4 used the same container before ULog, with an ATT of its own.
            file.assume("ATT has the fields of PX4's old sdlog2, so its angles are taken as radians.")
            yield row(RADIANS, record.cells(labels), record.line, _data(record))
        else:
            yield row(DEGREES if labels == ANGLES else WXYZ, record.cells(labels), record.line, _data(record))


def _data(record: Record) -> dict[str, str]:
    data = {}
    if "TimeUS" in record.fields:
        data["timestamp (us)"] = str(record.fields["TimeUS"])
    elif "TimeMS" in record.fields:
        time = str(record.fields["TimeMS"])
        data["timestamp (us)"] = str(int(time) * 1000) if time.isdecimal() else f"{time} ms"
    return data | dict(zip(GYRO, record.cells(RATES))) | dict(zip(ACCELERATION, record.cells(ACCELEROMETER)))

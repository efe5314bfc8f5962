"""What ArduPilot's messages mean, in a binary log and in a text log alike. Layouts vary, so fields go by label."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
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


class MessageLayout:
    """Where one message keeps the fields that are read, as indices into its values."""

    def __init__(self, message: str, labels: list[str]) -> None:
        self.message, self.labels = message, labels
        wanted = MESSAGES.get(message, ())
        self.rotation = [] if wanted == RATES else self._indices(wanted)
        self.has_gyro = wanted == RATES and bool(self._indices(RATES))
        self.is_sdlog2 = "RollRate" in labels  # PX4 used the same container before ULog, with an ATT of its own.
        self.spec = WXYZ if wanted == QUATERNION else RADIANS if self.is_sdlog2 else DEGREES
        self.instance = self._first_index(INSTANCES) if wanted else None
        self.time = self._first_index(("TimeUS", "TimeMS"))
        self.sensors = [*zip(GYRO, self._indices(RATES)), *zip(ACCELERATION, self._indices(ACCELEROMETER))]

    def _indices(self, wanted: Sequence[str]) -> list[int]:
        """Return none if any label is absent."""
        return [self.labels.index(label) for label in wanted] if set(wanted) <= set(self.labels) else []

    def _first_index(self, choices: Sequence[str]) -> int | None:
        return next((self.labels.index(label) for label in choices if label in self.labels), None)


class Record(NamedTuple):
    layout: MessageLayout
    values: Sequence[object]  # Already scaled. May be left empty if the message is not in MESSAGES.
    line: int
    problem: str = ""

    @property
    def series(self) -> str:
        message, instance = self.layout.message, self.layout.instance
        return message if instance is None else f"{message}[{self.values[instance]}]"


def series(records: Iterable[Record]) -> list[Series]:
    by_name: dict[str, Series] = {}
    for record in records:
        if not record.problem and (name := record.series) not in by_name:
            by_name[name] = Series(name, name in MAIN, bool(record.layout.rotation), record.layout.has_gyro)
    return list(by_name.values())


def message_of(series: str) -> str:
    return series.partition("[")[0]


def samples(file: File, records: Iterable[Record], names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    for record in records:
        if record.problem:  # It could be of any instance.
            bad_row = Sample(None, None, record.line, {}, problem=record.problem)
            yield from ((name, bad_row) for name in names if message_of(name) == record.layout.message)
        elif (name := record.series) in names:
            yield name, _sample(file, record)


def _sample(file: File, record: Record) -> Sample:
    layout, values = record.layout, record.values
    data = (
        {}
        if layout.time is None
        else {"timestamp (us)": _microseconds(layout.labels[layout.time], values[layout.time])}
    )
    for column, i in layout.sensors:
        data[column] = str(values[i])
    if layout.has_gyro:
        return Sample(None, None, record.line, data)
    if layout.is_sdlog2:
        file.assume("ATT has the fields of PX4's old sdlog2, so its angles are taken as radians.")
    return row(layout.spec, [str(values[i]) for i in layout.rotation], record.line, data)


def _microseconds(label: str, value: object) -> str:
    text = str(value)
    if label == "TimeUS":
        return text
    return str(int(text) * 1000) if text.isdecimal() else f"{text} ms"

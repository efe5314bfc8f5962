"""What a log shows about itself: its findings, and whether it agrees with its sensors."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..core.ndim import Array
from ..core.vector import Vector
from ..errors import InputError
from ..forms.facts import Authority
from ..forms.rotations import Reading, Rotations, Rows
from ..forms.spec import Spec
from ..notices import Notices
from ..notices.logs import Time
from ..reader.clock import Clock, time_column
from ..reader.options import Timing
from . import physics, sensors
from .findings import Findings
from .physics import Gyro, Physics
from .sensors import Intervals, Liveliest


class Times:
    """The seconds of each row from a column or a rate; or else its number."""

    def __init__(self, rows: Rows, timing: Timing, rate: float | None, notices: Notices) -> None:
        self.rate, self.clock, self.count = rate, None, 0
        if not rate and (timing.column or time_column(rows)):
            try:
                self.clock = Clock(rows, timing, notices, "")
            except InputError as error:
                if timing.column:
                    raise
                notices.warn(Time.NOT_USED(problem=str(error)))
        self.are_known = bool(rate or self.clock)

    def of(self, rows: Rows) -> Array:
        self.count += len(rows)
        if self.clock:
            return self.clock.seconds(rows)
        numbers = rows.ordinals if len(rows.ordinals) else range(self.count - len(rows), self.count)
        return np.asarray(np.array(numbers) / (self.rate or 1.0))


class SensorLog(NamedTuple):
    """The samples of a gyro or an accelerometer."""

    first: Reading
    blocks: Callable[[], Iterator[Reading]]  # Each call starts again from the first block.
    is_own: bool  # They are in the same file as the attitude.


class Sensed(NamedTuple):
    """The outcome of setting a log beside its sensors."""

    physics: Physics
    options: list[str] | None  # The flags that read the log as physics.best does.
    intervals: Intervals
    gyro: Gyro | None

    def with_flags(self, flags_for: Callable[[Spec], list[str] | None]) -> Sensed:
        """Fill in the options, given a way to find the flags that read the log in a spec."""
        return self._replace(options=flags_for(self.physics.best.spec)) if self.physics.best else self


class Study:
    """Takes the blocks of one log."""

    def __init__(self, first: Rotations, timing: Timing, rate: float | None, notices: Notices) -> None:
        assert first.reading
        self.first, self.timing, self.rate, self.notices = first, timing, rate, notices
        self.times = Times(first.rows, timing, rate, notices)
        self.findings, self.liveliest = Findings(), Liveliest()
        is_uniform = not first.reading.states_its_form and not first.reading.recorded
        self.spec = first.reading.spec if is_uniform else Spec.of("quat")
        self.is_uniform = is_uniform

    def add(self, block: Rotations) -> Array:
        """Take a block, and return its times."""
        assert block.reading
        t = self.times.of(block.rows)
        self.findings.add(block, t if self.times.are_known else None)
        is_as_written = self.is_uniform and block.reading.spec == self.spec
        self.liveliest.add(t, block.reading.values if is_as_written else block.values(self.spec))
        return t

    def sensed(self, gyro_log: SensorLog | None, accelerometer_log: SensorLog | None) -> Sensed | None:
        """Set the log beside its gyro and its accelerometer, if it has any."""
        intervals = self.liveliest.intervals(self.times.are_known)
        if intervals is None:
            return None
        turning, pushing = (log and self._means(log, intervals) for log in (gyro_log, accelerometer_log))
        imu = any(log and not log.is_own for log in (gyro_log, accelerometer_log))
        if not turning and not pushing:
            return None
        known = np.asarray(np.isfinite(sum(found[0] for found in (turning, pushing) if found)).all(axis=0))
        if known.sum() < 5:
            if imu:
                raise InputError(
                    "--imu has too little time in common with the log. Check their time columns and units."
                )
            return None
        gyro = None
        if turning:
            is_stated = turning[1].facts["unit"].authority > Authority.DEFAULT
            gyro = Gyro(turning[0][:, known], turning[1].spec.unit, is_stated)
        intervals = intervals.take(known)
        found = physics.physics(
            self.spec, intervals, gyro, pushing[0][:, known] if pushing else None, self.times.are_known
        )
        return Sensed(found, None, intervals, gyro)

    def _means(self, log: SensorLog, intervals: Intervals) -> tuple[Array, Reading]:
        """Return a sensor's mean over each interval, and its first block."""
        return sensors.means(intervals, self._timed(log.blocks(), log.first, self.notices, log.is_own)), log.first

    def _timed(
        self, blocks: Iterator[Reading], first: Reading, notices: Notices, is_own: bool
    ) -> Iterator[tuple[Array, Vector]]:
        timing = self.timing if is_own else self.timing._replace(column=None)
        times = Times(first.rows, timing, self.rate, Notices() if is_own else notices)
        if times.are_known != self.times.are_known:
            raise InputError("Only one of the log and its sensors has times. Give --time, or --rate for both.")
        offset = float(times.clock.start - self.times.clock.start) if times.clock and self.times.clock else 0.0
        return ((times.of(block.rows) + offset, block.values) for block in blocks)

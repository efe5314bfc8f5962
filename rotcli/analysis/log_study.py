"""What a log shows about itself: its findings, and whether it agrees with its sensors."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core.ndim import Array
from ..core.vector import Vector
from ..errors import InputError
from ..forms.facts import Authority
from ..forms.rotations import Reading, Rotations, Rows
from ..forms.spec import Spec
from ..notices import Notice, Notices
from ..notices.logs import Time
from ..notices.sensors import NotChecked
from ..reader.clock import Clock, time_column
from ..reader.mismatches import mismatches
from ..reader.options import Aspect, Timing
from . import sensors
from .findings import Findings
from .physics import gravity, gyro_check
from .physics.explanations import Physics
from .physics.gyro_faults import Gyro
from .physics.readings import Readings
from .sensors import ActiveSpans, Intervals, Signal

FEWEST_INTERVALS = 5
NO_SENSORS = {"gyro": NotChecked.NO_GYRO(), "accelerometer": NotChecked.NO_ACCELEROMETER()}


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
    """The result of comparing a log with its sensors."""

    physics: Physics
    present: Spec  # How the log's numbers were read.
    gyro: Gyro | None = None  # None if there is none to compare, and then the physics is the accelerometer's.
    intervals: Intervals | None = None  # None if neither can be compared.
    missing: Mapping[str, Notice] = {}  # Why the gyro or the accelerometer was not compared.
    options: list[str] | None = None  # The flags that read the log as physics.best does,
    alternative_options: list[str] | None = None  # and as physics.alternative does.

    def with_flags(self, flags_for: Callable[[Spec], list[str] | None]) -> Sensed:
        """Fill in the options, given a way to find the flags that read the log in a spec."""
        best, other = (each and flags_for(each.spec) for each in (self.physics.best, self.physics.alternative))
        return self._replace(options=best, alternative_options=other)


class Study:
    """Takes the blocks of one log."""

    def __init__(self, first: Rotations, timing: Timing, rate: float | None, notices: Notices) -> None:
        assert first.reading
        self.first, self.timing, self.rate, self.notices = first, timing, rate, notices
        self.times = Times(first.rows, timing, rate, notices)
        self.findings, self.active_spans = Findings(), ActiveSpans(self.times.are_known)
        is_uniform = not first.reading.states_its_form and not first.reading.recorded
        self.spec = first.reading.spec if is_uniform else Spec.of("quat")
        self.is_uniform = is_uniform

    def add(self, block: Rotations) -> Array:
        """Take a block, and return its times."""
        assert block.reading
        t = self.times.of(block.rows)
        if block.rows.meta != self.findings.segment:
            self.active_spans.end_run()
        self.findings.add(block, t if self.times.are_known else None)
        is_as_written = self.is_uniform and block.reading.spec == self.spec
        self.active_spans.add(t, block.reading.values if is_as_written else block.values(self.spec))
        return t

    def sensed(self, gyro_log: SensorLog | None, accelerometer_log: SensorLog | None) -> Sensed | None:
        """Compare the log with its gyro and its accelerometer, if it has any."""
        if not gyro_log and not accelerometer_log:
            return None
        intervals = self.active_spans.intervals()
        turning, pushing = self._signal(gyro_log, intervals), self._signal(accelerometer_log, intervals)
        missing = dict(NO_SENSORS)
        for name, log, signal in (("gyro", gyro_log, turning), ("accelerometer", accelerometer_log, pushing)):
            if signal:
                del missing[name]
            elif log:
                missing[name] = NotChecked.TOO_SHORT()
        if not (signal := turning or pushing):
            return Sensed(Physics(), self.spec, missing=missing)
        covered, gyro = signal.covered(intervals), None
        readings = Readings(self.spec, self._is_unit_stated(), float(abs(covered.first).max()))
        if gyro_log and turning:
            gyro = Gyro(turning, gyro_log.first.spec.unit, _states_unit(gyro_log.first))
            physics = gyro_check.check(readings, gyro, self.active_spans, covered)
        else:
            physics = gravity.check(readings, signal, covered)
        if pushing:
            physics = gravity.with_up(physics, readings, pushing, pushing.covered(intervals))
        return Sensed(physics, self.spec, gyro, covered, missing)

    def _is_unit_stated(self) -> bool:
        assert self.first.reading
        return _states_unit(self.first.reading)

    def _signal(self, log: SensorLog | None, intervals: Intervals) -> Signal | None:
        """Return a sensor's samples, if it has enough of them at the log's times."""
        if not log or not intervals.size:
            return None
        signal = sensors.integrated(self._timed(log.blocks(), log.first, self.notices, log.is_own), intervals)
        if signal and signal.covered(intervals).size >= FEWEST_INTERVALS:
            return signal
        if not log.is_own:
            raise InputError("--imu has too little time in common with the log. Check their time columns and units.")
        return None

    def _timed(
        self, blocks: Iterator[Reading], first: Reading, notices: Notices, is_own: bool
    ) -> Iterator[tuple[Array, Vector]]:
        timing = self.timing if is_own else self.timing._replace(column=None)
        times = Times(first.rows, timing, self.rate, Notices() if is_own else notices)
        if times.are_known != self.times.are_known:
            raise InputError("Only one of the log and its sensors has times. Give --time, or --rate for both.")
        assert self.first.reading
        for notice in mismatches(self.first.reading, first, [Aspect.TIME_SCALE]):
            notices.warn(notice)
        offset = times.clock.starts_after(self.times.clock) if times.clock and self.times.clock else 0.0
        return ((times.of(block.rows) + offset, block.values) for block in blocks)


def _states_unit(reading: Reading) -> bool:
    return "unit" in reading.facts and reading.facts["unit"].authority > Authority.DEFAULT

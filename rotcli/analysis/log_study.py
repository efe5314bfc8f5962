"""What a log shows about itself: its findings, and whether it agrees with its sensors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..core import quaternion
from ..core.ndim import Array
from ..core.vector import Vector
from ..errors import InputError, Refusal
from ..forms import grammar
from ..forms.facts import Authority
from ..forms.form import Form
from ..forms.rotations import Reading, Rotations, Rows
from ..forms.spec import Spec
from ..forms.table import ACCELEROMETER, GYRO
from ..notices import Notices
from ..notices.logs import Time
from ..reader.inputs import Inputs
from ..reader.interpret.time import Clock, time_column
from ..reader.operands import Operand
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


class Sensed(NamedTuple):
    """The outcome of setting a log beside its sensors."""

    physics: Physics
    options: list[str] | None
    intervals: Intervals
    gyro: Gyro | None


class Study:
    """Takes the blocks of one log."""

    def __init__(self, first: Rotations, timing: Timing, rate: float | None, notices: Notices) -> None:
        assert first.reading
        self.first, self.timing, self.rate = first, timing, rate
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

    def sensed(self, inputs: Inputs, own: Operand, imu: Operand | None) -> Sensed | None:
        """Set the log beside the gyro and the accelerometer in its own file or in another, if there are any."""
        intervals = self.liveliest.intervals(self.times.are_known)
        if intervals is None:
            return None
        turning, pushing = (
            self._sensor(inputs, imu or own, form, intervals, imu is None) for form in (GYRO, ACCELEROMETER)
        )
        if not turning and not pushing:
            if imu:
                raise InputError(f"--imu: no names in {imu.name or imu.path} mean a gyro or an accelerometer.")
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
        options = self._options(inputs, own, found.best.spec) if found.best else None
        return Sensed(found, options, intervals, gyro)

    def _sensor(
        self, inputs: Inputs, operand: Operand, form: Form, intervals: Intervals, is_own: bool
    ) -> tuple[Array, Reading] | None:
        """Return a sensor's mean over each interval, and its first block. Of several, it is that of the same name."""
        request = operand.options.for_quantity(Spec.of(form), prefer="body")._replace(columns=None, needs_names=True)
        if is_own:
            request = request._replace(defaults=request.defaults._replace(unit=None))
        quiet = inputs.with_notices(Notices(skip_bad=True))
        for select in dict.fromkeys([request.select, None]):
            blocks = quiet.readings(replace(operand, options=request._replace(select=select)))
            try:
                first = next(blocks)
            except (InputError, Refusal):
                continue
            return sensors.means(intervals, self._timed(chain([first], blocks), first, inputs.notices, is_own)), first
        return None

    def _timed(
        self, blocks: Iterator[Reading], first: Reading, notices: Notices, is_own: bool
    ) -> Iterator[tuple[Array, Vector]]:
        timing = self.timing if is_own else self.timing._replace(column=None)
        times = Times(first.rows, timing, self.rate, Notices() if is_own else notices)
        if times.are_known != self.times.are_known:
            raise InputError("Only one of the log and its sensors has times. Give --time, or --rate for both.")
        offset = float(times.clock.start - self.times.clock.start) if times.clock and self.times.clock else 0.0
        return ((times.of(block.rows) + offset, block.values) for block in blocks)

    def _options(self, inputs: Inputs, operand: Operand, spec: Spec) -> list[str] | None:
        """Return flags that read the log in a spec. Each is tried on its first rows, so that the advice is true."""
        assert self.first.reading
        if spec is self.spec:
            return []
        numbers = [i + 1 for i in self.first.reading.columns]
        in_order = sorted(numbers)
        reordered = _in_column_order(spec, [numbers.index(number) for number in in_order])
        attempts: list[tuple[str, str | None]] = [(str(spec), None), (str(reordered), None)]
        if numbers:
            attempts.append((_with_stated_order(reordered), ",".join(map(str, in_order))))
        for text, columns in attempts:
            request = operand.options._replace(
                specs=grammar.parse(text), spec_is_explicit=True, columns=columns or operand.options.columns
            )
            if self._reads_as(spec, inputs, replace(operand, options=request), may_warn=bool(columns)):
                return ["--from", text, *(["--columns", columns] if columns else [])]
        return None

    def _reads_as(self, spec: Spec, inputs: Inputs, operand: Operand, may_warn: bool) -> bool:
        assert self.first.reading
        notices = Notices(skip_bad=True)
        try:
            block = next(inputs.with_notices(notices).rotations(operand))
        except (InputError, Refusal):
            return False
        count = slice(min(len(block.rows), len(self.first.rows)))
        wanted = spec.read(self.first.reading.take(count).values if self.is_uniform else self.first.take(count).q)
        is_same = np.max(quaternion.angle_of(quaternion.between(wanted, block.take(count).q), "rad")) < 1e-2
        return bool(is_same) and (may_warn or not any("is used" in text for text in notices.texts()))


def _in_column_order(spec: Spec, places: list[int]) -> Spec:
    """Return the spec for the same numbers, taken in the order of their columns."""
    order = spec.order or tuple(range(1, spec.size + 1))
    changed = tuple(order[place] for place in places) or order
    return replace(spec, order=() if changed == tuple(range(1, spec.size + 1)) else changed)


def _with_stated_order(spec: Spec) -> str:
    """Only an order that is written out overrules the names of columns."""
    if spec.order:
        return str(spec)
    return f"{spec}:wxyz" if spec.form.name == "quat" else f"{spec}:order={'123456789'[: spec.size]}"

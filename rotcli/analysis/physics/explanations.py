"""The choice among explanations that fit equally well: a misread attitude, a fault in the sensor, or some of each."""

from __future__ import annotations

from enum import Flag, auto
from typing import NamedTuple

import numpy as np

from ...core import axes, quaternion
from ...core.ndim import Array
from ...forms.spec import Spec
from ...notices import Notice
from .readings import BODY, FAULT_COST, Readings, relabellings

CAUTION = 1.75  # The extra cost that is accepted to leave the attitude unchanged.
CLOSE, WORTH_NAMING = 1.0, 3.5  # An alternative that costs so much more is as likely, or is still mentioned.
DISTINCT = 3.0  # Degrees by which two readings must differ, to be two explanations.
ROWS_COMPARED = 40


class Fault(Flag):
    """What may be wrong with a gyro, besides the labels of its axes."""

    UNIT = auto()
    GAIN = auto()
    MOUNTING = auto()
    DELAY = auto()
    BIAS = auto()
    REFERENCE_AXES = auto()
    EULER_RATES = auto()


class GyroModel(NamedTuple):
    unit: str
    gain: float  # Against that unit. For a log with no times, it takes in the unknown step.
    mounting: float  # Degrees from the nearest relabelling,
    mounting_axis: list[float]  # about this axis of the attitude's.
    delay: float  # Seconds, or rows for a log with no times.
    bias: list[float]  # In the gyro's numbers.
    faults: Fault


class Explanation(NamedTuple):
    spec: Spec
    present: Spec  # How the log was read.
    axes: str  # The sensor's, if the attitude's are BODY.
    residual: float
    gyro: GyroModel | None = None

    @property
    def is_as_read(self) -> bool:
        return self.spec is self.present

    @property
    def is_new_unit(self) -> bool:
        return not self.is_as_read and self.spec == self.present.in_unit(self.spec.unit)

    @property
    def is_mirrored(self) -> bool:
        return axes.handedness(self.axes) < 0

    @property
    def finds_nothing(self) -> bool:
        return self.is_as_read and self.axes == BODY and not (self.gyro and self.gyro.faults)


class Physics(NamedTuple):
    """The result of comparing a log with a sensor."""

    best: Explanation | None = None
    alternative: Explanation | None = None  # It fits as well,
    is_undecided: bool = False  # and is about as simple.
    disagrees: bool = False  # There is no explanation, though there is enough motion.
    doubt: Notice | None = None  # Why the check was not made, or with an explanation, what it leaves open.
    residual: float | None = None
    as_read: float | None = None
    up: list[float] | None = None

    @property
    def settles_reading(self) -> bool:
        """Whether the best explanation's reading can be advised. Two explanations may at least share a new unit."""
        if not (self.is_undecided and self.best and self.alternative):
            return self.best is not None
        return self.best.is_new_unit and self.best.spec.unit == self.alternative.spec.unit


class Pick(NamedTuple):
    fit: int  # Its row among those that were offered.
    reading: int
    axes: str
    cost: float
    sensor_cost: float


class Choice(NamedTuple):
    best: Pick
    alternative: Pick | None = None
    is_undecided: bool = False


def choose(
    readings: Readings, family: Array, relabelling: Array, costs: Array, residuals: Array, rows: Array
) -> Choice:
    """Return the simplest explanation of some equally good fits, and any other that the user should know of.

    A fit has a family of readings, a relabelling of its first member, and the cost of the sensor's other faults.
    ``rows`` are some of the log's numbers.
    """
    labels = relabellings()
    fit, reading = np.nonzero(family[:, None] == readings.family)
    sensor_axes = labels.quotients[relabelling[fit], readings.relabelling[reading]]
    sensor_cost = costs[fit] + labels.costs[sensor_axes]
    total = readings.costs[reading] + sensor_cost
    order = np.lexsort((residuals[fit], total.round(6)))
    cheapest_of_each_reading = order[np.sort(np.unique(reading[order], return_index=True)[1])]
    picks = [
        Pick(int(fit[i]), int(reading[i]), labels.names[sensor_axes[i]], float(total[i]), float(sensor_cost[i]))
        for i in cheapest_of_each_reading
        if total[i] <= total[order[0]] + CAUTION + WORTH_NAMING
    ]
    cautious = [pick for pick in picks if pick.reading < readings.plain_count and pick.cost <= picks[0].cost + CAUTION]
    best = (cautious or picks)[0]
    for other in picks:
        if other is not best and (choice := _with_rival(best, other, readings, rows)):
            return choice
    return Choice(best)


def _with_rival(best: Pick, other: Pick, readings: Readings, rows: Array) -> Choice | None:
    """One that puts the fault on the other side is listed even if unlikely, unless it needs two more faults."""
    extra, extra_for_sensor = other.cost - best.cost, other.sensor_cost - best.sensor_cost
    if other.reading == 0 or extra_for_sensor < -CLOSE:
        is_named = extra <= WORTH_NAMING and extra_for_sensor < 2 * FAULT_COST
        return Choice(best, other, is_undecided=extra <= CLOSE) if is_named else None
    if extra > CLOSE or not _are_distinct(readings.spec(other.reading), readings.spec(best.reading), rows):
        return None
    return Choice(best, other, is_undecided=extra <= CLOSE / 2 and best.cost >= CLOSE)


def _are_distinct(a: Spec, b: Spec, rows: Array) -> bool:
    some = tuple(rows[:, :: -(-rows.shape[1] // ROWS_COMPARED)])
    turns = quaternion.between(a.read(some), b.read(some))
    return bool(np.max(quaternion.angle_of(turns, "deg")) > DISTINCT)

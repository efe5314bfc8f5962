"""Which of a fitted gyro's errors are large enough to matter. Every real gyro has a little of each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core import matrix, quaternion
from ...core.angles import convert
from ...core.ndim import Array
from ..sensors import Signal
from .explanations import Fault, GyroModel
from .gyro_fit import Fits
from .readings import FAULT_COST, OTHER_UNIT, relabellings

MOST_MOUNTING = 5.0  # Degrees.
LEAST_EFFECT = 0.05  # On the residual, that shows a mounting to be real even if it does not halve it.
MOST_GAIN = 1.08  # Or its reciprocal.
MOST_DELAY, MOST_DELAY_STEPS = 0.04, 1.0  # Seconds, and steps of the slower log. A fault is beyond both.
MOST_DELAY_ROWS = 4.0  # For a log with no times.
MOST_BIAS = 10.0  # Degrees a second, on any axis.
STANDARD_ERRORS = 5.0  # By which a limit must be passed. They are many, since real errors are correlated in time.
UNSTATED_UNIT_COST, LARGE_BIAS_COST = 0.1, 1.0  # A mirrored axis is likelier than a bias that happens to mimic one.


class Gyro(NamedTuple):
    signal: Signal
    unit: str
    is_unit_stated: bool

    @property
    def other_unit(self) -> str:
        return OTHER_UNIT.get(self.unit, "rad")

    @property
    def possible_units(self) -> list[str]:
        return [self.unit] if self.is_unit_stated else [self.unit, self.other_unit]


class Diagnosis:
    """The faults of each of some fits."""

    def __init__(self, fits: Fits, gyro: Gyro, count: int, step: float | None) -> None:
        """``count`` intervals were fitted. ``step`` is the time between the attitude's rows, if it has times."""
        self.fits, self.gyro = fits, gyro
        error = STANDARD_ERRORS * np.sqrt(fits.misfit / count)  # Of the mounting in radians, and of the gain.
        # A turn about the main axis of the motion changes little, and so is easily faked by errors in the other two.
        is_evident = fits.mounting_effect > np.minimum(LEAST_EFFECT**2, 3 * fits.misfit)
        self.is_determined = is_evident | (fits.mounting <= MOST_MOUNTING)
        self.has = {Fault.MOUNTING: fits.mounting > MOST_MOUNTING + np.degrees(error)}
        self.is_other_unit = np.zeros(len(fits.scale), bool)
        if step is None:
            self.has[Fault.DELAY] = abs(fits.delay) > MOST_DELAY_ROWS
            return
        # Noise in only one of the two moves the gain by half the misfit, however many intervals there are.
        limit = np.log(MOST_GAIN) + fits.misfit / 2 + error / 2
        in_unit, in_other = (abs(np.log(convert(fits.scale, unit, "rad"))) for unit in (gyro.unit, gyro.other_unit))
        self.is_other_unit = in_other < (np.minimum(limit, in_unit) if gyro.is_unit_stated else in_unit)
        self.has |= {
            Fault.UNIT: self.is_other_unit & gyro.is_unit_stated,
            Fault.GAIN: np.where(self.is_other_unit, in_other, in_unit) > limit,
            Fault.DELAY: abs(fits.delay) > max(MOST_DELAY, MOST_DELAY_STEPS * max(step, gyro.signal.step)),
            Fault.BIAS: np.degrees(abs(fits.bias).max(axis=1) / fits.scale) > MOST_BIAS,
        }

    @property
    def counts(self) -> Array:
        return np.asarray(sum(self.has.values()))

    @property
    def costs(self) -> Array:
        extra = UNSTATED_UNIT_COST * self.is_other_unit + LARGE_BIAS_COST * self.has.get(Fault.BIAS, False)
        return np.asarray(FAULT_COST * self.counts + extra)

    def model(self, row: int, axes: str, quantity: Fault) -> GyroModel:
        """Return one fit in the user's terms, given the gyro's axes and any fault in what it measures."""
        fit, labels = self.fits.take(row), relabellings()
        unit = self.gyro.other_unit if self.is_other_unit[row] else self.gyro.unit
        faults = quantity
        for fault, rows in self.has.items():
            faults |= fault if rows[row] else faults
        # The gyro's axes are the attitude's, turned by this and then relabelled.
        relabelled = labels.matrices[labels.names.index(axes)]
        turn = relabelled.T @ labels.matrices[fit.relabelling] @ fit.matrix.T @ relabelled
        axis, _ = quaternion.to_axis(matrix.to_quaternion(turn.ravel().tolist()), "deg")
        return GyroModel(
            unit=unit,
            gain=convert(float(fit.scale), unit, "rad"),
            mounting=float(fit.mounting),
            mounting_axis=list(axis),
            delay=float(fit.delay),
            bias=fit.bias.tolist(),
            faults=faults,
        )

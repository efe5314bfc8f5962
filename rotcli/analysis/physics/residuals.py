"""Whether what a fit leaves over is noise or a disagreement. Motion is smooth, and noise is not."""

from __future__ import annotations

import numpy as np

from ...core.angles import convert
from ...core.ndim import Array
from .gyro_faults import Gyro
from .gyro_fit import Fits
from .gyro_search import Attempt

UNEXPLAINED = 0.25  # The smooth part of a residual that is a disagreement.
UNEQUAL_AXES = 0.08  # The same, if a separate gain for each axis would remove most of it.
STEADY_WEIGHT = 0.2  # Of a steady rate's power, in the motion that a residual is set against.
SMOOTH = 0.5  # The least correlation of motion with itself, two intervals later.
BRISK = np.radians(5.0)  # A rate that is more than drift or bias.
NOMINAL_RATE = 100.0  # Rows a second, to judge what is fast in a log with no times.


class Residuals:
    """The gyro beside the attitude's rate, both as it is read and as it is fitted."""

    def __init__(self, attempt: Attempt, fit: Fits, gyro: Gyro, has_times: bool) -> None:
        measured = gyro.signal.means(attempt.intervals, fit.delay)
        is_known = np.isfinite(measured[0])
        intervals = attempt.intervals.take(is_known)
        self.attempt, self.fit = attempt, fit
        self.to_radians = [convert(1.0, unit, "rad") for unit in gyro.possible_units]
        self.measured = measured[:, is_known]
        self.as_read = attempt.omega[0][:, is_known] * (1.0 if has_times else NOMINAL_RATE)
        self.fitted = fit.matrix @ attempt.omega[fit.candidate][:, is_known]
        # Neighbours share a sample and so its noise, but the next but one does not.
        self.pairs = np.flatnonzero(intervals.start[2:] - intervals.end[:-2] < 1.5 * intervals.lengths[2:])

    def _smooth_power(self, rates: Array) -> float:
        return float((rates[:, self.pairs] * rates[:, self.pairs + 2]).sum() / max(len(self.pairs), 1))

    def _is_smooth(self, rates: Array) -> bool:
        return self._smooth_power(rates) > SMOOTH * _power(rates)

    def is_gyro_smooth(self) -> bool:
        return self._is_smooth(_centred(self.measured))

    def _smooth_residual(self, fitted: Array) -> float:
        """Return the part of the gyro's smooth motion that a fit misses, beyond what noise could account for."""
        steady_power = STEADY_WEIGHT * (fitted.mean(axis=1) ** 2).sum()
        measured, fitted = _centred(self.measured), _centred(fitted)
        gyro_power, fitted_power = self._smooth_power(measured), self._smooth_power(fitted)
        if min(gyro_power, fitted_power) <= 0:
            return 0.0
        errors = measured - np.sqrt(gyro_power / fitted_power) * fitted
        chance = 2 * _power(errors) / np.sqrt(len(self.pairs))
        motion = gyro_power * (1 + steady_power / fitted_power)
        return float(np.sqrt(max(self._smooth_power(errors) - chance, 0) / motion))

    def _is_misfit(self) -> bool:
        smooth = self._smooth_residual(self.fitted)
        if smooth > UNEXPLAINED or smooth < UNEQUAL_AXES or self.attempt.is_about_one_axis:
            return smooth > UNEXPLAINED
        any_matrix = np.linalg.lstsq(_centred(self.as_read).T, _centred(self.measured).T, rcond=None)[0].T
        return self._smooth_residual(any_matrix @ self.as_read) < smooth / 3

    def are_acceptable(self) -> bool:
        return self.attempt.is_steady or not self._is_misfit()

    def show_disagreement(self, is_large_turn: bool) -> bool:
        """Tell whether there is too much motion to put a poor fit down to noise or drift."""
        least, most = (pick(self.to_radians) * self.measured for pick in (min, max))
        measured, as_read = _centred(least), _centred(self.as_read)
        if self._moves_alone(self.as_read, most) or self._moves_alone(measured, as_read):
            return True
        is_lively = is_large_turn or max(self._smooth_power(measured), self._smooth_power(as_read)) > BRISK**2
        return is_lively and self._is_smooth(measured) and self._is_smooth(as_read) and self._is_misfit()

    def _moves_alone(self, rates: Array, other: Array) -> bool:
        return self._is_smooth(rates) and bool(self._smooth_power(rates) > max(BRISK**2, 4 * _power(other)))

    def is_brisk_difference(self) -> bool:
        """Tell whether the mean rates differ by more than a bias would make them."""
        gaps = [np.linalg.norm((scale * self.measured - self.as_read).mean(axis=1)) for scale in self.to_radians]
        return bool(min(gaps) > BRISK)


def _centred(rates: Array) -> Array:
    return np.asarray(rates - rates.mean(axis=1, keepdims=True))


def _power(rates: Array) -> float:
    return float((rates**2).sum(axis=0).mean())

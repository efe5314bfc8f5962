"""The best fits of a gyro to a log, over the intervals that show them most clearly."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core import kinematics, quaternion
from ...core.angles import wrap
from ...core.ndim import Array
from ...core.quaternion import Quaternion
from ...forms.spec import Spec
from ..sensors import STRETCHES, ActiveSpans, Intervals, Signal
from . import gyro_fit
from .explanations import Fault
from .gyro_fit import GOOD, Fits
from .readings import Readings

MOST_INTERVALS, FEWEST_LONG_INTERVALS = 600, 25
CLEARLY_BETTER = 0.8  # The ratio of residuals by which a later attempt must win.
FAIR = 0.3  # A residual that no wrong delay would give.
OUTLIERS, OUTLIER_SHARE = 0.05, 0.35  # This part of the intervals is left out, if it holds so much of the misfit.
ONE_AXIS = 0.1  # Motion about other axes is under this part of that about the main one.
QUANTITIES = (Fault.REFERENCE_AXES, Fault.EULER_RATES)  # What a gyro's columns may hold in place of body rates.


class Attempt(NamedTuple):
    """The fits to one set of intervals."""

    intervals: Intervals
    omega: Array  # [candidate, axis, interval]
    delays: Array  # The rough ones that the fits started from.
    fits: Fits

    @property
    def best_as_read(self) -> Fits:
        return self.fits.least(self.fits.residual, among=self.fits.candidate == 0)

    @property
    def best_with_bias(self) -> Fits:
        return self.fits.least(self.fits.misfit, among=self.fits.has_bias)

    @property
    def has_found_delay(self) -> bool:
        """Whether the fit is fair, and its delay is well inside the range that was searched."""
        searched = gyro_fit.reach(self.intervals) * float(np.median(self.intervals.lengths))
        return self.misfit < FAIR**2 and abs(float(self.best_with_bias.delay)) < searched / 2

    @property
    def is_about_one_axis(self) -> bool:
        """Noise is in both signals, but only motion is in what they share."""
        powers = np.linalg.svd(self.best_with_bias.correlations, compute_uv=False)
        return bool(powers[1] < ONE_AXIS**2 * powers[0])

    @property
    def misfit(self) -> float:
        """The least part of the changes in the rate that is left unexplained."""
        return float(self.best_with_bias.misfit)

    @property
    def is_steady(self) -> bool:
        """Whether nothing can be matched but the mean rate."""
        return not (self.fits.is_fit & self.fits.has_bias).any()


def body_rates(first: Quaternion, last: Quaternion, intervals: Intervals) -> Array:
    """Return the mean rate over each interval, in rad/s. This is to_rotvec without its care for the last digit."""
    w, *v = quaternion.between(first, last)
    sine = np.sqrt(sum(x * x for x in v)) + 1e-300
    return np.asarray(np.array(v) * np.copysign(2 * np.arctan2(sine, abs(w)) / sine / intervals.lengths, w))


def _candidates(readings: Readings, intervals: Intervals) -> Array:
    """Return the body rates of each family of readings, and then the present reading's QUANTITIES."""
    first, last = readings.at_both_ends(intervals.first, intervals.last)
    omega = body_rates(first, last, intervals).transpose(1, 0, 2)
    first, last = (quaternion.normalize([x[0] for x in q]) for q in (first, last))
    angles = Spec.of("euler", unit="rad")
    euler_rates = wrap(np.subtract(angles.write(last), angles.write(first))[::-1], "rad") / intervals.lengths
    return np.concatenate((omega, [kinematics.to_space(first, omega[0]), euler_rates]))


def _fitted(omega: Array, gyro: Signal, intervals: Intervals, earlier: Attempt | None) -> Attempt:
    """The search for a delay is the slow part, so it is not repeated once an attempt has found one."""
    delays = earlier.delays if earlier and earlier.has_found_delay else gyro_fit.likely_delays(omega, gyro, intervals)
    return Attempt(intervals, omega, delays, gyro_fit.fits(omega, gyro, intervals, delays))


def _attempt(readings: Readings, gyro: Signal, intervals: Intervals, earlier: Attempt | None = None) -> Attempt:
    """Fit some intervals, and again without the worst if a few jumps or spikes spoil the fit."""
    intervals = intervals.at_most(MOST_INTERVALS)
    omega = _candidates(readings, intervals)
    whole = _fitted(omega, gyro, intervals, earlier)
    best = whole.fits.least(whole.fits.residual, among=whole.fits.delay == 0)  # A delay could hide an outlier.
    errors = gyro.means(intervals) - best.predict(omega[best.candidate])
    squares = (errors**2).sum(axis=0)
    worst = np.argsort(-squares)[: int(OUTLIERS * intervals.size)]
    if whole.misfit < GOOD**2 or squares[worst].sum() <= OUTLIER_SHARE * squares.sum():
        return whole
    kept = np.delete(np.arange(intervals.size), worst)
    return better(whole, _fitted(omega[..., kept], gyro, intervals.take(kept), whole))


def better(old: Attempt, new: Attempt) -> Attempt:
    """Return the later of two attempts only if it is clearly better."""
    if old.is_steady != new.is_steady:
        return new if old.is_steady else old
    before, after = (each.fits.misfit.min() if each.is_steady else each.misfit for each in (old, new))
    return new if after < CLEARLY_BETTER**2 * before else old


def search(readings: Readings, gyro: Signal, active_spans: ActiveSpans, shortest: Intervals) -> list[Attempt]:
    """Fit the shortest intervals, and then longer ones while noise or a long delay may be hiding a better fit."""
    attempts = [_attempt(readings, gyro, shortest)]
    for stretch in STRETCHES[1:]:
        if attempts[-1].misfit < GOOD**2:
            break
        intervals = gyro.covered(active_spans.intervals(stretch))
        if intervals.size >= FEWEST_LONG_INTERVALS:
            attempts.append(_attempt(readings, gyro, intervals, attempts[-1]))
    return attempts

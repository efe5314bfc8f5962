"""A log compared with an accelerometer: under the right reading, gravity stays still in reference axes."""

from __future__ import annotations

import numpy as np

from ...core import axes, matrix
from ...core.ndim import Array
from ...core.quaternion import Quaternion
from ...notices.sensors import LeftOpen, NotChecked
from ..sensors import Intervals, Signal
from .explanations import Choice, Explanation, Physics, Pick, choose
from .gyro_fit import NO_FIT, TINY, tolerance
from .readings import BODY, Readings, relabellings

MOST_INTERVALS = 500
LEAST_TILT = 0.05  # Radians by which gravity must move in the body, to tell anything alone.
VERTICAL = 0.9  # The least z of a direction that is along z.


def _mean_products(first: Quaternion, last: Quaternion, force: Array) -> Array:
    """Return the mean of R[i, j] · force[k] as [i, ..., k, j], with R at the middle of each interval."""
    a, b = np.array(first), np.array(last)
    middle = a + np.copysign(1.0, (a * b).sum(axis=0)) * b
    entries = np.array(matrix.from_quaternion(Quaternion(*middle / (np.linalg.norm(middle, axis=0) + TINY))))
    sums = (entries @ force.T).reshape(3, 3, *a.shape[1:-1], 3)
    return np.asarray(np.moveaxis(sums, 1, -1) / force.shape[1])


def check(readings: Readings, accelerometer: Signal, intervals: Intervals) -> Physics:
    """The residual is how much gravity still moves in reference axes, over how much it does in the body."""
    intervals = intervals.at_most(MOST_INTERVALS)
    force = accelerometer.means(intervals)
    direction = force / (np.linalg.norm(force, axis=0) + TINY)
    products = _mean_products(*readings.at_both_ends(intervals.first, intervals.last), direction)
    means = products.reshape(3, -1, 9) @ relabellings().matrices.reshape(-1, 9).T
    tilt_squared = direction.var(axis=1).sum()
    squares = np.maximum((direction**2).sum(axis=0).mean() - (means**2).sum(axis=0), 0) / (tilt_squared + 1e-12)
    as_read, least = np.sqrt([squares[0, 0], squares.min()]).tolist()
    if tilt_squared < LEAST_TILT**2:
        return Physics(doubt=NotChecked.NO_TILT(), residual=least, as_read=as_read)
    if least >= NO_FIT:
        return Physics(doubt=NotChecked.NO_GRAVITY(), residual=least, as_read=as_read)
    # The body's own acceleration is in the residual too, so a small gain is no reason to doubt the log.
    is_good = squares <= tolerance(squares.min(), intervals.size)
    is_good[0] |= squares[0] <= min(NO_FIT, least / NO_FIT) ** 2
    family, relabelling = np.nonzero(is_good)
    residuals = np.sqrt(squares[is_good])
    choice = choose(readings, family, relabelling, np.zeros(len(family)), residuals, intervals.first)

    def explained(pick: Pick) -> Explanation:
        return Explanation(readings.spec(pick.reading), readings.present, pick.axes, float(residuals[pick.fit]))

    # A rival reading may differ only in its heading, which the doubt says.
    rival = choice.alternative
    if rival and rival.reading and choice.best.reading:
        choice, rival = Choice(choice.best), None
    best = explained(choice.best)
    return Physics(
        best=best,
        alternative=explained(rival) if rival else None,
        is_undecided=choice.is_undecided,
        doubt=LeftOpen.HEADING(),
        residual=best.residual,
        as_read=as_read,
    )


def with_up(physics: Physics, readings: Readings, accelerometer: Signal, intervals: Intervals) -> Physics:
    """Add where up is. If only the log as read has it along z, a change of reading is no longer the likelier."""
    intervals = intervals.at_most(4 * MOST_INTERVALS)
    force = accelerometer.means(intervals)
    best, other = physics.best, physics.alternative
    up = _up(best or Explanation(readings.present, readings.present, BODY, 0.0), intervals, force)
    if other and other.is_as_read and not is_vertical(up) and is_vertical(other_up := _up(other, intervals, force)):
        return physics._replace(best=other, alternative=best, is_undecided=True, up=other_up)
    return physics._replace(up=up)


def is_vertical(up: list[float] | None) -> bool:
    return up is not None and abs(up[2]) > VERTICAL


def _up(explanation: Explanation, intervals: Intervals, force: Array) -> list[float] | None:
    """The accelerometer has the gyro's axes or the attitude's: whichever keeps gravity stiller."""
    spec = explanation.spec
    products = _mean_products(spec.read(tuple(intervals.first)), spec.read(tuple(intervals.last)), force).reshape(3, 9)
    likelier, other = (products @ axes.change(BODY, name) for name in (explanation.axes, BODY))
    if explanation.is_mirrored and explanation.gyro:
        likelier, other = other, likelier
    mean = other if np.linalg.norm(other) > 1.002 * np.linalg.norm(likelier) else likelier
    return list((mean / np.linalg.norm(mean)).tolist()) if mean.any() else None

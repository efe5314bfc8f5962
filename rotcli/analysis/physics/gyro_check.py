"""The result of the gyro check: agreement, an explained fault, an unexplained one, or too little motion."""

from __future__ import annotations

from functools import reduce

import numpy as np

from ...core import quaternion
from ...core.angles import convert
from ...core.ndim import Array
from ...core.quaternion import Quaternion
from ...forms.spec import Spec
from ...notices import Notice
from ...notices.sensors import LeftOpen, NotChecked
from ..sensors import ActiveSpans, Intervals, usual_step
from . import gyro_search
from .explanations import Explanation, Fault, Physics, Pick, choose
from .gyro_faults import Diagnosis, Gyro
from .gyro_fit import EXACT, NO_FIT, TINY, Fits, tolerance
from .gyro_search import QUANTITIES, Attempt, body_rates
from .readings import FAULT_COST, Readings, relabellings
from .residuals import UNEXPLAINED, Residuals

LEAST_TURN, LARGE_TURN = 0.25, 30.0  # Degrees that are any motion at all, and that are more than drift.
CLEAR_TURN, CLOSE_FIT = 3.0, 0.15  # A finding needs a turn of so many degrees, or else so small a residual.
NOISY = 0.3  # A residual that can hide a fault.
MOST_COMPARED = 4000  # Intervals, for the residual as read.
HANDICAP = 2.0  # On a reading's squared residual, for each step of remoteness.
QUANTITY_COST = FAULT_COST + 0.2


def check(readings: Readings, gyro: Gyro, active_spans: ActiveSpans, intervals: Intervals) -> Physics:
    """``intervals`` are the shortest of ``active_spans`` that the gyro covers."""
    sample = intervals.at_most(MOST_COMPARED)
    omega, measured = rates(readings.present, sample), gyro.signal.means(sample)
    as_read = _plain_residual(omega, measured, gyro, active_spans.has_times)
    if active_spans.has_times and _is_aliased(omega, convert(measured, gyro.unit, "rad"), sample):
        return Physics(doubt=NotChecked.TOO_FAST(), residual=as_read, as_read=as_read)
    attempts = gyro_search.search(readings, gyro.signal, active_spans, intervals)
    attempt = reduce(gyro_search.better, attempts)
    step = usual_step(active_spans.runs()[0][0]) if active_spans.has_times else None
    fit, physics = _explain(readings, attempt, Diagnosis(attempt.fits, gyro, attempt.intervals.size, step))
    residuals = Residuals(attempt, fit, gyro, active_spans.has_times)
    best = physics.best
    if best is None or not residuals.are_acceptable():
        as_they_are = [Residuals(each, each.best_as_read, gyro, active_spans.has_times) for each in attempts]
        physics = _unexplained(as_they_are, _turn(readings.present, sample))
    elif not _moves_enough(best, sample):
        physics = Physics(doubt=NotChecked.TOO_LITTLE_MOTION())
    elif attempt.is_steady and not _is_beyond_bias(best, residuals, sample):
        physics = Physics(doubt=NotChecked.STEADY())
    else:
        physics = physics._replace(doubt=_left_open(attempt, fit))
    residual = physics.best.residual if physics.best else min(float(fit.residual), as_read)
    return physics._replace(residual=residual, as_read=as_read)


def _moves_enough(best: Explanation, intervals: Intervals) -> bool:
    is_convincing = best.finds_nothing or best.residual < CLOSE_FIT
    return _turn(best.spec, intervals) >= (LEAST_TURN if is_convincing else CLEAR_TURN)


def _is_beyond_bias(best: Explanation, residuals: Residuals, intervals: Intervals) -> bool:
    """Tell whether a steady rate supports an explanation. A slow one of another size may be just drift and bias."""
    is_off = bool(best.gyro and best.gyro.faults) or best.residual > UNEXPLAINED
    if is_off and not residuals.is_brisk_difference():
        return False
    return best.finds_nothing or _turn(best.spec, intervals) > LARGE_TURN


def _unexplained(residuals: list[Residuals], turn: float) -> Physics:
    if any(each.show_disagreement(is_large_turn=turn > LARGE_TURN) for each in residuals):
        return Physics(disagrees=True)
    is_moving = turn >= LEAST_TURN and any(each.is_gyro_smooth() for each in residuals)
    return Physics(doubt=NotChecked.TOO_NOISY() if is_moving else NotChecked.TOO_LITTLE_MOTION())


def _left_open(attempt: Attempt, fit: Fits) -> Notice | None:
    if attempt.is_steady:
        return LeftOpen.STEADY()
    if attempt.is_about_one_axis:
        return LeftOpen.ONE_AXIS()
    return LeftOpen.NOISY() if fit.residual > NOISY else None


def rates(spec: Spec, intervals: Intervals) -> Array:
    """Return the body rate over each interval under one reading, in rad/s."""
    return np.nan_to_num(body_rates(spec.read(tuple(intervals.first)), spec.read(tuple(intervals.last)), intervals))


def _plain_residual(omega: Array, measured: Array, gyro: Gyro, has_times: bool) -> float:
    """Return the residual with nothing fitted but what the log does not state."""
    size = np.linalg.norm(measured)
    if size == 0:
        return 1.0
    if has_times:
        scales = [convert(1.0, "rad", unit) for unit in gyro.possible_units]
    else:
        scales = [size / (np.linalg.norm(omega) + TINY)]
    return float(min(np.linalg.norm(scale * omega - measured) for scale in scales) / size)


def _is_aliased(omega: Array, measured: Array, intervals: Intervals) -> bool:
    """Tell whether the gyro turns by over half a turn in an interval, and the attitude by the same less whole turns."""
    seen, turns = omega * intervals.lengths, measured * intervals.lengths
    if np.median(np.linalg.norm(turns, axis=0)) < np.pi:
        return False
    apart = quaternion.between(quaternion.from_rotvec(tuple(seen)), quaternion.from_rotvec(tuple(turns)))
    return bool(np.median(quaternion.angle_of(apart, "deg")) < LARGE_TURN)


def _turn(spec: Spec, intervals: Intervals) -> float:
    """Return the degrees by which the attitude moves from its start."""
    q = np.array(spec.read(tuple(np.hstack((intervals.first[:, :1], intervals.last)))))
    return float(np.max(quaternion.angle_of(quaternion.between(Quaternion(*q[:, 0]), Quaternion(*q)), "deg")))


def _contenders(readings: Readings, attempt: Attempt, diagnosis: Diagnosis) -> Array:
    """Return the rows of the fits that are as good as the best.

    A wrong reading can hide some of the attitude's noise. So the further it is from the present one, the more clearly
    it has to win; and the more things an explanation holds to be wrong, the better it has to fit.
    """
    fits, count = attempt.fits, attempt.intervals.size
    is_changed = np.arange(len(attempt.omega)) > 0
    is_foreign = np.append(readings.is_foreign, [False] * len(QUANTITIES))
    remoteness = is_changed * (1 + is_foreign) * (1 + attempt.is_about_one_axis)
    assumptions = diagnosis.counts + is_changed[fits.candidate] + 2 * is_foreign[fits.candidate]
    is_credible = fits.is_fit & diagnosis.is_determined & (np.sqrt(fits.misfit) < NO_FIT / 2.0 ** (assumptions - 1))
    squares = np.where(is_credible, fits.residual**2, np.inf)
    least = np.full((len(is_changed), len(relabellings().names)), np.inf)
    np.minimum.at(least, (fits.candidate, fits.relabelling), squares)
    winner = np.argmin((least.min(axis=1) + EXACT**2) * HANDICAP**remoteness)
    slack = HANDICAP if attempt.is_about_one_axis else 1.0  # Errors in the minor axes can favour anything by chance.
    least_alike = least[fits.candidate, fits.relabelling]
    is_contender = least_alike <= slack * tolerance(least[winner].min(), count)
    is_contender &= is_foreign[fits.candidate] <= is_foreign[winner]
    return np.flatnonzero(is_credible & is_contender & (squares <= tolerance(least_alike, count)))


def _explain(readings: Readings, attempt: Attempt, diagnosis: Diagnosis) -> tuple[Fits, Physics]:
    """Return the simplest of the good fits, and what it and any alternative mean. If none is good, the least bad."""
    rows = _contenders(readings, attempt, diagnosis)
    if not len(rows):
        return attempt.best_as_read, Physics()
    fits = attempt.fits.take(rows)
    quantity = fits.candidate - len(readings.is_foreign)  # Negative for body rates.
    choice = choose(
        readings,
        family=np.where(quantity < 0, fits.candidate, 0),
        relabelling=fits.relabelling,
        costs=diagnosis.costs[rows] + (quantity >= 0) * QUANTITY_COST,
        residuals=fits.residual,
        rows=attempt.intervals.first,
    )

    def explained(pick: Pick) -> Explanation:
        fault = QUANTITIES[quantity[pick.fit]] if quantity[pick.fit] >= 0 else Fault(0)
        model = diagnosis.model(rows[pick.fit], pick.axes, fault)
        spec, residual = readings.spec(pick.reading), float(fits.residual[pick.fit])
        return Explanation(spec, readings.present, pick.axes, residual, model)

    best, other = explained(choice.best), explained(choice.alternative) if choice.alternative else None
    # With one axis to go by, being the likelier is not enough to change the attitude, except for its unit.
    is_thin = (attempt.is_about_one_axis or attempt.is_steady) and not best.is_new_unit
    is_undecided = choice.is_undecided or bool(is_thin and other and other.is_as_read)
    return fits.take(choice.best.fit), Physics(best, other, is_undecided)

"""The refinement of a rough fit of two logs, on all the pairs that are not outliers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core import handeye
from ..core.handeye import Model
from ..core.ndim import Array
from .least_squares import LEAST_NOISE, Equations
from .log_pairs import Pairs

SCREENED, FITTED = 400, 6000  # Pairs: to search on, and to fit.
OUTLYING = 6.0  # Times the RMS of the other pairs. Real SLAM runs reach 4.2.
NEVER_OUTLYING = 1e-3  # Radians, or of the motion's size. Rounding and interpolation leave this in exact data.


class Solution(NamedTuple):
    model: Model
    rows: Array  # The pairs that it is fitted to.
    equations: Equations  # At the model.
    limits: Array  # The angle, and any distance, beyond which a pair is an outlier.
    rivals: Sequence[Model] = ()  # They fit as well, at other delays.


def without_outliers(pairs: Pairs, start: Model) -> Solution:
    """Return the fit to the pairs that agree with a rough one: first on a few, and then on many."""
    rows = pairs.sample(SCREENED, start.delay)
    core = _on_the_core(pairs, start, pairs.in_motion(rows, start.delay))
    # The core may lack the few pairs that turn about a second axis, and have drifted from them.
    is_kept = _is_explained(pairs, core, rows) | _is_within(pairs.sizes(rows, start), core.limits)
    solution = _grown(pairs, start, rows, is_kept)
    if len(pairs.overlap(start.delay)) <= SCREENED:
        return solution
    rows = pairs.sample(FITTED, solution.model.delay)
    return _grown(pairs, solution.model, rows, _is_within(pairs.sizes(rows, solution.model), solution.limits))


def refit(pairs: Pairs, model: Model, rows: Array, held: Array | None = None, rounds: int = 30) -> Solution:
    """Return the least-squares fit to some pairs, by Gauss-Newton steps.

    A step may raise the misfit a little, since interpolation smooths noise more at some delays than at others. One
    that raises it much is shortened: a vibration is steeper than the slope that is taken for the delay.
    """
    used = pairs.usable(rows, model.delay)
    used = used if len(used) else rows
    equations, share = pairs.equations(used, model, held), 1.0
    least = equations.misfit
    for _ in range(rounds):
        if equations.has_converged or share < 1e-3:
            break
        step = share * equations.step
        following = model.moved(step / max(1.0, abs(step[handeye.DELAY].item()) / (5 * pairs.reach)))
        usable = pairs.usable(rows, following.delay)
        if len(usable) <= len(used) / 2:
            break
        trial = pairs.equations(usable, following, held)
        if trial.misfit > 1.5 * least:
            share /= 4
        else:
            model, equations, used, least = following, trial, usable, min(least, trial.misfit)
    return Solution(model, used, equations, _limits(pairs, model, used, equations))


def _limits(pairs: Pairs, model: Model, rows: Array, equations: Equations) -> Array:
    in_motion = equations.errors[np.isin(rows, pairs.in_motion(rows, model.delay))]
    rms = np.maximum(equations.rms, np.sqrt(3 * np.mean(in_motion**2, axis=(0, 2))))
    return np.asarray(np.maximum(OUTLYING * equations.caution**2 * rms, NEVER_OUTLYING * pairs.extents(model)))


def _majority(count: int) -> int:
    """Return how many pairs a fit must suit: half of those beyond the three that any fit can suit."""
    return min(count, max(3, (count + 3) // 2))


def typical(sizes: Array) -> Array:
    """Return the size, along the first axis, that a majority is within."""
    return np.asarray(np.sort(sizes, axis=0)[_majority(len(sizes)) - 1])


def _is_within(sizes: Array, limits: Array) -> Array:
    return np.asarray((sizes <= limits).all(axis=1))


def _on_the_core(pairs: Pairs, model: Model, rows: Array) -> Solution:
    """Fit the majority that fits best, a few times over (least trimmed squares)."""
    for _ in range(2):
        sizes = pairs.sizes(rows, model)
        worst = (sizes / (typical(sizes) + LEAST_NOISE * pairs.extents(model))).max(axis=1)
        solution = refit(pairs, model, np.sort(rows[worst.argsort()[: _majority(len(rows))]]), rounds=2)
        model = solution.model
    return solution


def _grown(pairs: Pairs, model: Model, rows: Array, is_kept: Array) -> Solution:
    """Fit the pairs that are kept, take in each that the fit can explain, and repeat."""
    for _ in range(8):
        solution = refit(pairs, model, rows[is_kept] if is_kept.any() else rows)
        was_kept, is_kept, model = is_kept, _is_explained(pairs, solution, rows), solution.model
        if (is_kept == was_kept).all():
            break
    return solution


def _is_explained(pairs: Pairs, solution: Solution, rows: Array) -> Array:
    """A pair that is out of the fit may show a motion that no other does, so its error is set against the fit's own."""
    sizes = pairs.sizes(rows, solution.model)
    is_out = ~np.isin(rows, solution.rows) & np.isfinite(sizes[:, 0])
    if is_out.any():
        without_delay = pairs.but(parts=pairs.parts - {"delay"})  # The slope at a bad row is no slope of the motion.
        sizes[is_out] = solution.equations.surprises(*without_delay.linearised(rows[is_out], solution.model))
    return _is_within(sizes, solution.limits)

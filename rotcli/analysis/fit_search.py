"""The search for a delay, W and M that most pairs of two logs agree with."""

from __future__ import annotations

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from ..core import handeye
from ..core.handeye import Model, Sway
from ..core.kinematics import to_space
from ..core.ndim import Array
from ..core.pose import Pose
from ..errors import Refusal
from . import delay as delays
from .least_squares import LEAST_NOISE
from .log_pairs import Pairs
from .robust_fit import NEVER_OUTLYING, OUTLYING, SCREENED, Solution, refit, typical, without_outliers

TRIPLES = 60  # With 45% of the pairs bad, all of these hold a bad one once in 50,000 times.
AS_GOOD = 1.25  # The most that sampling and interpolation make of the same misfit.


class Candidate(NamedTuple):
    model: Model
    misfit: Array  # The typical angle, and any distance.


def solve(pairs: Pairs) -> Solution:
    """Try each likely delay on a few pairs, and refine the best on many."""
    best, *others = _best_candidates(pairs)
    rivals = [other.model for other in others if _is_distinct(pairs, best, other.model.delay)]
    return without_outliers(pairs, best.model)._replace(rivals=rivals)


def _best_candidates(pairs: Pairs) -> list[Candidate]:
    """Return the candidates that fit about as well as the best, from the least delay on."""
    likely = delays.likely(pairs.a, pairs.b, pairs.offset) if "delay" in pairs.parts else [0.0]
    samples = {delay: pairs.sample(SCREENED, delay) for delay in likely}
    shares = {delay: _evidence(pairs, rows, delay) for delay, rows in samples.items() if len(rows)}
    if not shares:
        raise Refusal("The logs have no time in common. Check their time columns and units.")
    tried = [delay for delay, share in shares.items() if share >= max(shares.values()) / 4]
    turns_only = pairs.but(has_positions=False)
    candidates = [_from_rotations(turns_only, samples[delay], delay) for delay in tried]
    angle, distance = pairs.dense.interpolation_error  # One delay may fall on the samples, and another between them.
    candidates = _as_good_as_the_best(candidates, allowance=angle)
    if pairs.has_positions:
        candidates = _as_good_as_the_best([_with_positions(pairs, each.model) for each in candidates], distance)
    return sorted(candidates, key=lambda candidate: abs(candidate.model.delay))


def _evidence(pairs: Pairs, sample: Array, delay: float) -> float:
    """Return about how many known pairs are in motion. A delay that leaves few of them fits well for no reason."""
    common = len(pairs.overlap(delay))
    return float(pairs.is_moving(sample, delay).sum() * common / min(common, SCREENED))


def _as_good_as_the_best(candidates: list[Candidate], allowance: float = 0.0) -> list[Candidate]:
    """Distances decide, if there are any."""
    least = min(candidate.misfit[-1] for candidate in candidates)
    return [candidate for candidate in candidates if candidate.misfit[-1] <= AS_GOOD * (least + allowance)]


def _is_distinct(pairs: Pairs, best: Candidate, delay: float) -> bool:
    """Tell whether a worse fit lies between two delays. The point tried is no simple fraction of any period."""
    between = best.model._replace(delay=best.model.delay + 0.382 * (delay - best.model.delay))
    return bool((_judged(pairs, between).misfit > 2 * best.misfit).any())


def _rows_in_motion(pairs: Pairs, delay: float) -> Array:
    return pairs.in_motion(pairs.sample(SCREENED, delay), delay)


def _judged(pairs: Pairs, model: Model) -> Candidate:
    """Misfits that are tiny beside the motion count alike: in exact data, they only show how far the steps got."""
    rows, extents = _rows_in_motion(pairs, model.delay), pairs.extents(model)
    if not len(rows):
        return Candidate(model, np.inf * extents)
    extents[0] = Sway.of(pairs.sparse.rows(rows).q).total + LEAST_NOISE
    return Candidate(model, typical(pairs.sizes(rows, model)) + NEVER_OUTLYING * extents)


def _triples(count: int) -> Array:
    if comb(count, 3) <= TRIPLES:
        return np.array(list(combinations(range(count), min(count, 3))))
    return np.random.default_rng(0).random((TRIPLES, count)).argpartition(3)[:, :3]


def _sums(terms: Array) -> Array:
    """Return the sum of all the pairs' terms, and those of some triples of them."""
    return np.concatenate(([terms.sum(axis=0)], terms[_triples(len(terms))].sum(axis=1)))


def _consensus(sizes: Array, least: float) -> tuple[int, Array]:
    """Return the trial that most pairs agree with, from the errors as [trial, pair], and which pairs those are.

    The least median says how closely pairs can agree. Errors beyond a few times that count alike.
    """
    near = 3 * typical(sizes.T).min() + least
    best = int((np.minimum(sizes, near) ** 2).sum(axis=1).argmin())
    return best, sizes[best] <= near


def _from_rotations(pairs: Pairs, rows: Array, delay: float) -> Candidate:
    """Fit the rotations of the pairs that agree with the best triple, from the simplest guess that suits them."""
    rows = pairs.in_motion(rows, delay)
    a, b, _ = pairs.at(rows, delay)
    products, sides = handeye.products(a.q, b.q), ("world" in pairs.parts, "body" in pairs.parts)
    _, agrees = _consensus(handeye.angles_left(products, *handeye.closed_form(_sums(products), *sides)), NEVER_OUTLYING)
    guesses = [guess._replace(delay=delay) for guess in handeye.first_guesses(products[agrees], *sides)]
    misfits = [np.linalg.norm(guess.misfits(a, b)[agrees, 0]) for guess in guesses]
    simplest = next(guess for guess, misfit in zip(guesses, misfits) if misfit <= 1.05 * min(misfits) + 1e-9)
    return _judged(pairs, refit(pairs, simplest, rows[agrees], rounds=4).model)


def _with_positions(pairs: Pairs, model: Model) -> Candidate:
    """Add translations to a fit of rotations. Where the rotations leave W open, try the W that the positions give."""
    rows = _rows_in_motion(pairs, model.delay)
    angles = pairs.sizes(rows, model)[:, 0]
    doubtful = 2 * OUTLYING * typical(angles) + NEVER_OUTLYING  # Generous, since this fit is a rough one.
    rows = rows[angles <= doubtful]
    a, b, _ = pairs.at(rows, model.delay)
    starts, sway = [model], Sway.of(a.q)
    is_steady = sway.angles <= doubtful
    if {"world", "body"} <= pairs.parts and is_steady[0]:
        profile = _directions(b).T @ _directions(a) / len(rows)
        if not is_steady[1]:
            profile += np.outer(to_space(model.world.q, sway.in_world[0].tolist()), sway.in_world[0])
        starts.append(handeye.turned_to(model, profile, a.q, b.q))
    fits = [_from_positions(pairs, start, rows) for start in starts]
    least_angle = min(fit.misfit[0] for fit in fits)
    plausible = [fit for fit in fits if fit.model.scale > 0 and fit.misfit[0] <= 3 * least_angle]
    return _as_good_as_the_best(plausible or fits)[0]


def _directions(log: Pose) -> Array:
    """Return unit vectors to the positions from their middle, in which an outlying position counts as any other."""
    offsets = np.column_stack(log.t) - np.median(log.t, axis=1)
    return np.asarray(offsets / (np.linalg.norm(offsets, axis=1, keepdims=True) + 1e-300))


def _from_positions(pairs: Pairs, model: Model, rows: Array) -> Candidate:
    """Fit the pairs whose positions agree with the best triple. With W and M's turns known, that is linear."""
    a, b, _ = pairs.at(rows, model.delay)
    offsets = model.errors(a, b)[:, 1]
    columns = model.jacobian(a)[:, 1, :, handeye.LENGTHS] * (pairs.ranges(model)[handeye.LENGTHS] > 0)
    units = np.array([1.0] * 6 + [1 / (pairs.a.radius or 1.0)])  # So that one small damping suits every column.
    columns *= units
    normals, gradients = _sums(columns.swapaxes(1, 2) @ columns), _sums(columns.swapaxes(1, 2) @ offsets[..., None])
    steps = np.linalg.solve(normals + 1e-7 * np.eye(7), gradients)[..., 0]
    sizes = np.linalg.norm(offsets[..., None] - columns @ steps.T, axis=1).T
    best, agrees = _consensus(sizes, NEVER_OUTLYING * pairs.extents(model)[-1])
    step = np.zeros(handeye.UNKNOWNS)
    step[handeye.LENGTHS] = steps[best] * units
    return _judged(pairs, refit(pairs, model.moved(step), rows[agrees], rounds=4).model)

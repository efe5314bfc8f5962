"""Two logs at the same moments, and the errors that a model leaves between them."""

from __future__ import annotations

from collections.abc import Collection
from copy import copy
from math import pi
from typing import NamedTuple

import numpy as np

from ..core import handeye, pose, quaternion
from ..core.handeye import Model
from ..core.ndim import Array
from ..core.pose import Pose
from ..core.vector import add
from . import delay as delays
from .least_squares import Equations
from .track import Track

AT_A_TIME = 10_000  # Pairs, in a pass over all of them.
JUMP = 15.0  # Times the lower quartile of a log's bends.
AT_REST = 0.1  # Of the top speed.


class Residual(NamedTuple):
    rms: float  # Radians.
    largest: float
    distance: float  # RMS.
    size: int
    outliers: Array  # The rows that the figures leave out.


class Pairs:
    """The denser log is interpolated at the times of the other, whose rows number the pairs.

    A's positions are taken from ``centre``, or a turn of W could not be told from a shift on a map's coordinates.
    """

    def __init__(self, a: Track, b: Track, parts: Collection[str]) -> None:
        self.a, self.b, self.parts = a, b, frozenset(parts)
        self.has_positions, self.is_inverted = a.length is not None, False
        self.offset = b.starts_after(a)
        self.sparse, self.dense = (a, b) if a.step > 1.01 * b.step else (b, a)
        self.reach = max(delays.BASELINE, 1.5 * self.dense.step)  # Either way, for a slope against the delay.
        self.centre = np.median(a.positions, axis=0) if self.has_positions and "world" in parts else np.zeros(3)
        self._activity = _activity(self.sparse, self.dense)
        self._jump = _least_jump(self.dense, *self._activity[1]) if "delay" in parts else None

    def but(self, **changes: object) -> Pairs:
        """Return the same pairs with other ``parts``, ``has_positions`` or ``is_inverted``."""
        other = copy(self)
        vars(other).update(changes)
        return other

    def dense_times(self, rows: Array, delay: float) -> Array:
        shift = self.offset - delay
        return np.asarray(self.sparse.t[rows] + (shift if self.sparse is self.b else -shift))

    def at(self, rows: Array, delay: float) -> tuple[Pose, Pose, Array]:
        """Return A, B, and which of the pairs are known."""
        sampled, (interpolated, known) = self.sparse.rows(rows), self.dense.at(self.dense_times(rows, delay))
        a, b = (interpolated, sampled) if self.sparse is self.b else (sampled, interpolated)
        return Pose(a.q, add(a.t, (-self.centre).tolist())), pose.inverse(b) if self.is_inverted else b, known

    def overlap(self, delay: float) -> range:
        """Return the rows within the logs' common time."""
        shift = self.dense_times(np.array(0), delay) - self.sparse.t[0]
        return range(*np.searchsorted(self.sparse.t, self.dense.t[[0, -1]] - shift + [-1e-9, 1e-9]))

    def sample(self, most: int, delay: float) -> Array:
        """Return known rows from all over the logs' common time. The steps vary, to avoid aliasing a periodic fault."""
        common = self.overlap(delay)
        rows = np.asarray(common[:most], int)
        if len(common) > most:
            edges = np.linspace(common.start, common.stop, most + 1).astype(int)
            rows = np.random.default_rng(0).integers(edges[:-1], edges[1:])
        return np.asarray(rows[self.dense.knows(self.dense_times(rows, delay))])

    def is_moving(self, rows: Array, delay: float) -> Array:
        """Tell at which rows either log turns. Logs agree best at rest, which must not make outliers of the rest."""
        times = self.sparse.t[rows], self.dense_times(rows, delay)
        return np.asarray(np.max([np.interp(t, *log) for t, log in zip(times, self._activity)], axis=0) >= 0.5)

    def in_motion(self, rows: Array, delay: float) -> Array:
        """Return the rows that are not at rest; or all, if that leaves too few to go by."""
        moving = rows[self.is_moving(rows, delay)]
        return moving if len(moving) >= 12 else rows

    def usable(self, rows: Array, delay: float) -> Array:
        """Return the known rows that are not beside a jump in the denser log, which a step would mix into them."""
        times = self.dense_times(rows, delay)
        is_usable = self.dense.knows(times)
        if self._jump is not None:
            is_usable &= (self.dense.bends(times) <= self._jump)[:, : 1 + self.has_positions].all(axis=1)
        return np.asarray(rows[is_usable])

    def _errors(self, rows: Array, model: Model) -> tuple[Array, Array]:
        """Return the errors, as [pair, turn and any offset, 3], and which of the pairs are known."""
        a, b, known = self.at(rows, model.delay)
        return model.errors(a, b)[:, : 1 + self.has_positions], known

    def sizes(self, rows: Array, model: Model) -> Array:
        """Return the angle and any distance that is left at each pair, or NaN where it is not known."""
        a, b, known = self.at(rows, model.delay)
        return np.where(known[:, None], model.misfits(a, b)[:, : 1 + self.has_positions], np.nan)

    def linearised(self, rows: Array, model: Model) -> tuple[Array, Array]:
        """Return the errors and their Jacobian."""
        a, b, _ = self.at(rows, model.delay)
        errors, jacobian = (x[:, : 1 + self.has_positions] for x in (model.errors(a, b), model.jacobian(a)))
        if "delay" in self.parts:
            jacobian[..., handeye.DELAY] = self._slopes(rows, model, errors)[..., None]
        return errors, jacobian

    def _slopes(self, rows: Array, model: Model, errors: Array) -> Array:
        """Return the slopes over a wide baseline: that between two noisy samples would bias the delay."""
        (early, has_early), (late, has_late) = (
            self._errors(rows, model._replace(delay=model.delay + x)) for x in (-self.reach, self.reach)
        )
        rise, bend = (np.linalg.norm(x, axis=2) for x in (early - late, early + late - 2 * errors))
        ends_on_a_bad_row = (bend > np.maximum(rise / 2, 10 * np.quantile(bend, 0.25, axis=0)) + 1e-9).any(axis=1)
        return np.asarray(
            (early - late) / (2 * self.reach) * (has_early & has_late & ~ends_on_a_bad_row)[:, None, None]
        )

    def extents(self, model: Model) -> Array:
        """Return a radian; and for poses, how far the positions range, in B's lengths."""
        if not self.has_positions:
            return np.ones(1)
        return np.array([1.0, max(abs(model.scale) * self.a.radius, self.b.radius) or 1.0])

    def ranges(self, model: Model) -> Array:
        """Return how wrong each unknown could be if the motion did not constrain it, or 0 if it is not fitted."""
        fits = {part: float(part in self.parts) for part in ("world", "body", "scale", "delay")}
        length = max(abs(model.scale) * self.a.distance, self.b.distance, self.extents(model)[-1])
        ranges = np.zeros(handeye.UNKNOWNS)
        ranges[handeye.WORLD], ranges[handeye.BODY] = pi * fits["world"], pi * fits["body"]
        ranges[handeye.DELAY] = fits["delay"] * max(self.a.t[-1], self.b.t[-1], 1.0)
        if self.has_positions:
            ranges[handeye.WORLD_TRANSLATION] = 10 * length * fits["world"]
            ranges[handeye.BODY_TRANSLATION] = 10 * length * fits["body"]
            ranges[handeye.SCALE] = 10 * max(abs(model.scale), 1.0) * fits["scale"]
        return ranges

    def equations(self, rows: Array, model: Model, held: Array | None = None) -> Equations:
        """Return the equations for a step. M's translation does not move along the ``held`` directions."""
        basis = np.diag(self.ranges(model))
        if held is not None:
            lever = basis[handeye.BODY_TRANSLATION]
            lever -= held.T @ held @ lever
        return Equations(*self.linearised(rows, model), basis, self.extents(model))

    def residual(self, model: Model, limits: Array | float = np.inf) -> Residual | None:
        """Return the figures for all the pairs whose errors are within limits, if any are."""
        squares, largest, count, outliers = np.zeros(2), 0.0, 0, []
        for first in range(0, len(self.sparse.t), AT_A_TIME):
            rows = np.arange(first, min(first + AT_A_TIME, len(self.sparse.t)))
            sizes = self.sizes(rows, model)
            outliers.append(rows[(sizes > limits).any(axis=1)])
            kept = sizes[(sizes <= limits).all(axis=1)]
            squares[: sizes.shape[1]] += (kept**2).sum(axis=0)
            largest, count = kept[:, 0].max(initial=largest), count + len(kept)
        rms, distance = np.sqrt(squares / max(count, 1)).tolist()
        return Residual(rms, float(largest), distance, count, np.concatenate(outliers)) if count else None

    def lines_of_b(self, outliers: Array, model: Model) -> list[int]:
        """Return the lines of B behind some outliers. Of the two rows around one, a far better row is omitted."""
        rows = outliers
        if self.sparse is self.a and len(outliers):
            before, after, fraction = self.b.around(self.dense_times(outliers, model.delay))
            a, neighbours = self.at(outliers, model.delay)[0], np.array([before, after])
            misfits = np.array([model.misfits(a, self.b.rows(rows)) for rows in neighbours])
            shares = misfits * np.array([1 - fraction, fraction])[..., None]
            blame = (shares[..., : 1 + self.has_positions] / self.extents(model)).max(axis=2)
            rows = neighbours[blame >= blame.max(axis=0) / 2]
        return list(np.unique(self.b.lines[rows]).tolist())

    def ids_in_a(self, outliers: Array, delay: float) -> Array:
        """Return A's rows at which B, when it is interpolated there, takes a real part from some outliers."""
        if self.sparse is self.a:
            return np.asarray(self.a.ids[outliers])
        times, reach = self.dense_times(outliers, delay), 0.99 * self.b.step
        firsts, ends = np.searchsorted(self.a.t, [times - reach, times + reach])
        return np.concatenate([self.a.ids[:0], *(self.a.ids[first:end] for first, end in zip(firsts, ends))])


def _activity(sparse: Track, dense: Track) -> list[tuple[Array, Array]]:
    """Return for each log some times, and 1 or 0 for whether it turns then."""
    reach = max(sparse.step, min(sparse.t[-1], dense.t[-1]) / 200)
    times = [log.t[:: len(log.t) // 2000 + 1] for log in (sparse, dense)]
    turns = [
        quaternion.angle_of(quaternion.between(log.at(t - reach)[0].q, log.at(t + reach)[0].q), "rad")
        for log, t in zip((sparse, dense), times)
    ]
    top = min(np.quantile(turn, 0.98) for turn in turns)  # The bad rows of one log do not raise it.
    return [(t, 1.0 * (turn >= AT_REST * top)) for t, turn in zip(times, turns)]


def _least_jump(log: Track, times: Array, activity: Array) -> Array | None:
    """Return the bend, in angle and distance, beyond which a row is out of line with its neighbours."""
    if activity.sum() < 20:
        return None
    usual = np.quantile(log.bends(times[activity > 0]), 0.25, axis=0)
    return np.asarray(JUMP * usual + 1e-3 * np.array([1.0, log.radius]))

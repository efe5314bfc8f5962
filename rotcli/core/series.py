"""Attitude over time, on columns of samples: integrating ω, recovering it, resampling and unwrapping."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod, sqrt

import numpy as np

from .kinematics import to_space
from .ndim import Array
from .ops import Num, choose, divide
from .quaternion import Quaternion, between, from_rotvec, multiply, normalize, slerp, to_rotvec
from .vector import Vector, add, cross, dot, scale

GAUSS = (0.5 - sqrt(3) / 6, 0.5 + sqrt(3) / 6)
UNEVEN = 5  # A step this many times its neighbour is a gap, and a cubic through it would overshoot.


def take(columns: Sequence[Array], rows: Array | slice | int) -> Vector:
    return tuple(column[rows] for column in columns)


def stencil(first: Array, size: int, count: int) -> list[Array]:
    """Return the rows of ``size`` neighbouring samples from ``first`` on, moved inwards at the ends."""
    size = min(size, count)
    return [np.clip(first, 0, count - size) + k for k in range(size)]


def _lagrange(t: Array, columns: Vector, rows: list[Array], at: Array) -> Vector:
    """Return the polynomial through the samples in ``rows``, at the times ``at``."""
    nodes = [t[row] for row in rows]
    weights = [prod(divide(at - other, node - other, 0.0) for other in nodes if other is not node) for node in nodes]
    return add(*(scale(weight, take(columns, row)) for weight, row in zip(weights, rows)))


def magnus_steps(t: Array, omega: Vector) -> Vector:
    """Return the rotation vector of each step, from body rates: cubic interpolation and fourth-order Magnus."""
    h, i = np.diff(t), np.arange(len(t) - 1)
    rows = stencil(i - 1, 4, len(t))
    uneven = h >= UNEVEN * np.min([h[row] for row in rows[:-1]], axis=0)
    start, end = take(omega, i), take(omega, i + 1)
    early, late = (
        choose(uneven, add(scale(1 - g, start), scale(g, end)), _lagrange(t, omega, rows, t[:-1] + g * h))
        for g in GAUSS
    )
    return add(scale(h / 2, add(early, late)), scale(sqrt(3) / 12 * h * h, cross(early, late)))


def accumulate(start: Quaternion, steps: Vector) -> Quaternion:
    """Return the attitude after each step. Doubling the reach at each pass keeps the work on whole columns."""
    q = np.array(from_rotvec(steps))
    reach = 1
    while reach < q.shape[1]:
        q[:, reach:] = multiply(Quaternion(*q[:, :-reach]), Quaternion(*q[:, reach:]))
        reach *= 2
    return normalize(multiply(start, Quaternion(*q)))


def turns_between(q: Quaternion) -> Quaternion:
    """Return the turn from each sample to the next."""
    return between(Quaternion(*take(q, slice(-1))), Quaternion(*take(q, slice(1, None))))


def body_rates(t: Array, q: Quaternion, turns: Quaternion) -> Vector:
    """Return ω at each sample, to second order: the slope of a parabola through the turns around it."""
    slopes, middles = scale(1 / np.diff(t), to_rotvec(turns)), np.diff(t) / 2 + t[:-1]
    # A turn has the same vector in the axes at either end of its step, so two can be compared where they meet.
    rows = stencil(np.arange(len(t)) - 1, 2, len(t) - 1)
    omega = _lagrange(middles, slopes, rows, t)
    return to_space(between(q, Quaternion(*take(q, rows[-1]))), omega)


def resample(t: Array, q: Quaternion, at: Array) -> Quaternion:
    """Return the attitude at other times, by slerp between the samples on either side."""
    i = np.clip(np.searchsorted(t, at, side="right") - 1, 0, len(t) - 1)
    j = np.minimum(i + 1, len(t) - 1)
    return slerp(Quaternion(*take(q, i)), Quaternion(*take(q, j)), divide(at - t[i], t[j] - t[i], 0.0))


def resample_poses(t: Array, columns: Vector, at: Array) -> Vector:
    """Return quaternions at other times, and along straight lines any columns that follow them."""
    return (*resample(t, Quaternion(*columns[:4]), at), *(np.interp(at, t, x) for x in columns[4:]))


def steady_signs(vectors: Vector, previous: Vector | None) -> Array:
    """Return ±1 for each row, such that no vector points away from the one before."""
    before = [np.concatenate(([p], x[:-1])) for p, x in zip(previous or take(vectors, 0), vectors)]
    return np.cumprod(np.where(dot(vectors, before) < 0, -1.0, 1.0))


def unwrap(angles: Array, previous: Num | None, turn: float) -> Array:
    """Return the angles plus whole turns, such that none is more than a half turn from the one before."""
    jumps = np.diff(angles, prepend=angles[0] if previous is None else previous)
    return np.asarray(angles - turn * np.cumsum(np.rint(jumps / turn)))


def thinned(table: Array, most: int) -> Array:
    """Return a table cut down to the extremes of each run of rows, which draw the same picture."""
    run = -(-table.shape[1] * 2 * len(table) // most)
    whole = table.shape[1] // run * run
    runs, starts = table[:, :whole].reshape(len(table), -1, run), np.arange(0, whole, run)
    keep = [(runs.argmin(axis=2) + starts).ravel(), (runs.argmax(axis=2) + starts).ravel()]
    return table[:, np.unique(np.concatenate([*keep, np.arange(whole, table.shape[1])]))]

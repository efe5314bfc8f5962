"""A curve through sampled attitudes whose angular velocity is continuous: a cubic in the rotation vector."""

from __future__ import annotations

from math import pi, prod

import numpy as np

from . import kinematics, series
from .ndim import Array
from .ops import choose, divide
from .quaternion import Quaternion, angle_of, between, from_rotvec, multiply, to_rotvec
from .vector import Vector, add, scale

REACH = 2  # Samples on each side from which a rate is taken.


def _rows(q: Quaternion, rows: Array) -> Quaternion:
    return Quaternion(*series.take(q, rows))


def rates(t: Array, q: Quaternion) -> Vector:
    """Return ω at each sample: the slope of a quartic through its neighbours, or by a gap or a wide turn a parabola."""
    own, turns = np.arange(len(t)), series.turns_between(q)
    rows = series.stencil(own - REACH, 2 * REACH + 1, len(t))
    offsets = [t[row] - t for row in rows]
    terms = []
    for row, x in zip(rows, offsets):  # The slope at 0 of each Lagrange polynomial. The sample's own turn is zero.
        factors = [np.where(other == 0, 1.0, divide(other, other - x, 0.0)) for other in offsets if other is not x]
        terms.append(scale(divide(prod(factors), x, 0.0), to_rotvec(between(q, _rows(q, row)))))
    steps, sizes = (np.array([x[row] for row in rows[:-1]]) for x in (np.diff(t), angle_of(turns, "rad")))
    is_rough = (steps.max(axis=0) >= series.UNEVEN * steps.min(axis=0)) | (sizes.sum(axis=0) > 0.9 * pi)
    return choose(is_rough, series.body_rates(t, q, turns), add(*terms))


def resample(t: Array, q: Quaternion, at: Array) -> Quaternion:
    """Return the attitude at other times, by Hermite's cubic between the samples on either side."""
    if len(t) < 3:
        return series.resample(t, q, at)
    i, omega = np.clip(np.searchsorted(t, at, side="right") - 1, 0, len(t) - 2), rates(t, q)
    h = t[i + 1] - t[i]
    s, turn = (at - t[i]) / h, to_rotvec(between(_rows(q, i), _rows(q, i + 1)))
    start, end = series.take(omega, i), kinematics.rotvec_rate(turn, series.take(omega, i + 1))
    path = add(scale(s * s * (3 - 2 * s), turn), scale(h * s * (1 - s) ** 2, start), scale(h * s * s * (s - 1), end))
    return multiply(_rows(q, i), from_rotvec(path))

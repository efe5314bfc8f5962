"""The three-number relatives of the quaternion: Gibbs's e tan(θ/2) and the modified e tan(θ/4)."""

from __future__ import annotations

from .ops import divide, maximum
from .quaternion import Quaternion, canonical, normalize
from .vector import Vector, dot, norm, scale, unit


def from_gibbs(g: Vector) -> Quaternion:
    return normalize((1.0, *g))


def to_gibbs(q: Quaternion) -> Vector:
    """Return the Gibbs vector, which is undefined at 180°."""
    return tuple(divide(x, q.w) for x in q.v)


def from_mrp(s: Vector) -> Quaternion:
    """Return the rotation of s, or of its shadow: q ∝ (1 − |s|², 2s), scaled first so that |s|² cannot overflow."""
    k = 1 / maximum(1.0, norm(s))
    s = scale(k, s)
    return normalize((k * k - dot(s, s), *scale(2 * k, s)))


def to_mrp(q: Quaternion) -> Vector:
    """Return the set with |s| ≤ 1."""
    q = canonical(q)
    return tuple(x / (1 + q.w) for x in q.v)


def to_shadow(q: Quaternion) -> Vector:
    """Return the other MRP set, of length 1 or more. The identity has none."""
    short = to_mrp(q)
    return scale(divide(-1.0, norm(short)), unit(short))

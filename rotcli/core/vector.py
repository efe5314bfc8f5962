"""Vectors, as tuples of components."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from .ops import Num, anywhere, choose, hypot, rounding, where

Vector: TypeAlias = Sequence[Num]
BASIS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def dot(a: Vector, b: Vector) -> Num:
    return sum(x * y for x, y in zip(a, b))


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def scale(factor: Num, v: Vector) -> Vector:
    return tuple(factor * x for x in v)


def add(*vectors: Vector) -> Vector:
    return tuple(sum(components) for components in zip(*vectors))


def norm(v: Vector) -> Num:
    return hypot(*v)


def unit(v: Vector, otherwise: Vector = BASIS[0]) -> Vector:
    """Return the direction of v, or ``otherwise`` for zero. A vector of length 1 keeps its digits."""
    length = norm(v)
    if anywhere(tiny := length < 1e-290):  # Subnormal lengths have too few digits to divide by.
        v = scale(where(tiny, 2.0**200, 1.0), v)
        length = norm(v)
    divisor = where((length == 0) | (abs(length - 1) <= rounding(length)), 1.0, length)
    return choose(length == 0, otherwise, [x / divisor for x in v])


def perpendicular(e: Vector) -> Vector:
    """Return a unit vector at right angles to e: e × (the coordinate axis least aligned with e)."""
    x, y, z = map(abs, e)
    least = choose(y < x, BASIS[1], BASIS[0])
    return unit(cross(e, choose((z < x) & (z < y), BASIS[2], least)))

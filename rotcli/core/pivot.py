"""Patera's pivot vectors: with H(u) = 2uuᵀ − I, a pair of unit vectors stands for R = H(a) H(b)."""

from __future__ import annotations

from typing import TypeAlias

from .angles import sincos
from .ops import EPS, Num, choose
from .quaternion import Quaternion, canonical
from .vector import Vector, add, cross, dot, norm, perpendicular, scale, unit

Pair: TypeAlias = tuple[Vector, Vector]


def to_quaternion(a: Vector, b: Vector) -> Quaternion:
    """Return the rotation about b × a by twice the angle between them. Parallel pivots give the identity."""
    return Quaternion(dot(a, b), *cross(b, a))


def ending_on(q: Quaternion, b: Vector) -> Pair:
    """Return the pair whose second pivot is b, a unit vector at right angles to the axis. It has a·b ≥ 0."""
    q = canonical(q)
    return add(scale(q.w, b), cross(q.v, b)), b


def starting_on(q: Quaternion, a: Vector) -> Pair:
    q = canonical(q)
    return a, add(scale(q.w, a), cross(a, q.v))


def across(e: Vector, v: Vector) -> Vector:
    """Return the unit vector along e × v, or any at right angles to e where they are parallel."""
    normal = cross(e, v)
    normal = add(normal, scale(-dot(normal, e), e))  # Near parallel, rounding tilts it off the plane.
    return choose(norm(normal) <= 4 * EPS, perpendicular(e), unit(normal))


def from_quaternion(q: Quaternion, through: Vector | None = None, clock: Num = 0.0, angle_unit: str = "deg") -> Pair:
    """Return a pair for q: the one with b along e × ``through`` if that is given, then clocked about the axis e."""
    e = unit(canonical(q).v)
    b = across(e, unit(through)) if through else perpendicular(e)
    s, c = sincos(clock, angle_unit)
    return ending_on(q, add(scale(c, b), scale(s, cross(e, b))))


def link(first: Quaternion, second: Quaternion) -> tuple[Pair, Pair]:
    """Return both pairs clocked onto a shared pivot, b₁ = a₂. Then (a₁, b₂) is R₁R₂."""
    e2 = unit(canonical(second).v)
    shared = across(unit(canonical(first).v, otherwise=e2), e2)
    return ending_on(first, shared), starting_on(second, shared)

"""Rotations from directions: the shortest turn, TRIAD, and the local level frame."""

from __future__ import annotations

from . import euler, matrix, pivot, quaternion
from .angles import as_meant, half_turn
from .matrix import Matrix
from .ops import Num
from .quaternion import Quaternion
from .vector import Vector, add, cross, norm, scale, unit

PARALLEL = 1e-10  # The sine of an angle below which rounding would decide the answer.


def shortest_turn(start: Vector, end: Vector) -> Quaternion:
    """Return the least rotation from one direction to another. Opposite ones get a half turn about some normal."""
    a, b = unit(start), unit(end)
    total, difference = add(a, b), add(b, scale(-1, a))
    axis = pivot.across(a, unit(min(total, difference, key=norm), otherwise=a))  # a × b, without cancellation.
    return quaternion.normalize((norm(total), *scale(norm(difference), axis)))


def sine_between(a: Vector, b: Vector) -> Num:
    """Return the sine of the angle between two vectors, which is 0 if either is zero."""
    zero = (0.0, 0.0, 0.0)
    return norm(cross(unit(a, zero), unit(b, zero)))


def frame(first: Vector, second: Vector) -> Matrix:
    """Return the axes, as columns, with x along the first vector and y towards the second (Gram-Schmidt)."""
    x = unit(first)
    y = unit(cross(unit(cross(x, unit(second))), x))
    return matrix.transpose((*x, *y, *cross(x, y)))


def triad(body: tuple[Vector, Vector], reference: tuple[Vector, Vector]) -> Quaternion:
    """Return the rotation that takes the first direction exactly, and the second as nearly as can be."""
    return matrix.to_quaternion(matrix.product(frame(*reference), matrix.transpose(frame(*body))))


def north_east_down(latitude: Num, longitude: Num, unit: str) -> Quaternion:
    """Return the local level frame in Earth-fixed axes. The latitude is geodetic."""
    quarter = half_turn(unit, like=latitude) / 2
    return euler.to_quaternion((longitude, -as_meant(latitude, unit) - quarter), "32", False, unit)


def east_north_up(latitude: Num, longitude: Num, unit: str) -> Quaternion:
    quarter = half_turn(unit, like=latitude) / 2
    angles = (as_meant(longitude, unit) + quarter, quarter - as_meant(latitude, unit))
    return euler.to_quaternion(angles, "31", False, unit)

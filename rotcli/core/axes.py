"""Sets of axes, named by where x, y and z point: "ned" is north, east, down and "flu" is forward, left, up."""

from __future__ import annotations

from itertools import permutations, product

from . import matrix
from .matrix import Matrix
from .quaternion import Quaternion, conjugate, multiply, normalize
from .vector import BASIS, scale

COMPASS, VEHICLE = ("ns", "ew", "du"), ("fb", "rl", "du")
_POINTS = {
    letter: scale(sign, axis)
    for family in (COMPASS, VEHICLE)  # Forward is north, where the two meet.
    for axis, letters in zip(BASIS, family)
    for letter, sign in zip(letters, (1, -1))
}


def _directions(axes: str) -> Matrix:
    return [x for letter in axes for x in _POINTS[letter]]


def handedness(axes: str) -> int:
    """Return 1 for right-handed axes, -1 for left-handed ones, and 0 for letters that are not a set of axes."""
    if len(axes) != 3 or not set(axes) <= set(_POINTS):
        return 0
    return int(matrix.determinant(_directions(axes)))


def right_handed(family: tuple[str, ...]) -> list[str]:
    """Return the 24 right-handed sets of axes."""
    names = ("".join(letters) for order in permutations(family) for letters in product(*order))
    return [name for name in names if handedness(name) == 1]


def change(old: str, new: str) -> Matrix:
    """Return the matrix that takes old coordinates to new ones."""
    return matrix.product(_directions(new), matrix.transpose(_directions(old)))


def turn(old: str, new: str) -> Quaternion:
    """Return the change as a rotation. A reflection is negated, and two such signs cancel in W R Bᵀ."""
    return matrix.to_quaternion(scale(handedness(old) * handedness(new), change(old, new)))


def reframe(q: Quaternion, world: Quaternion, body: Quaternion) -> Quaternion:
    """Return W R Bᵀ: the same attitude in other reference and body axes."""
    return normalize(multiply(multiply(world, q), conjugate(body)))

"""Jacobi's method, to make the principal axes that doubles have found exact."""

from __future__ import annotations

from . import matrix
from .exact import as_printed
from .matrix import Matrix
from .ops import atan2
from .quaternion import Quaternion, from_axis, multiply, normalize
from .vector import BASIS

SWEEPS = 7  # Each at least doubles the digits.


def refined(tensor: Matrix, rough: Quaternion) -> tuple[Quaternion, list[float]]:
    """Return the principal axes of a tensor's symmetric part, near the given ones, and its values there, rising."""
    q = normalize([as_printed(x) for x in rough])
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)) * SWEEPS:
        t = matrix.rows(_in_axes(tensor, q))
        gap = t[i][i] - t[j][j]
        angle = atan2((t[i][j] + t[j][i]) * (-1 if gap < 0 else 1), abs(gap)) / 2  # It clears entry ij.
        q = multiply(q, from_axis(BASIS[k], angle, "rad"))
    return q, sorted(_in_axes(tensor, q)[::4])


def _in_axes(tensor: Matrix, q: Quaternion) -> Matrix:
    r = matrix.from_quaternion(q)
    return matrix.product(matrix.transpose(r), matrix.product(tensor, r))

"""Rotations from many measurements, by way of sums that can be gathered a block at a time."""

from __future__ import annotations

import numpy as np

from . import matrix, quaternion, symmetry
from .directions import shortest_turn
from .ndim import Array
from .quaternion import Quaternion
from .vector import Vector, cross, dot, norm


def mean(scatter: Array) -> tuple[Quaternion, bool]:
    """Return the chordal mean, from Σ w q qᵀ, and whether it is unique (Markley and others, 2007)."""
    values, vectors = np.linalg.eigh(scatter)
    return quaternion.normalize(vectors[:, -1].tolist()), bool(values[-1] - values[-2] > 1e-9 * values.sum())


def best_fit(profile: Array) -> tuple[Quaternion, bool]:
    """Return the R that minimises Σ w |r − R b|², from Σ w r bᵀ, and whether it is unique (Wahba's problem).

    Where all the vectors lie on one line, the twist about it is free and the shortest turn is returned.
    """
    u, sizes, vt = np.linalg.svd(profile)
    if sizes[1] <= 1e-13 * sizes[0]:
        return shortest_turn(vt[0].tolist(), u[:, 0].tolist()), False
    sign = np.sign(np.linalg.det(u @ vt))  # Giving up the weakest direction keeps it from being a reflection.
    r = u @ np.diag([1.0, 1.0, sign]) @ vt
    return matrix.to_quaternion(r.ravel().tolist()), bool(sizes[1] + sign * sizes[2] > 1e-12 * sizes[0])


def principal_axes(tensor: Vector) -> tuple[Quaternion, list[float]]:
    """Return the right-handed axes in which a symmetric tensor is diagonal, and its values there, rising.

    Of the four ways to choose the axes' signs, the least turn is returned.
    """
    given = np.reshape(tensor, (3, 3))
    values, axes = np.linalg.eigh(given / 2 + given.T / 2)
    q = matrix.to_quaternion((axes * np.sign(np.linalg.det(axes))).ravel().tolist())
    return quaternion.multiply(q, symmetry.nearest(q, symmetry.group("D2") or [])), values.tolist()


def angle_between(a: Vector, b: Vector) -> Array:
    return np.asarray(np.arctan2(norm(cross(a, b)), dot(a, b)))


def uniform(generator: np.random.Generator, count: int) -> Quaternion:
    """Return uniform rotations: four normal deviates point uniformly over the sphere of quaternions."""
    return quaternion.normalize(tuple(generator.standard_normal((count, 4)).T))

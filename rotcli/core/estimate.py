"""Rotations from many measurements, by way of sums that can be gathered a block at a time."""

from __future__ import annotations

import numpy as np

from . import matrix, pivot, quaternion
from .ndim import Array
from .quaternion import Quaternion
from .vector import Vector, add, cross, dot, norm, scale, unit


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


def shortest_turn(start: Vector, end: Vector) -> Quaternion:
    """Return the least rotation from one direction to another. Opposite ones get a half turn about some normal."""
    a, b = unit(start), unit(end)
    total, difference = add(a, b), add(b, scale(-1, a))
    axis = pivot.across(a, unit(min(total, difference, key=norm), otherwise=a))  # a × b, without cancellation.
    return quaternion.normalize((norm(total), *scale(norm(difference), axis)))


def angle_between(a: Vector, b: Vector) -> Array:
    return np.asarray(np.arctan2(norm(cross(a, b)), dot(a, b)))


def uniform(generator: np.random.Generator, count: int) -> Quaternion:
    """Return uniform rotations: four normal deviates point uniformly over the sphere of quaternions."""
    return quaternion.normalize(tuple(generator.standard_normal((count, 4)).T))

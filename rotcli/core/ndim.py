"""Rotations and bases in any dimension, as NumPy matrices."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .angles import sincos

Array: TypeAlias = NDArray[Any]


def orthogonality(m: Array) -> float:
    """Return max|MᵀM − I|."""
    return float(np.abs(m.T @ m - np.eye(len(m))).max())


def determinant(m: Array) -> float:
    return float(np.linalg.det(m))


def condition(m: Array) -> float:
    """Return the ratio of the largest singular value to the smallest, or infinity if rounding hides the smallest."""
    sizes = np.linalg.svd(m / (np.abs(m).max() or 1.0), compute_uv=False)
    return float(sizes[0] / sizes[-1]) if sizes[-1] > 4 * np.finfo(float).eps * sizes[0] else np.inf


def is_right_handed(m: Array) -> bool:
    return bool(np.linalg.slogdet(m / (np.abs(m).max() or 1.0))[0] > 0)


def is_proper(m: Array) -> bool:
    """Tell whether M, at any scale, is neither a reflection nor singular."""
    return is_right_handed(m) and (orthogonality(m) < 0.5 / len(m) or condition(m) < 1e12)


def nearest_rotation(m: Array) -> Array:
    """Return the polar factor of a proper M. A rotation keeps its digits."""
    error = orthogonality(m)
    if error < 1e-15:
        return m
    if error < 1e-11:  # One Newton–Schulz step reaches the last digit, and keeps exact zeros.
        return np.asarray(m - m @ (m.T @ m - np.eye(len(m))) / 2)
    u, _, vt = np.linalg.svd(m / np.abs(m).max())
    return np.asarray(u @ vt)


def turn_in_plane(axes: Array, alpha: int, beta: int, angle: float, unit: str) -> None:
    """Turn body axis alpha towards beta, in place. The axes are the rows of C, and only two change (Peng)."""
    s, c = sincos(float(angle), unit)
    axes[alpha], axes[beta] = c * axes[alpha] + s * axes[beta], c * axes[beta] - s * axes[alpha]


def change_of_basis(old: Array, new: Array) -> Array:
    """Return T with v_new = T v_old, for basis vectors in columns: Y⁻¹X, by solving (Kis)."""
    return np.asarray(np.linalg.solve(new, old))

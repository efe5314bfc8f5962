"""Why a square matrix is not a rotation, in a sentence."""

from __future__ import annotations

import numpy as np

from . import matrix, ndim
from .ndim import Array

FIX = "Use --fix to take the nearest rotation."
NEAR = 0.1  # Of max|MᵀM − I|. Beyond it the nearest rotation is not the one that was meant.


def diagnose(m: Array, tol: float) -> str:
    """Return the likeliest cause, for a matrix as it was written, and the remedy."""
    error = ndim.orthogonality(m)
    slip = _wrong_entry(m, tol)
    if not ndim.is_proper(m):
        if not ndim.is_proper(np.vstack([-m[:1], m[1:]])):
            return f"The matrix is singular: its rows do not span the space. {slip or 'Check the numbers.'}"
        return "The determinant is negative: this is a reflection, not a rotation. " + (
            slip or "Look for an axis with the wrong sign, or two rows or columns exchanged."
        )
    if slip:
        return f"{slip} Correct it, or check where the matrix came from."
    if cause := _rounded(m) or _scaled(m, tol):
        return f"{cause} {FIX}"
    remedy = FIX if error <= NEAR else "It is far from any: check the numbers, and that they are a matrix by rows."
    return f"The matrix is not a rotation: max|MᵀM − I| is {_figure(error)}. {remedy}"


def _figure(x: float) -> str:
    return f"{x:.4g}" if np.isfinite(x) else "too large to write"


def _decimals(m: Array) -> int:
    return next((d for d in range(15) if np.array_equal(np.round(m, d), m)), 15)


def _wrong_entry(m: Array, tol: float) -> str:
    """Each entry of a rotation equals its cofactor, in which the entry itself has no part."""
    error = ndim.orthogonality(m)
    if m.shape != (3, 3) or not error > tol:
        return ""
    given = m.ravel().tolist()
    right = matrix.cofactors(given)
    corrected = [matrix.orthogonality([*given[:i], right[i], *given[i + 1 :]]) for i in range(9)]
    i = int(np.argmin(np.nan_to_num(corrected, nan=np.inf)))
    decimals = _decimals(m)
    beyond_rounding = abs(given[i] - right[i]) > 3 * 10.0**-decimals and corrected[i] < error / 4
    if corrected[i] <= max(tol, 1e-12) and (beyond_rounding or corrected[i] < error / 100):
        value = round(right[i], max(decimals, 3)) + 0.0
        place = f"row {i // 3 + 1}, column {i % 3 + 1}"
        return f"One entry looks wrong: {place} is {given[i]:.15g} and should be {value:.15g}."
    return ""


def _rounded(m: Array) -> str:
    decimals = _decimals(m)
    if decimals and np.abs(ndim.nearest_rotation(m) - m).max() <= 0.8 * 10.0**-decimals:
        error = ndim.orthogonality(m)
        return f"The matrix is rounded too coarsely: {decimals} decimals leave max|MᵀM − I| at {error:.2g}."
    return ""


def _scaled(m: Array, tol: float) -> str:
    for name, vectors in (("columns", m), ("rows", m.T)):
        lengths = np.hypot.reduce(vectors, axis=0)
        if ndim.orthogonality(vectors / lengths) > max(tol, 1e-12):
            continue
        if lengths.max() / lengths.min() - 1 <= max(tol, 1e-12):
            return f"The matrix is a rotation scaled by {lengths.mean():.5g}."
        return f"The matrix is a rotation with its {name} scaled by {', '.join(f'{x:.4g}' for x in lengths[:9])}."
    return ""

"""Fits of gyro = gain · M · ω(t − delay) + bias, to many candidates for ω at once. M is a rotation or a reflection."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.ndim import Array
from ..sensors import REACH, Intervals, Signal
from .readings import nearest_relabelling, relabellings

NO_FIT = 0.6  # A residual beyond this is not agreement, even if it is all noise.
GOOD = 0.06  # A residual that needs no further search.
EXACT = 0.003  # Residuals under this come from sampling, and tell nothing apart.
COARSE_INTERVALS, MOST_DELAYS = 150, 3
PULL = 6.0  # How firmly M is held to its relabelling, in standard errors of the correlations.
FARTHEST = 0.45  # The cosine of 63°: no rotation is further than that from every relabelling.
PROMISING = 12.0  # Times the least squared residual. A simpler reading may be preferred up to that.
TINY = 1e-150


class Moments(NamedTuple):
    """Means over the intervals, each with the leading axes [delay, candidate]."""

    cross: Array  # Of gyro · ωᵀ.
    gyro_power: Array
    omega_power: Array
    gyro_mean: Array
    omega_mean: Array

    def centred(self) -> Moments:
        """Return the moments about the means, which is to fit a bias."""
        return self._replace(
            cross=self.cross - self.gyro_mean[..., None] * self.omega_mean[..., None, :],
            gyro_power=_variance(self.gyro_power, self.gyro_mean),
            omega_power=_variance(self.omega_power, self.omega_mean),
        )

    def correlations(self) -> Array:
        return np.asarray(self.cross / np.sqrt(self.gyro_power * self.omega_power)[..., None, None])

    def misfits(self) -> Array:
        """Return the least squared residual over the gyro's power, for any gain and M (Procrustes)."""
        return np.asarray(np.maximum(2 - 2 * np.linalg.svd(self.correlations(), compute_uv=False).sum(axis=-1), 0))


def _variance(power: Array, mean: Array) -> Array:
    """Rounding is all that varies in a constant, and the floor keeps that from being fitted."""
    return np.asarray(np.maximum(power - (mean**2).sum(axis=-1), 1e-9 * power))


def moments(omega: Array, gyro: Array) -> Moments:
    """Take ω as [candidate, axis, interval] and the gyro as [delay, axis, interval], which is NaN where unknown."""
    is_known = np.isfinite(gyro[:, 0])
    weights = is_known / np.maximum(is_known.sum(axis=1, keepdims=True), 1)
    gyro = np.where(is_known[:, None], gyro, 0.0)
    weighted, flat = gyro * weights[:, None], omega.reshape(-1, omega.shape[-1]).T
    shape = len(gyro), len(omega)
    return Moments(
        cross=(weighted.reshape(-1, len(flat)) @ flat).reshape(len(gyro), 3, -1, 3).transpose(0, 2, 1, 3),
        gyro_power=np.broadcast_to((weighted * gyro).sum(axis=(1, 2))[:, None] + TINY, shape),
        omega_power=weights @ (omega**2).sum(axis=1).T + TINY,
        gyro_mean=np.broadcast_to(weighted.sum(axis=2)[:, None], (*shape, 3)),
        omega_mean=(weights @ flat).reshape(*shape, 3),
    )


def reach(intervals: Intervals) -> int:
    """Return the longest delay that is looked for, in intervals."""
    return min(REACH, intervals.size // 4)


def likely_delays(omega: Array, gyro: Signal, intervals: Intervals) -> Array:
    """Return roughly the delays at which some candidate fits best. Motion that repeats has several."""
    step = float(np.median(intervals.lengths))
    few = slice(None, None, -(-intervals.size // COARSE_INTERVALS))

    def least_misfits(delays: Array) -> Array:
        means = gyro.means(intervals.take(few), delays)
        return np.asarray(moments(omega[..., few], means).centred().misfits().min(axis=1))

    early, on_time, late = least_misfits(np.array([-step, 0.0, step]))
    if on_time < min(early, late, GOOD**2):
        return np.zeros(1)
    grid = step * np.arange(-reach(intervals), reach(intervals) + 1)
    least = least_misfits(grid)
    around = np.pad(least, 1, constant_values=np.inf)
    is_dip = (least < around[:-2]) & (least <= around[2:])
    # The bottom of a dip lies between grid points, and may be lower by a part of the rise to the next one.
    rise = np.maximum(np.append(least[1:], 0), np.append(0, least[:-1])) - least
    dips = np.flatnonzero(is_dip & (least - rise / 4 <= 2 * least.min()))
    chosen = {int(least.argmin()), *dips[np.argsort(abs(grid[dips]))][: MOST_DELAYS - 1].tolist()}
    return np.asarray(grid[sorted(chosen)])


def _refined(omega: Array, gyro: Signal, intervals: Intervals, delay: float) -> float:
    """Move a delay to the bottom of a parabola through three misfits, and then of a narrower one."""
    step = float(np.median(intervals.lengths))
    for width in (step, step / 4):
        means = gyro.means(intervals, delay + width * np.array([-1.0, 0.0, 1.0]))
        means[..., np.isnan(means).any(axis=(0, 1))] = np.nan  # All three are judged on the same intervals.
        misfits = moments(omega, means).centred().misfits()
        best = misfits.min(axis=0).argmin()
        omega, (before, here, after) = omega[[best]], misfits[:, best]
        if (curvature := before - 2 * here + after) > 0:
            delay += width * float(np.clip((before - after) / (2 * curvature), -1, 1))
    return delay


class Fits(NamedTuple):
    """A table with one fit in each row."""

    candidate: Array
    relabelling: Array  # The one that is nearest to M.
    matrix: Array  # M.
    scale: Array  # The gyro's numbers for 1 rad/s.
    delay: Array
    bias: Array  # In the gyro's numbers.
    has_bias: Array  # Whether one was fitted. If not, a steady rate counts as motion.
    misfit: Array  # The squared residual, over the power of what was fitted.
    residual: Array  # The RMS residual, over the gyro's RMS.
    is_fit: Array  # Whether the misfit is small enough to mean anything.
    correlations: Array

    def take(self, rows: Array | int) -> Fits:
        return Fits(*(column[rows] for column in self))

    def least(self, column: Array, among: Array) -> Fits:
        return self.take(int(np.where(among, column, np.inf).argmin()))

    @property
    def mounting(self) -> Array:
        """The degrees between M and its relabelling."""
        distance = np.linalg.norm(self.matrix - relabellings().matrices[self.relabelling], axis=(-2, -1))
        return np.asarray(np.degrees(2 * np.arcsin(np.minimum(distance / np.sqrt(8), 1))))

    @property
    def mounting_effect(self) -> Array:
        """How much larger the misfit would be if M were just its relabelling."""
        difference = self.matrix - relabellings().matrices[self.relabelling]
        return np.asarray(2 * (difference * self.correlations).sum(axis=(-2, -1)))

    def predict(self, omega: Array) -> Array:
        """Return what the gyro of a single fit should measure, a delay later."""
        return np.asarray(self.scale * self.matrix @ omega + self.bias[:, None])


def fits(omega: Array, gyro: Signal, intervals: Intervals, rough_delays: Array) -> Fits:
    """Return the fits that are anywhere near the best, with and without a delay, a bias and a skew mounting."""
    delays = np.array([0.0, *(_refined(omega, gyro, intervals, delay) for delay in rough_delays)])
    plain = moments(omega, gyro.means(intervals, delays))
    both = Moments(*map(np.stack, zip(plain, plain.centred())))  # [has_bias, delay, candidate]
    misfits, share = both.misfits(), both.gyro_power / plain.gyro_power
    # Small changes in a steady rate are easily swamped by an attitude filter's errors, so they have to fit closely.
    limits = np.clip(share, (NO_FIT / 4) ** 2, NO_FIT**2)
    squares = np.where(misfits < limits, misfits * share, np.inf)
    is_promising = np.isfinite(squares) & (squares <= PROMISING * tolerance(squares.min(), intervals.size))
    is_promising[:, :, 0] = True  # The log as it is read is always of interest.
    cells = np.nonzero(is_promising)
    rows, relabelling, matrix = _mountings(both.correlations()[cells], PULL * misfits[cells] / np.sqrt(intervals.size))
    has_bias, delay, candidate = cell = tuple(index[rows] for index in cells)
    chosen = Moments(*(column[cell] for column in both))
    # Least squares would put all noise in the gyro, and so give too low a gain for a noisy attitude.
    scale = np.sqrt(chosen.gyro_power / chosen.omega_power)
    bias = chosen.gyro_mean - scale[:, None] * (matrix @ chosen.omega_mean[..., None])[..., 0]
    misfit = np.maximum(2 - 2 * (matrix * chosen.correlations()).sum(axis=(1, 2)), 0)
    return Fits(
        candidate=candidate,
        relabelling=relabelling,
        matrix=matrix,
        scale=scale,
        delay=delays[delay],
        bias=bias * has_bias[:, None],
        has_bias=has_bias == 1,
        misfit=misfit,
        is_fit=misfit < limits[cell],
        correlations=chosen.correlations(),
        residual=np.sqrt(misfit * share[cell]),
    )


def tolerance(least_square: Array, count: int) -> Array:
    """Return the largest squared residual that is as good as the least. Few intervals tell less apart."""
    return np.asarray(1.25 * np.exp(12 / count) * least_square + EXACT**2)


def _mountings(correlations: Array, pulls: Array) -> tuple[Array, Array, Array]:
    """Return the row, the relabelling and M of each way to match some correlations.

    M is a relabelling itself, or the best fit near one. A slight pull towards it settles what the motion leaves open.
    """
    matrices = relabellings().matrices
    agreement = correlations.reshape(-1, 9) @ matrices.reshape(-1, 9).T
    rows, relabelling = np.nonzero(agreement >= FARTHEST * agreement.max(axis=1, keepdims=True))
    exact = matrices[relabelling]
    u, _, vt = np.linalg.svd(correlations[rows] + (pulls[rows, None, None] + 1e-9) * exact)
    u[:, :, 2] *= np.sign(np.linalg.det(u @ vt @ exact))[:, None]
    skew = u @ vt
    is_near = nearest_relabelling(skew) == relabelling
    return (
        np.append(rows, rows[is_near]),
        np.append(relabelling, relabelling[is_near]),
        np.vstack((exact, skew[is_near])),
    )

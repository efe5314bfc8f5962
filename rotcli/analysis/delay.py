"""Likely delays between two logs of one motion. Speed is the same in any axes, so it is correlated."""

from __future__ import annotations

from itertools import chain

import numpy as np

from ..core import pose, quaternion, vector
from ..core.ndim import Array
from .track import Track

BASELINE = 0.1  # Seconds either way over which a rate is taken, so that noise counts for little.
MOST_POINTS = 60_000
PIECES = 8  # Speeds are found a piece at a time, to save memory.
NEARBY = 10.0  # Seconds. A delay within this is looked for first.


def _speeds(track: Track, step: float) -> Array:
    """Return the angular and any linear speed at even steps from a log's start, or NaN where they are not known."""
    times, reach = np.arange(track.t[0], track.t[-1], step), max(BASELINE, step)
    return np.hstack([_speeds_at(track, part, reach) for part in np.array_split(times, PIECES)])


def _speeds_at(track: Track, times: Array, reach: float) -> Array:
    (before, is_known), (after, is_also) = track.at(times - reach), track.at(times + reach)
    change = pose.between(before, after)
    speeds = [quaternion.angle_of(change.q, "rad")]
    if track.length is not None:
        speeds.append(vector.norm(change.t))
    return np.where(is_known & is_also, speeds, np.nan)


def _ranks(speeds: Array) -> Array:
    """Return each speed's place among the others, from 0 to 1, so that the spike at a bad row counts for little."""
    ordered = np.sort(speeds[np.isfinite(speeds)])
    return np.where(np.isfinite(speeds), np.searchsorted(ordered, speeds) / len(ordered), np.nan)


def _correlation(a: Array, b: Array) -> Array:
    """Return the correlation at each shift of b from 1 − len(a) on, over the samples that both have."""
    size = 1 << (len(a) + len(b)).bit_length()

    def summed(x: Array, y: Array) -> Array:
        return np.fft.irfft(np.fft.rfft(x[::-1], size) * np.fft.rfft(y, size), size)[: len(a) + len(b) - 1]

    (has_a, a), (has_b, b) = ((np.isfinite(x) * 1.0, np.nan_to_num(x - np.nanmean(x))) for x in (a, b))
    count = np.maximum(summed(has_a, has_b), 1e-9)
    sum_a, sum_b = summed(a, has_b), summed(has_a, b)
    spread = (summed(a * a, has_b) - sum_a**2 / count) * (summed(has_a, b * b) - sum_b**2 / count)
    correlation = (summed(a, b) - sum_a * sum_b / count) / np.sqrt(np.maximum(spread, 1e-30))
    return np.where(count >= 0.4 * count.max(), correlation, -1.0)


def likely(a: Track, b: Track, offset: float) -> list[float]:
    """Return delays to try. ``offset`` is the time of B's first row after A's."""
    step = max(a.step, b.step, 0.01, a.t[-1] / MOST_POINTS, b.t[-1] / MOST_POINTS)
    of_a, of_b = _speeds(a, step), _speeds(b, step)
    if min(np.isfinite(speeds[0]).sum() for speeds in (of_a, of_b)) < 10:
        return [0.0, offset]
    delays = offset + b.t[0] - a.t[0] + step * np.arange(1 - of_a.shape[1], of_b.shape[1])
    peaks = [_peaks(_correlation(_ranks(x), _ranks(y)), delays) for x, y in zip(of_a, of_b)]
    return list(dict.fromkeys(chain([0.0], *peaks)))


def _peaks(correlation: Array, delays: Array) -> list[float]:
    """Return the highest peaks nearby and anywhere; and for a motion that repeats, the nearest of the high ones."""
    inner = correlation[1:-1]
    peaks = np.flatnonzero((inner > 0) & (inner >= correlation[:-2]) & (inner > correlation[2:])) + 1
    best = delays[peaks[np.argsort(-correlation[peaks])]]
    high = delays[peaks[correlation[peaks] >= 0.95 * correlation.max()]]
    return [*best[abs(best) <= NEARBY][:4].tolist(), *best[:3].tolist(), *sorted(high.tolist(), key=abs)[:5]]

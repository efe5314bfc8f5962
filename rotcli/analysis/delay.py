"""Likely delays between two logs of one motion. Angular speed is the same in any axes, so it is correlated."""

from __future__ import annotations

import numpy as np

from ..core import quaternion
from ..core.ndim import Array
from .track import Track

BASELINE = 0.1  # Seconds either way over which a rate is taken, so that noise counts for little.
MOST_POINTS = 60_000
PIECES = 8  # Speeds are found a piece at a time, to save memory.
NEARBY = 10.0  # Seconds. A delay within this is looked for first.


def _speeds(track: Track, step: float) -> Array:
    """Return the angular speed at even steps from a log's start, or NaN where it is not known."""
    times, reach = np.arange(track.t[0], track.t[-1], step), max(BASELINE, step)
    return np.concatenate([_speeds_at(track, part, reach) for part in np.array_split(times, PIECES)])


def _speeds_at(track: Track, times: Array, reach: float) -> Array:
    (before, is_known), (after, is_also) = track.at(times - reach), track.at(times + reach)
    return np.where(is_known & is_also, quaternion.angle_of(quaternion.between(before.q, after.q), "rad"), np.nan)


def _correlation(a: Array, b: Array) -> Array:
    """Return the correlation at each shift of b from 1 − len(a) on, over the samples that both have."""
    size = 1 << (len(a) + len(b)).bit_length()

    def summed(x: Array, y: Array) -> Array:
        return np.fft.irfft(np.fft.rfft(x[::-1], size) * np.fft.rfft(y, size), size)[: len(a) + len(b) - 1]

    (has_a, a), (has_b, b) = ((np.isfinite(x) * 1.0, np.nan_to_num(x - np.nanmean(x))) for x in (a, b))
    count = np.maximum(summed(has_a, has_b), 1e-9)
    sum_a, sum_b = summed(a, has_b), summed(has_a, b)
    spread = (summed(a * a, has_b) - sum_a**2 / count) * (summed(has_a, b * b) - sum_b**2 / count)
    found = (summed(a, b) - sum_a * sum_b / count) / np.sqrt(np.maximum(spread, 1e-30))
    return np.where(count >= 0.4 * count.max(), found, -1.0)


def likely(a: Track, b: Track, offset: float) -> list[float]:
    """Return delays to try. ``offset`` is the time of B's first row after A's."""
    step = max(a.step, b.step, 0.01, a.t[-1] / MOST_POINTS, b.t[-1] / MOST_POINTS)
    speeds = _speeds(a, step), _speeds(b, step)
    if min(np.isfinite(x).sum() for x in speeds) < 10:
        return [0.0, offset]
    found = _correlation(*speeds)
    delays = offset + b.t[0] - a.t[0] + step * (np.arange(len(found)) - len(speeds[0]) + 1)
    peaks = np.flatnonzero((found[1:-1] > 0) & (found[1:-1] >= found[:-2]) & (found[1:-1] > found[2:])) + 1
    best = delays[peaks[np.argsort(-found[peaks])]]
    return list(dict.fromkeys([0.0, *best[abs(best) <= NEARBY][:4].tolist(), *best[:3].tolist()]))

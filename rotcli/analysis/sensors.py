"""The liveliest parts of a log, with what a gyro and an accelerometer measured over them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core import series
from ..core.ndim import Array
from ..core.vector import Vector

SEGMENT, MOST_SEGMENTS = 2000, 20  # Rows, and how many such runs are kept.
SHORTEST = 0.04  # Seconds. Over less, an attitude's noise would hide its rate.
MOST_INTERVALS = 4000


class Liveliest:
    """Keeps the runs of a log in which its numbers change most, so that memory stays flat."""

    def __init__(self) -> None:
        self.kept: list[tuple[float, Array]] = []
        self.waiting: list[Array] = []
        self.size = 0

    def add(self, t: Array, values: Vector) -> None:
        self.waiting.append(np.array([np.broadcast_to(x, len(t)) for x in (t, *values)]))
        self.size += len(t)
        if self.size >= SEGMENT:
            self._close()

    def _close(self) -> None:
        table, self.waiting, self.size = np.hstack(self.waiting), [], 0
        for part in np.array_split(table, max(1, table.shape[1] // SEGMENT), axis=1):
            if part.shape[1] > 1:
                self.kept.append((float(np.quantile(np.abs(np.diff(part[1:])).sum(axis=0), 0.75)), part.copy()))
        self.kept = sorted(self.kept, key=lambda pair: -pair[0])[:MOST_SEGMENTS]

    def intervals(self, has_times: bool) -> Intervals | None:
        if self.waiting:
            self._close()
        ends = [_ends(part, has_times) for _, part in sorted(self.kept, key=lambda pair: pair[1][0, 0])]
        if not ends or not sum(first.shape[1] for first, _ in ends):
            return None
        first, last = (np.hstack(side) for side in zip(*ends))
        every = slice(None, None, -(-first.shape[1] // MOST_INTERVALS))
        return Intervals(first[0, every], last[0, every], first[1:, every], last[1:, every])


def _ends(part: Array, has_times: bool) -> tuple[Array, Array]:
    steps = np.diff(part[0])
    usual = np.median(steps[steps > 0]) if (steps > 0).any() else np.inf
    stride = int(np.clip(round(SHORTEST / usual), 1, max(1, len(steps) // 10))) if has_times else 2
    first, last = part[:, :-stride:stride], part[:, stride::stride]
    is_usual = (last[0] > first[0]) & (last[0] - first[0] < (stride + series.UNEVEN - 1) * usual)
    return first[:, is_usual], last[:, is_usual]


class Intervals(NamedTuple):
    """Short spans of time, with the attitude's numbers as written at either end."""

    start: Array
    end: Array
    first: Array
    last: Array

    def take(self, rows: Array) -> Intervals:
        return Intervals(self.start[rows], self.end[rows], self.first[:, rows], self.last[:, rows])


def means(intervals: Intervals, blocks: Iterable[tuple[Array, Vector]]) -> Array:
    """Return a sensor's mean over each interval; NaN where it has a gap or no samples. Its times may be any others."""
    times = np.concatenate((intervals.start, intervals.end))
    integrals, gaps = np.full((3, len(times)), np.nan), np.zeros(len(times))
    held, total, gap_count = np.empty((4, 0)), np.zeros((3, 1)), 0
    for t, values in blocks:
        table = np.hstack((held, [np.broadcast_to(x, len(t)) for x in (t, *values)]))
        table = table[:, np.isfinite(table[0]) & (table[0] >= np.fmax.accumulate(table[0]))]
        held, steps = table[:, -1:], np.diff(table[0])
        if not (steps > 0).any():
            continue
        sums = np.hstack((total, total + np.cumsum(steps * (table[1:, 1:] + table[1:, :-1]) / 2, axis=1)))
        is_gap = steps >= series.UNEVEN * np.median(steps[steps > 0])
        counts = gap_count + np.concatenate(([0], np.cumsum(is_gap)))
        inside = (times >= table[0, 0]) & (times <= table[0, -1])
        integrals[:, inside] = [np.interp(times[inside], table[0], x) for x in sums]
        gaps[inside] = np.interp(times[inside], table[0], counts)
        total, gap_count = sums[:, -1:], counts[-1]
    (before, after), (gaps_before, gaps_after) = np.split(integrals, 2, axis=1), np.split(gaps, 2)
    return np.where(gaps_before == gaps_after, (after - before) / (intervals.end - intervals.start), np.nan)

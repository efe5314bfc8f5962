"""The most active parts of a log, and what a gyro or an accelerometer measured around them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core import series
from ..core.ndim import Array
from ..core.vector import Vector

SEGMENT, MOST_SEGMENTS = 2000, 20  # Rows, and how many such runs are kept.
SHORTEST = 0.04  # Seconds. Over less, an attitude's noise would hide its rate.
STRETCHES = (1, 4, 16)  # Multiples of that. Longer intervals average out more noise.
REACH = 25  # Intervals by which a sensor may be early or late.
BURST = 25  # Intervals in a row that are kept together, when there are too many to keep all.
LARGEST = 1e12  # A larger value marks a missing sample, and would swamp a running sum.
SAMPLES_PER_INTERVAL = 8  # That are kept of a fast sensor's integral.


class Intervals(NamedTuple):
    """Short spans of time, with the attitude's numbers as written at either end."""

    start: Array
    end: Array
    first: Array
    last: Array

    @property
    def size(self) -> int:
        return len(self.start)

    @property
    def lengths(self) -> Array:
        return np.asarray(self.end - self.start)

    def take(self, rows: Array | slice) -> Intervals:
        return Intervals(self.start[rows], self.end[rows], self.first[:, rows], self.last[:, rows])

    def at_most(self, count: int) -> Intervals:
        """Return bursts of intervals from all over the log, and more of them where it moves more."""
        if self.size <= count:
            return self
        change = abs(self.last - self.first).sum(axis=0)
        liveliness = np.quantile(change[: self.size // BURST * BURST].reshape(-1, BURST), 0.75, axis=1) + 1e-300
        # Each burst has its own threshold, spread evenly by the golden ratio.
        thresholds = np.arange(1, len(liveliness) + 1) * 0.6180339887 % 1
        bursts = np.sort(np.argsort(thresholds / liveliness)[: count // BURST])
        return self.take(np.add.outer(bursts * BURST, np.arange(BURST)).ravel())


class ActiveSpans:
    """Keeps the runs of a log in which its numbers change most, so that memory stays flat."""

    def __init__(self, has_times: bool) -> None:
        self.has_times = has_times
        self.kept: list[tuple[float, Array]] = []
        self.waiting: list[Array] = []
        self.size, self.latest = 0, -np.inf

    def add(self, t: Array, values: Vector) -> None:
        table = _in_time_order(t, values, self.latest)
        self.waiting.append(table)
        self.size, self.latest = self.size + table.shape[1], table[0].max(initial=self.latest)
        if self.size >= SEGMENT:
            self._close()

    def _close(self) -> None:
        table, self.waiting, self.size = np.hstack(self.waiting), [], 0
        for part in np.array_split(table, max(1, table.shape[1] // SEGMENT), axis=1):
            if (np.diff(part[0]) > 0).any():
                self.kept.append((float(np.quantile(abs(np.diff(part[1:])).sum(axis=0), 0.75)), part.copy()))
        self.kept = sorted(self.kept, key=lambda pair: -pair[0])[:MOST_SEGMENTS]

    def end_run(self) -> None:
        """Let no interval reach from the rows so far to the next."""
        if self.waiting:
            self._close()

    def runs(self) -> list[Array]:
        """Return the tables of time and values that were kept, in order."""
        self.end_run()
        return sorted((part for _, part in self.kept), key=lambda part: part[0, 0])

    def intervals(self, stretch: int = 1) -> Intervals:
        """Return the runs cut into intervals, of which none spans a gap."""
        ends = [self._ends(run, stretch) for run in self.runs()] or [(np.empty((1, 0)), np.empty((1, 0)))]
        first, last = (np.hstack(side) for side in zip(*ends))
        return Intervals(first[0], last[0], first[1:], last[1:])

    def _ends(self, run: Array, stretch: int) -> tuple[Array, Array]:
        steps = np.diff(run[0])
        usual = usual_step(run[0])
        stride = stretch * (max(1, min(round(SHORTEST / usual), len(steps) // 10)) if self.has_times else 2)
        gaps = np.concatenate(([0], np.cumsum(steps >= series.UNEVEN * usual)))
        first, last = run[:, :-stride:stride], run[:, stride::stride]
        is_whole = (last[0] > first[0]) & (gaps[:-stride:stride] == gaps[stride::stride])
        return first[:, is_whole], last[:, is_whole]


def usual_step(t: Array) -> float:
    steps = np.diff(t)
    return float(np.median(steps[steps > 0]))


def _in_time_order(t: Array, values: Vector, latest: float) -> Array:
    """Return a table of time and values, without the rows that hold no measurement or that go back in time."""
    table = np.array(np.broadcast_arrays(t, *values), float)
    table = table[:, np.isfinite(table[0]) & (abs(table[1:]) < LARGEST).all(axis=0)]
    return table[:, table[0] >= np.maximum(np.maximum.accumulate(table[0]), latest)]


class Signal(NamedTuple):
    """A sensor's integral over time, which gives its mean over any interval."""

    t: Array
    integral: Array
    gaps: Array  # How many there have been.
    step: float

    def means(self, intervals: Intervals, delay: Array | float = 0.0) -> Array:
        """Return the means as [axis, interval], or [delay, axis, interval]. They are NaN where samples are missing."""
        start, end = np.add.outer(delay, intervals.start), np.add.outer(delay, intervals.end)

        def change(column: Array) -> Array:
            return np.asarray(np.interp(end, self.t, column, np.nan, np.nan) - np.interp(start, self.t, column, np.nan))

        lengths = np.where(change(self.gaps) == 0, intervals.lengths, np.nan)
        return np.stack([change(column) / lengths for column in self.integral], axis=-2)

    def covered(self, intervals: Intervals) -> Intervals:
        return intervals.take(np.isfinite(self.means(intervals)[0]))


def integrated(blocks: Iterable[tuple[Array, Vector]], intervals: Intervals) -> Signal | None:
    """Integrate a sensor's samples, and keep the part that is within reach of some intervals."""
    length = float(np.median(intervals.lengths))
    margin = (REACH + 2) * STRETCHES[-1] * length
    kept, steps = [], []
    held, totals = np.empty((4, 0)), np.zeros((4, 1))
    for t, values in blocks:
        table = np.hstack((held, _in_time_order(t, values, held[0].max(initial=-np.inf))))
        held, t, spans = table[:, -1:], table[0], np.diff(table[0])
        if not spans.any():
            continue
        steps.append(usual_step(t))
        increments = np.vstack((spans * (table[1:, 1:] + table[1:, :-1]) / 2, spans >= series.UNEVEN * steps[-1]))
        totals = np.cumsum(np.hstack((totals[:, -1:], increments)), axis=1)
        is_near = np.searchsorted(intervals.start, t + margin) > np.searchsorted(intervals.start, t - margin)
        is_new_slot = np.diff(t * SAMPLES_PER_INTERVAL // length) > 0
        is_slot_edge = np.append(is_new_slot, True) | np.append(True, is_new_slot)
        kept.append(np.vstack((t, totals))[:, is_near & is_slot_edge])
    table = np.hstack([np.empty((5, 0)), *kept])
    return Signal(table[0], table[1:4], table[4], float(np.median(steps))) if table.size else None

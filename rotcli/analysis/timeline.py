"""Logs with their times: checked, and in windows that overlap so that a stencil can stream."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..core import series
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError, Refusal, plural, quoted
from ..forms.poses import OneLength
from ..forms.rotations import Rotations, Rows, Selection, take
from ..notices import Notices
from ..notices.logs import Time
from ..reader.clock import Clock
from ..reader.options import Timing

BEHIND, AHEAD = 3, 1  # Rows that a cubic needs around the one in hand.
BY_COLUMN = "Name it with --time."
BY_COLUMN_OR_RATE = "Name it with --time, or give --rate HZ."


class Samples(NamedTuple):
    t: Array  # Seconds after the log's first row.
    columns: Vector
    rows: Rows

    def take(self, rows: Selection) -> Samples:
        return Samples(self.t[rows], take(self.columns, rows), self.rows.take(rows))

    def then(self, later: Samples) -> Samples:
        columns = [np.concatenate(pair) for pair in zip(self.columns, later.columns)]
        return Samples(np.concatenate((self.t, later.t)), columns, self.rows.then(later.rows))


class Timeline:
    """Gives each block of a log its times, from --rate or from a column."""

    def __init__(
        self, timing: Timing, notices: Notices, rate: float | None = None, repeats: bool = True, remedy: str = BY_COLUMN
    ) -> None:
        self.timing, self.notices, self.rate, self.repeats, self.remedy = timing, notices, rate, repeats, remedy
        self.clock: Clock | None = None
        self.count = 0
        self.first: int | None = None  # The place of the first good row.
        self.lengths = OneLength(notices)
        self.has_translation: bool | None = None  # As its first block has.
        self.recent = np.empty(0)

    @property
    def start(self) -> Decimal:
        return self.clock.start if self.clock else Decimal(0)

    def samples(self, blocks: Iterable[tuple[Vector, Rows]]) -> Iterator[Samples]:
        for values, rows in blocks:
            columns = [np.broadcast_to(x, len(rows)) for x in values]
            if self.rate:
                self.count += len(rows)
                numbers = rows.ordinals if len(rows.ordinals) else range(self.count - len(rows), self.count)
                self.first = numbers[0] if self.first is None else self.first  # A skipped row still took its time.
                yield Samples((np.array(numbers) - self.first) / self.rate, columns, rows)
                continue
            self.clock = self.clock or Clock(rows, self.timing, self.notices, self.remedy)
            yield from self._in_order(Samples(self.clock.seconds(rows), columns, rows), self.clock)

    def poses(self, log: Iterable[Rotations]) -> Iterator[Samples]:
        """Yield a log's quaternions, with its translations if it has them."""
        return self.samples((self._components(block), block.rows) for block in log)

    def _components(self, block: Rotations) -> Vector:
        if self.has_translation is None:
            self.has_translation = block.translation is not None
        return (*block.q, *self.lengths.vector(block)) if self.has_translation else block.q

    def rotations(self, columns: Vector, rows: Rows) -> Rotations:
        return Rotations(Quaternion(*columns[:4]), rows, translation=self.lengths.translation(columns[4:]))

    def _in_order(self, block: Samples, clock: Clock) -> Iterator[Samples]:
        latest = np.fmax.accumulate(np.concatenate((self.recent[-1:] if len(self.recent) else [-np.inf], block.t)))[:-1]
        good = block.t >= latest if self.repeats else block.t > latest
        bad = np.flatnonzero(~good).tolist()
        if bad and not self.notices.skip_bad:
            good[bad[0] :] = False
        if repeated := np.flatnonzero(good & (block.t == latest)).tolist():
            self.notices.warn(Time.REPEATS(block.rows.place(repeated[0])), len(repeated))
        if good.any():
            kept = block.take(np.flatnonzero(good)) if bad else block
            self._warn_of_gaps(kept)
            yield kept
        for i in bad:
            cell, fault = quoted(clock.texts(block.rows)[i]), "repeats" if block.t[i] == latest[i] else "runs backwards"
            if np.isnan(block.t[i]):
                fault = "is not a time"
            self.notices.bad_row(block.rows.name, block.rows.lines[i], InputError(f"the time {cell} {fault}."))

    def _warn_of_gaps(self, block: Samples) -> None:
        times = np.concatenate((self.recent, block.t))
        self.recent = times[-50:]
        steps = np.diff(times)
        if len(moving := np.sort(steps[steps > 0])) > 1:
            usual, new = moving[(len(moving) - 1) // 2], steps[-len(block.t) :]
            if len(gaps := np.flatnonzero(new >= series.UNEVEN * usual)):
                place = block.rows.place(int(gaps[0]) + len(block.t) - len(new))
                self.notices.warn(Time.GAP(place, gap=new[gaps[0]], usual=usual), len(gaps))


def last_at_each_time(blocks: Iterable[Samples]) -> Iterator[Samples]:
    """Yield samples with no time repeated. The last row is held back, since the next block may repeat its time."""
    held = None
    for block in blocks:
        block = block if held is None else held.then(block)
        is_last = np.diff(block.t) > 0
        held = block.take(slice(-1, None))
        if is_last.any():
            yield block.take(slice(-1) if is_last.all() else np.flatnonzero(is_last))
    if held is not None:
        yield held


def windows(blocks: Iterable[Samples]) -> Iterator[tuple[Samples, slice]]:
    """Yield overlapping runs of samples, each with the rows that are now due. Every row is due once."""
    held, done = None, 0
    for block in blocks:
        held = block if held is None else held.then(block)
        if (due := len(held.t) - AHEAD) > max(done, BEHIND - 1):
            yield held, slice(done, due)
            held, done = held.take(slice(due - BEHIND, None)), BEHIND
    if held is not None:
        yield held, slice(done, len(held.t))


def at_common_times(
    logs: list[Iterator[Rotations]], timing: Timing, notices: Notices, delay: float = 0.0, bridges_gaps: bool = True
) -> Iterator[tuple[list[Rotations], Rows]]:
    """Yield the rows of A that lie within the span of B, with B at their times plus the delay."""
    lines = Timeline(timing, notices), Timeline(timing, notices)
    first, second = (line.poses(log) for line, log in zip(lines, logs))
    second = last_at_each_time(second)
    b, paired, outside = next(second, None), 0, 0
    for a in first:
        a = a._replace(t=a.t + float(lines[0].start - lines[1].start) + delay)
        outside += len(a.t)
        while b is not None:
            start, end = np.searchsorted(a.t, b.t[0] - 1e-10), np.searchsorted(a.t, b.t[-1] + 1e-10, side="right")
            part = a.take(slice(start, end))
            if len(part.t) and not bridges_gaps:
                part = part.take(np.flatnonzero(~_is_in_gap(part.t, b.t, lines[1].recent)))
            if len(part.t):
                there = series.resample_poses(b.t, b.columns, part.t)
                pair = [lines[0].rotations(part.columns, part.rows), lines[1].rotations(there, Rows(b.rows.name))]
                yield pair, part.rows
                paired += len(part.t)
            if not len((a := a.take(slice(end, None))).t):
                break
            b = (later := next(second, None)) and b.take(slice(-1, None)).then(later)
    if not paired:
        raise Refusal("The logs have no time in common. Check their time columns and units.")
    if outside > paired:
        span = "the time span" if bridges_gaps else "the time span, or in the gaps,"
        notices.warn(Time.OUTSIDE_SPAN(rows=plural(outside - paired, "row"), span=span))


def _is_in_gap(at: Array, t: Array, recent: Array) -> Array:
    steps = np.diff(t if len(t) > len(recent) else recent)
    i = np.clip(np.searchsorted(t, at, side="right"), 1, len(t) - 1)
    is_sample = np.minimum(abs(at - t[i - 1]), abs(at - t[i])) <= 1e-9
    return np.asarray((t[i] - t[i - 1] >= series.UNEVEN * np.median(steps)) & ~is_sample)

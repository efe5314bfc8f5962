"""Two logs at the same times: the rows of A, and B interpolated to them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..core import series
from ..core.ndim import Array
from ..core.vector import Vector
from ..errors import Place, Refusal, plural
from ..forms import meta
from ..forms.rotations import Rotations, Rows
from ..notices import Notices
from ..notices.logs import Segments, Time
from ..reader.clock import share_leap_seconds
from ..reader.options import Timing
from .timeline import Samples, Timeline, by_segment, last_at_each_time

SAME_TIME = 1e-10  # Seconds.


def at_common_times(
    logs: list[Iterator[Rotations]], timing: Timing, notices: Notices, delay: float = 0.0, bridges_gaps: bool = True
) -> Iterator[tuple[list[Rotations], Rows]]:
    """Yield the rows of A that lie within the span of B, with B at their times plus the delay."""
    lines = a_line, b_line = Timeline(timing, notices), Timeline(timing, notices)
    b_first, a_first = next(logs[1]), next(logs[0])
    share_leap_seconds(b_line.clock_for(b_first.rows), a_line.clock_for(a_first.rows))
    a, b = (line.poses(chain([first], log)) for line, first, log in zip(lines, (a_first, b_first), logs))
    has_segments = any(first.rows.meta.get(meta.SEGMENT) for first in (a_first, b_first))
    other = (_HeldLog if has_segments else _StreamedLog)(last_at_each_time(b), b_line, bridges_gaps)
    total = paired = 0
    for block in map(a_line.useable_rows, a):
        total += len(block.t)
        for part, there in other.beside(block, lambda: a_line.starts_after(b_line) + delay):
            pair = [a_line.rotations(part.columns, part.rows), b_line.rotations(there, Rows(b_first.rows.name))]
            yield pair, part.rows
            paired += len(part.t)
    if not paired:
        raise Refusal("The logs have no time in common. Check their time columns and units.")
    if total > paired:
        span = "the time span" if bridges_gaps else "the time span, or in the gaps,"
        span = "the segments" if b_first.rows.meta.get(meta.SEGMENT) and bridges_gaps else span
        notices.warn(Time.OUTSIDE_SPAN(rows=plural(total - paired, "row"), span=span))


class _StreamedLog:
    """B, read just as far as A has come."""

    def __init__(self, blocks: Iterator[Samples], timeline: Timeline, bridges_gaps: bool) -> None:
        self.blocks, self.timeline, self.bridges_gaps = blocks, timeline, bridges_gaps
        self.block = next(blocks, None)

    def beside(self, a: Samples, offset: Callable[[], float]) -> Iterator[tuple[Samples, Vector]]:
        """Yield parts of a block of A, each with B there. The offset changes if B turns out to hold a leap second."""
        while (b := self.block) is not None and len(a.t):
            at = a.t + offset()
            first, last = _span(b, self.timeline)
            rows = np.flatnonzero((first <= at) & (at <= last))
            if len(rows) and not self.bridges_gaps:
                rows = rows[~_is_in_gap(at[rows], b.t, _usual_step(max(b.t, self.timeline.recent, key=len)))]
            if len(rows):
                yield _taken(a, rows), series.resample_poses(b.t, b.columns, at[rows])
            a = a.take(slice(np.searchsorted(at, b.t[-1] + SAME_TIME, side="right"), None))
            if len(a.t):
                later = next(self.blocks, None)
                self.block = b.take(slice(-1, None)).then(later) if later and later.rows.meta == b.rows.meta else later


class _Segment(NamedTuple):
    number: str | None
    t: Array
    columns: Vector
    first: float  # The span in which it may be used.
    last: float
    step: float


class _HeldLog:
    """B in memory. Where either log has segments, their times may go back."""

    def __init__(self, blocks: Iterator[Samples], timeline: Timeline, bridges_gaps: bool) -> None:
        self.timeline, self.bridges_gaps = timeline, bridges_gaps
        self.segments = [self._joined(segment) for segment in by_segment(blocks)]

    def _joined(self, blocks: Iterable[Samples]) -> _Segment:
        tables = []
        for block in blocks:
            tables.append(np.array([block.t, *block.columns]))
        t, *columns = np.hstack(tables)
        first, last = _span(Samples(t, columns, block.rows), self.timeline)
        self.place = Place(block.rows.name)
        return _Segment(block.rows.meta.get(meta.SEGMENT), t, columns, first, last, _usual_step(t))

    def beside(self, a: Samples, offset: Callable[[], float]) -> Iterator[tuple[Samples, Vector]]:
        """Yield the rows of A that B covers, with B there. Of its segments, that of A's number wins, or the later."""
        if not len(a.t):
            return
        at, number = a.t + offset(), a.rows.meta.get(meta.SEGMENT)
        near = [segment for segment in self.segments if segment.first <= at[-1] and at[0] <= segment.last]
        there, covers = np.empty((len(self.segments[0].columns), len(at)) if near else 0), np.zeros(len(at), int)
        for segment in sorted(near, key=lambda segment: segment.number == number):
            rows = np.flatnonzero((segment.first <= at) & (at <= segment.last))
            if not self.bridges_gaps:
                rows = rows[~_is_in_gap(at[rows], segment.t, segment.step)]
            if (covers[rows] & (np.minimum(at[rows] - segment.first, segment.last - at[rows]) > 1e-9)).any():
                self.timeline.notices.note(Segments.OVERLAP_COMPARED(self.place))
            there[:, rows], covers[rows] = series.resample_poses(segment.t, segment.columns, at[rows]), 1
        if len(rows := np.flatnonzero(covers)):
            yield _taken(a, rows), list(there[:, rows])


def _span(block: Samples, timeline: Timeline) -> tuple[float, float]:
    start, stop = timeline.useable(block.rows)
    return max(start, block.t[0]) - SAME_TIME, min(stop, block.t[-1]) + SAME_TIME


def _taken(block: Samples, rows: Array) -> Samples:
    is_one_run = rows[-1] - rows[0] + 1 == len(rows)  # Then a slice is much quicker.
    return block.take(slice(rows[0], rows[-1] + 1) if is_one_run else rows)


def _usual_step(t: Array) -> float:
    return float(np.median(np.diff(t))) if len(t) > 1 else np.inf


def _is_in_gap(at: Array, t: Array, usual_step: float) -> Array:
    i = np.clip(np.searchsorted(t, at, side="right"), 1, len(t) - 1)
    is_sample = np.minimum(abs(at - t[i - 1]), abs(at - t[i])) <= 1e-9
    return np.asarray((t[i] - t[i - 1] >= series.UNEVEN * usual_step) & ~is_sample)

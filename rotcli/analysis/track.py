"""A whole log in memory, as columns that can be sampled at any time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from tempfile import TemporaryFile

import numpy as np

from ..core import pose, series
from ..core.handeye import Model
from ..core.ndim import Array
from ..core.pose import ORIGIN, Pose
from ..core.quaternion import Quaternion
from ..forms.rotations import Rotations, Rows
from ..notices import Notices
from ..reader.clock import time_column
from ..reader.options import Timing
from .timeline import Timeline


def row_ids(rows: Rows) -> Sequence[int]:
    """Return a number for each row that is the same at every reading. Rows of JSON may share a line."""
    return rows.ordinals if len(rows.ordinals) else rows.lines


class Track:
    """Each row of ``table`` is a quaternion and any translation. ``t`` has the times, or else counts the rows."""

    def __init__(self, log: Iterable[Rotations], timing: Timing, rate: float | None, notices: Notices) -> None:
        blocks = iter(log)
        first = next(blocks)
        self.name = first.rows.name
        self.has_times = bool(rate or timing.column or time_column(first.rows))
        self.timeline = timeline = Timeline(timing, notices, rate if self.has_times else 1.0)
        segment, self.breaks = first.rows.meta, []  # The time at which each later segment starts.
        # Joining blocks in memory needs twice the room.
        with TemporaryFile() as times, TemporaryFile() as poses, TemporaryFile() as places:
            for block in timeline.without_overlaps(timeline.poses(chain([first], blocks))):
                if block.rows.meta != segment:
                    segment = block.rows.meta
                    self.breaks.append(float(block.t[0]))
                t = block.t if self.has_times or not len(block.rows.ordinals) else block.rows.ordinals
                np.asarray(t, float).tofile(times)
                np.column_stack(block.columns).astype(float).tofile(poses)
                np.column_stack((block.rows.lines, row_ids(block.rows))).astype(np.int64).tofile(places)
            for file in (times, poses, places):
                file.seek(0)
            self.t = np.fromfile(times)
            self.table = np.fromfile(poses).reshape(len(self.t), -1)
            # Few of these are ever looked up, so they stay on disk.
            self.lines, self.ids = np.memmap(places, np.int64, "r").reshape(-1, 2).T
        self.length = timeline.lengths.unit
        self.step = float(np.median(np.diff(self.t[:100_000]))) if len(self.t) > 1 else 0.0

    def count_rows(self) -> None:
        """Forget the times, to be paired row by row with a log that has none."""
        if self.has_times:
            self.t = np.arange(float(len(self.t)))
        self.has_times, self.step = False, 1.0

    def starts_after(self, other: Track) -> float:
        return self.timeline.starts_after(other.timeline) if self.has_times else 0.0

    @property
    def positions(self) -> Array:
        """Those of a few thousand evenly spread rows, which are enough to say where the log is."""
        return self.table[:: len(self.t) // 4000 + 1, 4:]

    @cached_property
    def radius(self) -> float:
        """The median distance of the positions that move at all, from their middle."""
        distances = np.linalg.norm(self.positions - np.median(self.positions, axis=0), axis=1)
        return float(np.median(distances[distances > 0])) if distances.any() else 0.0

    @cached_property
    def distance(self) -> float:
        """The median distance of the positions from the origin."""
        return float(np.median(np.linalg.norm(self.positions, axis=1)))

    @cached_property
    def interpolation_error(self) -> Array:
        """The typical angle and distance halfway along a step: a quarter of those for a step twice as long."""
        if not self.has_times or len(self.t) < 3:
            return np.zeros(2)
        return np.asarray(np.median(self.bends(self.t[:: len(self.t) // 1000 + 1]), axis=0) / 4)

    def bends(self, times: Array) -> Array:
        """Return how far the row nearest each time is from between its neighbours, as an angle and a distance."""
        before, _, fraction = self.around(times)
        rows = np.clip(before + (fraction > 0.5), 1, len(self.t) - 2)
        share = (self.t[rows] - self.t[rows - 1]) / (self.t[rows + 1] - self.t[rows - 1])
        return Model().misfits(self.rows(rows), pose.interpolate(self.rows(rows - 1), self.rows(rows + 1), share))

    def rows(self, rows: Array) -> Pose:
        columns = self.table.take(rows, axis=0).T.copy()  # Arithmetic is quicker on contiguous columns.
        return Pose(Quaternion(*columns[:4]), tuple(columns[4:]) or ORIGIN)

    def around(self, times: Array) -> tuple[Array, Array, Array]:
        """Return the rows before and after some times, and the fraction of the way from one to the other."""
        before = np.clip(np.searchsorted(self.t, times, side="right") - 1, 0, max(len(self.t) - 2, 0))
        after = np.minimum(before + 1, len(self.t) - 1)
        start = self.t[before]
        span = self.t[after] - start
        return before, after, np.clip((times - start) / np.where(span > 0, span, 1.0), 0, 1)

    def knows(self, times: Array) -> Array:
        """Tell which times are within the log, and in no gap or break."""
        return self._knows(times, *self.around(times)[:2])

    def _knows(self, times: Array, before: Array, after: Array) -> Array:
        start, end = self.t[before], self.t[after]
        is_sample = np.minimum(abs(times - start), abs(times - end)) <= 1e-9
        is_between = self.has_times & (start <= times) & (times <= end) & (end - start < series.UNEVEN * self.step)
        is_between &= ~np.isin(end, self.breaks)
        return np.asarray(is_sample | is_between)

    def at(self, times: Array) -> tuple[Pose, Array]:
        """Return the poses at some times, and which of them are known."""
        before, after, fraction = self.around(times)
        return pose.interpolate(self.rows(before), self.rows(after), fraction), self._knows(times, before, after)

"""A whole log in memory, as columns that can be sampled at any time."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from tempfile import TemporaryFile

import numpy as np

from ..core import pose, series
from ..core.ndim import Array
from ..core.pose import ORIGIN, Pose
from ..core.quaternion import Quaternion
from ..forms.rotations import Rotations
from ..notices import Notices
from ..reader.clock import time_column
from ..reader.options import Timing
from .timeline import Timeline


class Track:
    """Each row of ``table`` is a quaternion and any translation. ``t`` has the times, or else counts the rows."""

    def __init__(self, log: Iterable[Rotations], timing: Timing, rate: float | None, notices: Notices) -> None:
        blocks = iter(log)
        first = next(blocks)
        self.name = first.rows.name
        self.has_times = bool(rate or timing.column or time_column(first.rows))
        self.timeline = timeline = Timeline(timing, notices, rate if self.has_times else 1.0)
        segment, self.breaks = first.rows.meta, []  # The time at which each later segment starts.
        with TemporaryFile() as times, TemporaryFile() as poses:  # Joining blocks in memory needs twice the room.
            for block in timeline.without_overlaps(timeline.poses(chain([first], blocks))):
                if block.rows.meta != segment:
                    segment = block.rows.meta
                    self.breaks.append(float(block.t[0]))
                t = block.t if self.has_times or not len(block.rows.ordinals) else block.rows.ordinals
                np.asarray(t, float).tofile(times)
                np.column_stack(block.columns).astype(float).tofile(poses)
            times.seek(0)
            poses.seek(0)
            self.t = np.fromfile(times)
            self.table = np.fromfile(poses).reshape(len(self.t), -1)
        self.length = timeline.lengths.unit
        self.step = float(np.median(np.diff(self.t[:100_000]))) if len(self.t) > 1 else 0.0

    def count_rows(self) -> None:
        """Forget the times, to be paired row by row with a log that has none."""
        if self.has_times:
            self.t = np.arange(float(len(self.t)))
        self.has_times, self.step = False, 1.0

    def starts_after(self, other: Track) -> float:
        return self.timeline.starts_after(other.timeline) if self.has_times else 0.0

    def rows(self, rows: Array | slice) -> Pose:
        return _pose(self.table[rows].T)

    def at(self, times: Array) -> tuple[Pose, Array]:
        """Return the poses at some times, and which of them are known: those within the log, and in no gap or break."""
        i = np.clip(np.searchsorted(self.t, times, side="right") - 1, 0, max(len(self.t) - 2, 0))
        following = np.minimum(i + 1, len(self.t) - 1)
        before, after = self.t[i], self.t[following]
        span = after - before
        fraction = np.clip((times - before) / np.where(span > 0, span, 1.0), 0, 1)
        is_sample = np.minimum(abs(times - before), abs(times - after)) <= 1e-9
        is_between = self.has_times & (times >= self.t[0]) & (times <= self.t[-1]) & (span < series.UNEVEN * self.step)
        is_between &= ~np.isin(after, self.breaks)
        return pose.interpolate(self.rows(i), self.rows(following), fraction), is_sample | is_between


def _pose(columns: Array) -> Pose:
    return Pose(Quaternion(*columns[:4]), tuple(columns[4:]) or ORIGIN)

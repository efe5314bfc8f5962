"""One frame in another: the product of the edges along a path, at the times that all of them cover."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core import pose, quaternion, series
from ..core.ndim import Array
from ..core.pose import ORIGIN, Pose
from ..core.quaternion import Quaternion
from ..errors import Refusal, listing
from ..forms import poses
from ..forms.rotations import Rotations, Rows
from ..notices import Notices
from ..notices.frames import Tree
from ..notices.reading import Assumed, Conflict
from ..reader.clock import Clock

SAME_TIME = 4e-10  # Seconds: less than a stamp's nanosecond, and more than rounding.


class SampleTimes(NamedTuple):
    clock: Clock
    seconds: Array  # After its start, and rising.

    def after(self, other: Clock) -> Array:
        return self.seconds + self.clock.starts_after(other)


class Edge(NamedTuple):
    child: str
    parent: str
    pose: Rotations  # If it moves, there is a row for each time, and their data is that time as it was written.
    times: SampleTimes | None


def lookup(edges: Sequence[Edge], upward: Sequence[bool], notices: Notices) -> Rotations:
    """Return the frame at the start of a path in the frame at its end. ``upward`` is from a child to its parent."""
    operands, rows = in_one_unit(edges, notices), Rows()
    each = operands.each
    if moving := [edge for edge in edges if edge.times]:
        times, rows = _common_times(moving, notices)
        each = [_at(times, edge, own, notices) if edge.times else own for edge, own in zip(edges, each)]
    result = Pose(quaternion.IDENTITY, ORIGIN)
    for own, is_upward in zip(each, upward):
        result = pose.compose(own, result) if is_upward else pose.between(own, result)
    return operands.result(result, rows)


def in_one_unit(edges: Sequence[Edge], notices: Notices) -> poses.Poses:
    bare = [edge.child for edge in edges if edge.pose.translation is None]
    if 0 < len(bare) < len(edges):
        notices.warn(Assumed.ZERO_TRANSLATION(which=f" for {listing(bare, 5)}"))
    return poses.of([edge.pose for edge in edges], notices)


def _common_times(moving: Sequence[Edge], notices: Notices) -> tuple[SampleTimes, Rows]:
    """Return the times of the edge with the most samples, within the span of every other."""
    fastest = max(moving, key=lambda edge: len(edge.pose.rows))
    assert fastest.times
    clock, seconds = fastest.times
    _warn_of_other_scales(moving, notices)
    spans = [edge.times.after(clock)[[0, -1]] for edge in moving if edge.times]
    first, last = max(span[0] for span in spans), min(span[1] for span in spans)
    within = np.flatnonzero((seconds >= first - SAME_TIME) & (seconds <= last + SAME_TIME))
    if not len(within):
        start = float(clock.start)
        texts = [
            f"{edge.child} in {edge.parent} is from {start + a:.15g} to {start + b:.15g} s"
            for edge, (a, b) in zip(moving, spans)
        ]
        raise Refusal(f"The moving edges have no time in common: {listing(texts, 6)}. Check their clocks.")
    return SampleTimes(clock, seconds[within]), fastest.pose.rows.take(within)


def _warn_of_other_scales(moving: Sequence[Edge], notices: Notices) -> None:
    inputs = {edge.times.clock.scale: edge.pose.rows.name for edge in moving if edge.times and edge.times.clock.scale}
    for (one, first), (other, second) in pairwise(inputs.items()):
        notices.warn(Conflict.TIME_SCALES(first=first, second=second, one=one, other=other))


def _at(times: SampleTimes, edge: Edge, samples: Pose, notices: Notices) -> Pose:
    """Interpolate as tf2 does: by slerp and along a straight line, between the two nearest samples."""
    assert edge.times
    own = edge.times.after(times.clock)
    before = np.clip(np.searchsorted(own, times.seconds + SAME_TIME) - 1, 0, len(own) - 1)
    after = np.minimum(before + 1, len(own) - 1)
    step, elapsed = own[after] - own[before], times.seconds - own[before]
    is_between = (elapsed > SAME_TIME) & (step > 0)
    if not is_between.any():
        return _rows(samples, before)
    usual = float(np.quantile(np.diff(own), 0.5, method="lower"))
    if len(gaps := np.flatnonzero(is_between & (step >= series.UNEVEN * usual))):
        gap = Tree.ACROSS_GAP(child=edge.child, parent=edge.parent, gap=step[gaps].max(), usual=usual)
        notices.warn(gap, len(gaps))
    fraction = np.divide(elapsed, step, out=np.zeros(len(step)), where=is_between)
    return pose.interpolate(_rows(samples, before), _rows(samples, after), fraction)


def _rows(samples: Pose, rows: Array) -> Pose:
    return Pose(
        Quaternion(*series.take(samples.q, rows)), ORIGIN if samples.t is ORIGIN else series.take(samples.t, rows)
    )

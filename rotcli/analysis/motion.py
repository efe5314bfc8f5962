"""Attitude over time: integrated from a gyro, differentiated, or resampled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, degrees, floor, pi

import numpy as np

from ..core import ops, quaternion, series, spline, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError, Place, Refusal
from ..forms import meta
from ..forms.facts import Authority
from ..forms.rotations import Rotations, Rows, take
from ..notices import Notices
from ..notices.logs import Motion, Segments
from .timeline import Samples, Timeline, by_segment, last_at_each_time, windows

BLOCK = 8192  # Rows made at a time.
MOST_ROWS = 10**9


def gyro_steps(blocks: Iterable[Samples], notices: Notices) -> Iterator[tuple[Vector, Rows]]:
    """Yield the turn that leads to each row of body rates. The first row of a segment has none."""
    latest = None
    for window, due in windows(blocks):
        if due.start == 0 and latest not in (None, window.t[0]):
            notices.warn(Segments.NOT_INTEGRATED(window.rows.place()), rows=1)
        latest = window.t[-1]
        steps = series.magnus_steps(window.t, window.columns) if len(window.t) > 1 else np.empty((3, 0))
        yield [np.concatenate(([0.0], x))[due] for x in steps], window.rows.take(due)


def attitudes(
    q: Quaternion, blocks: Iterable[tuple[Vector, Rows]], largest: float, notices: Notices
) -> Iterator[tuple[Quaternion, Rows]]:
    """Yield the attitude after each step from ``q``. A step beyond ``largest`` radians is suspect."""
    for steps, rows in blocks:
        found = series.accumulate(q, [np.broadcast_to(x, len(rows)) for x in steps])
        if not np.isfinite(found.w).all():
            raise InputError("The step is too large to integrate.", rows.place(int(np.isfinite(found.w).argmin())))
        if count := ops.count(fast := vector.norm(steps) > largest):
            notices.warn(Motion.LARGE_STEP(rows.place(int(np.argmax(fast))), degrees=degrees(largest)), count)
        q = Quaternion(*take(found, -1))
        yield found, rows


def body_rates(blocks: Iterable[Samples], notices: Notices) -> Iterator[tuple[Rotations, Vector]]:
    """Yield each block of attitudes with its angular velocity, in rad/s."""
    has_rates = False
    for window, due in windows(blocks):
        if len(window.t) < 2:
            if window.rows.meta.get(meta.SEGMENT):
                notices.warn(Segments.ONE_ROW(window.rows.place()), rows=1)
            continue
        has_rates = True
        q = Quaternion(*window.columns)
        steps = series.turns_between(q)
        rows = window.rows.take(due)
        if count := ops.count(fast := quaternion.angle_of(steps, "rad")[due] > pi / 2):
            notices.warn(Motion.FAST(rows.place(int(fast.argmax()))), count)
        yield Rotations(Quaternion(*series.take(q, due)), rows), series.take(series.body_rates(window.t, q, steps), due)
    if not has_rates:
        raise Refusal("One attitude has no rate. Give a longer log, or a rate such as --omega X,Y,Z.")


def resampled(
    log: Iterable[Rotations], timeline: Timeline, rate: float, smooth: bool, repeats_boundaries: bool = False
) -> Iterator[Rotations]:
    """Yield a log at whole steps from its first row. A time that two segments share is the later one's, or both's."""
    segments = by_segment(last_at_each_time(timeline.poses(log)))
    blocks = (block for segment in segments for block in _resampled(segment, timeline, rate, smooth))
    count = 0
    for block in _across_breaks(blocks, rate, repeats_boundaries, timeline.notices):
        block.rows.lines = range(count, count := count + len(block.t))
        there = timeline.rotations(block.columns, block.rows)
        there.quaternion = quaternion.canonical(quaternion.normalize(there.q))
        yield there
    if not count:
        raise Refusal("No step of --rate falls within the log's useable times. Give a higher rate.")


def _resampled(segment: Iterable[Samples], timeline: Timeline, rate: float, smooth: bool) -> Iterator[Samples]:
    done = None
    for block, end in _overlapping(segment, spline.REACH if smooth else 0):
        clock, source = timeline.clock_for(block.rows), block.rows
        if len(source.data) > 1 or meta.has_angular_velocity(source):
            timeline.notices.note(Motion.RESAMPLED())
        start, stop = timeline.useable(source)
        if start > block.t[0] or stop < end:
            timeline.notices.note(Segments.NOT_USEABLE(Place(source.name)))
        if done is None:
            done = ceil(max(start, block.t[0]) * rate - 1e-6)
        total = floor(min(stop, end) * rate + 1e-6) + 1
        if total > MOST_ROWS:
            raise InputError(f"{source.name} would give more than the limit of 10⁹ rows. Check --rate and --time-unit.")
        for first in range(done, total, BLOCK):
            steps = range(first, min(first + BLOCK, total))
            t = np.array(steps) / rate
            rows = Rows(
                source.name,
                steps,
                clock.columns(t, source.meta.get(meta.TIME_SCALE, "")),
                meta=source.meta,
                time_unit=clock.fact._replace(authority=Authority.INPUT, doubt=None),
            )
            there = series.resample_poses(block.t, block.columns, t)
            q = spline.resample(block.t, Quaternion(*block.columns[:4]), t) if smooth else there[:4]
            yield Samples(t, (*q, *there[4:]), rows)
        done = max(done, total)


def _across_breaks(
    blocks: Iterable[Samples], rate: float, repeats_boundaries: bool, notices: Notices
) -> Iterator[Samples]:
    """Warn where resampled rows do not follow on. A block that may end a segment is held until the next is seen."""
    held = None
    for block in blocks:
        if held is not None:
            steps, place = round((block.t[0] - held.t[-1]) * rate), Place(block.rows.name)
            if steps not in (0, 1):
                last_time = next(iter(held.rows.data.values()))[-1]
                notices.warn((Segments.BREAK if steps > 1 else Segments.OVERLAP)(place, time=last_time), rows=1)
            if steps or repeats_boundaries:
                yield held
            elif len(held.t) > 1:
                yield held.take(slice(-1))
        held = block if block.rows.meta else None
        if held is None:
            yield block
    if held is not None:
        yield held


def _overlapping(blocks: Iterable[Samples], reach: int) -> Iterator[tuple[Samples, float]]:
    """Yield runs of samples, each with the time up to which it has ``reach`` more samples on either side."""
    held = None
    for block in blocks:
        held = block if held is None else held.then(block)
        if len(held.t) > 2 * reach:
            yield held, float(held.t[-1 - reach])
            held = held.take(slice(-1 - 2 * reach, None))
    if held is not None:
        yield held, float(held.t[-1])

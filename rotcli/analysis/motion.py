"""Attitude over time: integrated from a gyro, differentiated, or resampled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import degrees, floor, pi

import numpy as np

from ..core import ops, quaternion, series, spline, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError, Refusal
from ..forms.facts import Authority
from ..forms.rotations import Rotations, Rows, take
from ..notices import Notices
from ..notices.logs import Motion
from .timeline import Samples, Timeline, last_at_each_time, windows

BLOCK = 8192  # Rows made at a time.
MOST_ROWS = 10**9


def gyro_steps(blocks: Iterable[Samples]) -> Iterator[tuple[Vector, Rows]]:
    """Yield the turn that leads to each row of body rates. The first row has none."""
    for window, due in windows(blocks):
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
    for window, due in windows(blocks):
        if len(window.t) < 2:
            raise Refusal("One attitude has no rate. Give a longer log, or a rate such as --omega X,Y,Z.")
        q = Quaternion(*window.columns)
        steps = series.turns_between(q)
        rows = window.rows.take(due)
        if count := ops.count(fast := quaternion.angle_of(steps, "rad")[due] > pi / 2):
            notices.warn(Motion.FAST(rows.place(int(fast.argmax()))), count)
        yield Rotations(Quaternion(*series.take(q, due)), rows), series.take(series.body_rates(window.t, q, steps), due)


def resampled(log: Iterable[Rotations], timeline: Timeline, rate: float, smooth: bool) -> Iterator[Rotations]:
    made = 0
    for block, end in _overlapping(last_at_each_time(timeline.poses(log)), spline.REACH if smooth else 0):
        assert timeline.clock
        if len(block.rows.data) > 1:
            timeline.notices.note(Motion.RESAMPLED())
        total = floor(end * rate + 1e-6) + 1
        if total > MOST_ROWS:
            raise InputError(
                f"{block.rows.name} would give more than the limit of 10⁹ rows. Check --rate and --time-unit."
            )
        for first in range(made, total, BLOCK):
            lines = range(first, min(first + BLOCK, total))
            t = np.array(lines) / rate
            rows = Rows(
                block.rows.name,
                lines,
                timeline.clock.columns(t),
                meta=block.rows.meta,
                time_unit=timeline.clock.fact._replace(authority=Authority.INPUT, doubt=None),
            )
            there = timeline.rotations(series.resample_poses(block.t, block.columns, t), rows)
            q = spline.resample(block.t, Quaternion(*block.columns[:4]), t) if smooth else there.q
            yield Rotations.computed(q, rows, there.translation)
        made = max(made, total)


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

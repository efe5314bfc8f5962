"""integrate and interp: attitude over time."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from math import pi

import numpy as np

from ..analysis import motion
from ..analysis.pairing import rotations_in_step
from ..analysis.timeline import BY_COLUMN_OR_RATE, Timeline
from ..core import angles, exact, ops, pose, quaternion
from ..core.ops import Num
from ..core.vector import Vector
from ..errors import InputError, Place
from ..forms import meta, poses
from ..forms.rotations import Reading, Rotations, Rows
from ..forms.spec import Spec
from ..forms.table import GYRO, INCREMENT
from ..notices import Notices
from ..notices.logs import Time
from ..notices.results import NotUnique
from ..reader import expression, stamps
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import Timing
from ..write.answer import Answer
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

MOST_EXACT = 101  # Rotations from A to B that are worked out one by one, to the last digit.
AT = Option("--at", "How far from A to B; beyond 0 to 1 the arc is extrapolated. It may be a comma list.", "T")
STEPS = options.whole("--steps", 1, 10**9, "Go from A to B in N equal steps, giving N + 1 rotations.")
RESAMPLE = options.rate("Resample a log to this many rows per second.")
WRITE_TIMES = ("json", "csv", "tsv", "aem", "stk")


@command(
    Option("--start", "The attitude at the first row; the identity by default.", "A", offers="operands", once=True),
    options.FRAME,
    Option("--increments", "The rows are delta-angles, and each is shown once it is added."),
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    exclusive=(options.TIME, options.RATE),
    examples="""rotcli integrate -i gyro.csv --to euler
    rotcli integrate -i gyro.csv --start euler:30,0,0 --to quat -o out.csv""",
)
def integrate(
    inputs: Inputs,
    presenter: Presenter,
    notices: Notices,
    timing: Timing,
    start: str | None,
    frame: str | None,
    increments: bool,
    rate: float | None,
) -> Iterator[Answer]:
    """Attitude from sampled angular velocity, by a fourth-order method.

    The gyro's columns, their unit and the time's unit come from the header, or from the options. Rates with no unit
    are in deg/s unless --rad. --start FILE takes the first row of a log.
    """
    request = inputs.options.for_quantity(Spec.of(INCREMENT if increments else GYRO))._replace(frame=frame)
    inputs.options = inputs.options._replace(columns=None, select=None)
    q = quaternion.IDENTITY if start is None else next(inputs.rotations(inputs.parse(start))).take(0).q
    readings = inputs.readings(Operand(request, inputs.operand(None, "integrate -i gyro.csv").path))
    first = next(readings)
    frame = first.facts["frame"].value if "frame" in first.facts else frame or "body"
    gyro = _in_radians(chain([first], readings), frame)
    # Under a rate in space, the inverse attitude moves as a body does under minus that rate.
    sense = quaternion.conjugate if frame == "space" else lambda q: q
    if increments:
        steps, largest = gyro, pi
    else:
        timeline = Timeline(timing, notices, rate, remedy=BY_COLUMN_OR_RATE)
        steps, largest = motion.gyro_steps(timeline.samples(gyro), notices), pi / 2
    for attitudes, rows in motion.attitudes(sense(q), steps, largest, notices):
        heading = f"Attitude from {frame} {'increments' if increments else 'rates'} in {rows.name}"
        yield presenter.answer(Rotations.computed(sense(attitudes), rows), f"{heading}, from {start or 'the identity'}")


def _in_radians(readings: Iterator[Reading], frame: str) -> Iterator[tuple[Vector, Rows]]:
    for reading in readings:
        rows = meta.for_other_rotations(reading.rows)
        sign = -1.0 if frame == "space" else 1.0
        yield [sign * angles.convert(x, reading.spec.unit, "rad") for x in reading.values], rows


@command(
    Arguments("[A B]", are_operands=True),
    AT,
    STEPS,
    RESAMPLE,
    Option("--spline", "With --rate: follow a curve whose angular velocity is continuous."),
    options.TIME,
    options.TIME_UNIT,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    exclusive=(AT, STEPS, RESAMPLE),
    examples="""rotcli interp z:0 z:90 --at 0.25
    rotcli interp z:0 euler:30,-40,50 --steps 4 --to euler
    rotcli interp -i attitude.csv --rate 20 --to quat --csv""",
)
def interp(
    inputs: Inputs,
    presenter: Presenter,
    notices: Notices,
    timing: Timing,
    words: tuple[str, ...],
    at: str | None,
    steps: int | None,
    rate: float | None,
    spline: bool,
) -> Iterator[Answer]:
    """Slerp along the shorter arc from A to B, or resample a log.

    A resampled log starts at the first row's time, and holds only the time and the rotation. Nothing is
    interpolated between the segments of an AEM.
    """
    if at is None and not steps and not rate:
        raise InputError("Specify where to interpolate: --at T, --steps N, or for a log --rate HZ.")
    if spline and not rate:
        raise InputError("--spline resamples a log. Give --rate HZ.")
    if rate:
        log = inputs.poses(inputs.single(words, "interp -i attitude.csv --rate 20"))
        timeline = Timeline(timing, notices)
        # In an AEM each segment is read by itself, and needs the rows at both its ends.
        for block in motion.resampled(log, timeline, rate, spline, repeats_boundaries=presenter.format == "aem"):
            clock = timeline.clock_for(block.rows)
            if clock.notation is stamps.DATES and not clock.scale and presenter.format in WRITE_TIMES:
                notices.warn(Time.TAKEN_AS_UTC(Place(block.rows.name), column=clock.column))
            yield presenter.answer(block, f"{block.rows.name} at {rate:g} Hz, by {'a spline' if spline else 'slerp'}")
        return
    fractions = [] if at is None else [expression.unitless(word) for word in at.split(",")]
    for (a, b), rows in rotations_in_step(inputs, inputs.pair(words, "interp z:0 z:90 --at 0.25")):
        if count := ops.count(abs(quaternion.between(a.q, b.q).w) < 1e-12):
            notices.warn(NotUnique.ARC(), count)
        heading = f"Slerp from {a.rows.name} to {b.rows.name}"
        if len(fractions) == 1:
            ends = poses.of([a, b], notices)
            yield presenter.answer(
                ends.result(pose.interpolate(ends.each[0], ends.each[1], fractions[0]), rows), f"{heading}, at {at}"
            )
            continue
        if rows.in_log:
            raise InputError("Between two logs, give one fraction with --at.")
        ends = poses.of([a.take(0), b.take(0)], notices)
        for lines, t in _blocks(fractions, steps):
            between = pose.interpolate(ends.each[0], ends.each[1], t)
            rows = Rows(lines=lines, data={"t": [f"{x!r}" for x in np.atleast_1d(t + 0.0).tolist()]})
            yield presenter.answer(ends.result(between, rows), heading)


def _blocks(fractions: list[float], steps: int | None) -> Iterator[tuple[range, Num]]:
    """Yield some rows and their fractions: a few singly and exact, and many as columns."""
    total = steps + 1 if steps else len(fractions)
    if total <= MOST_EXACT:
        for i in range(total):
            yield range(i, i + 1), exact.as_printed(i) / steps if steps else fractions[i]
        return
    for first in range(0, total, motion.BLOCK):
        lines = range(first, min(first + motion.BLOCK, total))
        yield lines, np.array(lines) / steps if steps else np.array(fractions[lines.start : lines.stop])

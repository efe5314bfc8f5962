"""integrate and interp: attitude over time."""

from __future__ import annotations

from collections.abc import Iterator
from math import floor, pi

import numpy as np

from ..core import angles, ops, quaternion, series, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError
from ..forms.rotations import Rotations, Rows, take
from ..forms.spec import Spec
from ..forms.table import GYRO, INCREMENT
from ..read import values
from ..read.operands import Operand
from ..read.want import Want
from ..write.answer import Answer
from . import options
from .command import Option, command
from .job import Job
from .timeline import Samples, Timeline, windows
from .together import pair, rotations_in_step, single

BLOCK = 8192  # Rows made at a time.


@command(
    Option("--start", metavar="A", offers="operands", help="The attitude at the first row; the identity by default."),
    options.FRAME,
    options.flag("--increments", "The rows are delta-angles, and each is shown once it is added."),
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli integrate -i gyro.csv --to euler
    rotcli integrate -i gyro.csv --start euler:30,0,0 --to quat -o out.csv""",
)
def integrate(job: Job, start: str | None, frame: str, increments: bool, rate: float | None) -> Iterator[Answer]:
    """Attitude from sampled angular velocity, by a fourth-order method.

    The gyro's columns, their unit and the time's unit come from the header, or from the options. Rates with no unit
    are in deg/s unless --rad. --start @FILE takes the first row of a log.
    """
    job.one_of("time", "rate")
    want = Want((Spec.of(INCREMENT if increments else GYRO),), True, job.unit, job.want.columns, frame)
    job.want = job.want._replace(columns=None)
    q = quaternion.IDENTITY if start is None else next(job.rotations(job.parse(start))).take(0).q
    gyro = _in_radians(job, job.operand(None, "integrate -i gyro.csv")._replace(want=want), frame)
    # Under a rate in space, the inverse attitude moves as a body does under minus that rate.
    sense = quaternion.conjugate if frame == "space" else lambda q: q
    q = sense(q)
    for steps, rows in gyro if increments else _steps(Timeline(job, rate).samples(gyro)):
        attitudes = series.accumulate(q, [np.broadcast_to(x, len(rows)) for x in steps])
        if not np.isfinite(attitudes.w).all():
            raise InputError(f"{rows.place(int(np.isfinite(attitudes.w).argmin()))}The step is too large to integrate.")
        if count := ops.count(fast := vector.norm(steps) > pi / 2 * (2 if increments else 1)):
            text = f"{rows.place(int(np.argmax(fast)))}more than a quarter turn in one step. Check the units."
            job.notices.warn("fast", text, count)
        q = Quaternion(*take(attitudes, -1))
        heading = f"Attitude from {frame} {'increments' if increments else 'rates'} in {rows.name}"
        yield job.answer(Rotations.computed(sense(attitudes), rows), f"{heading}, from {start or 'the identity'}")


def _in_radians(job: Job, operand: Operand, frame: str) -> Iterator[tuple[Vector, Rows]]:
    for reading in job.readings(operand):
        if "unit" not in reading.spec.stated and "gyro unit" not in job.notices.warnings:
            job.notices.warn(
                "gyro unit", f"{reading.rows.name} gives no unit, so degrees are taken. Say --deg or --rad."
            )
        sign = -1.0 if frame == "space" else 1.0
        yield [sign * angles.convert(x, reading.spec.unit, "rad") for x in reading.values], reading.rows


def _steps(blocks: Iterator[Samples]) -> Iterator[tuple[Vector, Rows]]:
    """Yield the turn that leads to each row. The first row has none."""
    for window, due in windows(blocks):
        steps = series.magnus_steps(window.t, window.columns) if len(window.t) > 1 else np.empty((3, 0))
        yield [np.concatenate(([0.0], x))[due] for x in steps], window.rows.take(due)


@command(
    options.operands("[A B]"),
    Option("--at", metavar="T", help="How far from A to B; beyond 0 to 1 the arc goes on. It may be a comma list."),
    options.whole("--steps", 1, 10**9, "Go from A to B in N equal steps, giving N + 1 rotations."),
    options.rate("Resample a log to this many rows per second."),
    options.TIME,
    options.TIME_UNIT,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli interp z:0 z:90 --at 0.25
    rotcli interp z:0 euler:30,-40,50 --steps 4 --to euler
    rotcli interp -i attitude.csv --rate 20 --to quat --csv""",
)
def interp(job: Job, words: tuple[str, ...], at: str | None, steps: int | None, rate: float | None) -> Iterator[Answer]:
    """Slerp along the shorter arc from A to B, or resample a log.

    A resampled log starts at the first row's time, and holds only the time and the rotation.
    """
    if not job.one_of("at", "steps", "rate"):
        raise InputError("Say where to interpolate: --at T, --steps N, or for a log --rate HZ.")
    if rate:
        yield from _resampled(job, single(job, words, "interp -i attitude.csv --rate 20"), rate)
        return
    fractions = [] if at is None else [values.unitless(word) for word in at.split(",")]
    for (a, b), rows in rotations_in_step(job, pair(job, words, "interp z:0 z:90 --at 0.25")):
        if count := ops.count(abs(quaternion.between(a.q, b.q).w) < 1e-12):
            job.notices.warn(
                "half turn", "A and B are a half turn apart, so two arcs are as short; one is taken.", count
            )
        heading = f"Slerp from {a.rows.name} to {b.rows.name}"
        if len(fractions) == 1:
            yield job.answer(Rotations.computed(quaternion.slerp(a.q, b.q, fractions[0]), rows), f"{heading}, at {at}")
            continue
        if rows.in_log:
            raise InputError("Between two logs, give one fraction with --at.")
        total = steps + 1 if steps else len(fractions)
        for first in range(0, total, BLOCK):
            lines = range(first, min(first + BLOCK, total))
            t = np.array(lines) / steps if steps else np.array(fractions[lines.start : lines.stop])
            q = quaternion.slerp(a.take(0).q, b.take(0).q, t)
            yield job.answer(
                Rotations.computed(q, Rows(lines=lines, data={"t": [f"{x!r}" for x in (t + 0.0).tolist()]})), heading
            )


def _resampled(job: Job, operand: Operand, rate: float) -> Iterator[Answer]:
    timeline, last, made = Timeline(job), None, 0
    for block in timeline.samples((r.q, r.rows) for r in job.rotations(operand)):
        assert timeline.clock
        if len(block.rows.data) > 1:
            job.notices.note("a resampled log holds only the time and the rotation; its other columns are left out.")
        block = block if last is None else last.then(block)
        last, total = block.take(slice(-1, None)), floor(block.t[-1] * rate + 1e-6) + 1
        if total > 10**9:
            raise InputError(
                f"{block.rows.name} would give more than the limit of 10⁹ rows. Check --rate and --time-unit."
            )
        for first in range(made, total, BLOCK):
            lines = range(first, min(first + BLOCK, total))
            t = np.array(lines) / rate
            rows = Rows(block.rows.name, lines, {timeline.clock.column: timeline.clock.cells(t)})
            q = series.resample(block.t, Quaternion(*block.columns), t)
            yield job.answer(Rotations.computed(q, rows), f"{rows.name} at {rate:g} Hz, by slerp")
        made = total

"""diff: the turn from one rotation to another, or from one log to another."""

from __future__ import annotations

from collections.abc import Iterator
from math import sqrt

from ..core import angles, ops, quaternion
from ..core.ops import Num
from ..core.quaternion import Quaternion
from ..errors import InputError, Refusal, plural
from ..forms.describe import UNIT_SIGNS
from ..forms.hints import hint
from ..forms.rotations import Rotations, Rows, take
from ..read import values
from ..read.operands import Operand
from ..write.answer import Answer, Remark, figures
from . import options
from .command import Option, command
from .job import Job
from .together import pair, rotations_in_step

ROUNDING = 1e-15  # Radians: two routes to one rotation may differ by this much.


class Tally:
    def __init__(self) -> None:
        self.count = self.beyond = 0
        self.total = self.squares = self.largest = 0.0
        self.where = Rows()

    def add(self, angle: Num, rows: Rows, limit: float) -> None:
        errors = angle.tolist() if ops.is_column(angle) else [angle] * len(rows)
        if (largest := max(errors)) > self.largest or not self.count:
            self.largest, self.where = largest, rows.take(errors.index(largest))
        self.count += len(errors)
        self.total += sum(errors)
        self.squares += sum(x * x for x in errors)
        self.beyond += sum(x > limit for x in errors) if largest > limit else 0

    @property
    def figures(self) -> dict[str, float]:
        return {"rms": sqrt(self.squares / self.count), "mean": self.total / self.count, "max": self.largest}

    @property
    def place(self) -> str:
        first = "".join(f" ({name} {cells[0]})" for name, cells in list(self.where.data.items())[:1])
        return f"line {self.where.lines[0]} of {self.where.name}{first}"


@command(
    options.operands("[A] B"),
    Option("--within", metavar="ANGLE", help="Exit 1 if any angle is beyond this."),
    Option("--time", metavar="[COLUMN]", help="Compare two logs at A's times, by slerp of B."),
    options.TIME_UNIT,
    options.flag("--summary", "Print only the RMS, mean and maximum of two logs."),
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli diff euler:30,-40,50 quat:0.7852,0.4638,-0.1966,0.3600 --within 0.01
    rotcli diff z:30 z:-30
    rotcli diff @attitude.csv @estimate.csv --time --summary""",
)
def diff(job: Job, words: tuple[str, ...], within: str | None, time: str | None, summary: bool) -> Iterator[Answer]:
    """The turn from A to B in A's axes, R_Aᵀ R_B, and its angle.

    A hint says when a common mix-up explains the difference. Two logs are compared row by row, or with --time by
    their time columns; the RMS, mean and maximum go to stderr. With one operand, stdin is A.
    """
    unit, sign = job.angle_unit, UNIT_SIGNS[job.angle_unit]
    limit = float("inf") if within is None else values.angle(within, unit, unit)
    if limit < 0:
        raise InputError(f"--within must be 0 or more, not {within}.")
    inputs, tally = pair(job, words, "diff z:30 z:31"), Tally()
    for (a, b), rows in rotations_in_step(job, inputs) if time is None else _at_common_times(job, inputs):
        q = quaternion.between(a.q, b.q)
        angle = quaternion.angle_of(q, unit)
        tally.add(angle, rows, limit + angles.convert(ROUNDING, "rad", unit))
        if not summary:
            found = hint(a, b) if job.output.format == "json" or len(rows) == 1 else None
            item = figures("difference", "Difference", "the angle from A to B", unit, {"angle": angle}, hint=found)
            remarks = [Remark("Hint", text, "caution") for text in take([found], 0) if text]
            heading = f"From A to B, in A's axes: R_Aᵀ R_B\nA is {a.rows.name}, B is {b.rows.name}"
            yield job.answer(Rotations.computed(q, rows), heading, lead=[item], remarks=remarks)
    if summary:
        more = {"count": tally.count, "line": tally.where.lines[0]}
        item = figures("summary", "Difference", f"the maximum is at {tally.place}", unit, tally.figures, **more)
        yield Answer(f"{plural(tally.count, 'row')} compared", [item], tally.where)
    elif tally.count > 1:
        job.output.close()
        rms, mean, largest = (f"{x:.6g}{sign}" for x in tally.figures.values())
        job.notices.note(f"over {tally.count} rows: RMS {rms}, mean {mean}, maximum {largest} at {tally.place}.")
    if tally.beyond:
        rows_beyond = f" at {tally.place}; {plural(tally.beyond, 'row')} in all" * (tally.count > 1)
        job.verdict = (
            f"The rotations differ by {tally.largest:.6g}{sign}, beyond --within {limit:g}{sign}{rows_beyond}."
        )


def _at_common_times(job: Job, inputs: list[Operand]) -> Iterator[tuple[list[Rotations], Rows]]:
    """Yield the rows of A that lie within the span of B, with B at their times."""
    import numpy as np

    from ..core import series
    from .timeline import Timeline

    lines = Timeline(job), Timeline(job)
    first, second = (line.samples((r.q, r.rows) for r in job.rotations(x)) for line, x in zip(lines, inputs))
    b, paired, outside = next(second, None), 0, 0
    for a in first:
        a = a._replace(t=a.t + float(lines[0].start - lines[1].start))
        outside += len(a.t)
        while b is not None:
            start, end = np.searchsorted(a.t, b.t[0] - 1e-10), np.searchsorted(a.t, b.t[-1] + 1e-10, side="right")
            if end > start:
                part = a.take(slice(start, end))
                q = series.resample(b.t, Quaternion(*b.columns), part.t)
                yield [Rotations(Quaternion(*part.columns), part.rows), Rotations(q, Rows(b.rows.name))], part.rows
                paired += len(part.t)
            if not len((a := a.take(slice(end, None))).t):
                break
            b = (later := next(second, None)) and b.take(slice(-1, None)).then(later)
    if not paired:
        raise Refusal("The logs have no time in common. Check their time columns and units.")
    if outside > paired:
        job.notices.warn("span", f"{plural(outside - paired, 'row')} of A outside the time span of B are left out.")

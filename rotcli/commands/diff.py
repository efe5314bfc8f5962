"""diff: the turn from one rotation to another, or from one log to another."""

from __future__ import annotations

from collections.abc import Iterator

from ..analysis.hints import hint
from ..analysis.pairing import rotations_in_step
from ..analysis.statistics import Tally
from ..core import angles, quaternion
from ..errors import InputError, Notices, Verdict, plural
from ..forms.describe import UNIT_SIGNS
from ..forms.rotations import Rotations, take
from ..read import values
from ..read.inputs import Inputs
from ..read.request import Timing
from ..write.answer import Answer, Remark, figures
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

ROUNDING = 1e-15  # Radians: two routes to one rotation may differ by this much.


@command(
    Arguments("[A] B"),
    Option("--within", "Exit 1 if any angle is beyond this.", "ANGLE"),
    Option("--time", "Compare two logs at A's times, by slerp of B.", "[COLUMN]", once=True),
    options.TIME_UNIT,
    Option("--summary", "Print only the RMS, mean and maximum of two logs."),
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli diff euler:30,-40,50 quat:0.7852,0.4638,-0.1966,0.3600 --within 0.01
    rotcli diff z:30 z:-30
    rotcli diff @attitude.csv @estimate.csv --time --summary""",
)
def diff(
    inputs: Inputs,
    presenter: Presenter,
    output: Output,
    notices: Notices,
    timing: Timing,
    unit: str,
    words: tuple[str, ...],
    within: str | None,
    summary: bool,
) -> Iterator[Answer]:
    """The turn from A to B in A's axes, R_Aᵀ R_B, and its angle.

    A hint says when a common mix-up explains the difference. Two logs are compared row by row, or with --time by
    their time columns; the RMS, mean and maximum go to stderr. With one operand, stdin is A.
    """
    sign = UNIT_SIGNS[unit]
    limit = float("inf") if within is None else values.angle(within, unit, unit)
    if limit < 0:
        raise InputError(f"--within must be 0 or more, not {within}.")
    given, tally = inputs.pair(words, "diff z:30 z:31"), Tally()
    if timing.column is None:
        pairs = rotations_in_step(inputs, given)
    else:
        from ..analysis.timeline import at_common_times

        pairs = at_common_times([inputs.rotations(operand) for operand in given], timing, notices)
    for (a, b), rows in pairs:
        q = quaternion.between(a.q, b.q)
        angle = quaternion.angle_of(q, unit)
        tally.add(angle, rows, limit + angles.convert(ROUNDING, "rad", unit))
        if not summary:
            found = hint(a, b) if output.format == "json" or len(rows) == 1 else None
            item = figures("difference", "Difference", "the angle from A to B", unit, {"angle": angle}, hint=found)
            remarks = [Remark("Hint", text, "caution") for text in take([found], 0) if text]
            heading = f"From A to B, in A's axes: R_Aᵀ R_B\nA is {a.rows.name}, B is {b.rows.name}"
            yield presenter.answer(Rotations.computed(q, rows), heading, lead=[item], remarks=remarks)
    if summary:
        more = {"count": tally.count, "line": tally.where.lines[0]}
        item = figures("summary", "Difference", f"the maximum is at {tally.place}", unit, tally.figures, **more)
        yield Answer(f"{plural(tally.count, 'row')} compared", [item], tally.where)
    elif tally.count > 1:
        output.close()
        rms, mean, largest = (f"{x:.6g}{sign}" for x in tally.figures.values())
        notices.note(f"over {tally.count} rows: RMS {rms}, mean {mean}, maximum {largest} at {tally.place}.")
    if tally.beyond:
        where = f" at {tally.place}; {plural(tally.beyond, 'row')} in all" if tally.count > 1 else ""
        raise Verdict(f"The rotations differ by {tally.largest:.6g}{sign}, beyond --within {limit:g}{sign}{where}.")

"""diff: the turn from one rotation to another, or from one log to another."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from ..analysis.hints import hint
from ..analysis.pairing import rotations_in_step
from ..analysis.statistics import Measure
from ..core import angles, pose, quaternion, vector
from ..core.ops import Num
from ..core.pose import Pose
from ..core.quaternion import Quaternion
from ..errors import InputError, Verdict, plural, quoted
from ..forms import poses
from ..forms.describe import UNIT_SIGNS
from ..forms.rotations import Rotations, Rows, take
from ..forms.spec import Spec
from ..notices import Notices
from ..notices.fits import Fitting
from ..reader import expression
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import Timing
from ..write.answer import Answer, Item, ReportLine, figures, quantity
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

if TYPE_CHECKING:
    from ..core.ndim import Array

ROUNDING = 1e-15  # Radians: two routes to one rotation may differ by this much.


class Compared(NamedTuple):
    pair: list[Rotations]
    rows: Rows
    is_outlier: Array | None = None  # For each row, if a fit has any outliers.


@command(
    Arguments("[A] B", are_operands=True),
    Option("--within", "Exit 1 if any angle is beyond this.", "ANGLE"),
    options.number(
        "--within-distance", "X", "With --pose: exit 1 if any distance is beyond this.", lambda x: x >= 0, "0 or more"
    ),
    Option("--time", "Compare two logs at A's times, by slerp of B.", "[COLUMN]", once=True, is_value_optional=True),
    options.TIME_UNIT,
    Option("--extrinsic", "Give the difference in reference axes, R_B R_Aᵀ."),
    Option("--symmetry", "The least angle over the body's symmetries: C4, D6, T, O, I, cubic, hexagonal…", "GROUP"),
    Option("--align", "Fit B to A as align does, and compare what is left at every row, outliers included."),
    options.FIT,
    Option("--summary", "Print only the RMS, mean and maximum of two logs."),
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    adds=("difference",),
    examples="""rotcli diff euler:30,-40,50 quat:0.7852,0.4638,-0.1966,0.3600 --within 0.01
    rotcli diff z:30 z:-30
    rotcli diff attitude.csv estimate.csv --time --summary""",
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
    within_distance: float | None,
    summary: bool,
    extrinsic: bool,
    symmetry: str | None,
    align: bool,
    fit: str | None,
) -> Iterator[Answer]:
    """The turn from A to B in A's axes, R_Aᵀ R_B, and its angle.

    A hint says when a common mix-up explains the difference. Two logs are compared row by row, or with --time by
    their time columns; the RMS, mean and maximum go to stderr. With one operand, stdin is A. With --pose,
    the distance follows the angle.
    """
    limit = inf if within is None else expression.angle(within, unit, unit)
    if limit < 0:
        raise InputError(f"--within must be 0 or more, not {within}.")
    turns = Measure("--within", limit, UNIT_SIGNS[unit], angles.convert(ROUNDING, "rad", unit))
    distances = Measure("--within-distance", inf if within_distance is None else within_distance, "", ROUNDING)
    members = None if symmetry is None else _group(symmetry)
    brief = [Spec.of("axis")] if output.is_report else None
    what = "in reference axes: R_B R_Aᵀ" if extrinsic else "in A's axes: R_Aᵀ R_B"
    if symmetry:
        what += f", the least under {symmetry} symmetry"
    given = inputs.pair(words, "diff z:30 z:31")
    if fit and not align:
        raise InputError("--fit says what --align fits. Add --align.")
    compared = _aligned(inputs, given, timing, fit, unit) if align else _pairs(inputs, given, timing)
    for (a, b), rows, is_outlier in compared:
        ends = poses.of([a, b], notices)
        if ends.unit is None and (inputs.options.defaults.pose or within_distance is not None):
            raise InputError(
                poses.NO_TRANSLATION if inputs.options.defaults.pose else "--within-distance needs --pose."
            )
        relative = _relative(ends.each[0], ends.each[1], members, extrinsic)
        change, sizes = ends.result(relative, rows), {"angle": quaternion.angle_of(relative.q, unit)}
        turns.add(sizes["angle"], rows)
        if change.translation:
            sizes["distance"] = vector.norm(vector.add(ends.each[1].t, vector.scale(-1.0, ends.each[0].t)))
            distances.add(sizes["distance"], rows)
            distances.sign = f" {ends.unit}".rstrip()
        if not summary:
            mix_up = hint(a, b) if not members and (output.format == "json" or len(rows) == 1) else None
            remarks = [ReportLine("Hint", text, "caution") for text in take([mix_up], 0) if text]
            heading = f"From A to B, {what}\nA is {a.rows.name}, B is {b.rows.name}"
            lead = [_difference(sizes, unit, ends.unit, mix_up)]
            answer = presenter.answer(change, heading, specs=brief, lead=lead, remarks=remarks)
            yield answer if is_outlier is None else _marked(answer, is_outlier)
    if summary:
        yield _summary(turns, distances, unit)
    elif turns.count > 1:
        output.close()
        for measure in (turns, distances):
            if measure.count:
                notices.note(Fitting.FIGURES(sentence=measure.sentence))
    for measure, things in ((turns, "rotations"), (distances, "positions")):
        if measure.beyond:
            raise Verdict(measure.verdict(things))


def _group(name: str) -> list[Quaternion]:
    from ..core.symmetry import CRYSTALS, group

    if (members := group(name)) is None:
        raise InputError(f"--symmetry {quoted(name)} is not a group. Give Cn, Dn, T, O, I, {', '.join(CRYSTALS)}.")
    return members


def _relative(a: Pose, b: Pose, members: list[Quaternion] | None, extrinsic: bool) -> Pose:
    if members:
        from ..core.symmetry import nearest

        b = b._replace(q=quaternion.multiply(b.q, nearest(quaternion.between(a.q, b.q), members)))
    return pose.compose(b, pose.inverse(a)) if extrinsic else pose.between(a, b)


def _pairs(inputs: Inputs, given: list[Operand], timing: Timing) -> Iterator[Compared]:
    pairs = rotations_in_step(inputs, given)
    if timing.column is not None:
        from ..analysis.common_times import at_common_times

        pairs = at_common_times([inputs.poses(operand) for operand in given], timing, inputs.notices)
    return (Compared(pair, rows) for pair, rows in pairs)


def _aligned(inputs: Inputs, given: list[Operand], timing: Timing, parts: str | None, unit: str) -> Iterator[Compared]:
    """Yield W · A · M beside B, at the same moments of the motion. The fit's outliers are among them."""
    from ..analysis.common_times import at_common_times
    from ..analysis.inspection import rereadable
    from . import align_logs

    with rereadable(inputs, given[0]) as first, rereadable(inputs, given[1]) as second:
        unseen = Notices(skip_bad=inputs.notices.skip_bad)  # The second reading gives the same notices.
        fit = align_logs.fitted(inputs.with_notices(unseen), [first, second], timing, None, parts, inputs.notices)
        inputs.notices.note(align_logs.removed(fit, unit))
        if fit.outliers:
            inputs.notices.note(Fitting.OUTLIERS_COMPARED())
        pairs = rotations_in_step(inputs, [first, second])
        if fit.by_time:
            logs = [inputs.poses(operand) for operand in (first, second)]
            pairs = at_common_times(logs, timing, inputs.notices, fit.model.delay, bridges_gaps=False)
        for (a, b), rows in pairs:
            yield Compared(fit.aligned(a, b), rows, fit.meets_outliers(rows))


def _difference(sizes: dict[str, Num], unit: str, length: str | None, mix_up: Num) -> Item:
    json = {"angle": sizes["angle"], "unit": unit, "hint": mix_up} | sizes
    meaning = "the angle from A to B" if length is None else "the angle and the distance from A to B"
    return quantity(
        "difference", "Difference", meaning, list(sizes.values()), list(sizes), [unit, length or ""][: len(sizes)], json
    )


def _marked(answer: Answer, is_outlier: Array) -> Answer:
    column = quantity("difference.outlier", "", "", [is_outlier.astype(float)], [""], json=is_outlier)
    return answer._replace(items=[*answer.items, column])


def _summary(turns: Measure, distances: Measure, unit: str) -> Answer:
    more = {"count": turns.count, "line": turns.where.lines[0]}
    items = [figures("summary", "Difference", f"the maximum is at {turns.place}", unit, turns.figures, **more)]
    if distances.count:
        length, where = distances.sign.strip(), f"the maximum is at {distances.place}"
        item = figures("summary.distance", "Distance", where, length, distances.figures, line=distances.where.lines[0])
        items.append(item._replace(json=item.json | {"unit": length or None}))
    return Answer(f"{plural(turns.count, 'row')} compared", items, turns.where)

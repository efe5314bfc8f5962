"""convert, and each form's own command, which is convert with --from filled in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..core import ops, vector
from ..core.vector import Vector
from ..errors import InputError, Notices
from ..forms import describe, grammar, reframing
from ..forms.defaults import Defaults
from ..forms.presets import PRESETS
from ..forms.rotations import Reading, Rotations
from ..forms.spec import Spec
from ..forms.table import FORMS
from ..read import operands, values
from ..read.inputs import Inputs
from ..read.operands import Operand
from ..write.answer import Answer, Remark
from ..write.presenter import Presenter, usual, writable
from . import options
from .declare import Arguments, Command, Option, command

ORDER = options.choice("--order", ("wxyz", "xyzw"), "Where a quaternion's scalar is; first by default.")
OWN_OPTIONS = {
    "dcm": (Option("--active", "The matrix is the active R; the same as the matrix command."), options.DIM),
    "matrix": (options.DIM,),
    "euler": (options.SEQ, options.EXTRINSIC),
    "quat": (
        ORDER,
        Option("--polar", "Read any quaternion as scale, axis and angle: l (cos θ + v sin θ)."),
        Option("--on", "With --polar: the product q x, for x at right angles to the axis.", "X,Y,Z"),
    ),
    "pivot": (
        Option("--clock", "Turn both pivots about the axis; the rotation stays the same.", "ANGLE"),
        Option("--through", "Show the pair built on this vector: b is along axis × vector.", "X,Y,Z"),
    ),
}
FIELDS = {"euler": "one angle for each axis of --seq", "axis": "x y z angle, or a letter and an angle"}
VALUES = """Values may have commas, brackets and units (30°, 0.5rad, 12°30'15"), be expressions (-pi/2, sqrt(2)/2), or
be pasted as another program printed them. With none, a paste, a log or records are read from stdin or -i."""


def form_command(name: str) -> Command:
    form = FORMS[name]
    fields = FIELDS.get(name, "nine numbers by rows" if form.square else " ".join(form.fields))
    unit = f", in {describe.UNIT_NAMES[form.unit]}" if form.unit else ""
    other = "euler 30 -40 50" if name != "euler" else "axis 1 2 2 50"

    @command(
        Arguments("[VALUES]..."),
        *OWN_OPTIONS.get(name, ()),
        options.FILE,
        *options.POSES_IN[1:],
        *options.ROTATIONS_OUT,
        name=name,
        text=f"{form.title}; {form.meaning}.\n\nReads {fields}{unit}, or shows a piped record in this form."
        f"\n\n{VALUES}",
        examples=f"rotcli {name} {form.example}\nrotcli {other} | rotcli {name}",
    )
    def run(
        inputs: Inputs,
        presenter: Presenter,
        unit: str,
        words: tuple[str, ...],
        active: bool,
        seq: str | None,
        extrinsic: bool,
        order: str | None,
        polar: bool,
        on: str | None,
        clock: str | None,
        through: str | None,
    ) -> Iterator[Answer]:
        pair = _pivot_flags(clock, through, unit)
        _apply_flags(inputs, presenter, seq, extrinsic, order, *pair)
        inputs.request = inputs.request._replace(specs=(Spec.of("matrix" if active else name),))
        operand = inputs.values(words, f"{name} {form.example}")
        if not polar and not on:
            return _converted(inputs, presenter, operand, change_axes=False)
        if presenter.targets:
            raise InputError("--polar shows no other form. Leave out --to.")
        from .polar import polar_form

        return polar_form(inputs, inputs.readings(operand), on, unit)

    return run


@command(
    Arguments("[VALUES]..."),
    Option("--change-axes", "Between presets with different axes, keep the physical attitude."),
    options.SEQ,
    options.EXTRINSIC,
    ORDER,
    options.DIM,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    text=f"""Convert from any form or preset to any others.

    A spec is a form or a preset with its options: euler:313, euler:xyz:extrinsic:rad, quat:xyzw, kuka, ros:quat. The
    forms are {", ".join(FORMS)}; rotcli presets lists the rest. Labelled values and headers need no --from.

    {" ".join(VALUES.split())}""",
    examples="""rotcli convert --from mrp 0.2 -0.25 0.3
    rotcli convert --from kuka 30 20 10 --to fanuc,ur,ros:quat
    rotcli convert --from px4 --deg 10 -20 60 --to ros:angles --change-axes
    rotcli convert -i attitude.csv --to euler -o angles.csv""",
)
def convert(
    inputs: Inputs,
    presenter: Presenter,
    words: tuple[str, ...],
    source: str | None,
    change_axes: bool,
    seq: str | None,
    extrinsic: bool,
    order: str | None,
) -> Iterator[Answer]:
    _apply_flags(inputs, presenter, seq, extrinsic, order)
    operand = inputs.values(words, "convert --from mrp 0.2 -0.25 0.3")
    for flag, form in _flags_given(presenter.defaults).items():
        if any(spec.tool and spec.form.name == form for spec in inputs.request.specs):
            raise InputError(f"{flag} does not change --from {source}. Put the option in the spec, or in --to.")
    return _converted(inputs, presenter, operand, change_axes)


def with_flags(defaults: Defaults, seq: str | None, extrinsic: bool, order: str | None) -> Defaults:
    return defaults._replace(seq=None if seq is None else grammar.sequence(seq), extrinsic=extrinsic, order=order)


def _apply_flags(
    inputs: Inputs,
    presenter: Presenter,
    seq: str | None,
    extrinsic: bool,
    order: str | None,
    clock: float | None = None,
    through: tuple[float, ...] | None = None,
) -> None:
    """Make --seq and its like defaults for both sides."""
    flags = with_flags(inputs.request.defaults, seq, extrinsic, order)._replace(clock=clock, through=through)
    shown = presenter.targets or usual(3)
    takes_sequence = any({"seq", "extrinsic"} & set(flags.changes(spec)) for spec in shown)
    inputs.request = inputs.request._replace(defaults=flags, output_takes_sequence=takes_sequence)
    presenter.defaults = flags


def _flags_given(flags: Defaults) -> dict[str, str]:
    """Return each flag that was given, and the form that it is for."""
    given = {"--seq": flags.seq, "--extrinsic": flags.extrinsic, "--order": flags.order}
    return {flag: "quat" if flag == "--order" else "euler" for flag, value in given.items() if value}


def _warn_of_unused_flags(reading: Reading, presenter: Presenter) -> None:
    """A flag that is meant for a preset, or for a spec that says otherwise, would be lost in silence."""
    flags, shown = presenter.defaults, presenter.targets or usual(3)
    for flag, form in _flags_given(flags).items():
        is_used = any(flag[2:] in flags.changes(spec) for spec in shown) or any(
            fact.source == flag for fact in reading.facts.values()
        )
        others = [spec for spec in shown if spec.form.name == form and spec.tool]
        if others and not is_used:
            presenter.notices.warn_once(f"{flag} does not change --to {others[0]}. Put the option in the spec.")


def _pivot_flags(clock: str | None, through: str | None, unit: str) -> tuple[float | None, tuple[float, ...] | None]:
    direction = None if through is None else tuple(operands.numbers(through, 3, "--through"))
    if direction and not any(direction):
        raise InputError("--through is zero, so it has no direction. Give a vector off the axis.")
    return None if clock is None else values.angle(clock, unit, "deg"), direction


def _converted(inputs: Inputs, presenter: Presenter, operand: Operand, change_axes: bool) -> Iterator[Answer]:
    asked, flags = operand.request.specs, presenter.defaults
    for rotations in inputs.rotations(operand):
        assert rotations.reading
        reading = rotations.reading
        _warn_of_unused_flags(reading, presenter)
        specs = _shown(asked, reading, rotations.dim)
        shown = presenter.targets or (asked if reading.recorded or reading.states_its_form else ())
        rotations, remarks = _in_target_axes(rotations, shown, change_axes, inputs.notices)
        if reading.leaves_translation and (rotations.is_new or _changes_direction(reading, presenter.targets or ())):
            inputs.warn_of_translation(rotations.rows.name)
        if flags.through:
            _check_through(flags.through, rotations, inputs.notices)
        yield presenter.answer(rotations, describe.heading(reading), specs=specs, remarks=remarks)


def _shown(asked: Sequence[Spec], reading: Reading, dim: int) -> list[Spec]:
    """The one rule: bare numbers get the usual forms, and anything that names its own form gets the command's."""
    spec = reading.spec
    if reading.recorded or reading.states_its_form:
        return list(asked) or usual(dim)
    if own := [other for other in asked if (other.form, other.part) == (spec.form, spec.part)]:
        return usual(dim, *map(writable, own))
    return list(asked) or usual(dim, spec.origin or Spec.of(spec.form))


def _changes_direction(reading: Reading, targets: Sequence[Spec]) -> bool:
    """COLMAP's T belongs to the inverse pose, so it is untrue beside a direct rotation; and t beside an inverse one."""
    is_inverse = reading.spec.inverse and not reading.recorded
    return any(spec.inverse != is_inverse for spec in targets) if targets else is_inverse


def _check_through(through: Vector, rotations: Rotations, notices: Notices) -> None:
    swing = vector.norm(vector.cross(vector.unit(rotations.q.v, (0.0, 0.0, 0.0)), vector.unit(through)))
    if count := ops.count((swing <= 4 * ops.EPS) & (ops.largest(rotations.q.v) > 0)):
        notices.warn("through", "--through lies along the axis, so it fixes no pair; any pair is shown.", count)


def _in_target_axes(
    rotations: Rotations, shown: Sequence[Spec], change_axes: bool, notices: Notices
) -> tuple[Rotations, list[Remark]]:
    """A preset changes notation, never axes, unless --change-axes asks."""
    assert rotations.reading
    old, new = (
        list(dict.fromkeys(spec.tool for spec in specs if spec.preset and any(spec.preset.axes)))
        for specs in (rotations.reading.given, shown)
    )
    changes = {(a, b): reframing.between(PRESETS[a], PRESETS[b]) for a in old for b in new}
    if not change_axes:
        for source, target in [(a, b) for (a, b), change in changes.items() if change.sides and b not in old][:1]:
            text = f"{source} and {target} use different axes, and only the notation was changed."
            notices.warn("axes", f"{text} Add --change-axes to keep the physical attitude.", len(rotations.rows))
        return rotations, []
    if len(changes) != 1:
        names = ", ".join(name for name, preset in PRESETS.items() if any(preset.axes))
        raise InputError(f"--change-axes needs one of these presets on each side: {names}. For other axes use frame.")
    (change,) = changes.values()
    if change.assumed:
        notices.warn_once(
            f"The handedness changes, and one side does not fix its {change.assumed} axes, so they are chosen: "
            f"{change}. For other axes use frame."
        )
    return change.keeping_checks(rotations), [Remark("Axes", f"changed: {change}")]

"""convert, and each form's own command, which is convert with --from filled in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..core import axes, ops, vector
from ..core.vector import Vector
from ..errors import InputError, Notices
from ..forms import describe, grammar
from ..forms.rotations import Reading, Rotations
from ..forms.spec import XYZW, Spec
from ..forms.table import ANY_DIMENSION, FORMS
from ..read import operands, pastes, values
from ..read.inputs import Inputs
from ..read.operands import Operand
from ..write.answer import Answer, Remark
from ..write.presenter import Presenter, usual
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
        *options.ROTATIONS_IN[1:],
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
        inputs.want = inputs.want._replace(specs=(Spec.of("matrix" if active else name),))
        flags = Flags(seq, extrinsic, order, inputs.dim, *_pivot_flags(clock, through, unit))
        readings = _readings(inputs, presenter, flags, words, f"{name} {form.example}")
        if not polar and not on:
            return _converted(inputs, presenter, flags, readings, change_axes=False)
        if presenter.targets:
            raise InputError("--polar shows no other form. Leave out --to.")
        from .polar import polar_form

        return polar_form(inputs, readings, on, unit)

    return run


@command(
    Arguments("[VALUES]..."),
    Option("--change-axes", "Between presets with different axes, keep the physical attitude."),
    options.SEQ,
    options.EXTRINSIC,
    ORDER,
    options.DIM,
    options.FILE,
    *options.ROTATIONS_IN,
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
    given = {"--seq": seq, "--extrinsic": extrinsic, "--order": order}
    for spec in inputs.want.specs:
        lost = [flag for flag, value in given.items() if value and (flag == "--order") != bool(spec.seq)]
        if lost and (spec.tool or spec.stated & {"seq", "order"}):
            raise InputError(f"{lost[0]} does not change --from {source}. Put the option in the spec, or in --to.")
    flags = Flags(seq, extrinsic, order, inputs.dim)
    readings = _readings(inputs, presenter, flags, words, "convert --from mrp 0.2 -0.25 0.3")
    return _converted(inputs, presenter, flags, readings, change_axes)


class Flags(NamedTuple):
    seq: str | None
    extrinsic: bool
    order: str | None
    dim: int | None
    clock: float | None = None
    through: tuple[float, ...] | None = None


def _pivot_flags(clock: str | None, through: str | None, unit: str) -> tuple[float | None, tuple[float, ...] | None]:
    direction = None if through is None else tuple(operands.numbers(through, 3, "--through"))
    if direction and not any(direction):
        raise InputError("--through is zero, so it has no direction. Give a vector off the axis.")
    return None if clock is None else values.angle(clock, unit, "deg"), direction


def with_flags(spec: Spec, flags: Flags) -> Spec:
    """Apply --seq and its like. They are defaults for both sides, and yield to what a spec says itself."""
    name = spec.form.name
    changes: dict[str, Any] = {}
    if spec.tool:
        return spec
    if name == "euler" and "seq" not in spec.stated:
        changes |= {"seq": grammar.sequence(flags.seq)} if flags.seq is not None else {}
        changes |= {"extrinsic": True} if flags.extrinsic else {}
    if name == "quat" and flags.order:
        changes["order"] = XYZW if flags.order == "xyzw" else ()
    if name in ANY_DIMENSION and flags.dim:
        changes["dim"] = flags.dim
    if name == "pivot" and flags.clock is not None:
        changes["clock"] = flags.clock
    if name == "pivot" and flags.through is not None:
        changes["through"] = flags.through
    return spec.but(**{key: value for key, value in changes.items() if key not in spec.stated})


def _writable(spec: Spec) -> Spec:
    return replace(spec, seq="321", extrinsic=False, order=()) if spec.seq and not spec.gimbals else spec


def _readings(
    inputs: Inputs, presenter: Presenter, flags: Flags, words: tuple[str, ...], example: str
) -> Iterable[Reading]:
    inputs.want = inputs.want._replace(specs=tuple(with_flags(spec, flags) for spec in inputs.want.specs))
    presenter.targets = presenter.targets and [_writable(with_flags(spec, flags)) for spec in presenter.targets]
    if len(words) == 1 and (words[0] == "-" or words[0].startswith("@")):
        return inputs.readings(inputs.operand(words[0], example))
    return _typed(inputs, words) if words else inputs.readings(inputs.operand(None, example))


def _converted(
    inputs: Inputs, presenter: Presenter, flags: Flags, readings: Iterable[Reading], change_axes: bool
) -> Iterator[Answer]:
    for rotations in inputs.checked(readings):
        assert rotations.reading
        reading = rotations.reading
        specs = _shown(inputs.want.specs, flags, reading, rotations.dim)
        shown = presenter.targets or (inputs.want.specs if reading.recorded else ())
        rotations, remarks = _in_target_axes(rotations, shown, change_axes, inputs.notices)
        if flags.through:
            _check_through(flags.through, rotations, inputs.notices)
        yield presenter.answer(rotations, describe.heading(reading), specs=specs, remarks=remarks)


def _typed(inputs: Inputs, words: tuple[str, ...]) -> list[Reading]:
    if inputs.path is not None or inputs.want.columns:
        raise InputError("-i and --columns are for files and pipes. Leave them out, or leave out the values.")
    name = words[0].partition(":")[0].lower()
    if len(words) == 1 and not inputs.want.specs and (name in grammar.NAMES or name in ("x", "y", "z")):
        operand: Operand = inputs.parse(words[0])
        inputs.want = operand.want
        return list(inputs.readings(operand))
    if words[0].lstrip("[ \n").startswith('{"'):
        from ..read.syntax.records import Records

        return list(Records(iter([" ".join(words) + "\n"]), inputs.want, "The argument", inputs.notices))
    return pastes.typed(words, inputs.want)


def _shown(asked: Sequence[Spec], flags: Flags, reading: Reading, dim: int) -> list[Spec]:
    """The one rule: bare numbers get the usual forms, and anything that names its own form gets the command's."""
    spec = reading.spec
    own = [s for s in asked if (s.form, s.part) == (spec.form, spec.part) and not reading.recorded]
    if asked and not own:
        return [_writable(s) for s in asked]
    plain = grammar.parts(spec.tool)[spec.part] if spec.tool and not reading.recorded else Spec.of(spec.form)
    read = own or ([] if reading.recorded else [plain])
    return usual(dim, *(_writable(s) for s in read)) if own else [with_flags(s, flags) for s in usual(dim, *read)]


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
        {s.tool: s.preset.axes for s in specs if s.preset and s.preset.axes}
        for specs in (rotations.reading.given, shown)
    )
    if not change_axes:
        for source, target in [(a, b) for a in old for b in new if old[a] != new[b] and b not in old][:1]:
            notices.warn(
                "axes",
                f"{source} and {target} use different axes, and only the notation was changed. "
                "Add --change-axes to keep the physical attitude.",
                len(rotations.rows),
            )
        return rotations, []
    if len(old) != 1 or len(new) != 1:
        raise InputError(
            "--change-axes needs one of px4, ros, unity and unreal on each side. For other axes use frame."
        )
    (world, body), (new_world, new_body) = *old.values(), *new.values()
    q = axes.reframe(rotations.q, axes.turn(world, new_world), axes.turn(body, new_body))
    changed = replace(Rotations.computed(q, rotations.rows), measured=rotations.measured)
    return changed, [Remark("Axes", f"changed: world {world} → {new_world}, body {body} → {new_body}")]

"""convert, and each form's own command, which is convert with --from filled in."""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import InputError
from ..forms import describe, grammar
from ..forms.defaults import Defaults
from ..forms.spec import Spec
from ..forms.table import FORMS
from ..reader import expression, operands
from ..reader.inputs import Inputs
from ..reader.words import is_sequence
from ..write.answer import Answer
from ..write.output import Output
from ..write.presenter import Presenter, usual, writable
from . import options
from .conversion import converted
from .declare import Arguments, Command, Option, command
from .form_input import read_input

ORDER = options.choice("--order", ("wxyz", "xyzw"), "Where a quaternion's scalar is; first by default.")
CHANGE_AXES = Option("--change-axes", "Between presets with different axes, keep the physical attitude.")
FLAGS = (options.SEQ, options.EXTRINSIC, ORDER)
OWN_OPTIONS = {
    "dcm": (Option("--active", "The matrix is the active R; the same as the matrix command."), options.DIM),
    "matrix": (options.DIM,),
    "euler": (
        Option("--axes", "Davenport angles, about these three axes: '0,0,1;0,1,0;1,0,1'.", "A;B;C"),
        Option("--steps", "Show the matrix of each turn, and their product."),
        Option("--exact", "Show entries such as √3/2. It needs the formula extra."),
    ),
    "quat": (
        Option("--polar", "Read any quaternion as scale, axis and angle: l (cos θ + v sin θ)."),
        Option("--on", "With --polar: the product q x, for x at right angles to the axis.", "X,Y,Z", values=3),
    ),
    "pivot": (
        Option("--clock", "Turn both pivots about the axis; the rotation stays the same.", "ANGLE"),
        Option("--through", "Show the pair built on this vector: b is along axis × vector.", "X,Y,Z", values=3),
    ),
}
OTHER_EXAMPLES = {
    **dict.fromkeys(("dcm", "quat"), "--seq 321 30 -40 50"),
    "matrix": "'Rz(30) Rx(20)'",
    "euler": "--from quat 0.8 0 0 0.6",
}
FIELDS = {"euler": "one angle for each axis of --seq", "axis": "x y z angle, or a letter and an angle"}
VALUES = """Values may have commas, brackets and units (30°, 0.5rad, 12°30'15"), be expressions (-pi/2, sqrt(2)/2), or
be pasted as another program printed them. In their place, name a file, or pipe in a paste, a log or records."""
TO_OPK = """From yaw, pitch and roll to omega, phi and kappa, the axes change too. For a gimbal, which looks down at
a pitch of -90°, use --from dji --to pix4d --change-axes. For an aircraft with a fixed camera that looks down, with the
top of the image forward, use frame as in the last example."""
TO_OPK_EXAMPLES = """
rotcli convert --from dji 30 -80 0 --to pix4d:angles --change-axes
rotcli frame euler:30,20,10 --world ned:enu --body frd:rfu --to opk"""
DATES = "DUT1 is UT1 − UTC in seconds, and XP and YP are the polar motion in arcseconds. It needs the astro extra."


def form_command(name: str) -> Command:
    form = FORMS[name]
    fields = FIELDS.get(name, "nine numbers by rows" if form.square else " ".join(form.fields))
    unit = f", in {describe.UNIT_NAMES[form.unit]}" if form.unit else ""
    angles = "" if len(form.fields) == 3 else " With --seq, one number for each axis is Euler angles."
    other = "euler 30 -40 50" if name != "euler" else "axis 1 2 2 50"
    advice, more_examples = (f"{TO_OPK}\n\n", TO_OPK_EXAMPLES) if name == "opk" else ("", "")

    @command(
        Arguments("[VALUES]..."),
        *OWN_OPTIONS.get(name, ()),
        *FLAGS,
        options.FILE,
        *options.POSES_IN,
        *options.ROTATIONS_OUT,
        name=name,
        adds=("steps", "exact"),
        text=f"{form.title}; {form.meaning}.\n\nReads {fields}{unit}, or shows in this form a piped record, "
        f"an operand, or the values of --from.{angles}\n\n{advice}{VALUES}",
        examples=f"rotcli {name} {form.example}\nrotcli {name} {OTHER_EXAMPLES.get(name, 'z:90')}\n"
        f"rotcli {other} | rotcli {name}{more_examples}",
    )
    def run(
        inputs: Inputs,
        presenter: Presenter,
        unit: str,
        words: tuple[str, ...],
        output: Output,
        active: bool = False,
        seq: str | None = None,
        extrinsic: bool = False,
        order: str | None = None,
        polar: bool = False,
        on: str | None = None,
        clock: str | None = None,
        through: str | None = None,
        axes: str | None = None,
        steps: bool = False,
        exact: bool = False,
    ) -> Iterator[Answer]:
        if name == "euler" and len(words) > 1 and is_sequence(words) and (seq is None or not words[0].isdigit()):
            if seq is not None and grammar.sequence(seq) != grammar.sequence(words[0]):
                raise InputError(f"--seq {seq} and {words[0]} are two sequences. Give one.")
            seq, words = words[0], words[1:]
        if axes is not None and (seq or steps or exact):
            raise InputError("--axes takes the place of a sequence, and does not go with --seq, --steps or --exact.")
        pair = _pivot_flags(clock, through, unit)
        _apply_flags(inputs, presenter, seq, extrinsic, order, *pair)
        spec = Spec.of("matrix" if active else name)
        if axes is not None:
            spec = grammar.davenport(operands.rows(axes, "--axes"), extrinsic)
        operand = read_input((spec,), inputs, words, f"{name} {form.example}")
        if steps or exact:
            from .by_hand import worked

            answers = converted(inputs, presenter, operand, change_axes=False, own=(spec,))
            return worked(answers, writable(presenter.defaults.applied(spec)), steps, exact, output)
        if not polar and not on:
            return converted(inputs, presenter, operand, change_axes=False, own=(spec,))
        if presenter.targets:
            raise InputError("--polar shows no other form. Leave out --to.")
        from .polar import polar_form

        return polar_form(inputs, inputs.readings(operand), on, unit)

    return run


def spec_command(text: str) -> Command:
    """Return a spec as a command, which acts as a form's does."""
    specs = grammar.parse(text)
    about = f"Reads values as {text}, or shows a piped record in it. See also rotcli presets.\n\n{VALUES}"
    examples = "rotcli kuka 30 20 10\nrotcli euler 30 -40 50 | rotcli rpy"
    if (form := specs[0].form).dated:
        about = f"{form.title}; {form.meaning}.\n\nReads {form.dated}, or a table of them. {DATES}"
        examples = "rotcli itrf 2007-04-05T12:00:00 -0.072 0.035 0.483\nrotcli teme 2004-04-06T07:51:28"

    @command(
        Arguments("[VALUES]..."),
        CHANGE_AXES,
        *(FLAGS if text in FORMS else ()),
        options.FILE,
        *options.POSES_IN,
        *options.ROTATIONS_OUT,
        name=text,
        text=about,
        examples=examples,
    )
    def run(
        inputs: Inputs,
        presenter: Presenter,
        words: tuple[str, ...],
        change_axes: bool,
        seq: str | None = None,
        extrinsic: bool = False,
        order: str | None = None,
    ) -> Iterator[Answer]:
        _apply_flags(inputs, presenter, seq, extrinsic, order)
        return converted(inputs, presenter, read_input(specs, inputs, words, f"{text} VALUES"), change_axes, specs)

    return run


@command(
    Arguments("[VALUES]..."),
    CHANGE_AXES,
    *FLAGS,
    options.DIM,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    text=f"""Convert from any form or preset to any others.

    A spec is a form or a preset with its options: euler:313, euler:xyz:extrinsic:rad, quat:xyzw, kuka, ros:quat. The
    forms are {", ".join(FORMS)}; rotcli presets lists the rest. Labelled values and headers need no --from.

    {" ".join(TO_OPK.split())}

    {" ".join(VALUES.split())}""",
    examples="""rotcli convert --from mrp 0.2 -0.25 0.3
    rotcli convert --from kuka 30 20 10 --to fanuc,ur,ros:quat
    rotcli convert --from px4 --deg 10 -20 60 --to ros:angles --change-axes
    rotcli convert attitude.csv --to euler -o angles.csv"""
    + TO_OPK_EXAMPLES,
)
def convert(
    inputs: Inputs,
    presenter: Presenter,
    words: tuple[str, ...],
    change_axes: bool,
    seq: str | None,
    extrinsic: bool,
    order: str | None,
) -> Iterator[Answer]:
    _apply_flags(inputs, presenter, seq, extrinsic, order)
    return converted(inputs, presenter, read_input((), inputs, words, "convert --from mrp 0.2 -0.25 0.3"), change_axes)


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
    flags = with_flags(inputs.options.defaults, seq, extrinsic, order)._replace(clock=clock, through=through)
    shown = presenter.targets or usual(3)
    takes_sequence = any({"seq", "extrinsic"} & set(flags.changes(spec)) for spec in shown)
    inputs.options = inputs.options._replace(defaults=flags, output_takes_sequence=takes_sequence)
    presenter.defaults = flags


def _pivot_flags(clock: str | None, through: str | None, unit: str) -> tuple[float | None, tuple[float, ...] | None]:
    direction = None if through is None else tuple(operands.numbers(through, 3, "--through"))
    if direction and not any(direction):
        raise InputError("--through is zero, so it has no direction. Give a vector off the axis.")
    return None if clock is None else expression.angle(clock, unit, "deg"), direction

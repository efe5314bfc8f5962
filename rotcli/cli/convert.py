"""convert, and each form's own command, which is convert with --from filled in."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..core import axes
from ..errors import InputError
from ..forms import describe, grammar
from ..forms.rotations import Reading, Rotations
from ..forms.spec import XYZW, Spec
from ..forms.table import ANY_DIMENSION, FORMS
from ..read import operands, paste, values
from ..read.operands import Operand
from ..write.answer import Answer, Remark
from . import options
from .command import Command, Option, command
from .job import Job

ORDER = options.choice("--order", ("wxyz", "xyzw"), "Where a quaternion's scalar is; first by default.")
OWN_OPTIONS = {
    "dcm": (options.flag("--active", "The matrix is the active R; the same as the matrix command."), options.DIM),
    "matrix": (options.DIM,),
    "euler": (options.SEQ, options.EXTRINSIC),
    "quat": (
        ORDER,
        options.flag("--polar", "Read any quaternion as scale, axis and angle: l (cos θ + v sin θ)."),
        Option("--on", metavar="X,Y,Z", help="With --polar: the product q x, for x at right angles to the axis."),
    ),
    "pivot": (
        Option("--clock", metavar="ANGLE", help="Turn both pivots about the axis; the rotation stays the same."),
        Option("--through", metavar="X,Y,Z", help="Show the pair built on this vector: b is along axis × vector."),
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
        options.operands("[VALUES]..."),
        *OWN_OPTIONS.get(name, ()),
        options.FILE,
        *options.ROTATIONS_IN[1:],
        *options.ROTATIONS_OUT,
        name=name,
        text=f"{form.title}; {form.meaning}.\n\nReads {fields}{unit}, or shows a piped record in this form."
        f"\n\n{VALUES}",
        examples=f"rotcli {name} {form.example}\nrotcli {other} | rotcli {name}",
    )
    def run(job: Job, words: tuple[str, ...]) -> Iterator[Answer]:
        job.want = job.want._replace(specs=(Spec.of("matrix" if job.options.get("active") else name),))
        return _convert(job, words, f"{name} {form.example}")

    return run


@command(
    options.operands("[VALUES]..."),
    options.flag("--change-axes", "Between presets with different axes, keep the physical attitude."),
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
def convert(job: Job, words: tuple[str, ...]) -> Iterator[Answer]:
    return _convert(job, words, "convert --from mrp 0.2 -0.25 0.3")


def with_flags(spec: Spec, job: Job) -> Spec:
    """Apply --seq and its like. They are defaults for both sides, and yield to what a spec says itself."""
    given, name = job.options, spec.form.name
    changes: dict[str, Any] = {}
    if spec.tool:
        return spec
    if name == "euler" and "seq" not in spec.stated:
        changes |= {"seq": grammar.sequence(given["seq"])} if given.get("seq") is not None else {}
        changes |= {"extrinsic": True} if given.get("extrinsic") else {}
    if name == "quat" and given.get("order"):
        changes["order"] = XYZW if given["order"] == "xyzw" else ()
    if name in ANY_DIMENSION and given.get("dim"):
        changes["dim"] = given["dim"]
    if name == "pivot" and given.get("clock") is not None:
        changes["clock"] = values.angle(given["clock"], job.angle_unit, "deg")
    if name == "pivot" and given.get("through") is not None:
        changes["through"] = tuple(operands.numbers(given["through"], 3, "--through"))
        if not any(changes["through"]):
            raise InputError("--through is zero, so it has no direction. Give a vector off the axis.")
    return spec.but(**{key: value for key, value in changes.items() if key not in spec.stated})


def _writable(spec: Spec) -> Spec:
    return replace(spec, seq="321", extrinsic=False, order=()) if spec.seq and not spec.gimbals else spec


def _convert(job: Job, words: tuple[str, ...], example: str) -> Iterator[Answer]:
    given = job.options
    for spec in job.want.specs:
        flags = [
            f"--{key}" for key in ("seq", "extrinsic", "order") if given.get(key) and (key == "order") != bool(spec.seq)
        ]
        if flags and (spec.tool or spec.stated & {"seq", "order"}):
            raise InputError(
                f"{flags[0]} does not change --from {given['source']}. Put the option in the spec, or in --to."
            )
    job.want = job.want._replace(specs=tuple(with_flags(spec, job) for spec in job.want.specs))
    job.targets = job.targets and [_writable(with_flags(spec, job)) for spec in job.targets]
    readings: Iterator[Reading]
    if len(words) == 1 and (words[0] == "-" or words[0].startswith("@")):
        readings = job.readings(job.operand(words[0], example))
    elif words:
        readings = iter(_typed(job, words))
    else:
        readings = job.readings(job.operand(None, example))
    if given.get("polar") or given.get("on"):
        from .polar import polar

        yield from polar(job, readings)
        return
    for rotations in job.checked(readings):
        assert rotations.reading
        heading, specs = describe.heading(rotations.reading), _shown(job, rotations.reading, rotations.dim)
        rotations, remarks = _in_target_axes(job, rotations)
        _check_through(job, rotations)
        yield job.answer(rotations, heading, specs=specs, remarks=remarks)


def _typed(job: Job, words: tuple[str, ...]) -> list[Reading]:
    if job.options["input"] is not None or job.want.columns:
        raise InputError("-i and --columns are for files and pipes. Leave them out, or leave out the values.")
    name = words[0].partition(":")[0].lower()
    if len(words) == 1 and not job.want.specs and (name in grammar.NAMES or name in ("x", "y", "z")):
        operand: Operand = job.parse(words[0])
        job.want = operand.want
        return list(job.readings(operand))
    if words[0].lstrip("[ \n").startswith('{"'):
        from ..read.records import Records

        return list(Records(iter([" ".join(words) + "\n"]), job.want, "The argument", job.notices))
    return paste.typed(words, job.want)


def _shown(job: Job, reading: Reading, dim: int) -> list[Spec]:
    """The one rule: bare numbers get the usual forms, and anything that names its own form gets the command's."""
    spec = reading.spec
    own = [s for s in job.want.specs if (s.form, s.part) == (spec.form, spec.part) and not reading.recorded]
    if job.want.specs and not own:
        return [_writable(s) for s in job.want.specs]
    plain = grammar.parts(spec.tool)[spec.part] if spec.tool and not reading.recorded else Spec.of(spec.form)
    read = own or ([] if reading.recorded else [plain])
    return job.usual(dim, *(_writable(s) for s in read)) if own else [with_flags(s, job) for s in job.usual(dim, *read)]


def _check_through(job: Job, rotations: Rotations) -> None:
    if job.options.get("through") is not None:
        from ..core import ops, vector

        through = with_flags(Spec.of("pivot"), job).through or ()
        swing = vector.norm(vector.cross(vector.unit(rotations.q.v, (0.0, 0.0, 0.0)), vector.unit(through)))
        if count := ops.count((swing <= 4 * ops.EPS) & (ops.largest(rotations.q.v) > 0)):
            job.notices.warn("through", "--through lies along the axis, so it fixes no pair; any pair is shown.", count)


def _in_target_axes(job: Job, rotations: Rotations) -> tuple[Rotations, list[Remark]]:
    """A preset changes notation, never axes, unless --change-axes asks."""
    assert rotations.reading
    shown = job.targets or (job.want.specs if rotations.reading.recorded else ())
    old, new = (
        {s.tool: s.preset.axes for s in specs if s.preset and s.preset.axes}
        for specs in (rotations.reading.given, shown)
    )
    if not job.options.get("change_axes"):
        for source, target in [(a, b) for a in old for b in new if old[a] != new[b] and b not in old][:1]:
            job.notices.warn(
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

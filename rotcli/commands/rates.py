"""rates: kinematics at an attitude, or along a log."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..analysis import form_rates
from ..analysis.form_rates import Law
from ..core import angles, kinematics, ops, quaternion, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError
from ..forms import grammar
from ..forms.rotations import Rotations
from ..forms.spec import Spec
from ..notices.results import Check
from ..reader import operands
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import Timing
from ..write.answer import Answer, quantity
from ..write.output import Output
from ..write.presenter import Presenter, usual
from . import options, rate_items
from .declare import Option, command

EXAMPLE = "rates --at euler:30,-40,50 --omega 1,2,3"
OMEGA = Option("--omega", "The angular velocity.", "X,Y,Z", values=3)
EULER_RATES = Option("--euler-rates", "The rates of the Euler angles, in their order.", "A,B,C", values=3)
AXIS_RATES = Option("--axis-rates", "The rates of the unit axis and of the angle.", "X,Y,Z,A", values=4)
QUAT_RATE = Option(
    "--quat-rate", "The quaternion's rate; in the order of --at, if that is a quaternion.", "W,X,Y,Z", values=4
)


class Known(NamedTuple):
    """The one rate that the user gave."""

    option: Option
    text: str
    frame: str


@command(
    Option("--at", "The attitude, as an operand; by default it is read from stdin.", "A", offers="operands", once=True),
    OMEGA,
    options.FRAME,
    EULER_RATES,
    AXIS_RATES,
    QUAT_RATE,
    Option("--point", "A point in the body, whose velocity is wanted.", "X,Y,Z", values=3),
    Option("--velocity", "That point's own velocity within the body.", "X,Y,Z", values=3),
    Option("--jacobian", "Add the matrix from ω in rad/s to each form's rate in radians."),
    options.SEQ,
    options.EXTRINSIC,
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    adds=("rates", "jacobian", "velocity"),
    exclusive=(OMEGA, EULER_RATES, AXIS_RATES, QUAT_RATE),
    examples=f"""rotcli {EXAMPLE}
    rotcli rates --at z:90 --euler-rates 10,0,0 --point 1,0,0
    rotcli rates -i attitude.csv --to quat --csv""",
)
def rates(
    inputs: Inputs,
    presenter: Presenter,
    output: Output,
    timing: Timing,
    unit: str,
    at: str | None,
    omega: str | None,
    euler_rates: str | None,
    axis_rates: str | None,
    quat_rate: str | None,
    seq: str | None,
    extrinsic: bool,
    rate: float | None,
    frame: str | None,
    point: str | None,
    velocity: str | None,
    jacobian: bool,
) -> Iterator[Answer]:
    """From one rate at an attitude, all the others; or the angular velocity along a log.

    Angular rates are in deg/s unless --rad, and the rates of plain numbers are per second. Rates belong to the numbers
    as they were typed. Euler rates are shown in the sequence of --seq, or of --to, or else of the attitude; those of
    --euler-rates never follow --to. With no rate given, a log is differentiated to second order.
    """
    frame = frame or "body"
    texts = {OMEGA: omega, EULER_RATES: euler_rates, AXIS_RATES: axis_rates, QUAT_RATE: quat_rate}
    known = next((Known(option, text, frame) for option, text in texts.items() if text is not None), None)
    if timing.column is not None and rate:
        raise InputError("--time and --rate do not go together. Choose one.")
    if velocity is not None and point is None:
        raise InputError("--velocity is that of a point. Give the point with --point X,Y,Z.")
    motion = (
        None
        if point is None
        else (operands.numbers(point, 3, "--point"), operands.numbers(velocity or "0,0,0", 3, "--velocity"))
    )
    operand = inputs.operand(at, EXAMPLE)
    found: Iterator[tuple[Rotations, Vector | None]]
    if known:
        found = ((r, _omega(known, r, _sequence(r, seq, extrinsic, unit), inputs)) for r in inputs.rotations(operand))
    elif jacobian and not motion:
        found = ((r, None) for r in inputs.rotations(operand))
    else:
        found = _along_log(inputs, operand, timing, rate, unit)
    for rotations, body in found:
        shown = [
            spec
            for spec in presenter.targets or ()
            if spec.gimbals and not spec.inverse and seq is None and not extrinsic
        ]
        spec = shown[0].in_unit(unit) if shown else _sequence(rotations, seq, extrinsic, unit)
        laws = _laws(rotations, spec, presenter)
        items = [] if body is None else rate_items.rates(rotations.q, laws, body, unit, len(rotations.rows) == 1)
        lead = items[:1] if frame == "body" or known else items[1:2]
        if jacobian:
            items += rate_items.jacobians(laws, form_rates.unit_turns(rotations.q, frame), frame)
        if motion and body is not None:
            moving = kinematics.point_velocity(rotations.q, _in_radians(body, unit), *motion)
            items.append(quantity("velocity", "Velocity", "of the point, in reference axes, per second", moving))
        heading, lead = f"Rates at {rotations.rows.name}", lead or items[:1]
        answer = presenter.answer(rotations, heading, *items, specs=usual(3, spec), values=partial(_values, presenter))
        if output.is_report and not presenter.targets:  # The attitude is known; only the rates are new.
            answer = answer._replace(items=[item for item in answer.items if item.spec is None or item.spec.gimbals])
        bare = items[-1:] if motion else lead
        yield answer._replace(brief=lead, bare=answer.bare if presenter.targets else bare)


def _values(presenter: Presenter, rotations: Rotations, spec: Spec) -> Vector:
    return form_rates.as_given(rotations, spec) or presenter.values(rotations, spec)


def _laws(rotations: Rotations, euler: Spec, presenter: Presenter) -> dict[str, Law]:
    """Return each form's law at the numbers that are shown. Columns and code get the last three only by --to."""
    specs = {"euler": euler, "axis": Spec.of("axis"), "quat": Spec.of("quat")}
    asked = {spec.form.name: spec for spec in presenter.targets or () if not spec.inverse}
    for name in rate_items.TITLES:
        if name in asked or presenter.format in ("json", "table") or presenter.is_for_get:
            specs[name] = asked.get(name, Spec.of(name))
    return {name: form_rates.law(spec, _values(presenter, rotations, spec)) for name, spec in specs.items()}


def _in_radians(omega: Vector, unit: str) -> Vector:
    return [angles.convert(x, unit, "rad") for x in omega]


def _given(rotations: Rotations, *forms: str) -> list[tuple[Spec, Vector]]:
    given = rotations.reading.given.items() if rotations.reading else ()
    return [(spec, values) for spec, values in given if spec.form.name in forms and not spec.inverse]


def _sequence(rotations: Rotations, seq: str | None, extrinsic: bool, unit: str) -> Spec:
    """Return the Euler convention that the rates are in."""
    if seq is not None or extrinsic:
        digits = grammar.sequence("321" if seq is None else seq)
        specs = grammar.parse_list(f"euler:{digits}:{'extrinsic' if extrinsic else 'intrinsic'}")
    else:
        specs = [spec for spec, _ in _given(rotations, "euler", "opk") if spec.gimbals] or [Spec.of("euler")]
    return specs[0].in_unit(unit)


def _omega(known: Known, rotations: Rotations, spec: Spec, inputs: Inputs) -> Vector:
    """Return the body rate, in the spec's unit. Rates belong to the attitude's numbers as they were given."""
    turning = {AXIS_RATES: range(3, 4), QUAT_RATE: range(0)}.get(known.option, range(3))
    text, option, q, unit = known.text.replace("/s", ""), known.option.flag, rotations.q, spec.unit
    numbers = operands.numbers(text, known.option.values, option, turning, unit)
    x = [n if i in turning else angles.convert(n, "rad", unit) for i, n in enumerate(numbers)]
    if known.option is OMEGA:
        return x if known.frame == "body" else kinematics.to_body(q, x)
    if known.option is EULER_RATES:
        same = [
            (s, v)
            for s, v in _given(rotations, "euler", "opk")
            if (s.gimbals, s.extrinsic) == (spec.gimbals, spec.extrinsic)
        ]
        at, written = same[0] if same else (spec, rotations.values(spec))
        return kinematics.from_euler_rates(spec.restore(x), at.restore(written), at.gimbals, at.extrinsic, at.unit)
    if known.option is AXIS_RATES:
        e = vector.unit(next((s.restore(v)[:3] for s, v in _given(rotations, "axis")), quaternion.canonical(q).v))
        _check_tangent(inputs, option, e, x[:3], "axis")
        return kinematics.from_axis_rates(e, q, vector.add(x[:3], vector.scale(-vector.dot(e, x[:3]), e)), x[3])
    if rotations.reading and (read := rotations.reading.spec).form.name == "quat" and not rotations.reading.recorded:
        rate = Quaternion(*read.restore(x))
        x = list(quaternion.conjugate(rate) if read.inverse else rate)
    _check_tangent(inputs, option, q, x, "quaternion")
    return kinematics.from_quaternion_rate(q, x)


def _check_tangent(inputs: Inputs, option: str, direction: Vector, rate: Vector, name: str) -> None:
    if count := ops.count(abs(vector.dot(direction, rate)) > max(inputs.policy.tol, 1e-12) * vector.norm(rate)):
        inputs.notices.warn(Check.NOT_TANGENT(option=option, name=name), count)


def _along_log(
    inputs: Inputs, operand: Operand, timing: Timing, rate: float | None, unit: str
) -> Iterator[tuple[Rotations, Vector]]:
    from ..analysis.motion import body_rates
    from ..analysis.timeline import BY_COLUMN_OR_RATE, Timeline

    if operand.typed:
        raise InputError(f"Give a rate, as in: rotcli {EXAMPLE}; or a log to differentiate, with -i.")
    timeline = Timeline(timing, inputs.notices, rate, repeats=False, remedy=BY_COLUMN_OR_RATE)
    samples = timeline.samples((r.q, r.rows) for r in inputs.rotations(operand))
    for rotations, omega in body_rates(samples, inputs.notices):
        yield rotations, [angles.convert(x, "rad", unit) for x in omega]

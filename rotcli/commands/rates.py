"""rates: kinematics at an attitude, or along a log."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..core import angles, kinematics, matrix, ops, quaternion, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError
from ..forms import describe, grammar
from ..forms.rotations import Rotations
from ..forms.spec import Spec
from ..read import operands
from ..read.inputs import Inputs
from ..read.operands import Operand
from ..read.request import Timing
from ..write.answer import Answer, Item, quantity
from ..write.output import Output
from ..write.presenter import Presenter, usual
from . import options
from .declare import Option, command

EXAMPLE = "rates --at euler:30,-40,50 --omega 1,2,3"
SINGULAR = {
    "euler": "Euler rates are singular at gimbal lock.",
    "axis": "Axis-angle rates are singular at the identity, which has no axis.",
}
OMEGA = Option("--omega", "The angular velocity.", "X,Y,Z")
EULER_RATES = Option("--euler-rates", "The rates of the Euler angles, in their order.", "A,B,C")
AXIS_RATES = Option("--axis-rates", "The rates of the unit axis and of the angle.", "X,Y,Z,A")
QUAT_RATE = Option("--quat-rate", "The quaternion's rate; in the order of --at, if that is a quaternion.", "W,X,Y,Z")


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
    Option("--point", "A point in the body, whose velocity is wanted.", "X,Y,Z"),
    Option("--velocity", "That point's own velocity within the body.", "X,Y,Z"),
    options.SEQ,
    options.EXTRINSIC,
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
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
    frame: str,
    point: str | None,
    velocity: str | None,
) -> Iterator[Answer]:
    """From one rate at an attitude, all the others; or the angular velocity along a log.

    Angular rates are in deg/s unless --rad, and the rates of plain numbers are per second. Euler rates are in the
    sequence of the attitude, unless --seq says otherwise. With no rate given, a log is differentiated to second order.
    """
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
    if known:
        found = ((r, _omega(known, r, _sequence(r, seq, extrinsic, unit), inputs)) for r in inputs.rotations(operand))
    for rotations, body in found if known else _along_log(inputs, operand, timing, rate, unit):
        spec = _sequence(rotations, seq, extrinsic, unit)
        items = _rates(rotations, spec, body, presenter)
        lead = items[:1] if frame == "body" or known else items[1:2]
        if motion:
            moving = kinematics.point_velocity(rotations.q, _in_radians(body, unit), *motion)
            items.append(quantity("velocity", "Velocity", "of the point, in reference axes, per second", moving))
        heading = f"Rates at {rotations.rows.name}"
        answer = presenter.answer(rotations, heading, *items, specs=usual(3, spec))
        if output.is_report and not presenter.targets:  # The attitude is known; the rates are the news.
            answer = answer._replace(items=[item for item in answer.items if item.spec is None or item.spec.gimbals])
        yield answer._replace(brief=lead, bare=answer.bare if presenter.targets else items[-1:] if motion else lead)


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
    size, turning = {AXIS_RATES: (4, range(3, 4)), QUAT_RATE: (4, range(0))}.get(known.option, (3, range(3)))
    text, option, q, unit = known.text.replace("/s", ""), known.option.flag, rotations.q, spec.unit
    numbers = operands.numbers(text, size, option, turning, unit)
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
        inputs.notices.warn(
            option, f"{option} would change the length of the unit {name}; that part is left out.", count
        )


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


def _rates(rotations: Rotations, spec: Spec, body: Vector, presenter: Presenter) -> list[Item]:
    q, unit, omega = rotations.q, f"{spec.unit}/s", _in_radians(body, spec.unit)
    euler = kinematics.euler_rates(body, spec.restore(rotations.values(spec)), spec.gimbals, spec.extrinsic, spec.unit)
    axis, angle = kinematics.axis_rates(q, omega)[0], kinematics.axis_rates(q, body)[1]
    written = Quaternion(*presenter.values(rotations, Spec.of("quat")))  # --continuous may have flipped it.
    q_dot, r_dot = kinematics.quaternion_rate(written, omega), kinematics.matrix_rate(q, omega)
    singular = {"euler": euler[0] != euler[0], "axis": angle != angle}
    reasons = {key: ops.where(rows, SINGULAR[key], None) for key, rows in singular.items() if ops.anywhere(rows)}
    meanings = {
        "euler": f"{describe.title(spec)}, {describe.meaning(spec)}",
        "axis": "the unit axis per second, and the angle",
    }
    meanings |= {key: SINGULAR[key] for key in reasons if len(rotations.rows) == 1}
    axis_json = {"vector": list(axis), "angle": angle}
    return [
        quantity("rates.body", "ω, body", "angular velocity in body axes", body, unit=unit),
        quantity(
            "rates.space", "ω, space", "angular velocity in reference axes", kinematics.to_space(q, body), unit=unit
        ),
        quantity("rates.euler", "Euler rates", meanings["euler"], spec.arrange(euler), spec.labels, unit),
        quantity(
            "rates.axis",
            "Axis rates",
            meanings["axis"],
            (*axis, angle),
            (*"xyz", "angle"),
            ("", "", "", unit),
            axis_json,
        ),
        quantity("rates.quat", "dq/dt", "per second", q_dot, tuple("wxyz"), json=dict(zip("wxyz", q_dot))),
        quantity("rates.dcm", "dC/dt", "passive, per second", matrix.transpose(r_dot), width=3),
        quantity("rates.matrix", "dR/dt", "active, per second", r_dot, width=3),
        Item(("rates", "unit"), unit),
        Item(("rates", "singular"), {key: reasons.get(key) for key in SINGULAR}),
    ]

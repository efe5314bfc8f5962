"""rates: kinematics at an attitude, or along a log."""

from __future__ import annotations

from collections.abc import Iterator
from math import pi

from ..core import angles, kinematics, matrix, ops, quaternion, vector
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError, Refusal
from ..forms import describe, grammar
from ..forms.rotations import Rotations
from ..forms.spec import Spec
from ..read import operands
from ..read.operands import Operand
from ..write.answer import Answer, Item, quantity
from . import options
from .command import Option, command
from .job import Job

EXAMPLE = "rates --at euler:30,-40,50 --omega 1,2,3"
SINGULAR = {
    "euler": "Euler rates are singular at gimbal lock.",
    "axis": "Axis-angle rates are singular at the identity, which has no axis.",
}


@command(
    Option(
        "--at", metavar="A", offers="operands", help="The attitude, as an operand; by default it is read from stdin."
    ),
    Option("--omega", metavar="X,Y,Z", help="The angular velocity."),
    options.FRAME,
    Option("--euler-rates", metavar="A,B,C", help="The rates of the Euler angles, in their order."),
    Option("--axis-rates", metavar="X,Y,Z,A", help="The rates of the unit axis and of the angle."),
    Option(
        "--quat-rate", metavar="W,X,Y,Z", help="The quaternion's rate; in the order of --at, if that is a quaternion."
    ),
    Option("--point", metavar="X,Y,Z", help="A point in the body, whose velocity is wanted."),
    Option("--velocity", metavar="X,Y,Z", help="That point's own velocity within the body."),
    options.SEQ,
    options.EXTRINSIC,
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples=f"""rotcli {EXAMPLE}
    rotcli rates --at z:90 --euler-rates 10,0,0 --point 1,0,0
    rotcli rates -i attitude.csv --to quat --csv""",
)
def rates(job: Job, at: str | None, frame: str, point: str | None, velocity: str | None) -> Iterator[Answer]:
    """From one rate at an attitude, all the others; or the angular velocity along a log.

    Angular rates are in deg/s unless --rad, and the rates of plain numbers are per second. Euler rates are in the
    sequence of the attitude, unless --seq says otherwise. With no rate given, a log is differentiated to second order.
    """
    known = job.one_of("omega", "euler_rates", "axis_rates", "quat_rate")
    job.one_of("time", "rate")
    if velocity is not None and point is None:
        raise InputError("--velocity is that of a point. Give the point with --point X,Y,Z.")
    motion = (
        None
        if point is None
        else (operands.numbers(point, 3, "--point"), operands.numbers(velocity or "0,0,0", 3, "--velocity"))
    )
    operand = job.operand(at, EXAMPLE)
    if known:
        found = ((r, _omega(job, known, r, _sequence(job, r), frame)) for r in job.rotations(operand))
    for rotations, omega in found if known else _along_log(job, operand):
        spec = _sequence(job, rotations)
        items = _rates(job, rotations, spec, omega)
        lead = items[:1] if frame == "body" or known else items[1:2]
        if motion:
            moving = kinematics.point_velocity(rotations.q, _in_radians(job, omega), *motion)
            items.append(quantity("velocity", "Velocity", "of the point, in reference axes, per second", moving))
        heading = f"Rates at {rotations.rows.name}"
        answer = job.answer(rotations, heading, *items, specs=job.usual(3, spec))
        if job.output.is_report and not job.targets:  # The attitude is known; the rates are the news.
            answer = answer._replace(items=[item for item in answer.items if item.spec is None or item.spec.gimbals])
        yield answer._replace(brief=lead, bare=answer.bare if job.targets else items[-1:] if motion else lead)


def _in_radians(job: Job, omega: Vector) -> Vector:
    return [angles.convert(x, job.angle_unit, "rad") for x in omega]


def _given(rotations: Rotations, *forms: str) -> list[tuple[Spec, Vector]]:
    given = rotations.reading.given.items() if rotations.reading else ()
    return [(spec, values) for spec, values in given if spec.form.name in forms and not spec.inverse]


def _sequence(job: Job, rotations: Rotations) -> Spec:
    """Return the Euler convention that the rates are in."""
    if job.options["seq"] is not None or job.options["extrinsic"]:
        seq = grammar.sequence("321" if job.options["seq"] is None else job.options["seq"])
        specs = grammar.parse_list(f"euler:{seq}{':extrinsic' * job.options['extrinsic']}")
    else:
        specs = [spec for spec, _ in _given(rotations, "euler", "opk") if spec.gimbals] or [Spec.of("euler")]
    return specs[0].in_unit(job.angle_unit)


def _omega(job: Job, known: str, rotations: Rotations, spec: Spec, frame: str) -> Vector:
    """Return the body rate, in the job's unit. Rates belong to the attitude's numbers as they were given."""
    size, turning = {"axis_rates": (4, range(3, 4)), "quat_rate": (4, range(0))}.get(known, (3, range(3)))
    text, option, q = job.options[known].replace("/s", ""), "--" + known.replace("_", "-"), rotations.q
    numbers = operands.numbers(text, size, option, turning, job.angle_unit)
    x = [n if i in turning else angles.convert(n, "rad", job.angle_unit) for i, n in enumerate(numbers)]
    if known == "omega":
        return x if frame == "body" else kinematics.to_body(q, x)
    if known == "euler_rates":
        same = [
            (s, v)
            for s, v in _given(rotations, "euler", "opk")
            if (s.gimbals, s.extrinsic) == (spec.gimbals, spec.extrinsic)
        ]
        at, written = same[0] if same else (spec, rotations.values(spec))
        return kinematics.from_euler_rates(spec.restore(x), at.restore(written), at.gimbals, at.extrinsic, at.unit)
    if known == "axis_rates":
        e = vector.unit(next((s.restore(v)[:3] for s, v in _given(rotations, "axis")), quaternion.canonical(q).v))
        _check_tangent(job, option, e, x[:3], "axis")
        return kinematics.from_axis_rates(e, q, vector.add(x[:3], vector.scale(-vector.dot(e, x[:3]), e)), x[3])
    if rotations.reading and (read := rotations.reading.spec).form.name == "quat" and not rotations.reading.recorded:
        rate = Quaternion(*read.restore(x))
        x = list(quaternion.conjugate(rate) if read.inverse else rate)
    _check_tangent(job, option, q, x, "quaternion")
    return kinematics.from_quaternion_rate(q, x)


def _check_tangent(job: Job, option: str, direction: Vector, rate: Vector, name: str) -> None:
    if count := ops.count(abs(vector.dot(direction, rate)) > max(job.policy.tol, 1e-12) * vector.norm(rate)):
        job.notices.warn(option, f"{option} would change the length of the unit {name}; that part is left out.", count)


def _along_log(job: Job, operand: Operand) -> Iterator[tuple[Rotations, Vector]]:
    from ..core import series
    from .timeline import Timeline, windows

    if operand.reading:
        raise InputError(f"Give a rate, as in: rotcli {EXAMPLE}; or a log to differentiate, with -i.")
    timeline = Timeline(job, job.options["rate"], repeats=False)
    for window, due in windows(timeline.samples((r.q, r.rows) for r in job.rotations(operand))):
        if len(window.t) < 2:
            raise Refusal("One attitude has no rate. Give a longer log, or a rate such as --omega X,Y,Z.")
        q = Quaternion(*window.columns)
        steps = series.turns_between(q)
        omega = [angles.convert(x[due], "rad", job.angle_unit) for x in series.body_rates(window.t, q, steps)]
        rows = window.rows.take(due)
        if count := ops.count(fast := quaternion.angle_of(steps, "rad")[due] > pi / 2):
            text = f"{rows.place(int(fast.argmax()))}more than a quarter turn to the next row; the rate may be wrong."
            job.notices.warn("fast", text, count)
        yield Rotations(Quaternion(*series.take(q, due)), rows), omega


def _rates(job: Job, rotations: Rotations, spec: Spec, body: Vector) -> list[Item]:
    q, unit, omega = rotations.q, f"{job.angle_unit}/s", _in_radians(job, body)
    euler = kinematics.euler_rates(body, spec.restore(rotations.values(spec)), spec.gimbals, spec.extrinsic, spec.unit)
    axis, angle = kinematics.axis_rates(q, omega)[0], kinematics.axis_rates(q, body)[1]
    q_dot, r_dot = kinematics.quaternion_rate(q, omega), kinematics.matrix_rate(q, omega)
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

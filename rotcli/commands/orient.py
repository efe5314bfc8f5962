"""orient: an attitude from where its axes point, from a sensor's readings, or from a tensor."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ..core import angles, axes, directions, exact, kinematics, ops, vector
from ..core.directions import PARALLEL
from ..core.vector import BASIS, Vector
from ..errors import InputError, quoted
from ..forms.rotations import Rotations, Translation
from ..forms.spec import Spec
from ..forms.table import SENSORS, TENSOR
from ..notices import Notices
from ..notices.frames import Sensor
from ..notices.results import AxisChange, NotUnique
from ..reader import expression, operands
from ..reader.inputs import Inputs
from ..reader.interpret import vocabulary
from ..reader.interpret.names import split
from ..write.answer import Answer, figures, quantity
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

EXAMPLE = "orient z=0,0,-1 x=1,1,0"
SENSOR_EXAMPLE = "orient imu.csv"
NEARLY_PARALLEL = 1e-3
ORIGIN = Option("--origin", "Each REF is a point, seen from this one.", "X,Y,Z", values=3)
PRINCIPAL = Option("--tensor", "Take a symmetric tensor by rows, and give its principal axes.")

WORLD = Option("--world", "With a sensor: the reference axes, as in ned; enu by default.", "AXES", offers="world")
DECLINATION = Option("--declination", "With a sensor: how far magnetic north is east of true north.", "DEGREES")


@command(
    Arguments("[BODY=REF [BODY=REF] | FILE]"),
    ORIGIN,
    WORLD,
    DECLINATION,
    PRINCIPAL,
    options.file("Read a sensor's log from a file; or with --tensor, the tensor."),
    *options.TABLES,
    *options.POSES,
    *options.UNITS,
    options.TOL,
    options.STRICT,
    *options.ROTATIONS_OUT,
    adds=("residual", "principal"),
    exclusive=(ORIGIN, PRINCIPAL),
    examples="""rotcli orient '-z=1,2,-5' y=0,1,0
    rotcli orient --origin 100,100,0 x=300,200,0 y=150,400,10 --pose
    rotcli orient imu.csv --world ned --declination 4.5 --to euler
    rotcli orient --tensor 2.5 0.5 0 0.5 2.5 0 0 0 5""",
)
def orient(
    inputs: Inputs,
    presenter: Presenter,
    unit: str,
    words: tuple[str, ...],
    origin: str | None,
    world: str | None,
    declination: str | None,
    tensor: bool,
) -> Iterator[Answer]:
    """The attitude in which a direction of the body points along one of the reference.

    BODY is an axis such as x or -z, or a vector; so is REF. The first pair is met exactly and the second as nearly as
    can be, and lengths do not matter. One pair gives the shortest turn. This is TRIAD, look-at, LVLH and levelling.
    With --pose, --origin is the translation.

    From a log or a paste, it gives a sensor's attitude in each row. The accelerometer gives the vertical, and any
    magnetometer gives north.
    """
    has_pairs = origin is not None or not _are_from_sensor(words)
    if presenter.defaults.pose and origin is None:
        raise InputError("--pose takes its translation from --origin. Give that, or leave out --pose.")
    if (tensor or has_pairs) and (world is not None or declination is not None):
        raise InputError(f"--world and --declination are for a sensor's readings, as in: rotcli {SENSOR_EXAMPLE}")
    if tensor:
        return _principal(inputs, presenter, words)
    if has_pairs:
        return iter([_of_pairs(inputs, presenter, unit, words, origin)])
    return _of_sensor(inputs, presenter, words, (world or "enu").lower(), declination)


def _are_from_sensor(words: tuple[str, ...]) -> bool:
    """Tell a log, or a paste such as ax=0.1 ay=0.2 az=9.8, from what is meant as BODY=REF."""
    if not words or (len(words) == 1 and (os.path.exists(words[0]) or not re.search("[=,]", words[0]))):
        return True
    labels = {part for label in re.findall("[A-Za-z]+", " ".join(words)) for part in split(label)}
    return not vocabulary.UP_SENSORS.isdisjoint(labels)


def _of_pairs(inputs: Inputs, presenter: Presenter, unit: str, words: tuple[str, ...], origin: str | None) -> Answer:
    if len(words) not in (1, 2) or inputs.path is not None:
        raise InputError(f"Give one or two pairs, with commas within each vector, as in: rotcli {EXAMPLE}")
    start = None if origin is None else operands.numbers(origin, 3, "--origin")
    translation = _translation(start, presenter) if start and presenter.defaults.pose else None
    body, reference = zip(*(_pair(word, start) for word in words))
    if len(words) == 1:
        if directions.sine_between(body[0], reference[0]) < PARALLEL and vector.dot(body[0], reference[0]) < 0:
            inputs.notices.warn(NotUnique.OPPOSITE())
        q = directions.shortest_turn(body[0], reference[0])
        return presenter.answer(Rotations.computed(q, t=translation), f"The shortest turn for {words[0]}")
    for side, pair in (("body", body), ("reference", reference)):
        _check_not_parallel(side, pair, inputs.notices)
    q = directions.triad((body[0], body[1]), (reference[0], reference[1]))
    turned = kinematics.to_space(q, body[1])
    missed = angles.direction(vector.norm(vector.cross(turned, reference[1])), vector.dot(turned, reference[1]), unit)
    item = figures("residual", "Residual", "by which the second direction is missed", unit, {"angle": missed})
    heading = f"{words[0]} exactly, and {words[1]} as nearly as can be"
    return presenter.answer(Rotations.computed(q, t=translation), heading, item)


def _translation(origin: Vector, presenter: Presenter) -> Translation:
    """Typed points have no unit of their own, so they are in that of the first target which has one."""
    spec = next((spec for spec in presenter.targets or () if spec.length_unit), None)
    if spec is None:
        return Translation(origin, "")
    presenter.notices.note(Sensor.ORIGIN_UNIT(unit=spec.length_unit, spec=spec.tool or str(spec)))
    return Translation(origin, spec.length_unit)


def _pair(word: str, origin: Vector | None) -> tuple[Vector, Vector]:
    """Return the two unit vectors of BODY=REF."""
    body, equals, reference = word.partition("=")
    if not equals:
        raise InputError(f"{quoted(word)} is not BODY=REF. Write it as in: rotcli {EXAMPLE}")
    found = [_direction(body, "BODY"), _direction(reference, "REF")]
    if origin is not None:
        found[1] = vector.add(found[1], vector.scale(-1.0, origin))
    if not all(map(any, found)):
        raise InputError(f"{quoted(word)} has a zero direction, so it cannot be used. Check the numbers.")
    return vector.unit(found[0]), vector.unit(found[1])


def _direction(text: str, name: str) -> Vector:
    if axis := re.fullmatch(r"(?i)([-+]?)([xyz])", text.strip()):
        return vector.scale(exact.decimal(f"{axis[1]}1"), BASIS["xyz".index(axis[2].lower())])
    return operands.numbers(text, 3, name)


def _check_not_parallel(side: str, pair: tuple[Vector, ...], notices: Notices) -> None:
    sine = directions.sine_between(pair[0], pair[1])
    if sine < PARALLEL:
        raise InputError(
            f"The two {side} directions are parallel, so they leave the twist free. Give another second one."
        )
    if sine < NEARLY_PARALLEL:
        notices.warn(NotUnique.NEARLY_PARALLEL(side=side))


def _of_sensor(
    inputs: Inputs, presenter: Presenter, words: tuple[str, ...], world: str, declination: str | None
) -> Iterator[Answer]:
    from ..analysis import compass

    if axes.handedness(world) != 1:
        raise InputError(f"--world {quoted(world)} is not a right-handed set of axes, such as enu, ned or nwu.")
    if set(world) & set("fblr"):
        inputs.notices.note(AxisChange.FORWARD_IS_NORTH(option="world", text=world))
    east = 0.0 if declination is None else expression.angle(declination, "deg", "deg")
    inputs.options = inputs.options.for_quantity(Spec.of(SENSORS))
    readings = inputs.readings(inputs.values(words, f"{EXAMPLE}, or rotcli {SENSOR_EXAMPLE}"))
    for block in compass.attitudes(readings, world, east, inputs.notices):
        yield presenter.answer(block, f"The sensor's attitude in {world}")


def _principal(inputs: Inputs, presenter: Presenter, words: tuple[str, ...]) -> Iterator[Answer]:
    from ..core import estimate, jacobi, matrix

    inputs.options = inputs.options.for_quantity(Spec.of(TENSOR))
    for block in inputs.readings(inputs.values(words, "orient --tensor 2 0 0 0 3 0 0 0 5")):
        for reading in map(block.take, range(len(block.rows))):
            size, place = ops.largest(reading.values), reading.rows.place()
            if matrix.distance(reading.values, matrix.transpose(reading.values)) > inputs.policy.tol * size:
                raise InputError("The tensor is not symmetric, so it has no principal axes. Check its entries.", place)
            q, values = estimate.principal_axes(reading.values)
            is_unique = min(values[1] - values[0], values[2] - values[1]) > 1e-9 * size
            if not is_unique:
                inputs.notices.warn(NotUnique.PRINCIPAL_AXES(place), rows=1)
            if ops.is_exact(*reading.values):
                exact_axes, values = jacobi.refined(reading.values, q)
                q = exact_axes if is_unique else q
            item = quantity("principal", "Principal", "the values along x, y and z, in ascending order", values)
            yield presenter.answer(Rotations.computed(q, reading.rows), "The principal axes, as the columns of R", item)

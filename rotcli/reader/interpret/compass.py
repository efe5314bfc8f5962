"""An accelerometer and the magnetometer beside it, as one set of values, so that their rows cannot get out of step."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...errors import InputError, listing
from ...forms.facts import Fact
from ...forms.spec import Spec
from ...forms.table import ACCELEROMETER, COMPASS, MAGNETOMETER
from ...notices.frames import Sensor
from ..fields import Fields, distinct
from ..options import ReadOptions
from . import quantities, select, vocabulary
from .interpretation import Evidence, GroupedBy, Interpretation, Values
from .names import as_spelt, column_list

Interpreter = Callable[[Fields, ReadOptions], list[Interpretation]]


def readings(fields: Fields, options: ReadOptions, interpret: Interpreter) -> list[Interpretation]:
    """Return each accelerometer, with its magnetometer if it has one."""
    accelerometer = options._replace(specs=(Spec.of(ACCELEROMETER),), select=None)
    magnetometer = accelerometer._replace(specs=(Spec.of(MAGNETOMETER),))
    if options.columns:
        triples = _triples(options.columns, fields)
        chosen = [interpret(fields, accelerometer._replace(columns=triple))[0] for triple in triples]
        up, *field = sorted(chosen, key=lambda reading: quantities.is_magnetic(reading.group.stem))
        return [_joined(up, field)]
    ups = _without_linear([up for up in interpret(fields, accelerometer) if _is_named(up) or _is_unnamed(up)])
    magnetic = list(filter(_is_named, interpret(fields, magnetometer)))
    ups = ups if magnetic else list(map(_in_doubt, ups))
    pairs = [_joined(up, _beside(up, magnetic, is_only=len(ups) == 1)) for up in ups]
    owners = [_owner(up) for up in ups]
    if len(set(owners)) < len(owners):
        return pairs
    return [pair._replace(name=as_spelt(owner, pair.names[0]) or pair.name) for pair, owner in zip(pairs, owners)]


def _triples(text: str, fields: Fields) -> list[str]:
    columns = [str(column + 1) for column in column_list(text, distinct(fields.names), "--columns")[0]]
    if len(columns) not in (3, 6):
        raise InputError("Give --columns the accelerometer's x, y and z, and then any magnetometer's.")
    return [",".join(columns[i : i + 3]) for i in range(0, len(columns), 3)]


def _is_named(reading: Interpretation) -> bool:
    """Tell whether its names mean the sensor's own readings, and not its bias."""
    return reading.evidence > Evidence.DOUBTFUL and not reading.is_secondary


def _is_unnamed(reading: Interpretation) -> bool:
    return {name.lower() for name in reading.names} <= {"", "x", "y", "z"}


def _is_gravity(reading: Interpretation) -> bool:
    return not vocabulary.GRAVITY.isdisjoint(reading.group.stem)


def _without_linear(ups: list[Interpretation]) -> list[Interpretation]:
    """ROS's linear acceleration includes gravity. Beside a column of gravity, as on a phone, it is what is left."""
    return [up for up in ups if "linear" not in up.group.stem] if any(map(_is_gravity, ups)) else ups


def _in_doubt(up: Interpretation) -> Interpretation:
    """An accelerometer alone may be half a message, so lines that hold both sensors must rank higher."""
    no_yaw = Fact.assumed("yaw", "0", Sensor.NO_MAGNETOMETER())
    return up.with_facts(no_yaw)._replace(evidence=min(up.evidence, Evidence.NAMED))


def _owner(reading: Interpretation) -> tuple[str, ...]:
    """Return whose sensor it is: thigh_acc_x and "Thigh Mag X (uT)" are both the thigh's."""
    return tuple(word for word in reading.group.stem if word not in vocabulary.SENSOR_WORDS)


def _beside(up: Interpretation, magnetic: Sequence[Interpretation], is_only: bool) -> list[Interpretation]:
    """Return the likeliest magnetometers for an accelerometer. Those of another owner count only if it is alone."""
    own = [reading for reading in magnetic if _owner(reading) == _owner(up)]
    unowned = [reading for reading in magnetic if is_only or not _owner(reading)]
    return select.best_of(own or unowned, ReadOptions())


def _joined(up: Interpretation, magnetic: Sequence[Interpretation]) -> Interpretation:
    if _is_gravity(up):
        up = up.with_notices(Sensor.GRAVITY_SIGN(columns=up.label))
    if not magnetic:
        return up
    field, *others = magnetic
    if others:
        up = up.with_notices(Sensor.SEVERAL_MAGNETOMETERS(used=field.label, others=listing([x.label for x in others])))
    return up._replace(
        group=up.group._replace(grouped_by=GroupedBy.ROLES, columns=up.group.columns + field.group.columns),
        values=Values(Spec.of(COMPASS), up.columns + field.columns),
        names=up.names + field.names,
        notices=up.notices + field.notices,
    )

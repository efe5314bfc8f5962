"""Which fields hold a vector, a gyro's rates, or other numbers that are no rotation."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import quoted
from ...forms.facts import Authority, Fact
from ...forms.spec import Spec
from ...notices.reading import Conflict
from ..fields import Fields
from ..options import ReadOptions
from . import position, precedence, vocabulary
from .hints import Hints
from .interpretation import Evidence, Group, GroupedBy, Interpretation
from .names import parse
from .units import Unit
from .vocabulary import Pattern

_SIDES = {f"{side[0]}{axis}": f"{side[0]} {axis}|{side} {axis}" for side in ("body", "ref") for axis in "xyz"}
PAIRS = (Pattern("", _SIDES | {"weight": "weight|w"}), Pattern("", _SIDES))
TURNING = ("gyro", "increment")


def patterns(specs: Sequence[Spec]) -> list[Pattern]:
    spec = specs[0]
    if spec.form.name == "pair":
        return list(PAIRS)
    if spec.dim != 3:
        return [Pattern("", {axis: axis for axis in "xyzw"[: spec.dim]})]
    return [*vocabulary.QUATERNIONS, vocabulary.XYZ, *(vocabulary.BODY_RATES if spec.form.name in TURNING else ())]


def scored(placed: Interpretation, fields: Fields, is_alone: bool) -> Interpretation | None:
    """Return a reading with its evidence, or None if it cannot be what the command needs."""
    evidence = _evidence(placed, fields)
    if evidence is not None:
        return placed._replace(evidence=evidence)
    if not is_alone or not placed.group.is_list:
        return None
    warning = Conflict.OTHER_MEANING(columns=placed.label, quantity=placed.spec.form.title.lower())
    return placed._replace(evidence=Evidence.DOUBTFUL).with_notices(*([warning] if placed.group.stem else []))


def completed(reading: Interpretation, hints: Hints, fields: Fields, options: ReadOptions) -> Interpretation:
    """Add the frame of an angular velocity, or the unit of a vector."""
    if reading.spec.form.name in TURNING:
        return _with_frame(reading, options)
    if reading.spec.form.name == "vector" and reading.spec.dim == 3:
        unit = position.stated_unit(reading.columns, fields) or hints.last("length unit")
        return reading.with_facts(unit) if unit else reading
    return reading


def _with_frame(reading: Interpretation, options: ReadOptions) -> Interpretation:
    named = [vocabulary.FRAMES[word] for word in reading.group.stem if word in vocabulary.FRAMES]
    frame, conflicts = precedence.prevailing(
        Fact("frame", "body", Authority.DEFAULT, "the default"),
        Fact("frame", options.frame, Authority.FLAG, "--frame") if options.frame else None,
        Fact("frame", named[0], Authority.VALUE, f"the name {quoted(reading.names[0])}") if len(named) == 1 else None,
    )
    assert frame
    return reading.with_facts(frame).with_notices(*conflicts)


def _evidence(placed: Interpretation, fields: Fields) -> Evidence | None:
    group, form = placed.group, placed.spec.form
    unit = parse(fields.names[group.columns[0]]).unit
    if form.name in TURNING:
        return _of_turning(group, unit, fields, is_increment=form.name == "increment")
    if form.name == "vector":
        return _of_vector(group)
    if form.name == "accelerometer":
        return _of_acceleration(group.stem, unit)
    if form.name == "magnetometer":
        return _of_magnetic_field(group.stem, unit)
    return Evidence.NAMED if form.name == "pair" and "weight" not in form.fields else Evidence.STRONG


def _of_acceleration(stem: Sequence[str], unit: Unit) -> Evidence | None:
    if unit.angle or not (vocabulary.NOT_A_FORCE | vocabulary.UNCERTAINTY).isdisjoint(stem):
        return None
    if not vocabulary.ACCELERATION.isdisjoint(stem):
        return Evidence.NAMED if "linear" in stem else Evidence.STRONG
    has_its_unit = bool(unit.length) and unit.per_time and "a" in stem  # As in "a_RS_S_x [m s^-2]".
    return Evidence.WEAK if has_its_unit or _is_just(stem, vocabulary.UP_SENSORS) else None


def _of_magnetic_field(stem: Sequence[str], unit: Unit) -> Evidence | None:
    if unit.angle or not is_magnetic(stem) or not vocabulary.UNCERTAINTY.isdisjoint(stem):
        return None
    return Evidence.WEAK if vocabulary.MAGNETIC.isdisjoint(stem) else Evidence.STRONG


def is_magnetic(stem: Sequence[str]) -> bool:
    return not vocabulary.MAGNETIC.isdisjoint(stem) or _is_just(stem, vocabulary.MAGNETIC_INITIALS)


def _is_just(stem: Sequence[str], words: frozenset[str]) -> bool:
    """Tell whether a name is one of some words with no more than a unit, as "ax (g)" and "imu_mx_uT" are."""
    first, *rest = [word for word in stem if word not in vocabulary.SENSOR_FILLER] or [""]
    return first in words and vocabulary.SENSOR_UNITS.issuperset(rest)


def _of_vector(group: Group) -> Evidence:
    stem = set(group.stem)
    if not stem:
        return Evidence.STRONG
    if group.grouped_by is GroupedBy.ROLES and stem & position.POSITION_WORDS:
        return Evidence.NAMED
    is_other = stem & (vocabulary.OTHER_QUANTITY - vocabulary.POSITION) or stem & vocabulary.ROTATION
    return Evidence.DOUBTFUL if is_other else Evidence.WEAK


def _of_turning(group: Group, unit: Unit, fields: Fields, is_increment: bool) -> Evidence | None:
    stem = set(group.stem)
    if unit.length or stem & (vocabulary.OTHER_QUANTITY - vocabulary.RATE) or group.stem[:1] == ("b",):
        return None
    if stem & vocabulary.INCREMENT:
        return Evidence.STRONG if is_increment and not stem & vocabulary.RATE else None
    if is_increment and unit.per_time:
        return None
    if stem & (vocabulary.GYRO | {"body", "space"}):
        return Evidence.NAMED if is_increment else Evidence.STRONG
    if "angular" in stem or (stem & vocabulary.ANGULAR and stem & vocabulary.RATE):
        return Evidence.NAMED
    if unit.per_time or group.stem in (("w",), ("g",), ("rate",)) or group.pattern in vocabulary.BODY_RATES:
        return Evidence.WEAK
    if group.pattern is vocabulary.XYZ:
        return Evidence.DOUBTFUL if stem & vocabulary.ROTATION or (not stem and len(fields) <= 4) else None
    return None if stem & (vocabulary.RATE - {"rate", "rates"}) else Evidence.DOUBTFUL

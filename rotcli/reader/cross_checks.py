"""Checks that every command's inputs pass through: nothing is dropped, mixed or misjudged in size without a warning."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from enum import Enum
from math import tau

from ..core import ops
from ..errors import Place
from ..forms import meta
from ..forms.describe import UNIT_NAMES
from ..forms.facts import Authority
from ..forms.rotations import Reading, Rows
from ..notices import Notice, Notices
from ..notices.logs import Segments
from ..notices.reading import Assumed, Conflict

# Other names for the same axes, or the same time scale.
ALIASES = {"J2000": "EME2000", "EMEJ2000": "EME2000", "RSW": "RTN", "RIC": "RTN", "QSW": "RTN"}
ALIASES |= dict.fromkeys(("GCRF", "GCRS", "ICRS", "ICRF1", "ICRF2", "ICRF3", "GCRF1", "GCRF2", "GCRF3"), "ICRF")
ALIASES |= {"TEMEOFDATE": "TEME", "TODEARTH": "TOD", "MODEARTH": "MOD", "ITRS": "ITRF", "ECEF": "ITRF"}
ALIASES |= {"GPST": "GPS", "TDT": "TT"}
STK_EARTH_AXES = {"FIXED": "ITRF", "INERTIAL": "ICRF"}
SUBJECTS = {  # What should hold for a whole log.
    meta.TIME_SCALE: "the time scale",
    meta.REFERENCE: "the reference frame",
    meta.BODY: "the body frame",
    "OBJECT_NAME": "the object",
}


class AngleSizes:
    """Warns at the end of an input if its angles are of the wrong size for a unit that the input did not state."""

    def __init__(self, notices: Notices) -> None:
        self.notices = notices
        self.last: Reading | None = None
        self.rows, self.largest, self.is_in_doubt = 0, 0.0, True

    def add(self, reading: Reading) -> None:
        self.last, self.rows = reading, self.rows + len(reading.rows)
        self.is_in_doubt = self.is_in_doubt and _unit_is_in_doubt(reading)
        if self.is_in_doubt and self.largest <= tau:
            size = ops.largest([x for x, unit in zip(reading.values, reading.spec.units) if unit])
            self.largest = max(self.largest, size.max() if ops.is_column(size) else size)

    def finish(self) -> None:
        if self.last and self.is_in_doubt and self.largest and (notice := self._warning(self.last)):
            self.notices.warn(notice.at(Place(self.last.rows.name)))

    def _warning(self, reading: Reading) -> Notice | None:
        spec, is_small = reading.spec, self.largest <= tau
        if _flag_overrides_preset(reading) and is_small == (spec.unit == "deg"):
            assert spec.origin
            return Assumed.UNIT_FLAG_ON_PRESET(
                flag=spec.unit,
                tool=spec.tool,
                usual=UNIT_NAMES[spec.origin.unit],
                evidence="all its values lie within ±2π" if is_small else "some of its values lie beyond ±2π",
                remedies=[("--from", f"{spec.tool}:{unit}") for unit in (spec.origin.unit, spec.unit)],
            )
        is_unchosen = self.rows > 1 or (reading.labelled and not spec.tool)  # Typed values assume nothing.
        if is_small and is_unchosen and spec.unit == "deg" and not reading.facts["unit"].is_stated:
            return Assumed.SMALL_DEGREES(remedies=[("--rad",), ("--deg",)])
        return None


def _flag_overrides_preset(reading: Reading) -> bool:
    """--deg or --rad may be meant for the output alone."""
    origin = reading.spec.origin
    is_flag = reading.facts["unit"].authority is Authority.FLAG
    return is_flag and origin is not None and origin.unit != reading.spec.unit


def _unit_is_in_doubt(reading: Reading) -> bool:
    if not reading.spec.unit or not reading.spec.form.is_rotation or "unit" not in reading.facts:
        return False
    return reading.facts["unit"].authority is Authority.DEFAULT or _flag_overrides_preset(reading)


def of_one_input(readings: Iterable[Reading], notices: Notices) -> Iterator[Reading]:
    sizes = AngleSizes(notices)
    for reading in readings:
        if sizes.last is None:
            warn_of_convention(reading, notices)
        elif reading.rows.meta != sizes.last.rows.meta:
            warn_of_changes(sizes.last.rows, reading.rows, notices)
        sizes.add(reading)
        yield reading
    sizes.finish()


def warn_of_convention(first: Reading, notices: Notices) -> None:
    spec, place = first.spec, Place(first.rows.name)
    if (spec.tool, spec.part) == ("pix4d", "matrix") and not first.recorded and not first.states_its_form:
        notices.warn(Assumed.PIX4D_MATRIX(place, remedies=[("--from", "matrix")]))
    if spec.form.name in ("gyro", "increment") and first.facts["unit"].authority is Authority.DEFAULT:
        notices.warn(Assumed.RATE_UNIT(place, remedies=[("--deg",), ("--rad",)]))


def warn_of_changes(earlier: Rows, later: Rows, notices: Notices) -> None:
    is_explained = earlier.meta.get(meta.SEGMENT) != later.meta.get(meta.SEGMENT)
    for key, what in SUBJECTS.items():
        old, new = earlier.meta.get(key, ""), later.meta.get(key, "")
        if _differ(old, new):
            notices.warn(Segments.CHANGE(later.place(), what=what, old=old, new=new))
            is_explained = True
    if not is_explained:
        key = next(key for key in {**earlier.meta, **later.meta} if earlier.meta.get(key) != later.meta.get(key))
        notices.warn(Segments.UNNUMBERED(later.place(), column=meta.column_name(key)), rows=1)


class Aspect(Enum):
    """What the inputs of one command should share, unless its purpose is to find the difference."""

    AXES = "axes"
    REFERENCE_FRAME = "reference frame"
    TIME_SCALE = "time scale"


def mismatches(first: Reading, second: Reading, aspects: Collection[Aspect]) -> Iterator[Notice]:
    """Yield a warning for each aspect in which two inputs differ."""
    names = {"first": first.rows.name or "the first input", "second": second.rows.name or "the second input"}
    if Aspect.AXES in aspects and (change := _change_of_axes(first, second)):
        yield Notice(Conflict.AXES, {**names, "change": change})
    if Aspect.REFERENCE_FRAME in aspects and _differ(one := _reference(first.rows), other := _reference(second.rows)):
        yield Notice(Conflict.REFERENCE_FRAMES, {**names, "one": one, "other": other})
    if Aspect.TIME_SCALE in aspects and _differ(one := _time_scale(first.rows), other := _time_scale(second.rows)):
        yield Notice(Conflict.TIME_SCALES, {**names, "one": one, "other": other})


def _reference(rows: Rows) -> str:
    frame = rows.meta.get(meta.REFERENCE, "").upper()
    return STK_EARTH_AXES.get(frame, frame) if rows.meta.get("CENTER_NAME", "").upper() in ("", "EARTH") else frame


def _time_scale(rows: Rows) -> str:
    stated = rows.meta.get(meta.TIME_SCALE, "")
    if stated or not (rows.data or rows.aside):
        return stated.upper()
    from .clock import quiet_clock

    clock = quiet_clock(rows)
    return clock.scale if clock else ""


def _differ(one: str, other: str) -> bool:
    """Tell whether two names are both given, and name different things. A plain ITRF may be that of any year."""
    first, second = sorted(map(_usual_name, (one, other)), key=len)
    return first not in ("", second) and not (first == "ITRF" and second.startswith(first))


def _usual_name(name: str) -> str:
    """ITRF-97 and ITRF1997 are both ITRF97."""
    plain = re.sub(r"^ITRF(?:19|20)(?=\d\d$)", "ITRF", re.sub("[-_ ]", "", name.upper()))
    return ALIASES.get(plain, plain)


def _change_of_axes(first: Reading, second: Reading) -> str:
    old, new = ([spec.preset for spec in reading.given if spec.preset] for reading in (first, second))
    if not old or not new or any(preset in new for preset in old):
        return ""
    from ..forms.reframing import between

    change = between(old[0], new[0])
    return str(change) if change.sides else ""

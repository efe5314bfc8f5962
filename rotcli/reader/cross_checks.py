"""Checks that every command's inputs pass through: nothing is dropped, mixed or misjudged in size without a warning."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import tau

from ..core import ops
from ..errors import Place
from ..forms.describe import UNIT_NAMES
from ..forms.facts import Authority
from ..forms.rotations import Reading
from ..notices import Notice, Notices
from ..notices.reading import Assumed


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
            from .mismatches import warn_of_changes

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

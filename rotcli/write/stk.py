"""An STK attitude file: quaternions at seconds after the first row's date, with any body rates."""

from __future__ import annotations

from collections.abc import Mapping

from ..core.vector import Vector
from ..errors import InputError, listing, quoted
from ..forms import meta
from ..forms.rotations import Rotations, Rows, take
from ..notices.logs import AttitudeFile
from ..reader import stamps
from ..reader.formats import space_dates
from ..reader.formats.stk_header import CCSDS_AXES, OWN_AXES
from .attitude_files import AttitudeWriter, Dates, RowFile

AXES = {theirs: own for own, theirs in CCSDS_AXES.items()} | {own.upper(): own for own in CCSDS_AXES}


class Stk(AttitudeWriter):
    """It has no segments, so those of the input are joined."""

    title = "An STK attitude file"
    needed = (meta.REFERENCE, meta.TIME_SCALE)
    optional = ("CENTER_NAME",)
    axes: tuple[str, str] | None = None  # CoordinateAxes and CentralBody.

    def can_name(self, reference: str) -> bool:
        return reference.upper() in AXES or OWN_AXES.fullmatch(reference) is not None

    def check(self, keys: Mapping[str, str]) -> None:
        if (scale := keys[meta.TIME_SCALE]).upper() != "UTC":
            raise InputError(
                f"{self.title} has its dates in UTC, and rotcli does not convert from {scale}. Write a .aem."
            )
        if not self.can_name(axes := keys[meta.REFERENCE]):
            raise InputError(
                f"REF_FRAME_A is {quoted(axes)}, which rotcli cannot write as STK's CoordinateAxes. "
                f"Use one of {listing([*CCSDS_AXES, 'Fixed', 'Inertial'])}, or AWB with the axes' name and object."
            )

    def start_segment(self, rows: Rows, keys: dict[str, str], dates: Dates) -> None:
        axes = AXES.get(keys[meta.REFERENCE].upper(), keys[meta.REFERENCE]), keys.get("CENTER_NAME", "").title()
        if self.axes is None:
            self.axes, self.dates, self.spool = axes, dates, RowFile(self.digits)
            self.rates_by_segment: list[bool] = []
        elif axes != self.axes or dates.first < self.dates.last:
            fault = "changes the reference frame" if axes != self.axes else "overlaps the one before"
            raise InputError(f"{self.title} has no segments, and this one {fault}. Write a .aem.", rows.place())
        else:
            self.notices.warn(AttitudeFile.NO_SEGMENTS(format=self.title))
        self.starts_on_last_row = dates.first == self.dates.last
        self.rates_by_segment.append(self.has_rates)

    def add(self, rotations: Rotations, rows: Rows, omega: Vector) -> None:
        if self.starts_on_last_row:  # One time can have only one row.
            self.starts_on_last_row, rest = False, slice(1, None)
            if len(rows) == 1:
                return
            rotations, rows, omega = rotations.take(rest), rows.take(rest), take(omega, rest)
        times = [stamps.NUMBERS.write(elapsed - self.dates.first) for elapsed in self.dates.of(rows)]
        self.spool.add(times, rotations, omega)

    def end_segment(self, rows: Rows) -> None:
        first, last = self.dates.first, self.dates.last
        if any(first < elapsed < last for elapsed in self.dates.useable(rows).values()):
            self.notices.warn(AttitudeFile.NO_SEGMENTS(format=self.title))

    def close(self) -> None:
        super().close()
        assert self.axes
        (axes, centre), has_rates = self.axes, all(self.rates_by_segment)
        drops_rates = any(self.rates_by_segment) and not has_rates
        if drops_rates:
            self.notices.warn(AttitudeFile.SOME_RATES(format=self.title))
        header = [
            "stk.v.11.0",
            "BEGIN Attitude",
            f"NumberOfAttitudePoints {self.spool.count}",
            f"ScenarioEpoch {space_dates.gregorian(self.dates.first, self.dates.leaps)}",
            *([f"CentralBody {centre}"] if centre else []),
            f"CoordinateAxes {axes}",
            "AttitudeTimeQuatAngVels" if has_rates else "AttitudeTimeQuaternions",
        ]
        self.out("\n".join(header) + "\n")
        for lines in self.spool.drained():
            self.out("".join([" ".join(line.split()[:5]) + "\n" for line in lines] if drops_rates else lines))
        self.out("END Attitude\n")

"""The keys of an STK attitude file, and what they say of its rows' times and of its axes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...errors import InputError, listing, quoted
from ...forms import meta
from .. import stamps
from ..leap_seconds import KNOWN, LeapSeconds
from . import space_dates
from .base import File

CCSDS_AXES = {"J2000": "EME2000", "ICRF": "ICRF", "TrueOfDate": "TOD", "MeanOfDate": "MOD", "TEMEOfDate": "TEME"}
OWN_AXES = re.compile(r"Fixed|Inertial|(?:AWB|Custom) .*", re.IGNORECASE)  # CCSDS has no name for these.
SECONDS = {"epsec": 1, "epmin": 60, "ephr": 3600, "epday": 86_400}  # The TimeFormats that count from ScenarioEpoch,
DATES = ("utcg", "iso-ymd", "iso-yd")  # and those that are dates in UTC.
OTHER_SCALES = ("TAI", "TDT", "TDB", "GPS")  # As in the TimeFormat TAIG.


def lines(file: File) -> Iterator[tuple[int, list[str]]]:
    for number, line in file.lines():
        if words := line.partition("#")[0].split():
            yield number, words


class Header:
    """Reads lines up to the one that names the block of rows."""

    def __init__(self, file: File, found: Iterator[tuple[int, list[str]]]) -> None:
        self.file, self.keys = file, dict[str, str]()
        sections = []
        for self.line, (key, *words) in found:
            if key.lower().startswith("attitudetime"):
                self.block = key
                break
            if key.lower() == "begin":
                sections += words
            self.keys[key.lower()] = " ".join(words)
        else:
            held = listing(sections) or "nothing"
            raise file.error(f"it has no AttitudeTime block, or is cut short. It holds: {held}.", file.line)
        self.time_format = self.keys.get("timeformat", "EpSec")
        self.step = SECONDS.get(self.time_format.lower())
        self.is_dated = self.time_format.lower() in DATES
        other_scale = next((scale for scale in OTHER_SCALES if scale in self.time_format.upper()), "")
        self.time_scale = "UTC" if self.step or self.is_dated else other_scale
        written = self.keys.get("scenarioepoch", "")
        self.leaps = LeapSeconds(KNOWN)
        self.epoch = space_dates.parse(written, self.leaps)
        if written and self.epoch is None:
            raise file.error(f"ScenarioEpoch is {quoted(written)}, and not a date such as 1 Jun 2002 12:00:00.")

    def describe(self) -> None:
        axes = self.keys.get("coordinateaxes", "")
        self.file.note(f"the attitude is the vehicle in {axes or 'axes that the file does not name'}.")
        if not self.step and not self.is_dated:
            self.file.note(f"its times, in {self.time_format}, pass through as text.")
        in_ccsds = {name.lower(): theirs for name, theirs in CCSDS_AXES.items()}.get(axes.lower(), axes)
        stated = {meta.REFERENCE: in_ccsds, "CENTER_NAME": self.keys.get("centralbody", "").upper()}
        stated[meta.TIME_SCALE] = self.time_scale
        stated[meta.RATE_TYPE] = self.block if self.block.lower().endswith(("angvels", "rates")) else ""
        self.file.meta |= {key: value for key, value in stated.items() if value}

    def time(self, words: Sequence[str]) -> dict[str, str]:
        """Return the cell for a row's time, which is a date wherever the file gives enough for one."""
        text = " ".join(words)
        if not self.step and not self.is_dated:
            return {self.time_format: text}
        stamp = stamps.NUMBERS.parse(text) if self.step else space_dates.parse(text, self.leaps)
        if stamp is None:
            raise InputError(f"{quoted(text)} is not a time in {self.time_format}.")
        if not self.step:
            return {"epoch": space_dates.iso(stamp, self.leaps)}
        if self.epoch is None:
            return {"time (s)": stamps.NUMBERS.write(stamp * self.step)}
        return {"epoch": space_dates.iso(self.epoch + stamp * self.step, self.leaps)}

    def check_count(self, count: int, has_end: bool) -> None:
        """Real files may lack their last line, so the count is what shows them to be whole."""
        stated = stamps.NUMBERS.parse(self.keys.get("numberofattitudepoints", ""))
        if stated is None:
            if not has_end:
                self.file.assume("there is no END Attitude, so the file may be cut short.")
        elif count < stated and not has_end:
            raise self.file.error(f"it ends after {count} of its {stated} rows, so it is cut short.", self.file.line)
        elif count != stated:
            self.file.assume(f"NumberOfAttitudePoints is {stated}, but there are {count} rows. All are read.")

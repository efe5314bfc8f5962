"""A log with dates as a file for flight dynamics tools: a CCSDS AEM, or an STK attitude file."""

from __future__ import annotations

import re
import shlex
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from tempfile import TemporaryFile
from typing import IO

from ..errors import InputError, listing, quoted, suggestion
from ..forms.rotations import Rotations, Rows
from ..notices import Notices
from ..notices.logs import AttitudeFile
from ..reader import stamps
from ..reader.clock import UNIX_TIMES, Clock
from ..reader.formats import space_dates
from ..reader.formats.ccsds import is_on_spacecraft
from ..reader.formats.stk_header import CCSDS_AXES
from ..reader.options import Timing
from .answer import Answer, Writer
from .numbers import interleave, joined

# What --meta may give, and what each key is.
KEYS = {
    "ORIGINATOR": "who made the file",
    "OBJECT_NAME": "the spacecraft",
    "OBJECT_ID": "its designator, such as 1998-067A",
    "CENTER_NAME": "the central body, such as EARTH",
    "REF_FRAME_A": "the reference, such as EME2000 or ICRF",
    "REF_FRAME_B": "the body, such as SC_BODY_1",
    "TIME_SYSTEM": "the scale of the dates, such as UTC",
    "CREATION_DATE": "when the file was made",
}
FRAMES = ("REF_FRAME_A", "REF_FRAME_B")
STK_AXES = {theirs: own for own, theirs in CCSDS_AXES.items()} | {own.upper(): own for own in CCSDS_AXES}
STK_ONLY_AXES = re.compile(r"Fixed|Inertial|(?:AWB|Custom) .*", re.IGNORECASE)
AXES_OF_AN_EPOCH = re.compile(r"\w+(?:Of|At)Epoch", re.IGNORECASE)
BLANK = "..."  # Stands for a value in the flag that an error offers.
LONGEST = 200  # Of a value. A line of an AEM has at most 254 characters.
CHUNK = 1 << 20


def _has_another_result(answer: Answer) -> bool:
    """Tell whether an answer's rotations only accompany what was asked for, such as a difference or rates."""
    return answer.items[0].spec is None or any(item.key[:1] == ("rates",) for item in answer.items)


class _Dates:
    """A log's times as Unix times, which must rise."""

    def __init__(self, rows: Rows, timing: Timing, notices: Notices, title: str) -> None:
        self.title = title
        self.clock = clock = Clock(rows, timing, notices, f"{title} needs a date for each row: add a column of them.")
        is_unix = clock.notation is stamps.NUMBERS and UNIX_TIMES[0] < clock.start < UNIX_TIMES[1]
        if not is_unix and clock.notation is not stamps.DATES:
            raise InputError(
                f"{title} needs a date for each row, and {quoted(clock.column)} starts at "
                f"{quoted(clock.texts(rows)[0])}. Give it dates such as 2024-03-01T12:00:00, or Unix times."
            )
        self.is_utc = is_unix or re.search(r":.*(?:Z|UTC|[-+][0-9:]+)\s*$", clock.texts(rows)[0]) is not None
        self.first = round(clock.start, space_dates.DECIMALS)
        self.last = Decimal("-Infinity")

    def of(self, rows: Rows) -> list[Decimal]:
        found = []
        for i, (seconds, text) in enumerate(zip(self.clock.in_seconds(rows), self.clock.texts(rows))):
            if seconds is None or not space_dates.is_in_calendar(unix := Decimal(seconds)):
                raise InputError(f"{quoted(text)} is not a date. Correct that row, or take it out.", rows.place(i))
            if (unix := round(unix, space_dates.DECIMALS)) <= self.last:
                raise InputError(
                    f"The time {quoted(text)} is not after that of the row before. "
                    f"{self.title} needs times that rise, so sort the rows and take out repeats.",
                    rows.place(i),
                )
            found.append(unix)
            self.last = unix
        return found


class _AttitudeFile(Writer):
    """Holds the rows in a temporary file, since the header above them needs their count or their last time."""

    title: str
    needed: tuple[str, ...]
    optional: tuple[str, ...]
    ending: str
    dates: _Dates
    spool: IO[str]

    def __init__(
        self, out: Callable[[str], None], digits: int | None, meta: Mapping[str, str], timing: Timing, notices: Notices
    ) -> None:
        super().__init__(out, digits)
        self.meta, self.timing, self.notices = meta, timing, notices
        self.keys: dict[str, str] = {}
        self.count = 0

    def write(self, answer: Answer) -> None:
        if answer.rotations is None or _has_another_result(answer):
            raise InputError(f"{self.title} holds rotations, and this result is not one. Use --csv or --json.")
        w, x, y, z = answer.rotations.q
        rows = answer.rows
        if not self.count:
            self._start(answer.rotations, rows)
        times = [self.time(unix) for unix in self.dates.of(rows)]
        with self._spooling():
            if not self.count:
                self.spool = TemporaryFile("w+", encoding="ascii")  # noqa: SIM115
            self.spool.write(
                interleave([times, " ", joined([x, y, z, w], len(rows), self.digits, " "), "\n"], len(rows))
            )
        self.count += len(rows)

    def close(self) -> None:
        with self._spooling():
            self.spool.seek(0)
        with self.spool:
            self.out("".join(line + "\n" for line in self.header()))
            while text := self.spool.read(CHUNK):
                self.out(text)
        self.out(self.ending + "\n")

    @contextmanager
    def _spooling(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot write a temporary file: {error.strerror}. Free some space, or set TMPDIR."
            ) from None

    def _start(self, rotations: Rotations, rows: Rows) -> None:
        for key in self.meta:
            if key not in KEYS:
                raise InputError(
                    f"--meta has no key {quoted(key)}.{suggestion(key, KEYS)} It takes {listing([*KEYS])}."
                )
        self.dates = _Dates(rows, self.timing, self.notices, self.title)
        known = self._known(rotations, rows)
        self.keys = {key: value for key, value in {**known, **self.meta}.items() if key in self.needed + self.optional}
        self._ask_for_the_rest()
        for key, value in self.keys.items():
            if not (value.isascii() and value.isprintable()) or len(value) > LONGEST:
                raise InputError(
                    f"{key} must be at most {LONGEST} characters of plain ASCII, with no control characters. "
                    f"Give it with --meta {key}={BLANK}"
                )
        self.check()
        scale = self.keys["TIME_SYSTEM"]
        if known.get("TIME_SYSTEM", scale).upper() != scale.upper():
            self.notices.warn(AttitudeFile.RENAMED_SCALE(old=known["TIME_SYSTEM"], new=scale))
        if unused := [key for key in self.meta if key not in self.keys]:
            self.notices.note(AttitudeFile.UNUSED_KEYS(format=self.title, keys=listing(unused)))
        if rotations.translation is not None:
            self.notices.warn(AttitudeFile.NO_TRANSLATION(format=self.title))

    def _known(self, rotations: Rotations, rows: Rows) -> dict[str, str]:
        """Return what the input says. Once a command has changed the rotations, their frames may be others."""
        known = dict(rows.meta)
        if self.dates.is_utc:
            known.setdefault("TIME_SYSTEM", "UTC")
        if not self.can_name(known.get("REF_FRAME_A", "")):
            known.pop("REF_FRAME_A", None)
        return {key: value for key, value in known.items() if not (rotations.is_new and key in FRAMES)}

    def _ask_for_the_rest(self) -> None:
        if missing := [key for key in self.needed if self.keys.get(key, BLANK) == BLANK]:
            pairs = {**self.meta, **dict.fromkeys(missing, BLANK)}
            flag = shlex.quote(",".join(f"{key}={value}" for key, value in pairs.items()))
            meanings = "; ".join(f"{key} ({KEYS[key]})" for key in missing)
            raise InputError(f"{self.title} needs what the input does not give: {meanings}. Fill in: --meta {flag}")

    def can_name(self, reference: str) -> bool:
        """Tell whether the input's name for its reference means something in this format."""
        raise NotImplementedError

    def check(self) -> None:
        """Refuse keys that would make the file say something false."""
        raise NotImplementedError

    def time(self, unix: Decimal) -> str:
        raise NotImplementedError

    def header(self) -> list[str]:
        raise NotImplementedError


class Aem(_AttitudeFile):
    """Version 2, as KVN: one segment of quaternions, with the body as frame B."""

    title = "A CCSDS AEM"
    needed = ("ORIGINATOR", "OBJECT_NAME", "OBJECT_ID", "REF_FRAME_A", "REF_FRAME_B", "TIME_SYSTEM")
    optional = ("CENTER_NAME", "CREATION_DATE")
    ending = "DATA_STOP"

    def can_name(self, reference: str) -> bool:
        return not STK_ONLY_AXES.fullmatch(reference) and not AXES_OF_AN_EPOCH.fullmatch(reference)

    def check(self) -> None:
        reference, body = (self.keys[key] for key in FRAMES)
        if is_on_spacecraft(reference) and not is_on_spacecraft(body):
            raise InputError(f"REF_FRAME_A is the reference and REF_FRAME_B the body. Swap {reference} and {body}.")
        written = self.keys.get("CREATION_DATE")
        created = space_dates.parse(written) if written else Decimal(int(time.time()))
        if created is None:
            raise InputError(f"CREATION_DATE is {quoted(written)}. Give a date such as 2024-03-01T12:00:00.")
        self.keys["CREATION_DATE"] = space_dates.iso(created)

    def time(self, unix: Decimal) -> str:
        return space_dates.iso(unix)

    def header(self) -> list[str]:
        def lines(*keys: str) -> list[str]:
            return [f"{key} = {self.keys[key]}" for key in keys if key in self.keys]

        return [
            "CCSDS_AEM_VERS = 2.0",
            *lines("CREATION_DATE", "ORIGINATOR"),
            "",
            "META_START",
            *lines("OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", *FRAMES, "TIME_SYSTEM"),
            f"START_TIME = {self.time(self.dates.first)}",
            f"STOP_TIME = {self.time(self.dates.last)}",
            "ATTITUDE_TYPE = QUATERNION",
            "META_STOP",
            "",
            "DATA_START",
        ]


class Stk(_AttitudeFile):
    """Quaternions, at seconds after the first row's date."""

    title = "An STK attitude file"
    needed = ("REF_FRAME_A", "TIME_SYSTEM")
    optional = ("CENTER_NAME",)
    ending = "END Attitude"

    def can_name(self, reference: str) -> bool:
        return reference.upper() in STK_AXES or STK_ONLY_AXES.fullmatch(reference) is not None

    def check(self) -> None:
        if (scale := self.keys["TIME_SYSTEM"]).upper() != "UTC":
            raise InputError(
                f"{self.title} has its dates in UTC, and rotcli does not convert from {scale}. Write a .aem."
            )
        if not self.can_name(axes := self.keys["REF_FRAME_A"]):
            raise InputError(
                f"REF_FRAME_A is {quoted(axes)}, which rotcli cannot write as STK's CoordinateAxes. "
                f"Use one of {listing([*CCSDS_AXES, 'Fixed', 'Inertial'])}, or AWB with the axes' name and object."
            )

    def time(self, unix: Decimal) -> str:
        return stamps.NUMBERS.write(unix - self.dates.first)

    def header(self) -> list[str]:
        axes, centre = self.keys["REF_FRAME_A"], self.keys.get("CENTER_NAME")
        return [
            "stk.v.11.0",
            "BEGIN Attitude",
            f"NumberOfAttitudePoints {self.count}",
            f"ScenarioEpoch {space_dates.gregorian(self.dates.first)}",
            *([f"CentralBody {centre.title()}"] if centre else []),
            f"CoordinateAxes {STK_AXES.get(axes.upper(), axes)}",
            "AttitudeTimeQuaternions",
        ]

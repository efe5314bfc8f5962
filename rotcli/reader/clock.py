"""A log's time, as seconds from its first row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np

from ..core.ndim import Array
from ..errors import InputError, Place, listing, quoted
from ..forms import meta
from ..forms.facts import Authority
from ..forms.rotations import Rows
from ..notices import Notices
from ..notices.logs import Time
from ..notices.reading import Ignored, Read
from . import cells, leap_seconds, stamps, time_units
from .interpret import time
from .interpret.names import column_index
from .leap_seconds import LeapSeconds
from .options import Timing
from .stamps import DAY
from .time_units import UNITS, UNIX_TIMES, count_size

SAMPLE = 50  # Rows.


def data_column(word: str, rows: Rows, option: str) -> str:
    """Return the name of a column that is not one of the values being read."""
    header = rows.header or [*rows.data, *rows.aside]
    name = header[column_index(word, header, option)]
    if name not in _cells(rows):
        raise InputError(f"{option}: column {quoted(name)} is one of the values being read. Choose another.")
    return name


def _cells(rows: Rows) -> Mapping[str, list[str]]:
    return rows.data | rows.aside


def time_column(rows: Rows) -> str | None:
    return time.likeliest(_cells(rows))


def _fraction_column(name: str, rows: Rows) -> str | None:
    """Return the column that holds the rest of a time in whole seconds."""
    if not all(cell.strip().isdigit() for cell in _cells(rows)[name][:SAMPLE]):
        return None
    for other, texts in _cells(rows).items():
        if not time.is_fraction_of(other, name):
            continue
        if all(int(text[:30]) * count_size(other) < 1 for text in texts[:SAMPLE] if text.isdecimal()):
            return other
    return None


class Clock:
    """Turns the time cells of each block into seconds, exactly enough for 19-digit timestamps."""

    def __init__(self, rows: Rows, timing: Timing, notices: Notices, remedy: str) -> None:
        column = data_column(timing.column, rows, "--time") if timing.column else time_column(rows)
        if column is None:
            names = listing(list(_cells(rows))) or "none"
            raise InputError(f"{rows.name} has no time column that rotcli knows. {remedy} It has: {names}.")
        self.column, self.fraction = column, _fraction_column(column, rows)
        self.is_step = time.is_step(column)
        self.notation = stamps.notation(_cells(rows)[column][:SAMPLE])
        self.date = self._date_column(rows, notices) if self.notation is stamps.TIMES_OF_DAY else None
        self.elapsed = self.last = self.days = 0.0  # Carried from block to block.
        first = [stamp for stamp in self._stamps(rows.take(slice(SAMPLE))) if stamp is not None] or [Decimal(0)]
        self.origin = first[0]
        stated = time_units.stated(column, self.notation, rows, timing, notices)
        self.fact = stated or time_units.unstated(column, first, rows)
        self.unit = self.fact.value
        is_named = self.notation is stamps.NUMBERS and self.fact.authority is Authority.VALUE
        self.size = count_size(column) if is_named else UNITS[self.unit]  # The seconds in one count.
        self.place, self.notices = Place(rows.name), notices
        self.first_text = self.texts(rows)[0]
        self.is_dated = self.notation is stamps.DATES or self.date is not None
        self.is_unix = self.notation is stamps.NUMBERS and UNIX_TIMES[0] < self.start < UNIX_TIMES[1]
        implied = "UTC" if self.is_unix or stamps.has_zone(self.first_text) else ""
        self.scale = rows.meta.get(meta.TIME_SCALE, "").upper() or time.scale_in(column) or implied  # Or not known.
        self.leaps = LeapSeconds(leap_seconds.KNOWN if self.is_dated and self.scale == "UTC" else ())
        self._report(timing)

    def _date_column(self, rows: Rows, notices: Notices) -> str | None:
        """Return the column of dates that goes with a time of day."""
        for name in filter(time.is_date, _cells(rows)):
            dates = _cells(rows)[name]
            if stamps.DATES.parse(f"{dates[0]} 00:00:00") is not None:
                return name
            if len(set(dates)) > 1:
                notices.warn(Ignored.DATE(Place(rows.name), column=quoted(name)))
        return None

    def _report(self, timing: Timing) -> None:
        place, notices = self.place, self.notices
        if self.fact.doubt:
            notices.warn(self.fact.doubt.at(place))
            return
        columns = " and ".join(quoted(name) for name in (self.date, self.column, self.fraction) if name)
        how = f"in {self.unit}" if self.size == UNITS[self.unit] else f"in steps of {self.size:f} s"
        how = how if self.notation is stamps.NUMBERS else f"as {self.notation.title}"
        notices.note(Read.TIME(place, columns=f"the sum of {columns}" if self.is_step else columns, how=how))
        if timing.unit not in (None, self.unit):
            notices.note(Read.TIME_UNIT_UNUSED(place, unit=timing.unit, source=self.fact.source))

    def texts(self, rows: Rows) -> list[str]:
        return _cells(rows).get(self.column) or [""] * len(rows)

    def _stamps(self, rows: Rows) -> Sequence[Decimal | None]:
        if self.date:
            return [stamps.DATES.parse(f"{day} {text}") for day, text in zip(_cells(rows)[self.date], self.texts(rows))]
        whole = [self.notation.parse(text) for text in self.texts(rows)]
        if self.fraction is None:
            return whole
        size = count_size(self.fraction)
        parts = map(stamps.NUMBERS.parse, _cells(rows).get(self.fraction) or [""] * len(rows))
        return [None if a is None or b is None else a + b * size for a, b in zip(whole, parts)]

    @property
    def start(self) -> Decimal:
        return Decimal(0) if self.is_step else self.origin * self.size

    @property
    def may_be_utc(self) -> bool:
        return (self.is_dated or self.is_unix) and self.scale in ("", "UTC")

    def starts_after(self, other: Clock) -> float:
        """Return the seconds from another log's first row to this one's."""
        leaps = (self if self.start < other.start else other).leaps
        return float(leaps.elapsed(self.start, self.first_text) - leaps.elapsed(other.start, other.first_text))

    def seconds(self, rows: Rows) -> Array:
        """Return the time of each row after the first of the log, or NaN where its cell is not a time."""
        t, texts = self._offsets(rows), self.texts(rows)
        if not self.may_be_utc:
            self._warn_of_leap_second(rows)
            return t
        passed = self._leap_seconds_passed(t)
        if passed or (self.is_dated and ":60" in "".join(texts)):
            counts = [self.leaps.before((x or 0) * self.size, text) for x, text in zip(self._stamps(rows), texts)]
            t = t + np.array(counts) - self.leaps.before(self.start, self.first_text)
            for midnight in set(self.leaps.midnights) - set(leap_seconds.KNOWN):
                self.notices.warn(Time.UNLISTED_LEAP_SECOND(self.place, day=leap_seconds.day_before(midnight)))
        self._warn_of_uncounted([midnight for midnight in passed if midnight not in self.leaps.midnights])
        return t

    def unix_offsets(self, rows: Rows) -> Array:
        """Return the same times as differences of Unix time, which has no leap seconds."""
        t = self._offsets(rows)
        if self.may_be_utc:
            self._warn_of_uncounted(self._leap_seconds_passed(t))
        return t

    def seconds_at(self, text: str) -> float | None:
        """Return the time after the first row of a text in the log's notation."""
        if (stamp := self.notation.parse(text)) is None:
            return None
        return float(self.leaps.elapsed(stamp * self.size, text) - self.leaps.elapsed(self.start, self.first_text))

    def _leap_seconds_passed(self, offsets: Array) -> list[int]:
        start = float(self.start)
        first, last = (start + extreme.reduce(offsets, initial=0.0) for extreme in (np.fmin, np.fmax))
        return sorted({x for x in (*leap_seconds.KNOWN, *self.leaps.midnights) if first < x <= last or x == start // 1})

    def _warn_of_uncounted(self, midnights: Sequence[int]) -> None:
        if midnights := [midnight for midnight in midnights if midnight > self.start]:
            self.notices.warn(Time.UNCOUNTED_LEAP_SECOND(self.place, day=leap_seconds.day_before(midnights[0])))

    def _warn_of_leap_second(self, rows: Rows) -> None:
        """Warn of 23:59:60 in times that cannot count it: those with no date, or in another scale than UTC."""
        if self.notation is not stamps.NUMBERS and "23:59:60" in "".join(self.texts(rows)):
            self.notices.warn(
                Time.MISPLACED_LEAP_SECOND(self.place, times=self.scale if self.is_dated else "a time of day")
            )

    def _offsets(self, rows: Rows) -> Array:
        is_small = self.notation is stamps.NUMBERS and abs(self.origin) < 1e4 and not self.fraction
        quick = cells.column(self.texts(rows)) if is_small else None
        if quick is None:  # A float cannot hold the digits of a large timestamp, so subtract first.
            offsets = np.array([np.nan if x is None else float(x - self.origin) for x in self._stamps(rows)])
        else:
            offsets = quick - float(self.origin)
        if self.is_step:
            offsets = self._summed(offsets + float(self.origin)) - float(self.origin)
        elif self.notation is stamps.TIMES_OF_DAY and not self.date:
            offsets = self._past_midnight(offsets)
        return np.asarray(offsets * float(self.size) if self.size > 1 else offsets / float(1 / self.size))

    def _summed(self, steps: Array) -> Array:
        """Each step leads up to its own row."""
        total = self.elapsed + np.nancumsum(steps)
        self.elapsed = float(total[-1])
        return np.where(np.isnan(steps), np.nan, total)

    def _past_midnight(self, offsets: Array) -> Array:
        known = ~np.isnan(offsets)
        if known.any():
            days = self.days + np.cumsum(np.diff(offsets[known], prepend=self.last) < -DAY / 2)
            self.last, self.days = float(offsets[known][-1]), float(days[-1])
            offsets[known] += DAY * days
        return offsets

    def in_seconds(self, rows: Rows) -> Sequence[str | None]:
        """Return each row's own time in seconds, with every digit; or None where it has none."""
        if self.is_step:
            return [None if np.isnan(x) else repr(x) for x in self._offsets(rows).tolist()]
        if (
            self.notation is stamps.NUMBERS
            and self.size == 1
            and not self.fraction
            and cells.column(self.texts(rows)) is not None
        ):
            return self.texts(rows)
        times = self.exact(rows)
        if self.is_dated and self.may_be_utc:
            last = max((x for x in times if x is not None), default=self.start)
            self._warn_of_uncounted([midnight for midnight in leap_seconds.KNOWN if midnight <= last])
        return [None if x is None else f"{x:f}" for x in times]

    def exact(self, rows: Rows) -> list[Decimal | None]:
        """Return each row's cell in seconds. For a date, that is Unix time."""
        return [None if x is None else x * self.size for x in self._stamps(rows)]

    def columns(self, seconds: Array, scale: str = "") -> dict[str, list[str]]:
        """Return times as this log writes them, to the nanosecond. ``scale`` is their segment's, if it states one."""
        start = self.leaps.elapsed(self.start, self.first_text) if self.is_dated else self.start
        counts = [(start + Decimal(f"{x:.9f}")) / self.size for x in seconds.tolist()]
        if self.is_dated:
            dates = [self.leaps.written(x, self.notation.write) for x in counts]
            is_utc = (scale.upper() or self.scale) in ("", "UTC")
            return {self.column: dates if is_utc else [date.removesuffix("+00:00") for date in dates]}
        if self.fraction:
            size = count_size(self.fraction)
            return {self.column: [str(int(x)) for x in counts], self.fraction: [str(int(x % 1 / size)) for x in counts]}
        if self.is_step:
            return {f"time ({self.unit})": [self.notation.write(x * self.size / UNITS[self.unit]) for x in counts]}
        return {self.column: list(map(self.notation.write, counts))}


def share_leap_seconds(first: Clock, second: Clock) -> None:
    """Make two logs that are compared count the same leap seconds, so that equal dates stay equal."""
    if first.may_be_utc and second.may_be_utc:
        first.leaps = second.leaps = LeapSeconds({*first.leaps.midnights, *second.leaps.midnights})


def quiet_clock(rows: Rows) -> Clock | None:
    """Return a log's clock if it has one, for a check that must neither fail nor warn of the times themselves."""
    try:
        return Clock(rows, Timing(), Notices(), "")
    except InputError:
        return None


def differing_times(first: Rows, second: Rows) -> str:
    """Return the times of two rows that are paired, if they are half a step or more apart."""
    clocks = [clock for rows in (first, second) if (clock := quiet_clock(rows))]
    if len(clocks) < 2:
        return ""
    a, b = (clock.unix_offsets(rows) for clock, rows in zip(clocks, (first, second)))
    apart = np.abs(a - b + float(clocks[0].start - clocks[1].start))
    allowed = np.nanmedian(np.abs(np.diff(a))) / 2 if len(a) > 1 else 1e-3
    rows = np.flatnonzero((apart >= allowed) & (apart > 0))
    return f"{clocks[0].texts(first)[rows[0]]} and {clocks[1].texts(second)[rows[0]]}" if len(rows) else ""

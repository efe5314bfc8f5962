"""A log's time, as seconds from its first row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from ..core.ndim import Array
from ..errors import InputError, Place, listing, quoted
from ..forms.facts import Authority, Fact
from ..forms.rotations import Rows
from ..notices import Notices
from ..notices.reading import Assumed, Conflict, Ignored, Read
from . import cells, stamps
from .interpret import time
from .interpret.names import column_index
from .options import Timing

SECONDS = {"s": Decimal(1), "ms": Decimal("1e-3"), "us": Decimal("1e-6"), "ns": Decimal("1e-9")}
UNITS = SECONDS | {"min": Decimal(60), "h": Decimal(3600)}
UNIX_TIMES = (9e8, 4e9)  # From 1998 to 2096.
DAY = 86_400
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
        if all(int(text[:30]) * _size(other) < 1 for text in texts[:SAMPLE] if text.isdecimal()):
            return other
    return None


def _size(name: str) -> Decimal:
    """Return the seconds in one count of a column whose name gives its unit."""
    unit = time.unit_in(name)
    assert unit
    return UNITS[unit.time] * Decimal(repr(unit.scale)).normalize()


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
        self.fact = self._stated_unit(rows, timing, notices) or self._unstated_unit(first, rows)
        self.unit = self.fact.value
        is_named = self.notation is stamps.NUMBERS and self.fact.authority is Authority.VALUE
        self.size = _size(column) if is_named else UNITS[self.unit]  # The seconds in one count.
        self._report(Place(rows.name), timing, notices)

    def _date_column(self, rows: Rows, notices: Notices) -> str | None:
        """Return the column of dates that goes with a time of day."""
        for name in filter(time.is_date, _cells(rows)):
            dates = _cells(rows)[name]
            if stamps.DATES.parse(f"{dates[0]} 00:00:00") is not None:
                return name
            if len(set(dates)) > 1:
                notices.warn(Ignored.DATE(Place(rows.name), column=quoted(name)))
        return None

    def _stated_unit(self, rows: Rows, timing: Timing, notices: Notices) -> Fact | None:
        """Return the unit, if the cells, the name, the input or the user state it."""
        if self.notation is not stamps.NUMBERS:
            return Fact("time unit", "s", Authority.VALUE, self.notation.title)
        if unit := time.unit_in(self.column):
            if time.has_two_units(self.column):
                notices.warn(Conflict.TWO_UNITS(Place(rows.name), name=quoted(self.column), unit=unit.time))
            return Fact("time unit", unit.time, Authority.VALUE, "its name")
        if rows.time_unit and rows.time_unit.is_stated and time.rank(self.column):
            return rows.time_unit
        return Fact("time unit", timing.unit, Authority.FLAG, "--time-unit") if timing.unit else None

    def _unstated_unit(self, first: list[Decimal], rows: Rows) -> Fact:
        """Return the format's usual unit, unless the times are far too large for it; or else a guess."""
        usual, column = rows.time_unit if time.rank(self.column) else None, quoted(self.column)
        has_decimals = any(stamp % 1 for stamp in first)
        unix = next(
            (unit for unit, size in SECONDS.items() if UNIX_TIMES[0] < self.origin * size < UNIX_TIMES[1]), None
        )
        if usual and unix in (None, usual.value):
            return usual
        if unix and (unix != "s" or has_decimals):
            problem = f"is too large for {usual.value}" if usual else "gives no unit"
            doubt = Assumed.UNIX_TIME(column=column, problem=problem, unit=unix, remedies=[("--time-unit", unix)])
            return Fact("time unit", unix, Authority.ASSUMED, "its size, which fits Unix time", doubt)
        steps = first if self.is_step else [b - a for a, b in pairwise(first)]
        if not has_decimals and any(step > 1 for step in steps):
            problem = f"{column} gives no unit, and counts in whole steps. Say --time-unit s, ms, us or ns."
            raise InputError(problem, Place(rows.name), [("--time-unit", unit) for unit in SECONDS])
        doubt = Assumed.SECONDS(column=column, remedies=[("--time-unit", "s")])
        return Fact("time unit", "s", Authority.ASSUMED, "the default", doubt)

    def _report(self, place: Place, timing: Timing, notices: Notices) -> None:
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
        size = _size(self.fraction)
        parts = map(stamps.NUMBERS.parse, _cells(rows).get(self.fraction) or [""] * len(rows))
        return [None if a is None or b is None else a + b * size for a, b in zip(whole, parts)]

    @property
    def start(self) -> Decimal:
        return Decimal(0) if self.is_step else self.origin * self.size

    def seconds(self, rows: Rows) -> Array:
        """Return the time of each row after the first of the log, or NaN where its cell is not a time."""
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
            return [None if np.isnan(x) else repr(x) for x in self.seconds(rows).tolist()]
        if (
            self.notation is stamps.NUMBERS
            and self.size == 1
            and not self.fraction
            and cells.column(self.texts(rows)) is not None
        ):
            return self.texts(rows)
        return [None if x is None else f"{x * self.size:f}" for x in self._stamps(rows)]

    def columns(self, seconds: Array) -> dict[str, list[str]]:
        """Return times as this log writes them, to the nanosecond."""
        counts = [(self.start + Decimal(f"{x:.9f}")) / self.size for x in seconds.tolist()]
        if self.fraction:
            size = _size(self.fraction)
            return {self.column: [str(int(x)) for x in counts], self.fraction: [str(int(x % 1 / size)) for x in counts]}
        if self.is_step:
            return {f"time ({self.unit})": [self.notation.write(x * self.size / UNITS[self.unit]) for x in counts]}
        return {self.column: list(map(self.notation.write, counts))}


def differing_times(first: Rows, second: Rows) -> str:
    """Return the times of two rows that are paired, if they are half a step or more apart."""
    try:
        clocks = [Clock(rows, Timing(), Notices(), "") for rows in (first, second)]
    except InputError:
        return ""
    a, b = (clock.seconds(rows) for clock, rows in zip(clocks, (first, second)))
    apart = np.abs(a - b + float(clocks[0].start - clocks[1].start))
    allowed = np.nanmedian(np.abs(np.diff(a))) / 2 if len(a) > 1 else 1e-3
    rows = np.flatnonzero((apart >= allowed) & (apart > 0))
    return f"{clocks[0].texts(first)[rows[0]]} and {clocks[1].texts(second)[rows[0]]}" if len(rows) else ""

"""A log's time, as seconds from its first row. The unit comes from the header or the user, or is said aloud."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from ...core.ndim import Array
from ...errors import InputError, listing, quoted
from ...forms.facts import Authority, Fact
from ...forms.rotations import Rows
from ...notices import Notices
from .. import cells, stamps
from ..options import Timing
from . import vocabulary
from .names import column_index, split, two_units_warning

SECONDS = {"s": Decimal(1), "ms": Decimal("1e-3"), "us": Decimal("1e-6"), "ns": Decimal("1e-9")}
LONG_UNITS = {"min": Decimal(60), "h": Decimal(3600)}
UNITS = SECONDS | LONG_UNITS
UNIX_TIMES = (9e8, 4e9)  # From 1998 to 2096.
DAY = 86_400


def data_column(word: str, rows: Rows, option: str) -> str:
    """Return the name of a column that is not one of the values being read."""
    header = rows.header or [*rows.data, *rows.aside]
    name = header[column_index(word, header, option)]
    if name not in _cells(rows):
        raise InputError(f"{option}: column {quoted(name)} is one of the values being read. Choose another.")
    return name


def _cells(rows: Rows) -> Mapping[str, list[str]]:
    return rows.data | rows.aside


def _words(name: str) -> list[str]:
    """Return a name's words, with those such as "timems" parted."""
    return [part for word in split(name) for part in re.sub(r"^(time|timestamp)([mun]?s)$", r"\1 \2", word).split()]


def _units_among(words: list[str]) -> list[str]:
    return [vocabulary.SECONDS[word] for word in words if word in vocabulary.SECONDS]


def _unit_in(name: str) -> str | None:
    words = _words(name)
    units = _units_among(words)
    return units[-1] if units and (words[-1] in vocabulary.SECONDS or words[0] not in ("s", "h", "min")) else None


def _is_step(name: str) -> bool:
    return not vocabulary.TIME_STEP.isdisjoint(_words(name))


def _rank(name: str) -> int:
    """Return how surely a name is that of the time: "time (s)" is surer than "gps_time"."""
    words = _words(name)
    named = [word for word in words if word not in vocabulary.SECONDS]
    if _is_step(name):
        return 1 if set(words) & (vocabulary.TIME | {"dt"}) else 0
    if set(named) <= vocabulary.TIME and len(named) < 3 and words not in ([], ["s"], ["h"], ["min"]):
        return 3
    return 2 if {"time", "timestamp", "stamp"} & set(words) else 0


def time_column(rows: Rows) -> str | None:
    """Return the likeliest name. Of seconds and nanoseconds in two columns, it is that of the seconds."""
    best = max(_cells(rows), key=lambda name: (_rank(name), _unit_in(name) == "s"), default="")
    return best if _rank(best) else None


def _fraction_column(name: str, rows: Rows) -> str | None:
    """Return the column that holds the rest of a time in whole seconds, as stamp.nanosec does for stamp.sec."""
    words = _words(name)
    if _unit_in(name) != "s" or not all(cell.strip().isdigit() for cell in _cells(rows)[name][:20]):
        return None
    for other, texts in _cells(rows).items():
        unit = _unit_in(other) or ""
        is_sibling = unit in ("ns", "us") and _words(other)[:-1] == words[:-1]
        if is_sibling and all(int(text[:30]) * SECONDS[unit] < 1 for text in texts[:50] if text.isdecimal()):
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
        self.is_step = _is_step(column)
        self.notation = stamps.notation(_cells(rows)[column][:50])
        self.elapsed = self.last = self.days = 0.0  # Carried from block to block.
        found = [stamp for stamp in self._stamps(rows.take(slice(50))) if stamp is not None] or [Decimal(0)]
        self.origin = found[0]
        self.fact = self._unit(rows, timing, notices) or self._guess(found, rows.name, notices)
        self.unit = self.fact.value

    def _unit(self, rows: Rows, timing: Timing, notices: Notices) -> Fact | None:
        """Return the unit, if the cells, the header or the user give it."""
        if self.notation is not stamps.NUMBERS:
            fact = Fact("time unit", "s", Authority.VALUE, self.notation.title)
        elif unit := _unit_in(self.column):
            fact = Fact("time unit", unit, Authority.VALUE, "its name")
            if len(set(_units_among(_words(self.column)))) > 1:
                notices.warn_once(f"{rows.name}: {two_units_warning(self.column, unit)}")
        elif rows.time_unit and _rank(self.column):
            fact = Fact("time unit", rows.time_unit, Authority.INPUT, "the file's format")
        elif timing.unit:
            fact = Fact("time unit", timing.unit, Authority.FLAG, "--time-unit")
        else:
            return None
        columns = f"{quoted(self.column)} and {quoted(self.fraction)}" if self.fraction else quoted(self.column)
        how = f"in {fact.value}" if self.notation is stamps.NUMBERS else f"as {self.notation.title}"
        notices.note_text(f"{rows.name}: time is {'the sum of ' if self.is_step else ''}{columns}, {how}.")
        if timing.unit not in (None, fact.value):
            notices.note_text(f"{rows.name}: --time-unit {timing.unit} yields to {fact.source}.")
        return fact

    def _guess(self, found: list[Decimal], name: str, notices: Notices) -> Fact:
        said = f"{name}: {quoted(self.column)} gives no unit"
        has_decimals = any(stamp % 1 for stamp in found)
        for unit, seconds in SECONDS.items():
            if UNIX_TIMES[0] < self.origin * seconds < UNIX_TIMES[1] and (unit != "s" or has_decimals):
                notices.warn_once(f"{said}, and is taken as Unix time in {unit}. Set it with --time-unit.")
                return Fact("time unit", unit, Authority.DEFAULT, "its size, which fits Unix time")
        steps = found if self.is_step else [b - a for a, b in pairwise(found)]
        if not has_decimals and any(step > 1 for step in steps):
            raise InputError(f"{said}, and counts in whole steps. Say --time-unit s, ms, us or ns.")
        notices.warn_once(f"{said}, and is taken as seconds. Set it with --time-unit.")
        return Fact("time unit", "s", Authority.DEFAULT, "the default")

    def texts(self, rows: Rows) -> list[str]:
        return _cells(rows).get(self.column) or [""] * len(rows)

    def _stamps(self, rows: Rows) -> Sequence[Decimal | None]:
        whole = [self.notation.parse(text) for text in self.texts(rows)]
        if self.fraction is None:
            return whole
        size = SECONDS[_unit_in(self.fraction) or "ns"]
        parts = map(stamps.NUMBERS.parse, _cells(rows).get(self.fraction) or [""] * len(rows))
        return [None if a is None or b is None else a + b * size for a, b in zip(whole, parts)]

    @property
    def start(self) -> Decimal:
        return Decimal(0) if self.is_step else self.origin * UNITS[self.unit]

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
        elif self.notation is stamps.TIMES_OF_DAY:
            offsets = self._past_midnight(offsets)
        size = UNITS[self.unit]
        return np.asarray(offsets * float(size) if size > 1 else offsets / float(1 / size))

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
            and self.unit == "s"
            and not self.fraction
            and cells.column(self.texts(rows)) is not None
        ):
            return self.texts(rows)
        return [None if x is None else f"{x * UNITS[self.unit]:f}" for x in self._stamps(rows)]

    def columns(self, seconds: Array) -> dict[str, list[str]]:
        """Return times as this log writes them, to the nanosecond."""
        found = [self.start / UNITS[self.unit] + Decimal(f"{x:.9f}") / UNITS[self.unit] for x in seconds.tolist()]
        if self.fraction:
            size = SECONDS[_unit_in(self.fraction) or "ns"]
            return {self.column: [str(int(x)) for x in found], self.fraction: [str(int(x % 1 / size)) for x in found]}
        name = f"time ({self.unit})" if self.is_step else self.column
        return {name: list(map(self.notation.write, found))}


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

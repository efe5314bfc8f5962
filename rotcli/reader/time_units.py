"""The unit of a log's time column: stated, or guessed from the size of its numbers."""

from __future__ import annotations

from decimal import Decimal
from itertools import pairwise

from ..errors import InputError, Place, quoted
from ..forms.facts import Authority, Fact
from ..forms.rotations import Rows
from ..notices import Notices
from ..notices.reading import Assumed, Conflict
from . import stamps
from .interpret import time
from .options import Timing

SECONDS = {"s": Decimal(1), "ms": Decimal("1e-3"), "us": Decimal("1e-6"), "ns": Decimal("1e-9")}
UNITS = SECONDS | {"min": Decimal(60), "h": Decimal(3600)}
UNIX_TIMES = (9e8, 4e9)  # From 1998 to 2096.


def count_size(name: str) -> Decimal:
    """Return the seconds in one count of a column whose name gives its unit."""
    unit = time.unit_in(name)
    assert unit
    return UNITS[unit.time] * Decimal(repr(unit.scale)).normalize()


def stated(column: str, notation: stamps.Notation, rows: Rows, timing: Timing, notices: Notices) -> Fact | None:
    """Return the unit, if the cells, the name, the input or the user state it."""
    if notation is not stamps.NUMBERS:
        return Fact("time unit", "s", Authority.VALUE, notation.title)
    if unit := time.unit_in(column):
        if time.has_two_units(column):
            notices.warn(Conflict.TWO_UNITS(Place(rows.name), name=quoted(column), unit=unit.time))
        return Fact("time unit", unit.time, Authority.VALUE, "its name")
    if rows.time_unit and rows.time_unit.is_stated and time.rank(column):
        return rows.time_unit
    return Fact("time unit", timing.unit, Authority.FLAG, "--time-unit") if timing.unit else None


def unstated(column: str, first: list[Decimal], rows: Rows) -> Fact:
    """Return the format's usual unit, unless the times are far too large for it; or else a guess."""
    usual, name = rows.time_unit if time.rank(column) else None, quoted(column)
    has_decimals = any(stamp % 1 for stamp in first)
    unix = next((unit for unit, size in SECONDS.items() if UNIX_TIMES[0] < first[0] * size < UNIX_TIMES[1]), None)
    if usual and unix in (None, usual.value):
        return usual
    if unix and (unix != "s" or has_decimals):
        problem = f"is too large for {usual.value}" if usual else "gives no unit"
        doubt = Assumed.UNIX_TIME(column=name, problem=problem, unit=unix, remedies=[("--time-unit", unix)])
        return Fact("time unit", unix, Authority.ASSUMED, "its size, which fits Unix time", doubt)
    steps = first if time.is_step(column) else [b - a for a, b in pairwise(first)]
    if not has_decimals and any(step > 1 for step in steps):
        problem = f"{name} gives no unit, and counts in whole steps. Use --time-unit s, ms, us or ns."
        raise InputError(problem, Place(rows.name), [("--time-unit", unit) for unit in SECONDS])
    doubt = Assumed.SECONDS(column=name, remedies=[("--time-unit", "s")])
    return Fact("time unit", "s", Authority.ASSUMED, "the default", doubt)

"""The ways in which a time is written in a cell, each to and from a number of seconds or other units."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from typing import NamedTuple

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
DAY = 86_400
_CLOCK = r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2}(?:[.,][0-9]{1,30})?))?"
_DAY = r"(?P<year>[0-9]{4})[-/](?:(?P<month>[0-9]{1,2})[-/](?P<day>[0-9]{1,2})|(?P<ordinal>[0-9]{3}))"
_ZONE = r" ?(?:Z|UTC|(?P<sign>[-+])(?P<hours>[0-9]{2}):?(?P<minutes>[0-9]{2})?)?"
_DATE = re.compile(rf"{_DAY}[T /:_-]{_CLOCK}{_ZONE}")


class Notation(NamedTuple):
    title: str
    parse: Callable[[str], Decimal | None]
    write: Callable[[Decimal], str]


def _number(cell: str) -> Decimal | None:
    try:
        stamp = Decimal(cell)
    except ArithmeticError:
        return None
    return stamp if stamp.is_finite() and abs(stamp) < 1e24 else None


def _since_midnight(match: re.Match[str] | None) -> Decimal | None:
    if match is None:
        return None
    hour, minute, second = int(match["hour"]), int(match["minute"]), Decimal((match["second"] or "0").replace(",", "."))
    return 3600 * hour + 60 * minute + second if hour <= 24 and minute < 60 and second < 61 else None


def _time_of_day(cell: str) -> Decimal | None:
    match = re.fullmatch(_CLOCK + "Z?", cell.strip())
    return _since_midnight(match) if match and match["second"] else None  # 12:30 could be minutes and seconds.


def _date(cell: str) -> Decimal | None:
    """Return Unix time, from a calendar date or a day of the year. With no offset it is taken as UTC."""
    match = _DATE.fullmatch(cell.strip())
    if match is None or (seconds := _since_midnight(match)) is None:
        return None
    try:
        day = date(int(match["year"]), int(match["month"] or 1), int(match["day"] or 1))
        later = day + timedelta(int(match["ordinal"] or 1) - 1)
    except (ValueError, OverflowError):
        return None
    offset = 3600 * int(match["hours"] or 0) + 60 * int(match["minutes"] or 0)
    unix = (later - EPOCH.date()).days * DAY + seconds + (offset if match["sign"] == "-" else -offset)
    return unix if later.year == day.year else None


def has_zone(cell: str) -> bool:
    """Tell whether a time ends in Z, UTC or an offset."""
    return re.search(r":[0-9]{2}(?:[.,][0-9]+)? ?(?:Z|UTC|[-+][0-9:]+)\s*$", cell) is not None


def moment(stamp: Decimal) -> datetime:
    return EPOCH + timedelta(microseconds=int(stamp * 1_000_000))


NUMBERS = Notation("numbers", _number, lambda stamp: f"{stamp.normalize():f}")
DATES = Notation("dates", _date, lambda stamp: moment(stamp).isoformat())
TIMES_OF_DAY = Notation("times of day", _time_of_day, lambda stamp: moment(stamp).time().isoformat())


def notation(sample: Sequence[str]) -> Notation:
    """Return the notation of the first cell that is a time."""
    known = (NUMBERS, DATES, TIMES_OF_DAY)
    return next((found for cell in sample for found in known if found.parse(cell) is not None), NUMBERS)

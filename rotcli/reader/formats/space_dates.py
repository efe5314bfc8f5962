"""Dates as CCSDS and STK write them, to and from seconds since 1970, with more digits than a datetime holds."""

from __future__ import annotations

import re
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache

from .. import stamps
from ..leap_seconds import LeapSeconds

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
GREGORIAN = re.compile(rf"(\d\d?)[ -]+({'|'.join(MONTHS)})[ -]+(\d{{4}})(?: +(\S+))?(?: +UTCG?)?", re.IGNORECASE)
DECIMALS = 12
YEARS_1_TO_9999 = (-62_135_596_800, 253_402_300_799)


def parse(text: str, leaps: LeapSeconds) -> Decimal | None:
    """Return the seconds from 1970 to "1 Jun 2002 12:00:00.5" or to an ISO date."""
    text = text.strip('" ')
    if match := GREGORIAN.fullmatch(text):
        day, month, year, clock = match.groups()
        text = f"{year}-{MONTHS.index(month.title()) + 1}-{day}T{clock or '00:00'}"
    unix = stamps.DATES.parse(text)
    return None if unix is None else leaps.elapsed(unix, text)


def is_in_calendar(unix: Decimal) -> bool:
    return YEARS_1_TO_9999[0] <= unix <= YEARS_1_TO_9999[1]


def iso(elapsed: Decimal, leaps: LeapSeconds) -> str:
    return leaps.written(round(elapsed, DECIMALS), _iso)


def gregorian(elapsed: Decimal, leaps: LeapSeconds) -> str:
    return leaps.written(round(elapsed, DECIMALS), _gregorian)


def _iso(unix: Decimal) -> str:
    day, clock = _parts(unix)
    return f"{day.isoformat()}T{clock}"


def _gregorian(unix: Decimal) -> str:
    day, clock = _parts(unix)
    return f"{day.day} {MONTHS[day.month - 1]} {day.year} {clock}"


def _parts(unix: Decimal) -> tuple[date, str]:
    whole, fraction = divmod(round(unix.scaleb(DECIMALS)), 10**DECIMALS)
    days, second = divmod(whole, 86_400)
    decimals = f"{fraction:0{DECIMALS}}".rstrip("0").ljust(3, "0")
    return _day(days), f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}.{decimals}"


@lru_cache(maxsize=1)
def _day(days: int) -> date:
    return stamps.EPOCH.date() + timedelta(days)

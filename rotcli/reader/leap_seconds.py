"""UTC's leap seconds. Unix time leaves them out, and so gives 23:59:60 the same count as the second after it."""

from __future__ import annotations

import re
from bisect import bisect_right, insort
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from math import floor

from .stamps import DAY, EPOCH, moment

# The years in which each month ended with one, from the IERS's leap-seconds.list as valid until 28 June 2026.
JUNES = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
DECEMBERS = (*range(1972, 1980), 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016)
_DAYS_AFTER = [*(date(year, 7, 1) for year in JUNES), *(date(year + 1, 1, 1) for year in DECEMBERS)]
KNOWN = tuple(sorted((day - EPOCH.date()).days * DAY for day in _DAYS_AFTER))  # The midnight after each, in Unix time.
_has_sixty_seconds = re.compile(r"[0-9]:[0-9]{2}:60").search


def is_leap_second(unix: Decimal, text: str) -> bool:
    """Tell whether a date is 23:59:60 UTC at the end of a month. Any other :60 is 59.9… rounded up."""
    return ":60" in text and floor(unix) % DAY == 0 and bool(_has_sixty_seconds(text)) and moment(unix).day == 1


def day_before(midnight: int) -> str:
    return moment(Decimal(midnight - 1)).date().isoformat()


class LeapSeconds:
    """Those that a log counts: the ones given, and any that its own dates show."""

    def __init__(self, midnights: Iterable[int] = ()) -> None:
        self.midnights = sorted(midnights)

    def before(self, unix: Decimal, text: str = "") -> int:
        """Return how many have ended by a date, given as Unix time and as it was written."""
        is_within_one = is_leap_second(unix, text)
        if is_within_one and floor(unix) not in self.midnights:
            insort(self.midnights, floor(unix))
        return bisect_right(self.midnights, unix) - is_within_one

    def elapsed(self, unix: Decimal, text: str = "") -> Decimal:
        """Return the seconds from 1970 to a date, with the leap seconds."""
        return unix + self.before(unix, text)

    def written(self, elapsed: Decimal, write: Callable[[Decimal], str]) -> str:
        """Return the date after so many seconds from 1970, given a way to write a Unix time."""
        begun = bisect_right(self.midnights, elapsed)
        while begun and elapsed < self.midnights[begun - 1] + begun - 1:
            begun -= 1
        text = write(elapsed - begun)
        is_within_one = begun and elapsed - begun < self.midnights[begun - 1]
        return text.replace("23:59:59", "23:59:60") if is_within_one else text

"""Which fields hold a log's time, and in what unit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from ..fields import Fields
from . import vocabulary
from .names import parse, split
from .units import Unit

NOT_A_TIME, STEP, BARE_UNIT, QUALIFIED, PLAIN = range(5)  # How surely a name is that of the time.
SCALES = frozenset({"utc", "tai", "tt", "tdt", "tdb", "tcb", "tcg", "ut1", "gpst"})


@lru_cache(4096)
def unit_in(name: str) -> Unit | None:
    """Return the unit of time that a name gives: "time (0.1 ms)", "TimeUS" or "nsecs"."""
    if (in_brackets := parse(name).unit).time:
        return in_brackets
    words = split(name)
    units = _units_among(words)
    is_other_word = words[:1] in (["s"], ["h"], ["min"]) and words[-1] not in vocabulary.SECONDS  # As in min_time.
    return Unit(time=units[-1]) if units and not is_other_word else None


def _units_among(words: list[str]) -> list[str]:
    return [vocabulary.SECONDS[word] for word in words if word in vocabulary.SECONDS]


def has_two_units(name: str) -> bool:
    return len(set(_units_among(split(name)))) > 1


def scale_in(name: str) -> str:
    """Return the time scale in a name such as "epoch (TAI)". A gps_time may be any time from a receiver."""
    if re.search(r"[(\[]gps[)\]]", name.lower()):
        return "GPS"
    return next((word.upper() for word in (*re.findall("[a-z0-9]+", name.lower()), *split(name)) if word in SCALES), "")


def is_step(name: str) -> bool:
    return not vocabulary.TIME_STEP.isdisjoint(split(name))


def is_date(name: str) -> bool:
    words = set(parse(name).words)
    return bool(words & vocabulary.DATE) and "time" not in words


@lru_cache(4096)
def rank(name: str) -> int:
    """Return how surely a name is that of the time: "time (s)" is surer than "gps_time", and that than "ns"."""
    words = list(parse(name).words) or split(name)
    named = [word for word in words if word not in vocabulary.SECONDS]
    if is_step(name):
        return STEP if set(words) & (vocabulary.TIME | {"dt"}) else NOT_A_TIME
    if not named:
        return NOT_A_TIME if words in ([], ["s"], ["h"], ["min"]) else BARE_UNIT
    if set(named) <= vocabulary.TIME and len(named) < 3:
        return PLAIN
    is_time_and_scale = scale_in(name) and len(named) == 2 and named[0] in vocabulary.TIME  # As "epoch (TAI)".
    return QUALIFIED if is_time_and_scale or {"time", "timestamp", "stamp"} & set(words) else NOT_A_TIME


def likeliest(names: Iterable[str]) -> str | None:
    """Of seconds and nanoseconds in two columns, it is the name of the seconds."""
    return max(filter(rank, names), key=lambda name: (rank(name), unit_in(name) == Unit(time="s")), default=None)


def is_fraction_of(name: str, seconds: str) -> bool:
    """Tell whether a name could hold the rest of a time in whole seconds, as stamp.nanosec does for stamp.sec."""
    are_units_right = unit_in(name) in (Unit(time="ns"), Unit(time="us")) and unit_in(seconds) == Unit(time="s")
    return are_units_right and split(name)[:-1] == split(seconds)[:-1]


def time_names(names: Iterable[str]) -> list[str]:
    """Return the likeliest name, with those of its fraction and its date."""
    names = list(names)
    best = likeliest(names)
    return [name for name in names if best and (name == best or is_fraction_of(name, best) or is_date(name))]


def time_fields(fields: Fields) -> list[int]:
    listed = {column for written in fields.lists for column in written.columns}
    scalars = {name: i for i, name in enumerate(fields.names) if i not in listed}
    return [scalars[name] for name in time_names(scalars)]

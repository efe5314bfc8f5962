"""A log's time column, as seconds from its first row. The unit comes from the user or the header, or is said aloud."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from itertools import pairwise

import numpy as np

from ...core.ndim import Array
from ...errors import InputError, Notices, quoted
from ...forms.rotations import Rows
from ..syntax import cells
from .names import column_index, listing, split

SECONDS = {"s": Decimal(1), "ms": Decimal("1e-3"), "us": Decimal("1e-6"), "ns": Decimal("1e-9")}
_UNIT = r"(?P<s>s|secs?|seconds?)|(?P<ms>ms|msec|milli\w*)|(?P<us>us|usec|micro\w*)|(?P<ns>ns|nsec|nano\w*)"
_TIME = r"(?:t|time|timestamp|stamp|datetime|elapsed)"
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


def data_column(word: str, rows: Rows, option: str) -> str:
    """Return the name of a column that passes through."""
    header = rows.header or list(rows.data)
    name = header[column_index(word, header, option)]
    if name not in rows.data:
        raise InputError(f"{option}: column {quoted(name)} is one of the values being read. Choose another.")
    return name


def _unit_in(name: str) -> str | None:
    words = [re.sub(f"^{_TIME}(?=[mun]?s$)", "", word) if len(word) > 3 else word for word in split(name)]
    match = re.fullmatch(_UNIT, words[-1]) if words else None
    return match.lastgroup if match else None


def _time_column(rows: Rows, remedy: str) -> str:
    def rank(name: str) -> int:
        joined = "".join(split(name))
        plain = re.fullmatch(f"{_TIME}?(?:{_UNIT})?", joined) and joined not in ("", "s")
        return 2 if plain else int(bool({"time", "timestamp", "stamp"} & set(split(name))))

    best = max(rows.data, key=rank, default="")
    if not rank(best):
        raise InputError(
            f"{rows.name} has no time column that rotcli knows. {remedy} It has: {listing(list(rows.data)) or 'none'}."
        )
    return best


class Clock:
    """Turns the time cells of each block into seconds, exactly enough for 19-digit timestamps."""

    def __init__(self, rows: Rows, column: str | None, unit: str | None, notices: Notices, remedy: str) -> None:
        self.column = data_column(column, rows, "--time") if column else _time_column(rows, remedy)
        sample = [cell.strip() for cell in rows.data[self.column][:50]]
        self.dates = bool(re.match(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ]", sample[0]))
        stamps = [stamp for stamp in map(self._stamp, sample) if stamp is not None] or [Decimal(0)]
        self.origin = stamps[0]
        known = "s" if self.dates else unit or _unit_in(self.column)
        self.unit = known or self._guess(stamps, rows.name, notices)
        if known:
            notices.note(f"{rows.name}: time is {quoted(self.column)}, {'as dates' if self.dates else f'in {known}'}.")

    def _guess(self, stamps: list[Decimal], name: str, notices: Notices) -> str:
        said = f"{name}: {quoted(self.column)} gives no unit"
        for unit, seconds in SECONDS.items():
            if 9e8 < self.origin * seconds < 4e9 and (unit != "s" or any(stamp % 1 for stamp in stamps)):
                notices.note(f"{said}; it is taken as Unix time in {unit}. Set it with --time-unit.")
                return unit
        if not any(stamp % 1 for stamp in stamps) and any(b - a > 1 for a, b in pairwise(stamps)):
            raise InputError(f"{said}, and counts in whole steps. Say --time-unit s, ms, us or ns.")
        notices.warn(f"time unit {name}", f"{said}, and is taken as seconds. Set it with --time-unit.")
        return "s"

    def _stamp(self, cell: str) -> Decimal | None:
        try:
            if not self.dates:
                stamp = Decimal(cell)
                return stamp if stamp.is_finite() and abs(stamp) < 1e24 else None
            fraction = re.search(r"[.,]([0-9]+)", cell)
            moment = datetime.fromisoformat(re.sub(r"[.,][0-9]+", "", cell.strip()).replace("Z", "+00:00"))
            whole = (moment.replace(tzinfo=moment.tzinfo or timezone.utc) - _EPOCH).total_seconds()
            return Decimal(whole) + Decimal(f"0.{fraction[1] if fraction else 0}")
        except (ArithmeticError, ValueError):
            return None

    @property
    def start(self) -> Decimal:
        return self.origin * SECONDS[self.unit]

    def seconds(self, rows: Rows) -> Array:
        """Return the time of each row after the first of the log, or NaN where its cell is not a time."""
        texts = rows.data.get(self.column) or [""] * len(rows)
        quick = cells.column(texts) if abs(self.origin) < 1e4 and not self.dates else None
        if quick is None:  # A float cannot hold the digits of a large timestamp, so subtract first.
            offsets = [np.nan if (x := self._stamp(text)) is None else float(x - self.origin) for text in texts]
            return np.asarray(np.array(offsets) / self._per_second)
        return np.asarray((quick - float(self.origin)) / self._per_second)

    @property
    def _per_second(self) -> float:
        return float(1 / SECONDS[self.unit])

    def cells(self, seconds: Array) -> list[str]:
        """Return times as this column writes them, to the nanosecond."""
        stamps = [self.origin + Decimal(f"{x:.9f}") / SECONDS[self.unit] for x in seconds.tolist()]
        if self.dates:
            return [(_EPOCH + timedelta(microseconds=int(stamp * 1_000_000))).isoformat() for stamp in stamps]
        return [f"{stamp.normalize():f}" for stamp in stamps]

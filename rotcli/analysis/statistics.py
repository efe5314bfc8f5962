"""The errors of a comparison, summarised."""

from __future__ import annotations

from math import sqrt

from ..core import ops
from ..core.ops import Num
from ..errors import plural
from ..forms.rotations import Rows


class Measure:
    """The RMS, mean and maximum of some errors, and how many are beyond a limit."""

    def __init__(self, flag: str, limit: float, sign: str, rounding: float) -> None:
        self.flag, self.limit, self.sign, self.rounding = flag, limit, sign, rounding
        self.count = self.beyond = 0
        self.total = self.squares = self.largest = 0.0
        self.where = Rows()

    def add(self, error: Num, rows: Rows) -> None:
        errors, limit = (
            error.tolist() if ops.is_column(error) else [float(error)] * len(rows),
            self.limit + self.rounding,
        )
        if (largest := max(errors)) > self.largest or not self.count:
            self.largest, self.where = largest, rows.take(errors.index(largest))
        self.count += len(errors)
        self.total += sum(errors)
        self.squares += sum(x * x for x in errors)
        self.beyond += sum(x > limit for x in errors) if largest > limit else 0

    @property
    def figures(self) -> dict[str, float]:
        return {"rms": sqrt(self.squares / self.count), "mean": self.total / self.count, "max": self.largest}

    @property
    def place(self) -> str:
        first = "".join(f" ({name} {cells[0]})" for name, cells in list(self.where.data.items())[:1])
        return f"line {self.where.lines[0]} of {self.where.name}{first}"

    @property
    def sentence(self) -> str:
        rms, mean, largest = (f"{x:.6g}{self.sign}" for x in self.figures.values())
        what = "distances " if self.flag == "--within-distance" else ""
        return f"{what}over {self.count} rows: RMS {rms}, mean {mean}, maximum {largest} at {self.place}."

    def verdict(self, things: str) -> str:
        where = f" at {self.place}; {plural(self.beyond, 'row')} in all" if self.count > 1 else ""
        limit = f"{self.flag} {self.limit:g}{self.sign}"
        return f"The {things} differ by {self.largest:.6g}{self.sign}, beyond {limit}{where}."

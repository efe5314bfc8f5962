"""The errors of a comparison, in sum."""

from __future__ import annotations

from math import sqrt

from ..core import ops
from ..core.ops import Num
from ..forms.rotations import Rows


class Tally:
    """The RMS, mean and maximum of some errors, and how many are beyond a limit."""

    def __init__(self) -> None:
        self.count = self.beyond = 0
        self.total = self.squares = self.largest = 0.0
        self.where = Rows()

    def add(self, angle: Num, rows: Rows, limit: float) -> None:
        errors = angle.tolist() if ops.is_column(angle) else [angle] * len(rows)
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

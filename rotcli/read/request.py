"""What a command asks of the readers, and what they find for it."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import InputError, plural
from ..forms.describe import UNIT_NAMES, meaning, title
from ..forms.spec import Spec
from ..forms.table import ANY_DIMENSION, FORMS

NO_FORM = "Nothing says what these numbers are. Name their form with --from, as in --from quat:xyzw or --from kuka."


class Want(NamedTuple):
    specs: tuple[Spec, ...] = ()  # What bare numbers are; their count chooses. With none, only labels can tell.
    firm: bool = False  # Labels may not name another form.
    unit: str | None = None  # --deg or --rad.
    columns: str | None = None  # --columns.
    prefer: str = ""  # A word that settles a choice between groups of columns.

    @property
    def rotation(self) -> bool:
        return not self.specs or self.specs[0].form.name in FORMS

    @property
    def candidates(self) -> list[Spec]:
        return [spec.defaulting(self.unit) for spec in self.specs]

    def by_count(self, count: int) -> tuple[Spec, list[str]] | None:
        """Return the spec that takes this many bare numbers, and the layout of their row."""
        fits = [(spec, spec.layouts[count]) for spec in self.candidates if count in spec.layouts]
        return min(fits, key=lambda fit: fit[0].size != count, default=None)

    def wrong_count(self, count: int, remedy: str = "") -> InputError:
        if not self.specs:
            return InputError(NO_FORM)
        first = self.specs[0]
        takes = " or ".join(f"{plural(spec.size, 'number')} ({_fields(spec)})" for spec in self.specs)
        if first.seq and not first.tool and not remedy:
            remedy = "Give one angle for each axis of the sequence."
        return InputError(f"{first.tool or title(first)} takes {takes}, not {count}. {remedy or 'Check the values.'}")


class Timing(NamedTuple):
    column: str | None = None  # --time.
    unit: str | None = None  # --time-unit.


class Pick(NamedTuple):
    """The columns that hold the numbers."""

    forms: dict[Spec, tuple[int, ...]]  # The first is used.
    units: dict[int, str]  # Of the columns whose names give one.
    fixed: dict[int, float]  # The last row of a 4×4 pose.
    recorded: bool = False

    @classmethod
    def of(cls, spec: Spec, columns: list[int], units: list[str] | None = None) -> Pick:
        named = {column: unit for column, unit, angle in zip(columns, units or (), spec.units) if unit and angle}
        spec = spec.in_unit(min(named.values(), default=None))
        return cls({spec: tuple(columns)}, named, {})

    @classmethod
    def by_layout(cls, spec: Spec, layout: list[str], columns: list[int]) -> Pick:
        fixed = {column: float(slot) for column, slot in zip(columns, layout) if slot in ("0", "1")}
        return cls({spec: tuple(column for column, slot in zip(columns, layout) if slot == "*")}, {}, fixed)

    @property
    def spec(self) -> Spec:
        return next(iter(self.forms))

    @property
    def taken(self) -> set[int]:
        return {*self.fixed, *(column for columns in self.forms.values() for column in columns)}

    def unit_of(self, column: int, default: str) -> str:
        return default and self.units.get(column, default)

    def sentence(self, names: list[str]) -> str:
        """Return which columns were taken, and as what."""
        spec = self.spec
        taken = [names[column] for column in self.forms[spec]]
        listed = ", ".join(taken if len(taken) < 10 else [taken[0], "…", taken[-1]])
        unit = f" in {UNIT_NAMES[spec.unit]}" if spec.unit else ""
        if spec.form.name not in FORMS:
            return f"{listed} as {spec.form.title.lower()}{unit}{' per second' * (spec.form.name == 'gyro')}"
        fields = "" if spec.form.square else " " + ", ".join(spec.labels)
        return f"{listed} as {title(spec)}{fields}{unit} ({meaning(spec)})"


def precedence(spec: Spec) -> tuple[bool, ...]:
    """Order a record's forms, best first. A quaternion has its sign to keep, and a matrix every digit."""
    return spec.form.name != "quat", spec.form.name not in ANY_DIMENSION, bool(spec.tool)


def _fields(spec: Spec) -> str:
    return f"{spec.dim}×{spec.dim} by rows" if spec.form.square else " ".join(spec.labels[:9])

"""One way to read some fields, with all that speaks for and against it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from ...core.angles import convert
from ...core.ops import Num
from ...core.pose import convert_length
from ...errors import InputError, listing
from ...forms.describe import UNIT_NAMES, meaning, title
from ...forms.facts import Authority, Fact
from ...forms.rotations import Reading, Rows, Translation
from ...forms.spec import Spec
from .. import expression
from .groups import Group
from .names import Unit, parse, two_units_warning

NOT_A_POSE = "The last row of a 4×4 pose must be 0 0 0 1. For a rotation in four dimensions, use --dim 4."


class Evidence(IntEnum):
    DOUBTFUL = 0  # The numbers speak against it.
    WEAK = 1  # Only the count fits, and the numbers pass the checks.
    NAMED = 2  # A name means a rotation, in no particular form.
    STRONG = 3  # The names give the form.


@dataclass(eq=False, repr=False)
class Candidate:
    group: Group
    spec: Spec
    columns: tuple[int, ...]  # In the order in which the spec is written.
    facts: dict[str, Fact] = field(default_factory=dict)
    units: dict[int, Unit] = field(default_factory=dict)  # Of each angle that does not carry its own.
    fixed: dict[int, float] = field(default_factory=dict)  # The last row of a 4×4 pose.
    evidence: Evidence = Evidence.WEAK
    is_users: bool = True  # It is in the form that the command or --from names.
    by_numbers: bool = False
    repeats: int = 1  # The rows of a list, where each is a rotation.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    objection: str = ""  # The refusal, should this be the one that is meant.
    recorded: dict[Spec, tuple[int, ...]] = field(default_factory=dict)  # Every form, in rotcli's own columns.
    twins: list[Candidate] = field(default_factory=list)  # The same rotation in other forms.
    position: tuple[int, ...] = ()  # The columns of its translation,
    takes_position: bool = False  # which is read only on request,
    leaves_position: bool = False
    is_position_direct: bool = False  # and is t itself in rotcli's own columns, whatever the spec.
    length: str = ""

    @property
    def forms(self) -> dict[Spec, tuple[int, ...]]:
        return self.recorded or {self.spec: self.columns}

    @property
    def numeric(self) -> dict[int, str]:
        """Each column that must be a number, and its unit if it is an angle."""
        found = dict.fromkeys([*self.fixed, *(self.position if self.takes_position else ())], "")
        for spec, columns in self.forms.items():
            for column, unit in zip(columns, spec.units):
                found[column] = unit and self.units.get(column, Unit(unit)).angle
        return found

    @property
    def how(self) -> list[str]:
        """Its notes, with what became of the translation."""
        if self.takes_position:
            return [note for note in self.notes if "rotation" not in note]
        return [*self.notes, "without its translation, which --pose carries"] if self.leaves_position else self.notes

    @property
    def is_labelled(self) -> bool:
        return "order" in self.facts and self.facts["order"].authority >= Authority.INPUT

    def warn_of_two_units(self, name: str, used: str) -> None:
        if parse(name).has_two_units:
            self.warnings.append(two_units_warning(name, used))

    def given(self, numbers: Mapping[int, Num]) -> dict[Spec, list[Num]]:
        """Return each form's values, in its own unit. A form whose columns are not all there is left out."""
        return {
            spec: [self._in_unit(numbers[column], column, unit) for column, unit in zip(columns, spec.units)]
            for spec, columns in self.forms.items()
            if all(column in numbers for column in columns)
        }

    def _in_unit(self, number: Num, column: int, unit: str) -> Num:
        own = self.units.get(column) if unit else None
        if own is None:
            return number
        return convert(number if own.scale == 1 else number / (1 / own.scale), own.angle, unit)

    def reading(self, numbers: Mapping[int, Num], rows: Rows, syntax: str) -> Reading:
        recorded = bool(self.recorded) and list(self.recorded) != [Spec.of("quat")]
        found = Reading(
            self.given(numbers), rows, recorded, by_numbers=self.by_numbers, facts=self.facts, format=syntax
        )
        found.columns = self.columns if syntax in ("table", "json") else ()
        found.leaves_translation = self.leaves_position
        found.has_inverse_translation = self.has_inverse_position
        found.translation = self.translation(numbers) if self.takes_position else None
        return found

    @property
    def has_inverse_position(self) -> bool:
        return self.spec.holds_inverse_pose and not self.is_position_direct

    def translation(self, numbers: Mapping[int, Num]) -> Translation:
        return Translation(
            [convert_length(numbers[i], self.units[i].length, self.length) for i in self.position], self.length
        )

    def numbers(self, cells: Sequence[str], shift: int = 0) -> dict[int, float]:
        """Return the numbers in a row of text, or raise InputError."""
        found = {}
        for column, unit in self.numeric.items():
            text = cells[column + shift]
            if column in self.position and text.rpartition(" ")[2] in expression.LENGTH_SPELLINGS:
                text = text.rpartition(" ")[0]
            found[column] = expression.in_unit(expression.parse(text), unit, text)
        if any(abs(found[column] - value) > 1e-6 for column, value in self.fixed.items()):
            raise InputError(NOT_A_POSE)
        return found

    def sample(self, rows: Sequence[Sequence[str]]) -> list[list[float] | None]:
        """Return the values in each row of text, or None where it cannot be read."""
        found: list[list[float] | None] = []
        for row in rows:
            try:
                found.append(self.given(self.numbers(row))[self.spec])
            except (InputError, IndexError):
                found.append(None)
        return found

    def named(self, names: Sequence[str]) -> str:
        """Return its columns for a message, or the one name of its list."""
        taken = list(dict.fromkeys(names[column] or "the numbers with no label" for column in self.columns))
        return listing(taken if len(taken) < 10 else [taken[0], "…", taken[-1]])

    def sentence(self, names: Sequence[str]) -> str:
        """Return which columns were taken, and as what."""
        spec = self.spec
        unit = f" in {UNIT_NAMES[spec.unit]}" if spec.unit else ""
        if any(own.scale != 1 for own in self.units.values()):
            unit = f", scaled to {UNIT_NAMES[spec.unit]}"
        if not spec.form.is_rotation:
            per = " per second" if spec.form.name == "gyro" else ""
            return f"{self.named(names)} as {spec.form.title.lower()}{unit}{per}"
        if self.takes_position:
            unit += f", with the translation in {listing(list(dict.fromkeys(names[i] for i in self.position)))}"
        labels = "" if spec.form.square else " " + ", ".join(spec.labels)
        return f"{self.named(names)} as {title(spec)}{labels}{unit} ({meaning(spec)})"

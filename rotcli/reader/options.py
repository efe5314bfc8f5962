"""What a command and its user ask of the reader."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import InputError, plural
from ..forms.checks import TOLERANCE
from ..forms.defaults import Defaults
from ..forms.describe import title
from ..forms.spec import Spec


class NoForm(InputError):
    """Bare numbers, with nothing to say what they are."""

    def __init__(self, numbers: list[str], more: str = "") -> None:
        super().__init__(
            "Nothing says what these numbers are. Name their form with --from, as in --from quat:xyzw or --from kuka; "
            + f"rotcli inspect lists what they could be. {more}".strip()
        )
        self.numbers, self.more = numbers, more


class ReadOptions(NamedTuple):
    specs: tuple[Spec, ...] = ()  # What bare numbers are; their count chooses. With none, only names can tell.
    spec_is_explicit: bool = False  # The user wrote the spec, so names may not bring another form.
    defaults: Defaults = Defaults()
    columns: str | None = None  # --columns.
    select: str | None = None  # --select.
    tol: float = TOLERANCE
    prefer: str = ""  # A word that settles a choice between groups of columns.
    output_takes_sequence: bool = False  # --seq or --extrinsic has a use, even if no input takes it.
    needs_names: bool = False  # The input may well not hold the quantity, so a mere count is no evidence.
    survey: bool = False  # Choose nothing, and raise Several with all that the input holds.

    @property
    def is_for_rotation(self) -> bool:
        return not self.specs or self.specs[0].form.is_rotation

    @property
    def flagged(self) -> list[Spec]:
        return [self.defaults.applied(spec) for spec in self.specs]

    def takes(self, count: int) -> bool:
        """Tell whether so many bare numbers are one of the specs, or a longer row that holds one."""
        return any(count in spec.layouts for spec in self.flagged)

    @property
    def takes_matrices(self) -> bool:
        return any(spec.form.square and spec.dim == 3 for spec in self.flagged)

    def for_quantity(self, *specs: Spec, prefer: str = "") -> ReadOptions:
        """Return the request for other numbers than a rotation, such as a gyro's."""
        return ReadOptions(
            specs, True, Defaults(self.defaults.unit, pose=False), self.columns, self.select, self.tol, prefer
        )

    def wrong_count(self, count: int, remedy: str = "") -> InputError:
        if not self.specs:
            return NoForm([])
        first = self.flagged[0]
        takes = " or ".join(f"{plural(spec.size, 'number')} ({_fields(spec)})" for spec in self.flagged)
        if first.seq and not first.tool and not remedy:
            remedy = "Give one angle for each axis of the sequence."
        return InputError(f"{first.tool or title(first)} takes {takes}, not {count}. {remedy or 'Check the values.'}")


class Timing(NamedTuple):
    column: str | None = None  # --time.
    unit: str | None = None  # --time-unit.


def _fields(spec: Spec) -> str:
    return f"{spec.dim}×{spec.dim} by rows" if spec.form.square else " ".join(spec.labels[:9])

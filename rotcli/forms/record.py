"""What a record holds: its forms, and the keys that are no form."""

from __future__ import annotations

from collections.abc import Iterable

from .spec import Spec
from .table import ANY_DIMENSION

# What commands add. Each describes only the last step, so the next command in a pipe drops it.
RESULT_KEYS = frozenset(
    {
        "angle",
        "checks",
        "difference",
        "digits",
        "exact",
        "jacobian",
        "links",
        "principal",
        "rates",
        "residual",
        "small_angle",
        "spread",
        "steps",
        "velocity",
    }
)


def may_be_null(spec: Spec) -> bool:
    return spec.form.name == "gibbs" or spec.shadow


def best_first(specs: Iterable[Spec]) -> list[Spec]:
    """Order a record's forms. A quaternion keeps its sign and a matrix every digit; a Gibbs vector may be null."""
    return sorted(
        specs,
        key=lambda s: (s.form.name != "quat", s.form.name not in ANY_DIMENSION, may_be_null(s), bool(s.tool)),
    )

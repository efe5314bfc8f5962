"""What a record holds: its forms, which of them to read, and the keys that are no form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..core import matrix
from ..core.ops import EPS, doubles
from ..core.quaternion import Quaternion
from ..core.vector import Vector, dot, scale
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
        "outliers",
        "principal",
        "rates",
        "residual",
        "sigma",
        "small_angle",
        "spread",
        "steps",
        "velocity",
    }
)
FEW_ULPS = 8 * EPS  # In the entries of R.


def may_be_null(spec: Spec) -> bool:
    return spec.form.name == "gibbs" or spec.shadow


def best_first(specs: Iterable[Spec]) -> list[Spec]:
    """Order a record's forms. A quaternion keeps its sign and a matrix every digit; a Gibbs vector may be null."""
    return sorted(
        specs,
        key=lambda s: (s.form.name != "quat", s.form.name not in ANY_DIMENSION, may_be_null(s), bool(s.tool)),
    )


def as_typed(forms: Mapping[Spec, Vector], q: Quaternion) -> Quaternion:
    """Return the rotation of the form with the fewest digits, which is the one that was typed, if it gives the others.

    ``q`` is that of the first form. It is returned if not, and a quaternion's sign is kept.
    """
    first, shortest = next(iter(forms)), min(forms, key=lambda spec: sum(map(_digits, forms[spec])))
    actives = {spec: spec.active(doubles(values)) for spec, values in forms.items()}
    if shortest == first or any(matrix.distance(actives[shortest], r) > FEW_ULPS for r in actives.values()):
        return q
    typed = shortest.read(forms[shortest])
    return Quaternion(*scale(-1.0, typed)) if first.form.name == "quat" and dot(typed, q) < 0 else typed


def _digits(x: float) -> int:
    """Count the significant digits of the shortest decimal that gives x."""
    return len(repr(x).partition("e")[0].replace(".", "").strip("-0"))

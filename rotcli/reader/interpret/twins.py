"""One rotation in two forms: whether they agree, and which convention would reconcile them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import TypeAlias

from ...core import euler, quaternion
from ...core.vector import Vector
from ...forms.facts import Authority
from ...forms.spec import XYZW, Spec
from .candidate import Candidate
from .names import Unit

AGREEMENT = 1.5  # Degrees: what whole degrees, or two decimals, can leave.
MOST_ROWS = 7
Pairs: TypeAlias = list[tuple[Vector, Vector]]


def _pairs(a: Candidate, b: Candidate, rows: Sequence[Sequence[str]]) -> Pairs:
    spread = rows[:: max(1, len(rows) // MOST_ROWS)]
    return [(x, y) for x, y in zip(a.sample(spread), b.sample(spread)) if x and y and _is_usable(x) and _is_usable(y)]


def _is_usable(values: Vector) -> bool:
    return max(map(abs, values)) < 1e6 and (len(values) == 3 or any(values))


def _apart(a: Spec, b: Spec, pairs: Pairs) -> float:
    """Return the median angle between them, in degrees."""
    angles = sorted(quaternion.angle_of(quaternion.between(a.read(x), b.read(y)), "deg") for x, y in pairs)
    return float(angles[len(angles) // 2])


def _as_assumed(found: Candidate) -> Iterator[Spec]:
    """Yield a spec with each value that its defaults could have had."""
    spec = found.spec
    is_open = {name for name, fact in found.facts.items() if fact.authority is Authority.DEFAULT}
    yield spec
    if "unit" in is_open:
        yield spec.in_unit("rad" if spec.unit == "deg" else "deg")
    if "order" in is_open and spec.form.name == "quat":
        yield spec.but(order=XYZW)
    if "form" in is_open:
        yield spec.but(inverse=not spec.inverse)


def _conventions(spec: Spec) -> Iterator[Spec]:
    """Yield other conventions for the same numbers, the simplest first."""
    units = list(dict.fromkeys([spec.unit, "deg", "rad"])) if spec.unit else [""]
    for inverse, unit in product((spec.inverse, not spec.inverse), units):
        yield spec.but(inverse=inverse).in_unit(unit)
        if spec.form.name == "quat":
            yield Spec.of("quat", inverse=inverse, order=() if spec.order else XYZW)
    if spec.gimbals:
        signs = sorted(product((1, -1), repeat=3), key=sum, reverse=True)
        for sign, seq, order, unit in product(signs, euler.SEQUENCES, permutations((1, 2, 3)), units):
            signed = tuple(s * k for s, k in zip(sign, order))
            yield Spec.of("euler", seq=seq, unit=unit, order=() if signed == (1, 2, 3) else signed)


def agree(used: Candidate, other: Candidate, rows: Sequence[Sequence[str]]) -> bool | None:
    """Tell whether two candidates are the same rotation, or return None if no row can tell."""
    pairs = _pairs(used, other, rows)
    return any(_apart(used.spec, spec, pairs) <= AGREEMENT for spec in _as_assumed(other)) if pairs else None


def reconciling(used: Candidate, other: Candidate, rows: Sequence[Sequence[str]]) -> tuple[Candidate, Spec] | None:
    """Return the one of two that would agree with the other in another convention, and that convention."""
    pairs = _pairs(used, other, rows)
    options = [(used, spec, twin) for spec in _as_assumed(used) for twin in _as_assumed(other)]
    options += [(other, used.spec, spec) for spec in _conventions(other.spec)]
    options += [(used, spec, other.spec) for spec in _conventions(used.spec)]
    for changed, first, second in options if pairs else ():
        if _apart(first, second, pairs[-1:]) <= AGREEMENT / 3 and _apart(first, second, pairs) <= AGREEMENT / 3:
            return changed, first if changed is used else second
    return None


def described(used: Candidate, names: Sequence[str]) -> list[tuple[Sequence[Spec], Sequence[str]]]:
    """Return the specs that each twin may be in, and its columns, for comparing every row."""
    plain = [twin for twin in used.twins if all(unit == Unit(twin.spec.unit) for unit in twin.units.values())]
    return [(list(_as_assumed(twin)), [names[column] for column in twin.columns]) for twin in plain]


def disagreement(used: Candidate, rows: Sequence[Sequence[str]], names: Sequence[str]) -> str:
    """Return a warning if a twin is not the rotation that is used."""
    for twin in used.twins:
        if agree(used, twin, rows) is False:
            angle = _apart(used.spec, twin.spec, _pairs(used, twin, rows))
            text = f"{used.named(names)}, which are used, and {twin.named(names)} disagree by {angle:.3g}°."
            if found := reconciling(used, twin, rows):
                return f"{text} They would agree if {found[0].named(names)} were read as {found[1]}."
            return f"{text} No other convention reconciles them."
    return ""

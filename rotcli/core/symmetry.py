"""The rotations that leave a symmetric body looking the same. The main axis is z, and Dn has a twofold axis along x."""

from __future__ import annotations

import re

from .exact import decimal
from .ops import choose, doubles, sqrt
from .quaternion import IDENTITY, Quaternion, from_axis, multiply
from .vector import BASIS, dot

CRYSTALS = {
    "triclinic": "c1",
    "monoclinic": "c2",
    "orthorhombic": "d2",
    "trigonal": "d3",
    "tetragonal": "d4",
    "hexagonal": "d6",
    "cubic": "o",
}
_TURN = decimal("360")
_GOLDEN = (1 + sqrt(decimal("5"))) / 2
_TETRAHEDRAL = [Quaternion(0.0, 0.0, 0.0, 1.0), Quaternion(0.5, 0.5, 0.5, 0.5)]
GENERATORS = {
    "t": _TETRAHEDRAL,
    "o": [*_TETRAHEDRAL, from_axis(BASIS[2], _TURN / 4, "deg")],
    "i": [*_TETRAHEDRAL, Quaternion(0.0, 0.5, 0.5 / _GOLDEN, _GOLDEN / 2)],
}


def group(name: str) -> list[Quaternion] | None:
    """Return the members of Cn, Dn, T, O, I or a crystal system, the identity first; or None for any other name."""
    name = CRYSTALS.get(name.lower(), name.lower())
    if name in GENERATORS:
        return _generated(GENERATORS[name])
    if not (match := re.fullmatch(r"([cd])([1-9][0-9]{0,2})", name)):
        return None
    turns = [from_axis(BASIS[2], _TURN * k / int(match[2]), "deg") for k in range(int(match[2]))]
    flips = [multiply(turn, Quaternion(0.0, 1.0, 0.0, 0.0)) for turn in turns]
    return turns + flips if match[1] == "d" else turns


def _generated(generators: list[Quaternion]) -> list[Quaternion]:
    members = [IDENTITY]
    for member in members:  # It grows until no product is new.
        for generator in generators:
            product = multiply(member, generator)
            if all(abs(dot(doubles(product), doubles(known))) < 0.999 for known in members):
                members.append(product)
    return members


def nearest(q: Quaternion, members: list[Quaternion]) -> Quaternion:
    """Return the member g for which q g is the least turn."""
    best, size = members[0], abs(q.w)
    for g in members[1:]:
        scalar = abs(q.w * g.w - dot(q.v, g.v))
        *found, size = choose(scalar > size + 1e-15, (*g, scalar), (*best, size))
        best = Quaternion(*found)
    return best

"""Closed-form matrices, in SymPy's symbols."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from .euler import axis_of
from .matrix import skew


def euler_matrix(names: Sequence[str], seq: str, extrinsic: bool) -> Any:
    """Return the active R of a sequence of turns, each I + sin θ [e]× + (1 − cos θ) [e]×² (Rodrigues)."""
    r = sympy.eye(3)
    for name, digit in zip(names, seq):
        angle, e = sympy.Symbol(name), sympy.Matrix(3, 3, [int(x) for x in skew(axis_of(digit))])
        turn = sympy.eye(3) + sympy.sin(angle) * e + (1 - sympy.cos(angle)) * e**2
        r = turn * r if extrinsic else r * turn
    return r.applyfunc(sympy.expand)

"""Closed-form matrices, in SymPy's symbols."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import sympy

from .angles import HALF_TURN, convert, is_radian
from .euler import axis_of
from .matrix import skew


def _turn(digit: str, angle: Any) -> Any:
    """Return the active matrix I + sin θ [e]× + (1 − cos θ) [e]×² (Rodrigues)."""
    e = sympy.Matrix(3, 3, [int(x) for x in skew(axis_of(digit))])
    return sympy.eye(3) + sympy.sin(angle) * e + (1 - sympy.cos(angle)) * e**2


def euler_matrix(names: Sequence[str], seq: str, extrinsic: bool) -> Any:
    """Return the active R of a sequence of turns."""
    turns = [_turn(digit, sympy.Symbol(name)) for name, digit in zip(names, seq)]
    return exact_product(turns[::-1] if extrinsic else turns)


def euler_rate_matrix(names: Sequence[str], seq: str, extrinsic: bool) -> Any:
    """Return the matrix from ω in body axes to the rates of three angles."""
    if extrinsic:
        return euler_rate_matrix(names[::-1], seq[::-1], False)[::-1, :]
    axes = [sympy.Matrix([int(x) for x in axis_of(digit)]) for digit in seq]
    carried = sympy.Matrix.hstack(*(euler_matrix(names[i + 1 :], seq[i + 1 :], False).T * axes[i] for i in range(3)))
    return (carried.adjugate() / sympy.trigsimp(carried.det())).applyfunc(sympy.trigsimp)


def exact_turn(digit: str, angle: float, unit: str) -> Any:
    """Return a turn by an angle as it was typed. In radians, a simple fraction of π is taken to be that."""
    half_turns = Fraction(repr(angle)) / Fraction(HALF_TURN[unit])
    if is_radian(unit) and abs(half_turns - half_turns.limit_denominator(360)) > 1e-14:
        return _turn(digit, sympy.Rational(repr(convert(angle, unit, "rad"))))
    return _turn(digit, sympy.pi * sympy.Rational(half_turns.limit_denominator(360) if is_radian(unit) else half_turns))


def exact_product(factors: Sequence[Any]) -> Any:
    return reduce(mul, factors, sympy.eye(3)).applyfunc(sympy.expand)

"""Angles in their own unit, "deg" or "rad", so that quarter turns stay exact."""

from __future__ import annotations

from math import pi

from .ops import Num, anywhere, atan2, choose, copysign, cos, fmod, rint, sin, where

HALF_TURN = {"deg": 180.0, "rad": pi}


def convert(angle: Num, old: str, new: str) -> Num:
    if old == new:
        return angle
    return angle * (HALF_TURN[new] / HALF_TURN[old])


def sincos(angle: Num, unit: str) -> tuple[Num, Num]:
    """Return the sine and cosine, with exact 0 and ±1 at quarter turns, and sin 45° equal to cos 45°."""
    quarter = HALF_TURN[unit] / 2
    if unit == "deg":
        angle = fmod(angle, 360.0)
        turns = rint(angle / quarter)
    else:  # π is not a float, so the reduction of a large angle is left to sin and cos.
        turns = where(abs(angle) < 7, rint(angle / quarter), 0.0)
    rest = angle - turns * quarter
    radians = convert(rest, unit, "rad")
    s, c = sin(radians), cos(radians)
    for special, sine in ((quarter / 2, c), (quarter / 3, 0.5)):
        if anywhere(hit := abs(rest) == special):
            s = where(hit, copysign(sine, rest), s)
    turns = fmod(turns + 8, 4.0)
    s, c = choose((turns == 1) | (turns == 3), (c, -s), (s, c))
    sign = 1.0 - 2.0 * (turns >= 2)
    return sign * s, sign * c


def direction(y: Num, x: Num, unit: str) -> Num:
    """Return the angle of the point (x, y), in (-180°, 180°]."""
    angle = atan2(y, x)
    (angle,) = choose(angle < -pi + 5e-16, (pi,), (angle,))
    return convert(angle, "rad", unit)


def wrap(angle: Num, unit: str) -> Num:
    """Return the same direction in (-180°, 180°]."""
    half = HALF_TURN[unit]
    angle = fmod(angle, 2 * half)
    return angle - 2 * half * (angle > half) + 2 * half * (angle <= -half)

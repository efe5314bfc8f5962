"""Other ways to split a rotation into turns: swing and twist, and Davenport's angles about any three axes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from . import euler
from .angles import convert, direction, wrap
from .ops import atan2, where
from .quaternion import Quaternion, canonical, from_axis, multiply
from .vector import Vector, cross, dot, scale

SWING_SEQUENCES = {"x": "131", "y": "212", "z": "323"}


def from_swing_twist(angles: Vector, about: str, unit: str) -> Quaternion:
    """Return, for z, Rz(azimuth) Ry(swing) Rz(twist − azimuth); and for x and y the same with the axes cycled."""
    swing, azimuth, twist = angles
    first, second = (euler.axis_of(digit) for digit in SWING_SEQUENCES[about][:2])
    turns = [
        from_axis(e, angle, unit) for e, angle in ((first, azimuth), (second, swing), (first, -azimuth), (first, twist))
    ]
    return reduce(multiply, turns)


def to_swing_twist(q: Quaternion, about: str, unit: str) -> Vector:
    """Return the swing in [0, 180°], its azimuth and the twist. With no swing the azimuth is 0."""
    q, seq = canonical(q), SWING_SEQUENCES[about]
    azimuth, swing, third = euler.from_quaternion(q, seq, False, unit)
    is_locked = (euler.lock_distance(swing, seq, unit) == 0) | (third == 0)
    twist = where(is_locked, azimuth, wrap(2 * direction(q[int(seq[0])], q.w, unit), unit))
    return swing, where(swing == 0, 0.0, azimuth), twist


def from_davenport(angles: Vector, axes: Sequence[Vector], extrinsic: bool, unit: str) -> Quaternion:
    turns = [from_axis(axis, angle, unit) for axis, angle in zip(axes, angles)]
    return reduce(multiply, reversed(turns) if extrinsic else turns)


def to_davenport(q: Quaternion, axes: Sequence[Vector], extrinsic: bool, unit: str) -> Vector:
    """Return the angles about unit axes, of which the second is at right angles to the other two.

    The third axis is the first turned by some λ about the second, so R R₂(λ) has plain 1-2-1 angles, whose second is
    ours plus λ. Of the two solutions, the one whose range of the second angle holds 0 is returned.
    """
    if extrinsic:
        return to_davenport(q, axes[::-1], False, unit)[::-1]
    first, second, third = axes
    offset = atan2(dot(third, cross(second, first)) + 0.0, dot(third, first))
    sign = -1.0 if offset < 0 else 1.0
    second = scale(sign, second)
    turned = multiply(q, from_axis(second, abs(offset), "rad"))
    local = Quaternion(turned.w, *(dot(turned.v, e) for e in (first, second, cross(first, second))))
    a, b, c = euler.from_quaternion(local, "121", False, unit)
    return a, sign * (b - convert(abs(offset), "rad", unit)), c

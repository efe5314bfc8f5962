"""Euler angles, in the order they are applied. A sequence is a string of axis digits, such as "321"."""

from __future__ import annotations

from functools import reduce

from .angles import HALF_TURN, direction, half_turn, wrap
from .ops import EPS, Num, choose, doubles, hypot
from .quaternion import Quaternion, from_axis, multiply
from .vector import BASIS, Vector

SEQUENCES = ("321", "312", "231", "213", "132", "123", "313", "323", "212", "232", "121", "131")
LOCK = 2 * EPS  # A wider margin would throw away digits that the quaternion still holds.


def axis_of(digit: str) -> Vector:
    return BASIS[int(digit) - 1]


def to_quaternion(angles: Vector, seq: str, extrinsic: bool, unit: str) -> Quaternion:
    """Return the product of any number of turns, about the moved axes or, if extrinsic, the fixed ones."""
    turns = [from_axis(axis_of(digit), angle, unit) for digit, angle in zip(seq, angles)]
    return reduce(multiply, reversed(turns) if extrinsic else turns)


def from_quaternion(q: Quaternion, seq: str, extrinsic: bool, unit: str) -> Vector:
    """Return the angles of any of the 24 conventions, after Bernardes and Viollet (2022).

    The first and third lie in (-180°, 180°], and the second in [-90°, 90°] or [0, 180°]. At gimbal lock the third is 0.
    """
    i, j, last = map(int, seq[::-1] if extrinsic else seq)
    k = 6 - i - j
    parity = 1 if (j - i) % 3 == 1 else -1
    w, qi, qj, qk = q.w, q[i], q[j], parity * q[k]

    # The arguments of a + ib and c + id are half the sum and half the difference of the outer angles.
    proper = last == i
    a, b, c, d = (w, qi, qj, qk) if proper else (w + qj, qi + qk, w - qj, qi - qk)
    p, m = hypot(a, b), hypot(c, d)
    no_sum, no_difference = p <= LOCK, m <= LOCK
    flip = -1 if extrinsic else 1
    a, b, p = choose(no_sum, (c, flip * d, 0.0), (a, b, p))
    c, d, m = choose(no_difference, (a, flip * b, 0.0), (c, d, m))

    first = direction(b * c + a * d, a * c - b * d, unit)
    second = 2 * direction(m, p, unit) if proper else direction(2 * (w * qj + qi * qk), p * m, unit)
    third = direction((1 if proper else parity) * (b * c - a * d), a * c + b * d, unit)
    return (third, second, first) if extrinsic else (first, second, third)


def lock_distance(second: Num, seq: str, unit: str) -> Num:
    """Return how far the second angle, in its usual range, is from gimbal lock. It is judged as it is printed."""
    (second,) = doubles([second])
    quarter = HALF_TURN[unit] / 2
    return quarter - abs(second - quarter * (seq[0] == seq[2]))


def lock_sign(second: float, seq: str, extrinsic: bool, unit: str) -> int:
    """Return s such that, at the nearest gimbal lock, only first + s · third is fixed."""
    if seq[0] == seq[2]:
        return 1 if second < HALF_TURN[unit] / 2 else -1
    cyclic = (int(seq[1]) - int(seq[0])) % 3 == 1
    return 1 if (cyclic != extrinsic) == (second > 0) else -1


def other_solution(angles: Vector, seq: str, unit: str) -> Vector:
    """Return the second set of angles that makes the same rotation."""
    first, second, third = angles
    half = half_turn(unit, like=second)
    return tuple(wrap(x, unit) for x in (first + half, -second if seq[0] == seq[2] else half - second, third + half))

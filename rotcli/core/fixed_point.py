"""Elementary functions in fixed point: the integer n stands for n / 2^bits. The last few dozen bits are not right."""

from __future__ import annotations

import math
from functools import cache, lru_cache


def from_ratio(bits: int, numerator: int, denominator: int) -> int:
    return (numerator << bits) // denominator


def multiply(bits: int, a: int, b: int) -> int:
    return a * b >> bits


def is_zero(bits: int, a: int) -> bool:
    """Only the first half of the bits count. The second half is there to take the rounding errors."""
    return a.bit_length() <= bits // 2


def sqrt(bits: int, a: int) -> int:
    return 0 if is_zero(bits, a) else math.isqrt(abs(a) << bits)


def hypot(bits: int, *values: int) -> int:
    return math.isqrt(sum(x * x for x in values))


def _halvings(bits: int) -> int:
    """Return how often to halve an argument, so that its Taylor series is as short as the doubling back."""
    return math.isqrt(bits)


def _taylor_terms(bits: int, a: int) -> list[int]:
    """Return xᵏ/k! until they vanish, where x is |a| after its halvings."""
    terms, x = [1 << bits], abs(a) >> _halvings(bits)
    while terms[-1]:
        terms.append((terms[-1] * x >> bits) // len(terms))
    return terms


def _odd_series(bits: int, x: int, sign: int) -> int:
    """Return x + sign x³/3 + x⁵/5 + …, which is atanh x, or with the sign -1 atan x."""
    total, power, square, k = 0, x, sign * multiply(bits, x, x), 1
    while abs(power) > 1:
        total += power // k
        power, k = multiply(bits, power, square), k + 2
    return total


@cache
def pi(bits: int) -> int:
    """By Machin's formula."""
    return 16 * _odd_series(bits, from_ratio(bits, 1, 5), -1) - 4 * _odd_series(bits, from_ratio(bits, 1, 239), -1)


@lru_cache(16)  # A sine is nearly always wanted with its cosine.
def sincos(bits: int, angle: int) -> tuple[int, int]:
    terms = _taylor_terms(bits, angle % (2 * pi(bits)))
    s, c = sum(terms[1::4]) - sum(terms[3::4]), sum(terms[0::4]) - sum(terms[2::4])
    for _ in range(_halvings(bits)):
        s, c = multiply(bits, 2 * s, c), multiply(bits, c + s, c - s)
    return s, c


def atan2(bits: int, y: int, x: int) -> int:
    """Turn the point back by the angle that doubles give. What is left is so small that its series is short."""
    if is_zero(bits, y):
        return 0 if x > 0 or is_zero(bits, x) else pi(bits)
    size = max(abs(x), abs(y))
    guess = from_ratio(bits, *math.atan2(y / size, x / size).as_integer_ratio())
    s, c = sincos(bits, guess)
    return guess + _odd_series(bits, from_ratio(bits, y * c - x * s, x * c + y * s), -1)


def exp(bits: int, a: int) -> int:
    result = sum(_taylor_terms(bits, min(abs(a), bits << bits)))  # Beyond that, e⁻ᵃ is 0 to this many bits.
    for _ in range(_halvings(bits)):
        result = multiply(bits, result, result)
    return result if a >= 0 else from_ratio(bits, 1 << bits, result)


def log(bits: int, a: int) -> int:
    """Correct the logarithm that doubles give, as atan2 does its angle."""
    guess = from_ratio(bits, *(math.log(abs(a)) - bits * math.log(2)).as_integer_ratio())
    near = exp(bits, guess)
    return guess + 2 * _odd_series(bits, from_ratio(bits, abs(a) - near, abs(a) + near), 1)

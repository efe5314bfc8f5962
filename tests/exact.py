"""Rotation matrices to 50 digits, near the places where formulas lose theirs."""

import mpmath
import numpy as np

mpmath.mp.dps = 50
DISTANCES = [mpmath.pi / 180 * mpmath.mpf(10) ** -k for k in range(18)] + [mpmath.mpf(0)]  # From 1° to nothing.


def turn(axis, angle):
    e = mpmath.matrix(list(axis))
    x, y, z = e / mpmath.norm(e)
    k = mpmath.matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return mpmath.eye(3) + mpmath.sin(angle) * k + (1 - mpmath.cos(angle)) * k * k


def euler(seq, angles, extrinsic=False):
    turns = [turn(np.eye(3)[int(digit) - 1], mpmath.mpf(angle)) for digit, angle in zip(seq, angles)]
    a, b, c = turns[::-1] if extrinsic else turns
    return a * b * c


def near_lock(seq, extrinsic, generator):
    """Yield matrices at every distance from both of a convention's locks."""
    poles = (0, mpmath.pi) if seq[0] == seq[2] else (-mpmath.pi / 2, mpmath.pi / 2)
    for distance in DISTANCES:
        for middle in (poles[0] + distance, poles[1] - distance):
            first, third = generator.uniform(-np.pi, np.pi, 2)
            yield euler(seq, (first, middle, third), extrinsic)


def near_angle(angle, generator):
    for distance in DISTANCES:
        yield turn(generator.normal(size=3), abs(angle - distance))


def at_random(count, generator):
    for _ in range(count):
        yield turn(generator.normal(size=3), mpmath.mpf(generator.uniform(0, np.pi)))


def rounded(matrix):
    return [float(x) for x in matrix]


def error(found, matrix):
    """Return the worst entry error of nine floats."""
    return float(max(abs(mpmath.mpf(float(x)) - y) for x, y in zip(np.ravel(found), matrix)))

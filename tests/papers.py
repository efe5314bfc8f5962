"""Closed forms from the source papers, as functions of angles in radians."""

import numpy as np


def kis_elementary(axis, c, s):
    return {
        1: [[1, 0, 0], [0, c, s], [0, -s, c]],
        2: [[c, 0, -s], [0, 1, 0], [s, 0, c]],
        3: [[c, s, 0], [-s, c, 0], [0, 0, 1]],
    }[axis]


def kis_321(*angles):
    """Kis (1.44)."""
    (c1, c2, c3), (s1, s2, s3) = np.cos(angles), np.sin(angles)
    return [
        [c2 * c1, c2 * s1, -s2],
        [-c3 * s1 + s3 * s2 * c1, c3 * c1 + s3 * s2 * s1, s3 * c2],
        [s3 * s1 + c3 * s2 * c1, -s3 * c1 + c3 * s2 * s1, c3 * c2],
    ]


def kis_313(*angles):
    """Kis (1.45)."""
    (c1, c2, c3), (s1, s2, s3) = np.cos(angles), np.sin(angles)
    return [
        [c3 * c1 - s3 * c2 * s1, c3 * s1 + s3 * c2 * c1, s3 * s2],
        [-s3 * c1 - c3 * c2 * s1, -s3 * s1 + c3 * c2 * c1, c3 * s2],
        [s2 * s1, -s2 * c1, c2],
    ]


def tewinkel(*angles):
    (co, cp, ck), (so, sp, sk) = np.cos(angles), np.sin(angles)
    return [
        [cp * ck, co * sk + so * sp * ck, so * sk - co * sp * ck],
        [-cp * sk, co * ck - so * sp * sk, so * ck + co * sp * sk],
        [sp, -cp * so, cp * co],
    ]


def peng(*angles):
    """Peng (34): steps in the planes (1,2), (2,3) and (1,3)."""
    (c1, c2, c3), (s1, s2, s3) = np.cos(angles), np.sin(angles)
    return [
        [c1 * c3 + s1 * s2 * s3, s1 * c3 - c1 * s2 * s3, c2 * s3],
        [-s1 * c2, c1 * c2, s2],
        [s1 * s2 * c3 - c1 * s3, -c1 * s2 * c3 - s1 * s3, c2 * c3],
    ]


def patera(a, b):
    """Patera (10), which is the active matrix."""
    return 4 * np.dot(a, b) * np.outer(a, b) - 2 * (np.outer(a, a) + np.outer(b, b)) + np.eye(3)

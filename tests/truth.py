"""Every form by the textbook's matrix formulas, in mpmath at its working precision. Angles are in radians."""

import mpmath
import numpy as np
from mpmath import atan2, cos, hypot, mpf, pi, sin, sqrt

EYE = np.eye(3, dtype=int).astype(object)
HALF_TURNS = {"deg": 180, "gon": 200, "arcsec": 648_000, "rev": 0.5}
LOCK = 2 * np.finfo(float).eps


def numbers(words):
    return np.array([mpf(word) for word in words])


def chopped(values):
    """Set to 0 what is only mpmath's own rounding."""
    noise = mpmath.ldexp(1, -mpmath.mp.prec * 3 // 4)
    return np.reshape([mpf(x) if abs(x) > noise else mpf(0) for x in np.ravel(values)], np.shape(values))


def nearest(values):
    return [float(x) for x in np.ravel(chopped(values))]


def radian(unit):
    """Return one radian in a unit."""
    return HALF_TURNS[unit] / pi if unit in HALF_TURNS else {"rad": 1, "mrad": 1000}[unit]


def norm(v):
    return sqrt(v @ v)


def skew(v):
    return np.cross(EYE, v)


def turn(axis, angle):
    k = skew(axis / norm(axis)) if any(axis) else 0 * EYE
    return EYE + k * sin(angle) + k @ k * (1 - cos(angle))


def euler(seq, angles, extrinsic=False):
    r = EYE
    for digit, angle in zip(seq, angles):
        step = turn(EYE[int(digit) - 1], angle)
        r = step @ r if extrinsic else r @ step
    return r


def from_quaternion(q):
    return turn(q[1:], 2 * atan2(norm(q[1:]), q[0]))


def half_turn(u):
    return 2 * np.outer(u, u) / (u @ u) - EYE


def polar_factor(m):
    u, _, vt = mpmath.svd_r(mpmath.matrix(np.reshape(m, (3, 3)).tolist()))
    return np.array((u * vt).tolist())


def frame(first, second):
    """Return axes, as columns, with x along the first vector and y towards the second."""
    x, z = first / norm(first), np.cross(first, second) / norm(np.cross(first, second))
    return np.array([x, np.cross(z, x), z]).T


def axis_and_angle(r):
    """The identity has the axis x, and at 180° the axis's first non-zero component is positive."""
    v, cosine = chopped([r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]]) / 2, (r.trace() - 1) / 2
    if any(v):
        return v / norm(v), atan2(norm(v), cosine)
    if cosine > 0:
        return EYE[0], mpf(0)
    e = next(row for row in chopped(r + EYE) if any(row))
    return e / norm(e), +pi


def direction(y, x):
    return atan2(*chopped([y, x]))


def in_range(angle, unit):
    """Return an angle in a unit, such that its double is in (-180°, 180°]."""
    angle, half = direction(sin(angle), cos(angle)) * radian(unit), pi * radian(unit)
    return half if float(angle) == -float(half) else angle


def euler_angles(r, seq, extrinsic=False, unit="deg"):
    """At gimbal lock, which is within LOCK in a quaternion's components, the third angle is 0."""
    i, j, last = (int(digit) - 1 for digit in (seq[::-1] if extrinsic else seq))
    k, s = 3 - i - j, 1 if (j - i) % 3 == 1 else -1
    pole, off_pole = r[i, last], hypot(r[i, j], r[i, k if last == i else i])
    if last == i:
        first, second, third = atan2(r[j, i], -s * r[k, i]), atan2(off_pole, pole), atan2(r[i, j], s * r[i, k])
    else:
        first, second, third = atan2(-s * r[j, k], r[k, k]), atan2(s * pole, off_pole), atan2(-s * r[i, j], r[i, i])
    if off_pole <= LOCK * (2 if last == i else 2**0.5):
        sign = mpmath.sign(pole)
        total = first + sign * third if any(chopped([off_pole])) else atan2(s * r[k, j], r[j, j])
        first, third = (0, sign * total) if extrinsic else (total, 0)
        second = pi / 2 * mpmath.nint(second / (pi / 2))
    angles = [in_range(first, unit), second * radian(unit), in_range(third, unit)]
    return angles[::-1] if extrinsic else angles


def forms(r):
    """Return the values of every form that can be written, by its spec."""
    e, angle = axis_and_angle(r)
    b = np.cross(e, EYE[np.argmin(nearest(abs(e)))])
    b = b / norm(b)
    azimuth, swing, third = euler_angles(r, "323", unit="rad")
    has_gibbs = any(chopped([cos(angle / 2)]))
    return {
        "matrix": r,
        "dcm": r.T,
        "quat": [cos(angle / 2), *e * sin(angle / 2)],
        "euler": euler_angles(r, "321"),
        "axis": [*e, angle * radian("deg")],
        "pivot": [*turn(e, angle / 2) @ b, *b],
        "rotvec": e * angle,
        "opk": euler_angles(r, "123"),
        "mrp": e * mpmath.tan(angle / 4),
        **({"gibbs": e * mpmath.tan(angle / 2)} if has_gibbs else {}),
        "direction-angles": [mpmath.acos(x) * radian("deg") for x in _cosines(r.T)],
        "skew": skew(e * angle),
        "swing-twist": [
            swing * radian("deg"),
            in_range(azimuth * bool(swing), "deg"),
            in_range(azimuth + third, "deg"),
        ],
        "rot6d": r.T[:2],
    }


def _cosines(c):
    """An entry that is ±1 but for rounding would give acos half of its digits."""
    return [x if any(chopped([abs(x) - 1])) else mpmath.sign(x) for x in c.ravel()]

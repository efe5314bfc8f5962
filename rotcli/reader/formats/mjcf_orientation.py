"""The ways in which MJCF gives an orientation, each as a quaternion."""

from __future__ import annotations

import math

from ...core import matrix, quaternion, vector
from ...core.vector import BASIS, Vector
from ...errors import InputError

SIZES = {"quat": 4, "axisangle": 4, "euler": 3, "xyaxes": 6, "zaxis": 3}
WITH_ANGLES = ("axisangle", "euler")
TINY = 1e-14  # A vector this short has no direction.


def to_quaternion(kind: str, values: Vector, unit: str, sequence: str) -> Vector:
    if kind == "quat":
        return _direction(values, kind)
    if kind == "axisangle":
        found = quaternion.from_axis(_direction(values[:3], kind), values[3], unit)
    elif kind == "euler":
        found = _of_angles(values, sequence, unit)
    elif kind == "xyaxes":
        found = _of_axes(values[:3], values[3:])
    else:
        found = _of_z_axis(_direction(values, kind))
    return quaternion.canonical(found)


def _direction(v: Vector, kind: str) -> Vector:
    if vector.norm(v) < TINY:
        raise InputError(f"{kind} has a vector of no length, so it fixes no rotation.")
    return vector.unit(v)


def _of_angles(angles: Vector, sequence: str, unit: str) -> quaternion.Quaternion:
    """A small letter is a turn about the moved axis, and a capital about the fixed one. They may be mixed."""
    found = quaternion.IDENTITY
    for letter, angle in zip(sequence, angles):
        turn = quaternion.from_axis(BASIS["xyz".index(letter.lower())], angle, unit)
        found = quaternion.multiply(found, turn) if letter.islower() else quaternion.multiply(turn, found)
    return found


def _of_axes(x: Vector, towards_y: Vector) -> quaternion.Quaternion:
    x = _direction(x, "xyaxes")
    z = _direction(vector.cross(x, towards_y), "xyaxes")
    return matrix.to_quaternion(matrix.transpose((*x, *vector.cross(z, x), *z)))


def _of_z_axis(z: Vector) -> quaternion.Quaternion:
    """Return the shortest turn from +z. For −z that is a half turn about x."""
    normal = vector.cross(BASIS[2], z)
    sine = vector.norm(normal)
    axis = BASIS[0] if sine < TINY else vector.unit(normal)
    return quaternion.from_axis(axis, math.degrees(math.atan2(sine, z[2])), "deg")

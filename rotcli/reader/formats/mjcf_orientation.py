"""The ways in which MJCF gives an orientation, each as a quaternion."""

from __future__ import annotations

import math

from ...core import matrix, quaternion, vector
from ...core.quaternion import Quaternion
from ...core.vector import BASIS, Vector
from ...errors import InputError

SIZES = {"quat": 4, "axisangle": 4, "euler": 3, "xyaxes": 6, "zaxis": 3, "fullinertia": 6}
WITH_ANGLES = ("axisangle", "euler")
TINY = 1e-14  # A vector this short has no direction.
OPPOSITE = 1e-7  # Radians from −z, within which MuJoCo takes a z axis to be −z.
MOST_JACOBI_STEPS = 100


def to_quaternion(kind: str, values: Vector, unit: str = "", sequence: str = "") -> Quaternion:
    if kind == "quat":
        return Quaternion(*_direction(values, kind))
    if kind == "axisangle":
        q = quaternion.from_axis(_direction(values[:3], kind), values[3], unit)
    elif kind == "euler":
        q = _of_angles(values, sequence, unit)
    elif kind == "xyaxes":
        q = _of_axes(values[:3], values[3:])
    elif kind == "fullinertia":
        q = _principal_axes(values)
    else:
        q = _of_z_axis(_direction(values, kind))
    return quaternion.canonical(q)


def looking_along(backward: Vector) -> Quaternion:
    """Return the camera whose z axis is this direction in the world, and whose x axis is level."""
    z = vector.unit(backward)
    x = vector.unit(vector.cross(BASIS[2], z))
    return _of_axes(x, vector.cross(z, x))


def _direction(v: Vector, kind: str) -> Vector:
    if vector.norm(v) < TINY:
        raise InputError(f"{kind} has a vector of no length, so it defines no rotation.")
    return vector.unit(v)


def _of_angles(angles: Vector, sequence: str, unit: str) -> Quaternion:
    """A small letter is a turn about the moved axis, and a capital about the fixed one. They may be mixed."""
    q = quaternion.IDENTITY
    for letter, angle in zip(sequence, angles):
        turn = quaternion.from_axis(BASIS["xyz".index(letter.lower())], angle, unit)
        q = quaternion.multiply(q, turn) if letter.islower() else quaternion.multiply(turn, q)
    return q


def _of_axes(x: Vector, towards_y: Vector) -> Quaternion:
    x = _direction(x, "xyaxes")
    z = _direction(vector.cross(x, towards_y), "xyaxes")
    return matrix.to_quaternion(matrix.transpose((*x, *vector.cross(z, x), *z)))


def _of_z_axis(z: Vector) -> Quaternion:
    """Return the shortest turn from +z. For −z that is a half turn about x."""
    normal = vector.cross(BASIS[2], z)
    sine = vector.norm(normal)
    if z[2] < 0 and sine < OPPOSITE:
        return Quaternion(0.0, 1.0, 0.0, 0.0)
    return quaternion.from_axis(vector.unit(normal), math.degrees(math.atan2(sine, z[2])), "deg")


def _principal_axes(inertia: Vector) -> Quaternion:
    """Return the axes in order of falling moment. Jacobi's method gives each the sign that it has in MuJoCo."""
    xx, yy, zz, xy, xz, yz = inertia

    def tensor_in(q: Quaternion) -> list[Vector]:
        r = matrix.from_quaternion(q)
        return matrix.rows(matrix.product(matrix.transpose(r), matrix.product((xx, xy, xz, xy, yy, yz, xz, yz, zz), r)))

    q, negligible = quaternion.IDENTITY, TINY * vector.norm(inertia)
    for _ in range(MOST_JACOBI_STEPS):
        tensor = tensor_in(q)
        products = [abs(tensor[1][2]), abs(tensor[2][0]), abs(tensor[0][1])]
        axis = products.index(max(products))
        i, j = (axis + 1) % 3, (axis + 2) % 3
        if products[axis] <= negligible:
            break
        gap = tensor[i][i] - tensor[j][j]
        angle = math.atan(2 * tensor[i][j] / gap) / 2 if gap else math.copysign(math.pi / 4, i - j)
        q = quaternion.multiply(q, quaternion.from_axis(BASIS[axis], angle, "rad"))
    for i in (0, 1, 0):  # A quarter turn about the third axis swaps two that are out of order.
        if tensor_in(q)[i][i] + negligible < tensor_in(q)[i + 1][i + 1]:
            q = quaternion.multiply(q, quaternion.from_axis(BASIS[(i + 2) % 3], 90, "deg"))
    return quaternion.normalize(q)

"""How each form changes under an angular velocity ω, given in body axes. Everything is in radians."""

from __future__ import annotations

from . import euler, matrix
from .angles import sincos
from .matrix import Matrix
from .ops import EPS, Num, divide, where
from .quaternion import Quaternion, between, conjugate, multiply
from .vector import Vector, add, cross, dot, norm, scale, unit


def to_space(q: Quaternion, body: Vector) -> Vector:
    return matrix.apply(matrix.from_quaternion(q), body)


def to_body(q: Quaternion, space: Vector) -> Vector:
    return to_space(conjugate(q), space)


def quaternion_rate(q: Quaternion, omega: Vector) -> Vector:
    return scale(0.5, multiply(q, Quaternion(0.0, *omega)))


def from_quaternion_rate(q: Quaternion, rate: Vector) -> Vector:
    return scale(2.0, between(q, Quaternion(*rate)).v)


def matrix_rate(q: Quaternion, omega: Vector) -> Matrix:
    return matrix.product(matrix.from_quaternion(q), matrix.skew(omega))


def _gimbal_axes(angles: Vector, seq: str, extrinsic: bool, angle_unit: str) -> list[Vector]:
    """Return the axis of each Euler turn in body coordinates, carried there by the turns to its right."""
    if extrinsic:
        return _gimbal_axes(angles[::-1], seq[::-1], False, angle_unit)[::-1]
    return [
        to_body(euler.to_quaternion((0.0, *angles[i + 1 :]), seq[i:], False, angle_unit), euler.axis_of(digit))
        for i, digit in enumerate(seq)
    ]


def from_euler_rates(rates: Vector, angles: Vector, seq: str, extrinsic: bool, angle_unit: str) -> Vector:
    return add(*map(scale, rates, _gimbal_axes(angles, seq, extrinsic, angle_unit)))


def euler_rates(omega: Vector, angles: Vector, seq: str, extrinsic: bool, angle_unit: str) -> Vector:
    """Return the rates of three Euler angles, by Cramer's rule. They are undefined at gimbal lock."""
    a, b, c = _gimbal_axes(angles, seq, extrinsic, angle_unit)
    det = dot(a, cross(b, c))
    det = where(abs(det) <= 4 * EPS, 0.0, det)
    return tuple(divide(dot(omega, normal), det) for normal in (cross(b, c), cross(c, a), cross(a, b)))


def axis_rates(e: Vector, q: Quaternion, omega: Vector) -> tuple[Vector, Num]:
    """Return ė = ½([e]× − cot(θ/2) [e]×²) ω and θ̇ = e·ω, for the turn q about e. They are undefined at θ = 0."""
    cotangent = divide(q.w, dot(e, q.v))
    swing = cross(e, omega)
    return scale(0.5, add(swing, scale(-cotangent, cross(e, swing)))), dot(e, omega) + 0 * cotangent


def from_axis_rates(e: Vector, q: Quaternion, axis_rate: Vector, angle_rate: Num) -> Vector:
    """Return ω = θ̇ e + sin θ ė − 2 sin²(θ/2) e × ė, for the turn q about e."""
    sine = dot(e, q.v)
    return add(scale(angle_rate, e), scale(2 * sine * q.w, axis_rate), scale(-2 * sine * sine, cross(e, axis_rate)))


def mrp_rate(s: Vector, omega: Vector) -> Vector:
    """Return ¼((1 − σ²) ω + 2 σ × ω + 2 (σ·ω) σ), which holds for the shadow set too."""
    return add(scale((1 - dot(s, s)) / 4, omega), scale(0.5, cross(s, omega)), scale(dot(s, omega) / 2, s))


def gibbs_rate(g: Vector, omega: Vector) -> Vector:
    return scale(0.5, add(omega, cross(g, omega), scale(dot(g, omega), g)))


def rotvec_rate(r: Vector, omega: Vector) -> Vector:
    """Return ω + ½ r × ω + (1 − (θ/2) cot(θ/2)) e × (e × ω), with e the unit axis (Bortz)."""
    half, e = norm(r) / 2, unit(r)
    sine, cosine = sincos(half, "rad")
    shortfall = where(half == 0, 0.0, 1 - divide(half * cosine, sine))
    return add(omega, scale(0.5, cross(r, omega)), scale(shortfall, cross(e, cross(e, omega))))


def point_velocity(q: Quaternion, omega: Vector, point: Vector, velocity: Vector) -> Vector:
    """Return R (ṙ + ω × r): the velocity in the reference frame of a point that moves in the body."""
    return to_space(q, add(velocity, cross(omega, point)))

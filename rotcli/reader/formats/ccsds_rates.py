"""The rates in an AEM's rows, as the body's angular velocity in its own axes, in degrees a second."""

from __future__ import annotations

from math import degrees

from ...core import kinematics, ops, vector
from ...core.quaternion import Quaternion
from ...core.vector import Vector
from ...forms.spec import Spec
from . import ccsds
from .ccsds_syntax import Keys

# The names of the rates that follow the rotation, where they give an angular velocity. A nutation is not worked out.
NAMES = {
    "QUATERNION/ANGVEL": ccsds.ANGULAR_VELOCITY,
    "EULER_ANGLE/ANGVEL": ccsds.ANGULAR_VELOCITY,
    "QUATERNION/RATE": ("X_RATE", "Y_RATE", "Z_RATE"),
    "QUATERNION/DERIVATIVE": ("Q1_DOT", "Q2_DOT", "Q3_DOT", "QC_DOT"),
    "EULER_ANGLE/DERIVATIVE": ("ANGLE_1_DOT", "ANGLE_2_DOT", "ANGLE_3_DOT"),
    "SPIN": ("SPIN_ANGLE_VEL",),
}


def _is_vector(attitude_type: str) -> bool:
    return attitude_type.endswith(("ANGVEL", "RATE"))


def are_clear(attitude_type: str, keys: Keys, pair: ccsds.Frames) -> bool:
    """Version 1's RATE with an Euler sequence is an angular velocity in some tools, and angles' rates in others."""
    if attitude_type not in NAMES or (attitude_type.endswith("RATE") and keys.get("EULER_ROT_SEQ")):
        return False
    return not _is_vector(attitude_type) or ccsds.rate_frame(keys) in (pair.body.upper(), pair.reference.upper())


def angular_velocity(
    attitude_type: str, keys: Keys, pair: ccsds.Frames, spec: Spec, values: Vector, rates: Vector
) -> Vector:
    if _is_vector(attitude_type):
        omega = ccsds.of_body(keys.file, rates, pair)
        return omega if ccsds.is_in_body_axes(keys, pair) else kinematics.to_body(spec.read(values), omega)
    omega = _of_numbers(spec, values, (0.0, 0.0, *rates) if attitude_type == "SPIN" else rates)
    return vector.scale(-1.0, kinematics.to_body(spec.read(values), omega)) if pair.is_inverse else omega


def _of_numbers(spec: Spec, values: Vector, derivatives: Vector) -> Vector:
    """Return the angular velocity of the rotation as it is written, which may be the inverse."""
    fields, rates = spec.restore(values), spec.restore(derivatives)
    if spec.gimbals:
        return kinematics.from_euler_rates(rates, fields, spec.gimbals, spec.extrinsic, spec.unit)
    omega = kinematics.from_quaternion_rate(Quaternion(*fields), rates)
    return vector.scale(ops.divide(degrees(1), vector.dot(fields, fields), 0.0), omega)

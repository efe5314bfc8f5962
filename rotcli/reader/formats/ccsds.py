"""What CCSDS's two attitude messages mean: which frame is the body, and what their numbers are."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...core.euler import SEQUENCES
from ...core.vector import Vector, scale
from ...errors import quoted
from ...forms import meta
from ...forms.spec import Spec
from .base import GYRO, File, spec
from .ccsds_syntax import Keys

SPACECRAFT_FRAMES = ("SC_BODY", "INSTRUMENT", "STARTRACKER", "SENSOR", "GYRO", "IMU_FRAME", "ACTUATOR")
SPACECRAFT_PARTS = ("ACC", "AST", "CSS", "DSS", "ESA", "MTA", "RW", "SA", "TAM")  # Each with a number, as in RW_2.
HEADER = ("ORIGINATOR", "OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", "TIME_SYSTEM")
NAMES = {
    "QUATERNION": ("Q1", "Q2", "Q3", "QC"),
    "EULER_ANGLE": ("ANGLE_1", "ANGLE_2", "ANGLE_3"),
    "SPIN": ("SPIN_ALPHA", "SPIN_DELTA", "SPIN_ANGLE"),
}
ANGULAR_VELOCITY = ("ANGVEL_X", "ANGVEL_Y", "ANGVEL_Z")
NO_GYRO = dict.fromkeys(GYRO, "")


class Frames(NamedTuple):
    body: str
    reference: str
    is_inverse: bool  # The numbers are those of the reference in the body.

    def __str__(self) -> str:
        return f"{self.body} in {self.reference}"


def is_on_spacecraft(frame: str) -> bool:
    name = frame.upper()
    return name.startswith(SPACECRAFT_FRAMES) or name.partition("_")[0].rstrip("0123456789") in SPACECRAFT_PARTS


def frames(keys: Keys, names: Sequence[str] = ("REF_FRAME_A", "REF_FRAME_B", "ATTITUDE_DIR")) -> Frames:
    """Return the spacecraft's frame in the other one; or if both or neither are the spacecraft's, B in A."""
    a, b = keys.need(names[0]), keys.need(names[1])
    is_b_to_a = keys.choice(names[2], usual="A2B", other="B2A") == "B2A"
    if is_on_spacecraft(a) and not is_on_spacecraft(b):
        return Frames(a, b, is_inverse=not is_b_to_a)
    return Frames(b, a, is_inverse=is_b_to_a)


def sequence(keys: Keys) -> str:
    """Return the axes as digits, which version 2 writes as letters."""
    written = keys.need("EULER_ROT_SEQ")
    digits = written.upper().translate(str.maketrans("XYZ", "123", "- "))
    if digits not in SEQUENCES:
        raise keys.error(f"EULER_ROT_SEQ is {quoted(written)}, which is not a sequence such as 312 or ZXY.")
    return digits


def spec_of(kind: str, keys: Keys, pair: Frames, is_scalar_first: bool = False) -> Spec:
    if kind == "QUATERNION":
        text = "quat:wxyz" if is_scalar_first else "ccsds:quat"
    else:
        text = f"ccsds:angles:{'313' if kind == 'SPIN' else sequence(keys)}:deg"
    return spec(f"{text}:inverse" if pair.is_inverse else text)


def values_of(kind: str, written: Vector) -> Vector:
    """Return the rotation among a row's numbers. A spin axis and its phase become 3-1-3 angles."""
    if kind == "SPIN":
        right_ascension, declination, phase = written[:3]
        return [right_ascension + 90, 90 - declination, phase]
    return written[: len(NAMES[kind])]


def rate_frame(keys: Keys) -> str:
    """Return the frame that an angular velocity is given in. It is named, or is REF_FRAME_A or _B."""
    frame = keys.get("ANGVEL_FRAME") or keys.get("RATE_FRAME")
    return (keys.get(frame.upper()) or frame).upper()


def is_in_body_axes(keys: Keys, pair: Frames) -> bool:
    return rate_frame(keys) == pair.body.upper()


def of_body(file: File, omega: Vector, pair: Frames) -> Vector:
    """Return an angular velocity as that of the body about the reference, in the same axes."""
    if not pair.is_inverse:
        return omega
    file.assume(f"the angular velocity is taken as that of {pair.reference} about {pair.body}, and is negated.")
    return scale(-1.0, omega)


def gyro(file: File, degrees: Sequence[float], pair: Frames) -> dict[str, str]:
    return {name: repr(math.radians(x)) for name, x in zip(GYRO, of_body(file, degrees, pair))}


def epoch(written: str, keys: Keys) -> str:
    """Here a Z only ends the date. Anywhere else it would mean UTC."""
    return written if keys.get(meta.TIME_SCALE).upper() == "UTC" else written.removesuffix("Z")


def header(keys: Keys, pair: Frames) -> dict[str, str]:
    return {key: keys.get(key) for key in HEADER} | {meta.REFERENCE: pair.reference, meta.BODY: pair.body}


def describe(keys: Keys, pair: Frames) -> None:
    time_scale = keys.get(meta.TIME_SCALE)
    keys.file.note(f"the attitude is {pair}{f', and times are in {time_scale}' if time_scale else ''}.")

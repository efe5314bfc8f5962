"""What people and other tools call rotcli's commands, forms and options. These are only ever answered with advice."""

from __future__ import annotations

import re

from ..forms import grammar
from ..reader.interpret.vocabulary import FORM_NAMES, SYNONYMS
from ..reader.words import is_spec

COMMANDS = {
    **dict.fromkeys(("slerp", "interpolate", "resample", "quatinterp"), "interp A B --at 0.5"),
    **dict.fromkeys(("rotate", "transform", "quatrotate"), "apply X Y Z --by A"),
    **dict.fromkeys(("multiply", "mul", "product", "quatmultiply"), "compose A B"),
    **dict.fromkeys(("inverse", "transpose", "conjugate", "quatinv", "quatconj"), "invert A"),
    **dict.fromkeys(("lookat", "look-at", "triad"), "orient BODY=REF BODY=REF"),
    "average": "mean A B",
    "compare": "diff A B",
}
OPTIONS = {
    **dict.fromkeys(("--radians", "--radian", "-r"), "--rad"),
    **dict.fromkeys(("--degrees", "--degree", "-d"), "--deg"),
    **dict.fromkeys(("--sequence", "--convention", "-s"), "--seq"),
    **dict.fromkeys(("--fixed", "--static", "--fixed-axes"), "--extrinsic"),
    **dict.fromkeys(("--xyzw", "--scalar-last"), "--order xyzw"),
    **dict.fromkeys(("--wxyz", "--scalar-first"), "--order wxyz"),
    **dict.fromkeys(("--precision", "--decimals", "--round", "-p"), "--digits"),
    **dict.fromkeys(("--as", "--into", "--target", "-t", "->"), "--to"),
    **dict.fromkeys(("--source", "--input-format", "-f"), "--from"),
    **dict.fromkeys(("--orthonormalize", "--orthogonalize", "--repair"), "--fix"),
    **{f"--{name}": f"--format {name}" for name in ("text", "table", "numpy", "matlab", "latex")},
    "--file": "--input",
    "--jpl": "--from shuster",
    # What rotcli does anyway, and what only introduces the values.
    **dict.fromkeys(("--intrinsic", "--hamilton", "--normalize", "--normalise", "--check", "--validate", "--all"), ""),
    **dict.fromkeys(("--angles", "--values", "--vector", "--a"), ""),
}
VALUE_FLAGS = ("yaw", "pitch", "roll", "heading", "bank", "psi", "theta", "phi", *"wxyz", "qw", "qx", "qy", "qz")
FORMS = {
    **{name.replace(" ", ""): form for form, names in FORM_NAMES.items() for name in names},
    **dict.fromkeys(("angle", "angles", "eulerangles"), "euler"),
    **dict.fromkeys(("r", "rot", "rotation", "rotationmatrix", "rmat"), "matrix"),
    **dict.fromkeys(("angleaxis", "angvec", "axangle", "aa"), "axis"),
    "directioncosinematrix": "dcm",
    "rod": "gibbs",  # As in MATLAB's rod2quat.
}
CONVERSIONS = {"euler_from_quaternion": ("ros:quat", "ros:angles"), "quaternion_from_euler": ("ros:angles", "ros:quat")}


def spec_named(word: str) -> str:
    """Return the spec that a word such as quaternion, axis-angle, euler321 or zyx means, or nothing."""
    if is_spec(word):
        return word
    name = re.sub("[-_ ]", "", word.lower())
    name = SYNONYMS.get(name, name)
    if name in FORMS or name in grammar.NAMES:
        return FORMS.get(name, name)
    if sequence := re.fullmatch("(?:euler)?([123]{3}|[xyz]{3})", name):
        return f"euler:{sequence[1]}"
    order = re.fullmatch("(?:quat)?(wxyz|xyzw)", name)
    return f"quat:{order[1]}" if order else ""


def conversion_named(word: str) -> tuple[str, str] | None:
    """Return the two specs in a function's name, such as quat2eul, dcm_to_euler or quat_from_euler."""
    if word in CONVERSIONS:
        return CONVERSIONS[word]
    for joint in re.finditer("(?i)2|to|from", word[:60]):
        first, second = (spec_named(part.strip("-_")) for part in (word[: joint.start()], word[joint.end() :]))
        if first and second:
            return (second, first) if joint[0].lower() == "from" else (first, second)
    return None

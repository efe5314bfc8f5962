"""Options that mean the same on every command that has them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..errors import InputError, quoted
from ..forms.checks import TOLERANCE
from ..forms.table import MAX_DIMENSION
from ..reader import expression
from .declare import Option

FORMATS = ("table", "json", "csv", "text", "numpy", "matlab", "c", "latex")


def choice(flag: str, words: tuple[str, ...], text: str, **settings: Any) -> Option:
    return Option(flag, text, "|".join(words) if len(words) < 5 else "NAME", choices=words, **settings)


def number(flag: str, metavar: str, text: str, allowed: Callable[[float], bool], rule: str, **settings: Any) -> Option:
    """Return an option that takes one finite value, written as any other is."""

    def convert(given: str) -> float:
        try:
            x = expression.unitless(given)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None
        if not allowed(x):
            raise InputError(f"{flag} must be {rule}, not {given}.")
        return x

    return Option(flag, text, metavar, convert=convert, **settings)


def whole(flag: str, least: int, most: int, text: str, **settings: Any) -> Option:
    def convert(given: str) -> int:
        try:
            count = int(given)
        except ValueError:
            raise InputError(f"{flag} takes a whole number, not {quoted(given)}.") from None
        if not least <= count <= most:
            raise InputError(f"{flag} must be from {least} to {most:,}, not {count}.")
        return count

    return Option(flag, text, "N", convert=convert, **settings)


def _pairs(text: str) -> dict[str, str]:
    pairs = [pair.partition("=") for pair in text.split(",")]
    if not all(key.strip() and value.strip() for key, _, value in pairs):
        raise InputError(f"--meta takes KEY=VALUE, with commas between, not {quoted(text)}.")
    return {key.strip().upper(): value.strip() for key, _, value in pairs}


def rate(text: str) -> Option:
    return number("--rate", "HZ", text, lambda x: 1e-9 <= x <= 1e9, "from 1e-9 to 1e9")


def file(text: str) -> Option:
    return Option("--input", text, "FILE", "Input", offers="files", short="-i", once=True)


def target(text: str) -> Option:
    return Option("--output", text, "FILE", "Output", offers="files", short="-o", parameter="path")


def formats(*names: str) -> Option:
    return choice("--format", names, f"One of {', '.join(names)}.", section="Output")


SEQ = Option("--seq", "Euler axes: 321 (the default), 3-1-3, zyx. Case means nothing.", "SEQ", offers="sequences")
EXTRINSIC = Option("--extrinsic", "Turn about the fixed axes, not the moved ones.")
DIM = whole("--dim", 2, MAX_DIMENSION, "The dimension, if it is not 3.")
FRAME = choice("--frame", ("body", "space"), "The axes that the angular velocity is in; body by default.")
RATE = rate("Rows per second, for a log with no time column.")
TIME = Option("--time", "The time column, by name or number, if the header does not show it.", "COLUMN", once=True)
TIME_UNIT = choice(
    "--time-unit",
    ("s", "ms", "us", "ns", "min", "h"),
    "The time column's unit, if its header gives none: s, ms, us, ns, min or h.",
)

FIT = Option("--fit", "Some of world, body, delay and scale; by default the first three.", "PARTS")

FILE = file("Read a paste or a log from a file.")
FROM = Option(
    "--from", "The form or preset of bare numbers.", "SPEC", "Input", offers="specs", parameter="source", once=True
)
TABLES = (
    Option("--columns", "A table's columns, by name or number: qw,qx,qy,qz or 5-8.", "LIST", "Input", once=True),
    Option("--select", "Which rotation to read, by name, where the input holds several.", "WORDS", "Input", once=True),
    Option("--skip-bad", "Skip bad rows, and list them.", section="Input"),
)
POSES = (
    Option("--pose", "Carry the translation with the rotation.", section="Input"),
    Option("--no-pose", "Leave any translation alone, with no warning.", section="Input"),
)
UNITS = (
    Option("--deg", "Angles are in degrees, in and out.", section="Input"),
    Option("--rad", "Angles are in radians, in and out.", section="Input"),
)
TOL = number(
    "--tol",
    "X",
    f"The tolerance of the checks; {TOLERANCE} by default.",
    lambda x: x >= 0,
    "0 or more",
    section="Checks",
)
STRICT = Option("--strict", "Exit 1 on any warning.", section="Checks")
CHECKS = (TOL, Option("--fix", "Take the nearest rotation to a matrix beyond --tol.", section="Checks"), STRICT)
JSON = Option("--json", "Short for --format json.", section="Output")
TARGET = target("Write a file; its ending sets the format.")
CONTINUOUS = Option("--continuous", "No sign flips or 360° jumps from row to row.", section="Output")
GET = Option(
    "--get", "Just this part of the record, as bare numbers: euler.yaw, axis.angle.", "PATH", "Output", once=True
)
NUMBERS_OUT = (
    GET,
    formats(*FORMATS),
    JSON,
    Option("--csv", "Short for --format csv.", section="Output"),
    whole("--digits", 0, 17, "Decimals to write.", section="Output"),
    TARGET,
)
TO = Option("--to", "The forms to show: quat:xyzw,euler:313,kuka.", "SPECS", "Output", offers="specs")
META = Option(
    "--meta",
    "Header values for a .aem or .a file: OBJECT_NAME=ISS,OBJECT_ID=1998-067A.",
    "PAIRS",
    "Output",
    convert=_pairs,
    once=True,
)
ROTATIONS_OUT = (TO, *NUMBERS_OUT, CONTINUOUS, META)
TEXT_OUT = (GET, formats("table", "json"), JSON, TARGET)
ROTATIONS_IN = (FROM, *TABLES, *UNITS, *CHECKS)
POSES_IN = (*ROTATIONS_IN, *POSES)

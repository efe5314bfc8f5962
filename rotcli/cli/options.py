"""Options that mean the same on every command that has them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from ..errors import InputError
from ..forms.checks import TOLERANCE
from ..forms.table import MAX_DIMENSION
from ..read import values
from .command import Option

FORMATS = ("table", "json", "csv", "text", "numpy", "matlab", "c", "latex")


def flag(name: str, text: str, section: str = "Options") -> Option:
    return Option(name, is_flag=True, help=text, section=section)


def operands(metavar: str) -> click.Argument:
    return click.Argument(["words"], nargs=-1, metavar=metavar)


def choice(name: str, words: tuple[str, ...], text: str, **settings: Any) -> Option:
    metavar = "|".join(words) if len(words) < 5 else "NAME"
    return Option(name, type=click.Choice(words, case_sensitive=False), metavar=metavar, help=text, **settings)


def number(name: str, metavar: str, text: str, allowed: Callable[[float], bool], rule: str, **settings: Any) -> Option:
    """Return an option that takes one finite value, written as any other is."""

    def convert(ctx: click.Context, option: click.Parameter, given: str | None) -> float | None:
        try:
            x = None if given is None else values.unitless(given)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if x is not None and not allowed(x):
            raise InputError(f"{name} must be {rule}, not {given}.")
        return x

    return Option(name, metavar=metavar, help=text, callback=convert, **settings)


def whole(name: str, least: int, most: int, text: str, **settings: Any) -> Option:
    def convert(ctx: click.Context, option: click.Parameter, given: int | None) -> int | None:
        if given is not None and not least <= given <= most:
            raise InputError(f"{name} must be from {least} to {most:,}, not {given}.")
        return given

    return Option(name, type=int, metavar="N", help=text, callback=convert, **settings)


def rate(text: str) -> Option:
    return number("--rate", "HZ", text, lambda x: 1e-9 <= x <= 1e9, "from 1e-9 to 1e9")


def file(text: str) -> Option:
    return Option("-i", "--input", metavar="FILE", offers="files", section="Input", help=text)


SEQ = Option(
    "--seq", metavar="SEQ", offers="sequences", help="Euler axes: 321 (the default), 3-1-3, zyx. Case means nothing."
)
EXTRINSIC = flag("--extrinsic", "Turn about the fixed axes, not the moved ones.")
DIM = whole("--dim", 2, MAX_DIMENSION, "The dimension, if it is not 3.")
FRAME = choice(
    "--frame", ("body", "space"), "The axes that the angular velocity is in; body by default.", default="body"
)
RATE = rate("Rows per second, for a log with no time column.")
TIME = Option("--time", metavar="COLUMN", help="The time column, by name or number, if the header does not show it.")
TIME_UNIT = choice("--time-unit", ("s", "ms", "us", "ns"), "The time column's unit, if the header does not give it.")

FILE = file("Read a paste or a log from a file.")
FROM = Option(
    "--from", "source", metavar="SPEC", offers="specs", section="Input", help="The form or preset of bare numbers."
)
TABLES = (
    Option(
        "--columns", metavar="LIST", section="Input", help="A table's columns, by name or number: qw,qx,qy,qz or 5-8."
    ),
    flag("--skip-bad", "Leave bad rows out, and say which.", "Input"),
)
UNITS = (
    flag("--deg", "Angles are in degrees, in and out.", "Input"),
    flag("--rad", "Angles are in radians, in and out.", "Input"),
)
TOL = number(
    "--tol",
    "X",
    f"The tolerance of the checks; {TOLERANCE} by default.",
    lambda x: x >= 0,
    "0 or more",
    section="Checks",
)
STRICT = flag("--strict", "Exit 1 on any warning.", "Checks")
CHECKS = (TOL, flag("--fix", "Take the nearest rotation to a matrix beyond --tol.", "Checks"), STRICT)
JSON = flag("--json", "Short for --format json.", "Output")
TARGET = Option(
    "-o", "--output", metavar="FILE", offers="files", section="Output", help="Write a file; its ending sets the format."
)


def formats(*names: str) -> Option:
    return choice("--format", names, f"One of {', '.join(names)}.", section="Output")


CONTINUOUS = flag("--continuous", "No sign flips or 360° jumps from row to row.", "Output")
NUMBERS_OUT = (
    formats(*FORMATS),
    JSON,
    flag("--csv", "Short for --format csv.", "Output"),
    whole("--digits", 0, 17, "Decimals to write.", section="Output"),
    TARGET,
)
ROTATIONS_OUT = (
    Option(
        "--to", metavar="SPECS", offers="specs", section="Output", help="The forms to show: quat:xyzw,euler:313,kuka."
    ),
    *NUMBERS_OUT,
    CONTINUOUS,
)
TEXT_OUT = (formats("table", "json"), JSON, TARGET)
ROTATIONS_IN = (FROM, *TABLES, *UNITS, *CHECKS)

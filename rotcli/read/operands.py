"""An operand: SPEC:VALUES, a single turn such as z:90, @FILE, or - for stdin. A spec may precede the last two."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError, cut, quoted
from ..forms import grammar
from ..forms.rotations import Reading
from ..forms.spec import Spec
from ..forms.table import VECTOR
from . import pastes, values
from .request import Want
from .source import Source

SHAPES = "Write SPEC:VALUES (euler:30,0,0), a single turn (z:90), @FILE, or - for stdin."


class Operand(NamedTuple):
    want: Want
    path: str = ""  # Either a file,
    reading: Reading | None = None  # or typed values.


def parse(text: str, want: Want, dim: int | None = None) -> Operand:
    """Read an operand. ``want`` holds for a file that has no spec of its own."""
    try:
        return _parse(text, want, dim)
    except InputError as error:
        raise InputError(f"Operand {quoted(text)}: {error}") from None


def _parse(text: str, want: Want, dim: int | None) -> Operand:
    if match := re.fullmatch(r"(?s)(?:([^@]+):)?(?:@(.+)|-)", text):
        if match[1]:
            want = want._replace(specs=grammar.with_dimension(grammar.parse(match[1]), dim), firm=True)
        return Operand(want, path=match[2] or "-")
    name, colon, numbers = text.rpartition(":")
    if not colon or not name or not numbers.strip():
        raise InputError(f"This is not an operand. {SHAPES}")
    if turn := re.fullmatch(r"(?i)([-+]?)([xyz])(:deg|:rad)?", name):
        name, numbers = f"axis{turn[3] or ''}", f"{turn[1]}{turn[2]} {numbers}"
        if "," in numbers:
            raise InputError("A single turn takes one angle, as in z:90 or z:22.5.")
    want = Want(grammar.with_dimension(grammar.parse(name), dim), True, want.unit)
    reading, *more = pastes.typed(numbers.split(",") if "," in numbers and _is_plain(numbers) else [numbers], want)
    if more:
        raise InputError("It holds several rotations. Put them in a file, and give @FILE.")
    reading.rows.name = cut(text, 40)
    return Operand(want, reading=reading)


def _is_plain(numbers: str) -> bool:
    return all(values.plain(word) is not None for word in numbers.split(","))


def numbers(text: str, size: int, option: str, angles: range = range(0), unit: str = "") -> list[float]:
    """Read an option's X,Y,Z. The fields in ``angles`` are returned in ``unit``."""
    form = VECTOR._replace(title="It", fields=tuple("xyz" if size == 3 else "·" * size), angles=angles, unit=unit)
    try:
        (reading, *more) = pastes.read(text.replace(",", ", "), Want((Spec.of(form),), firm=True))
    except InputError as error:
        raise InputError(
            f"{option} {quoted(text)}: {str(error).replace(' (' + ' '.join('·' * size) + ')', '')}"
        ) from None
    if more:
        raise InputError(f"{option} takes {size} numbers.")
    units = reading.spec.units
    return [values.in_unit(values.Value(x, own), own and unit) for x, own in zip(reading.values, units)]


def rows(text: str, what: str) -> list[list[float]]:
    """Read a matrix of any size, typed as 1,0;1,1 or pasted."""
    from .syntax.tokens import runs

    try:
        found = [run for run in runs(text)[0] if len(run.values) > 1 or not run.words]
        if len(found) != 1 or (found[0].after and not found[0].brackets) or not found[0].bound:
            raise InputError("Write the numbers by rows, as in 1,0;1,1.")
        factor = values.parse(found[0].factor or "1").number
        matrix = [[factor * values.unitless(x) for x in row] for row in found[0].rows]
        if len(set(map(len, matrix))) != 1:
            raise InputError("The rows differ in length.")
    except InputError as error:
        raise InputError(f"{what} {quoted(text)}: {error}") from None
    return matrix


class Step(NamedTuple):
    text: str
    alpha: int  # The body axis that turns,
    beta: int  # and the one it turns towards, from 0.
    angle: float
    unit: str


def step(text: str, dim: int, unit: str) -> Step:
    """Read a step of a chain: z:30, or a plane and its angle, 1,2:30."""
    plane, _, angle = text.partition(":")
    axes = {"z": "1,2", "x": "2,3", "y": "3,1"}.get(plane.lower(), plane)
    if not (match := re.fullmatch(r"([0-9]{1,9}),([0-9]{1,9})", axes)) or not angle:
        raise InputError(f"Step {quoted(text)} is neither a turn such as z:30 nor a plane and angle such as 1,2:30.")
    alpha, beta = int(match[1]), int(match[2])
    if alpha == beta or not (1 <= alpha <= dim and 1 <= beta <= dim):
        raise InputError(f"Step {quoted(text)} needs two different axes from 1 to {dim}. Set the dimension with --dim.")
    try:
        value = values.parse(angle)
    except InputError as error:
        raise InputError(f"Step {quoted(text)}: {error}") from None
    return Step(text, alpha - 1, beta - 1, value.number, {"": unit, "pi": "rad"}.get(value.unit, value.unit))


def steps(source: Source, dim: int, unit: str) -> Iterator[Step]:
    lines = (line for chunk in source for line in chunk.split("\n")[:-1])
    for number, line in enumerate(lines, 1):
        try:
            yield from [step(word, dim, unit) for word in line.partition("#")[0].split()]
        except InputError as error:
            raise InputError(f"{source.name}, line {number}: {error}") from None

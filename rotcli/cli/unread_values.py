"""The whole command to use, when a form's command cannot read its values: what else they could be."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..core.angles import SPELLINGS
from ..errors import typed
from ..forms import checks, grammar
from ..forms.spec import Spec
from ..forms.table import FORMS
from ..reader import expression, words
from .line import CommandLine, spec_list
from .other_names import spec_named

READING_FLAGS = ("--from", "--seq", "--extrinsic", "--order", "--dim")  # A suggestion has these before the values.
FILLER = ("as", "in", "into", "to", "about", "around", "by", "and", "angle", "axis", "intrinsic")
UNIT_VECTORS = {"x": "1,0,0", "y": "0,1,0", "z": "0,0,1", "-x": "-1,0,0", "-y": "0,-1,0", "-z": "0,0,-1"}
IDENTITY = ("identity", "i", "eye", "eye(3)", "np.eye(3)")
WITH_OTHER_FORMS = ("convert", *(name for name, form in FORMS.items() if form.example))  # A preset is meant as it is.
OPERATIONS = {"compose": ("*", "mul", "multiply", "times", "compose"), "diff": ("diff",)}


class Suggestion(NamedTuple):
    purpose: str
    line: CommandLine

    def __str__(self) -> str:
        name, options, values = self.line
        first = [option for option in options if option[0] in READING_FLAGS]
        last = [option for option in options if option not in first]
        return f"{self.purpose}: {typed(filter(None, ['rotcli', name, *chain(*first), *values, *chain(*last)]))}"


def as_product(args: Sequence[str]) -> tuple[str, ...]:
    """Return the arguments with a product for rotz(30), or for "Rz 30 Rx 20", as PowerShell passes one unquoted."""
    if args and (quoted := re.sub(r"\brot([xyz])\(", r"R\1(", args[0])) != args[0]:
        return (quoted, *args[1:])
    terms, rest = [], list(args)
    while len(rest) > 1 and words.is_number(rest[1]):
        if not (turn := re.fullmatch(words.TURN, rest[0].replace("rot", "R"))):
            break
        terms.append(f"{turn[1].upper()}{turn[2].lower()}({rest[1]})")
        rest = rest[2 + (rest[2:3] == ["*"]) :]
    is_all = terms and (not rest or rest[0].startswith("--"))
    return (" ".join(terms), *rest) if is_all else ()


def of_values(line: CommandLine) -> Iterator[Suggestion]:
    if not line.words or line.has("--from", "--dim", "--pose", "--axes"):
        return
    tokens = [token for token in re.split(r"[][,;=\s]+", " ".join(line.words)) if token]
    numbers = [token for token in tokens if words.is_number(token)]
    if len(numbers) > 20 or not (words.is_spec(line.name) or line.name == "convert"):
        return
    if " ".join(line.words).lower() in IDENTITY:
        yield Suggestion("For the identity", line.with_words("z:0"))
    elif turn := _axis_and_angle(tokens, line.name):
        yield Suggestion("For the axis, and then the angle", _read_as("axis", line.with_words(*turn)))
    elif len(numbers) == len(tokens) and not line.has("--to"):
        yield from _by_count(line, numbers)
    else:
        yield from _with_words(line, tokens, numbers)


def _read_as(spec: str, line: CommandLine) -> CommandLine:
    if line.name == "convert":
        return line._replace(name=spec)
    return line if line.name == spec else line.adding("--from", spec)


def _axis_and_angle(tokens: list[str], name: str) -> list[str] | None:
    """Put in order "90 z", "z=90", "90 about 0 0 1" and "90deg 0 0 1"."""
    values = [token for token in tokens if token not in FILLER]
    if len(values) == 2 and sum(value in UNIT_VECTORS for value in values) == 1:
        axis, angle = sorted(values, key=words.is_number)
        return [axis, angle] if words.is_number(angle) else None
    if name != "axis" or len(values) != 4 or not all(map(words.is_number, values)):
        return None
    is_angle_first = expression.parse(values[0]).unit or tokens[0] == "angle" or tokens[1] in FILLER
    return [*values[1:], values[0]] if is_angle_first else None


def _own_size(line: CommandLine) -> set[int]:
    seq = line.value("--seq")
    sizes = words.sizes_after(line.name) if line.name != "euler" or not seq else set()
    return sizes | ({len(grammar.sequence(seq))} if seq and line.name != "convert" else set())


def _fits(spec: Spec, numbers: Sequence[str]) -> bool:
    values = [expression.parse(number).number for number in numbers]
    return spec.size == len(values) and checks.passes(spec, values, checks.TOLERANCE)


def _by_count(line: CommandLine, numbers: list[str]) -> Iterator[Suggestion]:
    """Yield the forms that so many numbers could be."""
    count, line = len(numbers), line.with_words(*numbers)
    unit = "radians" if line.has("--rad") else "degrees"
    if count in _own_size(line) or line.name not in WITH_OTHER_FORMS:
        return
    if count == 4 and (words.is_sequence(numbers) or words.is_sequence(numbers[::-1])):
        seq, *angles = numbers if words.is_sequence(numbers) else [numbers[3], *numbers[:3]]
        yield Suggestion(f"For Euler angles in {unit}", _as_angles(line.with_words(*angles), seq))
    elif count == 4 and _fits(Spec.of("quat"), numbers):
        yield Suggestion("For a quaternion w x y z", line.adding("--from", "quat:wxyz"))
        yield Suggestion("For x y z w", line.adding("--from", "quat:xyzw"))
    elif count == 4 and line.name in ("dcm", "matrix") and _fits(Spec.of("matrix", dim=2), numbers):
        yield Suggestion("For a 2×2 matrix", line.adding("--dim", "2"))
    elif count == 4 and _fits(Spec.of("axis"), numbers):
        yield Suggestion(f"For an axis and an angle in {unit}", _read_as("axis", line))
    elif count == 9 and _fits(Spec.of("matrix"), numbers):
        yield Suggestion("For the passive DCM, by rows", _read_as("dcm", line))
        yield Suggestion("For the active matrix", _read_as("matrix", line))
    elif count == 6 and line.name in ("dcm", "matrix") and _fits(Spec.of("rot6d"), numbers):
        rows_are_columns = "rot6d" if line.name == "dcm" else "rot6d:inverse"
        yield Suggestion("For the first two rows", line.adding("--from", rows_are_columns))
    elif count <= 3 and not line.has("--seq") and line.name not in ("rotvec", "opk"):
        if count == 3 and line.name in ("axis", "pivot"):
            yield Suggestion("For the axis times the angle in radians", line.adding("--from", "rotvec:rad"))
        angles = [*numbers, "0", "0"][:3]
        names = "angles about the fixed z, y and x" if line.has("--extrinsic") else "yaw, pitch and roll"
        yield Suggestion(f"For {names} in {unit}", _as_angles(line.with_words(*angles), "321"))
    elif count == 3 and line.name == "convert":
        yield Suggestion("For Euler angles", _read_as("euler", line))


def _as_angles(line: CommandLine, seq: str) -> CommandLine:
    takes_seq = line.name not in ("convert", "rotvec", "opk")
    return line.adding("--seq", seq) if takes_seq else _read_as(f"euler:{seq}", line)


def _with_words(line: CommandLine, tokens: list[str], numbers: list[str]) -> Iterator[Suggestion]:
    """Yield the line with each word among the values as the option, or the command, that it stands for."""
    others = [token for token in tokens if token not in numbers]
    if line.name == "pivot" and len(tokens) == 2 and set(tokens) <= set(UNIT_VECTORS):
        yield Suggestion("For pivots a and b", line.with_words(*(UNIT_VECTORS[token] for token in tokens)))
    elif line.name == "pivot" and tokens[::4] == ["a", "b"] and len(numbers) == 6:
        yield Suggestion("For pivots a and b", line.with_words(*numbers))
    elif line.name == "quat" and set(tokens[::2]) < set("wxyz") and tokens[1::2] == numbers:
        given = dict(zip(tokens[::2], numbers))
        yield Suggestion("With the others 0", line.with_words(*(f"{name}={given.get(name, 0)}" for name in "wxyz")))
    elif command := next((name for name, verbs in OPERATIONS.items() if len(others) == 1 and others[0] in verbs), ""):
        half = len(numbers) // 2
        if len(numbers) == 2 * half and half in words.sizes_after(line.name) and not line.has(*READING_FLAGS):
            operands = [words.operand(line.name, part) for part in (numbers[:half], numbers[half:])]
            yield Suggestion("Use", line._replace(name=command).with_words(*operands))
    elif (moved := _as_options(line, tokens)) is not None:
        by_count = list(_by_count(moved, list(moved.words))) if not moved.has("--from") else []
        yield from by_count or [Suggestion("Use", moved)] * (moved != line)


def _as_options(line: CommandLine, tokens: list[str]) -> CommandLine | None:
    """Take a sequence, a unit or a form among the values as an option. A form before them is theirs."""
    values: list[str] = []
    target = line.value("--to")
    if target and len(tokens) > 1 and words.is_sequence(tokens[:-5:-1]) and spec_list([target, tokens[-1]]):
        line, tokens = line.adding("--to", spec_list([target, tokens[-1]])), tokens[:-1]  # --to euler 313
    for token in tokens:
        if words.is_number(token):
            values.append(token)
        elif SPELLINGS.get(token) in ("deg", "rad") or token == "extrinsic":
            line = line.adding(f"--{SPELLINGS.get(token, token)}")
        elif token in ("wxyz", "xyzw") or words.is_sequence([token]):
            line = line.adding("--order" if "w" in token else "--seq", token)
        elif token not in FILLER or token == "axis":
            if not (spec := spec_named(token)):
                return None
            is_source = not values and line.name == "convert"
            line = line._replace(name=spec) if is_source else line.showing(spec)
    return line.with_words(*values) if values else None

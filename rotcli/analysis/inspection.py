"""What an input holds: each rotation or series in it, and how it is read."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from os.path import isdir, isfile, join
from tempfile import TemporaryDirectory

from ..errors import InputError, Notices, Refusal
from ..forms.facts import Authority, Fact
from ..forms.rotations import Reading, Rows
from ..read.inputs import Inputs
from ..read.meaning.choosing import Several
from ..read.operands import Operand
from ..read.request import Timing


@dataclass(eq=False, repr=False)
class Series:
    """One rotation of an input, or one log of rotations."""

    select: str | None
    first: Reading | None = None
    count: int = 0
    facts: dict[str, Fact] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    problem: str | None = None  # Why it cannot be read as it stands.


@contextmanager
def rereadable(inputs: Inputs, operand: Operand) -> Iterator[Operand]:
    """Yield an operand that can be read many times. A pipe is first copied to a temporary file."""
    if operand.typed or (operand.path != "-" and (isfile(operand.path) or isdir(operand.path))):
        yield operand
        return
    with TemporaryDirectory() as folder:
        source, path = inputs.source(operand.path), join(folder, "input")
        with source.opened() as stream, open(path, "wb") as copy:
            shutil.copyfileobj(stream, copy)
        yield replace(operand, path=path, name=source.name)


def selects(inputs: Inputs, operand: Operand) -> list[str | None]:
    """Return the --select of each rotation in an input; or None, for the one that needs none."""
    if operand.typed or operand.request.select:
        return [operand.request.select]
    quiet = inputs.with_notices(Notices(skip_bad=True))
    try:
        next(quiet.readings(replace(operand, request=operand.request._replace(survey=True))), None)
    except Several as several:
        return list(several.selects) or [None]
    return [None]


def series(inputs: Inputs, operand: Operand, select: str | None, timing: Timing) -> Series:
    """Read one series to its end. A bad row is counted, and stops nothing."""
    found, notices = Series(select), Notices(skip_bad=True)
    chosen = replace(operand, request=operand.request._replace(select=select))
    try:
        for rotations in inputs.with_notices(notices).rotations(chosen):
            found.first = found.first or rotations.reading
            found.count += len(rotations.rows)
    except (InputError, Refusal) as error:
        found.problem = str(error)
    if found.first:
        found.facts = {**found.first.facts, **_time_facts(found.first.rows, timing)}
    found.warnings = notices.texts()
    return found


def _time_facts(rows: Rows, timing: Timing) -> dict[str, Fact]:
    if not rows.data and not rows.aside:
        return {}
    from ..read.meaning.time import Clock

    try:
        clock = Clock(rows, timing, Notices(), "")
    except InputError:
        return {}
    columns = f"{clock.column} + {clock.fraction}" if clock.fraction else clock.column
    source = (Authority.FLAG, "--time") if timing.column else (Authority.VALUE, "its name")
    return {"time": Fact("time", columns, *source), "time unit": clock.fact}

"""What an input holds: each rotation or series in it, and how it is read."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from os.path import isdir, isfile, join
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from ..core.ndim import Array
from ..core.series import thinned
from ..errors import InputError, Refusal
from ..forms.defaults import Defaults
from ..forms.facts import Authority, Fact
from ..forms.form import Form
from ..forms.rotations import Reading, Rotations, Rows
from ..forms.spec import Spec
from ..forms.table import ACCELEROMETER, GYRO
from ..notices import Notices
from ..reader.inputs import Inputs
from ..reader.interpret.choosing import Several
from ..reader.interpret.time import Clock
from ..reader.operands import Operand
from ..reader.options import ReadOptions, Timing
from .findings import Finding
from .log_study import Sensed, SensorLog, Study
from .rereading import flags_for

MOST_POINTS = 20_000


@dataclass(eq=False, repr=False)
class Series:
    """One rotation of an input, or one log of rotations."""

    select: str | None
    first: Reading | None = None
    count: int = 0
    facts: dict[str, Fact] = field(default_factory=dict)
    notices: Notices = field(default_factory=Notices)
    problem: str | None = None  # Why it cannot be read as it stands.
    findings: list[Finding] = field(default_factory=list)
    sensed: Sensed | None = None
    is_studied: bool = False  # It is a log, and its findings were looked for.
    has_times: bool = False
    is_one_of_several: bool = False
    outline: Outline | None = None  # For a picture.
    options: ReadOptions = field(default_factory=ReadOptions)

    def flags(self, has_own_spec: bool) -> list[str]:
        """Return the flags that read this series again, as it was read or under another spec."""
        asked = self.options
        found = ["--select", self.select] if self.select and self.is_one_of_several else []
        if self.first and not has_own_spec and (asked.specs or asked.defaults != Defaults()):
            found += ["--from", self.first.spec.in_full]
        return found + (["--columns", asked.columns] if asked.columns and not has_own_spec else [])


class Outline:
    """A log's time, yaw, pitch, roll and line, thinned so that memory stays flat."""

    def __init__(self) -> None:
        self.table = np.empty((5, 0))

    def add(self, block: Rotations, t: Array) -> None:
        more = np.broadcast_arrays(t, *block.values(Spec.of("euler")), np.asarray(block.rows.lines))
        self.table = np.hstack((self.table, more))
        if self.table.shape[1] > 4 * MOST_POINTS:
            self.table = thinned(self.table, MOST_POINTS)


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
    if operand.typed or operand.options.select:
        return [operand.options.select]
    quiet = inputs.with_notices(Notices(skip_bad=True))
    try:
        next(quiet.readings(replace(operand, options=operand.options._replace(survey=True))), None)
    except Several as several:
        return list(several.selects) or [None]
    return [None]


class Inspection(NamedTuple):
    inputs: Inputs
    operand: Operand
    timing: Timing
    rate: float | None
    imu: Operand | None
    draws: bool

    def series(self, select: str | None) -> Series:
        """Read one series to its end. A bad row is counted, and stops nothing."""
        notices = Notices(skip_bad=True)
        inputs = self.inputs.with_notices(notices)
        chosen = replace(self.operand, options=self.operand.options._replace(select=select))
        found, study = Series(select, outline=Outline() if self.draws else None, options=chosen.options), None
        try:
            for block in inputs.rotations(chosen):
                found.first, found.count = found.first or block.reading, found.count + len(block.rows)
                if block.dim == 3 and not _is_element(block):
                    study = study or Study(block, self.timing, self.rate, notices)
                    t = study.add(block)
                    if found.outline:
                        found.outline.add(block, t)
        except (InputError, Refusal) as error:
            if not found.first and not select:
                raise
            found.problem = str(error)
        if study and found.count > 1:
            found.is_studied = True
            found.findings, found.has_times = study.findings.finished(), study.times.are_known
            found.sensed = None if chosen.typed else self._sensed(study, inputs, chosen)
        if found.first:
            found.facts = {**found.first.facts, **_time_facts(found.first.rows, self.timing)}
        found.notices = notices
        return found

    def _sensed(self, study: Study, inputs: Inputs, own: Operand) -> Sensed | None:
        logs = [_sensor(inputs, self.imu or own, form, self.imu is None) for form in (GYRO, ACCELEROMETER)]
        if self.imu and not any(logs):
            raise InputError(f"--imu: no names in {self.imu.name or self.imu.path} mean a gyro or an accelerometer.")
        sensed = study.sensed(*logs)
        return sensed.with_flags(partial(flags_for, study, inputs, own)) if sensed else None


def _sensor(inputs: Inputs, operand: Operand, form: Form, is_own: bool) -> SensorLog | None:
    """Of several sensors, return that of the same name as the attitude."""
    request = operand.options.for_quantity(Spec.of(form), prefer="body")._replace(columns=None, needs_names=True)
    if is_own:
        request = request._replace(defaults=request.defaults._replace(unit=None))
    quiet = inputs.with_notices(Notices(skip_bad=True))
    for select in dict.fromkeys([request.select, None]):
        blocks = partial(quiet.readings, replace(operand, options=request._replace(select=select)))
        with suppress(InputError, Refusal):
            return SensorLog(next(blocks()), blocks, is_own)
    return None


def _is_element(block: Rotations) -> bool:
    """The parts of a scene or a document follow no motion."""
    return bool(block.reading and block.reading.states_its_form) and list(block.rows.data)[:1] == ["name"]


def _time_facts(rows: Rows, timing: Timing) -> dict[str, Fact]:
    if not rows.data and not rows.aside:
        return {}
    try:
        clock = Clock(rows, timing, Notices(), "")
    except InputError:
        return {}
    columns = f"{clock.column} + {clock.fraction}" if clock.fraction else clock.column
    source = (Authority.FLAG, "--time") if timing.column else (Authority.VALUE, "its name")
    return {"time": Fact("time", columns, *source), "time unit": clock.fact}

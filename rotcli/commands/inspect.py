"""inspect: what an input holds, and how rotcli reads it."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import Any

from ..analysis import inspection, possibilities
from ..analysis.inspection import Inspection, Series
from ..core import quaternion
from ..errors import InputError, Refusal, Verdict, plural, require
from ..forms import describe
from ..forms.facts import Fact
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..notices import Notices
from ..reader import operands
from ..reader.inputs import Inputs
from ..reader.interpret.choosing import Several
from ..reader.operands import Operand
from ..reader.options import NoForm, ReadOptions, Timing
from ..write.answer import Answer, Item, Remark
from ..write.output import PICTURES, Output
from . import inspect_logs, options
from .convert import ORDER, with_flags
from .declare import Arguments, Option, command

EXAMPLE = "inspect -i attitude.csv"


@command(
    Arguments("[A | VALUES...]"),
    Option(
        "--imu", "A file with the gyro or the accelerometer, if the log has none.", "FILE", offers="files", once=True
    ),
    options.SEQ,
    options.EXTRINSIC,
    ORDER,
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.POSES_IN,
    *options.TEXT_OUT,
    examples=f"rotcli {EXAMPLE}\nrotcli inspect 0 0 0.6 0.8",
)
def inspect(
    inputs: Inputs,
    output: Output,
    notices: Notices,
    timing: Timing,
    words: tuple[str, ...],
    seq: str | None,
    extrinsic: bool,
    order: str | None,
    imu: str | None,
    rate: float | None,
    strict: bool,
) -> Iterator[Answer]:
    """Show each rotation or series in an input, the --select for it, and each fact with its source.

    Nothing is converted. For bare numbers with no form, it lists what they could be. For a log it adds findings, such
    as gaps and jumps, and with a gyro or an accelerometer it tells which reading agrees with them. -o report.png draws
    a log.
    """
    draws = output.ending in PICTURES
    if draws:
        require("matplotlib", "plot")
    else:
        output.only("table", "json")
    inputs.options = inputs.options._replace(defaults=with_flags(inputs.options.defaults, seq, extrinsic, order))
    kinds: list[str] = []
    try:
        with ExitStack() as stack:
            given = inputs.values(words, EXAMPLE)
            operand = stack.enter_context(inspection.rereadable(inputs, given))
            sensors = None if imu is None else stack.enter_context(inspection.rereadable(inputs, _imu(imu, inputs)))
            selects = inspection.selects(inputs, operand)
            if draws and len(selects) > 1:
                raise Several([select or "" for select in selects])
            for select in selects:
                found = Inspection(inputs, operand, timing, rate, sensors, draws).series(select)
                found.is_one_of_several = len(selects) > 1 or bool(operand.options.select)
                notices.include(found.notices)
                if draws:
                    _draw(found, output)
                else:
                    yield _answer(found, given.path)
                kinds += [finding.kind for finding in inspect_logs.findings(found)]
    except NoForm as bare:
        yield from _possibilities(bare, output.is_report)
    if strict and kinds:
        raise Verdict(f"--strict makes the findings an error: {', '.join(dict.fromkeys(kinds))}.")


def _imu(word: str, inputs: Inputs) -> Operand:
    return operands.parse(
        word if word == "-" else f"@{word.removeprefix('@')}",
        ReadOptions(defaults=inputs.options.defaults._replace(unit=None)),
        inputs.notices,
    )


def _draw(found: Series, output: Output) -> None:
    from ..write.plot import saved

    if found.count < 2 or not found.outline or not found.outline.table.size:
        raise InputError(found.problem or "Only a log is drawn by inspect. For one rotation, use plot.")
    output.target.write_bytes(saved(inspect_logs.picture(found), output.ending[1:]))


def _record(
    select: str | None, format: str | None, spec: Spec | None, count: int, facts: Mapping[str, Fact]
) -> list[Item]:
    listed = {name: {"value": fact.value, "source": fact.source} for name, fact in facts.items()}
    fields: dict[str, Any] = {
        "select": select,
        "format": format,
        "spec": spec and str(spec),
        "count": count,
        "facts": listed,
    }
    return [Item((key,), value) for key, value in fields.items()]


def _explained(spec: Spec) -> str:
    # A preset's title is its spec, and would only be said twice.
    name = str(spec) if spec.tool else f"{spec}: {describe.title(spec)}"
    return f"{name} ({describe.meaning(spec)})"


def _answer(found: Series, path: str) -> Answer:
    first = found.first
    items = _record(
        found.select, first.format if first else None, first.spec if first else None, found.count, found.facts
    )
    remarks = (
        [Remark("Choose", f"--select {shlex.quote(found.select)}", "command")]
        if found.select and found.is_one_of_several
        else []
    )
    if first:
        remarks.append(Remark("Spec", _explained(first.spec)))
    remarks += [Remark(name.capitalize(), f"{fact.value}, from {fact.source}") for name, fact in found.facts.items()]
    if found.count > 1:
        items += inspect_logs.items(found)
        remarks += inspect_logs.remarks(found, path)
    if found.problem:
        items.append(Item(("problem",), found.problem))
        remarks.append(Remark("Problem", found.problem, "caution"))
    heading = (
        f"{first.rows.name or 'The arguments'}: {first.format}, {plural(found.count, 'rotation')}"
        if first
        else "Not readable as it stands"
    )
    return Answer(heading, items, Rows(), remarks=remarks, page=True)


def _possibilities(bare: NoForm, is_report: bool) -> Iterator[Answer]:
    found = possibilities.readings(bare.numbers)
    if not bare.numbers:
        raise InputError(bare.more or "The input holds no list of numbers, and no names of a rotation's values.")
    if not found:
        raise Refusal(f"{plural(len(bare.numbers), 'number')} are no rotation in any usual form. {bare.more}".strip())
    remarks = []
    for rotations in found:
        assert rotations.reading
        spec, meaning = rotations.reading.spec, _meaning(rotations)
        remarks.append(Remark(f"--from {spec}", f"{describe.title(spec)}, {describe.part(spec)}\n{meaning}"))
        if not is_report:
            items = _record(None, "values", spec, 1, rotations.reading.facts)
            yield Answer("", [*items, Item(("meaning",), meaning)], Rows())
    if is_report:
        heading = f"Nothing says what these {len(bare.numbers)} numbers are. They could be:"
        yield Answer(heading, [], Rows(), remarks=remarks, page=True)


def _meaning(rotations: Rotations) -> str:
    axis, angle = quaternion.to_axis(rotations.q, "deg")
    yaw, pitch, roll = (round(x, 1) + 0.0 for x in rotations.values(Spec.of("euler")))
    about = ", ".join(f"{round(x, 3) + 0.0:g}" for x in axis)
    return f"{angle:.4g}° about ({about}); yaw {yaw:g}°, pitch {pitch:g}°, roll {roll:g}°"

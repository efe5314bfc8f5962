"""inspect: what an input holds, and how rotcli reads it."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from ..analysis import possibilities
from ..analysis.inspection import Inspected, Inspection, SensorColumns
from ..core import quaternion
from ..errors import InputError, Place, Refusal, Verdict, plural, require, typed
from ..forms import describe, grammar
from ..forms.facts import Fact
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..notices import Notices, Objection
from ..notices.reading import Refused
from ..reader import operands
from ..reader.inputs import Inputs, is_written_as_product
from ..reader.interpret import refusals
from ..reader.interpret.select import several
from ..reader.operands import Operand
from ..reader.options import ReadOptions, Timing
from ..reader.section import Section
from ..reader.words import is_file
from ..write.answer import Answer, Item, ReportLine
from ..write.output import PICTURES, Output
from . import inspect_logs, options
from .convert import ORDER, with_flags
from .declare import Arguments, Option, command

EXAMPLE = "inspect attitude.csv"


@command(
    Arguments("[A | VALUES...]"),
    Option(
        "--imu", "A file with the gyro or the accelerometer, if the log has none.", "FILE", offers="files", once=True
    ),
    Option(
        "--gyro", "The gyro's three columns, by name or number, if the header does not show them.", "COLUMNS", once=True
    ),
    Option("--accel", "The accelerometer's three columns, likewise.", "COLUMNS", once=True),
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
    gyro: str | None,
    accel: str | None,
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
    inspection = Inspection(inputs, timing, rate, SensorColumns(gyro, accel), draws)
    given = inputs.unless_values(words, EXAMPLE)
    every = _series(inspection, inputs, given, words, imu)
    if inspection.unread:
        yield from _possibilities(inspection.unread, output.is_report)
    if draws and len(every) > 1:
        raise Objection(several([series.select or "" for series in every]))
    notices.include(inspection.notices)
    kinds: list[str] = []
    for series in every:
        series.is_one_of_several = len(every) > 1 or bool((given or inputs).options.select)
        notices.include(series.notices)
        if draws:
            _draw(series, output)
        else:
            yield _answer(series, given.path if given else "")
        kinds += [finding.kind for finding in inspect_logs.findings(series)]
    if strict and kinds:
        raise Verdict(f"--strict makes the findings an error: {', '.join(dict.fromkeys(kinds))}.")


def _series(
    inspection: Inspection, inputs: Inputs, given: Operand | None, words: tuple[str, ...], imu: str | None
) -> list[Inspected]:
    is_missing = len(words) == 1 and operands.is_missing_file(words[0])
    may_be_bare_numbers = given is None and not (inputs.options.specs or is_missing or is_written_as_product(words))
    if may_be_bare_numbers:  # They are no error here.
        return inspection.of_input(Operand(inputs.options), None, " ".join(words))
    given = given or inputs.values(words, EXAMPLE)
    if given.typed:
        return [inspection.of_typed(given)]
    return inspection.of_input(given, None if imu is None else _imu(imu, inputs))


def _imu(word: str, inputs: Inputs) -> Operand:
    options = ReadOptions(defaults=inputs.options.defaults._replace(unit=None))
    return operands.parse(word if is_file(word) else f"@{word}", options, inputs.notices)


def _draw(found: Inspected, output: Output) -> None:
    from ..write.plot import saved

    if found.count < 2 or not found.outline or not found.outline.table.size:
        raise InputError(found.problem or "Only a log is drawn by inspect. For one rotation, use plot.")
    output.target.write_bytes(saved(inspect_logs.picture(found), output.ending[1:]))


def _record(
    select: str | None, format: str | None, spec: Spec | None, count: int | None, facts: Mapping[str, Fact]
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


def _answer(found: Inspected, path: str) -> Answer:
    first = found.first
    items = _record(
        found.select, first.format if first else None, first.spec if first else None, found.count, found.facts
    )
    remarks = (
        [ReportLine("Choose", f"--select {shlex.quote(found.select)}", "command")]
        if found.select and found.is_one_of_several
        else []
    )
    if first:
        remarks.append(ReportLine("Spec", _explained(first.spec)))
    remarks += [
        ReportLine(name.capitalize(), f"{fact.value}, from {fact.source}") for name, fact in found.facts.items()
    ]
    if found.count > 1:
        items += inspect_logs.items(found)
        remarks += inspect_logs.remarks(found, path)
    if found.problem:
        items.append(Item(("problem",), found.problem))
        remarks.append(ReportLine("Problem", found.problem, "caution"))
    heading = (
        f"{first.rows.name or 'The arguments'}: {first.format}, {plural(found.count, 'rotation')}"
        if first
        else "Not readable as given"
    )
    return Answer(heading, items, Rows(), remarks=remarks, page=True)


def _possibilities(unread: Section, is_report: bool) -> Iterator[Answer]:
    """Yield what bare numbers could be, and the commands that read the columns of a table that has no header."""
    fields, options = unread.fields, unread.context.options
    refusal = refusals.explained(fields, options).at(Place(unread.context.source.name))
    offers = refusals.offers(fields, options) if fields.has_columns else []
    numbers = refusals.longest_list(fields) if refusal.kind is Refused.NO_FORM else []
    readings = possibilities.readings(numbers) if numbers else []
    if not offers and not readings:
        if not numbers:
            raise Objection(refusal)
        raise Refusal(
            f"{plural(len(numbers), 'number')} are not a rotation in any usual form.{refusal.values['advice']}"
        )
    remarks, records = [], []
    for rotations in readings:
        assert rotations.reading
        spec, meaning = rotations.reading.spec, _meaning(rotations)
        remarks.append(ReportLine(f"--from {spec}", f"{describe.title(spec)}, {describe.part(spec)}\n{meaning}"))
        records.append([*_record(None, "values", spec, 1, rotations.reading.facts), Item(("meaning",), meaning)])
    path = unread.context.source.path
    for offer in offers:
        remarks.append(ReportLine("Found", offer.what))
        for remedy in offer.remedies:
            command = typed(["rotcli", "convert", *(["-i", path] if path != "-" else []), *remedy])
            remarks.append(ReportLine("", command, "command"))
            items = _record(None, fields.syntax, grammar.parse(remedy[1])[0], None, {})
            records.append([*items, Item(("meaning",), offer.what), Item(("command",), command)])
    if is_report:
        what = "these columns are" if offers else f"these {len(numbers)} numbers are"
        yield Answer(f"Nothing says what {what}. They could be:", [], Rows(), remarks=remarks, page=True)
    else:
        yield from (Answer("", items, Rows()) for items in records)


def _meaning(rotations: Rotations) -> str:
    axis, angle = quaternion.to_axis(rotations.q, "deg")
    yaw, pitch, roll = (round(x, 1) + 0.0 for x in rotations.values(Spec.of("euler")))
    about = ", ".join(f"{round(x, 3) + 0.0:g}" for x in axis)
    return f"{angle:.4g}° about ({about}); yaw {yaw:g}°, pitch {pitch:g}°, roll {roll:g}°"

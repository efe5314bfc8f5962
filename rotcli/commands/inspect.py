"""inspect: what an input holds, and how rotcli reads it."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from ..analysis import inspection, possibilities
from ..analysis.inspection import Series
from ..core import quaternion
from ..errors import InputError, Notices, Refusal, plural
from ..forms import describe
from ..forms.facts import Fact
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..read.inputs import Inputs
from ..read.request import NoForm, Timing
from ..write.answer import Answer, Item, Remark
from ..write.output import Output
from . import options
from .convert import ORDER, with_flags
from .declare import Arguments, command

EXAMPLE = "inspect -i attitude.csv"


@command(
    Arguments("[A | VALUES...]"),
    options.SEQ,
    options.EXTRINSIC,
    ORDER,
    options.TIME,
    options.TIME_UNIT,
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
) -> Iterator[Answer]:
    """Show each rotation or series in an input, the --select for it, and each fact with its source.

    Nothing is converted. For bare numbers with no form, it lists what they could be.
    """
    output.only("table", "json")
    inputs.request = inputs.request._replace(defaults=with_flags(inputs.request.defaults, seq, extrinsic, order))
    try:
        with inspection.rereadable(inputs, inputs.values(words, EXAMPLE)) as operand:
            for select in inspection.selects(inputs, operand):
                found = inspection.series(inputs, operand, select, timing)
                for text in found.warnings:
                    notices.warn_once(text)
                yield _answer(found)
    except NoForm as bare:
        yield from _possibilities(bare, output.is_report)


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


def _answer(found: Series) -> Answer:
    first = found.first
    items = _record(
        found.select, first.format if first else None, first.spec if first else None, found.count, found.facts
    )
    remarks = [Remark("Choose", f"--select {shlex.quote(found.select)}", "command")] if found.select else []
    if first:
        remarks.append(Remark("Spec", f"{first.spec}: {describe.title(first.spec)} ({describe.meaning(first.spec)})"))
    remarks += [Remark(name.capitalize(), f"{fact.value}, from {fact.source}") for name, fact in found.facts.items()]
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

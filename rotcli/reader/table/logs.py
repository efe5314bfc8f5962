"""Tables as readings: find the header that names a rotation, and then stream the rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...core.ops import is_column
from ...errors import InputError, listing
from ...forms import grammar
from ...forms.rotations import Reading, Rows
from ...notices import Notices
from .. import cells
from ..fields import ValueList, distinct
from ..interpret import candidates, decision, own_keys, twins
from ..interpret.candidate import NOT_A_POSE, Candidate
from ..options import NoForm, ReadOptions
from ..source import Source
from . import colmap, layout
from .layout import Layout
from .rows import Block, Plan, Table

ROSTOPIC = "%time,"  # How `rostopic echo -p` starts. Its times are in nanoseconds, however small.
TUM = ["timestamp", "tx", "ty", "tz", "qx", "qy", "qz", "qw"]  # Its times are in seconds.
LAYOUT_PRESETS = {8: "tum", 12: "kitti"}  # By the width of a row.


class UnclearHeader(InputError):
    """The text is a table, and its names point to no columns."""


class Log(NamedTuple):
    layout: Layout
    choice: Candidate
    time_unit: str = ""


def _least(request: ReadOptions) -> int:
    return min([3, *(spec.size for spec in request.flagged)])


def find(head: str, request: ReadOptions) -> Log | None:
    """Return how to read a text as a table, or None if it does not start as one with the wanted numbers."""
    if colmap.has_header(head) and request.is_for_rotation and not request.spec_is_explicit:
        request = request._replace(specs=grammar.parse("colmap"), spec_is_explicit=True)
    unclear = None
    for option in layout.layouts(head, _least(request)):
        choice = _under_header(option, request) if option.header else _bare(option, head, request)
        if choice:
            names = distinct(option.names) if option.header else _names_by_place(option, choice, request)
            return Log(option._replace(names=names), choice, _time_unit(head, names))
        if _is_plainly_a_table(option, request):
            unclear = unclear or option
    if unclear:
        raise _unclear_header(distinct(unclear.names), request)
    return None


def _time_unit(head: str, names: list[str]) -> str:
    if head.startswith(ROSTOPIC):
        return "ns"
    return "s" if names == TUM else ""


def _is_plainly_a_table(option: Layout, request: ReadOptions) -> bool:
    """Tell a header from a title that happens to have as many words, such as "Rotation matrix R"."""
    names, rows = option.names, option.sample
    if option.header != "line" or option.titles or len(names) != len(rows[0]) or not _is_regular(option):
        return False
    if names[0].startswith("["):  # R's column numbers.
        return False
    if len(rows) in (3, 4) and len(names) <= 4 and (request.takes_matrices or candidates.is_matrix(rows)):
        return False
    return len(names) > 2 and (option.separator != " " or len(rows) > 1)


def _under_header(option: Layout, request: ReadOptions) -> Candidate | None:
    fits_rows = len(option.names) >= len(option.sample[0])
    if request.columns and (option.titles or not fits_rows):
        return None
    if request.columns:
        option = option._replace(names=distinct(option.names))
    choice = decision.decide(option.fields, request)
    if choice is None and option.header == "line" and not option.titles and len(option.names) == len(option.sample[0]):
        return decision.in_order(option.fields, request)
    return choice


def _bare(option: Layout, head: str, request: ReadOptions) -> Candidate | None:
    """Return the reading of rows with no header, if each is just a rotation or a preset's own row."""
    if request.columns:
        return decision.decide(option.fields, request)
    width = len(colmap.NAMES) if _is_colmap(request) and len(option.names) > len(colmap.NAMES) else len(option.names)
    numbers = option.sample[0][: width - 1 if _is_colmap(request) and width == len(colmap.NAMES) else width]
    if option.titles or not all(map(cells.is_number, numbers)) or starts_with_matrix(head, request):
        return None
    fields = option._replace(names=[""] * width).fields
    fields.lists = [ValueList("", range(width), (width,))]
    choice = decision.decide(fields, request)
    return choice if choice and choice.spec.dim == 3 else None


def _is_colmap(request: ReadOptions) -> bool:
    return any(spec.tool == "colmap" for spec in request.specs)


def starts_with_matrix(head: str, request: ReadOptions) -> bool:
    """Tell whether the first lines are the rows of a matrix, for a preset that also takes 3 or 4 numbers."""
    if not request.takes_matrices:
        return False
    lines = [line for line in head.split("\n", 50)[:50] if not layout.is_comment(line)]
    paragraph = "\n".join(lines).strip().split("\n\n")[0]
    rows = [re.split(r"[\s,;|]+", line.strip(" \t|[],;")) for line in paragraph.split("\n")]
    return len(rows) <= len(rows[0]) <= 4 or candidates.is_matrix(rows)


def _names_by_place(option: Layout, choice: Candidate, request: ReadOptions) -> list[str]:
    """Return names for the columns of a table that has none: a preset's own, where it has a layout."""
    if request.columns:
        return option.names
    labels = dict(zip(choice.columns, choice.spec.labels))
    slots = choice.spec.layouts.get(len(choice.group.columns), [*"xyz", *option.names[3:]])
    if choice.facts.get("layout") and choice.facts["layout"].value == "by columns" and not choice.spec.order:
        slots = [slots[4 * (i % 4) + i // 4] for i in range(16)] if len(slots) == 16 else slots
    return distinct(labels.get(i, slot) for i, slot in enumerate(slots))


def readings(chunks: Iterator[str], log: Log, source: Source, notices: Notices) -> Iterator[Reading]:
    option, choice = log.layout, log.choice
    numbers = [row[i] for row in option.sample for i in choice.numeric if i < len(row)]
    commas = "," in "".join(numbers) or (option.separator == ";" and "." not in "".join(numbers))
    _announce(log, commas, source.name, notices)
    optional = frozenset(
        i for spec, columns in list(choice.forms.items())[1:] for i in columns if own_keys.may_be_null(spec)
    )
    mend = colmap.mend if [name.upper() for name in option.names] == colmap.NAMES else None
    plan = Plan(choice.numeric, choice.fixed, NOT_A_POSE, optional, commas, mend)
    twin_names = tuple(option.names[i] for twin in choice.twins for i in sorted(twin.columns))
    has_disagreed, decimals = False, _decimals(numbers)
    for block in Table(chunks, option, plan, source, notices):
        data = {option.names[i]: _pointed(column) if commas else column for i, column in block.texts.items()}
        rows = Rows(
            source.name,
            block.lines,
            data,
            header=option.names,
            ordinals=block.ordinals,
            twins=twin_names,
            time_unit=log.time_unit,
        )
        if choice.twins and not has_disagreed and (text := twins.disagreement(choice, _some_rows(block), option.names)):
            notices.warn_once(f"{source.name}: {text}")
            has_disagreed = True
        reading = choice.reading(block.numbers, rows, "colmap-images" if mend else "table")
        reading.decimals, reading.twins = decimals, twins.described(choice, option.names)
        yield reading


def _announce(log: Log, commas: bool, name: str, notices: Notices) -> None:
    option, choice = log.layout, log.choice
    if choice.spec.form.square and choice.how and not option.header:
        notices.note_text(f"{name}: read each row {'; '.join(choice.how)}.")
    elif option.header or len(option.names) > choice.spec.size or option.comments:
        notices.note_text(f"{name}: read {choice.sentence(option.names)}.")
    if commas and any("," in cell for row in option.sample for cell in row):
        notices.note_text(f"{name}: commas within numbers are read as decimal points.")
    for warning in choice.warnings:
        notices.warn_once(f"{name}: {warning}")


def _decimals(numbers: list[str]) -> int | None:
    """Return the count of decimals, where every number has as many."""
    lengths = {len(re.split("[.,]", cell)[-1]) for cell in numbers if cell}
    return lengths.pop() if len(lengths) == 1 and min(lengths) > 1 else None


def _pointed(column: list[str]) -> list[str]:
    """Give a decimal point to the numbers among cells that pass through."""
    is_decimal = re.compile(r"[-+]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?").fullmatch
    return [cell.replace(",", ".") if is_decimal(cell) else cell for cell in column]


def _some_rows(block: Block) -> list[list[str]]:
    """Return rows from all over a block, as text."""
    width = max([*block.numbers, *block.texts]) + 1
    rows = []
    for k in range(0, len(block.lines), max(1, len(block.lines) // twins.MOST_ROWS)):
        row = {i: repr(float(x[k] if is_column(x) else x)) for i, x in block.numbers.items()}
        row |= {i: column[k].replace(",", ".") for i, column in block.texts.items()}
        rows.append([row.get(i, "") for i in range(width)])
    return rows


def complaint(head: str, request: ReadOptions) -> InputError | None:
    """Return what to say of text that looks like a table, though none of its columns could be chosen."""
    options = [option for option in layout.layouts(head, 2) if _is_regular(option)][:20]
    least = min((spec.size for spec in request.flagged), default=3)
    for option in options:
        is_header = option.header == "line" or (option.header == "comment" and not request.specs)
        if is_header and not option.titles and len(option.names) == len(option.sample[0]) >= least:
            return _unclear_header(distinct(option.names), request)
    row = options[-1].sample[0] if options else []
    if len(row) <= least:
        return None
    could_be_matrix = len(row) <= 4 and (request.takes_matrices or not request.specs)
    is_one_line = len(options[-1].sample) == 1
    if could_be_matrix or (is_one_line and not (request.specs and all(map(cells.is_number, row[:200])))):
        return None
    remedy = "If this is a table with no header, choose its columns with --columns, counting from 1"
    preset = LAYOUT_PRESETS.get(len(row))
    if preset and all(map(cells.is_number, row)) and all(spec.tool != preset for spec in request.specs):
        remedy += f"; or use convert --from {preset}"
    if not request.specs:
        return NoForm(row, f"{remedy}.")
    return request.wrong_count(len(row), f"{remedy}.")


def _is_regular(option: Layout) -> bool:
    first = option.sample[0]
    has_paste_marks = re.search(r"[=\[{(]", "".join(first)) and option.header != "line"
    return not has_paste_marks and all(len(row) == len(first) for row in option.sample[1:3])


def _unclear_header(names: list[str], request: ReadOptions) -> InputError:
    if request.specs:
        what, flags = f"hold {request.specs[0].tool or request.specs[0].form.name}", "--columns"
    else:
        what, flags = "are a rotation, or in what form", "--from and, if need be, --columns"
    return UnclearHeader(f"the header does not say which columns {what}. Use {flags}. They are: {listing(names)}.")

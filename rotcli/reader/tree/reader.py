"""A JSON, YAML or XML document of no known format: every rotation in it is a row, with its path as its name."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ...core.pose import ORIGIN
from ...errors import InputError, listing
from ...forms.rotations import Reading, Rows, Translation
from ...notices import Notices
from ..fields import Fields
from ..interpret import choosing, decision
from ..interpret.candidate import Candidate
from ..options import ReadOptions
from ..source import Source
from . import document, poses
from .document import Node

AS_WRITTEN = "is taken as the active R"


def has_several(root: Node, syntax: str, request: ReadOptions) -> bool:
    """Tell whether a document holds more than one rotation, or is too large to weigh whole."""
    request = _without_pose(request)
    first, *others = islice(document.parts(root, syntax), 2)
    if others:
        return True
    try:
        chosen = decision.decide(first, request._replace(select=None, survey=False))
    except InputError as error:
        return isinstance(error, choosing.Several)
    taken = {column for found in ([chosen, *chosen.twins] if chosen else []) for column in found.columns}
    rest = [found for found in decision.every(first, request) if taken.isdisjoint(found.columns)]
    return bool(chosen and chosen.repeats > 1 and syntax == "json") or not all(map(decision.is_secondary, rest))


def _without_pose(request: ReadOptions) -> ReadOptions:
    """The rotations are found first, since only then can it be told whose each translation is."""
    return request._replace(defaults=request.defaults._replace(pose=None)) if request.defaults.pose else request


def readings(root: Node, syntax: str, source: Source, request: ReadOptions, notices: Notices) -> Iterator[Reading]:
    found = [entry for fields in document.parts(root, syntax) for entry in _rotations(fields, request)]
    if not found:
        raise InputError(f"{source.name}: no value in it is a rotation, by its names or by the checks.")
    if request.select:
        wanted = _selected(request.select, [name for name, _, _ in found])
        found = [entry for entry in found if entry[0] in wanted]
    notices.note_text(f"{source.name}: read each rotation in the document as a row, as it is written.")
    lengths = [choice.length for _, choice, _ in found if choice.takes_position]
    if lengths and (bare := [name for name, choice, _ in found if not choice.takes_position]):
        notices.warn_once(f"{source.name}: no translation was found for {listing(bare, 5)}, so it is taken as 0.")
    for number, (name, choice, fields) in enumerate(found, 1):
        lines = [written.line for written in fields.lists if choice.columns[0] in written.columns]
        line = max(lines, default=0) or number
        try:
            rows = _rows(name, choice, fields, Rows(source.name, [line]), source, notices)
        except InputError as error:
            source.number(1)
            notices.bad_row(source.name, line, InputError(f"{name}: {error}"))
            continue
        for reading in rows:
            if lengths and not reading.translation:
                reading.translation = Translation(ORIGIN, lengths[0])
            yield reading


def _rotations(fields: Fields, request: ReadOptions) -> list[tuple[str, Candidate, Fields]]:
    found = [(_path(choice, fields), choice) for choice in decision.every(fields, _without_pose(request))]
    if request.defaults.pose:
        for _, choice in found:
            choice.leaves_position = False
        poses.add_translations(found, fields)
    return [(path, choice, fields) for path, choice in found]


def _selected(select: str, paths: list[str]) -> set[str]:
    """Whole keys beat words, so that R is not R1 too, and 1.0 is not 0.1."""
    by_keys = {path for path in paths if f".{select}." in f".{path}."}
    return {select} if select in paths else by_keys or set(choosing.matching(select, paths))


def _path(choice: Candidate, fields: Fields) -> str:
    """Return the part of their paths that a rotation's values share. OpenCV's R.data is just R."""
    paths = [fields.fields[column].name.split(".") for column in choice.columns]
    shared = next((i for i, keys in enumerate(zip(*paths)) if len(set(keys)) > 1), len(paths[0]))
    return ".".join(paths[0][:shared]).removesuffix(".data") or " ".join(choice.group.stem)


def _rows(name: str, choice: Candidate, fields: Fields, rows: Rows, source: Source, notices: Notices) -> list[Reading]:
    if choice.objection:
        raise InputError(choice.objection)
    for warning in choice.warnings:
        if AS_WRITTEN not in warning:  # The note says that once, for all.
            notices.warn_once(f"{source.name}: {warning}")
    found = []
    for row in range(choice.repeats):
        numbers = choice.numbers(fields.sample[0], row * len(choice.group.columns))
        label = name if choice.repeats == 1 else f"{name}.{row}"
        own = Rows(rows.name, rows.lines, {"name": [label]}, header=["name"], ordinals=source.number(1))
        found.append(choice.reading(numbers, own, fields.syntax))
        found[-1].states_its_form = True
    return found

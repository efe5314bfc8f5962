"""A whole file as arrays, for use from Python."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.ndim import Array
from ..core.vector import Vector
from ..errors import InputError
from ..forms import grammar
from ..forms.checks import Policy
from ..forms.defaults import Defaults
from ..forms.poses import OneLength
from ..forms.rotations import Rotations
from ..notices import Notices, Objection
from ..notices.logs import Time
from ..notices.reading import Ignored, Refused
from ..reader.clock import Clock, time_column
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import ReadOptions, Timing
from ..reader.source import Watcher


class Log(NamedTuple):
    quat: Array  # N×4, with the scalar first.
    time: Array | None  # In seconds. Dates are Unix time.
    translation: Array | None  # N×3, in the file's own unit.
    data: dict[str, list[str]]  # The other columns, as text.


def load(path: str, select: str | None, source: str | None, notices: Notices) -> Log:
    specs = grammar.parse(source) if source else ()
    request = ReadOptions(specs, bool(specs), Defaults(pose=True), select=select)
    try:
        blocks = _blocks(request, path, notices)
    except Objection as objection:
        if objection.notice.kind is not Refused.SEVERAL_TRANSLATIONS:
            raise
        notices.warn(Ignored.SEVERAL_TRANSLATIONS(columns=objection.notice.values["columns"]))
        blocks = _blocks(request._replace(defaults=Defaults(pose=False)), path, notices)
    lengths = OneLength(notices)
    translation = _stacked(blocks, [lengths.vector(block) for block in blocks])
    names = dict.fromkeys(name for block in blocks for name in block.rows.data)
    data = {name: [cell for b in blocks for cell in b.rows.data.get(name, [""] * len(b.rows))] for name in names}
    quat = _stacked(blocks, [block.q for block in blocks])
    return Log(quat, _times(blocks, notices), None if lengths.unit is None else translation, data)


def _blocks(request: ReadOptions, path: str, notices: Notices) -> list[Rotations]:
    return list(Inputs(request, path, Policy(), notices, Watcher()).rotations(Operand(request, path)))


def _stacked(blocks: list[Rotations], columns: list[Vector]) -> Array:
    parts = [np.column_stack([np.broadcast_to(x, len(b.rows)) for x in each]) for b, each in zip(blocks, columns)]
    return np.concatenate(parts)


def _times(blocks: list[Rotations], notices: Notices) -> Array | None:
    if time_column(blocks[0].rows) is None:
        return None
    try:
        clock = Clock(blocks[0].rows, Timing(), notices, "")
    except InputError as error:
        notices.warn(Time.LEFT_AS_TEXT(problem=str(error)))
        return None
    return np.asarray(np.concatenate([clock.unix_offsets(block.rows) for block in blocks]) + float(clock.start))

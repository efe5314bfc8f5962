"""Several inputs in step: logs row by row, and a single rotation against every row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ..errors import InputError
from ..forms.rotations import Rotations, Rows
from ..read.inputs import Inputs
from ..read.operands import Operand


def in_step(streams: Sequence[Iterator[Any]], typed: Sequence[bool]) -> Iterator[tuple[list[Any], Rows]]:
    """Yield a block of each stream, all of one length or single, and the rows of the first that is a log."""
    blocks = [next(stream) for stream in streams]
    logs = {i: stream for i, stream in enumerate(streams) if not typed[i]}
    for i in list(logs) if len(logs) > 1 else ():  # A lone log needs no look ahead, and so may be live.
        if len(blocks[i].rows) == 1:
            following = next(logs[i], None)
            logs[i] = chain([following], logs[i])
            if following is None:
                blocks[i] = blocks[i].take(0)
                del logs[i]
    if not logs:
        yield blocks, next((block.rows for block in blocks if block.rows.data), Rows())
    while logs:
        count = min(len(blocks[i].rows) for i in logs)
        parts = [_part(block, slice(count)) if i in logs else block for i, block in enumerate(blocks)]
        yield parts, parts[min(logs)].rows
        rest = {
            i: _part(blocks[i], slice(count, None)) if len(blocks[i].rows) > count else next(logs[i], None)
            for i in logs
        }
        ended = [i for i in logs if rest[i] is None]
        if len(ended) == len(logs):
            return
        if ended:
            longer = next(block for block in rest.values() if block is not None)
            raise InputError(
                f"{blocks[ended[0]].rows.name} has fewer rows than {longer.rows.name}, which goes on at line "
                f"{longer.rows.lines[0]}. Logs are paired row by row; diff --time and interp --rate pair them by time."
            )
        blocks = [rest.get(i, block) for i, block in enumerate(blocks)]


def _part(block: Any, rows: slice) -> Any:
    return block if rows == slice(len(block.rows)) else block.take(rows)


def rotations_in_step(inputs: Inputs, operands: Sequence[Operand]) -> Iterator[tuple[list[Rotations], Rows]]:
    streams = [inputs.rotations(operand) for operand in operands]
    for blocks, rows in in_step(streams, [operand.reading is not None for operand in operands]):
        if odd := next((block for block in blocks if block.dim != blocks[0].dim), None):
            raise InputError(
                f"Operand {odd.rows.name} is {odd.dim}-D, and {blocks[0].rows.name} is {blocks[0].dim}-D. "
                "Give rotations of one dimension."
            )
        yield blocks, rows

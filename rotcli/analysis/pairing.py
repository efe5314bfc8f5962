"""Several inputs in step: logs row by row, and a single rotation against every row."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from ..errors import InputError
from ..forms.rotations import Rotations, Rows
from ..notices import Notices
from ..notices.logs import Time
from ..reader.inputs import Inputs
from ..reader.operands import Operand


class Stream:
    """The blocks of one input, and the current one."""

    def __init__(self, blocks: Iterator[Any], operand: Operand) -> None:
        self.blocks, self.operand = blocks, operand
        self.block: Any = None
        self.name = ""

    def start(self) -> None:
        self.block = next(self.blocks)
        self.name = self.block.rows.name
        for i, reading in enumerate(self.operand.typed):
            reading.rows.ordinals = (i,)

    @property
    def count(self) -> int:
        """The rows met so far, with those that --skip-bad left out."""
        return self.operand.source.rows if self.operand.source else len(self.operand.typed)

    def is_single(self) -> bool:
        """Tell whether it holds just one row. This looks ahead, so a live pipe would be kept waiting."""
        if len(self.block.rows) > 1:
            return False
        following = list(islice(self.blocks, 1))
        self.blocks = chain(following, self.blocks)
        return not following and self.count <= 1

    def take(self, count: int) -> Any:
        """Return the first rows of the current block, and keep the rest."""
        block = self.block
        if count == len(block.rows):
            self.block = None
            return block
        self.block = block.take(slice(count, None))
        return block.take(slice(count))

    def refill(self) -> bool:
        self.block = self.block or next(self.blocks, None)
        return self.block is not None


def in_step(streams: Sequence[Stream]) -> Iterator[tuple[list[Any], Rows]]:
    """Yield a block of each stream, all of one length or single, and the rows of the first that is a log."""
    for stream in streams:
        stream.start()
    logs = [stream for stream in streams if len(stream.operand.typed) != 1]
    if len(logs) > 1:  # A lone log needs no look ahead, and so may be live.
        singles = [stream for stream in logs if stream.is_single()]
        for stream in singles:
            stream.block = stream.block.take(0)
        logs = [stream for stream in logs if stream not in singles]
    if not logs:
        blocks = [stream.block for stream in streams]
        yield blocks, next((block.rows for block in blocks if block.rows.data), Rows())
        return
    while all(log.refill() for log in logs):
        parts = dict(zip(logs, _common_rows(logs)))
        if parts:
            yield [parts.get(stream, stream.block) for stream in streams], parts[logs[0]].rows
    _check_lengths(logs)


def _common_rows(logs: Sequence[Stream]) -> list[Any]:
    """Take the rows that are next in every log. Where one has left a bad row out, the others leave theirs out too."""
    if len(logs) == 1:
        return [logs[0].take(len(logs[0].block.rows))]
    last = min(log.block.rows.ordinals[-1] for log in logs)
    parts = [log.take(count) if (count := bisect_right(log.block.rows.ordinals, last)) else None for log in logs]
    ordinals = [part.rows.ordinals if part else () for part in parts]
    if all(len(found) == len(ordinals[0]) and found == ordinals[0] for found in ordinals):
        return parts
    common = set(ordinals[0]).intersection(*ordinals[1:])
    if not common:
        return []
    return [_only(part, common) for part in parts]


def _only(part: Any, ordinals: set[int]) -> Any:
    kept = [i for i, ordinal in enumerate(part.rows.ordinals) if ordinal in ordinals]
    return part if len(kept) == len(part.rows) else part.take(kept)


def _check_lengths(logs: Sequence[Stream]) -> None:
    ended = next(log for log in logs if not log.refill())
    for log in logs:
        while log.refill():
            rows = log.take(len(log.block.rows)).rows
            if extra := [line for line, ordinal in zip(rows.lines, rows.ordinals) if ordinal >= ended.count]:
                raise InputError(
                    f"{ended.name} has fewer rows than {log.name}, which continues at line {extra[0]}. "
                    "Logs are paired row by row; diff --time and interp --rate pair them by time."
                )


def rotations_in_step(inputs: Inputs, operands: Sequence[Operand]) -> Iterator[tuple[list[Rotations], Rows]]:
    for blocks, rows in in_step([Stream(inputs.poses(operand), operand) for operand in operands]):
        if odd := next((block for block in blocks if block.dim != blocks[0].dim), None):
            raise InputError(
                f"Operand {odd.rows.name} is {odd.dim}-D, and {blocks[0].rows.name} is {blocks[0].dim}-D. "
                "Give rotations of one dimension."
            )
        _warn_of_other_times([block.rows for block in blocks], inputs.notices)
        yield blocks, rows


def _warn_of_other_times(paired: Sequence[Rows], notices: Notices) -> None:
    """Logs that are paired by row should be at the same times."""
    logs = [rows for rows in paired if rows.in_log and rows.data and len(rows) == len(paired[0])]
    if len(logs) < 2 or notices.has(Time.ROWS_DIFFER):
        return
    from ..reader.clock import differing_times

    if times := differing_times(logs[0], logs[1]):
        notices.warn(Time.ROWS_DIFFER(first=logs[0].name, second=logs[1].name, times=times))

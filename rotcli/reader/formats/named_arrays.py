"""Named arrays as tables, for .npz, MATLAB and HDF5 files. Arrays of one length are the columns of one table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ...errors import listing
from ..batches import Batch
from ..interpret import names
from . import arrays
from .arrays import Shape, Values
from .base import File, Series

SMALL = 16  # Values in an array that may be one thing, such as a pose, and not a column.
MATRICES = ((3, 3), (3, 4), (4, 4))
POSE_WORDS = names.ROTATION_WORDS | {"pose", "poses", "quats", "rvecs"}
TIME_NAME = re.compile(r"(?i)(?:t|times?|(?:time_?)?stamps?)(?:_\w+)?")


class Member(NamedTuple):
    name: str  # Structs and groups are joined by dots.
    shape: Shape  # The first axis counts the rows.
    dtype: np.dtype[Any]
    blocks: Callable[[int], Iterator[Values]]  # Gives so many rows at a time.
    unit: str = ""

    @property
    def length(self) -> int:
        return self.shape[0] if self.shape else 1

    @property
    def row_bytes(self) -> int:
        return prod(self.shape[1:]) * self.dtype.itemsize

    def as_one_row(self) -> Values:
        return next(self.blocks(self.length))[np.newaxis]


class ArrayTable(NamedTuple):
    members: list[Member]
    is_one_row: bool = False


def left_out(file: File, name: str, holds: str) -> None:
    file.note(f"left out {name}, which holds {holds}.")


def is_matrix(values: Values) -> bool:
    return values.shape in MATRICES and bool(np.allclose(values[:3, :3] @ values[:3, :3].T, np.eye(3), atol=0.01))


def _names_a_rotation(member: Member) -> bool:
    words = [word for name in (member.name, *(member.dtype.names or ())) for word in names.split(name)]
    return not POSE_WORDS.isdisjoint(words)


def _is_one_rotation(member: Member) -> bool:
    """Tell a calibration's R or rvec from three rows of a log: a matrix by its numbers, a vector by its name."""
    if member.dtype.kind not in "fi" or member.length == 1:
        return False
    value = member.as_one_row().squeeze()
    if value.shape in MATRICES:
        return is_matrix(value)
    words = names.split(member.name)
    is_component = not names.ROLE_WORDS.isdisjoint(words) or bool(words and re.fullmatch("[wxyz]|[0-9]+", words[-1]))
    return value.shape in ((3,), (4,), (9,)) and _names_a_rotation(member) and not is_component


def _tables(file: File, members: Iterable[Member]) -> dict[str, ArrayTable]:
    usable = []
    for member in members:
        if problem := arrays.obstacle(member.dtype, member.shape[1:]) if member.length else "no values":
            left_out(file, member.name, problem)
        else:
            usable.append(member)
    small = [member for member in usable if prod(member.shape) <= SMALL]
    tables = []
    if any(map(_is_one_rotation, small)):
        tables.append(ArrayTable(small, is_one_row=True))
        usable = [member for member in usable if prod(member.shape) > SMALL]
    for length in dict.fromkeys(member.length for member in usable):
        tables += map(ArrayTable, _by_clock([member for member in usable if member.length == length]))
    return _by_name([table for table in tables if _width(table) >= 3] or tables)


def _by_clock(members: list[Member]) -> list[list[Member]]:
    """Groups whose own times differ are separate tables, even if they have as many rows."""
    times = {}
    for member in members:
        group, dot, last = member.name.rpartition(".")
        if group and TIME_NAME.fullmatch(last) and prod(member.shape) == member.length:
            times[group + dot] = next(member.blocks(arrays.rows_at_once(member.row_bytes))).tobytes()
    if len(set(times.values())) < 2:
        return [members]

    def clock(member: Member) -> bytes | None:
        return times.get(max((group for group in times if member.name.startswith(group)), key=len, default=""))

    clocks = list(map(clock, members))
    return [[member for member, own in zip(members, clocks) if own == each] for each in dict.fromkeys(clocks)]


def _width(table: ArrayTable) -> int:
    first_axis = 0 if table.is_one_row else 1
    return sum(prod(member.shape[first_axis:]) * len(member.dtype.names or [""]) for member in table.members)


def _by_name(tables: list[ArrayTable]) -> dict[str, ArrayTable]:
    """Where --select must choose a table it cannot also choose columns, so each array of rotations gets its own."""
    by_name = {}
    for table in tables:
        rivals = [member.name for member in table.members if len(member.shape) > 1 and _names_a_rotation(member)]
        if len(tables) == 1 or len(rivals) < 2:
            by_name[listing([member.name for member in table.members])] = table
            continue
        for chosen in rivals:
            kept = [member for member in table.members if member.name == chosen or member.name not in rivals]
            by_name[chosen] = table._replace(members=kept)
    return by_name


def series(file: File, members: Iterable[Member]) -> list[Series]:
    return [
        Series(
            name,
            is_main=each.is_one_row or any(map(_names_a_rotation, each.members)),
            has_attitude=any(member.dtype.kind in "fiuV" or member.length > 1 for member in each.members),
        )
        for name, each in _tables(file, members).items()
    ]


def table(file: File, members: Iterable[Member], name: str) -> Iterator[Batch]:
    held, is_one_row = _tables(file, members)[name]
    step = arrays.rows_at_once(sum(member.row_bytes for member in held))
    readers = [[member.as_one_row()] if is_one_row else member.blocks(step) for member in held]
    total = sum(member.length * member.row_bytes for member in held)
    for i, pieces in enumerate(zip(*readers)):
        yield arrays.NamedColumns(_columns(held, pieces), has_header=not i)
        file.progress(min(total, (i + 1) * step * total // held[0].length), total)


def _columns(members: list[Member], blocks: Sequence[Values]) -> list[tuple[str, Values]]:
    return [
        (f"{name} ({member.unit})" if member.unit else name, column)
        for member, block in zip(members, blocks)
        for name, column in arrays.columns(member.name, block)
    ]

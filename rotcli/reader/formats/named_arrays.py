"""NumPy's .npz: named arrays. Those of one length are the columns of one table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import prod
from typing import NamedTuple
from zipfile import ZipFile

import numpy as np

from ...errors import listing
from ..interpret import names
from . import arrays
from .base import File, Format, Series, Start
from .npz_members import Member, as_one_row, blocks, members

SMALL = 16  # Values in an array that may be one thing, such as a pose, and not a column.
POSE_WORDS = names.ROTATION_WORDS | {"pose", "poses", "quats", "rvecs"}


class Table(NamedTuple):
    members: list[Member]
    is_one_row: bool = False


def recognises(start: Start) -> bool:
    name_length = int.from_bytes(start.data[26:28], "little")  # Of the zip's first member.
    return start.data[30 : 30 + name_length].endswith(b".npy")


def _names_a_rotation(member: Member) -> bool:
    words = [word for name in (member.name, *(member.dtype.names or ())) for word in names.split(name)]
    return not POSE_WORDS.isdisjoint(words)


def _is_one_rotation(file: File, archive: ZipFile, member: Member) -> bool:
    """Tell a calibration's R or rvec from three rows of a log: a matrix by its numbers, a vector by its name."""
    if member.dtype.kind not in "fi" or member.length == 1:
        return False
    value = as_one_row(file, archive, member).squeeze()
    if value.shape in ((3, 3), (3, 4), (4, 4)):
        return bool(np.allclose(value[:3, :3] @ value[:3, :3].T, np.eye(3), atol=0.01))
    words = names.split(member.name)
    is_component = not names.ROLE_WORDS.isdisjoint(words) or bool(words and re.fullmatch("[wxyz]|[0-9]+", words[-1]))
    return value.shape in ((3,), (4,), (9,)) and _names_a_rotation(member) and not is_component


def _tables(file: File, archive: ZipFile) -> dict[str, Table]:
    usable = []
    for member in members(archive):
        if problem := arrays.obstacle(member.dtype, member.shape[1:]) if member.length else "no values":
            file.note(f"left out {member.name}, which holds {problem}.")
        else:
            usable.append(member)
    small = [member for member in usable if prod(member.shape) <= SMALL]
    tables = []
    if any(_is_one_rotation(file, archive, member) for member in small):
        tables.append(Table(small, is_one_row=True))
        usable = [member for member in usable if member not in small]
    for length in dict.fromkeys(member.length for member in usable):
        tables.append(Table([member for member in usable if member.length == length]))
    return _by_name([table for table in tables if _width(table) >= 3] or tables)


def _width(table: Table) -> int:
    first_axis = 0 if table.is_one_row else 1
    return sum(prod(member.shape[first_axis:]) * len(member.dtype.names or [""]) for member in table.members)


def _by_name(tables: list[Table]) -> dict[str, Table]:
    """Where --select must choose a table it cannot also choose columns, so each array of rotations gets its own."""
    found = {}
    for table in tables:
        rivals = [member for member in table.members if len(member.shape) > 1 and _names_a_rotation(member)]
        if len(tables) == 1 or len(rivals) < 2:
            found[listing([member.name for member in table.members])] = table
            continue
        for chosen in rivals:
            found[chosen.name] = table._replace(members=[m for m in table.members if m is chosen or m not in rivals])
    return found


def series(file: File) -> list[Series]:
    with ZipFile(file.path) as archive:
        tables = _tables(file, archive)
    return [Series(name, each.is_one_row or any(map(_names_a_rotation, each.members))) for name, each in tables.items()]


def table(file: File, name: str) -> Iterator[str]:
    with ZipFile(file.path) as archive:
        held, is_one_row = _tables(file, archive)[name]
        step = arrays.rows_at_once(sum(member.row_bytes for member in held))
        readers = [[as_one_row(file, archive, m)] if is_one_row else blocks(file, archive, m, step) for m in held]
        total = sum(member.length * member.row_bytes for member in held)
        for i, pieces in enumerate(zip(*readers)):
            named = [column for member, piece in zip(held, pieces) for column in arrays.columns(member.name, piece)]
            yield arrays.text(named, has_header=not i)
            file.progress(min(total, (i + 1) * step * total // held[0].length), total)


FORMAT = Format(
    "npz",
    "NumPy archive",
    "Containers",
    "Arrays of one length, as columns named after them, such as `t` and `quat_xyzw[0]`; each length is a series. "
    "No pickle is loaded, and an array in Fortran order is read whole, up to 500 MB",
    recognises,
    series=series,
    table=table,
)

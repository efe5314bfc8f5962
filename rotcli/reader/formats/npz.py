"""NumPy's .npz, a few rows at a time. numpy.load would decompress each array whole, however large."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any, NamedTuple
from zipfile import ZipFile

import numpy as np

from .. import limits
from ..batches import Batch
from . import arrays, named_arrays
from .base import File, Format, Series, Start
from .named_arrays import Member

LONGEST_HEADER = 1 << 16


class _Header(NamedTuple):
    shape: arrays.Shape
    is_by_columns: bool
    dtype: np.dtype[Any]
    size: int


def recognises(start: Start) -> bool:
    name_length = int.from_bytes(start.data[26:28], "little")  # Of the zip's first member.
    return start.data[30 : 30 + name_length].endswith(b".npy")


def _members(file: File, archive: ZipFile) -> Iterator[Member]:
    for path in archive.namelist():
        if path.endswith(".npy"):
            with archive.open(path) as stream:
                start = io.BytesIO(stream.read(LONGEST_HEADER))
            is_first_version = np.lib.format.read_magic(start) == (1, 0)
            read = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
            header, name = _Header(*read(start), start.tell()), path.removesuffix(".npy")
            yield Member(name, header.shape, header.dtype, partial(_blocks, file, archive, name, header))


def _blocks(file: File, archive: ZipFile, name: str, header: _Header, step: int) -> Iterator[arrays.Values]:
    length, *row = header.shape or (1,)
    row_bytes = prod(row) * header.dtype.itemsize
    with archive.open(f"{name}.npy") as stream:
        stream.read(header.size)
        if header.is_by_columns:  # No row is complete before the end.
            if length * row_bytes > arrays.LARGEST_WHOLE:
                limit = f"{arrays.LARGEST_WHOLE // limits.MEGABYTE} MB"
                raise file.error(f"{name} is in Fortran order, so is read whole, and is beyond the limit of {limit}.")
            whole = np.frombuffer(stream.read(length * row_bytes), header.dtype).reshape(header.shape, order="F")
            yield from (whole[first : first + step] for first in range(0, length, step))
            return
        for first in range(0, length, step):
            count = min(step, length - first)
            yield np.frombuffer(stream.read(count * row_bytes), header.dtype).reshape(count, *row)


def series(file: File) -> list[Series]:
    with ZipFile(file.path) as archive:
        return named_arrays.series(file, _members(file, archive))


def table(file: File, name: str) -> Iterator[Batch]:
    with ZipFile(file.path) as archive:
        yield from named_arrays.table(file, _members(file, archive), name)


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

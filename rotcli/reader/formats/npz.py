"""The arrays in an .npz, a few rows at a time. numpy.load would decompress each whole, however large."""

from __future__ import annotations

import io
from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple
from zipfile import ZipFile

import numpy as np

from .. import limits
from . import arrays
from .base import File

LONGEST_HEADER = 1 << 16
LARGEST_WHOLE = 500 * limits.MEGABYTE


class Member(NamedTuple):
    name: str
    shape: arrays.Shape
    is_by_columns: bool
    dtype: np.dtype[Any]
    offset: int

    @property
    def length(self) -> int:
        return self.shape[0] if self.shape else 1

    @property
    def row_bytes(self) -> int:
        return prod(self.shape[1:]) * self.dtype.itemsize


def members(archive: ZipFile) -> Iterator[Member]:
    for path in archive.namelist():
        if path.endswith(".npy"):
            with archive.open(path) as stream:
                start = io.BytesIO(stream.read(LONGEST_HEADER))
            is_first_version = np.lib.format.read_magic(start) == (1, 0)
            read = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
            yield Member(path.removesuffix(".npy"), *read(start), start.tell())


def blocks(file: File, archive: ZipFile, member: Member, step: int) -> Iterator[arrays.Values]:
    """Yield so many rows at a time."""
    with archive.open(f"{member.name}.npy") as stream:
        stream.read(member.offset)
        if member.is_by_columns:  # No row is complete before the end.
            if (size := member.length * member.row_bytes) > LARGEST_WHOLE:
                limit = f"{LARGEST_WHOLE // limits.MEGABYTE} MB"
                raise file.error(
                    f"{member.name} is in Fortran order, so is read whole, and is beyond the limit of {limit}."
                )
            whole = np.frombuffer(stream.read(size), member.dtype).reshape(member.shape, order="F")
            yield from (whole[first : first + step] for first in range(0, member.length, step))
            return
        for first in range(0, member.length, step):
            count = min(step, member.length - first)
            yield np.frombuffer(stream.read(count * member.row_bytes), member.dtype).reshape(count, *member.shape[1:])


def as_one_row(file: File, archive: ZipFile, member: Member) -> arrays.Values:
    return next(blocks(file, archive, member, member.length))[np.newaxis]

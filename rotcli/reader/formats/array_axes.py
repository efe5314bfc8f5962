"""Which axis of an array counts its samples. MATLAB and HDF5 have no one rule: N×4 or 4×N, N×3×3 or 3×3×N."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np

from .arrays import Shape, Values
from .named_arrays import MATRICES, SMALL, Member

USUAL_WIDTHS = (3, 4, 6, 7, 8, 9, 12, 16)  # Of a rotation or a pose, perhaps with its time.


class Array(NamedTuple):
    name: str
    shape: Shape  # As its author sees it.
    dtype: np.dtype[Any]
    read: Callable[[tuple[slice, ...]], Values]  # Gives a part, by a slice for each axis.
    unit: str = ""
    has_rows_first: bool = False  # That is known, as of the elements of a struct array.


def members(arrays: list[Array], stacks_last: bool) -> list[Member]:
    """``stacks_last`` settles a shape such as 3×3×3, in favour of MATLAB's 3×3×N."""
    sizes = Counter(size for array in arrays for size in set(array.shape))
    shared = {size for size, count in sizes.items() if count > 1}
    return [
        _member(array, 0 if array.has_rows_first else _sample_axis(array.shape, shared, stacks_last))
        for array in arrays
    ]


def _sample_axis(shape: Shape, shared: set[int], stacks_last: bool) -> int:
    """``shared`` holds the sizes that several arrays have, as a log's times and its rotations do."""
    if len(shape) == 2:
        return int(_has_samples_in_columns(*shape, shared))
    if len(shape) != 3 or prod(shape[:2]) > SMALL:
        return 0
    fits_first, fits_last = shape[1:] in MATRICES, shape[:2] in MATRICES
    if fits_first and fits_last:
        return 2 if stacks_last else 0
    return 2 if fits_last or (not fits_first and shape[2] > max(shape[:2])) else 0


def _has_samples_in_columns(rows: int, columns: int, shared: set[int]) -> bool:
    if rows == 1:
        return columns > SMALL or columns in shared
    if columns <= max(rows, 4) or (rows in shared and columns not in shared and rows > 4):
        return False
    return (
        columns > SMALL or columns in shared or (rows in (3, 4) and columns not in USUAL_WIDTHS and rows not in shared)
    )


def _member(array: Array, axis: int) -> Member:
    """An axis of length 1 is dropped from a row, so that MATLAB's N×1 is a plain column."""
    row = tuple(size for i, size in enumerate(array.shape) if i != axis and size != 1)
    shape = (array.shape[axis] if array.shape else 1, *row)
    return Member(array.name, shape, array.dtype, partial(_blocks, array, axis, shape), array.unit)


def _blocks(array: Array, axis: int, shape: Shape, step: int) -> Iterator[Values]:
    for first in range(0, shape[0], step):
        part = tuple(slice(first, first + step) if i == axis else slice(None) for i in range(len(array.shape)))
        yield np.moveaxis(np.atleast_1d(array.read(part)), axis, 0).reshape(-1, *shape[1:])

"""NumPy's .npy: one array, which says nothing of what its numbers mean."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..batches import Batch
from . import arrays
from .base import File, Format, Start


def recognises(start: Start) -> bool:
    return start.data.startswith(b"\x93NUMPY")


def _rows(file: File) -> arrays.Values:
    try:
        array: arrays.Values = np.load(file.path, mmap_mode="r", allow_pickle=False)
    except ValueError as error:
        if "Python objects" not in str(error):
            raise
        raise file.error(f"it holds {arrays.PICKLED}. Save an array of numbers.") from None
    if not array.size:
        raise file.error("its array is empty.")
    is_one_vector = not array.dtype.names and array.size == max(array.shape, default=1)
    rows = array.reshape(1, -1) if is_one_vector else np.atleast_1d(array)
    if problem := arrays.obstacle(rows.dtype, rows.shape[1:]):
        raise file.error(f"its array of shape {array.shape} holds {problem}. Save it with one rotation to a row.")
    return rows


def table(file: File, _: str) -> Iterator[Batch]:
    """Rows of plain numbers have no header, as in a text file. The indices of matrices keep their rows apart."""
    rows = _rows(file)
    has_names = bool(rows.dtype.names) or sum(size > 1 for size in rows.shape[1:]) > 1
    step = arrays.rows_at_once(rows[:1].nbytes)
    for first in range(0, len(rows), step):
        named = list(arrays.columns("" if rows.dtype.names else "array", rows[first : first + step]))
        yield arrays.NamedColumns(named, has_header=has_names and not first)
        file.progress(min(first + step, len(rows)) * rows[:1].nbytes, rows.nbytes)


FORMAT = Format(
    "npy",
    "NumPy array",
    "Containers",
    "Rows of numbers, a stack of matrices, or one vector or matrix, whose form `--from` gives; or a structured "
    "array, by its names. No pickle is loaded",
    recognises,
    table=table,
)

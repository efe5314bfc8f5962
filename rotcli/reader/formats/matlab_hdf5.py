"""MATLAB's .mat files of version 7.3. They are HDF5, with the axes of every array in reverse order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import limits
from ..batches import Batch
from . import hdf5, matlab_values, named_arrays
from .array_axes import Array
from .base import File, Format, Series, Start
from .matlab_values import Unreadable, Value
from .named_arrays import Member

NUMBERS = ("double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)))
MOST_VALUES = 1_000_000  # Variables, fields and elements of cell and struct arrays. Each is a dataset of its own.


def recognises(start: Start) -> bool:
    return start.data[124:128] in (b"\0\2IM", b"\2\0MI")


class _Reader:
    def __init__(self, file: File, root: Any) -> None:
        self.file, self.root, self.count = file, root, 0

    def members(self) -> list[Member]:
        nodes = hdf5.children(self.file, self.root, "")
        return matlab_values.members(self.file, {name: self._value(node, 0) for name, node in nodes if name[0] != "#"})

    def _value(self, node: Any, depth: int) -> Value:
        import h5py

        self.count += 1
        if self.count > MOST_VALUES or depth > limits.NESTING:
            raise self.file.error(f"it is beyond the limit of {MOST_VALUES:,} values, nested {limits.NESTING} deep.")
        kind = hdf5.text_attribute(node, "MATLAB_class")
        if kind not in (*NUMBERS, "struct", "cell", "char", "canonical empty", ""):
            return matlab_values.of_class(kind)
        if isinstance(node, h5py.Group):
            return Unreadable("a sparse matrix") if "MATLAB_sparse" in node.attrs else self._struct(node, depth)
        if problem := hdf5.obstacle(self.file, node):
            return Unreadable(problem)
        if node.attrs.get("MATLAB_empty"):  # It then holds its shape.
            return matlab_values.in_memory(np.zeros((0, 0)))
        if node.dtype.hasobject:
            return self._elements(node, depth)
        if kind == "char":
            return _text(node)
        if node.dtype.names:
            return Unreadable("complex numbers")
        return Array("", node.shape[::-1], node.dtype, lambda part: node[part[::-1]].T)

    def _elements(self, references: Any, depth: int) -> Value:
        if references.size > MOST_VALUES:
            return Unreadable(f"more than the limit of {MOST_VALUES:,} elements")
        return [self._value(self.root[reference], depth + 1) for reference in references[()].ravel()]

    def _struct(self, group: Any, depth: int) -> Value:
        """In a struct array each field is a list of references, with no class of its own."""
        nodes = dict(hdf5.children(self.file, group, ""))
        fields = {name: self._value(node, depth + 1) for name, node in nodes.items()}
        lists = [value for value in fields.values() if isinstance(value, list)]
        if not lists or len(lists) < len(fields) or any("MATLAB_class" in node.attrs for node in nodes.values()):
            return fields
        return [dict(zip(fields, element)) for element in zip(*lists)]


def _text(node: Any) -> Value:
    if node.size > limits.MEGABYTE or node.ndim != 2:
        return Unreadable("long text")
    return matlab_values.in_memory(
        np.array([row.astype("<u2").tobytes().decode("utf-16-le", "replace") for row in node[()].T])
    )


def series(file: File) -> list[Series]:
    with hdf5.opened(file) as root:
        return named_arrays.series(file, _Reader(file, root).members())


def table(file: File, name: str) -> Iterator[Batch]:
    with hdf5.opened(file) as root:
        yield from named_arrays.table(file, _Reader(file, root).members(), name)


FORMAT = Format(
    "matlab",
    "MATLAB .mat 7.3",
    "Containers",
    "The same, from a file saved with `-v7.3`. Arrays stream, with the limits of HDF5; cell and struct arrays are read "
    "whole, up to 1,000,000 values",
    recognises,
    series=series,
    table=table,
    library="h5py",
    extra="matlab",
)

"""MATLAB's .mat files of versions 4 to 7, through SciPy."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..batches import Batch
from . import arrays, matlab_checks, matlab_values, named_arrays
from .base import File, Format, Series, Start
from .matlab_values import Unreadable, Value
from .named_arrays import Member

VERSION = slice(124, 128)  # The header ends with the version, and two letters that show the byte order.
BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
# Version 4 has no header. A variable starts with its type, rows, columns, whether it is complex, and its name.
VERSION_4 = re.compile(
    rb"(?:[\0-\x34]\0{3}.{8}[\0\1]\0{3}[\2-\x40]\0{3}|\0\0[\3\4].{9}\0{3}[\0\1]\0{3}[\2-\x40])[A-Za-z]\w*\0", re.DOTALL
)

_loaded: WeakKeyDictionary[File, list[Member]] = WeakKeyDictionary()


def recognises(start: Start) -> bool:
    return start.data[VERSION] in BYTE_ORDERS or VERSION_4.match(start.data) is not None


def _check(file: File) -> None:
    file.check_size(arrays.LARGEST_WHOLE)
    with file.mapped() as data:
        order = BYTE_ORDERS.get(data[VERSION])
    if order:
        matlab_checks.check(file, order)


def _value(loaded: Any) -> Value:
    from scipy.io import matlab

    if isinstance(loaded, matlab.MatlabOpaque):
        return matlab_values.of_class(_opaque_class(loaded))
    if isinstance(loaded, matlab.MatlabFunction) or not isinstance(loaded, np.ndarray):
        return Unreadable("a function, a sparse matrix or an empty struct")
    if loaded.dtype.names:
        return [{field: _value(struct[field]) for field in loaded.dtype.names} for struct in loaded.ravel("F")]
    if loaded.dtype.hasobject:
        return list(map(_value, loaded.ravel("F")))
    return matlab_values.in_memory(loaded)


def _opaque_class(loaded: Any) -> str:
    """SciPy has renamed this field."""
    name = loaded[0]["_Class" if "_Class" in loaded.dtype.names else "s2"]
    return name.decode(errors="replace") if isinstance(name, bytes) else str(name)


def _members(file: File) -> list[Member]:
    """The file is parsed once."""
    from scipy.io import loadmat

    if file not in _loaded:
        _check(file)
        with open(file.path, "rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # It gives every object the same name, and warns of that.
            variables = loadmat(stream)
        values = {name: _value(loaded) for name, loaded in variables.items() if not name.startswith("__")}
        if "None" in values:
            values["a variable"] = values.pop("None")
        _loaded[file] = matlab_values.members(file, values)
    return _loaded[file]


def series(file: File) -> list[Series]:
    return named_arrays.series(file, _members(file))


def table(file: File, name: str) -> Iterator[Batch]:
    return named_arrays.table(file, _members(file), name)


FORMAT = Format(
    "matlab",
    "MATLAB .mat",
    "Containers",
    "Versions 4 to 7. Variables as in a NumPy archive, named by their structs, as in `imu.q[0]`. Samples may be rows "
    "or columns, a 3×3×N or 4×4×N stack, or the elements of a struct or cell array. Objects such as `table` and "
    "`quaternion` are left out. Read whole, up to 20,000 arrays and 500 MB unpacked",
    recognises,
    series=series,
    table=table,
    library="scipy",
    extra="matlab",
)

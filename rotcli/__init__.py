"""A rotation calculator that says how it read your numbers, and checks them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .errors import InputError, NotARotation

if TYPE_CHECKING:
    from os import PathLike

    from .analysis.loading import Log

__all__ = ["InputError", "NotARotation", "__version__", "convert", "read"]
__version__ = "1.0.0"


def convert(values: Sequence[float] | str, source: str, target: str) -> list[float] | None:
    """Return one rotation in another form, or None if that form does not exist for it.

    ``values`` is a flat sequence of numbers, or text as the command line takes it. ``source`` and ``target`` are
    specs. The checks are those of the command line, and its warnings are Python warnings.

    >>> convert([90, 0, 0], "euler:321", "matrix")
    [0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0]
    """
    from math import isfinite
    from warnings import warn

    from .forms import checks, grammar
    from .notices import Notices
    from .reader.operands import typed_readings
    from .reader.options import ReadOptions

    words = [values] if isinstance(values, str) else [str(value) for value in values]
    notices = Notices()
    readings = typed_readings(words, ReadOptions(grammar.parse(source), spec_is_explicit=True), notices)
    specs = grammar.parse_list(target)
    if len(readings) > 1 or len(specs) > 1:
        raise InputError("convert takes one rotation and one form. For a preset name the part, as in ros:quat.")
    (rotations,) = checks.checked(readings[0], checks.Policy(), notices)
    for text in notices.texts():
        warn(text, stacklevel=2)
    result = [float(x) + 0.0 for x in rotations.values(specs[0])]
    return result if all(map(isfinite, result)) else None


def read(path: str | PathLike[str], select: str | None = None, source: str | None = None) -> Log:
    """Return the rotations in any file that the command line reads, with their times, translations and other columns.

    ``select`` and ``source`` are as --select and --from. The checks are those of the command line, and its warnings
    are Python warnings.
    """
    from os import fspath
    from warnings import warn

    from .analysis.loading import load
    from .notices import Notices

    found = load(fspath(path), select, source, notices := Notices())
    for text in notices.texts():
        warn(text, stacklevel=2)
    return found

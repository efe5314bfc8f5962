"""EDAX .ang maps: a header of comments, then a line for each point, which starts with Bunge angles in radians."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from ...errors import InputError
from .base import File, Format, Sample, Start, numbers, spec

ANGLES = spec("bunge:angles:rad")
NAMES = ("x", "y", "IQ", "CI", "phase")  # Of the columns after the angles. Any later ones vary with the writer.
CONFIDENCE = 6  # Its column, from 0.
NOT_INDEXED = 4 * math.pi
ROUNDING = 0.01


def recognises(start: Start) -> bool:
    header = re.match(r"(?:\s*#.*)*", start.text)
    marks = r"(?m)^\s*#\s*(?:GRID:?\s*(?:Sqr|Hex)Grid|MaterialName\b.*\n\s*#\s*(?:Formula|Info|Symmetry))"
    return header is not None and re.search(marks, header[0]) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    keys: dict[str, str] = {}
    names: list[str] = []
    count = 0
    for number, line in file.lines():
        if line.lstrip().startswith("#"):
            key, _, value = line.strip("# \t").partition(":")
            if not count:
                keys[key] = value.strip()
        elif cells := line.split():
            names = names or _names(keys, len(cells))
            count += 1
            try:
                yield Sample(ANGLES, _angles(cells, len(names) + 3), number, dict(zip(names, cells[3:])))
            except InputError as error:
                yield Sample(ANGLES, None, number, {}, problem=str(error))
    if count < (stated := _points(keys)):
        file.assume(f"its grid has {stated} points, but there are {count} rows. It may be cut short.")


def _names(keys: dict[str, str], width: int) -> list[str]:
    stated = [name.strip() for name in keys.get("COLUMN_HEADERS", "").split(",")]
    if len(set(stated)) == len(stated) == width > 3:
        return stated[3:]
    return [*NAMES, *(f"column {i + 1}" for i in range(3 + len(NAMES), width))][: max(width - 3, 2)]


def _angles(cells: list[str], width: int) -> list[float] | None:
    """Return a point's angles, or None if it was not indexed."""
    if len(cells) != width:
        raise InputError(f"there are {len(cells)} columns where {width} belong.")
    angles = numbers(cells[:3])
    has_no_confidence = width > CONFIDENCE and numbers([cells[CONFIDENCE]])[0] < 0
    if has_no_confidence or all(abs(x - NOT_INDEXED) < ROUNDING for x in angles):
        return None
    if max(map(abs, angles)) > 2 * math.pi + ROUNDING:
        raise InputError("an angle is beyond 2π, so it is not in radians, as the format has it.")
    return angles


def _points(keys: dict[str, str]) -> int:
    """Return how many points the header promises. On a hexagonal grid, odd and even rows differ in length."""
    sizes = [keys.get(key, "") for key in ("NROWS", "NCOLS_ODD", "NCOLS_EVEN")]
    if not all(size.isdecimal() for size in sizes):
        return 0
    rows, odd, even = map(int, sizes)
    return (rows + 1) // 2 * odd + rows // 2 * even


FORMAT = Format(
    "ang",
    "EDAX .ang map",
    "Materials",
    "The crystal in the sample at each indexed point, with no symmetry applied. The map's x and y pass through as "
    "written, and may be along other axes than the angles'",
    recognises,
    samples,
)

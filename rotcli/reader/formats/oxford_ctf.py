"""Oxford's Channel Text Files (.ctf): keys and phases, then a table with Bunge angles in degrees."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from .. import expression
from .base import File, Format, Sample, Start, row, spec

ANGLES = spec("bunge:angles:deg")
COLUMNS = ("Euler1", "Euler2", "Euler3")
ENOUGH = 20  # Points whose angles are all small, before radians are suspected.


def recognises(start: Start) -> bool:
    return re.match(r"\s*Channel Text File[ \t\r]*\n", start.text) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    lines = ((number, line) for number, line in file.lines() if line.strip())
    keys, names = _header(file, lines)
    if any(expression.plain(keys.get(f"AcqE{i}", "0")) for i in "123"):
        file.assume(
            "AcqE1 to AcqE3 turn the acquisition surface. They are not applied: the angles are given as written."
        )
    count = indexed = 0
    largest = 0.0
    for number, line in lines:
        count += 1
        sample = _sample(names, _cells(line), number)
        if sample.values:
            indexed, largest = indexed + 1, max(largest, *sample.values)
        yield sample
    if count < (stated := _points(keys)):
        file.assume(f"its header gives {stated} points, but there are {count} rows. It may be cut short.")
    if indexed >= ENOUGH and 0 < largest < 6.3:
        file.assume("no angle is beyond 2π. They are taken as degrees, as the format has it, but may be radians.")


def _cells(line: str) -> list[str]:
    return line.replace(",", ".").split()  # The decimal mark is that of the microscope's computer.


def _header(file: File, lines: Iterator[tuple[int, str]]) -> tuple[dict[str, str], list[str]]:
    """Return the keys, and the names of the table's columns."""
    keys: dict[str, str] = {}
    for number, line in lines:
        words = line.split()
        if words[:3] == ["Phase", "X", "Y"]:
            if not set(COLUMNS) <= set(words):
                raise file.error(f"its table has no Euler1, Euler2 and Euler3. It holds: {', '.join(words)}.", number)
            return keys, [name.strip() for name in line.strip().split("\t")] if "\t" in line else words
        keys[words[0]] = "".join(_cells(line)[1:2])
    raise file.error("it ends before the table that starts with Phase, X and Y, so it is cut short.", file.line)


def _sample(names: list[str], cells: list[str], line: int) -> Sample:
    if len(cells) != len(names):
        return Sample(ANGLES, None, line, {}, problem=f"there are {len(cells)} columns where {len(names)} belong.")
    data = dict(zip(names, cells))
    angles = [data.pop(name) for name in COLUMNS]
    is_indexed = expression.plain(data["Phase"]) != 0
    return row(ANGLES, angles, line, data) if is_indexed else Sample(ANGLES, None, line, data)


def _points(keys: dict[str, str]) -> int:
    sizes = [keys["NoMeas"]] if "NoMeas" in keys else [keys.get(f"{axis}Cells", "1") for axis in "XYZ"]
    return math.prod(map(int, sizes)) if all(size.isdecimal() for size in sizes) else 0


FORMAT = Format(
    "ctf",
    "Oxford .ctf map",
    "Materials",
    "The crystal in the sample at each indexed point, with no symmetry applied. The map's X and Y pass through as "
    "written, and may be along other axes than the angles'",
    recognises,
    samples,
)

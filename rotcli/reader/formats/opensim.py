"""OpenSim's .sto tables of quaternions, with a sensor in each column."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .base import File, Format, Sample, Series, Start, row, spec
from .mocap_common import distinct, is_blank, short_row

QUATERNION = spec("quat")


def recognises(start: Start) -> bool:
    header, end, _ = start.text.partition("\nendheader")
    return bool(end and re.search(r"(?m)^DataType *= *Quaternion\b", header))


def _table(file: File) -> tuple[list[str], Iterator[tuple[int, str]]]:
    """Return the sensors' names, and the lines below them."""
    lines = ((number, line.strip()) for number, line in file.lines() if line.strip())
    next(line for _, line in lines if line.startswith("endheader"))
    labels = next(lines, (0, ""))[1]
    time, *names = re.split(r" *\t *" if "\t" in labels else " +", labels)
    if time.lower() != "time":
        raise file.error("time and the sensors' names belong after endheader.", file.line)
    return distinct(names), lines


def series(file: File) -> list[Series]:
    return [Series(name) for name in _table(file)[0]]


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    sensors, lines = _table(file)
    columns = {name: sensors.index(name) for name in names}
    for number, line in lines:
        time, *cells = line.replace(", ", ",").split()
        for name, column in columns.items():
            if len(cells) != len(sensors):
                yield name, short_row(number, len(cells) + 1, len(sensors) + 1)
            else:
                yield name, _sample(cells[column], number, {"time (s)": time})


def _sample(cell: str, line: int, data: dict[str, str]) -> Sample:
    parts = cell.strip('"~[]').split(",")
    return Sample(QUATERNION, None, line, data) if all(map(is_blank, parts)) else row(QUATERNION, parts, line, data)


FORMAT = Format(
    "opensim",
    "OpenSim .sto",
    "Graphics and motion capture",
    "A sensor of a table of quaternions, in that sensor's own world",
    recognises,
    series=series,
    mixed_samples=samples,
)

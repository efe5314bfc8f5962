"""kapture's trajectories.txt and rigs.txt: two ids, and then the inverse of a device's pose."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .base import File, Format, Sample, Start, row, spec

POSE = spec("colmap:quat")  # The same notation, and the same axes for a camera.
WIDTH = 9


def recognises(start: Start) -> bool:
    """Its other files, such as sensors.txt, have the same first line."""
    if not re.match(r"\s*#\s*kapture format", start.text):
        return False
    if names := re.search(r"(?m)^#.*,.*", start.text):
        return re.search(r"qw,\s*qx,\s*qy,\s*qz,\s*tx,\s*ty,\s*tz\s*$", names[0]) is not None
    return re.search(r"(?m)^[^#,\n]+,[^,\n]*[A-Za-z][^,\n]*(?:, *[-+.0-9eE]*){7} *$", start.text) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    first_column = ""
    for number, line in file.lines():
        cells = [cell.strip() for cell in line.split(",")]  # An id may hold spaces.
        if cells[0].startswith("#"):
            first_column = "rig" if re.match(r"#\s*rig\w*\s*,", line) else first_column
        elif any(cells):
            first_column = first_column or ("timestamp" if cells[0].lstrip("-").isdigit() else "rig")
            yield _sample(cells, first_column, number)


def _sample(cells: list[str], first_column: str, line: int) -> Sample:
    if len(cells) != WIDTH:
        return Sample(POSE, None, line, {}, problem=f"there are {len(cells)} cells where {WIDTH} belong.")
    data, rotation, translation = {"name": cells[1], first_column: cells[0]}, cells[2:6], cells[6:]
    if not any(rotation):  # Either half of a pose may be left empty.
        return Sample(POSE, None, line, data)
    return row(POSE, rotation, line, data, translation if any(translation) else ())


FORMAT = Format(
    "kapture",
    "kapture poses",
    "Cameras",
    "From trajectories.txt, each device in the world; from rigs.txt, each sensor in its rig",
    recognises,
    samples,
    has_elements=True,
)

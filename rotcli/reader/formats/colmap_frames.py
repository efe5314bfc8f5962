"""COLMAP's frames.txt: a line for each frame, with the inverse of its rig's pose."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .base import File, Format, Sample, Start, row, spec

POSE = spec("colmap:quat")
LEAST = 10  # FRAME_ID RIG_ID QW QX QY QZ TX TY TZ NUM_DATA_IDS; then come three cells for each of those.


def recognises(start: Start) -> bool:
    return re.match(r"\s*# Frame list.*\n#\s*FRAME_ID,\s*RIG_ID", start.text) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    for number, line in file.lines():
        cells = line.split()
        if not cells or cells[0].startswith("#"):
            continue
        if len(cells) < LEAST or cells[LEAST - 1] != f"{(len(cells) - LEAST) / 3:g}":
            yield Sample(POSE, None, number, {}, problem="it is not two ids, a pose, a count and so many data ids.")
        else:
            data = {"name": cells[0], "RIG_ID": cells[1], "DATA_IDS": " ".join(cells[LEAST:])}
            yield row(POSE, cells[2:6], number, data, position=cells[6:9])


FORMAT = Format(
    "colmap-frames",
    "COLMAP frames.txt",
    "Cameras",
    "Each frame's rig in the world, named by its FRAME_ID",
    recognises,
    samples,
    has_elements=True,
)

"""COLMAP's frames.txt and frames.bin: a record for each frame, with the inverse of its rig's pose."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError
from . import colmap
from .base import File, Format, Sample, Start, row

FIRST_SENSOR = rb"..\0\0[\0\1]\0\0\0"  # A count of sensors, and the type of one.


def recognises(start: Start) -> bool:
    has_header = re.search(r"(?m)^#\s*FRAME_ID,\s*RIG_ID", start.text[:5000]) is not None
    return has_header or colmap.starts_with_pose(start.data, 16, after=FIRST_SENSOR)


def samples(file: File, _: str) -> Iterator[Sample]:
    for line, frame in colmap.records(file, colmap.frame):
        if isinstance(frame, InputError):
            yield Sample(None, None, line, {}, problem=str(frame))
        else:
            data = {"name": frame.id, "RIG_ID": frame.rig, "DATA_IDS": " ".join(map(" ".join, frame.data))}
            yield row(colmap.POSE, frame.pose[:4], line, data, position=frame.pose[4:])


FORMAT = Format(
    "colmap-frames",
    "COLMAP frames",
    "Cameras",
    "From frames.txt or frames.bin, each frame's rig in the world, named by its FRAME_ID",
    recognises,
    samples,
    has_elements=True,
)

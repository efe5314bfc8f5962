"""g2o pose graphs: a line for each vertex and for each edge."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .base import File, Format, Sample, Series, Start, row, spec

IDS = {"VERTEX_SE3:QUAT": ("id",), "EDGE_SE3:QUAT": ("from", "to")}  # Then come x y z qx qy qz qw.
POSE = spec("quat:xyzw")


def recognises(start: Start) -> bool:
    return re.search(r"(?m)^(?:VERTEX|EDGE)_SE3:QUAT\s", start.text) is not None


def series(file: File) -> list[Series]:
    tags = {line.split(None, 1)[0] for _, line in file.lines() if line.strip()}
    return [Series(tag, is_main=tag.startswith("VERTEX")) for tag in IDS if tag in tags]


def samples(file: File, tag: str) -> Iterator[Sample]:
    ids = IDS[tag]
    for number, line in file.lines():
        first, *cells = line.split() or [""]
        if first == tag:
            pose = cells[len(ids) :]
            yield row(POSE, pose[3:7], number, dict(zip(ids, cells)), position=pose[:3])


FORMAT = Format(
    "g2o",
    "g2o pose graph",
    "Robots",
    "Each vertex in the world; or with `--select EDGE`, each edge's second vertex in its first",
    recognises,
    samples,
    series,
)

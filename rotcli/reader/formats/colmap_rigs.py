"""COLMAP's rigs.txt and rigs.bin: a record for each rig, with the inverse of each sensor's pose in it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError
from . import colmap
from .base import File, Format, Sample, Start, row


def recognises(start: Start) -> bool:
    return re.search(r"(?m)^#\s*RIG_ID,\s*NUM_SENSORS", start.text) is not None or _is_binary_rigs(start.data)


def _is_binary_rigs(data: bytes) -> bool:
    """A rig may have no quaternion to know it by. But the file is small, and its records must fill it exactly."""
    fields = colmap.BinaryFields(data)
    try:
        rigs = [colmap.rig(fields) for _ in range(fields.count("Q"))] if colmap.BINARY_START.match(data) else []
    except InputError:
        return False
    kinds = {sensor.split()[0] for rig in rigs for sensor in rig.sensors}
    return fields.offset == len(data) and bool(kinds) and kinds <= set(colmap.SENSOR_TYPES.values())


def samples(file: File, _: str) -> Iterator[Sample]:
    for line, rig in colmap.records(file, colmap.rig):
        if isinstance(rig, InputError):
            yield Sample(None, None, line, {}, problem=str(rig))
            continue
        for sensor, pose in rig.sensors.items():
            data = {"name": f"rig {rig.id}/{sensor}", "reference": f"rig {rig.id}"}
            yield row(colmap.POSE, pose[:4], line, data, pose[4:]) if pose else Sample(colmap.POSE, None, line, data)


FORMAT = Format(
    "colmap-rigs",
    "COLMAP rigs",
    "Cameras",
    "From rigs.txt or rigs.bin, each sensor in its rig",
    recognises,
    samples,
    has_elements=True,
)

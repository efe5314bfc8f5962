"""The transforms.json of nerfstudio, instant-ngp and NeRF's Blender scenes: a pose for each frame."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from .base import File, Format, Sample, Start, spec, unscaled
from .cameras import block_and_translation, json_numbers

POSE = spec("nerfstudio:matrix")
LISTS = ("frames", "test_frames")
ROUNDING = 1e-3  # Entries that move by less when the scale is divided out stay as written.


def recognises(start: Start) -> bool:
    has_frames = re.search(r'"(?:test_)?frames"\s*:\s*\[\s*\{', start.text) is not None
    has_pose = re.search(r'"transform_matrix(?:_start)?"\s*:\s*\[', start.text) is not None
    return start.text.lstrip().startswith("{") and has_frames and has_pose


def samples(file: File, _: str) -> Iterator[Sample]:
    document = file.json()
    frames = [frame for key in LISTS for frame in document.get(key, ())]
    if not frames:
        raise file.error(f'it has no "frames" at its top level, only: {", ".join(list(document)[:20])}.')
    has_times = any("time" in frame for frame in frames)
    for number, frame in enumerate(frames, 1):
        data = {"name": str(frame.get("file_path", f"frames.{number - 1}"))}
        if has_times:
            data["time"] = str(frame.get("time", ""))
        try:
            yield _sample(file, frame, number, data)
        except InputError as error:
            yield Sample(POSE, None, number, data, problem=f"{data['name']}: {error}")


def _sample(file: File, frame: dict[str, Any], number: int, data: dict[str, str]) -> Sample:
    rows = frame.get("transform_matrix", frame.get("transform_matrix_start"))
    if rows is None:
        return Sample(POSE, None, number, data)
    block, translation = block_and_translation(json_numbers(rows))
    rotation = unscaled(block)
    if all(abs(a - b) < ROUNDING for a, b in zip(block, rotation)):
        return Sample(POSE, block, number, data, translation)
    file.note("its matrices include a scale, which is divided out.")
    return Sample(POSE, rotation, number, data, translation)


FORMAT = Format(
    "nerfstudio",
    "nerfstudio transforms",
    "Cameras",
    "Each frame's camera (right, up, back) in the world, with any scale divided out; also instant-ngp's. "
    "Read whole, up to 50 MB",
    recognises,
    samples,
    has_elements=True,
)

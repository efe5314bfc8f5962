"""The reconstruction.json of OpenSfM and OpenDroneMap: a list of reconstructions, each with its shots."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from .. import limits
from ..source import Source
from .base import File, Format, Sample, Series, Start, spec
from .cameras import json_numbers

POSE = spec("opencv:rotvec:inverse")
PARTS = ("shots", "rig_instances", "rig_cameras")
LARGEST = 1000 * limits.MEGABYTE


def recognises(start: Start) -> bool:
    def has(key: str) -> bool:
        return re.search(rf'"{key}"\s*:\s*\{{', start.text) is not None

    is_list = re.match(r'\s*\[\s*\{\s*"', start.text) is not None
    has_camera = has("cameras") and '"projection_type"' in start.text
    return is_list and (has_camera or (has("shots") and '"rotation"' in start.text and '"camera"' in start.text))


def _text(file: File) -> str:
    file.check_size(LARGEST)
    text = "".join(Source(file.path, file.watcher, file.name))
    if not re.search(r"\}\s*\]\s*\Z", text[-1000:]):
        raise file.error("it is cut short.", text.count("\n"))
    return text


def series(file: File) -> list[Series]:
    text = _text(file)
    offered = [Series(part, is_main=part == "shots") for part in PARTS if re.search(rf'"{part}"\s*:\s*\{{\s*"', text)]
    return offered or [Series("cameras, with no shots", has_attitude=False)]


def _members(file: File, part: str) -> Iterator[dict[str, Any]]:
    """Yield one part of each reconstruction. The points, which are nearly all of a file, are never parsed."""
    text = _text(file)
    for match in re.finditer(rf'"{part}"\s*:\s*(?=\{{)', text):
        try:
            yield json.JSONDecoder().raw_decode(text, match.end())[0]
        except json.JSONDecodeError as error:
            raise file.error(f"it is not valid JSON ({error.msg.lower()}).", error.lineno) from None


def samples(file: File, part: str) -> Iterator[Sample]:
    poses = [(i, *member) for i, members in enumerate(_members(file, part)) for member in members.items()]
    has_several = len({i for i, _, _ in poses}) > 1
    if has_several:
        file.assume("it holds several reconstructions, which share a world only if GPS or control points tied them.")
    has_times = any(member.get("capture_time") for _, _, member in poses)  # It is 0 where it is not known.
    for number, (reconstruction, name, member) in enumerate(poses, 1):
        data = {"name": name}
        if has_several:
            data["reconstruction"] = str(reconstruction)
        if has_times:
            data["time (s)"] = str(member.get("capture_time") or "")
        try:
            rotation, translation = (json_numbers(member.get(key, []), 3) for key in ("rotation", "translation"))
            yield Sample(POSE, rotation, number, data, translation)
        except InputError as error:
            yield Sample(POSE, None, number, data, problem=f"{name}: {error}")


FORMAT = Format(
    "opensfm",
    "OpenSfM reconstruction",
    "Cameras",
    "Each shot's camera (right, down, forward) in the world; or `--select rig_instances` or `rig_cameras`. "
    "Read whole, up to 1,000 MB",
    recognises,
    samples,
    series,
    has_elements=True,
)

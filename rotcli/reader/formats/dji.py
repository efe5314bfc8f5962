"""DJI's XMP tags, wherever they were found: the gimbal's angles, and the aircraft's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from .base import File, Sample, Series, row, spec

SERIES = {
    "gimbal": (spec("dji:angles"), ("GimbalYawDegree", "GimbalPitchDegree", "GimbalRollDegree")),
    # The aircraft has the same axes as its camera, but --change-axes must not take it for a camera.
    "flight": (spec("px4:angles:deg"), ("FlightRollDegree", "FlightPitchDegree", "FlightYawDegree")),
}
ANGLES = {tag.lower() for _, tags in SERIES.values() for tag in tags}
PLACE = ("GPSLatitude", "GPSLongitude", "AbsoluteAltitude", "RelativeAltitude")
ABSENT = ("", "-")  # exiftool -f prints the dash.
HOLDS = (
    "`--select gimbal` for the camera or `--select flight` for the aircraft: forward, right, down in north, east, down"
)


class Photo(NamedTuple):
    line: int
    name: str
    tags: dict[str, str]  # By ``key``.
    columns: dict[str, str] | None = None  # A table's cells, under its own names.


@lru_cache(4096)
def key(tag: str) -> str:
    """Return one spelling for XMP:GimbalYawDegree# and "Gimbal Yaw Degree". Older firmware misspells longitude."""
    return re.sub(r"^.*:|[ #]", "", tag).lower().replace("longtitude", "longitude")


def series(photos: Iterable[Photo]) -> list[Series]:
    held: set[str] = set()
    for photo in photos:
        held |= {name for name in SERIES if _angles(photo, name)}
        if len(held) == len(SERIES):
            break
    return [Series(name) for name in SERIES if name in held] or [Series("none of DJI's angles", has_attitude=False)]


def _angles(photo: Photo, name: str) -> list[str]:
    cells = (photo.tags.get(key(tag), "").strip() for tag in SERIES[name][1])
    return [cell for cell in cells if cell not in ABSENT]


def samples(file: File, photos: Iterable[Photo], name: str) -> Iterator[Sample]:
    of, tags = SERIES[name]
    for photo in photos:
        data, angles = {"name": photo.name} | _passing(photo, tags), _angles(photo, name)
        if name == "gimbal" and "1" in (photo.tags.get("camreverse"), photo.tags.get("gimbalreverse")):
            file.assume("its camera or gimbal is marked as upside down. The angles are taken to include that.")
        if len(angles) == len(tags):
            yield row(of, angles, photo.line, data)
        else:
            problem = f"{photo.name or 'it'} has only some of {', '.join(tags)}." if angles else ""
            yield Sample(of, None, photo.line, data, problem=problem)


def _passing(photo: Photo, read: tuple[str, ...]) -> dict[str, str]:
    if photo.columns is None:
        return {tag: photo.tags.get(key(tag), "") for tag in PLACE}
    taken = set(map(key, read))
    return {name: cell for name, cell in photo.columns.items() if key(name) not in taken}

"""A DJI photo in JPEG, TIFF or DNG. Its XMP is plain text among the image's bytes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ...errors import InputError, Place
from . import dji
from .base import File, Format, Sample, Series, Start

PREFIX = b"drone-dji:"
TAG = re.compile(PREFIX + rb"""(\w{1,80})(?:\s*=\s*["']([^"'<]{0,200})["']|>([^<]{0,200})</)""")  # Or an element.


def recognises(start: Start) -> bool:
    """Any photo is claimed, since a TIFF may have its XMP at the end."""
    return start.data.startswith((b"\xff\xd8\xff", b"II*\x00", b"MM\x00*"))


def _photo(file: File) -> dji.Photo:
    tags: dict[str, str] = {}
    with file.mapped() as data:
        for name, attribute, element in TAG.findall(data):
            # A preview further on may have XMP of its own.
            tags.setdefault(dji.key(name.decode()), (attribute or element).decode(errors="replace").strip())
    return dji.Photo(1, os.path.basename(file.name), tags)


def series(file: File) -> list[Series]:
    photo = _photo(file)
    if dji.ANGLES.isdisjoint(photo.tags):
        problem = "it is an image with no attitude. rotcli reads only DJI's gimbal and flight angles, from the XMP."
        raise InputError(f"{problem} Export the cameras from the program that aligned the photos.", Place(file.name))
    return dji.series([photo])


def samples(file: File, name: str) -> Iterator[Sample]:
    return dji.samples(file, [_photo(file)], name)


FORMAT = Format(
    "dji-photo", "DJI photo", "Flight", f"From a JPEG, TIFF or DNG, {dji.HOLDS}", recognises, samples, series
)

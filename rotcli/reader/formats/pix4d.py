"""Pix4D's calibrated_camera_parameters.txt: a legend, and then a block of lines for each image."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError
from .. import expression
from .base import File, Format, Sample, Start, numbers, spec

POSE = spec("opencv:matrix")  # Its camera has OpenCV's axes, and not those of Pix4D's omega, phi and kappa.
IMAGE = re.compile(r"\s*(\S.*?)\s+[0-9]+\s+[0-9]+\s*")
PERSPECTIVE_LINES = 9  # K (3), two kinds of distortion, the position, the matrix (3).

Lines = list[list[str]]


def recognises(start: Start) -> bool:
    legend = r"\s*fileName\s+imageWidth\s+imageHeight\s*\n(?:.*\n){0,12}camera position t.*\n\s*camera rotation R"
    return re.match(legend, start.text) is not None


def _images(file: File) -> Iterator[tuple[int, str, Lines]]:
    """Yield each image's line and name, with the lines under it."""
    first, name, below = 0, "", Lines()
    for number, line in file.lines():
        words = line.split()
        is_numbers = all(expression.plain(word) is not None for word in words)
        if not is_numbers and (image := IMAGE.fullmatch(line[:1000])):
            if name:
                yield first, name, below
            first, name, below = number, image[1], []
        elif words and name:
            below.append(words)
    if name:
        yield first, name, below


def samples(file: File, _: str) -> Iterator[Sample]:
    is_perspective = any("camera matrix K" in line for _, (_, line) in zip(range(5), file.lines()))
    if not is_perspective:
        file.assume("its lens is not a perspective one. Its matrix and position are taken to mean the same.")
    file.note("its matrices take the world to the camera, and are transposed.")
    count = PERSPECTIVE_LINES if is_perspective else 0
    for line, name, below in _images(file):
        count = count or max(len(below), 4)
        try:
            if len(below) != count:
                raise InputError(f"it has {len(below)} lines where {count} belong.")
            position, *rows = (numbers(words, 3) for words in below[-4:])
            # The matrix is Rᵀ but the position is t itself, so no inverse spec would fit both.
            yield Sample(POSE, [x for column in zip(*rows) for x in column], line, {"name": name}, position)
        except InputError as error:
            yield Sample(POSE, None, line, {"name": name}, problem=f"{name}: {error}")


FORMAT = Format(
    "pix4d",
    "Pix4D calibrated camera parameters",
    "Cameras",
    "Each image's camera (right, down, forward) in the project's local frame, without its offset",
    recognises,
    samples,
    has_elements=True,
)

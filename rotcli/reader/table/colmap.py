"""The rows of COLMAP's images.txt: a line for each image, and then a line of its points."""

from __future__ import annotations

from .. import cells

NAMES = ["IMAGE_ID", "QW", "QX", "QY", "QZ", "TX", "TY", "TZ", "CAMERA_ID", "NAME"]


def is_points(row: list[str]) -> bool:
    return len(row) % 3 == 0 and all(map(cells.is_number, row[-3:]))


def with_name_joined(row: list[str]) -> list[str]:
    """An image's name may hold spaces."""
    return [*row[: len(NAMES) - 1], " ".join(row[len(NAMES) - 1 :])]

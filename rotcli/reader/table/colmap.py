"""COLMAP's images.txt: a line for each image, and then a line of its points."""

from __future__ import annotations

import re

from .. import cells

NAMES = ["IMAGE_ID", "QW", "QX", "QY", "QZ", "TX", "TY", "TZ", "CAMERA_ID", "NAME"]


def has_header(head: str) -> bool:
    return re.search(r"(?im)^#\s*" + ", ?".join(NAMES), head[:5000]) is not None


def mend(row: list[str]) -> list[str] | None:
    """Leave out a line of points, and join a name that holds spaces."""
    if len(row) % 3 == 0 and all(map(cells.is_number, row[-3:])):
        return None
    return [*row[: len(NAMES) - 1], " ".join(row[len(NAMES) - 1 :])]

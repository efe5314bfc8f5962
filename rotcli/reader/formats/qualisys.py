"""Qualisys Track Manager's 6DOF export, as TSV."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from .. import expression
from .base import File, Format, Sample, Series, Start, row, spec
from .mocap_common import Frame, Rows, all_frames, distinct, is_blank, is_untracked, line_starting, rows_from, short_row

# The matrix is read, since what the angles mean is a setting that the file does not keep.
MATRIX = spec("matrix:order=147258369:mm")
RESIDUAL, ROTATION, GAP = 6, 7, 16  # Where they start in a body's cells, after X, Y, Z and three angles.
STRIDE = GAP + 1
FIRST_KEY = "NO_OF_FRAMES"


class Take(NamedTuple):
    settings: dict[str, list[str]]
    labels: list[str]  # Empty if the export has no such row.
    rows: Rows

    @property
    def bodies(self) -> list[str]:
        return distinct(name for name in self.settings.get("BODY_NAMES", []) if name)

    def setting(self, key: str) -> str:
        return "".join(self.settings.get(key, [])[:1])


def recognises(start: Start) -> bool:
    patterns = (line_starting(FIRST_KEY), line_starting("DATA_INCLUDED") + "[236]D")
    return all(re.search(pattern, start.text) for pattern in patterns)


def _take(file: File) -> Take:
    rows = ((number, [cell.strip() for cell in cells]) for number, cells in rows_from(file, FIRST_KEY))
    settings: dict[str, list[str]] = {}
    for number, cells in rows:
        if "Rot[0]" in cells:
            return Take(settings, cells, rows)
        if is_blank(cells[0]) or expression.plain(cells[0].replace(",", ".")) is not None:
            return Take(settings, [], chain([(number, cells)], rows))
        settings[cells[0]] = cells[1:]
    return Take(settings, [], rows)


def series(file: File) -> list[Series]:
    take = _take(file)
    if (kind := take.setting("DATA_INCLUDED")) != "6D":
        raise file.error(f"it has no attitude. It holds the {kind} positions of markers; export the 6D data.")
    if take.setting("NO_OF_BODIES") not in ("", str(len(take.bodies))):
        raise file.error("BODY_NAMES does not name as many bodies as NO_OF_BODIES says.")
    return [Series(name) for name in take.bodies]


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    take = _take(file)
    file.note("it states no unit of length; its positions are taken as mm.")
    bodies = [take.bodies.index(name) for name in names]
    return all_frames(file, names, _frames(take, bodies), take.setting("NO_OF_FRAMES"))


def _leading(labels: list[str], cells: list[str]) -> list[str]:
    """Return the names of the columns before the first body."""
    if labels:
        return ["time (s)" if label == "Time" else label for label in labels[: labels.index("Rot[0]") - ROTATION]]
    return ["Frame", "time (s)"] if len(cells) % STRIDE in (1, 2) else []  # The last gap may be left off.


def _frames(take: Take, bodies: list[int]) -> Iterator[Frame]:
    rate, count = expression.plain(take.setting("FREQUENCY")), len(take.bodies)  # An external clock has no rate.
    for frame, (number, cells) in enumerate(take.rows):
        leading = _leading(take.labels, cells)
        width = len(leading) + STRIDE * count - 1
        if len(cells) < width or any(cells[width:]) or any(cells[len(leading) + GAP :: STRIDE]):
            yield [short_row(number, len(cells), width)] * len(bodies)
            continue
        data = {key: cell.replace(",", ".") for key, cell in zip(leading, cells)}
        if rate:
            data.setdefault("time (s)", repr(frame / rate))
        starts = [len(leading) + STRIDE * body for body in bodies]
        yield [_sample(cells[start : start + GAP], number, data) for start in starts]


def _sample(written: list[str], line: int, shared: dict[str, str]) -> Sample:
    cells = [cell.replace(",", ".") for cell in written]
    data = shared | {"Residual": cells[RESIDUAL]}
    if is_untracked(cells[ROTATION:]):
        return Sample(MATRIX, None, line, data)
    return row(MATRIX, cells[ROTATION:], line, data, cells[:3])


FORMAT = Format(
    "qualisys",
    "Qualisys TSV",
    "Graphics and motion capture",
    "A rigid body of a 6D export in its reference, from its matrix and not its angles. Positions are taken as mm",
    recognises,
    series=series,
    mixed_samples=samples,
)

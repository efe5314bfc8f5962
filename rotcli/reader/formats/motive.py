"""OptiTrack Motive's CSV export: a line of settings, rows that say what each column is, then the frames."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from ...errors import quoted
from ...forms.spec import Spec
from .base import File, Format, Sample, Series, Start, row, spec
from .mocap_common import Rows, all_frames, distinct, is_blank, is_untracked, line_starting, rows_from, short_row

LENGTHS = {"Meters": ":m", "Centimeters": ":cm", "Millimeters": ":mm"}
FIRST_KEY = "Format Version"
MOST_HEADINGS = 20

Columns = dict[str, int]  # Of one body, by names such as "Rotation X".


def recognises(start: Start) -> bool:
    return re.search(line_starting(FIRST_KEY) + r"\d.*(?:Take Name|Rotation Type)", start.text) is not None


def _header(file: File, rows: Rows) -> tuple[dict[str, str], dict[str, Columns]]:
    """Return the settings, and each body's columns. Newer versions label the rows, and add one for a bone's parent."""
    first = [cell.strip() for cell in next(rows)[1]]
    headings: list[list[str]] = []
    for _, (_, cells) in zip(range(MOST_HEADINGS), rows):
        headings.append([cell.strip() for cell in cells])
        if headings[-1][0] == "Frame":
            break
    if len(headings) < 4 or headings[-1][0] != "Frame":
        raise file.error("its rows of types, names and labels, down to Frame and Time, are incomplete.", file.line)
    bodies: dict[tuple[str, ...], Columns] = {}
    for i, (*owner, quantity, axis) in list(enumerate(zip_longest(*headings, fillvalue="")))[2:]:
        bodies.setdefault(tuple(owner), {})[f"{quantity} {axis}".strip()] = i
    # Those that turn come first, so that a marker of the same name cannot take theirs.
    owners = sorted((owner for owner in bodies if any(owner)), key=lambda owner: "Rotation X" not in bodies[owner])
    names = distinct(owner[1] for owner in owners)
    return dict(zip(first[::2], first[1::2])), {name: bodies[owner] for name, owner in zip(names, owners)}


def series(file: File) -> list[Series]:
    _, bodies = _header(file, rows_from(file, FIRST_KEY))
    return [Series(name, has_attitude="Rotation X" in body) for name, body in bodies.items()]


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    rows = rows_from(file, FIRST_KEY)
    settings, bodies = _header(file, rows)
    kind, length = settings.get("Rotation Type", ""), LENGTHS.get(settings.get("Length Units", ""), "")
    if kind == "Quaternion":
        of, axes = spec(f"quat:xyzw{length}"), "XYZW"
    elif sorted(kind) == list("XYZ") and not any("Rotation W" in bodies[name] for name in names):
        of, axes = spec(f"euler:{kind}{length}"), kind
        file.assume(f"its {kind} angles are assumed to be about the moved axes. Export quaternions to be sure.")
    else:
        raise file.error(f"the Rotation Type {quoted(kind)} is not known, or does not fit the columns.", 1)
    if settings.get("Coordinate Space") == "Local":
        file.note("its coordinate space is local, so a bone is in its parent bone.")
    is_resampled = settings.get("Capture Frame Rate") != settings.get("Export Frame Rate")
    stated = "" if is_resampled else settings.get("Total Exported Frames", "")
    wanted = [_Body(of, axes, bodies[name]) for name in names]
    return all_frames(file, names, ([body.sample(cells, line) for body in wanted] for line, cells in rows), stated)


class _Body:
    def __init__(self, of: Spec, axes: str, columns: Columns) -> None:
        self.spec, self.columns, self.width = of, (0, 1, *columns.values()), max(columns.values()) + 1
        self.rotation = [columns[f"Rotation {axis}"] for axis in axes]
        self.position = [columns[f"Position {axis}"] for axis in "XYZ" if "Position X" in columns]
        others = {key: i for key, i in columns.items() if i not in self.rotation + self.position}
        self.others = {"Frame": 0, "time (s)": 1} | others

    def sample(self, written: list[str], line: int) -> Sample:
        if len(written) < self.width:
            return short_row(line, len(written), self.width)
        cells = {i: written[i].strip().replace(",", ".") for i in self.columns}  # Decimal commas too.
        rotation, data = [cells[i] for i in self.rotation], {key: cells[i] for key, i in self.others.items()}
        is_missing = is_untracked(rotation) if len(rotation) == 4 else all(map(is_blank, rotation))
        if is_missing:
            return Sample(self.spec, None, line, data)
        return row(self.spec, rotation, line, data, [cells[i] for i in self.position])


FORMAT = Format(
    "motive",
    "Motive CSV",
    "Graphics and motion capture",
    "A rigid body or a bone in the world, or in a local export a bone in its parent. Euler angles are assumed to be "
    "intrinsic, with a warning",
    recognises,
    series=series,
    mixed_samples=samples,
)

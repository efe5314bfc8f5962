"""COLMAP's images.txt and images.bin, or the folder of a model, as a table with COLMAP's own column names."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from ...core import pose, quaternion
from ...core.matrix import distance
from ...core.vector import norm
from ...errors import InputError, plural
from .. import expression
from . import colmap, containers
from .base import File, Format, Start
from .colmap import BinaryFields, Record, RecordFields

NAMES = ["IMAGE_ID", "QW", "QX", "QY", "QZ", "TX", "TY", "TZ", "CAMERA_ID", "NAME"]
HEADER = re.compile(r"(?i)#\s*" + r"[,;\s]+".join(NAMES))
CAMERA_AND_NAME = rb".{4}[ -\xff]"
POINT_BYTES = 24
ROUNDING = 1e-5  # Poses that differ by less are the same.


def recognises(start: Start) -> bool:
    return HEADER.search(start.text[:5000]) is not None or colmap.starts_with_pose(
        start.data, 12, after=CAMERA_AND_NAME
    )


def _binary_row(fields: BinaryFields) -> list[str]:
    cells = [*fields.take("I"), *fields.pose(), *fields.take("I"), fields.string()]
    fields.skip(fields.count("Q") * POINT_BYTES)
    return cells


def _text_rows(file: File) -> Iterator[list[str]]:
    """Yield the cells of each line, or none for a line that is not an image. So an error gives the right line."""
    follows_image, count, stated = False, 0, 0
    for number, line in file.lines():
        if header := re.match(r"#\s*Number of images: *([0-9]{1,12})", line):
            stated = int(header[1])
        is_image = not re.match(r"\s*(?:#|$)", line) and not (follows_image and _is_points(line))
        follows_image, count = is_image, count + is_image
        cells = _cells(line) if is_image else []
        if 0 < len(cells) < len(NAMES):
            problem = f"there are {len(cells)} cells where an image has {len(NAMES)}."
            file.notices.bad_row(f"{file.name} ({file.title})", number, InputError(problem))
            cells = []
        yield cells
    if count < stated:
        file.assume(f"its header counts {plural(stated, 'image')} and it holds {count}, so it may be cut short.")


def _cells(line: str) -> list[str]:
    """A name may hold spaces. A file that has been through a spreadsheet has another delimiter."""
    delimiter = re.match(r"\s*\w+\s*([,;])", line)
    return [" ".join(cell.split()) for cell in line.split(delimiter and delimiter[1], len(NAMES) - 1)]


def _is_points(line: str) -> bool:
    """Points are X Y POINT3D_ID, many times over. Some tools leave their line out."""
    first = line.replace(",", " ").replace(";", " ").split(None, 12)[:12]
    return len(first) % 3 == 0 and None not in map(expression.plain, first)


def _rows(file: File) -> Iterator[list[str]]:
    if colmap.is_binary(file):
        return (cells for _, cells in colmap.binary_records(file, _binary_row))
    rows = _text_rows(file)
    first = next(rows, [])  # It is usually a comment, and then the names take its line.
    return chain([first], rows) if first else rows


def _member(folder: File, name: str) -> File:
    return File(
        os.path.join(folder.path, name), os.path.join(folder.name, name), folder.title, folder.notices, folder.watcher
    )


def _model_rows(folder: File) -> Iterator[list[str]]:
    """Read a model as COLMAP does: the binary files if there are both, and the poses from its frames if it has any."""
    ending = ".bin" if os.path.isfile(os.path.join(folder.path, "images.bin")) else ".txt"
    images, frames, rigs = (_member(folder, name + ending) for name in ("images", "frames", "rigs"))
    if not os.path.getsize(images.path):
        raise images.error("it is empty.")
    by_frames = _poses_by_image(frames, rigs) if os.path.isfile(frames.path) and os.path.isfile(rigs.path) else {}
    for cells in _rows(images):
        if cells and cells[0] in by_frames and _differ(_pose(images, cells[1:8]), by_frames[cells[0]]):
            folder.assume(f"images{ending} and frames{ending} disagree. The frames' poses are used, as in COLMAP.")
            cells[1:8] = [repr(x) for part in by_frames[cells[0]] for x in part]
        yield cells


def _poses_by_image(frames: File, rigs: File) -> dict[str, pose.Pose]:
    sensors = {rig.id: rig.sensors for rig in _whole(rigs, colmap.rig)}
    return {
        image: pose.compose(_pose(rigs, in_sensor), _pose(frames, frame.pose))
        for frame in _whole(frames, colmap.frame)
        for sensor, image in frame.data
        if sensor.startswith("CAMERA") and (in_sensor := sensors.get(frame.rig, {}).get(sensor))
    }


def _whole(file: File, parse: Callable[[RecordFields], Record]) -> Iterator[Record]:
    for line, record in colmap.records(file, parse):
        if isinstance(record, InputError):
            raise file.error(str(record), line)
        yield record


def _pose(file: File, cells: list[str]) -> pose.Pose:
    values = file.numbers(cells, 7, file.line)
    return pose.Pose(quaternion.normalize(values[:4]), values[4:])


def _differ(a: pose.Pose, b: pose.Pose) -> bool:
    angle = quaternion.angle_of(quaternion.between(a.q, b.q), "rad")
    return bool(angle > ROUNDING or distance(a.t, b.t) > ROUNDING * max(1, norm(a.t)))


def table(file: File, _: str) -> Iterator[str]:
    rows = _model_rows(file) if os.path.isdir(file.path) else _rows(file)
    text, has_images = containers.header(NAMES), False
    while block := list(islice(rows, containers.ROWS)):
        text += "".join(",".join(map(containers.cell, cells)) + "\n" for cells in block)
        if has_images := has_images or any(block):
            yield text
            text = ""
    if not has_images:
        raise file.error("it holds no image with a pose.")


FORMAT = Format(
    "colmap-images",
    "COLMAP images",
    "Cameras",
    "From images.txt, images.bin or a model's folder, each camera (right, down, forward) in the world. In a folder "
    "that has frames and rigs, their poses win, as in COLMAP",
    recognises,
    table=table,
    preset="colmap",
)

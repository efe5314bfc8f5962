"""Biovision's BVH: a skeleton, then a line of every joint's channels for each frame."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from ...core.vector import Vector
from ...errors import InputError, listing, plural
from ...forms.rotations import Reading, Rows
from .base import File, Format, Sample, Series, Start, numbers, row, spec
from .frames import WORLD, Frame, reading
from .mocap_common import all_frames, distinct, short_row
from .scene_frames import short_names

CHANNEL = re.compile("[xyz](?:position|rotation|scale)")


@dataclass
class SkeletonJoint:
    name: str
    parent: int | None  # Its place among the joints.
    offset: list[str] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)  # By channel, in the file's order.

    @property
    def is_root(self) -> bool:
        return self.parent is None

    @property
    def turns(self) -> list[str]:
        return [channel for channel in self.columns if channel.endswith("rotation")]


def recognises(start: Start) -> bool:
    return re.match(r"\s*HIERARCHY\s+ROOT\s", start.text) is not None


def _skeleton(file: File, lines: Iterator[tuple[int, str]]) -> dict[str, SkeletonJoint]:
    joints: list[SkeletonJoint] = []
    width, enclosing = 0, list[int]()
    for number, line in lines:
        key, *words = re.sub("[{}]", " ", line).split() or [""]
        key = key.upper()
        if key == "MOTION":
            return dict(zip(distinct(joint.name for joint in joints), joints))
        if key in ("ROOT", "JOINT"):
            joints.append(SkeletonJoint(" ".join(words), None if key == "ROOT" else (enclosing or [0])[-1]))
        elif key == "OFFSET" and not joints[-1].offset:  # A second is that of an End Site.
            joints[-1].offset = words
        elif key == "CHANNELS":
            columns = {word.lower(): width + i for i, word in enumerate(words[1:])}
            if joints[-1].columns or words[:1] != [str(len(columns))] or not all(map(CHANNEL.fullmatch, columns)):
                raise file.error("these are not one joint's channels, as in CHANNELS 1 Zrotation.", number)
            joints[-1].columns = columns
            width += len(columns)
        for brace in re.findall("[{}]", line):
            if brace == "{":
                enclosing.append(len(joints) - 1)
            elif enclosing:
                enclosing.pop()
    raise file.error("it has a skeleton but no MOTION, and may be cut short.", file.line)


def _setting(file: File, lines: Iterator[tuple[int, str]], key: str) -> str:
    line = next((line for _, line in lines if line.strip()), "")
    label, _, value = line.partition(":")
    if label.lower().split() != key.lower().split():
        raise file.error(f'"{key}:" belongs here.', file.line)
    file.numbers(value, 1, file.line)
    return value.strip()


def series(file: File) -> list[Series]:
    return [Series(name, joint.is_root, bool(joint.turns)) for name, joint in _skeleton(file, file.lines()).items()]


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    lines = file.lines()
    joints = _skeleton(file, lines)
    count, step = _setting(file, lines, "Frames"), Decimal(_setting(file, lines, "Frame Time"))
    width = sum(len(joint.columns) for joint in joints.values())
    if len(names) == 1 and joints[names[0]].is_root and len(joints) > 1:
        file.note(f"{names[0]} is the root; --select chooses among its {plural(len(joints), 'joint')}.")
    _note_two_positions(file, {name: joints[name] for name in names})
    return all_frames(file, names, _motion(lines, [joints[name] for name in names], width, step), count)


def _note_two_positions(file: File, joints: dict[str, SkeletonJoint]) -> None:
    if replaced := [name for name, joint in joints.items() if _has_two_positions(file, joint)]:
        channels = f"the position channels of {listing(replaced, 3)}"
        file.note(f"{channels} replace its OFFSET, as in Blender. Some tools add the two.")


def _has_two_positions(file: File, joint: SkeletonJoint) -> bool:
    return any(file.numbers(joint.offset, 3, None)) and any(channel.endswith("position") for channel in joint.columns)


def _motion(
    lines: Iterator[tuple[int, str]], joints: list[SkeletonJoint], width: int, step: Decimal
) -> Iterator[list[Sample]]:
    readers = [_reader(joint) for joint in joints]
    filled = ((number, line.split()) for number, line in lines if line.strip())
    for frame, (number, cells) in enumerate(filled):
        if len(cells) != width:
            yield [short_row(number, len(cells), width)] * len(joints)
        else:
            data = {"time (s)": f"{frame * step:f}"}
            yield [read(cells, number, data) for read in readers]


def _reader(joint: SkeletonJoint) -> Callable[[list[str], int, dict[str, str]], Sample]:
    """Return what takes a joint's sample from the cells of a line."""
    angles = spec("euler:" + "".join(channel[0] for channel in joint.turns))
    turns = [joint.columns[channel] for channel in joint.turns]
    moves = [joint.columns.get(f"{axis}position") for axis in "xyz"]

    def read(cells: list[str], line: int, data: dict[str, str]) -> Sample:
        position = [fixed if i is None else cells[i] for i, fixed in zip(moves, joint.offset)]
        return row(angles, [cells[i] for i in turns], line, data, position)

    return read


def frames(file: File) -> Iterator[Frame]:
    """Yield each joint in its parent."""
    lines = file.lines()
    joints = _skeleton(file, lines)
    channels, rows = _whole_motion(file, lines, sum(len(joint.columns) for joint in joints.values()))
    _note_two_positions(file, joints)
    names = short_names(list(joints), list(joints).__getitem__)
    for name, joint in zip(names, joints.values()):
        parent = WORLD if joint.parent is None else names[joint.parent]
        read = partial(_readings, file, joint, channels, rows)
        yield Frame(name, parent, read, samples=len(rows) if joint.columns else 1)


def _whole_motion(file: File, lines: Iterator[tuple[int, str]], width: int) -> tuple[Vector, Rows]:
    """Return a column for each channel."""
    import numpy as np

    count, step = _setting(file, lines, "Frames"), Decimal(_setting(file, lines, "Frame Time"))
    cells, times, total = array("d"), dict[int, str](), 0
    for number, line in (pair for pair in lines if pair[1].strip()):
        try:
            cells.extend(numbers(line, width))
            times[number] = f"{total * step:f}"
        except InputError as error:
            file.notices.bad_row(file.name, number, error)
        total += 1
    if not times:
        raise file.error("its MOTION has no frames.")
    if total < float(count):
        file.notices.bad_row(file.name, file.line, InputError(f"it is cut short, after {total} of its {count} frames."))
    rows = Rows(file.name, list(times), {"time (s)": list(times.values())})
    return list(np.reshape(cells, (len(times), width)).T), rows


def _readings(file: File, joint: SkeletonJoint, channels: Vector, rows: Rows) -> list[Reading]:
    if any(channel.endswith("scale") for channel in joint.columns):
        file.assume("its channels of scale are left out, though they would move the joints below.")
    own = {channel: channels[i] for channel, i in joint.columns.items()}
    position = [own.get(f"{axis}position", fixed) for axis, fixed in zip("xyz", file.numbers(joint.offset, 3, None))]
    angles = spec("euler:" + ("".join(channel[0] for channel in joint.turns) or "x"))
    whole = reading(angles, [own[channel] for channel in joint.turns] or [0 * channels[0]], position, rows)
    return [whole if joint.columns else whole.take(0)]


FORMAT = Format(
    "bvh",
    "BVH",
    "Graphics and motion capture",
    "The root in the world; or with `--select`, any joint in its parent. The file states no unit of length",
    recognises,
    series=series,
    mixed_samples=samples,
    frames=frames,
)

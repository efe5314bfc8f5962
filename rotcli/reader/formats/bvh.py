"""Biovision's BVH: a skeleton, then a line of every joint's channels for each frame."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ...errors import listing, plural
from .base import File, Format, Sample, Series, Start, row, spec
from .mocap_common import Frame, all_frames, distinct, short_row

CHANNEL = re.compile("[xyz](?:position|rotation|scale)")


@dataclass
class Joint:
    name: str
    is_root: bool
    offset: list[str] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)  # By channel, in the file's order.

    @property
    def turns(self) -> list[str]:
        return [channel for channel in self.columns if channel.endswith("rotation")]


def recognises(start: Start) -> bool:
    return re.match(r"\s*HIERARCHY\s+ROOT\s", start.text) is not None


def _skeleton(file: File, lines: Iterator[tuple[int, str]]) -> dict[str, Joint]:
    joints: list[Joint] = []
    width = 0
    for number, line in lines:
        key, *words = re.sub("[{}]", " ", line).split() or [""]
        key = key.upper()
        if key == "MOTION":
            return dict(zip(distinct(joint.name for joint in joints), joints))
        if key in ("ROOT", "JOINT"):
            joints.append(Joint(" ".join(words), key == "ROOT"))
        elif key == "OFFSET" and not joints[-1].offset:  # A second is that of an End Site.
            joints[-1].offset = words
        elif key == "CHANNELS":
            columns = {word.lower(): width + i for i, word in enumerate(words[1:])}
            if joints[-1].columns or words[:1] != [str(len(columns))] or not all(map(CHANNEL.fullmatch, columns)):
                raise file.error("these are not one joint's channels, as in CHANNELS 1 Zrotation.", number)
            joints[-1].columns = columns
            width += len(columns)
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
    frames, step = _setting(file, lines, "Frames"), Decimal(_setting(file, lines, "Frame Time"))
    width = sum(len(joint.columns) for joint in joints.values())
    if len(names) == 1 and joints[names[0]].is_root and len(joints) > 1:
        file.note(f"{names[0]} is the root; --select chooses among its {plural(len(joints), 'joint')}.")
    if replaced := [name for name in names if _has_two_positions(file, joints[name])]:
        channels = f"the position channels of {listing(replaced, 3)}"
        file.note(f"{channels} replace its OFFSET, as in Blender. Some tools add the two.")
    return all_frames(file, names, _frames(lines, [joints[name] for name in names], width, step), frames)


def _has_two_positions(file: File, joint: Joint) -> bool:
    return any(file.numbers(joint.offset, 3, None)) and any(channel.endswith("position") for channel in joint.columns)


def _frames(lines: Iterator[tuple[int, str]], joints: list[Joint], width: int, step: Decimal) -> Iterator[Frame]:
    readers = [_reader(joint) for joint in joints]
    filled = ((number, line.split()) for number, line in lines if line.strip())
    for frame, (number, cells) in enumerate(filled):
        if len(cells) != width:
            yield [short_row(number, len(cells), width)] * len(joints)
        else:
            data = {"time (s)": f"{frame * step:f}"}
            yield [read(cells, number, data) for read in readers]


def _reader(joint: Joint) -> Callable[[list[str], int, dict[str, str]], Sample]:
    """Return what takes a joint's sample from the cells of a line."""
    angles = spec("euler:" + "".join(channel[0] for channel in joint.turns))
    turns = [joint.columns[channel] for channel in joint.turns]
    moves = [joint.columns.get(f"{axis}position") for axis in "xyz"]

    def read(cells: list[str], line: int, data: dict[str, str]) -> Sample:
        position = [fixed if i is None else cells[i] for i, fixed in zip(moves, joint.offset)]
        return row(angles, [cells[i] for i in turns], line, data, position)

    return read


FORMAT = Format(
    "bvh",
    "BVH",
    "Graphics and motion capture",
    "The root in the world; or with `--select`, any joint in its parent. The file states no unit of length",
    recognises,
    series=series,
    mixed_samples=samples,
)

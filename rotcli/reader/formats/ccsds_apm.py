"""CCSDS attitude parameter messages: one epoch, and blocks that each have their own frames."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...errors import listing, quoted
from ..tree.document import Node
from . import ccsds
from .base import File, Format, Sample
from .ccsds_syntax import Keys, below, is_message, is_xml, kvn_lines, xml_segments

PREFIXES = {"QUATERNION": "Q", "EULER_ANGLE": "EULER", "SPIN": "SPIN"}  # Of version 1's keys, as in Q_FRAME_A.
AXIS_ANGLES = {"1": "X_ANGLE", "2": "Y_ANGLE", "3": "Z_ANGLE"}


class AttitudeBlock(NamedTuple):
    kind: str
    keys: Keys
    frames: ccsds.Frames


def samples(file: File, _: str) -> Iterator[Sample]:
    parts = list(_xml_parts(file) if is_xml(file) else _kvn_parts(file))
    blocks = [block for keys in parts for block in _blocks(keys)]
    if not blocks:
        held = listing([*dict.fromkeys(key for keys in parts for key, _ in keys.own)])
        raise file.error(f"it has no quaternion, Euler angles or spin. It holds: {held}.")
    for block in blocks:
        ccsds.describe(block.keys, block.frames)
    first, *others = (ccsds.header(block.keys, block.frames) for block in blocks)
    file.meta |= {key: value for key, value in first.items() if value and all(own[key] == value for own in others)}
    gyros = [_gyro(block, parts) for block in blocks]
    for (kind, keys, pair), gyro in zip(blocks, gyros):
        data = {"name": f"{kind.lower()}/{pair}", "epoch": ccsds.epoch(keys.need("EPOCH"), keys)}
        if any(gyros):
            data |= gyro or ccsds.NO_GYRO
        yield Sample(ccsds.spec_of(kind, keys, pair), ccsds.values_of(kind, _numbers(kind, keys)), keys.line, data)


def _kvn_parts(file: File) -> Iterator[Keys]:
    """Yield each block from X_START to X_STOP, and then the keys outside them, which in version 1 are all."""
    file.check_size()
    outside = keys = Keys(file, 1)
    stop = ""
    for number, line in kvn_lines(file):
        if line in ("META_START", "META_STOP"):
            continue
        if line == stop:
            yield keys
            keys, stop = outside, ""
        elif line.endswith("_START") and "=" not in line:
            if stop:
                raise file.error(f"{quoted(line)} stands where {stop} belongs.", number)
            keys, stop = Keys(file, number, outside), line.removesuffix("START") + "STOP"
        else:
            keys.add_line(line, number)
    if stop:
        raise file.error(f"it ends with no {stop}, so it is cut short.", file.line)
    outside.version()
    yield outside


def _xml_parts(file: File) -> Iterator[Keys]:
    for metadata, segment in xml_segments(file, "APM"):
        metadata.add("EPOCH", next(below(segment, "EPOCH"), Node("")).text.strip())  # Version 1 has it in a block.
        for data in below(segment, "data"):
            yield from (Keys(file, node.line, metadata).add_xml(node) for node in data.children)


def _blocks(keys: Keys) -> Iterator[AttitudeBlock]:
    own = {key for key, _ in keys.own}
    for kind, prefix in PREFIXES.items():
        names = {*ccsds.NAMES[kind], *(AXIS_ANGLES.values() if kind == "EULER_ANGLE" else ())}
        if own & names:  # An Euler block may hold rates alone.
            old_names = (f"{prefix}_FRAME_A", f"{prefix}_FRAME_B", f"{prefix}_DIR")
            yield AttitudeBlock(
                kind, keys, ccsds.frames(keys, old_names) if keys.version() == 1 else ccsds.frames(keys)
            )


def _numbers(kind: str, keys: Keys) -> list[float]:
    """Return a block's numbers. Version 1 names each Euler angle by its axis, so that a name may come twice."""
    by_axis = [(key, value) for key, value in keys.own if key in AXIS_ANGLES.values()]
    if kind != "EULER_ANGLE" or not by_axis:
        return keys.numbers(ccsds.NAMES[kind])
    wanted = [AXIS_ANGLES[axis] for axis in ccsds.sequence(keys)]
    if sorted(wanted) != sorted(key for key, _ in by_axis):
        raise keys.error(f"EULER_ROT_SEQ calls for {listing(wanted)}, and those are not the angles given.")
    waiting = {name: [value for key, value in by_axis if key == name] for name in wanted}
    return keys.file.numbers([waiting[name].pop(0) for name in wanted], 3, keys.line)


def _gyro(block: AttitudeBlock, parts: list[Keys]) -> dict[str, str]:
    """Return the angular velocity between a block's two frames, if there is one in body axes."""
    for keys in parts:
        if not keys.get("ANGVEL_X") or keys.get("EPOCH") != block.keys.get("EPOCH"):
            continue
        pair = ccsds.frames(keys)
        if str(pair) == str(block.frames) and ccsds.is_in_body_axes(keys, pair):
            return ccsds.gyro(keys.file, keys.numbers(ccsds.ANGULAR_VELOCITY), pair)
    return {}


FORMAT = Format(
    "apm",
    "CCSDS APM",
    "Space",
    "Versions 1 and 2, as KVN or XML: each quaternion, Euler or spin block, as the spacecraft's frame in the other, "
    "or else B in A",
    lambda start: is_message(start, "APM"),
    samples,
    has_elements=True,
)

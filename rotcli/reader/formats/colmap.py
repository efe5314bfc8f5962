"""The records of a COLMAP model. Its text and binary files hold the same fields in the same order."""

from __future__ import annotations

import re
import struct
from collections.abc import Callable, Iterator
from mmap import mmap
from typing import NamedTuple, TypeVar

from ...core.vector import norm
from ...errors import InputError, quoted
from .base import File, spec

POSE = spec("colmap:quat")
POSE_BYTES = 56
SENSOR_TYPES = {"0": "CAMERA", "1": "IMU"}
BINARY_START = re.compile(rb".{4}\0{4}", re.DOTALL)  # A count of records, in 64 bits.
Record = TypeVar("Record")


class RecordFields:
    """Gives a record's fields in turn, as text. Each is asked for by its struct code."""

    def take(self, codes: str) -> list[str]:
        raise NotImplementedError

    def count(self, code: str) -> int:
        (text,) = self.take(code)
        if not text.isdecimal():
            raise InputError(f"{quoted(text)} is not a count.")
        return int(text)

    def pose(self) -> list[str]:
        """Return QW QX QY QZ TX TY TZ."""
        return self.take("ddddddd")

    def sensor(self) -> str:
        kind, number = self.take("iI")
        return f"{SENSOR_TYPES.get(kind, kind)} {number}"


class TextFields(RecordFields):
    def __init__(self, line: str) -> None:
        self.left = line.split()

    def take(self, codes: str) -> list[str]:
        if len(self.left) < len(codes):
            raise InputError("the line ends before its last field.")
        taken, self.left = self.left[: len(codes)], self.left[len(codes) :]
        return taken


class BinaryFields(RecordFields):
    def __init__(self, data: bytes | mmap) -> None:
        self.data, self.offset = data, 0

    def take(self, codes: str) -> list[str]:
        start = self.offset
        self.skip(struct.calcsize(f"<{codes}"))
        return list(map(repr, struct.unpack_from(f"<{codes}", self.data, start)))

    def skip(self, size: int) -> None:
        self.offset += size
        if self.offset > len(self.data):
            raise InputError(f"it ends at byte {len(self.data):,}, so it is cut short or damaged.")

    def string(self) -> str:
        start, end = self.offset, self.data.find(b"\0", self.offset)
        self.skip((len(self.data) if end < 0 else end) + 1 - start)
        return self.data[start:end].decode(errors="replace")


class RigFrame(NamedTuple):
    id: str
    rig: str
    pose: list[str]  # The world in the rig.
    data: list[tuple[str, str]]  # Each sensor, and the id of its image.


class Rig(NamedTuple):
    id: str
    sensors: dict[str, list[str]]  # The rig in each, or nothing if that is not known.


def frame(fields: RecordFields) -> RigFrame:
    (number, rig), pose = fields.take("II"), fields.pose()
    return RigFrame(number, rig, pose, [(fields.sensor(), fields.take("Q")[0]) for _ in range(fields.count("I"))])


def rig(fields: RecordFields) -> Rig:
    """The first sensor defines the rig's frame, and has no pose of its own."""
    (number,), count = fields.take("I"), fields.count("I")
    sensors = {fields.sensor(): ["1", "0", "0", "0", "0", "0", "0"]} if count else {}
    for _ in range(count - 1):
        sensor = fields.sensor()
        sensors[sensor] = fields.pose() if fields.count("B") else []
    return Rig(number, sensors)


def starts_with_pose(data: bytes, offset: int, after: bytes) -> bool:
    """The binary files have no magic number. Ask for a unit quaternion at an offset, and a pattern after its pose."""
    if not BINARY_START.match(data) or not re.compile(after, re.DOTALL).match(data, offset + POSE_BYTES):
        return False
    return bool(abs(norm(struct.unpack_from("<4d", data, offset)) - 1) < 0.01)


def is_binary(file: File) -> bool:
    with open(file.path, "rb") as stream:
        return BINARY_START.match(stream.read(8)) is not None


def records(file: File, parse: Callable[[RecordFields], Record]) -> Iterator[tuple[int, Record | InputError]]:
    """Yield each record of a file of frames or rigs after its line or number; for a bad line, its error."""
    if is_binary(file):
        yield from binary_records(file, parse)
        return
    for number, line in file.lines():
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                record = parse(fields := TextFields(line))
                yield number, InputError("the line has more fields than its count says.") if fields.left else record
            except InputError as error:
                yield number, error


def binary_records(file: File, parse: Callable[[BinaryFields], Record]) -> Iterator[tuple[int, Record]]:
    with file.mapped() as data:
        fields = BinaryFields(data)
        total = fields.count("Q")
        for number in range(1, total + 1):
            try:
                record = parse(fields)
            except InputError as error:
                raise file.error(f"in record {number:,} of {total:,}, {error}") from None
            yield number, record
            file.progress(fields.offset, len(data))
        if fields.offset < len(data):
            raise file.error(f"it is damaged: its {total:,} records end at byte {fields.offset:,} of {len(data):,}.")

"""A ROS message as one flat list of values, decoded by its definition.

rosbags builds an object for every nested message and array, which takes several times as long.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from struct import Struct, calcsize
from typing import Any, NamedTuple

from .. import limits

CODES = {"bool": "?", "byte": "B", "char": "B", "octet": "B", "float32": "f", "float64": "d"}
CODES |= {
    "int8": "b",
    "int16": "h",
    "int32": "i",
    "int64": "q",
    "uint8": "B",
    "uint16": "H",
    "uint32": "I",
    "uint64": "Q",
}
LONGEST_ARRAY = 9  # Of numbers, whose values are kept. Longer ones are images, scans or covariances.
PLACEHOLDER = "structure_needs_at_least_one_member"  # The one byte of an empty message, in CDR only.

Values = list[Any]
Step = Callable[[memoryview, int, Values], int]  # Adds the values at an offset, and returns the offset after them.
Definitions = Mapping[str, Any]  # As rosbags parses them.


class Encoding(NamedTuple):
    byte_order: str
    is_cdr: bool  # Then each number is aligned to its size, and a string ends in a zero.


ROS1 = Encoding("<", is_cdr=False)
CDR_BY_HEADER = {b"\0\1": Encoding("<", is_cdr=True), b"\0\0": Encoding(">", is_cdr=True)}


class TypeLayout:
    """Where each field of a type is among the values. A path is "pose.position.x" or "q[0]"."""

    def __init__(self, definitions: Definitions, message_type: str, encoding: Encoding) -> None:
        self.definitions, self.encoding = definitions, encoding
        self.index: dict[str, int] = {}
        self.floats: set[str] = set()
        self.types: dict[str, str] = {}  # Of the message and those nested in it, by a prefix such as "" or "pose.".
        self.lists: dict[str, TypeLayout] = {}  # Of the elements of each list of messages, which is one value.
        self.string_lists: set[str] = set()
        self.steps: list[Step] = []
        self._codes: list[str] = []  # Of the numbers since the last step, which are unpacked together.
        self._add_message("", message_type)
        self._end_numbers()

    def decode_element(self, data: memoryview, offset: int, into: Values) -> int:
        values: Values = []
        for step in self.steps:
            offset = step(data, offset, values)
        into.append(values)
        return offset

    def _add_message(self, prefix: str, message_type: str) -> None:
        if len(self.index) + len(self.types) > limits.COLUMNS:
            raise ValueError(f"its type has more than the limit of {limits.COLUMNS:,} fields")
        self.types[prefix] = message_type
        for name, (kind, detail) in self.definitions[message_type][1]:
            if kind.name == "NAME":
                self._add_message(f"{prefix}{name}.", detail)
            elif kind.name != "BASE":
                self._add_list(prefix + name, detail[0], detail[1] if kind.name == "ARRAY" else None)
            elif detail[0] == "string":
                self._add_step(prefix + name, _string(self.encoding))
            elif name != PLACEHOLDER or self.encoding.is_cdr:
                self._add_number(prefix + name, CODES[detail[0]])

    def _add_list(self, path: str, element: Any, length: int | None) -> None:
        kind, detail = element
        if kind.name == "NAME":
            self.lists[path] = TypeLayout(self.definitions, detail, self.encoding)
            self._add_step(path, _list(self.lists[path].decode_element, length, self.encoding))
        elif detail[0] == "string":
            self.string_lists.add(path)
            self._add_step(path, _list(_string(self.encoding), length, self.encoding))
        elif length is not None and length <= LONGEST_ARRAY:
            for i in range(length):
                self._add_number(f"{path}[{i}]", CODES[detail[0]])
        else:
            self._add_step(path, _skipped(calcsize(CODES[detail[0]]), length, self.encoding))

    def _add_number(self, path: str, code: str) -> None:
        self.index[path] = len(self.index)
        self._codes.append(code)
        if code in "fd":
            self.floats.add(path)

    def _add_step(self, path: str, step: Step) -> None:
        self._end_numbers()
        self.index[path] = len(self.index)
        self.steps.append(step)

    def _end_numbers(self) -> None:
        if self._codes:
            self.steps.append(_numbers(self._codes, self.encoding))
            self._codes = []


def _numbers(codes: list[str], encoding: Encoding) -> Step:
    def padded(offset: int) -> Struct:
        text = encoding.byte_order
        for code in codes:
            padding = -offset % calcsize(code) if encoding.is_cdr else 0
            text, offset = text + "x" * padding + code, offset + padding + calcsize(code)
        return Struct(text)

    by_offset = [padded(offset) for offset in range(8)]

    def step(data: memoryview, offset: int, values: Values) -> int:
        numbers = by_offset[offset % 8]
        values += numbers.unpack_from(data, offset)
        return offset + numbers.size

    return step


def _counter(length: int | None, encoding: Encoding) -> Callable[[memoryview, int], tuple[int, int]]:
    """Return what gives the length of a list or a string, and the offset of its first element."""
    unpack, alignment = Struct(f"{encoding.byte_order}I").unpack_from, 4 if encoding.is_cdr else 1

    def count(data: memoryview, offset: int) -> tuple[int, int]:
        stated = length
        if stated is None:
            offset += -offset % alignment + 4
            (stated,) = unpack(data, offset - 4)
        if stated > len(data) - offset:
            raise ValueError("a list or a string is longer than the message")
        return stated, offset

    return count


def _string(encoding: Encoding) -> Step:
    count = _counter(None, encoding)

    def step(data: memoryview, offset: int, values: Values) -> int:
        length, start = count(data, offset)
        values.append(str(data[start : start + length - encoding.is_cdr], "utf-8", "replace"))
        return start + length

    return step


def _list(element: Step, length: int | None, encoding: Encoding) -> Step:
    count = _counter(length, encoding)

    def step(data: memoryview, offset: int, values: Values) -> int:
        elements: Values = []
        total, offset = count(data, offset)
        for _ in range(total):
            offset = element(data, offset, elements)
        values.append(elements)
        return offset

    return step


def _skipped(size: int, length: int | None, encoding: Encoding) -> Step:
    count = _counter(length, encoding)

    def step(data: memoryview, offset: int, values: Values) -> int:
        total, offset = count(data, offset)
        values.append(None)
        return offset + total * size + (-offset % size if total and encoding.is_cdr else 0)

    return step


class Decoder:
    """Decodes whole messages of one type. Each message in CDR states its own byte order."""

    def __init__(self, definitions: Definitions, message_type: str, is_cdr: bool) -> None:
        encodings = CDR_BY_HEADER if is_cdr else {b"": ROS1}
        self.layouts = {
            header: TypeLayout(definitions, message_type, encoding) for header, encoding in encodings.items()
        }
        self.layout, self.is_cdr = next(iter(self.layouts.values())), is_cdr

    def decode(self, raw: bytes) -> Values:
        layout = self.layouts.get(raw[:2]) if self.is_cdr else self.layout
        if layout is None:
            raise ValueError("it is not in plain CDR")
        data, offset = memoryview(raw)[4 if self.is_cdr else 0 :], 0
        values: Values = []
        for step in layout.steps:
            offset = step(data, offset, values)
        if not 0 <= len(data) - offset <= (3 if self.is_cdr else 0):  # CDR may be padded to four bytes.
            raise ValueError("its size does not fit its definition")
        return values

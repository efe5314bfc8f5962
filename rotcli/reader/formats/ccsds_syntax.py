"""The keys and values of a CCSDS message, from its lines (KVN) or from XML."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...errors import InputError, quoted
from ..tree.document import Node
from .base import File, Start

VERSIONS = {"1": 1, "1.0": 1, "2": 2, "2.0": 2}
XML_ANGLES = {"rotation1": "ANGLE_1", "rotation2": "ANGLE_2", "rotation3": "ANGLE_3"}  # Version 1's names.
MARKER_LINE = re.compile(r"^([^\S\n]*(?:META|DATA)_(?:START|STOP)[^\S\n]*\n)", re.MULTILINE)


class Keys:
    """One part of a message, such as a segment's metadata, with the keys that it has from the parts above it."""

    def __init__(self, file: File, line: int, above: Keys | None = None) -> None:
        self.file, self.line = file, line
        self.values: dict[str, str] = dict(above.values) if above else {}
        self.own: list[tuple[str, str]] = []  # In order, since a name may repeat.

    def add(self, key: str, value: str) -> None:
        self.values[key] = value
        self.own.append((key, value))

    def add_line(self, line: str, number: int) -> None:
        key, equals, value = line.partition("=")
        if not equals:
            raise self.file.error(f"{quoted(line)} stands where a KEY = VALUE belongs.", number)
        self.add(key.strip().upper(), re.sub(r"\[[^\[\]]*\]$", "", value).strip())

    def add_xml(self, node: Node) -> Keys:
        for child in node.children:
            if child.key.startswith("@") or tag(child) == "rotationRates":
                continue
            if child.text.strip():
                self.add(XML_ANGLES.get(tag(child), tag(child)), child.text.strip())
            else:
                self.add_xml(child)
        return self

    def error(self, problem: str) -> InputError:
        return self.file.error(problem, self.line)

    def get(self, key: str) -> str:
        return self.values.get(key, "")

    def need(self, key: str) -> str:
        if not self.get(key):
            raise self.error(f"the part that starts here has no {key}.")
        return self.values[key]

    def numbers(self, names: Sequence[str]) -> list[float]:
        return self.file.numbers([self.need(name) for name in names], None, self.line)

    def version(self) -> int:
        written = self.get("CCSDS_AEM_VERS") or self.get("CCSDS_APM_VERS")
        if written not in VERSIONS:
            raise self.file.error(f"its version is {quoted(written)}, and rotcli knows 1.0 and 2.0.", 1)
        return VERSIONS[written]

    def choice(self, key: str, usual: str, other: str) -> str:
        """Return the value of a key that version 1 must give, and that version 2 fixes at the usual one."""
        if not self.get(key) and self.version() == 1:
            self.file.assume(f"there is no {key}, which is taken as {usual}.")
        value = self.get(key).upper() or usual
        if value not in (usual, other):
            raise self.error(f"{key} is {quoted(value)}, which is neither {usual} nor {other}.")
        return value


def is_message(start: Start, kind: str) -> bool:
    """Tell whether a file is an "AEM" or an "APM". In XML it may be one of several, under a root called ndm."""
    if start.text.lstrip().startswith("<"):
        return re.search(rf"<(?:\w+:)?{kind.lower()}\s[^<>]*\bversion\s*=", start.text) is not None
    lines = (line.strip() for line in start.text.split("\n"))
    first = next((line for line in lines if line and not line.startswith("COMMENT")), "")
    return re.match(rf"CCSDS_{kind}_VERS\s*=", first) is not None


def kvn_parts(file: File) -> Iterator[tuple[int, str]]:
    """Yield whole lines in bulk, with the number of the first. A line such as DATA_START is a part by itself."""
    for number, chunk in file.chunks():
        for part in filter(None, MARKER_LINE.split(chunk) if "TA_ST" in chunk else [chunk]):
            yield number, part
            number += part.count("\n")


def statements(first_line: int, text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines of a text that are neither blank nor comments, with their numbers."""
    for number, written in enumerate(text.split("\n"), first_line):
        if (line := written.strip()) and not line.startswith("COMMENT"):
            yield number, line


def kvn_lines(file: File) -> Iterator[tuple[int, str]]:
    return (statement for number, chunk in file.chunks() for statement in statements(number, chunk))


def is_xml(file: File) -> bool:
    return next(kvn_lines(file))[1].startswith("<")


def tag(node: Node) -> str:
    return node.key.rpartition(":")[2]


def below(node: Node, name: str) -> Iterator[Node]:
    if tag(node) == name:
        yield node
        return
    for child in node.children:
        yield from below(child, name)


def xml_segments(file: File, kind: str) -> Iterator[tuple[Keys, Node]]:
    """Yield each segment, with its metadata and its message's header."""
    for message in below(file.xml(), kind.lower()):
        header = Keys(file, message.line).add_xml(next(below(message, "header"), Node("")))
        header.add(f"CCSDS_{kind}_VERS", message.get("@version"))
        header.version()
        for segment in below(message, "segment"):
            yield Keys(file, segment.line, header).add_xml(next(below(segment, "metadata"), Node(""))), segment

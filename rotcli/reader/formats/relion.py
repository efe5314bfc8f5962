"""RELION's STAR files: blocks of labelled columns, some of which hold each particle's three angles."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import listing
from .base import File, Format, Sample, Series, Start, row, spec

ANGLES = spec("relion:angles:deg")
LABELS = ("rlnAngleRot", "rlnAngleTilt", "rlnAnglePsi")
MAIN = "data_particles"
CELL = re.compile(r""""([^"]*)"(?!\S)|'([^']*)'(?!\S)|(#.*)|(\S+)""")


class Row(NamedTuple):
    block: str
    labels: list[str]
    line: int
    text: str


def recognises(start: Start) -> bool:
    lines = (line.strip() for line in start.text.split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    return re.fullmatch(r"data_[^\s,]*", first) is not None and re.search(r"(?m)^[ \t]*_rln", start.text) is not None


def series(file: File) -> list[Series]:
    blocks = {each.block: each.labels for each in _rows(file)}
    return [
        Series(block, is_main=block == MAIN)
        if set(LABELS) <= set(labels)
        else Series(f"{block} ({listing(labels, 4)})", has_attitude=False)
        for block, labels in blocks.items()
    ]


def samples(file: File, name: str) -> Iterator[Sample]:
    for block, labels, line, text in _rows(file):
        if block != name:
            continue
        cells = _cells(text)
        if len(cells) != len(labels):
            yield Sample(ANGLES, None, line, {}, problem=f"there are {len(cells)} columns for {len(labels)} labels.")
            continue
        data = dict(zip(labels, cells))
        if "rlnTomoSubtomogramRot" in data:
            file.assume("the rlnTomoSubtomogram angles pass through, and are not combined with the particle's own.")
        yield row(ANGLES, [data.pop(label) for label in LABELS], line, data)


def _rows(file: File) -> Iterator[Row]:
    """Yield each row of each loop. A block of labels with their values is one row."""
    block, labels, values, start, is_loop = "", list[str](), list[str](), 0, False
    for number, written in file.lines():
        line = written.strip()
        if line.startswith(("data_", "loop_")) and len(_cells(line)) == 1:
            if values:
                yield Row(block, labels, start, " ".join(values))
            labels, values, start, is_loop = [], [], number, line.startswith("loop_")
            block = block if is_loop else line.split()[0]
        elif line.startswith("_"):
            label, *value = line.split(None, 1)
            labels.append(label[1:])
            if not is_loop:
                values += [match[0] for match in CELL.finditer("".join(value))][:1]
        elif line and not line.startswith("#"):
            yield Row(block, labels, number, line)
    if values:
        yield Row(block, labels, start, " ".join(values))


def _cells(line: str) -> list[str]:
    if not any(mark in line for mark in "\"'#"):
        return line.split()
    return [double or single or bare for double, single, comment, bare in CELL.findall(line) if not comment]


FORMAT = Format(
    "star",
    "RELION STAR file",
    "Materials",
    "Each particle's image in the reference map, from `rlnAngleRot`, `rlnAngleTilt` and `rlnAnglePsi`. "
    "The other columns pass through",
    recognises,
    samples,
    series,
)

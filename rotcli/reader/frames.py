"""Any input as frames in their parents: a model or a bag, an echo of tf, or a table that names them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count

from ..errors import InputError, Place, listing
from ..forms.rotations import Reading, Rows
from ..notices import Notice, Notices
from ..notices.frames import Tree
from ..notices.reading import Conflict
from . import cross_checks, detect, files, pipeline
from .formats.base import numbers
from .formats.frames import Frame, Transforms
from .interpret import time, vocabulary
from .interpret.names import split
from .messages.splitting import Message, YamlSplitter
from .options import ReadOptions, Timing
from .section import Context
from .source import Source
from .tree.document import Node, yaml_tree

ECHOED = "child_frame_id: "
EdgeKey = tuple[str, str, int]  # The child, the parent, and for a row with no time a number of its own.
SOURCES = "a URDF, SDFormat, MJCF, glTF, Godot or BVH file, a SPICE kernel, tf in a bag or echoed"


def read(source: Source, options: ReadOptions, timing: Timing, notices: Notices) -> list[Frame]:
    context = Context(source, options, notices)
    try:
        format = detect.known_format(context)
        if format and format.frames:
            frames = files.frames(format, context, format.frames)
        elif not format and ECHOED in source.start()[1]:
            frames = _of_echo(source, notices)
        else:
            frames = _of_table(source, options, timing, notices)
    except InputError as error:
        raise error.within(source.name) from None
    if not frames:
        raise InputError("it defines no parent and child frames.", Place(source.name))
    return frames


def _of_echo(source: Source, notices: Notices) -> list[Frame]:
    """Read what rostopic echo or ros2 topic echo printed of tf, or of any message with a child_frame_id."""
    pairs: dict[tuple[str, str], Transforms] = defaultdict(Transforms)
    for message in _messages(source):
        try:
            for node in _stamped(yaml_tree(message.text)):
                header = node.first("header") or node
                child, parent = node.get("child_frame_id").lstrip("/"), header.get("frame_id").lstrip("/")
                if not child or not parent:
                    raise InputError("a transform lacks its frame_id or its child_frame_id.")
                rotation, position = _pose(node)
                pairs[child, parent].add(_nanoseconds(header), message.line, rotation, position)
        except InputError as error:
            notices.bad_row(source.name, message.line, error)
    return [samples.frame(*pair, source.name, notices) for pair, samples in pairs.items()]


def _messages(source: Source) -> Iterator[Message]:
    splitter = YamlSplitter()
    for chunk in source:
        yield from splitter.split(chunk)
    if last := splitter.finish():
        yield last


def _stamped(node: Node) -> Iterator[Node]:
    if node.first("child_frame_id"):
        yield node
    else:
        for child in node.children:
            yield from _stamped(child)


def _pose(node: Node) -> tuple[list[float], list[float]]:
    while inner := node.first("transform") or node.first("pose"):
        node = inner
    rotation = node.first("rotation") or node.first("orientation")
    position = node.first("translation") or node.first("position")
    if not rotation or not position or not all(map(rotation.get, "xyzw")):
        raise InputError("a transform lacks some of its numbers, and may be cut short.")
    return numbers(map(rotation.get, "xyzw")), numbers(map(position.get, "xyz"))


def _nanoseconds(header: Node) -> int:
    stamp = header.first("stamp") or Node("stamp")
    parts = stamp.get("sec") or stamp.get("secs", "0"), stamp.get("nanosec") or stamp.get("nsecs", "0")
    if not all(re.fullmatch("[0-9]{1,10}", part) and int(part) < 2**32 for part in parts):
        raise InputError("a stamp is not whole seconds and nanoseconds.")
    return int(parts[0]) * 10**9 + int(parts[1])


class _OfSeveralFrames(Notices):
    """A log's rows should be about one frame, but here they are meant not to be."""

    def warn(self, notice: Notice, rows: int = 0) -> None:
        if notice.kind is not Conflict.SEVERAL_SUBJECTS:
            super().warn(notice, rows)


def _of_table(source: Source, options: ReadOptions, timing: Timing, notices: Notices) -> list[Frame]:
    """Rows with a time are the samples of their pair of frames. Each other row is an edge of its own."""
    own, untimed = _OfSeveralFrames(notices.say, notices.skip_bad), count(1)
    edges: dict[EdgeKey, list[tuple[Reading, list[int]]]] = defaultdict(list)
    for reading in cross_checks.of_one_input(pipeline.readings(source, options, own), own):
        for key, rows in _rows_by_edge(reading.rows, timing, untimed, own).items():
            edges[key].append((reading, rows))
    notices.include(own)
    return [
        Frame(name, parent, partial(_taken, parts), samples=sum(len(rows) for _, rows in parts))
        for (name, parent, _), parts in edges.items()
    ]


def _rows_by_edge(rows: Rows, timing: Timing, untimed: Iterator[int], notices: Notices) -> dict[EdgeKey, list[int]]:
    from .clock import data_column

    cells = rows.data | rows.aside
    name, parent = _column(vocabulary.FRAME_NAMES, cells), _column(vocabulary.PARENT_NAMES, cells)
    if name is None or parent is None:
        raise InputError(
            f"it does not say which frame is in which. Give {SOURCES}, or a table with the columns name and reference."
            + (f" Its other columns are: {listing(list(cells))}." if cells else "")
        )
    clock = data_column(timing.column, rows, "--time") if timing.column else time.likeliest(cells)
    by_edge: dict[EdgeKey, list[int]] = defaultdict(list)
    for i, (child, above) in enumerate(zip(map(_plain, cells[name]), map(_plain, cells[parent]))):
        if child and above:
            by_edge[child, above, 0 if clock and cells[clock][i].strip() else next(untimed)].append(i)
        elif child:
            notices.note(Tree.ROOT_ROW(Place(rows.name), column=parent))
        else:
            notices.warn(Tree.UNNAMED(rows.place(i), column=name), rows=1)
    return by_edge


def _plain(name: str) -> str:
    """An accent may be written as one character or as two."""
    return unicodedata.normalize("NFC", name.strip())


def _column(endings: Sequence[str], names: Iterable[str]) -> str | None:
    """Return the name that is the earliest of some endings, as field.header.frame_id is "frame id"."""
    by_ending = {" ".join(split(name.rpartition(".")[2])): name for name in reversed(list(names))}
    return next((by_ending[ending] for ending in endings if ending in by_ending), None)


def _taken(parts: Sequence[tuple[Reading, list[int]]]) -> list[Reading]:
    return [reading.take(rows[0] if len(rows) == 1 else rows) for reading, rows in parts]

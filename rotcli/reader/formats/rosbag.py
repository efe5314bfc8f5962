"""ROS 1 and ROS 2 bags, through rosbags. The kind of storage is told from the content, never from the name."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ...errors import InputError, cut
from . import ros_messages
from .base import File, Format, Sample, Series, Start

ROS1, MCAP, SQLITE = b"#ROSBAG V", b"\x89MCAP", b"SQLite format 3\x00"
PROGRESS_STEP = 1000  # Messages.


def recognises(start: Start) -> bool:
    if start.data.startswith(SQLITE):
        return re.search(rb"CREATE TABLE\W+topics\b", start.data) is not None
    return start.data.startswith((ROS1, MCAP))


def _reader(path: str) -> Any:
    from rosbags import rosbag1, rosbag2
    from rosbags.rosbag2.storage_mcap import McapReader
    from rosbags.rosbag2.storage_sqlite3 import Sqlite3Reader

    if os.path.isdir(path):
        return rosbag2.Reader(Path(path))
    with open(path, "rb") as stream:
        start = stream.read(len(SQLITE))
    if start == SQLITE:
        return Sqlite3Reader(Path(quote(os.path.realpath(path), safe="/\\:")))  # It puts the path in a URI as it is.
    return rosbag1.Reader(Path(path)) if start.startswith(ROS1) else McapReader(Path(path))


@contextmanager
def _opened(file: File) -> Iterator[Any]:
    reader = _reader(file.path)
    try:
        reader.open()
    except Exception as error:  # A cut-off bag has lost its index, which comes last.
        end = f", in its {os.path.getsize(file.path):,} bytes," if os.path.isfile(file.path) else ""
        raise file.error(f"its header or index{end} cannot be read, so it may be cut short: {error}") from None
    with closing(reader):
        yield reader


def _decoder(connection: Any) -> Callable[[bytes, str], Any] | None:
    """Return what decodes a topic's messages, or None if they cannot hold a rotation."""
    from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore

    encoding, definition = getattr(connection.ext, "serialization_format", "ros1"), connection.msgdef
    if encoding not in ("ros1", "cdr"):
        return None
    if not definition.data:  # Before ROS 2 Iron, a .db3 held no definitions.
        store = get_typestore(Stores.LATEST)
        is_known = connection.msgtype in store.fielddefs
        has_rotation = is_known and "Quaternion" in connection.msgtype + store.generate_msgdef(connection.msgtype)[0]
        return store.deserialize_cdr if has_rotation else None
    if "Quaternion" not in connection.msgtype + definition.data:
        return None
    store = get_typestore(Stores.EMPTY)
    if definition.format.name == "IDL":
        texts = filter(str.strip, re.split(r"(?m)^=+\nIDL: .*\n", definition.data))
        store.register({name: fields for text in texts for name, fields in get_types_from_idl(text).items()})
    else:
        store.register(get_types_from_msg(definition.data, connection.msgtype))
    return store.deserialize_ros1 if encoding == "ros1" else store.deserialize_cdr


def _messages(file: File, reader: Any, topics: Collection[str]) -> Iterator[tuple[str, int, int, Any]]:
    """Yield the messages of some topics, each after its topic, its number there and its time of receipt."""
    counts, topic = dict.fromkeys(topics, 0), min(topics)
    try:
        connections = [c for c in reader.connections if c.topic in topics]
        decoders = {kind: _decoder(c) for kind, c in {(c.msgtype, c.msgdef): c for c in connections}.items()}
        wanted = {c.id: decode for c in connections if (decode := decoders[c.msgtype, c.msgdef])}
        if not wanted:  # To rosbags, no connections means all of them.
            return
        total = sum(c.msgcount for c in connections)
        for done, (connection, received, raw) in enumerate(reader.messages([c for c in connections if c.id in wanted])):
            topic = connection.topic
            yield topic, counts[topic] + 1, received, wanted[connection.id](raw, connection.msgtype)
            counts[topic] += 1
            if done % PROGRESS_STEP == 0:
                file.progress(done, total)
    except Exception as error:
        problem = f"message {counts[topic] + 1:,} of {topic} cannot be decoded ({cut(str(error), 150)})."
        raise file.error(problem) from None


def _series_in(file: File, reader: Any, topic: str) -> list[Series]:
    """Read only as far as is needed: a new frame can turn up at any time, and an Imu's attitude can start late."""
    found: dict[str, Series] = {}
    messages = _messages(file, reader, [topic])
    try:
        first = list(islice(messages, 1))
    except InputError as error:  # A type that changed between ROS releases should not cost the other topics.
        file.assume(f"{error.problem} That topic is left out.")
        first = []
    for *_, message in chain(first, messages):
        for name, part in ros_messages.parts(topic, message):
            if name not in found or not found[name].has_attitude:
                found[name] = Series(name, False, bool(ros_messages.attitude(part)), ros_messages.has_gyro(part))
        if topic in found and (found[topic].has_attitude or ros_messages.quaternion_field(message) is None):
            break
    return list(found.values()) or [Series(topic, has_attitude=False)]


def series(file: File) -> list[Series]:
    with _opened(file) as reader:
        topics = sorted({connection.topic for connection in reader.connections})
        return [found for topic in topics for found in _series_in(file, reader, topic)]


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    with _opened(file) as reader:
        wanted = set(names)
        topics = {c.topic for c in reader.connections if any(f"{name} ".startswith(f"{c.topic} ") for name in names)}
        for topic, number, received, message in _messages(file, reader, topics):
            for name, part in ros_messages.parts(topic, message):
                if name in wanted:
                    yield name, ros_messages.sample(part, number, received)


FORMAT = Format(
    "rosbag",
    "ROS bag",
    "Robots",
    "From a .bag, .db3, .mcap or a bag's folder: each topic with an orientation, and each tf pair (the child in its "
    "parent), is a series; an Imu gives its gyro too. Messages stream, but a ROS 1 bag's index is held whole",
    recognises,
    series=series,
    mixed_samples=samples,
    library="rosbags",
    extra="ros",
)

"""The channels and raw messages of a bag. Its kind of storage is told from the content, never from the name."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from . import mcap
from .base import File
from .mcap import McapChannel, Message

ROS1, SQLITE = b"#ROSBAG V", b"SQLite format 3\x00"
PROGRESS_STEP = 1000  # Messages.


class _Rosbags:
    """A ROS 1 bag, a .db3 or a ROS 2 bag's folder, through rosbags."""

    def __init__(self, file: File, reader: Any) -> None:
        self.file, self.reader = file, reader
        self.channels = {
            each.id: McapChannel(
                each.topic,
                each.msgtype,
                encoding=getattr(each.ext, "serialization_format", "ros1"),
                definition=each.msgdef.data,
                is_idl=each.msgdef.format.name == "IDL",
            )
            for each in reader.connections
        }

    def messages(self, channels: Collection[int]) -> Iterator[Message]:
        connections = [each for each in self.reader.connections if each.id in channels]
        total = sum(each.msgcount for each in connections)
        for done, (connection, received, raw) in enumerate(self.reader.messages(connections)):
            yield received, connection.id, bytes(raw)
            if done % PROGRESS_STEP == 0:
                self.file.progress(done, total)


Bag = _Rosbags | mcap.Reader


@contextmanager
def opened(file: File) -> Iterator[Bag]:
    start = b""
    if not os.path.isdir(file.path):
        with open(file.path, "rb") as stream:
            if (start := stream.read(len(SQLITE))).startswith(mcap.MAGIC):
                yield mcap.Reader(file, stream)
                return
    reader = _rosbags_reader(file.path, start)
    try:
        reader.open()
    except Exception as error:  # A cut-off bag has lost its index, which comes last.
        end = f", in its {os.path.getsize(file.path):,} bytes," if start else ""
        raise file.error(f"its header or index{end} cannot be read, so it may be cut short: {error}") from None
    with closing(reader):
        yield _Rosbags(file, reader)


def _rosbags_reader(path: str, start: bytes) -> Any:
    from rosbags import rosbag1, rosbag2
    from rosbags.rosbag2.storage_sqlite3 import Sqlite3Reader

    if start == SQLITE:
        return Sqlite3Reader(Path(quote(os.path.realpath(path), safe="/\\:")))  # It puts the path in a URI as it is.
    return rosbag1.Reader(Path(path)) if start.startswith(ROS1) else rosbag2.Reader(Path(path))

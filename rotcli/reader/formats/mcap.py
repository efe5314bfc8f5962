"""The MCAP container, of any profile. rosbags' own reader refuses a file that holds anything but ROS 2."""

from __future__ import annotations

import os
from bisect import bisect_right
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from struct import Struct
from typing import BinaryIO, NamedTuple
from zlib import crc32

from ...errors import quoted
from .base import File
from .recorders import cut_short

MAGIC = b"\x89MCAP0\r\n"
FOOTER, SCHEMA, CHANNEL, MESSAGE, CHUNK, MESSAGE_INDEX, DATA_END = 2, 3, 4, 5, 6, 7, 15  # Kinds of record.
RECORD_HEADER = Struct("<BQ")  # The kind, and the length of what follows.
MESSAGE_HEADER = Struct("<H4xQ8x")  # The channel, and the time of receipt.
CHUNK_HEADER = Struct("<Q8xQI")  # The first time, and the size and CRC of its records.
INDEX_HEADER = Struct("<HI")  # The channel, and the size of its entries.
LONGEST_RUN = 1 << 20  # Bytes of messages outside any chunk that are read together.

Message = tuple[int, int, bytes]  # Its time of receipt, its channel and its data.


class McapChannel(NamedTuple):
    topic: str
    message_type: str
    encoding: str  # Of its messages: cdr, ros1, json, protobuf.
    definition: str
    is_idl: bool


@dataclass(eq=False, repr=False)
class _Span:
    """A chunk, or a run of messages that are in none."""

    start: int
    end: int
    first_time: int
    is_chunk: bool
    channels: set[int] = field(default_factory=set)  # Empty if there is no index to tell.


def _prefixed(data: bytes, offset: int, count: int) -> list[bytes]:
    """Return so many fields, each of which follows its length."""
    fields = []
    for _ in range(count):
        start = offset + 4
        offset = start + int.from_bytes(data[offset:start], "little")
        fields.append(data[start:offset])
    return fields


def _id(data: bytes, offset: int = 0) -> int:
    return int.from_bytes(data[offset : offset + 2], "little")


class Reader:
    def __init__(self, file: File, stream: BinaryIO) -> None:
        self.file, self.stream, self.size = file, stream, os.path.getsize(file.path)
        self._spans: list[_Span] = []
        self._schemas: dict[int, list[bytes]] = {0: [b"", b"", b""]}  # Name, encoding and text. 0 stands for none.
        self._channels: dict[int, tuple[int, list[bytes]]] = {}  # Schema; topic and encoding.
        if not self._walk():
            for span in filter(lambda span: span.is_chunk, self._spans):
                data = self._records(span)
                for kind, start, end in _records_in(data):
                    if kind in (SCHEMA, CHANNEL):
                        self._define(kind, data[start:end])
        self.channels = {number: self._channel(*channel) for number, channel in self._channels.items()}

    def _read(self, start: int, size: int) -> bytes:
        self.stream.seek(start)
        return self.stream.read(size)

    def _walk(self) -> bool:
        """Step over the records, without opening a chunk. Return whether the summary defines every channel."""
        offset, is_in_summary, has_summary = len(MAGIC), False, False
        while True:
            head, start = self._read(offset, RECORD_HEADER.size + CHUNK_HEADER.size), offset + RECORD_HEADER.size
            kind, length = RECORD_HEADER.unpack_from(head.ljust(RECORD_HEADER.size, b"\0"))
            if not kind or start + length > self.size:
                cut_short(self.file, offset)
                return False
            if kind == FOOTER:
                return has_summary and all(schema in self._schemas for schema, _ in self._channels.values())
            if kind in (SCHEMA, CHANNEL):
                self._define(kind, self._read(start, length))
            else:
                self._locate(kind, head[RECORD_HEADER.size :], offset, start + length)
            is_in_summary = is_in_summary or kind == DATA_END
            has_summary = has_summary or (is_in_summary and kind == CHANNEL)
            offset = start + length

    def _define(self, kind: int, body: bytes) -> None:
        if kind == SCHEMA:
            self._schemas[_id(body)] = _prefixed(body, 2, 3)
        else:
            self._channels[_id(body)] = _id(body, 2), _prefixed(body, 4, 2)

    def _channel(self, schema: int, fields: list[bytes]) -> McapChannel:
        topic, encoding, name, language, text = (x.decode(errors="replace") for x in fields + self._schemas[schema])
        return McapChannel(topic, name, encoding, text, is_idl=language.endswith("idl"))

    def _locate(self, kind: int, head: bytes, start: int, end: int) -> None:
        last = self._spans[-1] if self._spans else None
        if kind == CHUNK:
            self._spans.append(_Span(start, end, CHUNK_HEADER.unpack_from(head)[0], is_chunk=True))
        elif kind == MESSAGE_INDEX and last:
            last.channels.add(INDEX_HEADER.unpack_from(head)[0])
        elif kind == MESSAGE:
            channel, time = MESSAGE_HEADER.unpack_from(head)
            if not last or last.is_chunk or end - last.start > LONGEST_RUN:
                self._spans.append(last := _Span(start, end, time, is_chunk=False))
            last.end, last.first_time = end, min(time, last.first_time)
            last.channels.add(channel)

    def _records(self, span: _Span) -> bytes:
        data = self._read(span.start, span.end - span.start)
        self.file.progress(span.end, self.size)
        if not span.is_chunk:
            return data
        _, size, checksum = CHUNK_HEADER.unpack_from(data, RECORD_HEADER.size)
        (compression,) = _prefixed(data, offset := RECORD_HEADER.size + CHUNK_HEADER.size, 1)
        start = offset + 4 + len(compression) + 8
        data = data[start : start + int.from_bytes(data[start - 8 : start], "little")]
        if compression:
            data = self._decompressed(data, compression.decode(errors="replace"), size)
        if len(data) != size or (checksum and checksum != crc32(data)):
            raise self.file.error(f"it is damaged: the chunk at byte {span.start:,} does not fit its size or its CRC.")
        return data

    def _decompressed(self, data: bytes, compression: str, size: int) -> bytes:
        from rosbags.rosbag2.storage_mcap import DECOMPRESSORS

        if compression not in DECOMPRESSORS:
            raise self.file.error(f"its compression is {quoted(compression)}, and rotcli knows zstd and lz4.")
        return DECOMPRESSORS[compression](data, size)

    def messages(self, channels: Collection[int]) -> Iterator[Message]:
        """Yield them in order of receipt. Chunks may overlap in time, so a message may wait for the next chunk."""
        spans = [span for span in self._spans if not span.channels or not span.channels.isdisjoint(channels)]
        spans.sort(key=lambda span: span.first_time)
        waiting: list[Message] = []
        for span, later in zip(spans, [*spans[1:], None]):
            waiting += _messages_in(self._records(span), channels)
            waiting.sort(key=itemgetter(0))
            ready = bisect_right(waiting, later.first_time, key=itemgetter(0)) if later else len(waiting)
            yield from waiting[:ready]
            del waiting[:ready]


def _records_in(data: bytes) -> Iterator[tuple[int, int, int]]:
    """Yield each record's kind, and where its body starts and ends."""
    end = 0
    while end < len(data):
        kind, length = RECORD_HEADER.unpack_from(data, end)
        start = end + RECORD_HEADER.size
        end = start + length
        yield kind, start, end


def _messages_in(data: bytes, channels: Collection[int]) -> Iterator[Message]:
    for kind, start, end in _records_in(data):
        if kind == MESSAGE:
            channel, time = MESSAGE_HEADER.unpack_from(data, start)
            if channel in channels:
                yield time, channel, data[start + MESSAGE_HEADER.size : end]

"""CCSDS attitude ephemeris messages: segments of dated rows, each read by its own keys."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from ...core.vector import Vector
from ...errors import InputError, listing, quoted
from ...forms import meta
from ..table.chunks import Cutter
from ..table.layout import Shape
from . import ccsds, ccsds_rates
from .base import GYRO, BadRow, File, Format, SampleBlock, numbers
from .ccsds_syntax import Keys, below, is_message, is_xml, kvn_parts, statements, xml_segments

# How many numbers follow the epoch. The rotation comes first, and then any rates.
WIDTHS = {"QUATERNION": 4, "QUATERNION/DERIVATIVE": 8, "QUATERNION/RATE": 7, "QUATERNION/ANGVEL": 7}
WIDTHS |= {"EULER_ANGLE": 3, "EULER_ANGLE/DERIVATIVE": 6, "EULER_ANGLE/RATE": 6, "EULER_ANGLE/ANGVEL": 6}
WIDTHS |= {"SPIN": 4, "SPIN/NUTATION": 7, "SPIN/NUTATION_MOM": 7}
MARKERS = ("META_START", "META_STOP", "DATA_START", "DATA_STOP")  # In this order, once for each segment.
EPOCH = re.compile(r"\d{4}-(?:\d\d-\d\d|\d{3})T\d\d:\d\d:\d\d(?:\.\d*)?Z?|[-+]?\d+(?:\.\d*)?")
EPOCHS = re.compile(rf"(?:(?:{EPOCH.pattern})\n)+")
BLOCK = 4096  # Rows of XML.


class Segment:
    def __init__(self, keys: Keys, state: Keys | None = None) -> None:
        """In XML the numbers go by their names, and ``state`` is the first row."""
        self.keys, self.frames = keys, ccsds.frames(keys)
        self.type = keys.need("ATTITUDE_TYPE").upper().replace(" ", "")
        if self.type not in WIDTHS:
            raise keys.error(f"ATTITUDE_TYPE is {quoted(self.type)}, and rotcli knows {listing(list(WIDTHS))}.")
        self.kind = self.type.partition("/")[0]
        has_order = self.kind == "QUATERNION" and state is None
        is_scalar_first = has_order and keys.choice("QUATERNION_TYPE", usual="LAST", other="FIRST") == "FIRST"
        self.spec = ccsds.spec_of(self.kind, keys, self.frames, is_scalar_first)
        rates = ccsds_rates.NAMES[self.type] if ccsds_rates.are_clear(self.type, keys, self.frames) else ()
        self.has_rates = bool(rates) and (state is None or any(map(state.get, rates)))
        self.has_gyro = self.has_rates and self.type.endswith("ANGVEL") and ccsds.is_in_body_axes(keys, self.frames)
        self.names = ccsds.NAMES[self.kind] + (rates if self.has_rates else ())
        self.width = WIDTHS[self.type] if state is None else len(self.names)

    @property
    def stated(self) -> dict[str, str]:
        """Its keys that travel with the rows."""
        stated = ccsds.header(self.keys, self.frames) | {key: self.keys.get(key) for key in meta.INTERPOLATION}
        stated |= {key: ccsds.epoch(self.keys.get(key), self.keys) for key in meta.USEABLE}
        return stated | {meta.RATE_TYPE: "" if self.type in ("QUATERNION", "EULER_ANGLE") else self.type}


class _Rows:
    """Makes the blocks of one segment."""

    def __init__(self, segment: Segment, shared: dict[str, str]) -> None:
        self.segment, self.shared = segment, shared  # The cells that are the same in all its rows.

    def of_text(self, first_line: int, text: str) -> Iterator[SampleBlock | BadRow]:
        width = self.segment.width
        cut = Cutter(Shape(" ", width + 1, list(range(1, width + 1)), decimal_commas=False)).cut(text)
        if cut and not cut.odd and EPOCHS.fullmatch(cut.others):
            epochs = cut.others.split("\n")[:-1]
            yield self._block(range(first_line, first_line + len(epochs)), epochs, list(cut.numbers))
        else:
            yield from self.of_cells((number, line.split()) for number, line in statements(first_line, text))

    def of_cells(self, rows: Iterable[tuple[int, list[str]]]) -> Iterator[SampleBlock | BadRow]:
        good: list[tuple[int, str, list[float]]] = []
        for line, (epoch, *cells) in rows:
            try:
                if not EPOCH.fullmatch(epoch):
                    raise InputError(f"{quoted(epoch)} is not an epoch.")
                good.append((line, epoch, numbers(cells, self.segment.width)))
            except InputError as error:
                yield from self._gathered(good)
                yield BadRow(line, str(error))
                good = []
        yield from self._gathered(good)

    def _gathered(self, rows: Sequence[tuple[int, str, list[float]]]) -> Iterator[SampleBlock]:
        if rows:
            lines, epochs, written = zip(*rows)
            yield self._block(lines, list(epochs), list(np.array(written).T))

    def _block(self, lines: Sequence[int], epochs: list[str], columns: Vector) -> SampleBlock:
        segment = self.segment
        if "Z" in "".join(epochs):
            epochs = [ccsds.epoch(epoch, segment.keys) for epoch in epochs]
        data = {"epoch": epochs} | {name: [cell] * len(lines) for name, cell in self.shared.items()}
        values = ccsds.values_of(segment.kind, columns)
        if segment.has_rates:
            rates = columns[len(values) :]
            omega = ccsds_rates.angular_velocity(
                segment.type, segment.keys, segment.frames, segment.spec, values, rates
            )
            data |= {meta.column_name(key): _texts(x + 0.0) for key, x in zip(meta.ANGULAR_VELOCITY, omega)}
            if segment.has_gyro:
                data |= {name: _texts(np.radians(x)) for name, x in zip(GYRO, omega)}
        return SampleBlock(segment.spec, values, lines, data)


def _texts(column: np.ndarray) -> list[str]:
    return list(map(repr, column.tolist()))


def blocks(file: File) -> Iterator[SampleBlock | BadRow]:
    return _xml_blocks(file) if is_xml(file) else _kvn_blocks(file)


def _kvn_blocks(file: File) -> Iterator[SampleBlock | BadRow]:
    readers = iter(_survey(file, [part for _, part in _segments_and_rows(file) if isinstance(part, Segment)]))
    for line, part in _segments_and_rows(file):
        if isinstance(part, Segment):
            rows = next(readers)
        else:
            yield from rows.of_text(line, part)


def _segments_and_rows(file: File) -> Iterator[tuple[int, Segment | str]]:
    """Yield each segment, and then the text of its rows in parts, each with the number of its first line."""
    header = keys = Keys(file, 1)
    expected = MARKERS[0]
    for first_line, text in kvn_parts(file):
        if expected == "DATA_STOP" and text.strip() not in MARKERS:
            yield first_line, text
            continue
        for number, line in statements(first_line, text):
            if line == expected:
                expected = MARKERS[(MARKERS.index(line) + 1) % len(MARKERS)]
                if line == "META_START":
                    header.version()
                    keys = Keys(file, number, header)
                elif line == "DATA_START":
                    yield number, Segment(keys)
            elif "=" in line and (expected == "META_STOP" or keys is header):
                keys.add_line(line, number)
            else:
                raise file.error(f"{quoted(line)} stands where {expected} belongs.", number)
    if expected != MARKERS[0]:
        raise file.error(f"it ends with no {expected}, so it is cut short.", file.line)


def _xml_blocks(file: File) -> Iterator[SampleBlock | BadRow]:
    parts = [(keys, list(below(node, "attitudeState"))) for keys, node in xml_segments(file, "AEM")]
    segments = [Segment(keys, Keys(file, keys.line).add_xml(nodes[0]) if nodes else keys) for keys, nodes in parts]
    for rows, (_, nodes) in zip(_survey(file, segments), parts):
        states = (Keys(file, node.line).add_xml(node) for node in nodes)
        names = ("EPOCH", *rows.segment.names)
        while some := [(state.line, list(map(state.need, names))) for state in islice(states, BLOCK)]:
            yield from rows.of_cells(some)


def _survey(file: File, segments: list[Segment]) -> list[_Rows]:
    """Say what the segments hold, and give the rows of all of them the same columns."""
    if not segments:
        raise file.error("it holds a header and no segment.")
    for segment in segments:
        ccsds.describe(segment.keys, segment.frames)
    stated = [segment.stated for segment in segments]
    if len(segments) > 1:
        stated = [own | {meta.SEGMENT: str(number)} for number, own in enumerate(stated, 1)]
    keys = [key for key in stated[0] if key == meta.TIME_SCALE or any(own[key] for own in stated)]
    blank = dict(ccsds.NO_GYRO) if any(segment.has_gyro for segment in segments) else {}
    if any(segment.has_rates for segment in segments):
        blank |= dict.fromkeys(map(meta.column_name, meta.ANGULAR_VELOCITY), "")
    return [
        _Rows(segment, blank | {meta.column_name(key): own[key] for key in keys})
        for segment, own in zip(segments, stated)
    ]


FORMAT = Format(
    "aem",
    "CCSDS AEM",
    "Space",
    "Versions 1 and 2, as KVN or as XML (which is read whole): the spacecraft's frame in the other, or else B in A, "
    "with its [time scale, frames, segments and rates](time.md#what-travels-with-a-log). An `ANGVEL` in body axes "
    "is also the gyro",
    lambda start: is_message(start, "AEM"),
    blocks=blocks,
)

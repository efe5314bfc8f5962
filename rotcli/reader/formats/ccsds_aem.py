"""CCSDS attitude ephemeris messages: segments of dated rows, each read by its own keys."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError, listing, quoted
from . import ccsds
from .base import File, Format, Sample, numbers
from .ccsds_syntax import Keys, below, is_message, is_xml, kvn_lines, xml_segments

# How many numbers follow the epoch. The rotation comes first, and an angular velocity last.
WIDTHS = {"QUATERNION": 4, "QUATERNION/DERIVATIVE": 8, "QUATERNION/RATE": 7, "QUATERNION/ANGVEL": 7}
WIDTHS |= {"EULER_ANGLE": 3, "EULER_ANGLE/DERIVATIVE": 6, "EULER_ANGLE/RATE": 6, "EULER_ANGLE/ANGVEL": 6}
WIDTHS |= {"SPIN": 4, "SPIN/NUTATION": 7, "SPIN/NUTATION_MOM": 7}
MARKERS = ("META_START", "META_STOP", "DATA_START", "DATA_STOP")  # In this order, once for each segment.
EPOCH = re.compile(r"\d{4}-(?:\d\d-\d\d|\d{3})T\d\d:\d\d:\d\d(?:\.\d*)?Z?|[-+]?\d+(?:\.\d*)?")


class Segment:
    def __init__(self, keys: Keys, is_named: bool = False) -> None:
        self.keys, self.frames = keys, ccsds.frames(keys)
        written = keys.need("ATTITUDE_TYPE").upper().replace(" ", "")
        if written not in WIDTHS:
            raise keys.error(f"ATTITUDE_TYPE is {quoted(written)}, and rotcli knows {listing(list(WIDTHS))}.")
        self.kind, self.width = written.partition("/")[0], WIDTHS[written]
        self.has_gyro = written.endswith("ANGVEL") and ccsds.is_in_body_axes(keys, self.frames)
        has_order = self.kind == "QUATERNION" and not is_named
        is_scalar_first = has_order and keys.choice("QUATERNION_TYPE", usual="LAST", other="FIRST") == "FIRST"
        self.spec = ccsds.spec_of(self.kind, keys, self.frames, is_scalar_first)
        self.names = ccsds.NAMES[self.kind] + (ccsds.ANGULAR_VELOCITY if self.has_gyro else ())

    def sample(self, line: int, cells: list[str], width: int, blank: dict[str, str]) -> Sample:
        data = {"epoch": cells[0], **blank}
        try:
            if not EPOCH.fullmatch(cells[0]):
                raise InputError(f"{quoted(cells[0])} is not an epoch.")
            written = numbers(cells[1:], width)
        except InputError as error:
            return Sample(self.spec, None, line, data, problem=str(error))
        if self.has_gyro:
            data |= ccsds.gyro(self.keys.file, written[-3:], self.frames)
        return Sample(self.spec, ccsds.values_of(self.kind, written), line, data)


def samples(file: File, _: str) -> Iterator[Sample]:
    return _xml_samples(file) if is_xml(file) else _kvn_samples(file)


def _kvn_samples(file: File) -> Iterator[Sample]:
    blank = _survey(file, [segment for segment, _, line in _kvn_rows(file) if line == "DATA_START"])
    for segment, number, line in _kvn_rows(file):
        if line != "DATA_START":
            yield segment.sample(number, line.split(), segment.width, blank)


def _kvn_rows(file: File) -> Iterator[tuple[Segment, int, str]]:
    """Yield each segment with its DATA_START line, and then with each of its rows."""
    header = keys = Keys(file, 1)
    expected = MARKERS[0]
    for number, line in kvn_lines(file):
        if line == expected:
            expected = MARKERS[(MARKERS.index(line) + 1) % len(MARKERS)]
            if line == "META_START":
                header.version()
                keys = Keys(file, number, header)
            elif line == "DATA_START":
                yield (segment := Segment(keys)), number, line
        elif expected == "DATA_STOP" and line not in MARKERS:
            yield segment, number, line
        elif "=" in line and (expected == "META_STOP" or keys is header):
            keys.add_line(line, number)
        else:
            raise file.error(f"{quoted(line)} stands where {expected} belongs.", number)
    if expected != MARKERS[0]:
        raise file.error(f"it ends with no {expected}, so it is cut short.", file.line)


def _xml_samples(file: File) -> Iterator[Sample]:
    found = [(Segment(keys, is_named=True), node) for keys, node in xml_segments(file, "AEM")]
    blank = _survey(file, [segment for segment, _ in found])
    for segment, node in found:
        for state in below(node, "attitudeState"):
            keys = Keys(file, state.line).add_xml(state)
            cells = [keys.need(name) for name in ("EPOCH", *segment.names)]
            yield segment.sample(state.line, cells, len(segment.names), blank)


def _survey(file: File, segments: list[Segment]) -> dict[str, str]:
    """Say what the segments hold. Return the empty cells that give all rows the same columns."""
    if not segments:
        raise file.error("it holds a header and no segment.")
    ccsds.describe(file, [(segment.keys, segment.frames) for segment in segments])
    changing = {
        "the pair of frames": [str(segment.frames) for segment in segments],
        "the time scale": [segment.keys.get("TIME_SYSTEM") for segment in segments],
        "the object": [segment.keys.get("OBJECT_NAME") for segment in segments],
    }
    for what, values in changing.items():
        if len({value.upper() for value in values}) > 1:
            file.assume(
                f"{what} changes between segments, and rows are not converted: {listing([*dict.fromkeys(values)])}."
            )
    return ccsds.NO_GYRO if any(segment.has_gyro for segment in segments) else {}


FORMAT = Format(
    "aem",
    "CCSDS AEM",
    "Space",
    "Versions 1 and 2, as KVN or as XML (which is read whole): the spacecraft's frame in the other, or else B in A. "
    "An `ANGVEL` in body axes comes along as the gyro",
    lambda start: is_message(start, "AEM"),
    samples,
)

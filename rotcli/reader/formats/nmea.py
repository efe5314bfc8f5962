"""NMEA sentences that hold an attitude: the vessel or sensor (forward, right, down) in north, east, down."""

from __future__ import annotations

import re
from binascii import crc_hqx
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import xor
from typing import NamedTuple

from .base import ACCELERATION, GYRO, File, Format, Sample, Series, Start, row, spec

ANGLES, QUATERNION = spec("px4:angles:deg"), spec("px4:quat")
ROTATIONS = {ANGLES: ("roll", "pitch", "yaw"), QUATERNION: ("qw", "qx", "qy", "qz")}
YPR, XYZW, MAGNETIC = ("yaw", "pitch", "roll"), ("qx", "qy", "qz", "qw"), ("mag_x", "mag_y", "mag_z")
POSITION = ("latitude", "longitude", "altitude (m)")
# The fields of each sentence, as far as they are read. Those that are not the rotation pass through, unless unnamed.
SENTENCES = {
    "PSXN,23": ("roll", "pitch", "yaw", "heave (m)"),
    "PASHR": ("time", "yaw", "", "roll", "pitch", "heave (m)"),
    "VNYPR": YPR,
    "VNYMR": (*YPR, *MAGNETIC, *ACCELERATION, *GYRO),
    "VNYBA": (*YPR, "", "", "", *GYRO),  # Its acceleration is without gravity,
    "VNYIA": (*YPR, "", "", "", *GYRO),  # and so is this one's.
    "VNQTN": XYZW,
    "VNQMR": (*XYZW, *MAGNETIC, *ACCELERATION, *GYRO),
    "VNINS": ("time (s)", "week", "status", *YPR, *POSITION),
    "VNISL": (*YPR, *POSITION, "", "", "", *ACCELERATION, *GYRO),
    "VNISE": (*YPR, "", "", "", "", "", "", *ACCELERATION, *GYRO),
}
POLLED = {"VNRRG,08": "VNYPR", "VNRRG,09": "VNQTN", "VNRRG,15": "VNQMR", "VNRRG,27": "VNYMR"}  # Replies, by register.
SENTENCES |= {reply: SENTENCES[same] for reply, same in POLLED.items()}
# Ashtech's $PASHR,POS and the like are other sentences.
NAME = re.compile(r"PSXN,[0-9]+|VNRRG,[0-9]+|PASHR,[A-Z]\w*|\w*")
SENTENCE = re.compile(r'\$([A-Z][A-Z0-9]{3,7},[^$*"]*)(?:\*(\w*))?')
LOGGER_TIME = re.compile(
    r"[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}[T ][0-9:.]{8,}(?:Z|[-+][0-9:]{4,5})?|[0-9]{2}:[0-9]{2}:[0-9.]+|^[0-9]+\.?[0-9]*$"
)


class Sentence(NamedTuple):
    name: str
    line: int
    before: str  # What a logger put in front of it.
    text: str  # Between $ and *.
    checksum: str | None


def recognises(start: Start) -> bool:
    lines = [line for line in start.text[:20_000].split("\n") if line.strip() and not line.startswith("#")]
    return 2 * sum(map(_is_logged_sentence, lines)) >= len(lines) > 0


def _is_logged_sentence(line: str) -> bool:
    """A logger may add a cell or two. With more, this is a table that has a sentence beside its own rotation."""
    return bool(SENTENCE.search(line)) and len(re.findall(r"[,;\t]", SENTENCE.sub("", line))) <= 2


def _sentences(file: File) -> Iterator[Sentence]:
    for number, line in file.lines():
        for match in SENTENCE.finditer("" if line.startswith("#") else line):
            name = NAME.match(match[1])
            yield Sentence(name[0] if name else "", number, line[: line.index("$")], match[1], match[2])


def series(file: File) -> list[Series]:
    names = dict.fromkeys(
        sentence.name for sentence in _sentences(file) if _is_intact(sentence) or sentence.name in SENTENCES
    )
    return [Series(name, has_attitude=name in SENTENCES, has_gyro=GYRO[0] in SENTENCES.get(name, ())) for name in names]


def _is_intact(sentence: Sentence) -> bool:
    """VectorNav can send a 16-bit CRC instead, or XX for no checksum."""
    data, stated = sentence.text.encode(errors="replace"), (sentence.checksum or "").upper()
    return stated in ("XX", f"{crc_hqx(data, 0):04X}" if len(stated) == 4 else f"{reduce(xor, data):02X}")


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    has_checksums = False
    for sentence in _sentences(file):
        has_checksums = has_checksums or sentence.checksum is not None
        if sentence.name not in names:
            continue
        if not has_checksums:
            file.note("its sentences have no checksums.")
        elif not _is_intact(sentence):
            problem = (
                "has no checksum, so it is cut short" if sentence.checksum is None else "does not fit its checksum"
            )
            yield sentence.name, Sample(None, None, sentence.line, {}, problem=f"${sentence.name} {problem}.")
            continue
        yield sentence.name, _sample(sentence)


def _sample(sentence: Sentence) -> Sample:
    labels = SENTENCES[sentence.name]
    cells = [cell.strip() for cell in sentence.text[len(sentence.name) + 1 :].split(",")]
    if len(cells) < len(labels):
        problem = f"${sentence.name} has {len(cells)} fields, where at least {len(labels)} belong."
        return Sample(None, None, sentence.line, {}, problem=problem)
    fields = {label: cell for label, cell in zip(labels, cells) if label}
    of = QUATERNION if "qw" in fields else ANGLES
    rotation = [fields.pop(label) for label in ROTATIONS[of]]
    if sentence.name == "PASHR":
        fields["time"] = re.sub(r"^([0-9]{2})([0-9]{2})(?=[0-9]{2})", r"\1:\2:", fields["time"])
    data = _with_logger_time(fields, sentence.before)
    return row(of, rotation, sentence.line, data) if all(rotation) else Sample(of, None, sentence.line, data)


def _with_logger_time(fields: dict[str, str], before: str) -> dict[str, str]:
    """The sentence's own time, if it has one, is the log's time."""
    if not (stamp := LOGGER_TIME.search(before.strip(' \t,;:[]"'))):
        return fields
    has_own_time = "time" in fields or "time (s)" in fields
    return fields | {"received": stamp[0]} if has_own_time else {"time": stamp[0]} | fields


FORMAT = Format(
    "nmea",
    "NMEA sentences",
    "Flight",
    "`$PSXN,23`, `$PASHR`, and VectorNav's `$VNYMR`, `$VNYPR`, `$VNQTN`, `$VNQMR`, `$VNINS` and the like: the vessel "
    "or sensor (FRD) in NED. Each kind is a series, and other sentences are skipped. A bad checksum is a bad row. "
    "A logger's timestamp before the `$` is kept. A pipe is read to its end first",
    recognises,
    series=series,
    mixed_samples=samples,
)

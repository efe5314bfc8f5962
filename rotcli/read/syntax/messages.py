"""Pasted text that repeats, such as an echoed ROS topic or a serial monitor, as one rotation for each message."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError, Notices
from ...forms.rotations import Reading
from .. import limits, pastes
from ..meaning import remarks
from ..request import Want
from ..source import Source
from . import layout

ATTEMPTS = 20  # At finding where the first message ends.
MIXED = "some values have labels and others do not. Label every rotation, or give a table with a header."


def _attempt(text: str, want: Want) -> list[Reading] | InputError:
    try:
        return pastes.read(text, want)
    except InputError as error:
        return error


def _shape(line: str) -> str:
    return re.sub(r"(?<![A-Za-z])[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?|\s", "", line)


def _is_break(line: str) -> bool:
    return line.strip() in ("", "---")


def _starts_anew(line: str, held: list[str]) -> bool:
    """A message ends at a blank line or ---, or where its first line comes round again."""
    if _is_break(line):
        return True
    last_row_of_pose = re.fullmatch(r"\W*(?:-?0[.0]*\W+){3}1[.0]*\W*", line[:200]) and len(held) == 3
    return _shape(line) == _shape(held[0]) and not last_row_of_pose


def has_one(head: str, want: Want) -> bool:
    """Tell whether the start of a live pipe holds a whole message."""
    lines = [line for line in head.split("\n", 200)[:200] if line.strip()]
    ends = [i for i in range(1, len(lines)) if _starts_anew(lines[i], lines[:i])][:ATTEMPTS]
    return any(isinstance(_attempt("\n".join(lines[:end]), want), list) for end in [*ends, len(lines)])


def read_all(text: str, source: Source, want: Want, notices: Notices) -> Iterator[Reading]:
    """Read a whole text as one paste if it can be, and otherwise as messages."""
    whole = _attempt(text, want) if not want.columns else InputError("--columns needs a table, and this is not one.")
    if isinstance(whole, list):
        yield from _numbered(whole, 1)
    elif not want.columns and has_one(text, want):
        yield from read(iter([text]), source, want, notices)
    else:
        raise layout.complaint(text, want, source.name) or InputError(f"{source.name}: {whole}")


def _numbered(readings: list[Reading], line: int) -> list[Reading]:
    for i, reading in enumerate(readings):
        reading.rows.lines = (line + i,)
    return readings


def read(chunks: Iterator[str], source: Source, want: Want, notices: Notices) -> Iterator[Reading]:
    held: list[str] = []
    labelled: set[bool] = set()
    number = start = size = length = attempts = 0  # length: the lines in a message, once one has been read.

    def finish(final: bool) -> Iterator[Reading]:
        nonlocal length, size, attempts
        found = _attempt("\n".join(held), want)
        attempts += not length
        if isinstance(found, list):
            labelled.add(found[0].labelled)
            if len(labelled) > 1:
                raise InputError(f"{source.name}, line {start}: {MIXED}")
            if length > 1:
                notices.note(f"{source.name}: read as a log, with a rotation in every {length} lines.")
            length = length or len(held)
            yield from _numbered(found, start)
        elif not final:
            return
        elif length:
            notices.bad_row(source.name, start, found)
        else:
            raise layout.complaint("\n".join(held), want, source.name) or InputError(f"{source.name}: {found}")
        held.clear()
        size = 0

    passed = 0
    for chunk in chunks:
        if not length and passed > limits.PREAMBLE:
            raise InputError(f"{source.name} has no rotation within the limit of its first megabyte. Check the input.")
        passed += len(chunk)
        for line in chunk.split("\n")[:-1]:
            number += 1
            if held and len(held) >= length and attempts < ATTEMPTS and _starts_anew(line, held):
                yield from finish(final=length > 0)
            if not _is_break(line) and (held or not layout.is_comment(line)):
                start = start if held else number
                held.append(line)
                size += len(line) + 1
            elif not length and 4 < len(line) < 200 and any(remarks.order([line], n) for n in (3, 4)):
                labelled.add(True)  # A comment that names the values.
            if held and (length == 1 or size > pastes.size_limit(want)):
                yield from finish(final=True)
        if held and len(held) >= length and source.is_idle():
            yield from finish(final=False)
    if held:
        yield from finish(final=True)

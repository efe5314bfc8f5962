"""A message that is parsed once: later ones that differ only in their numbers need no parsing."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...errors import InputError
from ..fields import Fields

_split = re.compile(
    r"([-0-9](?<![\w.].)(?:(?<!-)|(?=[0-9]))[0-9]{0,25}(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,2}(?![0-9]))?)"
).split
FIRST_MARK = 7_000_001
MARK_LENGTH = len(str(FIRST_MARK))


def skeleton_and_numbers(text: str) -> tuple[str, list[str]]:
    parts = _split(text)
    return "\0".join(parts[::2]).replace(" ", ""), parts[1::2]


class Slot(NamedTuple):
    """How a field's cell is made from a message's numbers."""

    number: int | None  # None if it is the same in every message.
    suffix: str  # Such as a unit.


def slots(text: str, fields: Fields, parse: Callable[[str], Fields]) -> list[Slot] | None:
    """Find where each field's number stands in a text, by parsing it with a mark in place of every number."""
    parts = _split(text)
    numbers = parts[1::2]
    marks = {str(FIRST_MARK + i): i for i in range(len(numbers))}
    parts[1::2] = marks
    try:
        marked = parse("".join(parts))
    except InputError:
        return None
    if marked.names != fields.names:
        return None
    result = [
        Slot(marks[cell[:MARK_LENGTH]], cell[MARK_LENGTH:]) if cell[:MARK_LENGTH] in marks else Slot(None, cell)
        for cell in marked.sample[0]
    ]
    has_other_marks = any(mark in slot.suffix for slot in result if len(slot.suffix) >= MARK_LENGTH for mark in marks)
    return None if has_other_marks else result


def columns(slots: Sequence[Slot], messages: Sequence[Sequence[str]]) -> list[list[str]]:
    """Return the cells of each field, from the numbers of each message."""
    numbers = list(zip(*messages))
    return [_cells(slot, numbers, len(messages)) for slot in slots]


def _cells(slot: Slot, numbers: Sequence[Sequence[str]], count: int) -> list[str]:
    if slot.number is None:
        return [slot.suffix] * count
    return [number + slot.suffix for number in numbers[slot.number]] if slot.suffix else list(numbers[slot.number])

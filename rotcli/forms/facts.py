"""What is known of how some numbers are written, and who said so."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple


class Authority(IntEnum):
    """Who states a fact. The greater prevails."""

    DEFAULT = 0  # The form's own, or a preset's unit.
    FLAG = 1  # --seq, --order, --deg and their like.
    SPEC = 2  # --from, an operand's spec, or the command's name.
    INPUT = 3  # A format's keys, a call around the values, or a comment or heading above them.
    VALUE = 4  # The value itself, or its own name.


class Fact(NamedTuple):
    name: str  # form, order, sequence, axes, sense, unit, layout, time or time unit.
    value: str
    authority: Authority
    source: str  # In words, as in: the comment "angles in gon".

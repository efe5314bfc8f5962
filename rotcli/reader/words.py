"""Operands that were typed as separate words: "euler 30 20 10 z 90" is euler:30,20,10 and z:90."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..core.euler import SEQUENCES
from ..errors import InputError
from ..forms import grammar

AXIS = r"(?i)[-+]?[xyz]"


def sizes_after(word: str) -> set[int]:
    """Return how many values may follow a word, if it is a bare spec or an axis letter."""
    if re.fullmatch(AXIS, word):
        return {1}
    if word.partition(":")[0].lower() not in grammar.NAMES or "," in word or "@" in word:
        return set()
    try:
        return {spec.size for spec in grammar.parse(word)}
    except InputError:
        return set()


def is_sequence(words: Sequence[str]) -> bool:
    """Tell whether some values start with an Euler sequence, as "zxz 30 40 50" and "313 30 40 50" do."""
    first = words[0].replace("-", "") if words and not words[0].startswith("-") else ""
    is_letters = re.fullmatch("(?i)[xyz]{2,}", first) is not None
    return is_letters or (first in SEQUENCES and len(words) == 4)


def _is_operand(word: str) -> bool:
    return word == "-" or word.startswith("@") or ":" in word or bool(sizes_after(word))


def joined(words: Sequence[str]) -> list[str]:
    found, i = [], 0
    while i < len(words):
        word, end = words[i], i + 1
        if sizes_after(word):
            end += word == "axis" and bool(re.fullmatch(AXIS, "".join(words[end : end + 1])))
            while end < len(words) and not _is_operand(words[end]):
                end += 1
        found.append(operand(word, words[i + 1 : end]))
        i = end
    return found


def operand(spec: str, values: Sequence[str]) -> str:
    if spec.lower().startswith("euler") and is_sequence(values):
        spec, values = f"{spec}:{values[0]}", values[1:]
    return f"{spec}:{','.join(value.strip(',') for value in values)}" if values else spec

"""A column's or a value's name, as words and a unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...errors import InputError
from ..values import UNITS

GREEK = str.maketrans({"ω": " omega ", "Ω": " omega ", "φ": " phi ", "ϕ": " phi ", "κ": " kappa ", "µ": "u", "μ": "u"})
LENGTHS = {"m", "mm", "cm", "km", "ft", "inch", "meters", "metres", "px"}
OTHER_ANGLES = {"gon", "grad", "grads", "cdeg", "mdeg", "mrad", "urad", "arcsec", "arcmin", "rev", "rpm", "mdps", "lsb"}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+|[°º˚]")
_JOINED = re.compile(r"^(quat|gyro?|rot|acc|mag|omega|[qrwgbtpvad])([wxyz])$")


class Name(NamedTuple):
    words: tuple[str, ...]
    unit: str = ""  # "deg", "rad", a unit in OTHER_ANGLES, or "length".
    rate: bool = False

    @classmethod
    def of(cls, text: str) -> Name:
        words = split(text)
        bracketed = [word for part in re.findall(r"[(\[][^()\[\]]*", text) for word in split(part)]
        if "dps" in words:
            words[words.index("dps") : words.index("dps") + 1] = ["deg", "s"]
        for i, word in enumerate(words):
            length = word in LENGTHS and (word in bracketed or 0 < i == len(words) - 1)
            if word in UNITS or (word in OTHER_ANGLES and i) or length:
                end = i + 1
                while words[end : end + 1] in (["per"], ["s"], ["sec"], ["second"]):
                    end += 1
                rate = end > i + 1
                end += rate and words[end : end + 1] in (["1"], ["2"]) and "^" in text
                return cls(_digits_joined(words[:i] + words[end:]), "length" if length else UNITS.get(word, word), rate)
        return cls(_digits_joined(words))


class Group(NamedTuple):
    """Columns whose names differ only in a key: q_w, q_x, q_y and q_z have the stem "q"."""

    stem: tuple[str, ...]
    columns: list[int]


def split(text: str) -> list[str]:
    words = [word.lower() for word in _WORD.findall(text[:200].translate(GREEK))]
    return [part for word in words for part in _JOINED.sub(r"\1 \2", word).split()]


def _digits_joined(words: list[str]) -> tuple[str, ...]:
    """R[0][1] and r_0_1 end in the one word 01."""
    if len(words) > 1 and all(len(word) == 1 and word.isdigit() for word in words[-2:]):
        return (*words[:-2], words[-2] + words[-1])
    return tuple(words)


def groups(names: Sequence[Name], keys: Sequence[str], ignore: Iterable[str] = ()) -> list[Group]:
    """Return each set of columns that has all the keys, in the keys' order. A key may be "this|that"."""
    stems: dict[tuple[str, ...], list[list[int]]] = {}
    options = [[tuple(split(option)) for option in key.split("|")] for key in keys]
    vocabulary = {word for spellings in options for key in spellings for word in key}
    for column, name in enumerate(names):
        for slot, spellings in enumerate(() if vocabulary.isdisjoint(name.words) else options):
            stem = next(filter(lambda s: s is not None, (_without(name.words, key) for key in spellings)), None)
            if stem is not None:
                stem = tuple(word for word in stem if word not in ignore)
                stems.setdefault(stem, [[] for _ in keys])[slot].append(column)
    whole = {stem: slots for stem, slots in stems.items() if all(slots)}
    # A name that occurs twice gives two groups, so that nothing chooses between them in silence.
    ends = [Group(stem, [slot[end] for slot in slots]) for stem, slots in whole.items() for end in (0, -1)]
    return [group for i, group in enumerate(ends) if group not in ends[:i] and len(set(group.columns)) == len(keys)]


def _without(words: tuple[str, ...], key: tuple[str, ...]) -> tuple[str, ...] | None:
    for i in range(len(words) - len(key), -1, -1):
        if words[i : i + len(key)] == key:
            return words[:i] + words[i + len(key) :]
    return None


def numbered(names: Sequence[Name]) -> list[tuple[Group, int]]:
    """Return each set of columns that counts up from 0 or 1, and its first number."""
    stems: dict[tuple[str, ...], list[tuple[int, int]]] = {}
    for column, name in enumerate(names):
        if name.words and name.words[-1].isdigit():
            stems.setdefault(name.words[:-1], []).append((int(name.words[-1]), column))
    return [
        (Group(stem, [column for _, column in sorted(found)]), first)
        for stem, found in stems.items()
        for first in (0, 1)
        if sorted(number for number, _ in found) == list(range(first, first + len(found)))
    ]


def column_index(word: str, names: Sequence[str], option: str) -> int:
    """Return the column that a name, with or without its unit, or a number from 1 stands for."""
    word = word.strip()
    tests = (
        lambda name: name == word,
        lambda name: name.casefold() == word.casefold(),
        lambda name: Name.of(name).words == Name.of(word).words != (),
    )
    for test in tests:
        found = [i for i, name in enumerate(names) if test(name)]
        if len(found) > 1:
            raise InputError(f"Several columns are called {word}. Give {option} a column's number, counting from 1.")
        if found:
            return found[0]
    if re.fullmatch("[0-9]{1,9}", word) and 1 <= int(word) <= len(names):
        return int(word) - 1
    raise InputError(f'{option}: there is no column "{word}". Give a number from 1, or one of: {listing(names)}.')


def listing(names: Sequence[str]) -> str:
    return ", ".join(name[:40] for name in names[:20]) + ", …" * (len(names) > 20)


def distinct(names: Sequence[str]) -> list[str]:
    """Return the names, with one for every column and no two alike."""
    seen: dict[str, None] = {}
    for i, name in enumerate(names, 1):
        name = name or f"column{i}"
        while name in seen:
            name = f"{name}_{i}"
        seen[name] = None
    return list(seen)

"""A column's or a value's name, as words and a unit."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...core.angles import SPELLINGS
from ...errors import InputError, listing, quoted
from ..expression import LENGTH_SPELLINGS
from . import vocabulary

GREEK = str.maketrans(
    {"ω": " omega ", "Ω": " omega ", "φ": " phi ", "ϕ": " phi ", "κ": " kappa ", "θ": " theta ", "ψ": " psi "}
    | {"µ": "u", "μ": "u"}
)
PER_SECOND = {"s": 1.0, "ms": 1e3, "min": 1 / 60, "h": 1 / 3600}
LONGEST = 200  # Characters of a name that are looked at.
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+|[°º˚]")
_JOINED = re.compile(r"^(quat|gyro?|rot|acc|mag|omega|pos|[qrwgbtpvad])([wxyz])$")
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]?")
_RANGE = r"(?:±|\+/?-) ?[0-9.]+|[-+]?[0-9.]+ ?(?:-|\.\.+|to|…) ?\+?[0-9.]+(?=[ ,°]|$)"
_SCALE = r"\s*(?:(?P<plain>[0-9.]+(?:[eE][-+]?[0-9]+)?)|1/(?P<parts>[1-9][0-9]*)"
_SCALE += r"|10\^(?P<power>-?[0-9]{1,2}))[ *]*(?=[^\W\d]|°)"

FORM_WORDS = frozenset(word for words in vocabulary.FORM_NAMES.values() for word in words)
ROLE_WORDS = frozenset(word for order in vocabulary.ORDERS.values() for word in order) | {"heading", "bank", "psi"}
ROTATION_WORDS = FORM_WORDS | ROLE_WORDS | vocabulary.ROTATION | frozenset(vocabulary.ORDERS)


class Unit(NamedTuple):
    angle: str = ""  # A key of core.angles.UNITS.
    scale: float = 1.0  # Of "0.01 deg", or from "per hour" to "per second".
    per_time: bool = False
    length: str = ""
    unknown: str = ""  # Words that stand where a unit would.
    unreadable: str = ""  # A unit whose size cannot be told.


class Name(NamedTuple):
    words: tuple[str, ...]
    unit: Unit = Unit()
    has_two_units: bool = False  # As in "roll_deg (rad)".


def split(text: str) -> list[str]:
    words = [word.lower() for word in _WORD.findall(text[:LONGEST].translate(GREEK))]
    whole = ("by",) if "by " in text.lower() else ()  # In a sentence it is not the y of a vector b.
    return [part for word in words for part in ([word] if word in whole else _JOINED.sub(r"\1 \2", word).split())]


def has_phrase(words: Sequence[str], phrase: str) -> bool:
    return f" {phrase} " in f" {' '.join(words)} "


@lru_cache(4096)
def parse(text: str) -> Name:
    """Return a name's words without its unit: "Gyro X (deg/s)" is gyro, x."""
    text, unit = text[:LONGEST], Unit()
    stated: list[Unit] = []
    for match in _BRACKET.finditer(text):
        found, rest = _in_brackets(match[1])
        stated.append(found)
        if found != Unit():
            unit = found if found.angle or not unit.angle else unit
            text = text.replace(match[0], f" {rest} ")
    words: list[str] = []
    for segment in re.split(r"[.:]", text):
        found, rest_of_words = _within(split(segment), is_first=not words)
        stated.append(found)
        unit = found if found != Unit() and not unit.angle else unit
        words += rest_of_words
    if re.search(r"(?i)(?:deg|rad|[_ ])(?:x|e-?|\*)(?:10+|[2-9])$", text.strip()) and not re.search(r"_x[2-9]$", text):
        unit = unit._replace(unreadable=text)
    return Name(_digits_joined(words), unit, _disagree(stated))


def _disagree(units: list[Unit]) -> bool:
    angles = {unit.angle for unit in units if unit.angle}
    lengths = {unit.length for unit in units if unit.length}
    return len(angles) > 1 or len(lengths) > 1


def two_units_warning(name: str, used: str) -> str:
    return f"{quoted(name)} gives two units, and is read in {used}. If that is wrong, mend the name."


def _in_brackets(text: str) -> tuple[Unit, str]:
    """Return the unit that brackets give, and their other words."""
    plain, scale = re.sub(_RANGE, " ", text), 1.0
    if match := re.match(_SCALE, plain):
        scale, plain = _scale(match), plain[match.end() :]
    unit, rest = _within(split(re.sub(r"\^?-[12]\b|\^2", "", plain)), is_first=False, anywhere=True)
    if unit.angle and (any(word.isdigit() for word in rest) or not scale):
        return Unit(unit.angle, unreadable=text), ""
    if unit != Unit():
        return unit._replace(scale=unit.scale * scale), " ".join(rest)
    if re.fullmatch(r"(?i)\s*(?:[x*/×] ?[0-9.e-]+|[0-9]*\.[0-9]+|1e-?[0-9]+)\s*", text):
        return Unit(unreadable=text), ""
    known = ROTATION_WORDS | vocabulary.FILLER | vocabulary.SECONDARY
    if any(word not in known and not word.isdigit() for word in rest) or "%" in text:
        return Unit(unknown=text), text
    return Unit(), text


def _scale(match: re.Match[str]) -> float:
    try:
        return float(match["plain"] or 0) or 1 / float(match["parts"] or "inf") or 10.0 ** int(match["power"] or "")
    except ValueError:
        return 0.0


def _within(words: list[str], is_first: bool, anywhere: bool = False) -> tuple[Unit, list[str]]:
    """Return the unit among some words, and the others."""
    words = [part for word in words for part in vocabulary.RATE_UNITS.get(word, word).split()]
    for i, word in enumerate(words):
        is_last = i == len(words) - 1 and (i > 0 or not is_first)
        rest = words[i + 1 :]
        if word in SPELLINGS and (anywhere or _stands_as_unit(words, i)):
            before = words[: i - 1] if words[i - 1 : i] == ["in"] else words[:i]
            rest = rest[1:] if rest[:1] == ["per"] else rest
            per = PER_SECOND.get(vocabulary.SECONDS.get("".join(rest[:1]), ""))
            return Unit(SPELLINGS[word], per or 1.0, per is not None), before + (rest[1:] if per else rest)
        if word in LENGTH_SPELLINGS and (anywhere or (is_last and i > 0)):
            return Unit(length=LENGTH_SPELLINGS[word], per_time=rest[:1] == ["s"]), words[:i]
        if word in vocabulary.UNREADABLE_UNITS and (anywhere or is_last):
            return Unit(unreadable=word), words[:i] + rest
    return Unit(), words


def _stands_as_unit(words: list[str], i: int) -> bool:
    """Tell the unit in roll_deg_filtered or angles_rad from the word in rad_sensor."""
    after = words[i + 1 : i + 2]
    ends = not after or after[0] == "per" or after[0] in vocabulary.SECONDS
    return ends or not ROTATION_WORDS.isdisjoint([*words[max(i - 1, 0) : i], *after])


def _digits_joined(words: list[str]) -> tuple[str, ...]:
    """R[0][1] and r_0_1 end in the one word 01."""
    if len(words) > 1 and all(len(word) == 1 and word.isdigit() for word in words[-2:]):
        return (*words[:-2], words[-2] + words[-1])
    return tuple(words)


def column_index(word: str, names: Sequence[str], option: str) -> int:
    """Return the column that a name, with or without its unit, or a number from 1 stands for."""
    word = word.strip()
    tests = (
        lambda name: name == word,
        lambda name: name.casefold() == word.casefold(),
        lambda name: parse(name).words == parse(word).words != (),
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


def column_list(text: str, names: Sequence[str]) -> tuple[list[int], bool]:
    """Return the columns of --columns, and whether all were given by number. A name may hold commas."""
    pieces, columns, by_number = text.split(","), [], True
    while pieces:
        size = next((n for n in range(min(len(pieces), 5), 1, -1) if ",".join(pieces[:n]).strip() in names), 1)
        word, pieces = ",".join(pieces[:size]).strip(), pieces[size:]
        span = None if word in names else re.fullmatch(r"([0-9]{1,5})[-:]([0-9]{1,5})", word)
        ends = [str(i) for i in range(int(span[1]), int(span[2]) + 1)] if span else [word]
        columns += [column_index(end, names, "--columns") for end in ends]
        by_number = by_number and (bool(span) or word.isdigit())
    if len(set(columns)) < len(columns):
        raise InputError(f"--columns names a column twice. The columns are: {listing(names)}.")
    return columns, by_number

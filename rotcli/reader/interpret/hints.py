"""The facts that the words around some values state of them. Words that state no fact are passed over."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...core.angles import SPELLINGS
from ...errors import quoted
from ...forms.facts import Authority, Fact
from ..fields import Kind, Remark
from . import names, vocabulary
from .names import ROTATION_WORDS, has_phrase, split

KNOWN_WORDS = ROTATION_WORDS | vocabulary.FILLER | frozenset(SPELLINGS)
UNIT_LEADS = ("in", "are", "unit", "units")
_PATH = r"\S*(?:[/\\][^\W\d]\w+[/\\.]|\w\.[a-z]{1,4}\b)\S*"
_OWN_MARK = r"\[rotcli: (\S+)\]"


@dataclass(eq=False, repr=False)
class Statements:
    facts: list[Fact] = field(default_factory=list)  # Of two on one matter, the later is nearer the values.
    warnings: list[str] = field(default_factory=list)
    objection: str = ""  # Why the values cannot be read as they stand.
    doubtful_unit: Fact | None = None  # From a comment that may speak of other values.
    starts_with_position: bool = False

    def last(self, name: str) -> Fact | None:
        return next((fact for fact in reversed(self.facts) if fact.name == name), None)

    def add(self, name: str, value: str | None, source: str) -> None:
        if value:
            self.facts.append(Fact(name, value, Authority.INPUT, source))


@dataclass(eq=False, repr=False)
class Subject:
    """The values that the words may speak of."""

    words: Sequence[str]  # Those of their name.
    size: int
    alone: bool  # There are no other values.
    is_rate: bool = False


def statements(remarks: Iterable[Remark], subject: Subject) -> Statements:
    found = Statements()
    remarks = list(dict.fromkeys(remarks))
    case_gives_axes = any(r.kind is Kind.CALL and r.text.endswith(vocabulary.CASE_GIVES_AXES) for r in remarks)
    for kind, text in remarks:
        source = f"the {kind.value} {quoted(text, 40)}"
        if kind is Kind.CALL:
            _call(found, text, subject, source)
        elif kind is Kind.SETTING:
            _setting(found, text, subject, source)
        elif own := re.search(_OWN_MARK, text):
            found.facts.clear()  # Whatever came before spoke of other values.
            found.add("spec", own[1], source)
        else:
            _prose(found, text, subject, source, is_near=kind is Kind.HEADING)
        if case_gives_axes and re.fullmatch("(?:seq=)?(?:[xyz]{3}|[XYZ]{3})", text):
            found.add("axes", "intrinsic" if text[-1].isupper() else "extrinsic", source)
    _name(found, subject)
    _pose_program(found, " ".join([*(text for _, text in remarks), "_".join(subject.words)]), subject)
    return found


def _pose_program(found: Statements, text: str, subject: Subject) -> None:
    for program, meaning in vocabulary.POSE_PROGRAMS.items():
        if program in text and subject.size in (3, 4):
            found.add("order", order_named(split(meaning), subject.size), program)
            found.add("unit", _unit(meaning, subject), program)
            found.starts_with_position = True


def form_named(words: Sequence[str]) -> str | None:
    """Return the form that some words name. A longer name beats a shorter, so "rotation vector" beats "axis"."""
    found = [(name, form) for form, known in vocabulary.FORM_NAMES.items() for name in known if has_phrase(words, name)]
    vague = ("q", "axis", "matrix", "mat")
    return max(found, key=lambda pair: (pair[0] not in vague, len(pair[0])), default=("", None))[1]


def order_named(words: Sequence[str], size: int) -> str | None:
    """Return the order that some words give to so many values, as "xyzw" or "roll, pitch, yaw" do."""
    words = [word for word in words if word not in ("q", "and") and word not in SPELLINGS]
    orders = {name: order for name, order in vocabulary.ORDERS.items() if len(order) == size}
    for i in reversed(range(len(words))):
        spelt = words[i : i + size]
        if any(sorted(spelt) == sorted(order) for order in orders.values()):
            return " ".join(spelt)
    named = [order for name, order in orders.items() if has_phrase(words, name)]
    return " ".join(named[0]) if len(set(named)) == 1 else None


def _name(found: Statements, subject: Subject) -> None:
    """Add what the values' own name says, which is nearest of all."""
    words, source = subject.words, f"the name {quoted(' '.join(subject.words), 40)}"
    for label, meaning in vocabulary.KNOWN_LABELS.items():
        if has_phrase(words, label):
            known = Statements()
            _clause(known, meaning, subject, source)
            found.facts[:0] = known.facts  # It is only that program's custom, so any comment prevails.
    found.add("form", form_named(words), source)
    found.add("order", order_named(words, subject.size), source)
    if not ROTATION_WORDS.isdisjoint(words) and not {"rpy", "ypr"} & set(words):
        _sequence(found, " ".join(words), source)


def _prose(found: Statements, text: str, subject: Subject, source: str, is_near: bool) -> None:
    """Take the clauses of a comment or a heading that speak of these values."""
    text = re.sub(_PATH, " ", text[:500])
    if vocabulary.RATE.isdisjoint(split(text)) or form_named(split(text)):
        found.add("order", order_named(split(text), subject.size), source)
    for clause in re.split(r"[,;]|\. | and ", text):
        words = split(clause)
        if {"not", "non", "never"} & set(words) or _is_about_another(words, subject):
            continue
        is_plain = all(word in KNOWN_WORDS or word in subject.words or word.isdigit() for word in words)
        names_them = not ROTATION_WORDS.isdisjoint(words) or any(word in subject.words for word in words)
        if is_near or subject.alone or is_plain or names_them:
            _clause(found, clause, subject, source)
        elif unit := _unit(clause, subject):
            found.doubtful_unit = Fact("unit", unit, Authority.INPUT, source)
    _sequence_in_prose(found, text, subject, source)


def _is_about_another(words: Sequence[str], subject: Subject) -> bool:
    others = vocabulary.OTHER_QUANTITY - {"xyz", "origin"} - (vocabulary.RATE if subject.is_rate else frozenset())
    return not others.isdisjoint(set(words) - set(subject.words))


def _clause(found: Statements, clause: str, subject: Subject, source: str) -> None:
    prose = re.sub(r"\w*_\w*", " ", clause)  # Another variable's name says nothing of these values.
    words = split(prose)
    found.add("unit", _unit(prose, subject), source)
    found.add("order", order_named(words, subject.size), source)
    if all(word in KNOWN_WORDS or word.isdigit() or word in ("vector", "modified") for word in words):
        found.add("form", form_named(words), source)
    for phrase, layout in vocabulary.LAYOUTS.items():
        if has_phrase(words, phrase):
            found.add("layout", layout, source)
    if not vocabulary.ROTATION.isdisjoint(words) or form_named(words) or len(words) == 1:
        found.add("sense", next((word for word in words if word in ("active", "passive")), None), source)


def _unit(clause: str, subject: Subject) -> str | None:
    """Return the one unit that a clause gives its subject. In "turned by 90 degrees" it belongs to the 90."""
    clause = re.sub(r"[0-9] ?(?:°|[^\W\d]+)", lambda match: " " if _is_measure(match[0]) else match[0], clause)
    words = [part for word in split(clause) for part in vocabulary.RATE_UNITS.get(word, word).split()]
    bracketed = split(" ".join(re.findall(r"[(\[:][^()\[\]]*", clause)))
    is_plain = all(word in KNOWN_WORDS or word in subject.words or _is_of_rates(word) for word in words)
    units = set()
    for i, word in enumerate(words):
        is_led = i > 0 and words[i - 1] in UNIT_LEADS
        following = "".join([other for other in words[i + 1 : i + 3] if other != "per"][:1])
        per = vocabulary.SECONDS.get(following)
        if word not in SPELLINGS or following in ("c", "f", "celsius") or bool(per) != subject.is_rate:
            continue
        if is_plain or is_led or word in bracketed:
            units.add(f"{SPELLINGS[word]}/{per}" if per else SPELLINGS[word])
    return units.pop() if len(units) == 1 else None


def _is_of_rates(word: str) -> bool:
    return word == "per" or word in vocabulary.RATE or word in vocabulary.SECONDS


def _is_measure(text: str) -> bool:
    return text[1:].strip().lower() in SPELLINGS


def _sequence_in_prose(found: Statements, text: str, subject: Subject, source: str) -> None:
    words = split(text)
    is_position = "xyz" in words and ("rpy" in words or not vocabulary.POSITION.isdisjoint(set(words) - {"xyz"}))
    if not is_position and not _is_about_another(words, subject):
        _sequence(found, re.sub(r"\w*_\w*", " ", text), source)


def _sequence(found: Statements, text: str, source: str) -> None:
    """Add an Euler sequence, as in "ZYX" or "Euler 3-1-3", and whether its axes are the moved or the fixed ones."""
    words = split(text)
    is_about_angles = not {"euler", "sequence", "seq", "order", "intrinsic", "extrinsic"}.isdisjoint(words)
    letters = re.search(r"(?i)\b([sr]?)([xyz])-?(?!\2)([xyz])-?(?!\3)([xyz])\b(?!-?w)", text)
    digits = re.search(r"(?<![\w.-])([123])-?(?!\1)([123])-?(?!\2)([123])(?![\w-]|\.[0-9])", text)
    if letters:
        found.add("sequence", "".join(letters.groups()[1:]).lower(), source)
        found.add("axes", {"s": "extrinsic", "r": "intrinsic"}.get(letters[1]), source)  # As transforms3d writes it.
    elif digits and is_about_angles:
        found.add("sequence", "".join(digits.groups()), source)
    axes = {word for word in words if word in ("intrinsic", "extrinsic")}
    if len(axes) == 1 and (letters or digits or all(word in KNOWN_WORDS for word in words)):
        found.add("axes", axes.pop(), source)


def is_setting(key: str) -> bool:
    """Tell whether a key is about how the values are written, as "units" is and "frame_id" is not."""
    words = split(key)
    is_known = (
        bool(words)
        and words[-1] in vocabulary.SETTING_KEYS
        and all(word in KNOWN_WORDS | {"axes", "layout", "eulerseq"} for word in words)
    )
    return is_known or " ".join(words).removeprefix("in ").removeprefix("is ") in vocabulary.SWITCHES


def _setting(found: Statements, text: str, subject: Subject, source: str) -> None:
    key, _, value = text.partition("=")
    switch = vocabulary.SWITCHES.get(" ".join(split(key)).removeprefix("in ").removeprefix("is "))
    if switch and value.lower() in ("true", "false", "1", "0"):
        value = switch[value.lower() in ("false", "0")]
    elif switch:
        found.warnings.append(f"{source} is neither true nor false, and was passed over.")
        return
    elif not is_setting(key):
        if " " in value:  # A line such as "Note: the angles are in radians".
            _prose(found, f"{key}: {value}", subject, source, is_near=False)
        return
    if {"unit", "units"} & set(split(key)) and names.parse(f"({value})").unit.unreadable:
        found.objection = f"{source} gives a unit that rotcli does not read. Convert the values to degrees or radians."
    _clause(found, value.replace("_", " "), subject, source)
    _sequence(found, f"order {value}", source)


def _call(found: Statements, name: str, subject: Subject, source: str) -> None:
    """Honour or refuse a known call, pass over a harmless one, and warn of any other."""
    dotted = "." + name.lower().replace("::", ".").lstrip(".")
    last = name.replace("::", ".").rpartition(".")[2]
    words = split(last)
    if known := next((meaning for end, meaning in vocabulary.CALLS.items() if dotted.endswith(f".{end}")), None):
        _clause(found, known, subject, source)
    elif _inverts(name, last.lower()):
        found.objection = (
            f"The text transposes or inverts, at {quoted(name)}. Give the numbers alone, and pipe the result to invert."
        )
    elif not words or name[0] in "^*":
        found.objection = f"The text calculates with the values, at {quoted(name)}. Give the numbers that result."
    elif name.startswith(".") and words[0] in ("as", "to"):
        return  # It writes the same rotation in another form.
    elif all(
        word in vocabulary.HARMLESS or word in ROTATION_WORDS or word.isdigit() for word in words
    ) and not _converts(last):
        found.add("form", form_named(words), source)
        found.add("order", order_named(words, subject.size), source)
    else:
        found.add("form", form_named(split(_converts(last))), source)
        found.warnings.append(f"{source} is not one that rotcli knows; the numbers in it are read as they stand.")


def _inverts(name: str, last: str) -> bool:
    is_sign = name.strip(".^*{}()") in ("T", "t", "H", "I", "mT", "'", "ᵀ", "⁻¹", "-1") and not name[0].isalpha()
    return is_sign or any(part in last for part in vocabulary.INVERTING)


def _converts(name: str) -> str:
    """Return the "quat" of quat2rotm or quat_to_euler, which is what such a call takes."""
    match = re.fullmatch(r"([A-Za-z_]+?)(?:2|_to_|To)[A-Za-z_]{2,}", name)
    return match[1] if match else ""

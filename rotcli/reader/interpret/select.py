"""The choice among several rotations: by --select, or else by rank. A tie for the best rank is refused."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import Remedy, quoted, typed
from ...notices import Notice, Objection
from ...notices.reading import Ignored, Refused
from ..options import ReadOptions
from .interpretation import Evidence, Interpretation
from .names import ROTATION_WORDS, split

MOST_LISTED = 12
EXACT, SAME_WORDS, SOME_WORDS, PART = 4, 3, 2, 1  # How closely --select matches a name.
NO_SUBJECT = ROTATION_WORDS | {"in", "element", "data"}


def choose(found: Sequence[Interpretation], options: ReadOptions) -> Interpretation:
    """Return the one to read, or refuse. See has_choice."""
    best = best_of(found, options)
    if len(best) != 1:
        raise Objection(_no_single_choice(best, found, options))
    (chosen,) = best
    if chosen.objection:
        raise Objection(chosen.objection)
    if options.select:  # That settles which columns are meant.
        return chosen._replace(facts={name: fact for name, fact in chosen.facts.items() if name != "columns"})
    return chosen.with_notices(
        *(left_out(other, options) for other in usable(found, options) if _is_left_out(other, chosen))
    )


def usable(found: Sequence[Interpretation], options: ReadOptions) -> list[Interpretation]:
    """Under --from, other forms do not count."""
    return [reading for reading in found if reading.matches_requested_form or not options.spec_is_explicit]


def has_choice(found: Sequence[Interpretation], options: ReadOptions) -> bool:
    """Tell whether there is something to read, or a rotation in another form than --from's, which is refused."""
    return bool(usable(found, options)) or any(reading.evidence >= Evidence.STRONG for reading in found)


def best_of(found: Sequence[Interpretation], options: ReadOptions) -> list[Interpretation]:
    """Return those that --select matches, and of them the best in rank. Words such as "target" only rank."""

    def rank(reading: Interpretation) -> tuple[int, ...]:
        frame = reading.facts.get("frame")
        is_in_wanted_frame = frame is not None and frame.value == (options.frame or "body")
        is_named_so = is_in_wanted_frame and frame is not None and frame.is_from_input
        is_named = reading.evidence >= Evidence.NAMED
        return is_named, not reading.is_secondary, reading.evidence, is_in_wanted_frame, is_named_so

    readings = usable(found, options)
    if options.select and not options.columns:
        readings = _selected(readings, options.select)
    best = max(map(rank, readings), default=None)
    return [reading for reading in readings if rank(reading) == best]


def _no_single_choice(best: Sequence[Interpretation], found: Sequence[Interpretation], options: ReadOptions) -> Notice:
    if best:
        return several([reading.name for reading in best])
    if others := usable(found, options):
        return no_match(options.select or "", [reading.name for reading in others])
    other, asked = max(found, key=lambda reading: reading.evidence), options.specs[0]
    return Refused.OTHER_FORM(
        columns=other.label, form=other.spec.tool or other.spec.form.name, spec=asked.tool or str(asked)
    )


def subject(reading: Interpretation) -> tuple[str, ...]:
    """Return whose rotation it is: thigh_quat_w and thigh_roll are both the thigh's."""
    return tuple(word for word in reading.group.stem if word not in NO_SUBJECT)


def _is_left_out(other: Interpretation, chosen: Interpretation) -> bool:
    """Tell whether the user may well have meant another rotation, which ranks lower only for its vaguer name."""
    if other.columns == chosen.columns or other.is_secondary or not other.spec.form.is_rotation:
        return False
    is_valid_matrix = other.spec.form.square and other.evidence is Evidence.WEAK and other.group.is_list
    return other.evidence >= Evidence.NAMED or is_valid_matrix or (has_no_convention(other) and other.group.is_list)


def has_no_convention(reading: Interpretation) -> bool:
    return reading.objection is not None and reading.objection.kind is Refused.NO_CONVENTION


def left_out(reading: Interpretation, options: ReadOptions) -> Notice:
    remedy: Remedy = ("--select", reading.name)
    if reading.objection and reading.objection.remedies:
        remedy += reading.objection.remedies[0]
    elif not usable([reading], options):
        remedy += ("--from", str(reading.spec))
    return Ignored.ROTATION(columns=reading.label, remedies=[remedy])


def _selected(readings: Sequence[Interpretation], select: str) -> list[Interpretation]:
    """Return the rotations that --select matches best, each in the form that it names."""
    if exact := [reading for reading in readings if reading.name == select]:
        return exact
    scores = [max(closeness(select, r.name), *(_form_closeness(select, form) for form in _forms(r))) for r in readings]
    best = max(scores, default=0)
    return [_in_form(reading, select) for reading, score in zip(readings, scores) if score == best > 0]


def _forms(reading: Interpretation) -> list[Interpretation]:
    return [reading._replace(other_forms=()), *reading.other_forms]


def _form_closeness(select: str, form: Interpretation) -> int:
    names = [" ".join(form.group.stem), " ".join(subject(form)), *dict.fromkeys(form.names[:9])]
    return max(closeness(select, name) for name in names)


def _in_form(reading: Interpretation, select: str) -> Interpretation:
    best, *others = sorted(_forms(reading), key=lambda form: -_form_closeness(select, form))
    return best._replace(other_forms=tuple(others), name=reading.name)


def closeness(select: str, name: str) -> int:
    if select == name:
        return EXACT
    wanted, words = split(select), split(name)
    if select in name.split(".") or wanted == words != []:
        return SAME_WORDS
    if wanted and set(wanted) <= set(words):
        return SOME_WORDS
    return PART if select.casefold() in name.casefold() else 0


def matching(select: str, names: Sequence[str]) -> list[str]:
    """Return the names that match best, or refuse. An exact name beats a partial one."""
    scores = [closeness(select, name) for name in names]
    if not any(scores):
        raise Objection(no_match(select, names))
    best = max(scores)
    return [name for name, score in zip(names, scores) if score == best]


def _choices(names: Sequence[str]) -> tuple[str, list[Remedy]]:
    remedies: list[Remedy] = [("--select", name) for name in list(dict.fromkeys(names))[:MOST_LISTED]]
    listed = ", ".join(map(typed, remedies))
    return f"{listed}; rotcli inspect lists them all" if len(names) > MOST_LISTED else listed, remedies


def several(names: Sequence[str]) -> Notice:
    choices, remedies = _choices(names)
    count = "two rotations, and both" if len(names) == 2 else f"{len(names)} rotations, and any"
    return Refused.SEVERAL(count=count, choices=choices, remedies=remedies)


def no_match(select: str, names: Sequence[str]) -> Notice:
    choices, remedies = _choices(names)
    return Refused.NO_SUCH_NAME(name=quoted(select), choices=choices, remedies=remedies)

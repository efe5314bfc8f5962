"""The one decision: which of the candidates in some fields is read, or a refusal. Every kind of input comes here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError, listing, quoted
from ...forms.facts import Authority
from ..fields import Fields
from ..options import ReadOptions
from . import candidates, choosing, own_columns, position, twins, vocabulary
from .candidate import Candidate, Evidence
from .groups import Bond, Group
from .names import ROLE_WORDS, ROTATION_WORDS, column_list, parse

FORM_ORDER = ("quat", "euler", "opk", "rotvec", "dcm", "matrix")  # Of those that the user did not name, best first.
MOST_COMPARED = 8  # Rotations with different names that are tested for being the same.


@dataclass(eq=False, repr=False)
class Rotation:
    """One thing that the input describes, in each of its forms. The best is first."""

    forms: list[Candidate]
    select: str = ""

    @property
    def best(self) -> Candidate:
        return self.forms[0]


def decide(fields: Fields, request: ReadOptions) -> Candidate | None:
    """Return what to read, or None if nothing in the fields could be it."""
    found = _by_columns(fields, request) if request.columns else _by_names(fields, request)
    return _finished(found, fields, request)


def every(fields: Fields, request: ReadOptions) -> list[Candidate]:
    """Return the best form of each rotation in some fields, for a document whose rotations are all wanted."""
    found = sorted(candidates.find(fields, request), key=lambda c: _preference(c, request))
    best = [rotation.best for rotation in _rotations(found, fields, request, by_numbers=False)]
    kept = [c for c in best if c.evidence > Evidence.DOUBTFUL and (c.is_users or not request.spec_is_explicit)]
    for candidate in kept:
        position.add(candidate, fields, request.defaults.pose)
    return [c for c in kept if c.evidence > Evidence.WEAK or c.by_numbers]


def _by_names(fields: Fields, request: ReadOptions) -> Candidate | None:
    recorded = own_columns.find(fields) if request.is_for_rotation else None
    found = candidates.find(fields, request)
    if recorded and _is_own_output(recorded, fields, request):
        others = [c for c in found if set(c.columns).isdisjoint(recorded.numeric) and c.evidence is Evidence.STRONG]
        if not request.select and not request.survey:
            return _with_leftovers(recorded, others, fields)
        found = [recorded, *others]
    rotations = _rotations(sorted(found, key=lambda c: _preference(c, request)), fields, request)
    usable = [rotation for rotation in rotations if rotation.best.is_users or not request.spec_is_explicit]
    if not usable:
        _refuse_other_form(rotations, fields, request)
        return None
    if request.survey:
        raise choosing.Several([rotation.select for rotation in usable if rotation.best.evidence > Evidence.DOUBTFUL])
    chosen = _only_one(_selected(usable, fields, request.select) if request.select else usable, fields, request)
    best = chosen.best
    best.twins = [c for c in chosen.forms[1:] if _is_comparable(c)]
    best.objection = best.objection or _stray_numbers(best, fields, request)
    return best


def _is_own_output(recorded: Candidate, fields: Fields, request: ReadOptions) -> bool:
    """Anyone may write quat_w to quat_z; rotcli writes them last."""
    if [str(spec) for spec in recorded.recorded] != ["quat"]:
        return True
    later = fields.names[max(recorded.columns) + 1 :]
    return (
        not request.spec_is_explicit and all(name.startswith("translation_") for name in later) and len(later) in (0, 3)
    )


def _with_leftovers(recorded: Candidate, others: list[Candidate], fields: Fields) -> Candidate:
    """rotcli's own columns are the result of a command, and any others only passed through it."""
    for other in others:
        if not _subject(other):
            recorded.twins.append(other)
        elif vocabulary.SECONDARY.isdisjoint(other.group.stem):
            select = choosing.flags([" ".join(_subject(other))])
            recorded.warnings.append(f"{other.named(fields.names)} are another rotation, which is not read: {select}.")
    return recorded


def _preference(found: Candidate, request: ReadOptions) -> tuple[int, ...]:
    """Order candidates: by evidence, then the user's form, then the form that keeps most, then degrees."""
    users = [(spec.form, spec.part) for spec in request.specs]
    key = (found.spec.form, found.spec.part)
    if found.is_users and key in users:
        place = users.index(key)
    else:
        place = len(users) + (FORM_ORDER.index(key[0].name) if key[0].name in FORM_ORDER else len(FORM_ORDER))
    return (
        request.spec_is_explicit and not found.is_users,
        bool(found.objection and not found.is_users),
        -found.evidence,
        place,
        found.spec.unit == "rad",
    )


def _subject(found: Candidate) -> tuple[str, ...]:
    """Return whose rotation it is: thigh_quat_w and thigh_roll are both the thigh's."""
    return tuple(word for word in found.group.stem if word not in ROTATION_WORDS | {"in", "element", "data"})


def _rotations(found: list[Candidate], fields: Fields, request: ReadOptions, by_numbers: bool = True) -> list[Rotation]:
    """Gather candidates that are one rotation in several forms, and give each rotation a name for --select."""
    rotations: list[Rotation] = []
    for candidate in found:
        open_to_it = [r for r in rotations if request.is_for_rotation and _lacks_form(r, candidate)]
        same = [r for r in open_to_it if _subject(r.best) == _subject(candidate)]
        if not by_numbers:  # In a document, an R and an rvec that differ are two rows.
            same = [r for r in same if not _numbers_differ(r.best, candidate, fields)]
        if not same and by_numbers and len(found) <= MOST_COMPARED:
            same = [r for r in open_to_it if _numbers_match(r.best, candidate, fields)]
        if same:
            same[0].forms.append(candidate)
        else:
            rotations.append(Rotation([candidate]))
    rotations.sort(key=lambda rotation: min(rotation.best.columns))
    subjects = [" ".join(_subject(rotation.best)) for rotation in rotations]
    selects = [
        subject if subject and subjects.count(subject) == 1 else _name(rotation.best, fields)
        for subject, rotation in zip(subjects, rotations)
    ]
    for i, (rotation, select) in enumerate(zip(rotations, selects)):
        rotation.select = select if selects.count(select) == 1 else f"{select}_{selects[: i + 1].count(select)}"
    return rotations


def _name(found: Candidate, fields: Fields) -> str:
    return " ".join(found.group.stem) or fields.fields[min(found.columns)].name or "values"


def _lacks_form(rotation: Rotation, found: Candidate) -> bool:
    return all((c.spec.form, c.spec.unit) != (found.spec.form, found.spec.unit) for c in rotation.forms)


def _is_comparable(found: Candidate) -> bool:
    return found.spec.dim == 3 and found.repeats == 1 and (found.evidence is Evidence.STRONG or found.by_numbers)


def _numbers_match(first: Candidate, second: Candidate, fields: Fields) -> bool:
    if not (_is_comparable(first) and _is_comparable(second)) or is_secondary(first) or is_secondary(second):
        return False
    if _subject(first) and _subject(second) and first.spec.form is second.spec.form:
        return False
    return bool(twins.agree(first, second, fields.sample) or twins.agree(second, first, fields.sample))


def _numbers_differ(first: Candidate, second: Candidate, fields: Fields) -> bool:
    if not (_is_comparable(first) and _is_comparable(second)) or first.spec.gimbals or second.spec.gimbals:
        return False  # Angles that differ are more likely the same rotation in another convention.
    return twins.agree(first, second, fields.sample) is False and twins.agree(second, first, fields.sample) is False


def is_secondary(found: Candidate) -> bool:
    return not vocabulary.SECONDARY.isdisjoint(found.group.stem)


def _refuse_other_form(rotations: list[Rotation], fields: Fields, request: ReadOptions) -> None:
    """Refuse fields that hold a rotation, though not in the form of --from."""
    for rotation in rotations:
        if rotation.best.evidence is Evidence.STRONG:
            found, asked = rotation.best, request.specs[0]
            raise InputError(
                f"{found.named(fields.names)} are labelled as {found.spec.form.name}, and do not fit "
                f"{asked.tool or asked}. Leave out the spec to read them by their names."
            )


def _selected(rotations: list[Rotation], fields: Fields, select: str) -> list[Rotation]:
    """Return the rotations that --select matches best, each with the form that it names first."""

    def closeness(found: Candidate) -> int:
        names = [" ".join(found.group.stem), *(fields.fields[column].name for column in found.columns[:9])]
        return min(3, max(choosing.closeness(select, name) for name in names))

    scores = [max(choosing.closeness(select, r.select), *map(closeness, r.forms)) for r in rotations]
    if not any(scores):
        raise choosing.no_match(select, [rotation.select for rotation in rotations])
    matched = [rotation for rotation, score in zip(rotations, scores) if score == max(scores)]
    for rotation in matched:
        if choosing.closeness(select, rotation.select) < max(scores):
            rotation.forms.sort(key=closeness, reverse=True)
    return matched


def _only_one(rotations: list[Rotation], fields: Fields, request: ReadOptions) -> Rotation:
    """Words such as "target" only rank. Two rotations of the best rank are never chosen between."""

    def rank(rotation: Rotation) -> tuple[int, ...]:
        found = rotation.best
        evidence = min(found.evidence, Evidence.NAMED) if request.is_for_rotation else found.evidence
        return evidence >= Evidence.NAMED, not is_secondary(found), evidence, request.prefer in found.group.stem

    best = [rotation for rotation in rotations if rank(rotation) == max(map(rank, rotations))]
    if len(best) > 1:
        more = " Or name its columns with --columns." if fields.syntax in ("table", "json") else ""
        raise choosing.Several([rotation.select for rotation in best], more)
    return best[0]


def _stray_numbers(found: Candidate, fields: Fields, request: ReadOptions) -> str:
    """No list is passed over that could be a damaged rotation: one with no label, or with the same label."""
    name = fields.fields[found.columns[0]].name
    for other in fields.lists if fields.syntax == "paste" and not request.select else ():
        if found.columns[0] in other.columns or len(other.columns) < 2:
            continue
        first = quoted(fields.sample[0][other.columns[0]])
        if not other.name:
            return f"{first} has no label, among values that do. Label all of them, or none."
        if other.name == name:
            return f"Line {other.line} has {len(other.columns)} values for {quoted(name)}. Check the values."
    return ""


def in_order(fields: Fields, request: ReadOptions) -> Candidate | None:
    """Return all the columns, if there are just enough and their names mean nothing. A name is never overruled."""
    specs = [spec for spec in request.flagged if spec.size == len(fields.fields)]
    if not specs or request.needs_names:
        return None
    words = {word for name in fields.names for word in parse(name).words}
    if words & ((ROLE_WORDS - {"phi"}) | vocabulary.TIME):
        labels = " ".join(specs[0].labels[:9])
        raise InputError(f"the columns {listing(fields.names)} do not name {labels}. Give their order with --columns.")
    return _finished(_by_position(list(range(len(fields.fields))), fields, request), fields, request)


def _finished(found: Candidate | None, fields: Fields, request: ReadOptions) -> Candidate | None:
    if found and found.objection:
        raise InputError(found.objection)
    if found and request.is_for_rotation:
        position.add(found, fields, request.defaults.pose)
    return found


def _by_position(columns: Sequence[int], fields: Fields, request: ReadOptions) -> Candidate | None:
    group = Group(Bond.LIST, (), tuple(columns), rows=(len(columns),))
    return candidates.of_group(group, fields, request, chosen=True)


def _by_columns(fields: Fields, request: ReadOptions) -> Candidate:
    """Return the columns of --columns. Their names beat their order, unless that is stated and they are numbered."""
    columns, by_number = column_list(request.columns or "", fields.names)
    by_position = _by_position(columns, fields, request)
    named = candidates.among(columns, fields, request)
    has_position = request.defaults.pose or (by_position and by_position.position == tuple(columns[:3]))
    if not named and has_position and (named := candidates.among(columns[3:], fields, request)):
        named.position = tuple(columns[:3])
    if by_position and named and named.is_users and named.columns != by_position.columns:
        order = by_position.facts.get("order") or by_position.facts["layout"]
        if by_number and order.authority > Authority.DEFAULT and not by_position.spec.tool:
            by_position.warnings.append(f"{order.source} overrules the names of {named.named(fields.names)}.")
            return by_position
    if named and (named.is_users or not by_position or not (request.spec_is_explicit or named.objection)):
        return named
    if by_position is None:
        raise request.wrong_count(len(columns), "Give --columns one column for each.")
    if named:
        if named.objection and not by_number and not request.spec_is_explicit:
            return named
        by_position.warnings.append(
            f"{named.named(fields.names)} are read by position as {by_position.spec}, against their names."
        )
    return by_position

"""Which of some named values are the rotation. Table headers, JSON keys and the labels in a paste all come here."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...errors import InputError
from ...forms import grammar
from ...forms.spec import Spec, letters
from ...forms.table import ENTRIES, FORMS, XYZ
from ..request import Pick, Want, precedence
from .names import OTHER_ANGLES, Group, Name, column_index, groups, listing, numbered
from .remarks import spelt_out

DECOYS = {
    *("des", "desired", "target", "setpoint", "sp", "cmd", "command", "delta", "reset", "bias", "offset"),
    *("cov", "covariance", "var", "variance", "std", "stddev", "sigma", "sd", "err", "error", "accuracy"),
    *("acc", "accel", "acceleration", "accelerometer", "mag", "magnetometer"),
}
RATES = {"rate", "rates", "speed", "vel", "velocity", "dot", "gyr", "gyro", "gyroscope", "angular"}
POSITIONS = {
    *("position", "pos", "translation", "trans", "location", "point", "origin"),
    *("xyz", "t", "p", "tvec", "scale", "linear"),
}
FORM_WORDS = {
    "quat": {"q", "quat", "quaternion", "quaterniond", "quaternionf"},
    "euler": {"euler", "eul", "rpy", "ypr"},
    "rotvec": {"rotvec", "rvec", "rodrigues"},
    **{name: {name} for name in ("dcm", "matrix", "opk", "mrp", "gibbs", "axis", "pivot", "skew")},
}
TURN_WORDS = {"r", "rot", "rotation", "orientation", "attitude", "angle", "angles", "theta"}
BY_AXIS = {"1": "roll|bank", "2": "pitch", "3": "yaw|heading"}
SYNONYMS = ("phi", "theta", "psi", "x", "y", "z", "angle")
INFERRED = ("quat", "euler", "opk", "rotvec", "dcm")


def pick(names: Sequence[str], want: Want) -> Pick | None:
    """Return the columns to read, or None if the names do not say. Two equal choices are an error."""
    return _chosen(names, want) if want.columns else _labelled(names, want, decoys=DECOYS)


def in_order(texts: Sequence[str], want: Want) -> Pick | None:
    """Return all the columns, if there are just enough and their names mean nothing. A name is never overruled."""
    if not (fit := want.by_count(len(texts))) or fit[0].size != len(texts):
        return None
    roles = {*"wxyz", *"|".join(BY_AXIS.values()).split("|"), "omega", "kappa", "time", "timestamp", "t"}
    if any(roles & set(Name.of(text).words) for text in texts):
        raise InputError(
            f"the columns {listing(texts)} do not name {' '.join(fit[0].labels[:9])}. Give their order with --columns."
        )
    return _with_units(fit[0], list(range(len(texts))), texts)


def _labelled(texts: Sequence[str], want: Want, decoys: set[str]) -> Pick | None:
    own = _own(texts) if want.rotation else None
    if own and not (want.firm and not own.recorded):
        return own
    names = spelt_out([Name.of(text) for text in texts])
    wanted = want.candidates
    inferred = [] if want.firm or not want.rotation else [Spec.of(name).defaulting(want.unit) for name in INFERRED]
    searches = [(spec, _by_name) for spec in wanted] + [(spec, _by_form_word) for spec in inferred]
    for spec, search in searches + [(spec, _by_hint) for spec in wanted]:
        found = [group for group in search(names, spec) if _is_plausible(group, names, spec, decoys)]
        if not found:
            continue
        if search is _by_form_word and any(other.form is spec.form for other in wanted):
            raise InputError(
                f"{_names(found[0], texts)} do not fit {wanted[0]}. "
                "To convert them use convert --to; to read them by position give --columns their numbers."
            )
        preferred = {want.prefer, *FORM_WORDS.get(spec.form.name, ())} - {"q"}
        found = [group for group in found if preferred & set(group.stem)] or found
        if len(found) > 1:
            raise InputError(
                f"Both {_names(found[0], texts)} and {_names(found[1], texts)} could be meant. Choose with --columns."
            )
        return _with_units(spec, found[0].columns, texts)
    return own


def _names(group: Group, texts: Sequence[str]) -> str:
    return "(" + ", ".join(texts[i] for i in sorted(group.columns)) + ")"


def _with_units(spec: Spec, columns: list[int], texts: Sequence[str]) -> Pick:
    units = [Name.of(texts[i]).unit for i in columns]
    for i, unit, angle in zip(columns, units, spec.units):
        if angle and unit in OTHER_ANGLES:
            raise InputError(
                f'"{texts[i]}" is in {unit}, which rotcli does not read. Convert it to degrees or radians.'
            )
    return Pick.of(spec, columns, [unit if unit in ("deg", "rad") else "" for unit in units])


def _is_plausible(group: Group, names: Sequence[Name], spec: Spec, decoys: set[str]) -> bool:
    stem, members = set(group.stem), [names[i] for i in group.columns]
    if not decoys:
        return True
    if spec.form.name in ("gyro", "increment"):
        return (
            not stem & (decoys - {"delta"})
            and group.stem[:1] != ("b",)
            and all(name.unit != "length" for name in members)
        )
    if spec.form.name not in FORMS:
        return not stem & (decoys | RATES)
    other_forms = [words - {"q", "matrix", "axis"} for name, words in FORM_WORDS.items() if name != spec.form.name]
    return not (
        stem & (decoys | RATES)
        or any(name.rate or name.unit == "length" for name in members)
        or (not spec.tool and any(stem & words for words in other_forms) and spec.form.name != "opk")
    )


def _placed(found: list[Group], spec: Spec) -> list[Group]:
    """Reorder groups from the form's fields to the order in which the spec is written."""
    return [Group(group.stem, [group.columns[k] for k in spec.places]) for group in found]


def _by_name(names: Sequence[Name], spec: Spec) -> list[Group]:
    """Return the groups whose names say which value each is."""
    form = spec.form.name
    if spec.names and set(spec.names) != set(XYZ) and form != "quat":
        return groups(names, spec.names, ["angle"] * ("angle" not in spec.names[0].lower()))
    if form == "quat":
        # With u and v, or p and r, a w is a velocity or one of FANUC's angles.
        taken = [group.stem for pair in ("uv", "pr") for group in groups(names, pair)]
        found = [g for g in groups(names, ("w|real|scalar", *XYZ)) if g.stem not in taken or "q" in g.stem]
        return _placed(found, spec) or (groups(names, spec.names) if spec.names and not taken else [])
    if spec.form.square and spec.dim == 3:
        return _placed(groups(names, [f"{i}{j}" for i in "012" for j in "012"]) or groups(names, ENTRIES), spec)
    if form == "euler":
        by_axis = len(set(spec.seq)) == len(spec.seq) == 3 and not spec.tool
        return _placed(groups(names, [BY_AXIS[digit] for digit in spec.seq], SYNONYMS), spec) if by_axis else []
    if form in ("gyro", "increment"):
        triples = groups(names, XYZ) + [group for group, _ in numbered(names) if len(group.columns) == 3]
        deltas = [g for g in triples if set(g.stem) & {"d", "da", "delta", "dtheta", "dang", "inc", "increment"}]
        if form == "increment" and deltas:
            return [g for g in deltas if not set(g.stem) & RATES]
        triples = [g for g in triples if g not in deltas and not (form == "increment" and names[g.columns[0]].rate)]
        said = [g for g in triples if set(g.stem) & {"gyr", "gyro", "gyroscope", "omega", "body", "space"}]
        likely = [g for g in triples if names[g.columns[0]].rate or g.stem in (("w",), ("g",), ("rate",))]
        angular = [g for g in triples if "angular" in g.stem]
        return (
            said or angular or likely or groups(names, "pqr") or groups(names, ("rollspeed", "pitchspeed", "yawspeed"))
        )
    if form == "pair":
        keys = [f"{side} {axis}|{long} {axis}" for side, long in (("b", "body"), ("r", "ref")) for axis in XYZ]
        weights = [i for i, name in enumerate(names) if name.words in (("weight",), ("w",))]
        found = groups(names, keys)
        return [Group(g.stem, g.columns + weights) for g in found if len(g.columns + weights) == spec.size]
    if form == "axis":
        return _placed(groups(names, (*XYZ, "angle"), ["axis"]), spec)
    found = _placed(groups(names, spec.labels if spec.dim != 3 else spec.form.fields), spec)
    if form == "vector":
        return [g for g in found if not g.stem] or [g for g in found if set(g.stem) & POSITIONS] or found
    return [g for g in found if spec.form.fields != XYZ or set(g.stem) & FORM_WORDS[form]]


def _by_form_word(names: Sequence[Name], spec: Spec) -> list[Group]:
    """Return the groups that need no --from."""
    if spec.form.name == "quat":  # q0 is the scalar wherever it is used; q1 to q4 differ from maker to maker.
        counted = [g for g, first in numbered(names) if (first, len(g.columns)) == (0, 4) and "q" in g.stem[-1:]]
        return _by_name(names, spec) or ([] if spec.stated else counted)
    return [g for g in _by_name(names, spec) if not spec.form.square or "dcm" in g.stem]


def _by_hint(names: Sequence[Name], spec: Spec) -> Iterator[Group]:
    """Yield the groups that could be what the user says they have: x, y and z, or numbered columns."""
    if not spec.names and spec.seq == ("123" if spec.extrinsic else "321"):
        yield from _placed(groups(names, [SYNONYMS[int(digit) - 1] for digit in spec.seq]), spec)
    axes = spec.names or letters(spec.seq) or spec.form.fields
    if sorted(axes) == list(XYZ):
        found = groups(names, axes)
        found = found if spec.names else _placed(found, spec)
        named = [g for g in found if set(g.stem) & (TURN_WORDS | FORM_WORDS.get(spec.form.name, set()))]
        yield from named or [g for g in found if not g.stem and len(names) <= 4]
    for group, first in numbered(names):
        if len(group.columns) != spec.size or set(group.stem) & POSITIONS or group.stem == ("column",):
            continue
        if spec.form.name == "quat" and first and "q" in group.stem and "order" not in spec.stated:
            raise InputError("q1 to q4 may have the scalar first or last. Say which: --order, or --from quat:xyzw.")
        yield group


def _own(texts: Sequence[str]) -> Pick | None:
    """Return the forms in a header that rotcli wrote."""
    index = {text.lower(): i for i, text in reversed(list(enumerate(texts)))}
    prefixes = dict.fromkeys(
        ":".join(words[:end])
        for text in index
        if (words := text.replace("direction_", "direction-").split("_"))[0] in grammar.NAMES
        for end in range(1, min(len(words), 7))
        if not words[end - 1].isdigit() or len(words[end - 1]) == 3
    )
    forms: dict[Spec, tuple[int, ...]] = {}
    for prefix in prefixes:
        with suppress(InputError):
            for spec in [spec.in_unit(unit) for spec in grammar.parse(prefix) for unit in ("deg", "rad")]:
                if spec.size <= len(texts) and all(name.lower() in index for name in spec.columns):
                    forms[spec] = tuple(index[name.lower()] for name in spec.columns)
    if not forms:
        return None
    return Pick(
        dict(sorted(forms.items(), key=lambda item: precedence(item[0]))), {}, {}, list(forms) != [Spec.of("quat")]
    )


def _chosen(texts: Sequence[str], want: Want) -> Pick:
    """Return the columns of --columns. Their names still beat their order, unless that was stated for numbers."""
    words = [word.strip() for word in (want.columns or "").split(",")]
    columns = []
    for word in words:
        span = None if word in texts else re.fullmatch(r"([0-9]{1,5})[-:]([0-9]{1,5})", word)
        ends = [str(i) for i in range(int(span[1]), int(span[2]) + 1)] if span else [word]
        columns += [column_index(end, texts, "--columns") for end in ends]
    if len(set(columns)) < len(columns):
        raise InputError(f"--columns names a column twice. The columns are: {listing(texts)}.")
    subset = [texts[i] for i in columns]
    by_number = not any(re.search("[^0-9:-]", word) for word in words)
    stated = by_number and any(spec.stated & {"order", "seq"} for spec in want.specs)
    counted = any(len(group.columns) == len(columns) for group, _ in numbered([Name.of(text) for text in subset]))
    if not want.specs or not (stated or counted):
        found = _labelled(subset, want, decoys=set())
        if found and len(found.forms[found.spec]) == len(columns):
            return _with_units(found.spec, [columns[i] for i in found.forms[found.spec]], texts)
    if not (fit := want.by_count(len(columns))):
        raise want.wrong_count(len(columns), "Give --columns one column for each.")
    return _with_units(fit[0], columns, texts) if fit[0].size == len(columns) else Pick.by_layout(*fit, columns)

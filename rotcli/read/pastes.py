"""The rotation in a piece of text: typed values, or what another program printed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from math import isqrt
from typing import TYPE_CHECKING

from ..errors import InputError, quoted
from ..forms.rotations import Reading, Rows
from . import limits, values
from .request import NO_FORM, Want

if TYPE_CHECKING:
    from .syntax.tokens import Run

NOT_A_POSE = (
    "The last row of a 4×4 pose must be 0 0 0 1. If this one is listed by columns, use --from threejs or gltf; "
    "for a rotation in four dimensions, --dim 4."
)


def typed(words: Sequence[str], want: Want) -> list[Reading]:
    """Read a command's arguments. Plain values, the usual case, need none of the machinery below."""
    if all(values.plain(word) is not None for word in words):
        return [_by_position(list(words), want)]
    return read(" ".join(words), want)


def size_limit(want: Want) -> int:
    return limits.PASTE + 40 * max((spec.size for spec in want.specs if spec.dim != 3), default=0)


def read(text: str, want: Want) -> list[Reading]:
    """Return the rotation in the text, or one for each row where each row is whole."""
    if len(text) > size_limit(want):
        raise InputError(
            f"The text is neither a table nor JSON, and is beyond the limit of {size_limit(want):,} characters."
        )
    if any(spec.form.name == "axis" for spec in want.specs):
        text = re.sub(r"(?im)^ *([-+]?)([xyz])[ ,:]+(?=[^ ,\n]+(?: (?:deg|rad)\w*)? *$)", _axis_vector, text)
    commas = re.search(r"[0-9],[0-9]", text) and not re.search(r"[0-9]\.[0-9]|[0-9],[0-9]{1,99},|,[^0-9]|atan2", text)
    if not commas:
        return _interpret(text, want)
    pointed = text.replace(",", ".")
    texts = [pointed] if re.search(r"[0-9][ \t]+[-−]?[0-9]", text) else [text, pointed]
    found, errors = [], []
    for version in texts:
        try:
            found.append(_interpret(version, want, ("with decimal commas",) * (version is pointed)))
        except InputError as error:
            errors.append(error)
    if len(found) == 2 or (errors and len(texts) == 1):
        raise InputError(
            f"{errors[0] if errors else ''} The commas could be decimal: use points, and spaces between values.".strip()
        )
    if not found:
        raise errors[0]
    return found[0]


def _axis_vector(match: re.Match[str]) -> str:
    return " ".join(f"{match[1]}1" if axis == match[2].lower() else "0" for axis in "xyz") + " "


def _interpret(text: str, want: Want, how: tuple[str, ...] = ()) -> list[Reading]:
    from .meaning import remarks
    from .syntax.tokens import runs

    found, words = runs(text)
    if not found:
        raise InputError(f"{quoted(text.strip())} holds no numbers. Give the values, or see --help.")
    run, versions = found[0], [found]
    if len(found) == 1 and remarks.order(run.words, len(run.rows[0])) and (_is_stack(run, want) or not want.specs):
        versions = [[replace(run, rows=[row])] for row in run.rows]
    readings = [named for version in versions if words and (named := _by_label(version, words, want, how))]
    if len(readings) < len(versions):
        readings = _by_shape(_the_run(found, want), words, want, how)
    remarks.check(readings[0].spec, words)
    return readings


def _texts(run: Run) -> list[str]:
    """Return the values with the run's common factor and unit."""
    texts = run.values
    if run.unit:
        texts = [text if text.endswith(run.unit) else f"{text} {run.unit}" for text in texts]
    return [f"{run.factor}*({text})" for text in texts] if run.factor else texts


def _by_label(found: list[Run], words: list[str], want: Want, how: tuple[str, ...]) -> Reading | None:
    """Read values that have names, their own or from an order such as "xyzw"."""
    from .meaning import remarks
    from .meaning.candidates import pick
    from .meaning.names import Name

    names, texts, heading = [], [], ""
    for run, following in zip_longest(found, found[1:]):
        after = run.comment + ([] if following and following.line == run.line else run.after)
        label = [word for word in run.words if Name.of(word).words and word.lower() not in ("angle", "is", "in")]
        if len(run.values) == 1 and run.words:
            heading = label[-2] if len(label) > 1 else heading
            unit = run.unit or remarks.unit(run.words[-2:]) or ""
            names.append(f"{heading} {(label or run.words)[-1]}{f' ({unit})' * bool(unit)}".strip())
            texts += _texts(run)
        elif order := remarks.order(run.words, len(run.values)) or remarks.order(after, len(run.values)):
            urdf = run.words[-1:] == ["rpy"] and {"origin", "xyz"} & set(words)
            unit = remarks.unit(run.words + run.comment) or ("rad" if urdf else "")
            names += [f"{name}{f' ({unit})' * bool(unit)}" for name in order]
            texts += _texts(run)
    # Where the same angles come in both units, degrees carry more digits.
    doubled = [name.endswith("(rad)") and name.replace("(rad)", "(deg)") in names for name in names]
    names, texts = ([x for x, drop in zip(xs, doubled) if not drop] for xs in (names, texts))
    chosen = pick(names, want._replace(unit=remarks.unit(words) or want.unit)) if names else None
    if not chosen:
        return None
    if stray := next((run for run in found if not run.words and not run.after + run.comment), None):
        raise InputError(f"{quoted(stray.values[0])} has no label, among values that do. Label all of them, or none.")
    columns = chosen.forms[chosen.spec]
    marked = [
        f"({texts[i]}){chosen.units[i]}" if i in chosen.units and values.plain(texts[i]) else texts[i] for i in columns
    ]
    spec, numbers = values.for_spec(marked, chosen.spec)
    return Reading(
        {spec: numbers}, Rows(how=(*how, "by the labels " + ", ".join(names[i] for i in columns))), labelled=True
    )


def _the_run(found: list[Run], want: Want) -> Run:
    """Return the one run that can be the rotation. No number may be passed over without a label to excuse it."""
    labels = ", ".join(run.words[-1] for run in found[:9] if run.words)
    if not want.specs:
        raise InputError(f"The labels {labels} name no whole rotation. " * (len(found) > 1 and labels > "") + NO_FORM)
    for run in found:
        loose = run.words[-1:] if not run.bound and len(run.values) > 1 else []
        trailing = run.after[:1] if not run.words and not run.brackets else []
        for word in loose + trailing:
            if word.lower() not in values.UNITS:
                raise InputError(f"{quoted(word)} is not a number, or a label that rotcli knows. Check the values.")
    if len(found) == 1 and not found[0].words:
        return found[0]
    from .meaning.candidates import DECOYS, FORM_WORDS, POSITIONS, TURN_WORDS
    from .meaning.names import split

    def says(run: Run, vocabulary: set[str]) -> bool:
        return bool(vocabulary & {part for word in run.words[-4:] for part in split(word)})

    own = {word for spec in want.specs for word in FORM_WORDS.get(spec.form.name, ())}
    foreign = {word for words in FORM_WORDS.values() for word in words} - own - {"q", "matrix", "axis"}
    foreign |= (DECOYS | POSITIONS) - {"p", "t"} if want.rotation else set()
    fitting = [run for run in found if want.by_count(len(run.values)) or _is_stack(run, want)]
    fits = [run for run in fitting if says(run, own) or not says(run, foreign)]
    if fitting and not fits:
        raise InputError(
            f"The numbers are labelled {quoted(' '.join(fitting[0].words[-4:]))}. Use that form, or remove the label."
        )
    fits = [run for run in fits if says(run, own)] or [run for run in fits if says(run, TURN_WORDS)] or fits
    if len(fits) > 1:
        raise InputError(
            f"The numbers on line {fits[0].line} and on line {fits[1].line} could both be meant. Give only one set."
        )
    if not fits and len(found) > 1 and all(run.words and len(run.values) < 3 for run in found):
        needed = " or ".join(" ".join(spec.labels[:9]) for spec in want.specs)
        raise InputError(f"The labels {labels} do not give one value each for {needed}. Check the values.")
    chosen = fits[0] if fits else max(found, key=lambda run: len(run.values))
    for run in found:
        excused = run.words and (run.bound or (len(run.values) == 1 and run.line < chosen.line))
        if run is not chosen and not excused:
            raise want.wrong_count(sum(len(run.values) for run in found))
    return chosen


def _is_stack(run: Run, want: Want) -> bool:
    """Tell whether each of several rows is a rotation of its own."""
    width, height = len(run.rows[0]), len(run.rows)
    whole = want.by_count(width * height)
    one_matrix = whole and whole[0].form.square and 1 < height <= width <= height + 1
    return height > 1 and not one_matrix and all(len(row) == width for row in run.rows) and bool(want.by_count(width))


def _by_shape(run: Run, words: list[str], want: Want, how: tuple[str, ...]) -> list[Reading]:
    from .meaning import remarks

    texts, lengths = _texts(run), [len(row) for row in run.rows]
    if words:
        unit = remarks.unit(run.words) or remarks.unit(words)
        want = want._replace(specs=tuple(spec.in_unit(unit) for spec in want.specs))
        how += (f"by position, passing over {quoted(' '.join(words), 40)}",)
    how += (f"times the common factor {run.factor}",) if run.factor else ()
    if _is_stack(run, want):
        if order := remarks.order(words, lengths[0]):
            raise InputError(f"The text names {' '.join(order)}, and the rows would be read otherwise. Give a table.")
        return [_by_position(texts[i : i + lengths[0]], want, how) for i in range(0, len(texts), lengths[0])]
    fit = want.by_count(len(texts))
    usual = max(lengths[:50], key=lengths[:50].count)
    ragged = next((i for i, length in enumerate(lengths) if length != usual), None)
    where = "" if ragged is None else f"Row {ragged + 1} has {lengths[ragged]}, unlike the others."
    if not fit:
        raise want.wrong_count(len(texts), where)
    if fit[0].form.square and len(lengths) > 1 and max(lengths) > 1:
        wrapped = ragged is not None and run.brackets == 1 and lengths == sorted(lengths, reverse=True)
        if not wrapped and (ragged is not None or len(lengths) != isqrt(len(texts))):
            raise InputError(f"The rows do not make a matrix. {where or 'Give a square one, or a 3×4 pose.'}")
        if fit[0].tool and fit[0].order and not wrapped:
            raise InputError(
                f"{fit[0].tool} lists a matrix flat, by columns, and this one has rows. Use --from matrix."
            )
    return [_by_position(texts, want, how)]


def _by_position(texts: list[str], want: Want, how: tuple[str, ...] = ()) -> Reading:
    if not (fit := want.by_count(len(texts))):
        raise want.wrong_count(len(texts))
    spec, layout = fit
    if len(layout) > spec.size:
        for text, slot in zip(texts, layout):
            if slot != "*" and abs(values.parse(text).number - float(slot if slot.isdigit() else "nan")) > 1e-6:
                raise InputError(NOT_A_POSE)
        shape = {12: "3×4 ", 16: "4×4 "}.get(len(texts), "")
        how += (f"as the rotation block of a {shape}pose; its translation is left out",)
    spec, numbers = values.for_spec([text for text, slot in zip(texts, layout) if slot == "*"], spec)
    return Reading({spec: numbers}, Rows(how=how))

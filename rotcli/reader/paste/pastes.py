"""One piece of text as readings: typed values, what another program printed, or a YAML or XML document."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ...errors import InputError, listing, quoted
from ...forms.rotations import Reading, Rows
from ...notices import Notices
from .. import expression, limits
from ..fields import Fields, Kind
from ..interpret import decision, fitting, twins
from ..interpret.candidate import Candidate
from ..interpret.groups import Bond
from ..interpret.hints import KNOWN_WORDS
from ..options import NoForm, ReadOptions
from . import runs

OWN_REPORT = r"(?:[✓✗]|ok|FAIL) orthogonal  max\|"
REPORT_IS_NO_INPUT = "This is rotcli's report, which is for reading. To pass a result on, use --json or --csv."
AXIS_LETTER = r"(?im)^ *([-+]?)([xyz])[ ,:]+(?=[^ ,\n]+(?: [^\W\d]+)? *$)"


class Understood(NamedTuple):
    fields: Fields
    choice: Candidate
    readings: list[Reading]

    def warn(self, notices: Notices, name: str = "") -> list[Reading]:
        """Give the warnings, and return the readings."""
        disagreement = twins.disagreement(self.choice, self.fields.sample, self.fields.names)
        for text in filter(None, [*self.choice.warnings, disagreement]):
            notices.warn_once(f"{name}: {text}" if name else text)
        return self.readings


def size_limit(request: ReadOptions) -> int:
    return limits.PASTE + 40 * max((spec.size for spec in request.flagged if spec.dim != 3), default=0)


def read(text: str, request: ReadOptions, notices: Notices) -> list[Reading]:
    """Return the rotation in a text, or one for each row where each row is whole."""
    return understand(text, request, syntax_of(text)).warn(notices)


def syntax_of(head: str) -> Callable[[str], Fields]:
    """Return the parser that claims a text. It is never tried with another."""
    if " orthogonal  max|" in head and re.search(OWN_REPORT, head):
        raise InputError(REPORT_IS_NO_INPUT)
    if "<" in head[:2000] or ":" in head[:2000]:
        from ..tree import document

        return document.parser(head) or runs.fields
    return runs.fields


def understand(text: str, request: ReadOptions, parse: Callable[[str], Fields]) -> Understood:
    if parse is not runs.fields:
        return _understood(parse(text), request)
    if len(text) > size_limit(request):
        limit = size_limit(request)
        raise InputError(f"The text is neither a table nor JSON, and is beyond the limit of {limit:,} characters.")
    if any(spec.form.name == "axis" for spec in request.specs):
        text = re.sub(AXIS_LETTER, _axis_vector, text)
    return _with_decimal_commas(text, request) if _may_have_decimal_commas(text) else _understood(parse(text), request)


def _axis_vector(match: re.Match[str]) -> str:
    return " ".join(f"{match[1]}1" if axis == match[2].lower() else "0" for axis in "xyz") + " "


def _may_have_decimal_commas(text: str) -> bool:
    has_other_commas = re.search(r"[0-9]\.[0-9]|[0-9],[0-9]{1,99},|,[^0-9]|atan2", text)
    return re.search(r"[0-9],[0-9]", text) is not None and not has_other_commas


def _with_decimal_commas(text: str, request: ReadOptions) -> Understood:
    """Read "0,5 0,25" with points. With no spaces the commas may be either, and one way must fail."""
    doubt = "The commas could be decimal: use points, and spaces between values."
    pointed = text.replace(",", ".")
    has_spaces = re.search(r"[0-9][ \t]+[-−]?[0-9]", text) is not None
    found, errors = [], []
    for version in [pointed] if has_spaces else [text, pointed]:
        try:
            found.append(
                _understood(runs.fields(version), request, ("with decimal commas",) if version is pointed else ())
            )
        except InputError as error:
            errors.append(error)
    if len(found) == 2:
        raise InputError(doubt)
    if not found:
        raise InputError(f"{errors[0]} {doubt}") if has_spaces else errors[0]
    return found[0]


def _understood(fields: Fields, request: ReadOptions, how: tuple[str, ...] = ()) -> Understood:
    choice = decision.decide(fields, request)
    if choice is None:
        raise _complaint(fields, request)
    _warn_of_a_word_in_a_unit_s_place(choice, fields)
    how += _how(choice, fields)
    cells, width = fields.sample[0], len(choice.group.columns)
    listed = {column for written in fields.lists for column in written.columns}
    aside = {name: [cells[i]] for i, name in enumerate(fields.names) if i not in listed and i not in choice.numeric}
    readings = [
        choice.reading(choice.numbers(cells, row * width), Rows(how=how, aside=aside), fields.syntax)
        for row in range(choice.repeats)
    ]
    for reading in readings:
        reading.labelled = choice.is_labelled
    return Understood(fields, choice, readings)


def _warn_of_a_word_in_a_unit_s_place(choice: Candidate, fields: Fields) -> None:
    """As in "10 20 30 mils"."""
    field = fields.fields[choice.columns[-1]]
    if field.name or not field.remarks or not choice.spec.unit:
        return
    kind, word = field.remarks[-1]
    is_known = word.lower() in KNOWN_WORDS or set(word.lower()) <= set("xyz")
    if kind is Kind.HEADING and word.isalpha() and not is_known:
        choice.warnings.append(f"{quoted(word)} stands where a unit would, and is passed over.")


def _how(choice: Candidate, fields: Fields) -> tuple[str, ...]:
    """Return how a text was read, where that is more than its numbers in order."""
    sources = dict.fromkeys(fact.source for fact in choice.facts.values() if fact.authority.name == "INPUT")
    if choice.group.bond is Bond.ROLES:
        found = [f"by the labels {choice.named(fields.names)}"]
    elif choice.is_labelled:
        found = [f"in the order {choice.facts['order'].value}"]
    elif name := fields.fields[choice.columns[0]].name:
        found = [f"{quoted(name, 40)} by position"]
    else:
        found = ["by position"] if fields.fields[choice.columns[0]].remarks else []
    unit = choice.facts.get("unit")
    if unit and unit.source in sources:
        found.append(f"in {unit.value}, from {unit.source}")
    return tuple(filter(None, [", ".join([*found, *choice.how])]))


def _complaint(fields: Fields, request: ReadOptions) -> InputError:
    """Return why no values of a text could be the rotation."""
    cells = fields.sample[0]
    if not cells:
        return InputError("The text holds no numbers. Give the values, or see --help.")
    longest = max(fields.lists, key=lambda written: len(written.columns), default=None)
    labels = list(dict.fromkeys(name for name in fields.names if name))
    for cell in [cells[column] for column in longest.columns] if longest else []:
        try:
            expression.parse(cell)
        except InputError as error:
            return error
    if not request.specs:
        whole = f"The labels {listing(labels, 9)} name no whole rotation." if len(labels) > 1 else ""
        if longest is None:
            return InputError(f"{whole} Check the values, or name a preset that uses these labels with --from.".strip())
        return NoForm([cells[column] for column in longest.columns], whole)
    if longest and len(labels) < 2 and not request.takes(len(longest.columns)):
        split_by = f"{quoted(labels[0])} is not a number." if labels and len(cells) > len(longest.columns) else ""
        return request.wrong_count(len(longest.columns), split_by or fitting.ragged_row(longest.rows))
    needed = " or ".join(" ".join(spec.labels[:9]) for spec in request.flagged)
    return InputError(
        f"The labels {listing(labels, 9)} do not give one value each for {needed}. "
        "Check the values, or see what the text holds with rotcli inspect."
    )

"""JSON objects that are not records, read as a table whose header is their keys."""

from __future__ import annotations

import re
from typing import Any

from ..core.ops import anywhere
from ..errors import InputError, Notices, listing
from ..forms.rotations import Reading, Rows
from .meaning import decision, remarks, twins
from .meaning.candidate import NOT_A_POSE, Candidate
from .request import Request
from .syntax.fields import Field, Fields, Kind, Remark
from .syntax.objects import Column, constant, flattened, numbers

SAMPLE = 20


class NamedValues:
    def __init__(self, name: str, request: Request, notices: Notices) -> None:
        self.name, self.request, self.notices = name, request, notices
        self.choices: dict[tuple[Any, ...], Candidate] = {}  # Objects with the same keys are understood once.
        self.has_disagreed = False

    def reading(self, fields: dict[str, Column], rows: Rows) -> Reading:
        is_record = "checks" in fields
        found, table = flattened({key: fields[key] for key in fields if not is_record or key in ("data", "rates")})
        names, columns = list(table), list(table.values())
        found.sample = [list(row) for row in zip(*(column[:SAMPLE] for column in columns))]
        choice = self._choice(found, table)
        if choice.twins and not self.has_disagreed and (text := twins.disagreement(choice, found.sample, names)):
            self.notices.warn_once(f"{self.name}: {text}")
            self.has_disagreed = True
        if choice.repeats > 1:
            raise InputError(
                f"{choice.named(names)} is the first of several rotations in one object. Give one in each."
            )
        values = {i: numbers(columns[i], unit, names[i]) for i, unit in choice.numeric.items()}
        if any(anywhere(abs(values[i] - value) > 1e-6) for i, value in choice.fixed.items()):
            raise InputError(NOT_A_POSE)
        passing = [name for i, name in enumerate(names) if i not in values]
        rows.data = {name: table[name] for name in passing if not (is_record and name.startswith("rates."))}
        rows.header, rows.twins = names, tuple(names[i] for twin in choice.twins for i in twin.columns)
        reading = choice.reading(values, rows, "json")
        reading.labelled = choice.is_labelled
        return reading

    def _choice(self, found: Fields, table: dict[str, list[str]]) -> Candidate:
        settings = {
            name: constant(column)
            for name, column in table.items()
            if remarks.is_setting(name.rpartition(".")[2]) and re.fullmatch(r"[^\W\d].*|[123-]{3,5}", column[0])
        }
        key = (*table, *settings.values())
        if key not in self.choices:
            found.fields = [Field(name, _settings_of(name, settings)) for name in table]
            choice = decision.decide(found, self.request)
            if choice is None:
                flags = "--columns" if self.request.specs else "--from and --columns"
                names = listing(list(table)) or "none"
                raise InputError(f"The keys do not say which values to read. Use {flags}. They are: {names}.")
            self.notices.note(f"{self.name}: read {choice.sentence(list(table))}.")
            for warning in choice.warnings:
                self.notices.warn_once(f"{self.name}: {warning}")
            if len(self.choices) > 100:
                self.choices.clear()
            self.choices[key] = choice
        return self.choices[key]


def _settings_of(name: str, settings: dict[str, str]) -> tuple[Remark, ...]:
    """Return the settings of a value's own object, and of those around it."""
    found = [(*path.rpartition("."), value) for path, value in settings.items()]
    return tuple(
        Remark(Kind.SETTING, f"{key}={value}")
        for parent, dot, key, value in sorted(found)
        if name.startswith(parent + dot)
    )

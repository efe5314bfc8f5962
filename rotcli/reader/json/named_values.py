"""JSON objects that are not records, read as a table whose header is their keys."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ...core.ops import anywhere
from ...errors import InputError, listing
from ...forms.rotations import Reading, Rows
from ...forms.spec import Spec
from ...notices import Notices
from ..fields import Field, Fields, Kind, Remark
from ..interpret import decision, hints, position, twins
from ..interpret.candidate import NOT_A_POSE, Candidate
from ..interpret.groups import Bond, Group
from ..options import ReadOptions
from .columns import Column, constant, flattened, numbers

SAMPLE = 20


class NamedValues:
    def __init__(self, name: str, request: ReadOptions, notices: Notices) -> None:
        self.name, self.options, self.notices = name, request, notices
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
        reading.labelled, reading.twins = choice.is_labelled, twins.described(choice, names)
        return reading

    def add_position(self, reading: Reading, is_record: bool) -> None:
        """Look for a translation among the values that stand beside a record's forms."""
        names, columns = list(reading.rows.data), list(reading.rows.data.values())
        fields = Fields.named(names, [list(row) for row in zip(*(column[:SAMPLE] for column in columns))])
        found = Candidate(Group(Bond.LIST, (), ()), reading.spec if not is_record else Spec.of("quat"), ())
        position.add(found, replace(fields, syntax="json"), self.options.defaults.pose)
        reading.leaves_translation = found.leaves_position
        for warning in found.warnings if is_record else ():
            self.notices.warn_once(f"{self.name}: {warning}")
        if found.takes_position:
            values = {i: numbers(reading.rows.data.pop(names[i]), "", names[i]) for i in found.position}
            reading.translation, reading.has_inverse_translation = found.translation(values), found.has_inverse_position

    def _choice(self, found: Fields, table: dict[str, list[str]]) -> Candidate:
        settings = {
            name: constant(column)
            for name, column in table.items()
            if hints.is_setting(name.rpartition(".")[2]) and re.fullmatch(r"[^\W\d].*|[123-]{3,5}", column[0])
        }
        key = (*table, *settings.values())
        if key not in self.choices:
            found.fields = [Field(name, _settings_of(name, settings)) for name in table]
            choice = decision.decide(found, self.options)
            if choice is None:
                flags = "--columns" if self.options.specs else "--from and --columns"
                names = listing(list(table)) or "none"
                raise InputError(f"The keys do not say which values to read. Use {flags}. They are: {names}.")
            self.notices.note_text(f"{self.name}: read {choice.sentence(list(table))}.")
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

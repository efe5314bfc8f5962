"""JSON as readings: rotcli's own records, or any objects with named values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...core.ops import Num
from ...errors import InputError, NotARotation, Problem
from ...forms.facts import Authority
from ...forms.record import RESULT_KEYS
from ...forms.rotations import Reading, Rows
from ...forms.spec import Spec
from ...notices import Notices
from ..interpret import own_keys
from ..interpret.choosing import Several
from ..interpret.precedence import users_facts
from ..options import ReadOptions
from ..source import Source
from .columns import Column, Unlike, constant, fields_of, flattened
from .records import Records

if TYPE_CHECKING:
    from ..tree.document import Node
    from .named_values import NamedValues


class Objects:
    def __init__(self, chunks: Iterator[str], source: Source, request: ReadOptions, notices: Notices) -> None:
        self.chunks, self.source, self.options, self.notices = chunks, source, request, notices
        self.takes_records = request.is_for_rotation and not request.columns

    def __iter__(self) -> Iterator[Reading]:
        batches = (batch for batch in Records(self.chunks, self.source.name, self._are_records) if batch.objects)
        for objects, lines in batches:
            if not self.source.rows and len(objects) == 1 and (root := self._as_document(objects[0])):
                if (following := next(batches, None)) is None:
                    from ..tree import reader

                    yield from reader.readings(root, "json", self.source, self.options, self.notices)
                    return
                objects, lines = [*objects, *following.objects], [*lines, *following.lines]
            yield from self._halving(objects, lines, self.source.number(len(objects)))

    def _as_document(self, first: Any) -> Node | None:
        """Return an object as a document, if it holds several rotations. It is one unless more objects follow."""
        if (
            not isinstance(first, dict)
            or not self.takes_records
            or "checks" in first
            or all(map(own_keys.is_form, first))
        ):
            return None
        from ..tree import reader
        from ..tree.document import json_tree

        root = json_tree(first)
        is_record = any(
            own_keys.is_form(key) and isinstance(value, dict) and "unit" in value for key, value in first.items()
        )
        return root if not is_record and reader.has_several(root, "json", self.options) else None

    def _are_records(self, objects: list[Any]) -> bool:
        """Tell whether objects are rotcli's own, where nothing passes through that a float would change."""
        others = {key for key in set().union(*objects) if key not in RESULT_KEYS and not own_keys.is_form(key)}
        passing = {type(cell) for record in objects for cell in record.get("data", {}).values()}
        passing |= {type(record.get(key, "")) for key in others - {"data"} for record in objects}
        return self.takes_records and all("checks" in record for record in objects) and passing <= {str, int, bool}

    def _halving(self, objects: Sequence[Any], lines: Sequence[int], ordinals: range) -> Iterator[Reading]:
        """Read objects as one block; or in halves, if they differ in shape or one is bad."""
        try:
            if isinstance(objects[0], InputError):
                raise objects[0]
            reading = self._reading(objects, Rows(self.source.name, lines, ordinals=ordinals))
        except Several as error:
            error.within(self.source.name)
            raise
        except (Unlike, InputError, NotARotation) as error:
            if len(objects) > 1:
                for half in (slice(len(objects) // 2), slice(len(objects) // 2, None)):
                    yield from self._halving(objects[half], lines[half], ordinals[half])
            else:
                self._report(
                    InputError("this is not a JSON object.") if isinstance(error, Unlike) else error,
                    lines[0],
                    ordinals[0],
                )
        else:
            yield reading

    def _report(self, error: Problem, line: int, ordinal: int) -> None:
        if ordinal == 0 and not self.notices.skip_bad:  # It may be the only one, which --skip-bad would not help.
            raise error.within(self.source.name, line)
        self.notices.bad_row(self.source.name, line, error)

    def _reading(self, objects: Sequence[Any], rows: Rows) -> Reading:
        fields = fields_of(objects)
        if "problem" in fields and "checks" in fields:
            raise NotARotation(f"The record holds no rotation. {fields['problem'][0]}")
        given: dict[Spec, list[Num]] = {}
        rest = {}
        for key, column in fields.items():
            forms = own_keys.forms_under(key, column, self.options.defaults) if self._is_own_key(key, fields) else None
            if forms is None:
                rest[key] = column
            else:
                given.update(forms)
        return self._record(given, rest, rows) if given else self._others.reading(fields, rows)

    @cached_property
    def _others(self) -> NamedValues:
        from .named_values import NamedValues

        return NamedValues(self.source.name, self.options, self.notices)

    def _is_own_key(self, key: str, fields: dict[str, Column]) -> bool:
        """Any program may write "matrix". Unless the object is a whole record, the user's --from says what it is."""
        if not self.takes_records or not own_keys.is_form(key):
            return False
        if "checks" in fields:
            return True
        states_unit = isinstance(fields[key][0], dict) and "unit" in fields[key][0]
        is_users = any(s.form.name == key or (key == "matrix" and s.form.square) for s in self.options.specs)
        has_settings = any(name in fields for name in ("unit", "units", "degrees", "order"))
        is_open = (self.options.spec_is_explicit and is_users) or (has_settings and key in ("opk", "rotvec", "euler"))
        return states_unit or not (is_open or self.options.select)

    def _record(self, given: dict[Spec, list[Num]], rest: dict[str, Column], rows: Rows) -> Reading:
        dropped = set(RESULT_KEYS if "checks" in rest else ())
        translation = own_keys.translation(rest.get("translation"))
        is_taken = translation is not None and self.options.defaults.pose is not False
        if is_taken:
            dropped.add("translation")
        rows.data = flattened({key: column for key, column in rest.items() if key not in dropped})[1]
        rows.header = list(rows.data)
        digits = str(constant(rest["digits"])) if "digits" in rest else ""
        decimals = int(digits) if re.fullmatch("[0-9]{1,2}", digits) else None
        best = {spec: given[spec] for spec in own_keys.best_first(given)}
        spec = next(iter(best))
        facts = own_keys.facts(spec, "the record's keys")
        if spec.unit and "unit" not in spec.stated:
            facts["unit"] = users_facts(spec, spec)["unit"]
        is_guessed = "unit" in facts and facts["unit"].authority is Authority.DEFAULT
        found = Reading(best, rows, True, decimals, "difference" in rest, is_guessed, facts=facts, format="json")
        if is_taken:
            found.translation = translation
        elif self.options.defaults.pose is not False and len(rows.data) > 2 and spec.dim == 3:
            self._others.add_position(found, is_record="checks" in rest)
        return found

"""JSON input: rotcli's records, or any objects with named values; by line, pretty-printed, or in an array."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...core.angles import convert
from ...core.ops import Num
from ...errors import InputError, NotARotation, Notices
from ...forms.rotations import Reading, Rows
from ...forms.spec import Spec
from .. import limits
from ..request import Want, precedence
from .objects import Column, Unlike, constant, fields_of, forms_under, is_form, numbers, texts

# What commands add to a record. It describes the last step, so the next command drops it.
RESULTS = {"checks", "digits", "links", "small_angle", "difference", "rates", "velocity", "spread", "residual", "angle"}
BULK = 20_000  # Characters, beyond which importing orjson pays.


class Records:
    def __init__(self, chunks: Iterator[str], want: Want, name: str, notices: Notices) -> None:
        self.chunks, self.want, self.name, self.notices = chunks, want, name, notices
        self.line = 1  # Of the next character.
        self.arrays = 0  # Open around the objects.
        # Numbers stay text, so that those which only pass through keep every digit.
        self.decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)

    def __iter__(self) -> Iterator[Reading]:
        for text in self.chunks:
            if len(text) > 2 * limits.MEGABYTE and text[0] == "{":
                self._check_size(text)
            if len(text) > BULK and (objects := self._fast(text)):
                yield from self._halving(objects, range(self.line, self.line + len(objects)))
                self.line += len(objects)
            else:
                yield from self._careful(text)
        if self.arrays:
            raise InputError(f"{self.name} ends inside a JSON array. It may have been cut short.")

    def _fast(self, text: str) -> list[Any] | None:
        """Parse lines that are rotcli's own records, where only strings pass through."""
        import orjson

        if text.count("[") + text.count("{") > 200 * text.count("\n") + 3000:
            return None
        try:
            objects = list(map(orjson.loads, text[:-1].split("\n")))
            keys = set().union(*objects)
            data = {type(cell) for record in objects for cell in record.get("data", {}).values()}
            own = all(key in RESULTS or key == "data" or is_form(key) for key in keys) and "checks" in keys
        except (ValueError, TypeError, AttributeError):
            return None
        return objects if own and data <= {str} and self.want.rotation and not self.want.columns else None

    def _careful(self, text: str) -> Iterator[Reading]:
        objects: list[Any] = []
        lines: list[int] = []
        at = 0
        while (start := self._next_value(text, at)) < len(text):
            problem = None
            try:
                value, at = self.decoder.raw_decode(text, start)
                objects.append(value)
                lines.append(self.line)
            except json.JSONDecodeError as error:
                if not text[error.pos :].strip() and (more := self._more(text[start:])):
                    text, at = text[start:] + more, 0
                    continue
                problem = f"this is not valid JSON ({error.msg.lower().removesuffix(' at')})."
            except RecursionError:
                problem = f"the JSON is nested deeper than the limit of {limits.NESTING}."
            except InputError as error:
                problem = str(error)
            if problem:
                yield from self._halving(objects, lines)
                objects, lines = [], []
                self.notices.bad_row(self.name, self.line, InputError(problem))
                at = following.start() if (following := _NEXT.search(text, start + 1)) else len(text)
            self.line += text.count("\n", start, at)
        yield from self._halving(objects, lines)

    def _next_value(self, text: str, at: int) -> int:
        """Pass over what stands between objects, and return where it ends."""
        while between := _BETWEEN.match(text, at):
            marks, at = between["marks"] or "", between.end()
            self.line += marks.count("\n")
            self.arrays += marks.count("[") - marks.count("]")
        return at

    def _more(self, start: str) -> str:
        """Return more of an unfinished object: as much again, if it is large, so that retries stay few."""
        more = next(self.chunks, "")
        if len(start) > limits.MEGABYTE // 2:
            while len(more) < min(len(start), limits.RECORD + 1 - len(start)) and (piece := next(self.chunks, "")):
                more += piece
            self._check_size(start)
        return more

    def _check_size(self, record: str) -> None:
        lists = record.count("[") + record.count("{")
        if len(record) > limits.RECORD or lists > limits.LISTS or record.count(",") > limits.VALUES:
            raise InputError(
                f"{self.name} has a record beyond the limit of {limits.RECORD // limits.MEGABYTE} MB, "
                f"{limits.VALUES:,} values or {limits.LISTS:,} lists. Give one record for each rotation."
            )

    def _halving(self, objects: list[Any], lines: Sequence[int]) -> Iterator[Reading]:
        if not objects:
            return
        try:
            reading = self._reading(objects, lines)
        except (Unlike, InputError, NotARotation) as error:
            if len(objects) > 1:
                half = len(objects) // 2
                yield from self._halving(objects[:half], lines[:half])
                yield from self._halving(objects[half:], lines[half:])
            elif isinstance(error, Unlike):
                self.notices.bad_row(self.name, lines[0], InputError("this is not a JSON object."))
            elif lines[0] == 1 and not self.notices.skip_bad:
                error.args = (f"{self.name}: {error}",)
                raise
            else:
                self.notices.bad_row(self.name, lines[0], error)
        else:
            yield reading

    def _reading(self, objects: list[Any], lines: Sequence[int]) -> Reading:
        fields = fields_of(objects)
        if "problem" in fields and "checks" in fields:
            raise NotARotation(f"The record holds no rotation. {fields['problem'][0]}")
        rows = Rows(self.name, lines)
        digits = str(constant(fields["digits"])) if "digits" in fields else ""
        given: dict[Spec, list[Num]] = {}
        rest = {}
        for key, column in fields.items():
            forms = forms_under(key, column) if self.want.rotation and not self.want.columns and is_form(key) else None
            if forms is None:
                rest[key] = column
            else:
                given.update(forms)
        if given:
            dropped = RESULTS if "checks" in fields else ()
            rows.data = dict(texts({key: column for key, column in rest.items() if key not in dropped}))
            rows.header = list(rows.data)
            best = dict(sorted(given.items(), key=lambda item: precedence(item[0])))
            return Reading(
                best, rows, True, int(digits) if re.fullmatch("[0-9]{1,2}", digits) else None, "difference" in fields
            )
        return self._named(fields, rows)

    def _named(self, fields: dict[str, Column], rows: Rows) -> Reading:
        """Read objects that are not records, as a table whose header is their keys."""
        from ..meaning.candidates import pick
        from ..meaning.names import listing
        from ..meaning.remarks import check

        own = "checks" in fields
        table = dict(texts({key: fields[key] for key in fields if not own or key in ("data", "rates")}))
        names = rows.header = list(table)
        if not (chosen := pick(names, self.want)):
            flags = "--from and --columns" if self.want.rotation else "--columns"
            raise InputError(
                f"The keys do not say which values to read. Use {flags}. They are: {listing(names) or 'none'}."
            )
        check(chosen.spec, [table[name][0] for name in names if re.search(r"(?i)(?:order|seq|sequence)\b", name)])
        self.notices.note(f"{self.name}: read {chosen.sentence(names)}.")
        given = {
            spec: [
                convert(numbers(table[names[i]], chosen.unit_of(i, unit), names[i]), chosen.unit_of(i, unit), unit)
                for i, unit in zip(columns, spec.units)
            ]
            for spec, columns in chosen.forms.items()
        }
        passing = [name for i, name in enumerate(names) if i not in chosen.taken]
        rows.data = {name: table[name] for name in passing if not (own and name.startswith("rates."))}
        return Reading(given, rows, chosen.recorded)


_BETWEEN = re.compile(r"(?P<marks>[\s,\[\]\x1e]+)|(?:#|//|```).*")
_NEXT = re.compile(r"(?m)^ {0,2}\{")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise InputError("an object has the same key twice.")
    return found

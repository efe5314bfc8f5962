"""JSON input: rotcli's records, or any objects with named values; by line, pretty-printed, or in an array."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from ..core.angles import convert
from ..core.ops import Num
from ..errors import InputError, NotARotation, Notices, quoted
from ..forms import grammar
from ..forms.presets import PRESETS
from ..forms.rotations import Reading, Rows
from ..forms.spec import Spec
from ..forms.table import ANY_DIMENSION, FORMS
from . import cells, limits
from .want import Want, precedence

Column: TypeAlias = Sequence[Any]
"""One value from each of several objects."""

# What commands add to a record. It describes the last step, so the next command drops it.
RESULTS = {"checks", "digits", "links", "small_angle", "difference", "rates", "velocity", "spread", "residual", "angle"}
BULK = 20_000  # Characters, beyond which importing orjson pays.


class _Unlike(Exception):
    """The objects of a block differ in shape, or one is bad: read it in halves."""


class Records:
    def __init__(self, chunks: Iterator[str], want: Want, name: str, notices: Notices) -> None:
        self.chunks, self.want, self.name, self.notices = chunks, want, name, notices
        self.line = 1  # Of the next character.
        self.arrays = 0  # Open around the objects.
        # Numbers stay text, so that those which only pass through keep every digit.
        self.decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)

    def __iter__(self) -> Iterator[Reading]:
        for text in self.chunks:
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
            own = all(key in RESULTS or key == "data" or _is_form(key) for key in keys) and "checks" in keys
        except (ValueError, TypeError, AttributeError):
            return None
        return objects if own and data <= {str} and self.want.rotation and not self.want.columns else None

    def _careful(self, text: str) -> Iterator[Reading]:
        objects: list[Any] = []
        lines: list[int] = []
        at = 0
        while (start := _BETWEEN.match(text, at).end()) < len(text) or self._passed(text[at:]):  # type: ignore[union-attr]
            self._passed(text[at:start])
            problem = None
            try:
                value, at = self.decoder.raw_decode(text, start)
                objects.append(value)
                lines.append(self.line)
            except json.JSONDecodeError as error:
                if not text[error.pos :].strip() and (more := self._more(len(text) - start)):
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

    def _passed(self, between: str) -> None:
        self.line += between.count("\n")
        self.arrays += between.count("[") - between.count("]")

    def _more(self, size: int) -> str:
        """Return more of an unfinished object: as much again, if it is large, so that retries stay few."""
        if size > limits.RECORD:
            raise InputError(f"{self.name} has a record beyond the limit of {limits.RECORD // limits.MEGABYTE} MB.")
        more = next(self.chunks, "")
        while size > limits.MEGABYTE and len(more) < size and (piece := next(self.chunks, "")):
            more += piece
        return more

    def _halving(self, objects: list[Any], lines: Sequence[int]) -> Iterator[Reading]:
        if not objects:
            return
        try:
            reading = self._reading(objects, lines)
        except (_Unlike, InputError, NotARotation) as error:
            if len(objects) > 1:
                half = len(objects) // 2
                yield from self._halving(objects[:half], lines[:half])
                yield from self._halving(objects[half:], lines[half:])
            elif isinstance(error, _Unlike):
                self.notices.bad_row(self.name, lines[0], InputError("this is not a JSON object."))
            elif lines[0] == 1 and not self.notices.skip_bad:
                error.args = (f"{self.name}: {error}",)
                raise
            else:
                self.notices.bad_row(self.name, lines[0], error)
        else:
            yield reading

    def _reading(self, objects: list[Any], lines: Sequence[int]) -> Reading:
        fields = _fields(objects)
        if "problem" in fields and "checks" in fields:
            raise NotARotation(f"The record holds no rotation. {fields['problem'][0]}")
        rows = Rows(self.name, lines)
        digits = str(_constant(fields["digits"])) if "digits" in fields else ""
        given: dict[Spec, list[Num]] = {}
        rest = {}
        for key, column in fields.items():
            forms = _forms(key, column) if self.want.rotation and not self.want.columns and _is_form(key) else None
            if forms is None:
                rest[key] = column
            else:
                given.update(forms)
        if given:
            dropped = RESULTS if "checks" in fields else ()
            rows.data = dict(_texts({key: column for key, column in rest.items() if key not in dropped}))
            rows.header = list(rows.data)
            best = dict(sorted(given.items(), key=lambda item: precedence(item[0])))
            return Reading(
                best, rows, True, int(digits) if re.fullmatch("[0-9]{1,2}", digits) else None, "difference" in fields
            )
        return self._named(fields, rows)

    def _named(self, fields: dict[str, Column], rows: Rows) -> Reading:
        """Read objects that are not records, as a table whose header is their keys."""
        from .labels import pick
        from .names import listing

        own = "checks" in fields
        table = dict(_texts({key: fields[key] for key in fields if not own or key in ("data", "rates")}))
        names = rows.header = list(table)
        if not (chosen := pick(names, self.want)):
            flags = "--from and --columns" if self.want.rotation else "--columns"
            raise InputError(
                f"The keys do not say which values to read. Use {flags}. They are: {listing(names) or 'none'}."
            )
        self.notices.note(f"{self.name}: read {chosen.sentence(names)}.")
        given = {
            spec: [
                convert(_numbers(table[names[i]], chosen.unit_of(i, unit), names[i]), chosen.unit_of(i, unit), unit)
                for i, unit in zip(columns, spec.units)
            ]
            for spec, columns in chosen.forms.items()
        }
        passing = [name for i, name in enumerate(names) if i not in chosen.taken]
        rows.data = {name: table[name] for name in passing if not (own and name.startswith("rates."))}
        return Reading(given, rows, chosen.recorded)


_BETWEEN = re.compile(r"[\s,\[\]\x1e]*")
_NEXT = re.compile(r"(?m)^ {0,2}\{")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise InputError("an object has the same key twice.")
    return found


def _is_form(key: str) -> bool:
    name = key.partition(":")[0].replace("_", "-")
    return name in FORMS or name in PRESETS


def _fields(objects: Column) -> dict[str, Column]:
    """Return the column under each key, of objects that have the same keys."""
    try:
        if set(map(type, objects)) == {dict} and len(set(map(len, objects))) == 1:
            return {key: list(map(itemgetter(key), objects)) for key in objects[0]}
    except KeyError:
        pass
    raise _Unlike


def _items(lists: Column) -> list[Column]:
    if set(map(type, lists)) != {list} or len(set(map(len, lists))) != 1:
        raise _Unlike
    return list(zip(*lists))


def _constant(column: Column) -> Any:
    if column.count(column[0]) != len(column):
        raise _Unlike
    return column[0]


def _literal(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else json.dumps(value)


def _texts(
    fields: dict[str, Column], path: str = "", unit: str = "", depth: int = 0
) -> Iterator[tuple[str, list[str]]]:
    """Yield nested values as columns of text, named by their paths. A key "unit" holds for its neighbours."""
    if depth > limits.NESTING:
        raise InputError(f"the JSON is nested deeper than the limit of {limits.NESTING}.")
    if "unit" in fields and str(_constant(fields["unit"]))[:3] in ("deg", "rad"):
        fields = dict(fields)
        unit = f" ({fields.pop('unit')[0]})"
    for key, column in fields.items():
        if column[0] and isinstance(column[0], dict | list):
            if len(column[0]) > limits.COLUMNS:
                raise InputError(f"{quoted(key)} holds more than the limit of {limits.COLUMNS:,} values.")
            inner = (
                _fields(column) if isinstance(column[0], dict) else {str(i): c for i, c in enumerate(_items(column))}
            )
            yield from _texts(inner, "" if (key, depth) == ("data", 0) else f"{path}{key}.", unit, depth + 1)
        elif (kinds := set(map(type, column))) == {str}:
            yield f"{path}{key}{unit}", list(column)
        elif len(column) > 1 and kinds & {dict, list} and any(isinstance(x, dict | list) and x for x in column):
            raise _Unlike
        elif (key, depth) != ("data", 0) or column[0] != {}:
            yield f"{path}{key}{unit}", list(map(_literal, column))


def _numbers(column: Column, unit: str, name: str) -> Num:
    if len(column) == 1:
        return cells.number(_literal(column[0]), unit, name)
    kinds = set(map(type, column))
    found = cells.column(column) if kinds == {str} else cells.array(column) if kinds <= {int, float} else None
    if found is None:
        raise _Unlike
    return found


def _forms(key: str, column: Column) -> dict[Spec, list[Num]] | None:
    """Return the forms under a record's key, or None if the value is not laid out as rotcli writes it."""
    if key in PRESETS and isinstance(column[0], dict) and set(column[0]) <= set(PRESETS[key].parts):
        parts = [_forms(f"{key}:{part}", inner) for part, inner in _fields(column).items()]
        return None if None in parts else {spec: values for part in parts for spec, values in (part or {}).items()}
    if column[0] is None:
        _constant(column)
        return {}
    spec = grammar.parse(key)[0]
    if isinstance(column[0], dict):
        spec = _with_options(spec, _fields(column))
    elif (
        spec.form.name in ANY_DIMENSION and isinstance(column[0], list) and column[0] and isinstance(column[0][0], list)
    ):
        if (n := len(column[0])) != 3 and not spec.tool and n == len(column[0][0]):
            if len(column) > 1:
                raise _Unlike
            spec = spec.but(dim=grammar.dimension(n))
    slots: dict[int, Column] = {}
    try:
        _match(spec.json(range(1, spec.size + 1)), column, slots)
    except _Unlike:
        if len(column) > 1:
            raise
        if _is_own_shape(spec, column[0]):
            raise InputError(
                f"{quoted(key)} does not hold the {spec.size} numbers of {spec}. Check the record."
            ) from None
        return None
    return {spec: [_numbers(slots[i + 1], unit, key) for i, unit in enumerate(spec.units)]}


def _is_own_shape(spec: Spec, value: Any) -> bool:
    """Tell a damaged form from another program's use of the same key."""
    if isinstance(value, dict):
        return not spec.tool and bool({"seq", "vector", "a", "b", "angles", "w"} & set(value))
    rows = value if spec.form.square and isinstance(value, list) and len(value) == 3 else []
    return any(isinstance(row, list) and len(row) == 3 for row in rows)


def _with_options(spec: Spec, fields: dict[str, Column]) -> Spec:
    options = {key: _constant(fields[key]) for key in ("seq", "intrinsic", "unit") if key in fields}
    if options.get("unit", "deg") not in ("deg", "rad") or not isinstance(options.get("intrinsic", True), bool):
        raise InputError(f'In "{spec.key[0]}", "unit" must be "deg" or "rad", and "intrinsic" true or false.')
    if spec.seq and "seq" in options:
        spec = grammar.with_sequence(spec, str(options["seq"]))
    if spec.seq and "intrinsic" in options:
        spec = spec.but(extrinsic=not options["intrinsic"])
    return spec.in_unit(options.get("unit"))


def _match(template: Any, column: Column, slots: dict[int, Column]) -> None:
    """Walk a form's own JSON, with the places of its numbers in it, beside the values read."""
    if isinstance(template, dict):
        fields = _fields(column)
        for key, inner in template.items():
            if not isinstance(inner, str | bool):
                if key not in fields:
                    raise _Unlike
                _match(inner, fields[key], slots)
    elif isinstance(template, list):
        if len(items := _items(column)) != len(template):
            raise _Unlike
        for inner, item in zip(template, items):
            _match(inner, item, slots)
    else:
        slots[template] = column

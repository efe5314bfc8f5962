"""Parsed JSON objects of one shape, as columns: the numbers of each form, and the text of everything else."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from ...core.ops import Num
from ...errors import InputError, quoted
from ...forms import grammar
from ...forms.presets import PRESETS
from ...forms.spec import Spec
from ...forms.table import ANY_DIMENSION, FORMS
from .. import limits
from . import cells

Column: TypeAlias = Sequence[Any]
"""One value from each of several objects."""


class Unlike(Exception):
    """The objects of a block differ in shape, or one is bad: read it in halves."""


def is_form(key: str) -> bool:
    name = key.partition(":")[0].replace("_", "-")
    return name in FORMS or name in PRESETS


def fields_of(objects: Column) -> dict[str, Column]:
    """Return the column under each key, of objects that have the same keys."""
    if isinstance(objects[0], dict) and len(objects[0]) > limits.COLUMNS:
        raise InputError(f"an object has more keys than the limit of {limits.COLUMNS:,}.")
    try:
        if set(map(type, objects)) == {dict} and len(set(map(len, objects))) == 1:
            return {key: list(map(itemgetter(key), objects)) for key in objects[0]}
    except KeyError:
        pass
    raise Unlike


def _items(lists: Column) -> list[Column]:
    if set(map(type, lists)) != {list} or len(set(map(len, lists))) != 1:
        raise Unlike
    return list(zip(*lists))


def constant(column: Column) -> Any:
    if column.count(column[0]) != len(column):
        raise Unlike
    return column[0]


def _literal(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else json.dumps(value)


def texts(fields: dict[str, Column], path: str = "", unit: str = "", depth: int = 0) -> Iterator[tuple[str, list[str]]]:
    """Yield nested values as columns of text, named by their paths. A key "unit" holds for its neighbours."""
    if depth > limits.NESTING:
        raise InputError(f"the JSON is nested deeper than the limit of {limits.NESTING}.")
    for word in ("unit", "units"):
        if word in fields and str(constant(fields[word]))[:3] in ("deg", "rad"):
            fields = dict(fields)
            unit = f" ({fields.pop(word)[0]})"
    for key, column in fields.items():
        if column[0] and isinstance(column[0], dict | list):
            if len(column[0]) > limits.COLUMNS:
                raise InputError(f"{quoted(key)} holds more than the limit of {limits.COLUMNS:,} values.")
            inner = (
                fields_of(column) if isinstance(column[0], dict) else {str(i): c for i, c in enumerate(_items(column))}
            )
            yield from texts(inner, "" if (key, depth) == ("data", 0) else f"{path}{key}.", unit, depth + 1)
        elif (kinds := set(map(type, column))) == {str}:
            yield f"{path}{key}{unit}", list(column)
        elif len(column) > 1 and kinds & {dict, list} and any(isinstance(x, dict | list) and x for x in column):
            raise Unlike
        elif (key, depth) != ("data", 0) or column[0] != {}:
            yield f"{path}{key}{unit}", list(map(_literal, column))


def numbers(column: Column, unit: str, name: str) -> Num:
    if len(column) == 1:
        return cells.number(_literal(column[0]), unit, name)
    kinds = set(map(type, column))
    found = cells.column(column) if kinds == {str} else cells.array(column) if kinds <= {int, float} else None
    if found is None:
        raise Unlike
    return found


def forms_under(key: str, column: Column) -> dict[Spec, list[Num]] | None:
    """Return the forms under a record's key, or None if the value is not laid out as rotcli writes it."""
    if key in PRESETS and isinstance(column[0], dict) and set(column[0]) <= set(PRESETS[key].parts):
        parts = [forms_under(f"{key}:{part}", inner) for part, inner in fields_of(column).items()]
        return None if None in parts else {spec: values for part in parts for spec, values in (part or {}).items()}
    if column[0] is None:
        constant(column)
        return {}
    spec = grammar.parse(key)[0]
    if isinstance(column[0], dict):
        spec = _with_options(spec, fields_of(column))
    elif spec.form.name in ANY_DIMENSION and not spec.tool and (n := _side(column[0])) not in (0, 3):
        if len(column) > 1:
            raise Unlike
        return {spec.but(dim=grammar.dimension(n)): _entries(column[0], key)}
    slots: dict[int, Column] = {}
    try:
        _match(spec.json(range(1, spec.size + 1)), column, slots)
    except Unlike:
        if len(column) > 1:
            raise
        if _is_own_shape(spec, column[0]):
            raise InputError(
                f"{quoted(key)} does not hold the {spec.size} numbers of {spec}. Check the record."
            ) from None
        return None
    return {spec: [numbers(slots[i + 1], unit, key) for i, unit in enumerate(spec.units)]}


def _entries(rows: list[Any], key: str) -> list[float]:
    """Return the numbers of one matrix in N dimensions, which may be a million."""
    if not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        raise InputError(f"{quoted(key)} is not a square matrix. Check the record.")
    flat = [x for row in rows for x in row]
    try:
        return list(numbers(flat, "", key).tolist())
    except Unlike:
        return [numbers([x], "", key) for x in flat]


def _side(value: Any) -> int:
    """Return the size of a square matrix, or 0 for any other value."""
    square = isinstance(value, list) and all(isinstance(row, list) and len(row) == len(value) for row in value[:1])
    return len(value) if square else 0


def _is_own_shape(spec: Spec, value: Any) -> bool:
    """Tell a damaged form from another program's use of the same key."""
    if isinstance(value, dict):
        return not spec.tool and bool({"seq", "vector", "a", "b", "angles", "w"} & set(value))
    rows = value if spec.form.square and isinstance(value, list) and len(value) == 3 else []
    return any(isinstance(row, list) and len(row) == 3 for row in rows)


def _with_options(spec: Spec, fields: dict[str, Column]) -> Spec:
    options = {key: constant(fields[key]) for key in ("seq", "intrinsic", "unit") if key in fields}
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
        fields = fields_of(column)
        for key, inner in template.items():
            if not isinstance(inner, str | bool):
                if key not in fields:
                    raise Unlike
                _match(inner, fields[key], slots)
    elif isinstance(template, list):
        if len(items := _items(column)) != len(template):
            raise Unlike
        for inner, item in zip(template, items):
            _match(inner, item, slots)
    else:
        slots[template] = column

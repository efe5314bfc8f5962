"""The forms under the keys of a record that rotcli wrote."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...core.angles import SPELLINGS
from ...core.ops import Num
from ...core.pose import MILLIMETRES
from ...errors import InputError, quoted
from ...forms import grammar
from ...forms.defaults import Defaults
from ...forms.facts import Authority, Fact
from ...forms.presets import PRESETS
from ...forms.rotations import Translation
from ...forms.spec import Spec
from ...forms.table import ANY_DIMENSION, DAVENPORT, FORMS
from ..json.columns import Column, Unlike, constant, fields_of, items, numbers
from .precedence import users_facts


def may_be_null(spec: Spec) -> bool:
    return spec.form.name == "gibbs" or spec.shadow


def best_first(specs: Iterable[Spec]) -> list[Spec]:
    """Order a record's forms. A quaternion keeps its sign and a matrix every digit; a Gibbs vector may be null."""
    return sorted(
        specs,
        key=lambda s: (s.form.name != "quat", s.form.name not in ANY_DIMENSION, may_be_null(s), bool(s.tool)),
    )


def facts(spec: Spec, source: str) -> dict[str, Fact]:
    return {name: Fact(name, fact.value, Authority.VALUE, source) for name, fact in users_facts(spec, spec).items()}


def translation(column: Column | None) -> Translation | None:
    """Return the value of a record's "translation", if it is laid out as rotcli writes it."""
    if column is None or not isinstance(column[0], dict) or not {"vector"} <= set(column[0]) <= {"vector", "unit"}:
        return None
    fields = fields_of(column)
    unit = constant(fields["unit"]) if "unit" in fields else None
    if not isinstance(fields["vector"][0], list) or len(fields["vector"][0]) != 3 or unit not in (None, *MILLIMETRES):
        raise InputError('"translation" must hold a "vector" of three numbers, and a "unit" such as "m" or null.')
    return Translation([numbers(x, "", "translation") for x in items(fields["vector"])], unit or "")


def is_form(key: str) -> bool:
    name = key.partition(":")[0].replace("_", "-")
    return (name in FORMS and not FORMS[name].is_input_only) or name in PRESETS or name == DAVENPORT.name


def forms_under(key: str, column: Column, defaults: Defaults) -> dict[Spec, list[Num]] | None:
    """Return the forms under a record's key, or None if the value is not laid out as rotcli writes it."""
    if key in PRESETS and isinstance(column[0], dict) and set(column[0]) <= set(PRESETS[key].parts):
        parts = [forms_under(f"{key}:{part}", inner, defaults) for part, inner in fields_of(column).items()]
        return None if None in parts else {spec: values for part in parts for spec, values in (part or {}).items()}
    if column[0] is None:
        constant(column)
        return {}
    spec = _davenport(column) if key == DAVENPORT.name else grammar.parse(key)[0]
    if isinstance(column[0], dict):
        spec = _with_options(spec, fields_of(column), defaults if ":" not in key or spec.tool else Defaults())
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


def _davenport(column: Column) -> Spec:
    axes = constant(fields_of(column).get("axes", [None])) if isinstance(column[0], dict) else None
    rows = axes if isinstance(axes, list) and all(isinstance(axis, list) for axis in axes) else []
    found = grammar.davenport([[numbers([x], "", "axes") for x in axis] for axis in rows], extrinsic=False)
    return found.but(extrinsic=constant(fields_of(column).get("intrinsic", [True])) is False)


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


def _with_options(spec: Spec, fields: dict[str, Column], defaults: Defaults) -> Spec:
    """Return a spec with the options that its object states. The flags give those that it leaves out."""
    options = {key: constant(fields[key]) for key in ("seq", "intrinsic", "unit", "about") if key in fields}
    unit = SPELLINGS.get(str(options.get("unit", "deg")).lower())
    if unit is None or not isinstance(options.get("intrinsic", True), bool):
        raise InputError(f'In "{spec.key[0]}", "unit" must be one such as "deg", and "intrinsic" true or false.')
    spec = defaults._replace(order=None, dim=None, clock=None, through=None).applied(spec)
    if spec.seq and "seq" in options:
        spec = grammar.with_sequence(spec, str(options["seq"]))
    if spec.seq and "intrinsic" in options:
        spec = spec.but(extrinsic=not options["intrinsic"])
    if spec.form.name == "swing-twist" and "about" in options:
        spec = spec.but(about=grammar.parse(f"swing-twist:{options['about']}")[0].about)
    return spec.in_unit(unit if "unit" in options else None)


def _match(template: Any, column: Column, slots: dict[int, Column]) -> None:
    """Walk a form's own JSON, with the places of its numbers in it, beside the values read."""
    if isinstance(template, dict):
        fields = fields_of(column)
        for key, inner in template.items():
            if not isinstance(inner, str | bool | tuple):
                if key not in fields:
                    raise Unlike
                _match(inner, fields[key], slots)
    elif isinstance(template, list):
        if len(members := items(column)) != len(template):
            raise Unlike
        for inner, item in zip(template, members):
            _match(inner, item, slots)
    else:
        slots[template] = column

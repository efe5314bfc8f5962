"""JSON Lines: one record for each rotation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.ops import is_column
from ..errors import NotARotation
from ..forms import meta
from ..forms.rotations import ABSENT
from .answer import Answer, Item, Writer
from .numbers import interleave, joined, number

ROWS = 2000  # At a time: a record's text is many times the size of its numbers.


class Cells(list[str]):
    """A text for each row."""

    @property
    def has_absent(self) -> bool:
        return "" in self and any(cell is ABSENT for cell in self)


def tree(answer: Answer) -> dict[str, Any]:
    """Return an answer's items under their keys."""
    record: dict[str, Any] = {}
    for item in answer.items:
        if not item.key:
            continue
        *path, last = item.key
        node = record
        for key in path:
            node = node.setdefault(key, {})
        if last in node:  # A second Euler sequence, say, goes under its whole spec.
            node, last = record, _spare_key(item, record)
        node[last] = item.json
    return record


class JsonLines(Writer):
    def write(self, answer: Answer) -> None:
        record = tree(answer)
        count = len(answer.rows)
        exact: dict[str, Any] = {"checks": answer.rotations.checks} if answer.rotations else {}
        if answer.rotations and self.digits is not None:
            exact["digits"] = self.digits  # Tells the next command how closely the forms can agree.
        if answer.rows.data:
            exact["data"] = {name: Cells(cells) for name, cells in answer.rows.data.items()}
        if stated := meta.cells(answer.rows, meta.IN_RECORDS):
            exact["meta"] = {key.lower(): x if isinstance(x, str) else Cells(x) for key, x in stated.items()}
        for start in range(0, count, ROWS):
            rows = range(start, min(start + ROWS, count))
            members = [*_members(record, rows, self.digits), *_members(exact, rows, None)]
            self.out(interleave(_merged(["{", *members[1:], "}\n"]), len(rows)))

    def refusal(self, error: NotARotation) -> None:
        self.out(interleave([*_pieces({"checks": error.checks, "problem": str(error)}, range(1), None), "\n"], 1))


def _dumps(value: Any) -> str:
    """Return the JSON of a value. The words and flags of a usual record do not wait for the json module to load."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str) and len(value) < 40 and value.isascii() and value.replace("_", "").isalnum():
        return f'"{value}"'
    import json

    return json.dumps(value)


def _spare_key(item: Item, record: dict[str, Any]) -> str:
    assert item.spec
    spec = item.spec.rotation
    return spec.in_full if str(spec) in record else str(spec)


def _members(node: dict[str, Any], rows: range, digits: int | None) -> Iterator[str | list[str]]:
    for key, value in node.items():
        yield from (",", _dumps(key) + ":")
        yield from _pieces(value, rows, digits)


def _pieces(node: Any, rows: range, digits: int | None) -> Iterator[str | list[str]]:
    """Yield the JSON of a value in pieces: texts that every row shares, and lists with one for each row."""
    if isinstance(node, Cells):
        cells = node[rows.start : rows.stop]
        text = "".join(cells)
        plain = len(_dumps(text)) == len(text) + 2
        yield from ('"', cells, '"') if plain else [_each_quoted(cells)]
    elif isinstance(node, dict) and any(isinstance(x, Cells) and x.has_absent for x in node.values()):
        yield _sparse(node, rows)
    elif isinstance(node, dict):
        pieces: list[str | list[str]] = ["{", *list(_members(node, rows, digits))[1:], "}"]
        may_not_exist = "vector" in node and node.get("unit", "") is not None  # A translation's unit may be null.
        if may_not_exist and any("null" in "".join(piece) for piece in pieces):
            texts = interleave([*pieces, "\n"], len(rows)).splitlines()
            pieces = [["null" if "null" in text else text for text in texts]]
        yield from pieces
    elif isinstance(node, list | tuple) and node and all(isinstance(x, float) or _is_numbers(x) for x in node):
        texts = joined([x[rows.start : rows.stop] if is_column(x) else x for x in node], len(rows), digits)
        if "n" in "".join(texts):
            yield ["null" if "n" in text else f"[{text}]" for text in texts]  # A vector exists whole or not at all.
        else:
            yield from ("[", texts, "]")
    elif isinstance(node, list | tuple):
        yield from ("[", *[piece for x in node for piece in (",", *_pieces(x, rows, digits))][1:], "]")
    elif _is_numbers(node):
        yield joined([node[rows.start : rows.stop]], len(rows), digits)
    elif is_column(node):
        values = node[rows.start : rows.stop].tolist()
        spelt = {value: _dumps(value) for value in set(values)}
        yield [spelt[value] for value in values]
    else:
        yield (
            number(node, digits) if isinstance(node, float) else _dumps(node.item() if hasattr(node, "item") else node)
        )


def _each_quoted(cells: list[str]) -> list[str]:
    from json.encoder import encode_basestring_ascii

    return list(map(encode_basestring_ascii, cells))


def _sparse(node: dict[str, Cells], rows: range) -> list[str]:
    """Return the objects of rows that do not all have the same keys."""
    columns = []
    for key, cells in node.items():
        start = f",{_dumps(key)}:"
        own = cells[rows.start : rows.stop]
        columns.append(["" if cell is ABSENT else start + text for cell, text in zip(own, _each_quoted(own))])
    return ["{" + "".join(members)[1:] + "}" for members in zip(*columns)]


def _is_numbers(node: Any) -> bool:
    return is_column(node) and node.dtype.kind == "f"


def _merged(pieces: list[str | list[str]]) -> list[str | list[str]]:
    merged: list[str | list[str]] = []
    for piece in pieces:
        if isinstance(piece, str) and merged and isinstance(last := merged[-1], str):
            merged[-1] = last + piece
        else:
            merged.append(piece)
    return merged

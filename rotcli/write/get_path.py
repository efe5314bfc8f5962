"""--get PATH: just one part of the record."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.ops import is_column
from ..errors import InputError, listing, quoted
from ..forms import grammar
from .answer import Answer, Item, Naming, TextColumns
from .records import Cells, tree


def part(answer: Answer, path: str) -> Answer:
    """Return an answer that holds only the numbers at a path; or if there are none there, its words."""
    node = _at(answer, path)
    leaves = list(_leaves(node))
    numbers = [x for x in leaves if _is_number(x)]
    if not numbers:
        words = [_words(leaf, len(answer.rows)) for leaf in leaves] or [[""] * len(answer.rows)]
        return Answer("", [], answer.rows, frame=TextColumns(words, []))
    name = path.replace(".", "_")
    labels = [str(i) for i in range(1, len(numbers) + 1)]
    naming = Naming(labels, [""] * len(numbers), [name] if len(numbers) == 1 else [f"{name}_{i}" for i in labels])
    is_matrix = isinstance(node, list) and isinstance(node[0], list)
    item = Item(tuple(path.split(".")), node, path, "", numbers, naming, len(node[0]) if is_matrix else 0)
    return Answer("", [item], answer.rows)


def _at(answer: Answer, path: str) -> Any:
    node: Any = tree(answer) | _checks_and_data(answer)
    first, *rest = path.split(".")
    keys = [first if first in node else grammar.ALIASES.get(first, first.replace("-", "_")).removesuffix(":321"), *rest]
    for depth, key in enumerate(keys):
        members = _members(node, answer, tuple(keys[:depth]))
        if key not in members:
            there = ".".join(keys[:depth]) or "The record"
            raise InputError(
                f"--get {quoted(path)}: {there} has no {quoted(key)}. It has: {listing(list(members)) or 'one value'}."
            )
        node = members[key]
    return node


def _checks_and_data(answer: Answer) -> dict[str, Any]:
    checks = {"checks": answer.rotations.checks} if answer.rotations else {}
    return checks | ({"data": {name: Cells(x) for name, x in answer.rows.data.items()}} if answer.rows.data else {})


def _members(node: Any, answer: Answer, place: tuple[str, ...]) -> dict[str, Any]:
    """Return what a path may go on to: a key, a place in a list from 0, or the label of a value."""
    found: dict[str, Any] = {}
    for item in answer.items:
        if place and place in (item.key, item.key[:1] if item.spec else None):
            found = dict(zip(item.naming.labels, item.values)) | found
    if isinstance(node, dict):
        return found | node
    is_list = isinstance(node, list | tuple) and not isinstance(node, Cells)
    return found | {str(i): x for i, x in enumerate(node)} if is_list else found


def _leaves(node: Any) -> Iterator[Any]:
    if isinstance(node, dict):
        node = list(node.values())
    if isinstance(node, list | tuple) and not isinstance(node, Cells):
        for member in node:
            yield from _leaves(member)
    else:
        yield node


def _is_number(leaf: Any) -> bool:
    return isinstance(leaf, float) or (is_column(leaf) and leaf.dtype.kind == "f")


def _words(leaf: Any, count: int) -> list[str]:
    cells = leaf if isinstance(leaf, Cells) else [leaf] * count
    if is_column(leaf):
        cells = leaf.tolist()
    literals = {"None": "null", "True": "true", "False": "false"}
    return [" ".join(x.splitlines()) if isinstance(x, str) else literals.get(str(x), str(x)) for x in cells]

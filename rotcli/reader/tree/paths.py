"""A document's nodes as fields that are named by their paths."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from .. import expression, limits
from ..fields import Field, Fields, FieldsBuilder, Remark, RemarkKind
from ..interpret.names import meaningful_words
from . import document
from .document import Node

PART = 400  # Values that are interpreted together.
MANY = 20  # Members that are alike, and so are a log.
NOT_FINITE = ("nan", "inf", "NaN", "Infinity", ".nan", ".inf", "-inf", "-.inf")  # They are values, though bad ones.
_is_word = re.compile(r"(?!nan$|inf$|NaN$)/?[^\W\d].{0,40}").fullmatch
_starts_number = re.compile(r"[-+.0-9]|pi|nan$|NaN$|inf$").match


class Subtree(NamedTuple):
    path: str  # That all its names start with.
    fields: Fields


def tree(text: str, syntax: str) -> Node:
    return document.xml_tree(text) if syntax == "xml" else document.yaml_tree(text)


def of_text(text: str, syntax: str) -> Fields:
    return whole(tree(text, syntax), syntax)


def whole(root: Node, syntax: str) -> Fields:
    return _fields(root, "", (), syntax)


def parts(
    node: Node, syntax: str, splits_lists: bool, path: str = "", remarks: tuple[Remark, ...] = ()
) -> Iterator[Subtree]:
    """Yield a document whole if it is small, and otherwise each of its larger members apart."""
    apart = _members_apart(node, splits_lists) if _is_large(node) else set()
    if not apart:
        yield Subtree(path, _fields(node, path, remarks, syntax))
        return
    rest = [child for child in node.children if id(child) not in apart]
    yield Subtree(path, _fields(replace(node, children=rest, is_list=False), path, remarks, syntax))
    remarks += _remarks(node)
    for child in node.children:
        if id(child) in apart:
            yield from parts(child, syntax, splits_lists, _path(path, child), remarks)


def _is_large(node: Node) -> bool:
    count, waiting = 0, [node]
    while waiting and count <= PART:
        children = waiting.pop().children
        count += not children
        waiting += children
    return count > PART


def _members_apart(node: Node, splits_lists: bool) -> set[int]:
    """Return the members that hold others, and the lists of numbers that have many like them."""
    nested = [child for child in node.children if child.children]
    lists = {id(child): (meaningful_words(child.key), len(child.children)) for child in nested if _rows(child)}
    kinds = Counter(lists.values() if splits_lists and not node.is_list else ())
    return {id(child) for child in nested if id(child) not in lists or kinds[lists[id(child)]] >= MANY}


def _remarks(node: Node) -> tuple[Remark, ...]:
    """Return a node's comments, and those of its members that are words, which hold for the other members."""
    if not node.children and not node.comments:
        return ()
    kind = RemarkKind.HEADING if node.key else RemarkKind.COMMENT
    words = [child for child in node.children if not child.children and _is_word(child.text)]
    settings = [Remark(RemarkKind.SETTING, f"{child.key.lstrip('@')}={child.text}") for child in words[:20]]
    return (*(Remark(kind, text) for text in node.comments[-20:]), *settings)


def _fields(node: Node, path: str, remarks: tuple[Remark, ...], syntax: str) -> Fields:
    builder = FieldsBuilder()
    _add(builder, node, path, remarks)
    return builder.built(syntax)


def _add(builder: FieldsBuilder, node: Node, path: str, remarks: tuple[Remark, ...]) -> None:
    if rows := _rows(node):
        builder.add(Field(path, remarks + _remarks(replace(node, children=[]))), rows, line=node.line)
        return
    remarks += _remarks(node)
    if expression.plain(node.text) is not None or node.text in NOT_FINITE:
        builder.add(Field(path, remarks), [[node.text.strip()]])
    elif node.text and re.search("[0-9]|pi", node.text[:1000]):
        _add_text(builder, node, path, remarks)
    for child in node.children:
        _add(builder, child, _path(path, child), remarks)


def _path(parent: str, node: Node) -> str:
    """An XML element with a name is known by it."""
    name = next((child.text for child in node.children if child.key == "@name"), "")
    label = f"{node.key} {name}" if name else node.key.lstrip("@")
    return f"{parent}.{label}".strip(".")


def _rows(node: Node) -> list[list[str]]:
    """Return the cells of a list of numbers, or of a list of such lists."""

    def row(inner: Node) -> list[str]:
        is_flat = inner.is_list and all(_starts_number(child.text) for child in inner.children)
        return [child.text for child in inner.children] if is_flat else []

    if not node.is_list:
        return []
    rows = [flat] if (flat := row(node)) else [row(child) for child in node.children]
    return rows if all(rows) else []


def _add_text(builder: FieldsBuilder, node: Node, path: str, remarks: tuple[Remark, ...]) -> None:
    """Add the numbers that a text holds, as rpy="0 0 1.57" does."""
    text = node.text.strip()
    if len(text) >= limits.PASTE or re.fullmatch(r"[./]*[^\W\d][\w/.-]*", text.replace("pi", "0")):
        return
    from ..paste.printed import fields_of

    inner, first = fields_of(text, around=" ".join(remark.text for remark in remarks)), len(builder.fields)
    builder.cells += inner.sample[0]
    builder.fields += [Field(f"{path}.{name}".strip("."), remarks + own) for name, own in inner.fields]
    for written in inner.lists:
        if len(written.columns) > 1:
            columns = [first + column for column in written.columns]
            name = builder.fields[columns[0]].name
            builder.lists.append(written._replace(name=name, columns=columns, line=node.line))

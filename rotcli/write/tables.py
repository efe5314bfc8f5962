"""CSV, with headers that rotcli reads back; and bare numbers, for read and awk."""

from __future__ import annotations

import re
from functools import cache

from ..errors import InputError
from ..forms import meta
from .answer import Answer, Writer
from .numbers import interleave, joined

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_ODD_STARTS = "=@#%/` "
_SIGNED_TEXT = re.compile(rf"\n(?=[-+])(?!{_NUMBER.pattern}(?:\n|\Z))")  # A sign that starts no number.


class Text(Writer):
    def write(self, answer: Answer) -> None:
        values = [x for item in answer.bare or answer.items if item.key for x in item.values]
        before, after = answer.frame or ([], [])
        numbers = [joined(values, len(answer.rows), self.digits, " ")] if values or not before else []
        columns = [*before, *numbers, *after]
        pieces = [piece for column in columns for piece in (column, " ")]
        self.out(interleave([*pieces[:-1], "\n"], len(answer.rows)))


class Csv(Writer):
    separator = ","
    columns: list[str] | None = None
    names: list[str]
    has_data_last: bool
    meta_keys: list[str]

    def write(self, answer: Answer) -> None:
        items, data, count = [item for item in answer.items if item.key], answer.rows.data, len(answer.rows)
        columns = [column for item in items for column in item.naming.columns]
        stated = meta.cells(answer.rows, meta.IN_TABLES)
        if self.columns is None:
            self.columns, self.names, self.meta_keys = columns, list(data), list(stated)
            taken = {column.lower() for column in columns}
            names = [f"{name}_in" if name.lower() in taken else name for name in data]
            self.has_data_last = answer.rows.has_data_last
            header = [*columns, *names] if self.has_data_last else [*names, *columns]
            header += map(meta.column_name, stated)
            self.out(self.separator.join(map(_cell, header)) + "\n")
        has_room = (self.has_data_last or set(data) <= set(self.names)) and set(stated) <= set(self.meta_keys)
        if columns != self.columns or not has_room:
            raise InputError("The columns differ from the first row's. Use --json, or --to.", answer.rows.place())
        numbers = joined([x for item in items for x in item.values], count, self.digits, self.separator, null="")
        texts = [_cells(data.get(name, [""] * count)) for name in self.names]
        in_order = [numbers, *texts] if self.has_data_last else [*texts, numbers]
        last = [_cell(x) if isinstance(x, str) else _cells(x) for x in (stated.get(key, "") for key in self.meta_keys)]
        pieces = [piece for column in (*in_order, *last) for piece in (column, self.separator)]
        self.out(interleave([*pieces[:-1], "\n"], count))


class Tsv(Csv):
    separator = "\t"


def _cells(cells: list[str]) -> list[str]:
    return list(map(cache(_cell), cells)) if _needs_care(cells) else cells  # A column of text repeats itself.


def _needs_care(cells: list[str]) -> bool:
    """Tell from a whole column at once whether any of its cells may have to be quoted or marked as text."""
    text = "\n" + "\n".join(cells)
    if any(mark in text for mark in ',"\t\r') or text.count("\n") > len(cells):
        return True
    if any(mark in text and f"\n{mark}" in text for mark in _ODD_STARTS):
        return True
    return ("-" in text or "+" in text) and _SIGNED_TEXT.search(text) is not None


def _cell(text: str) -> str:
    """Keep text from being run by a spreadsheet, split at a separator, or taken for a comment."""
    if _NUMBER.fullmatch(text):
        return text
    if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        text = "'" + text
    if re.search(r'[",\t\r\n]|^ *(?:#|%|//|```)', text):
        return '"' + text.replace('"', '""') + '"'
    return text

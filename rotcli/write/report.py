"""The report on one rotation: how it was read, its forms, and the checks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, zip_longest
from math import isfinite
from typing import Any, TypeAlias

from ..forms import describe
from ..forms.rotations import take
from .answer import Answer, Grid, Item, ReportLine
from .numbers import figure
from .terminal import Span, flow, length, padded, wrapped

Lines: TypeAlias = list[list[Span]]

MOST_ROWS = 12  # Of a matrix; a larger one is cut.


def draw(answer: Answer, width: int, digits: int, tol: float) -> Lines:
    items = [item._replace(values=take(item.values, 0)) for item in answer.items if item.title]
    remarks = [*answer.remarks, *(ReportLine(name, cells[0]) for name, cells in answer.rows.data.items())]
    titles = [item.title for item in items if not item.width] + [remark.title for remark in remarks]
    margin = min(18, max((length([(title, "")]) for title in titles), default=0)) + 3
    margin = 0 if width - margin < 56 else margin
    room = width - (margin or 2)

    blocks = [heading(answer.heading, answer.rows.how, width)]
    blocks += [_text_matrix(found, width) for found in answer.grids]
    for (is_matrix, _), run in groupby(items, lambda item: (item.width > 0, item.spec is None)):
        if is_matrix:
            blocks += side_by_side([_matrix(item, width, digits) for item in run], width)
        else:
            blocks.append([line for item in run for line in _entry(item.title, _body(item, room, digits), margin)])
    bodies = [[[(r.text, "plain")]] if r.style == "command" else wrapped(r.text, r.style, room) for r in remarks]
    blocks.append([line for r, body in zip(remarks, bodies) for line in _entry(r.title, body, margin)])
    if answer.rotations:
        found = {**answer.rotations.measured, **answer.rotations.checks}
        name = "M" if "moved" in found else "C"
        blocks.append(checks(dict(zip(found, take(list(found.values()), 0))), width, digits, tol, name))
    return [line for block in blocks if block for line in [[], *block]][1:]


def heading(text: str, how: Sequence[str], width: int) -> Lines:
    first, _, rest = text.partition("\n")
    lines = wrapped(first, "heading", width) if first else []
    lines += wrapped(rest, "plain", width) if rest else []
    return lines + (wrapped("read " + "; ".join(how), "quiet", width) if how else [])


def _entry(title: str, body: Lines, margin: int) -> Lines:
    """Return a title with its lines beside it, or under it where there is no room."""
    name = [(title[:60], "title")]
    if length(name) < margin - 1:
        return [padded(name if i == 0 else [], margin) + line for i, line in enumerate(body)]
    return [name] * bool(title) + [[(" " * (margin or 2), "plain"), *line] for line in body]


def cells(item: Item, digits: int) -> list[str]:
    """Return the item's figures, with their units."""
    units = item.naming.units
    bounded = item.spec and item.spec.form.name in ("dcm", "matrix", "quat", "pivot", "axis")
    scales = {u: max(abs(x) for x, unit in zip(item.values, units) if unit == u) for u in set(units)}
    return [
        figure(x, digits, 1.0 if bounded and not unit else scales[unit]) + (sign(unit) if isfinite(x) else "")
        for x, unit in zip(item.values, units)
    ]


def sign(unit: str) -> str:
    return "°" + unit[3:] if unit.startswith("deg") else f" {unit}".rstrip()


def _body(item: Item, width: int, digits: int) -> Lines:
    notes = wrapped(item.meaning, "quiet", width) if item.meaning else []
    if not all(map(isfinite, item.values)):
        return [[("does not exist here", "caution")], *notes]
    lines: Lines = []
    named = list(zip(item.naming.labels, cells(item, digits)))[:100]
    for vector, members in groupby(named, lambda cell: cell[0][:2] if cell[0][1:2] == "_" else ""):
        groups = [[(f"{label.removeprefix(vector)} ".lstrip(), "label"), (_signed(x), "plain")] for label, x in members]
        lines += flow([[(f"{vector[0]}:", "label")], *groups] if vector else groups, width, 3)
    if item.spec and item.spec.gimbals:
        text, caution = describe.euler_remark(item.spec, item.values, digits)
        notes += wrapped(text, "caution" if caution else "quiet", width)
    return lines + notes


def _signed(text: str) -> str:
    return text if text.startswith("-") else f" {text}"


def _matrix(item: Item, width: int, digits: int) -> Lines:
    n, shown = item.width, min(item.width, MOST_ROWS)
    height = min(len(item.values) // n, MOST_ROWS)
    corner = [item.values[i * n + j] for i in range(height) for j in range(shown)]
    texts = list(map(_signed, cells(item._replace(values=corner), digits)))
    return grid(item.title, item.meaning, [texts[i : i + shown] for i in range(0, len(texts), shown)], width, n)


def _text_matrix(found: Grid, width: int) -> Lines:
    """Return a matrix in brackets; or if it is too wide for that, an entry to a line."""
    lines = grid(*found, width, len(found.rows))
    if max(map(length, lines)) <= width:
        return lines
    entries = [f"{i}{j}: {text}" for i, row in enumerate(found.rows, 1) for j, text in enumerate(row, 1)]
    return lines[:1] + [line for entry in entries for line in wrapped(entry, "plain", width)]


def grid(title: str, meaning: str, rows: list[list[str]], width: int, size: int) -> Lines:
    """Return a matrix in brackets, cut to the columns that fit."""
    cell = max(length([(text, "")]) for row in rows for text in row)
    whole = len(rows) >= size and (size <= 3 or size * (cell + 2) + 2 <= width)
    more: list[Span] = [] if whole else [("  …", "quiet")]
    fit = max(3, (width - 2 - length(more)) // (cell + 2))
    body = [
        flow([padded([(text, "plain")], cell, right=True) for text in row[:fit]], 10**6, 2)[0] + more for row in rows
    ]
    blank = " " * (length(body[0]) + 2)
    return [
        *flow([[(title, "title")], [(meaning, "quiet")]], width, 2),
        [(f"┌{blank}┐", "quiet")],
        *([("│ ", "quiet"), *line, (" │", "quiet")] for line in body),
        [(f"└{blank}┘", "quiet")],
        *([[(f"part of {size}×{size}; --json has it all", "quiet")]] if more else []),
    ]


def side_by_side(blocks: list[Lines], width: int) -> list[Lines]:
    """Return the blocks in pairs where two fit."""
    each = max(length(line) for block in blocks for line in block) + 4
    if 2 * each - 4 > width:
        return blocks
    pairs = zip_longest(blocks[0::2], blocks[1::2])
    return [[padded(a or [], each) + (b or []) for a, b in zip_longest(left, right or [])] for left, right in pairs]


def verdict(passed: bool, name: str, measure: str) -> list[Span]:
    return [(f"{'✓' if passed else '✗'} {name}", "good" if passed else "bad"), (f"  {measure}", "plain")]


def checks(found: dict[str, Any], width: int, digits: int, tol: float, name: str) -> Lines:
    """Return the checks on one line, or more. ``name`` is M for a matrix as given, and C for the computed DCM."""
    groups = []
    if (error := found["orthogonality"]) is not None:
        measure = f"{error:.1e}" if isfinite(error) and error else "too large" if error else "0"
        groups.append(verdict(error <= max(tol, 1e-14), "orthogonal", f"max|{name}ᵀ{name} − I| = {measure}"))
    if (det := found["det"]) is not None:
        passed = abs(det - 1) <= max(3 * tol, 1e-12) or (found["ok"] and det > 0)
        groups.append(verdict(passed, "determinant", "+" * (det > 0 and isfinite(det)) + figure(det, digits)))
    if "norm" in found:
        groups.append(verdict(found["ok"], "norm", figure(found["norm"], digits, found["norm"])))
    lines = flow(groups, width, 4)
    if found.get("moved", 0) > 1e-15:
        lines += wrapped(
            f"The nearest rotation is used: no entry moved more than {found['moved']:.1e}.", "quiet", width
        )
    return lines

"""The table format: a report for one rotation, and for a log its first and last rows with the checks summarised."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from ..core import ops
from ..errors import NotARotation, cut
from ..forms.rotations import take
from . import report
from .answer import Answer, Writer
from .report import Lines
from .terminal import Screen, Span, flow, length, padded, wrapped

ENDS = 5  # Rows shown at each end of a log.
WIDEST = 24  # Characters of a cell that passes through.


class Column(NamedTuple):
    group: str
    label: str
    cell: str


class Display(Writer):
    def __init__(self, out: Callable[[str], None], digits: int | None, terminal: bool, tol: float) -> None:
        super().__init__(out, digits)
        self.screen, self.tol = Screen(terminal), tol
        self.decimals = 6 if digits is None else digits
        self.first: Answer | None = None
        self.count = self.shown = self.failed = 0
        self.head: list[list[Column]] = []
        self.tail: deque[list[Column]] = deque(maxlen=ENDS + 2)
        self.worst: dict[str, float] = {}
        self.widths: list[int] = []  # Of the table on the screen, which a live pipe goes on with.

    def print(self, lines: Lines) -> None:
        self.out(self.screen.render(lines))

    def write(self, answer: Answer) -> None:
        if answer.page:
            self.print([[]] * self.shown + report.draw(answer, self.screen.width, self.decimals, self.tol))
            self.shown = 1
            return
        self.first = self.first or answer
        rows = range(len(answer.rows))
        opening = rows[: ENDS - len(self.head)]
        self.head += [self._row(answer, i) for i in opening]
        self.tail.extend(self._row(answer, i) for i in rows[len(opening) :][-ENDS - 2 :])
        self.count += len(rows)
        if answer.rotations:
            checks = answer.rotations.checks
            self.failed += len(rows) - ops.count(checks["ok"]) * (1 if ops.is_column(checks["ok"]) else len(rows))
            for name, ideal in (("orthogonality", 0), ("det", 1), ("norm", 1)):
                if name in checks:
                    error = abs(checks[name] - ideal)
                    self.worst[name] = max(self.worst.get(name, 0.0), error.max() if ops.is_column(error) else error)

    def refusal(self, error: NotARotation) -> None:
        lines = report.checks(error.checks, self.screen.width, self.decimals, self.tol, "M")
        self.print(report.heading(error.heading, (), self.screen.width) + lines)

    def idle(self) -> None:
        if self.count == 1 and not self.shown and self.first:
            self.print(report.draw(self.first, self.screen.width, self.decimals, self.tol))
        elif self.head:
            self.print(self._table())
        self.shown = self.count
        self.head.clear()
        self.tail.clear()

    def close(self) -> None:
        self.idle()
        if self.count > 1:
            names = {"orthogonality": ("orthogonal", "max|CᵀC − I|"), "det": ("determinant", "|det − 1|")}
            groups = [[(f"{self.count:,} rows", "heading")]]
            for key, error in self.worst.items():
                name, measure = names.get(key, ("norm", "|norm − 1|"))
                passed = not self.failed or error <= self.tol
                groups.append(report.verdict(passed, name, f"{measure} ≤ {error:.2g}"))
            groups += [[(f"{self.failed:,} beyond the tolerance", "caution")]] * bool(self.failed)
            self.print([[], *flow(groups, self.screen.width, 4)])

    def _row(self, answer: Answer, i: int) -> list[Column]:
        row = [Column("", cut(name, WIDEST), cut(cells[i], WIDEST)) for name, cells in answer.rows.data.items()]
        for item in answer.brief or answer.items:
            if item.key and item.values:
                item = item._replace(values=take(item.values[:36], i))
                group = f"{item.title}, {item.meaning}"
                row += [Column(group, *named) for named in zip(item.naming.labels, report.cells(item, self.decimals))]
        return row

    def _table(self) -> Lines:
        assert self.first
        rows, width = [*self.head, *self.tail], self.screen.width
        if len(rows) < self.count - self.shown:
            del rows[ENDS:-ENDS]
        hidden = self.count - self.shown - len(rows)
        by_key = [{(column.group, column.label): column.cell for column in row} for row in rows]
        keys = list(dict.fromkeys(key for row in by_key for key in row))
        table = [[row.get(key, "") for key in keys] for row in by_key]
        sizes = [max(length([(text, "")]) for text in (key[1], *cells)) for key, cells in zip(keys, zip(*table))]
        panels = _panels(keys, sizes, width)
        fresh = len(panels) > 1 or len(self.widths) != len(sizes) or any(map(int.__gt__, sizes, self.widths))
        self.widths = sizes if fresh else self.widths
        lines = [] if self.shown else report.heading(self.first.heading.partition("\n")[0], (), width)

        def line(texts: list[str], panel: list[int], style: str) -> list[Span]:
            return flow([padded([(texts[k], style)], self.widths[k], right=True) for k in panel], 10**6, 2)[0]

        for panel in panels:
            if fresh:
                lines.append([])
                for group, _ in groupby(keys[k][0] for k in panel if keys[k][0]):
                    lines += wrapped(group, "title", width)
                lines.append(line([key[1] for key in keys], panel, "label"))
                lines.append(line(["─" * size for size in self.widths], panel, "quiet"))
            body = [line(texts, panel, "plain") for texts in table]
            body[ENDS:ENDS] = [[(f"  ⋮  {hidden:,} more rows", "quiet")]] * bool(hidden)
            lines += body
        left_out = len(keys) - len({k for panel in panels for k in panel})
        note = f"{left_out} other columns are not shown; --csv has them all."
        return lines + (wrapped(note, "quiet", width) if left_out and fresh else [])


def _panels(keys: list[tuple[str, str]], sizes: list[int], width: int) -> list[list[int]]:
    """Share the columns among tables that fit. Each starts with the log's first column; the rest fill spare room."""
    data = [k for k, key in enumerate(keys) if not key[0]]
    lead = data[:1] if data and sizes[data[0]] < width / 2 else []

    def fits(panel: list[int]) -> bool:
        return sum(sizes[k] + 2 for k in panel) - 2 <= width

    panels = [list(lead)]
    for _, members in groupby((k for k in range(len(keys)) if keys[k][0]), lambda k: keys[k][0]):
        group = list(members)
        for i, k in enumerate(group):
            if len(panels[-1]) > len(lead) and not fits(panels[-1] + ([k] if i else group)):
                panels.append(list(lead))
            panels[-1].append(k)
    for k in data[1:]:
        if not fits([*panels[0], k]):
            break
        panels[0] = sorted([*panels[0], k])
    return panels

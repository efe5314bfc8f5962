"""Results as source code. Only numbers are written, so no text of a log can become code."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import TypeAlias

from ..errors import InputError
from ..forms.spec import Spec
from .answer import Answer, Item, Writer
from .numbers import joined
from .terminal import to_ascii

MOST_ROWS = 100_000
BYTES_HELD = 1 << 18  # Of each variable, in memory.
MATLAB_NAMES = {"axis": "axis_angle", "angle": "turn_angle"}  # These would hide its own functions.
MOST_BMATRIX_COLUMNS = 10  # amsmath's limit.


def _nested(cells: list[str], width: int, brackets: str, indent: str) -> str:
    start, end = brackets[0], brackets[1]
    if not width:
        return start + ", ".join(cells) + end
    rows = [_nested(cells[i : i + width], 0, brackets, "") for i in range(0, len(cells), width)]
    return f"{start}\n" + "".join(f"{indent}    {row},\n" for row in rows) + indent + end


def _between(separator: str, parts: Iterable[str]) -> Iterator[str]:
    for index, part in enumerate(parts):
        yield separator + part if index else part


def _array(rows: Rows, width: int, brackets: str) -> Iterator[str]:
    if len(rows) == 1:
        yield _nested(next(iter(rows)), width, brackets, "")
        return
    yield brackets[0] + "\n"
    yield from (f"    {_nested(row, width, brackets, '    ')},\n" for row in rows)
    yield brackets[1]


def _grid(cells: list[str], width: int, between: str, row_end: str) -> str:
    return row_end.join(between.join(cells[i : i + width]) for i in range(0, len(cells), width))


def numpy(name: str, rows: Rows, width: int) -> Iterator[str]:
    return chain([f"{name} = np.array("], _array(rows, width, "[]"), [")"])


def c(name: str, rows: Rows, width: int) -> Iterator[str]:
    shape = [width, width] if width else [len(next(iter(rows)))]
    if len(rows) > 1:
        shape.insert(0, len(rows))
    return chain([f"const double {name}{''.join(f'[{n}]' for n in shape)} = "], _array(rows, width, "{}"), [";"])


def matlab(name: str, rows: Rows, width: int) -> Iterator[str]:
    name = MATLAB_NAMES.get(name, name)
    row_end = ";\n" + " " * (len(name) + 4)
    if not width:
        return chain([f"{name} = ["], _between(row_end, map(", ".join, rows)), ["];"])
    pages = (f"[{_grid(row, width, ', ', row_end)}]" for row in rows)
    if len(rows) == 1:
        return chain([f"{name} = "], pages, [";"])
    return chain([f"{name} = cat(3, ...\n"], _between(", ...\n", pages), [");"])


def latex(name: str, rows: Rows, width: int) -> Iterator[str]:
    symbol = {"dcm": "C", "matrix": "R", "quat": "q"}.get(name) or "\\mathrm{" + name.replace("_", "\\_") + "}"
    columns = width or len(next(iter(rows)))
    start, end = "\\begin{bmatrix}", "\\end{bmatrix}"
    if columns > MOST_BMATRIX_COLUMNS:
        start, end = f"\\left[\\begin{{array}}{{{'c' * columns}}}", "\\end{array}\\right]"
    bodies = (_with_powers_of_ten(_grid(row, columns, " & ", " \\\\\n  ")) for row in rows)
    return _between(" \\\\\n", (f"{symbol} = {start}\n  {body}\n{end}" for body in bodies))


def _with_powers_of_ten(text: str) -> str:
    return re.sub(r"(?<=[0-9])e\+?(-?)0*([0-9]+)", r" \\times 10^{\1\2}", text)


def guarded(pieces: Iterable[str], macro: str) -> Iterator[str]:
    """Yield C as a header, which may be included twice, and by several files of one program."""
    if not macro:
        yield from pieces
        return
    yield f"#ifndef {macro}\n#define {macro}\n\n"
    for piece in pieces:
        yield re.sub(r"(?m)^const ", "static const ", re.sub(r"(?m)^void ", "static inline void ", piece))
    yield "\n#endif\n"


LANGUAGES: dict[str, tuple[str, str, Callable[[str, Rows, int], Iterator[str]]]] = {
    "numpy": ("import numpy as np\n\n", "#", numpy),
    "matlab": ("", "%", matlab),
    "c": ("", "//", c),
    "latex": ("", "%", latex),
}


class Variable:
    """One item's rows. Code gives all of one item before the next, so long ones wait in a temporary file."""

    def __init__(self, item: Item) -> None:
        self.item, self.count, self.exists = item, 0, True
        self.file = SpooledTemporaryFile(BYTES_HELD, "w+", encoding="ascii")  # noqa: SIM115

    def add(self, rows: list[str]) -> None:
        text = "\n".join(rows) + "\n"
        self.count += len(rows)
        self.exists = self.exists and "null" not in text
        self.file.write(text)

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[list[str]]:
        self.file.seek(0)
        return (line[:-1].split(",") for line in iter(self.file.readline, ""))


Rows: TypeAlias = "list[list[str]] | Variable"


class Code(Writer):
    def __init__(self, out: Callable[[str], None], digits: int | None, language: str, guard: str) -> None:
        super().__init__(out, 6 if digits is None and language == "latex" else digits)
        self.language, self.guard = language, guard
        self.variables: dict[str, Variable] = {}

    def write(self, answer: Answer) -> None:
        names: set[str] = set()
        results = [item for item in answer.items if not item.spec and item.key != ("translation",)]
        for item in [*answer.poses, *results] if answer.poses else answer.items:
            if not item.key or not item.values or not len(answer.rows):
                continue
            name = _unused_name(item, names)
            names.add(name)
            if name not in self.variables:
                self.variables[name] = Variable(item)
            variable = self.variables[name]
            if variable.item.naming != item.naming or len(variable) + len(answer.rows) > MOST_ROWS:
                raise InputError(f"Code holds up to {MOST_ROWS:,} rows, all in the same forms. Use --json or --csv.")
            variable.add(joined(item.values, len(answer.rows), self.digits))

    def close(self) -> None:
        pieces = guarded(self._program(), self.guard if self.language == "c" else "")
        while batch := list(islice(pieces, 1000)):
            self.out("".join(batch))
        for variable in self.variables.values():
            variable.file.close()

    def _program(self) -> Iterator[str]:
        is_latex = self.language == "latex"
        # Several equations go in one environment, with no blank line, so that any math mode takes them.
        is_gathered = is_latex and sum(map(len, self.variables.values())) > 1
        yield "\\begin{gathered}\n" if is_gathered else LANGUAGES[self.language][0]
        for index, (name, variable) in enumerate(self.variables.items()):
            if index:
                yield "\\\\\n" if is_latex else "\n"
            yield from self._assignment(name, variable)
        if is_gathered:
            yield "\\end{gathered}\n"

    def _assignment(self, name: str, variable: Variable) -> Iterator[str]:
        _, mark, assign = LANGUAGES[self.language]
        yield f"{mark} {_description(variable.item)}\n"
        if variable.exists:
            yield from assign(name, variable, variable.item.width)
        else:
            yield f"{mark} {name} does not exist for this input."
        yield "\n"


def _unused_name(item: Item, taken: set[str]) -> str:
    plain = "_".join(item.key)
    spellings = [plain, str(item.spec), item.spec.in_full] if item.spec else [plain]
    names = (re.sub(r"\W+", "_", text) for text in [*spellings, f"{plain}_{len(taken)}"])
    return next(name for name in names if name not in taken)


def _description(item: Item) -> str:
    text = f"{item.title}, {item.meaning}"
    if not item.width:
        labelled = zip(item.naming.labels[:9], item.naming.units)
        text += ": " + ", ".join(f"{label} ({unit})" if unit else label for label, unit in labelled)
    if spec := item.naming.in_full if isinstance(item.naming, Spec) else item.naming.spec:
        text += f" [rotcli: {spec}]"  # So that rotcli can read it back.
    return to_ascii(text)

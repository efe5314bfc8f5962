"""Results as source code. Only numbers are written, so no text of a log can become code."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..errors import InputError
from ..forms.spec import Spec
from .answer import Answer, Item, Writer
from .numbers import joined
from .terminal import to_ascii

MOST_ROWS = 100_000
MATLAB_NAMES = {"axis": "axis_angle", "angle": "turn_angle"}  # These would hide its own functions.
MOST_BMATRIX_COLUMNS = 10  # amsmath's limit.


def _nested(cells: list[str], width: int, brackets: str, indent: str) -> str:
    start, end = brackets[0], brackets[1]
    if not width:
        return start + ", ".join(cells) + end
    rows = [_nested(cells[i : i + width], 0, brackets, "") for i in range(0, len(cells), width)]
    return f"{start}\n" + "".join(f"{indent}    {row},\n" for row in rows) + indent + end


def _array(rows: list[list[str]], width: int, brackets: str) -> str:
    if len(rows) == 1:
        return _nested(rows[0], width, brackets, "")
    return f"{brackets[0]}\n" + "".join(f"    {_nested(row, width, brackets, '    ')},\n" for row in rows) + brackets[1]


def _grid(cells: list[str], width: int, between: str, row_end: str) -> str:
    return row_end.join(between.join(cells[i : i + width]) for i in range(0, len(cells), width))


def numpy(name: str, rows: list[list[str]], width: int) -> str:
    return f"{name} = np.array({_array(rows, width, '[]')})"


def c(name: str, rows: list[list[str]], width: int) -> str:
    shape = [len(rows)] * (len(rows) > 1) + ([width, width] if width else [len(rows[0])])
    return f"const double {name}{''.join(f'[{n}]' for n in shape)} = {_array(rows, width, '{}')};"


def matlab(name: str, rows: list[list[str]], width: int) -> str:
    name = MATLAB_NAMES.get(name, name)
    row_end = ";\n" + " " * (len(name) + 4)
    if not width:
        return f"{name} = [{row_end.join(', '.join(row) for row in rows)}];"
    pages = [f"[{_grid(row, width, ', ', row_end)}]" for row in rows]
    return f"{name} = {pages[0]};" if len(rows) == 1 else f"{name} = cat(3, ...\n" + ", ...\n".join(pages) + ");"


def latex(name: str, rows: list[list[str]], width: int) -> str:
    rows = [[re.sub(r"(?<=[0-9])e\+?(-?)0*([0-9]+)", r" \\times 10^{\1\2}", cell) for cell in row] for row in rows]
    symbol = {"dcm": "C", "matrix": "R", "quat": "q"}.get(name) or "\\mathrm{" + name.replace("_", "\\_") + "}"
    columns = width or len(rows[0])
    start, end = "\\begin{bmatrix}", "\\end{bmatrix}"
    if columns > MOST_BMATRIX_COLUMNS:
        start, end = f"\\left[\\begin{{array}}{{{'c' * columns}}}", "\\end{array}\\right]"
    bodies = [_grid(row, columns, " & ", " \\\\\n  ") for row in rows]
    return " \\\\\n".join(f"{symbol} = {start}\n  {body}\n{end}" for body in bodies)


def guarded(text: str, macro: str) -> str:
    """Return C as a header, which may be included twice, and by several files of one program."""
    private = re.sub(r"(?m)^const ", "static const ", re.sub(r"(?m)^void ", "static inline void ", text))
    return f"#ifndef {macro}\n#define {macro}\n\n{private}\n#endif\n" if macro else text


def _in_one_environment(blocks: list[str]) -> str:
    """Join LaTeX for use in any math environment, where a blank line is an error."""
    if len(blocks) == 1 and blocks[0].count(" = \\") < 2:
        return blocks[0]
    body = "\\\\\n".join(blocks)
    return f"\\begin{{gathered}}\n{body}\\end{{gathered}}\n"


LANGUAGES: dict[str, tuple[str, str, Callable[[str, list[list[str]], int], str]]] = {
    "numpy": ("import numpy as np\n\n", "#", numpy),
    "matlab": ("", "%", matlab),
    "c": ("", "//", c),
    "latex": ("", "%", latex),
}


class Code(Writer):
    def __init__(self, out: Callable[[str], None], digits: int | None, language: str, guard: str) -> None:
        super().__init__(out, 6 if digits is None and language == "latex" else digits)
        self.language, self.guard = language, guard
        self.held: dict[str, tuple[Item, list[str]]] = {}

    def write(self, answer: Answer) -> None:
        names: set[str] = set()
        results = [item for item in answer.items if not item.spec and item.key != ("translation",)]
        for item in [*answer.poses, *results] if answer.poses else answer.items:
            if item.key and item.values:
                name = "_".join(item.key)
                spellings = [name, str(item.spec), item.spec.in_full] if item.spec else [name]
                name = next(
                    x for text in [*spellings, f"{name}_{len(names)}"] if (x := re.sub(r"\W+", "_", text)) not in names
                )
                names.add(name)
                first, rows = self.held.setdefault(name, (item, []))
                if first.naming != item.naming or len(rows) + len(answer.rows) > MOST_ROWS:
                    raise InputError(
                        f"Code holds up to {MOST_ROWS:,} rows, all in the same forms. Use --json or --csv."
                    )
                rows += joined(item.values, len(answer.rows), self.digits)

    def close(self) -> None:
        preamble, mark, assign = LANGUAGES[self.language]
        blocks = []
        for name, (item, rows) in self.held.items():
            labels = ", ".join(
                f"{label} ({unit})" if unit else label for label, unit in zip(item.naming.labels[:9], item.naming.units)
            )
            comment = to_ascii(f"{mark} {item.title}, {item.meaning}" + ("" if item.width else f": {labels}"))
            if spec := item.naming.in_full if isinstance(item.naming, Spec) else item.naming.spec:
                comment += f" [rotcli: {spec}]"  # So that rotcli can read it back.
            if any("null" in row for row in rows):
                blocks.append(f"{comment}\n{mark} {name} does not exist for this input.\n")
            else:
                blocks.append(f"{comment}\n{assign(name, [row.split(',') for row in rows], item.width)}\n")
        text = _in_one_environment(blocks) if self.language == "latex" else preamble + "\n".join(blocks)
        self.out(guarded(text, self.guard) if self.language == "c" else text)

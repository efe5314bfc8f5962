"""A closed-form matrix, as a table or as code."""

from __future__ import annotations

import json
import re
from typing import Any

import sympy

from . import code, report
from .terminal import Screen, length, to_ascii, wrapped

GREEK = {"omega": "ω", "phi": "φ", "kappa": "κ"}


def render(matrix: Any, name: str, angles: list[str], about: tuple[str, str, str], form: str, terminal: bool) -> str:
    """Return the matrix called ``name``. ``about`` is the convention, then the matrix's title and its sense."""
    convention, title, meaning = about
    cells = [sympy.sstr(entry) for entry in matrix]
    if form == "json":
        return (
            json.dumps({"convention": convention, "angles": angles, name: [cells[i : i + 3] for i in (0, 3, 6)]}) + "\n"
        )
    if form == "table":
        return _table(cells, angles, about, Screen(terminal))
    mark = code.LANGUAGES[form][1]
    comment = to_ascii(f"{mark} {convention}\n{mark} {title}, {meaning}. Angles are in radians.\n")
    if form == "latex":
        return comment + _latex(name, matrix)
    if form == "numpy":
        cells = [re.sub(r"\b(sin|cos|tan)\(", r"np.\1(", cell) for cell in cells]
        body = "".join(code.numpy("m", [cells], 3)).removeprefix("m = ").replace("\n", "\n    ")
        return f"import numpy as np\n\n\n{comment}def {name}({', '.join(angles)}):\n    return {body}\n"
    if form == "matlab":
        return f"function m = {name}({', '.join(angles)})\n{comment}{''.join(code.matlab('m', [cells], 3))}\nend\n"
    body = "".join(f"    m[{i // 3}][{i % 3}] = {cell};\n" for i, cell in enumerate(cells))
    arguments = "".join(f"double {angle}, " for angle in angles)
    return f"#include <math.h>\n\n{comment}void {name}({arguments}double m[3][3])\n{{\n{body}}}\n"


def _latex(name: str, matrix: Any) -> str:
    return "".join(code.latex(name, [[sympy.latex(entry) for entry in matrix]], 3)) + "\n"


def _table(cells: list[str], angles: list[str], about: tuple[str, str, str], screen: Screen) -> str:
    def short(match: re.Match[str]) -> str:
        return match[1] + GREEK.get(match[2], match[2].removeprefix("theta"))

    convention, title, meaning = about
    texts = [re.sub(r"([sct])(?:in|os|an)\((\w+)\)", short, cell).replace("*", " ") for cell in cells]
    lines = report.grid(title, meaning, [texts[i : i + 3] for i in (0, 3, 6)], screen.width, 3)
    if max(map(length, lines)) > screen.width:
        entries = [f"{title[-1]}{i // 3 + 1}{i % 3 + 1} = {text}" for i, text in enumerate(texts)]
        lines = lines[:1] + [line for entry in entries for line in wrapped(entry, "plain", screen.width)]
    first = GREEK.get(angles[0], "1")
    key = f"c{first} is cos({angles[0]}), s{first} is sin({angles[0]})" + ", and so on" * (len(angles) > 1)
    return screen.render(
        [*wrapped(convention, "heading", screen.width), [], *lines, *wrapped(key, "quiet", screen.width)]
    )


def rows(matrix: Any, pretty: bool = False) -> list[list[str]]:
    """Return exact entries as SymPy writes them; or ``pretty``, as people do."""
    found = [[sympy.sstr(entry) for entry in row] for row in matrix.tolist()]
    if pretty:
        return [
            [re.sub(r"sqrt\((\d+)\)", r"√\1", x).replace("pi", "π").replace("*", " ") for x in row] for row in found
        ]
    return found


def exact(matrix: Any, form: str) -> str:
    """Return the active R as one line of text, or as LaTeX."""
    if form == "latex":
        return _latex("matrix", matrix)
    return " ".join(entry.replace(" ", "") for row in rows(matrix) for entry in row) + "\n"

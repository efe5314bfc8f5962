"""Pasted text as runs of values, each with its rows and the words around it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ...errors import InputError, quoted
from .. import limits
from ..meaning.names import LENGTHS, OTHER_ANGLES
from ..values import CONSTANTS, DMS, FUNCTIONS, MODULE, NUMBER, SIGNS, UNITS

# Other notations for a value, as (a mark that it is present, pattern, replacement).
_REWRITES = (
    ("\x1b", r"\x1b\[[0-9;]*m", ""),
    ("${", r"\$\{([^{}\n]{1,200})\}", lambda match: match[1].replace(" ", "")),
    ("\\", r"\\\\", ";"),
    ("\\", r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr|]+\})?|\\(?:left|right|quad|[,! \[\]])|\$", " "),
    ("\\", r"\\sqrt\{([^{}]{1,200})\}", r"sqrt(\1)"),
    ("\\", r"\\[td]?frac\{([^{}]{1,200})\}\{([^{}]{1,200})\}", r"(\1)/(\2)"),
    ("\\", r" ?\\times ?10\^\{([-+]?[0-9]+)\}", r"e\1"),
    ("\\", r"\^\{?\\circ\}?", "°"),
    ("\\", r"\\pi", "pi"),
    ("Sqrt[", r"Sqrt\[([^\[\]]{1,200})\]", r"sqrt(\1)"),
    (",]", r"(?m)^ *\[[0-9]+,\]|\[,[0-9]+\]", " "),
    ("[1] ", r"(?m)^\[1\] (?= *-?[0-9])", " "),
    (" ", r"(?<=[0-9a-zπ)]) {0,3}([*/]) {0,3}(?=[0-9(.]|pi|π|sqrt|np\.pi|math\.pi|M_PI)", r"\1"),
)
_TERM = rf"(?:[-+] {{0,9}})?(?:{NUMBER} ?\*?[ijk]?|[ijk])(?![\w.])"
_NAMED = "|".join([*(rf"{name}\(" for name in FUNCTIONS), *(rf"{name}\b" for name in CONSTANTS)])
_TOKEN = re.compile(
    rf"""(?P<space>[^\S\n]+|</[\w:]*|(?!<<)[,&|│⎡⎢⎣⎤⎥⎦┌┐└┘"'`<>]|/>)|(?P<newline>\n)|(?P<row>;)
    |(?P<comment>(?:\#|//|%)[^\n]*|/\*[^\n]{{0,500}}?\*/)
    |(?P<shape>[0-9]+[x×][0-9]+\b|[0-9]+-element)
    |(?P<factor>{NUMBER})\ *\*\ *(?=\n|\[|(?:np\.)?array)
    |(?P<dms>[-+]?{DMS.replace(" ", "[ ]")})
    |(?P<value>[-+]*(?:\.?[0-9]|√|\([^(),\s]{{1,200}}\)[*/^°]|(?i:{MODULE}?(?:{_NAMED})|(?:nan|inf|infinity)\b))|[-+]\()
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<bind>[=:]+|<<)|(?P<dash>-(?=[ ])|-{{2,}}>?)
    |(?P<word>(?:[^\W\d]|[!°˚×@$])(?:[\w.!×/°']|-(?=[A-Za-z])|::)*(?:\[[0-9]+\])*)|(?P<other>.)""",
    re.VERBOSE,
)


@dataclass
class Run:
    """Values with no word between them."""

    words: list[str]  # Those before it, since the last run.
    line: int
    bound: bool  # A colon, an equals sign, a bracket or a line break parts it from those words.
    rows: list[list[str]] = field(default_factory=list)
    after: list[str] = field(default_factory=list)  # The words that follow on its last line,
    comment: list[str] = field(default_factory=list)  # and those in a comment there.
    brackets: int = 0  # How many rows a bracket closed.
    factor: str = ""
    unit: str = ""  # One that follows its last value alone, and so holds for all.

    @property
    def values(self) -> list[str]:
        return [value for row in self.rows for value in row]


def _algebraic(match: re.Match[str]) -> str:
    """Rewrite a + bi + cj + dk, in any order, with labels."""
    terms = [term.replace(" ", "").replace("*", "") for term in re.findall(_TERM, re.sub(r"\+ *-", "-", match[0]))]
    parts = {{"i": "x", "j": "y", "k": "z"}.get(term[-1], "w"): term.rstrip("ijk") for term in terms}
    if len(parts) < len(terms) or len(parts) < 2:
        return match[0]
    ones = {"": "1", "+": "1", "-": "-1"}
    return "(quaternion " + " ".join(f"{k}={ones.get(parts.get(k, '0'), parts.get(k, '0'))}" for k in "wxyz") + ")"


def _rewritten(text: str) -> str:
    text = text.translate(SIGNS)
    for mark, pattern, replacement in _REWRITES:
        if mark in text:
            text = re.sub(pattern, replacement, text)
    if re.search(r"[0-9. *][ijk]\b", text):
        text = re.sub(rf"(?<![\w.]){_TERM}(?: {{0,9}}[-+] {{0,9}}{_TERM}){{1,3}}", _algebraic, text)
    if found := re.search(r"[\])]\.T\b|\]'(?![,}\]])(?<!'\[\]')|\b(?:inv|inverse|transpose|conj|conjugate)\(", text):
        raise InputError(
            f"The text transposes or inverts, at {quoted(found[0])}. Give the numbers alone, then use invert."
        )
    return text


def _value_end(text: str, at: int) -> int:
    """Return where a value ends: at the first separator outside its own brackets."""
    depth = 0
    for match in _STOPS.finditer(text, at):
        depth += (match[0] == "(") - (match[0] == ")")
        if depth < 0 or match[0] == "\n" or (depth == 0 and match[0] not in "()"):
            return match.start()
    return len(text)


_STOPS = re.compile(r"""[\s,;&|│⎥⎤⎦()\[\]{}<>"'#%]|/[/>*]""")


def runs(text: str) -> tuple[list[Run], list[str]]:
    """Return the runs, and every word of the text."""
    text = _rewritten(text)
    found: list[Run] = []
    every: list[str] = []
    words: list[str] = []
    run: Run | None = None  # The one that is still growing.
    row: list[str] = []
    at, line, depth, factor, last, dashes, on_its_line = 0, 1, 0, "", "newline", 0, False
    while match := _TOKEN.match(text, at):
        kind, token, at = match.lastgroup, match[0], match.end()
        if kind == "space":
            last = "comma" if token == "," and last != "word" else last
            continue
        if kind in ("value", "dms"):
            at = at if kind == "dms" else _value_end(text, match.start())
            if run is None:
                run = Run(words, line, last != "word", factor=factor)
                found.append(run)
                if len(found) > limits.LABELS:
                    raise InputError(f"The text has more labelled values than the limit of {limits.LABELS:,}.")
                words, factor, row = [], "", []
            if not row:
                run.rows.append(row)
            row.append(text[match.start() : at])
            kind, on_its_line = "value", True
            dashes += last == "dash"
        elif kind == "word" and run and last in ("value", "close") and _is_unit(token, text[at : at + 3]):
            run.unit = token if not any(value[-1].isalpha() or value[-1] == "°" for value in run.values) else ""
            run.rows[-1][-1] += " " + token
            kind = last
        elif kind in ("word", "comment"):
            new = [token] if kind == "word" else re.findall(r"[^\W\d]\w*", token)
            every += new
            if on_its_line:
                (found[-1].after if kind == "word" else found[-1].comment).extend(new)
            if kind == "word" or not on_its_line:
                words += new
            run = run if kind == "comment" else None
            kind = last if kind == "comment" else kind
        elif kind in ("newline", "row", "close"):
            if run and row and kind == "close":
                run.brackets += 1
            if not (kind == "newline" and depth and last == "comma"):  # A list may wrap after a comma.
                row = []
            line, depth = line + (kind == "newline"), max(0, depth - (kind == "close"))
            on_its_line = on_its_line and kind != "newline"
        elif kind == "open":
            depth, row = depth + 1, []
            if depth > limits.NESTING:
                raise InputError(f"The brackets are nested deeper than the limit of {limits.NESTING}.")
        elif kind == "factor":
            factor, run = match["factor"], None
        elif kind == "other" or (kind == "dash" and token == "-" and last != "newline") or (kind == "bind" and run):
            if kind != "bind" or not found[-1].words:
                rest = re.match(r"\S*", text[match.start() :])
                raise InputError(f"{quoted(rest and rest[0])} is not a number. Write each value without spaces in it.")
            run, words = None, list(found[-1].words)
        last = "newline" if kind == "dash" and token != "-" else kind or ""
    if dashes and not any(
        len(run.rows) == dashes == len(run.values) > 1 or dashes > len(run.values) > 1 for run in found
    ):
        raise InputError(
            "A dash before a number could be a minus sign or a list mark. Close up the space, or remove it."
        )
    return found, every


def _is_unit(word: str, following: str) -> bool:
    known = word.lower() in UNITS or word in LENGTHS or word in OTHER_ANGLES
    return known and following.lstrip()[:1] not in ("=", ":")

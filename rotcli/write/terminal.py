"""Text for people: with control characters escaped, in the locale's characters, wrapped, and coloured by rich."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import TypeAlias

Span: TypeAlias = tuple[str, str]
"""A text and its style."""

STYLES = {
    "plain": "",
    "heading": "bold",
    "title": "bold cyan",
    "label": "cyan",
    "quiet": "dim",
    "good": "green",
    "caution": "yellow",
    "bad": "bold red",
}
_ASCII = str.maketrans(
    {"°": "deg", "ᵀ": "^T", "−": "-", "×": "x", "…": "...", "✓": "ok", "✗": "FAIL", "±": "+/-", "≤": "<=", "≥": ">="}
    | {"π": "pi", "ω": "w", "θ": "theta", "φ": "phi", "κ": "kappa", "ä": "a", "·": ".", "→": "->", "Σ": "sum"}
    | {"─": "-", "│": "|", "┌": "+", "┐": "+", "└": "+", "┘": "+", "⋮": ":", "←": "<-"}
)


def is_ascii() -> bool:
    """Python writes UTF-8 even in the C locale, so ask the environment as well as the stream."""
    chosen = os.environ.get("LC_ALL") or (os.environ.get("LANG") if sys.flags.utf8_mode else "")
    return chosen in ("C", "POSIX") or not (getattr(sys.stdout, "encoding", None) or "utf").lower().startswith("utf")


def to_ascii(text: str) -> str:
    return text.translate(_ASCII).encode("ascii", "backslashreplace").decode()


def inert(text: str, keep: str = "\n") -> str:
    """Escape control characters, so that a file cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in keep else c.encode("unicode_escape").decode() for c in text)


def shown(text: str, keep: str = "\n") -> str:
    return to_ascii(inert(text, keep)) if is_ascii() else inert(text, keep)


def length(spans: Sequence[Span]) -> int:
    from rich.cells import cell_len

    return sum(cell_len(shown(text, "")) for text, _ in spans)


def padded(spans: Sequence[Span], width: int, right: bool = False) -> list[Span]:
    gap = (" " * (width - length(spans)), "plain")
    return [gap, *spans] if right else [*spans, gap]


def flow(groups: Sequence[Sequence[Span]], width: int, gap: int) -> list[list[Span]]:
    """Return lines that hold as many whole groups as fit."""
    lines: list[list[Span]] = []
    for group in groups:
        if lines and length(lines[-1]) + gap + length(group) <= width:
            lines[-1] += [(" " * gap, "plain"), *group]
        else:
            lines.append(list(group))
    return lines


def wrapped(text: str, style: str, width: int) -> list[list[Span]]:
    """Return a text in lines, broken after commas where that is enough."""
    lines = []
    for part in text.split("\n"):
        phrases = [phrase.strip() for phrase in part.replace(", ", ",\t").replace("; ", ";\t").split("\t")]
        first, *rest = (length([(phrase, style)]) for phrase in phrases)
        short = first <= width and max(rest, default=0) <= min(width, 32)
        lines += flow([[(word, style)] for word in (phrases if short else part.split(" "))], width, 1)
    return lines


class Screen:
    """Turns lines of spans into text with the colours that the terminal can show."""

    def __init__(self, terminal: bool) -> None:
        from rich.console import Console

        self.console = Console(force_terminal=None if terminal else False, highlight=False, markup=False, emoji=False)
        self.width = max(self.console.width, 30) if terminal or "COLUMNS" in os.environ else 80

    def render(self, lines: Sequence[Sequence[Span]]) -> str:
        from rich.text import Text

        # An old Windows console takes colours by calls of its own, and would show these escapes.
        styled = not os.environ.get("NO_COLOR") and not self.console.legacy_windows
        with self.console.capture() as capture:
            for line in lines:
                text = Text.assemble(*((shown(text, ""), STYLES[style] if styled else "") for text, style in line))
                text.rstrip()
                self.console.print(text, soft_wrap=True)
        return capture.get()

"""What can go wrong: unreadable input (exit 2), a well-formed "no" (exit 1), and warnings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

MOST_WARNINGS = 50


class InputError(ValueError):
    """Input or usage that could not be read. The message gives the cause, the place and the remedy."""


class Refusal(ValueError):
    """A well-formed "no": not a rotation, not equal, no match."""


class Verdict(Refusal):
    """A "no" that is given once the results are out, such as a difference beyond --within."""


class NotARotation(Refusal):
    """Numbers that were read, and are not a rotation. ``checks`` holds what was measured on them."""

    def __init__(self, problem: str, checks: dict[str, Any] | None = None, heading: str = "") -> None:
        super().__init__(problem)
        self.checks = {"det": None, "orthogonality": None, **(checks or {}), "ok": False}
        self.heading = heading


class Notices:
    """Passes notes on at once, and gathers warnings so that each kind is said once, with its count."""

    def __init__(self, say: Callable[[str], None] = lambda text: None, skip_bad: bool = False) -> None:
        self.say = say
        self.skip_bad = skip_bad
        self.warnings: dict[str, tuple[str, int]] = {}
        self._noted: set[str] = set()
        self._said: dict[str, int] = {}
        self._skipped: list[str] = []

    def note(self, text: str) -> None:
        if text not in self._noted and len(self._noted) < 20:
            self._noted.add(text)
            self.say(f"Note: {text}")

    def warn(self, kind: str, text: str, count: int = 1) -> None:
        first, so_far = self.warnings.get(kind, (text, 0))
        self.warnings[kind] = (first, so_far + count)

    def bad_row(self, name: str, line: int, error: ValueError) -> None:
        """Stop at a bad row of a log, or under --skip-bad count it and return."""
        if not self.skip_bad:
            error.args = (f"{name}, line {line}: {error} Use --skip-bad to leave such rows out.",)
            raise error
        if len(self._skipped) < 10:
            self._skipped.append(f"{name}, line {line}: {error}")
        self.warn("skipped", "")

    def warn_once(self, text: str) -> None:
        """Warn of something that holds for a whole input, and so has no count of rows."""
        if len(self.warnings) < MOST_WARNINGS:
            self.warnings.setdefault(text, (text, 1))

    def _text(self, kind: str) -> str:
        text, count = self.warnings[kind]
        if kind == "skipped":
            more = [f"and {count - 10} more"] if count > 10 else []
            return "\n  ".join([f"skipped {plural(count, 'bad row')}:", *self._skipped, *more])
        return f"{text} ({count} rows in all)" if count > 1 else text

    def texts(self) -> list[str]:
        return [self._text(kind) for kind in self.warnings]

    def flush(self, final: bool = True) -> None:
        """Say the warnings. On a live pipe each is said when first met, and its count at the end."""
        for kind, (_, count) in self.warnings.items():
            if kind not in self._said or (final and count > self._said[kind]):
                self._said[kind] = count
                self.say(f"Warning: {self._text(kind)}")


def require(module: str, extra: str, subject: str = "This") -> None:
    """Refuse to go on without a library that only an extra installs."""
    from importlib.util import find_spec

    if find_spec(module) is None:
        raise InputError(f"{subject} needs {module}. Install the extra, from rotcli's folder: pip install '.[{extra}]'")


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(text: object, most: int = 60) -> str:
    """Return a user's text for a message: in quotes, on one line, and cut short."""
    return '"' + cut(str(text), most).replace("\n", " ") + '"'


def listing(names: Sequence[str], most: int = 20) -> str:
    shown = [cut(name, 80) for name in names[:most]]
    return ", ".join([*shown, "…"] if len(names) > most else shown)


def suggestion(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    return "".join(f" Did you mean {match}?" for match in get_close_matches(word[:60], list(known), 1, 0.7))

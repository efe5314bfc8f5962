"""A command's inputs: from the words that name them to checked rotations."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence

from ..errors import InputError, Notices, Refusal
from ..forms.checks import Policy, checked
from ..forms.rotations import Reading, Rotations
from . import operands
from .operands import Operand
from .request import Want
from .source import Source, Watcher


class Inputs:
    def __init__(
        self, want: Want, path: str | None, dim: int | None, policy: Policy, notices: Notices, watcher: Watcher
    ) -> None:
        self.want, self.dim, self.policy, self.notices, self.watcher = want, dim, policy, notices, watcher
        self.path = path  # That of -i.
        self._stdin_taken = False

    def source(self, path: str) -> Source:
        if path == "-":
            if self._stdin_taken or sys.stdin is None:
                raise InputError("stdin can be read only once. Put the other input in a file, and give @FILE.")
            self._stdin_taken = True
        return Source(path, self.watcher)

    def stdin(self, example: str) -> str:
        """Return the path of stdin, for a command with no other source."""
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError(f"There is no input. Give it as in: rotcli {example}, or pipe it in.")
        return "-"

    def parse(self, word: str) -> Operand:
        return operands.parse(word, self.want, self.dim)

    def operand(self, word: str | None, example: str) -> Operand:
        """Return the one input of a command: an operand, or -i FILE, or stdin."""
        if word is None:
            return Operand(self.want, self.stdin(example) if self.path is None else self.path)
        if self.path is not None:
            raise InputError("Give the input either as an argument or with -i, not both.")
        return self.parse(word)

    def single(self, words: Sequence[str], example: str) -> Operand:
        if len(words) > 1:
            raise InputError(f"Give one operand, with commas between its values, as in: rotcli {example}")
        return self.operand(words[0] if words else None, example)

    def pair(self, words: Sequence[str], example: str) -> list[Operand]:
        """Return A and B. With one operand, stdin or -i is A."""
        if len(words) not in (1, 2):
            raise InputError(f"Give two operands, or pipe in the first, as in: rotcli {example}")
        return [self.operand(words[0] if len(words) == 2 else None, example), self.parse(words[-1])]

    def readings(self, operand: Operand) -> Iterator[Reading]:
        if operand.reading:
            return iter([operand.reading])
        from .stream import readings

        return readings(self.source(operand.path), operand.want, self.notices)

    def rotations(self, operand: Operand) -> Iterator[Rotations]:
        return self.checked(self.readings(operand))

    def checked(self, readings: Iterable[Reading]) -> Iterator[Rotations]:
        found = False
        for reading in readings:
            for rotations in checked(reading, self.policy, self.notices):
                found = True
                yield rotations
        if not found:
            raise Refusal("No row is a rotation. Check the form, and the columns.")

"""A command's inputs: from the words that name them to checked rotations."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Sequence

from ..errors import InputError, Refusal
from ..forms.checks import Policy, checked
from ..forms.rotations import Reading, Rotations
from ..notices import Notices
from . import operands, typed
from .interpret import sizes
from .operands import Operand
from .options import ReadOptions
from .source import Source, Watcher
from .words import joined, sizes_after


class Inputs:
    def __init__(
        self, request: ReadOptions, path: str | None, policy: Policy, notices: Notices, watcher: Watcher
    ) -> None:
        self.options, self.policy, self.notices, self.watcher = request, policy, notices, watcher
        self.path = path  # That of -i.
        self._stdin_taken = False

    def with_notices(self, notices: Notices) -> Inputs:
        return Inputs(self.options, self.path, self.policy, notices, self.watcher)

    def source(self, path: str, name: str = "") -> Source:
        if path == "-":
            if self._stdin_taken or sys.stdin is None:
                raise InputError("stdin can be read only once. Put the other input in a file, and give @FILE.")
            self._stdin_taken = True
        return Source(path, self.watcher, name)

    def stdin(self, example: str) -> str:
        """Return the path of stdin, for a command with no other source."""
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError(
                f"There is no input. Give it as in: rotcli {example}, or pipe it in. "
                "To paste it, give - and end with Ctrl-D."
            )
        return "-"

    def parse(self, word: str) -> Operand:
        return operands.parse(word, self.options, self.notices)

    def operand(self, word: str | None, example: str) -> Operand:
        """Return the one input of a command: an operand, or -i FILE, or stdin."""
        if word is None:
            return Operand(self.options, self.stdin(example) if self.path is None else self.path)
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

    def values(self, words: Sequence[str], example: str) -> Operand:
        """Return the one input of a command whose arguments may also be bare values, a paste or JSON."""
        if len(words) == 1 and _names_a_file(words[0]):
            return self.operand(f"@{words[0]}", example)
        if words and not self.options.specs and sizes_after(words[0]):
            words = joined(words)
        if not words or (len(words) == 1 and operands.is_operand(words[0], bare=not self.options.specs)):
            return self.operand(words[0] if words else None, example)
        if self.path is not None or self.options.columns:
            raise InputError("-i and --columns are for files and pipes. Leave them out, or leave out the values.")
        if words[0].lstrip("[ \n").startswith('{"'):
            from .json.reader import Objects

            source = Source("The argument")
            return Operand(
                self.options, typed=list(Objects(iter([" ".join(words) + "\n"]), source, self.options, self.notices))
            )
        return Operand(self.options, typed=typed.readings(words, self.options, self.notices))

    def readings(self, operand: Operand) -> Iterator[Reading]:
        if operand.typed:
            return sizes.watched(operand.typed, self.notices) if _may_be_misread(operand.typed) else iter(operand.typed)
        from .detect import readings

        operand.source = self.source(operand.path, operand.name)
        return sizes.watched(readings(operand.source, operand.options, self.notices), self.notices)

    def rotations(self, operand: Operand) -> Iterator[Rotations]:
        return self.checked(self.readings(operand))

    def poses(self, operand: Operand) -> Iterator[Rotations]:
        """Yield the rotations for a command whose result depends on any translation that goes with them."""
        for block in self.rotations(operand):
            assert block.reading
            if block.reading.leaves_translation:
                self.warn_of_translation(block.rows.name)
            elif operand.options.defaults.pose and not block.translation and block.rows.in_log:
                self.notices.warn_once(
                    f"{block.rows.name} has no translation that rotcli can find, so it is taken as 0."
                )
            yield block

    def warn_of_translation(self, name: str) -> None:
        self.notices.warn_once(
            f"{name or 'The input'} has a translation, which this result ignores or leaves untrue. "
            "Add --pose to carry it, or --no-pose if this is meant."
        )

    def checked(self, readings: Iterable[Reading]) -> Iterator[Rotations]:
        found = False
        for reading in readings:
            for rotations in checked(reading, self.policy, self.notices):
                found = True
                yield rotations
        if not found:
            raise Refusal("No row is a rotation. Check the form, and the columns.")


def _may_be_misread(typed: Sequence[Reading]) -> bool:
    """Bare numbers under a named form assume nothing."""
    return typed[0].labelled or bool(typed[0].spec.tool)


def _names_a_file(word: str) -> bool:
    """Tell a file's name, given without -i or @, from values. Numbers never end as a name does."""
    return os.path.splitext(word)[1][1:2].isalpha() and os.path.isfile(word)

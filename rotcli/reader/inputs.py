"""A command's inputs: from the words that name them to checked rotations."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator, Sequence

from ..errors import InputError, Place, Refusal
from ..forms.checks import Policy, checked
from ..forms.rotations import Reading, Rotations
from ..notices import Notices
from ..notices.reading import Assumed, Conflict, Ignored
from . import cross_checks, operands
from .cross_checks import Aspect
from .operands import Operand
from .options import ReadOptions
from .source import Source, Watcher
from .words import joined, named_file, sizes_after, starts_with_spec

MOST_COMPARED = 3  # Inputs that each later one is compared with.


class Inputs:
    def __init__(
        self, options: ReadOptions, path: str | None, policy: Policy, notices: Notices, watcher: Watcher
    ) -> None:
        self.options, self.policy, self.notices, self.watcher = options, policy, notices, watcher
        self.path = path  # That of -i.
        self.shared_aspects = set(Aspect)
        self._first_readings: list[
            Reading
        ] = []  # Of the inputs so far that may state their axes, frames or time scale.
        self._stdin_taken = False

    def with_notices(self, notices: Notices) -> Inputs:
        inputs = Inputs(self.options, self.path, self.policy, notices, self.watcher)
        inputs.shared_aspects = self.shared_aspects
        return inputs

    def allow_different(self, *aspects: Aspect) -> None:
        """For a command that chains its inputs, or that finds how they differ."""
        self.shared_aspects.difference_update(aspects)

    def source(self, path: str, name: str = "") -> Source:
        if path == "-":
            if self._stdin_taken or sys.stdin is None:
                raise InputError("stdin can be read only once. Put the other input in a file, and name that.")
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

    def parse(self, word: str, is_only_input: bool = False) -> Operand:
        """Read an operand. If it is the only input, --from completes its spec; among several, that may be another's."""
        operand = operands.parse(word, self.options, self.notices)
        if not operand.typed or not self.options.spec_is_explicit:
            return operand
        own, given = operand.options.specs[0], self.options.specs[0]
        if own.form is not given.form or own.tool or own.stated or own == given:
            return operand
        if is_only_input:
            return operands.parse(f"{given.in_full}:{word.partition(':')[2]}", self.options, self.notices)
        self.notices.warn(Conflict.UNUSED_SPEC(spec=str(given), operand=word, used=own.in_full))
        return operand

    def operand(self, word: str | None, example: str, is_only_input: bool = False) -> Operand:
        """Return one input of a command: an operand, or -i FILE, or stdin."""
        if word is None:
            return Operand(self.options, self.stdin(example) if self.path is None else self.path)
        if self.path is not None:
            raise InputError("Give the input either as an argument or with -i, not both.")
        return self.parse(word, is_only_input)

    def single(self, words: Sequence[str], example: str) -> Operand:
        if len(words) > 1:
            raise InputError(f"Give one operand, with commas between its values, as in: rotcli {example}")
        return self.operand(words[0] if words else None, example, is_only_input=True)

    def pair(self, words: Sequence[str], example: str) -> list[Operand]:
        """Return A and B. With one operand, stdin or -i is A."""
        if len(words) not in (1, 2):
            raise InputError(f"Give two operands, or pipe in the first, as in: rotcli {example}")
        return [self.operand(words[0] if len(words) == 2 else None, example), self.parse(words[-1])]

    def values(self, words: Sequence[str], example: str) -> Operand:
        """Return the one input of a command whose arguments may also be bare values, a paste or JSON."""
        operand = self.unless_values(words, example)
        try:
            return operand or Operand(self.options, typed=operands.typed_readings(words, self.options, self.notices))
        except InputError:
            if len(words) == 1 and operands.is_missing_file(words[0]):
                raise operands.no_such_file(words[0]) from None
            raise

    def unless_values(self, words: Sequence[str], example: str) -> Operand | None:
        """Return the input that some arguments name, or None if they are its values."""
        if words and not self.options.specs and sizes_after(words[0]):
            words = joined(words)
        if not words or (len(words) == 1 and self._is_operand(words[0])):
            return self.operand(words[0] if words else None, example)
        if self.path is not None or self.options.columns:
            raise InputError("-i and --columns are for files and pipes. Leave them out, or leave out the values.")
        return None

    def _is_operand(self, word: str) -> bool:
        """Tell an operand from values. SPEC:VALUES is one only for a command that names no form itself."""
        is_spec_and_values = starts_with_spec(word) and not re.search(r"[\n\[]|: ", word)
        return named_file(word) is not None or (is_spec_and_values and not self.options.specs)

    def readings(self, operand: Operand) -> Iterator[Reading]:
        if operand.typed:
            readings: Iterable[Reading] = operand.typed
        else:
            from .pipeline import readings as read

            operand.source = self.source(operand.path, operand.name)
            readings = read(operand.source, operand.options, self.notices)
        for i, reading in enumerate(cross_checks.of_one_input(readings, self.notices)):
            if i == 0 and reading.spec.form.is_rotation:
                self._compare_with_earlier(reading)
            yield reading

    def _compare_with_earlier(self, reading: Reading) -> None:
        for earlier in self._first_readings:
            for notice in cross_checks.mismatches(earlier, reading, self.shared_aspects):
                self.notices.warn(notice)
        if (reading.spec.tool or reading.rows.meta or reading.rows.data) and len(self._first_readings) < MOST_COMPARED:
            self._first_readings.append(reading)

    def rotations(self, operand: Operand) -> Iterator[Rotations]:
        """Yield the rotations for a command whose result does not depend on any translation."""
        return self.checked(self.readings(operand))

    def poses(self, operand: Operand) -> Iterator[Rotations]:
        """Yield the rotations for a command whose result depends on any translation that goes with them."""
        for block in self.rotations(operand):
            assert block.reading
            if block.reading.leaves_translation:
                self.warn_of_translation(block.rows.name)
            elif operand.options.defaults.pose and not block.translation and block.rows.in_log:
                self.notices.warn(Assumed.ZERO_TRANSLATION(Place(block.rows.name), which=""))
            yield block

    def warn_of_translation(self, name: str, fate: str = "transformed") -> None:
        remedies = [("--pose",), ("--no-pose",)]
        self.notices.warn(Ignored.TRANSLATION(name=name or "the input", fate=fate, remedies=remedies))

    def checked(self, readings: Iterable[Reading]) -> Iterator[Rotations]:
        has_rows = False
        for reading in readings:
            for rotations in checked(reading, self.policy, self.notices):
                has_rows = True
                yield rotations
        if not has_rows:
            raise Refusal("No row is a rotation. Check the form, and the columns.")

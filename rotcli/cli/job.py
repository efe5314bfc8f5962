"""One run of a command: its shared options, its sources and its output."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..core import ops
from ..errors import InputError, NotARotation, Notices, Refusal
from ..forms import grammar
from ..forms.checks import TOLERANCE, Policy, checked
from ..forms.rotations import Reading, Rotations
from ..forms.spec import Spec
from ..forms.table import ANY_DIMENSION, USUAL
from ..read import operands
from ..read.operands import Operand
from ..read.source import Source, Watcher
from ..read.want import Want
from ..write.answer import Answer, Item, Remark, form_item
from .command import say
from .output import Output


@contextmanager
def _on_signal(clean_up: Callable[[], None]) -> Iterator[None]:
    """End at once on Ctrl-C or kill. An exception raised while a compiled library loads can crash it."""

    def stop(number: int, _: object) -> None:
        try:
            clean_up()
        finally:
            os._exit(128 + number)

    heard = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, stop) for number in heard}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


class Job(Watcher):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        self.unit = self.one_of("deg", "rad")
        self.angle_unit = self.unit or "deg"
        tol = options.get("tol")
        self.policy = Policy(TOLERANCE if tol is None else tol, bool(options.get("fix")))
        self.notices = Notices(self._say, bool(options.get("skip_bad")))
        source = options.get("source")
        specs = () if source is None else operands.with_dimension(grammar.parse(source), options.get("dim"))
        self.want = Want(specs, bool(specs), self.unit, options.get("columns"))
        self.targets = None if options.get("to") is None else grammar.parse_list(options["to"])
        self.verdict = ""  # A "no" to give once the results are out.
        self.values: Callable[[Rotations, Spec], Any] = Rotations.values
        if options.get("continuous"):
            from ..forms.continuity import Continuity

            self.values = Continuity().values
        self._stdin_taken = False
        self.output = Output(options, self.one_of("json", "csv"), self.policy.tol)

    def one_of(self, *names: str) -> str | None:
        """Return which of some options was given; they exclude each other."""
        given = [name for name in names if self.options.get(name) is not None and self.options[name] is not False]
        if len(given) > 1:
            raise InputError(f"--{given[0]} and --{given[1]} do not go together. Choose one.".replace("_", "-"))
        return given[0] if given else None

    def require(self, module: str, extra: str) -> None:
        from importlib.util import find_spec

        if find_spec(module) is None:
            raise InputError(f"This needs {module}. Install the extra, from rotcli's folder: pip install '.[{extra}]'")

    def run(self, work: Callable[[], Iterable[Answer] | None]) -> None:
        try:
            with _on_signal(self._clean_up), warnings.catch_warnings():
                warnings.simplefilter("ignore")  # NumPy warns of overflow in rows that the checks then refuse.
                for answer in work() or ():
                    self._warn_of_gaps(answer)
                    if not self.output.is_report:
                        for how in answer.rows.how:
                            self.notices.note(f"read {how}.")
                    self.output.write(answer)
            self.output.close()
            if self.options.get("strict") and self.notices.warnings:
                raise Refusal("--strict makes the warning above an error.")
            self.output.target.commit()
        except (InputError, Refusal) as error:
            self.output.stop(error if isinstance(error, NotARotation) else None)
            raise
        finally:
            self._clean_up()
        if self.verdict:
            raise Refusal(self.verdict)

    def _clean_up(self) -> None:
        self.output.discard()
        self.notices.flush()

    def _say(self, text: str) -> None:
        self.output.progress.clear()
        say(text)

    def _warn_of_gaps(self, answer: Answer) -> None:
        for item in answer.items:
            if not item.values or item.key[:1] == ("rates",):  # A singular rate carries its own reason.
                continue
            if count := ops.count(ops.negation(ops.isfinite(sum(item.values[:9])))):
                reason = "does not exist at 180°" if item.spec else f"is null: {item.meaning}"
                self.notices.warn(item.title, f"The {item.title} {reason}.", count)

    # Input.

    def opened(self, name: str, status: os.stat_result) -> None:
        if (target := self.output.target).draft and target.existing and os.path.samestat(status, target.existing):
            raise InputError(f"-o names the input, {name}, which would be lost. Write to another file.")

    def advanced(self, name: str, done: int, total: int | None) -> None:
        if total:
            self.output.progress.show(name, done, total)

    def idle(self) -> None:
        self.output.idle()
        self.notices.flush(final=False)

    def source(self, path: str) -> Source:
        if path == "-":
            if self._stdin_taken or sys.stdin is None:
                raise InputError("stdin can be read only once. Put the other input in a file, and give @FILE.")
            self._stdin_taken = True
        return Source(path, self)

    def stdin(self, example: str) -> str:
        """Return the path of stdin, for a command with no other source."""
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError(f"There is no input. Give it as in: rotcli {example}, or pipe it in.")
        return "-"

    def operand(self, word: str | None, example: str) -> Operand:
        """Return the one input of a command: an operand, or -i FILE, or stdin."""
        path = self.options.get("input")
        if word is not None and path is not None:
            raise InputError("Give the input either as an argument or with -i, not both.")
        return Operand(self.want, self.stdin(example) if path is None else path) if word is None else self.parse(word)

    def parse(self, word: str) -> Operand:
        return operands.parse(word, self.want, self.options.get("dim"))

    def readings(self, operand: Operand) -> Iterator[Reading]:
        if operand.reading:
            return iter([operand.reading])
        from ..read.stream import readings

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

    # Output.

    def usual(self, dim: int, *read: Spec) -> list[Spec]:
        """Return the usual forms, in the options of those that were read, and those too."""
        specs = {spec.key: spec for spec in [*map(Spec.of, USUAL if dim == 3 else ANY_DIMENSION), *read]}
        return list(specs.values())

    def answer(
        self,
        rotations: Rotations,
        heading: str,
        *results: Item,
        specs: Sequence[Spec] | None = None,
        remarks: Sequence[Remark] = (),
        lead: Sequence[Item] = (),
    ) -> Answer:
        """Return the rotations in the forms of --to, or else in ``specs``. ``lead`` is the main result."""
        chosen = dict.fromkeys(
            spec.defaulting(self.unit)
            for spec in operands.with_dimension(
                tuple(self.targets or specs or self.usual(rotations.dim)), rotations.dim
            )
        )
        forms = [form_item(spec, self.values(rotations, spec)) for spec in chosen]
        if self.targets:
            return Answer(heading, [*lead, *forms, *results], rotations.rows, rotations, remarks, bare=forms)
        brief = list(lead) or [item for item in forms if item.key in (("quat",), ("euler",)) and len(forms) > 2]
        return Answer(heading, [*lead, *forms, *results], rotations.rows, rotations, remarks, brief, lead or forms)

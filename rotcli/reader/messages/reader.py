"""A whole text as one paste or document if it can be, and otherwise as a log with a rotation in each message."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import InputError
from ...forms.rotations import Reading
from ...notices import Notices
from .. import limits
from ..interpret import twins
from ..interpret.choosing import Several
from ..options import ReadOptions
from ..paste import pastes, runs
from ..paste.pastes import Understood
from ..source import Source
from ..table import layout, logs
from .message import Message, has_number, is_break
from .template import Template

ATTEMPTS = 20  # At finding where the first message ends.
TEMPLATE_ROWS = (10, 100, 1000)  # A short text needs no template, and an early message may be unlike the rest.
DOCUMENT_END = "\n---\n"
MIXED = "some values have labels and others do not. Label every rotation, or give a table with a header."


class Repeated:
    def __init__(self, head: str, source: Source, request: ReadOptions, notices: Notices) -> None:
        self.source, self.options, self.notices = source, request, notices
        self.parse = pastes.syntax_of(head)
        self.is_paste = self.parse is runs.fields
        self.is_one_document = not self.is_paste and head.lstrip().startswith("<")
        self.least = 3 if self.is_paste and head.count("\n") > 2 and _is_bare_matrix(head, request) else 1
        self.comments: list[str] = []  # Those above the first message hold for all.
        self.first: Understood | None = None
        self.template: Template | None = None
        self.lead = 0  # The lines of a YAML message before its first number.
        self.length = self.attempts = 0  # The lines with numbers in a message, once one has been read.

    def _attempt(self, text: str) -> Understood | InputError:
        try:
            return pastes.understand(text, self.options, self.parse)
        except InputError as error:
            return error

    def has_message(self, head: str) -> bool:
        """Tell whether a text starts with a whole message."""
        message, tries = Message(not self.is_paste), 0
        for number, line in enumerate([*head.split("\n", 1000)[:1000], "---"], 1):
            if message.length >= self.least and message.ends_before(line):
                found = self._attempt(message.cut(line)[0])
                if isinstance(found, Understood) or (self.options.survey and isinstance(found, Several)):
                    return True
                if (tries := tries + 1) == ATTEMPTS:
                    break
            message.add(line, number)
        return False

    def whole(self, text: str) -> Iterator[Reading]:
        if self.options.columns:
            raise self._named(
                logs.complaint(text, self.options) or InputError("--columns needs a table, and this is not one.")
            )
        if not self.is_paste and self.options.is_for_rotation and (found_in := self._document(text)):
            yield from found_in
            return
        is_surveyed_log = self.options.survey and self._is_log(text, breaks=("---",))
        found = None if is_surveyed_log else self._attempt(text)
        if isinstance(found, Understood):
            yield from self._numbered(found, 1)
        elif found is None or self._is_log(text, breaks=("---", "") if isinstance(found, Several) else None):
            yield from self.messages(iter([text]))
        else:
            raise self._explained(text, found)

    def _document(self, text: str) -> Iterator[Reading] | None:
        """Return the rows of a single YAML or XML document, unless it holds just one rotation."""
        from ..tree import document, reader

        if not self.is_one_document and _repeats(text.strip().strip("-"), False, ("---",)):
            return None
        try:
            root = document.xml_tree(text) if self.is_one_document else document.yaml_tree(text)
        except InputError as error:
            raise self._named(error) from None
        syntax = "xml" if self.is_one_document else "yaml"
        if reader.has_several(root, syntax, self.options):
            return reader.readings(root, syntax, self.source, self.options, self.notices)
        return None

    def _is_log(self, text: str, breaks: tuple[str, ...] | None) -> bool:
        """Tell whether a text is a series of messages. Given ``breaks``, it must also repeat or hold one of them."""
        if self.is_one_document or (breaks is not None and not _repeats(text, self.is_paste, breaks)):
            return False
        return self.has_message(text)

    def _explained(self, text: str, error: InputError) -> InputError:
        is_vague = self.is_paste and not (isinstance(error, Several) and (self.options.survey or "=" in text))
        return self._named((logs.complaint(text, self.options) if is_vague else None) or error)

    def _named(self, error: InputError) -> InputError:
        return error.within(self.source.name)

    def _numbered(self, found: Understood, line: int) -> list[Reading]:
        for i, reading in enumerate(found.warn(self.notices, self.source.name)):
            reading.rows.lines, reading.rows.ordinals = (line + i,), self.source.number(1)
        return found.readings

    def messages(self, chunks: Iterator[str]) -> Iterator[Reading]:
        self.message, number, passed = Message(not self.is_paste), 0, 0
        most = pastes.size_limit(self.options) if self.is_paste else limits.RECORD
        for chunk in chunks:
            if not self.first and passed > limits.PREAMBLE and (self.is_paste or passed > most):
                raise InputError(f"{self.source.name} has no rotation within the limit of its start. Check the input.")
            passed += len(chunk)
            for piece in [chunk] if self.is_paste else _documents(chunk):
                if not self._gather_whole(piece, number + 1):
                    yield from self._line_by_line(piece, number + 1, most)
                number += piece.count("\n")
            if self._may_end() and self.source.is_idle():
                yield from self._finish("", is_final=False)
            yield from self._gathered()
        if self.message.length:
            yield from self._finish("", is_final=True)
        yield from self._gathered()

    def _gather_whole(self, text: str, first_line: int) -> bool:
        """Take a whole YAML document that fits the template, without looking at its lines."""
        if self.is_paste or not self.template or self.message.length or not text.endswith(DOCUMENT_END):
            return False
        if numbers := self.template.numbers(text.removesuffix(DOCUMENT_END)):
            self.template.rows.append((first_line + self.lead, self.source.number(1)[0], numbers))
        return bool(numbers)

    def _line_by_line(self, text: str, first_line: int, most: int) -> Iterator[Reading]:
        for number, line in enumerate(text.split("\n")[:-1], first_line):
            if self._may_end() and self.message.ends_before(line):
                yield from self._finish(line, is_final=self.first is not None)
            self._add(line, number)
            if (self.length == 1 and self.is_paste and self.message.length) or self.message.size > most:
                yield from self._finish("", is_final=True)

    def _gathered(self) -> list[Reading]:
        """Return the messages that fitted the template, and compare the forms in the last of them."""
        if not self.template or not self.template.rows:
            return []
        fields, choice = self.template.first.fields, self.template.choice
        if text := twins.disagreement(choice, self.template.last_cells(), fields.names):
            self.notices.warn_once(f"{self.source.name}: {text}")
            choice.twins = []
        return self.template.flush()

    def _may_end(self) -> bool:
        least = max(self.length, self.least) if self.is_paste else 1
        return self.message.length >= least and self.attempts < ATTEMPTS and not self.is_one_document

    def _add(self, line: str, number: int) -> None:
        if self.is_paste and layout.is_comment(line) and not self.first and not self.message.lines:
            if line not in self.comments and len(self.comments) <= limits.LABELS:
                self.comments.append(line[:500])
        elif self.message.lines or not is_break(line):
            self.message.add(line, number)

    def _finish(self, line: str, is_final: bool) -> Iterator[Reading]:
        """Read the lines that are held. Unless ``is_final``, they may yet be only the start of a message."""
        text, following = self.message.cut(line)
        text, start = "\n".join([*self.comments, text]), self.message.first_line
        if self.template and (numbers := self.template.numbers(text)):
            self.template.rows.append((start, self.source.number(1)[0], numbers))
            self.message = following
            return
        yield from self._gathered()
        found = self._attempt(text)
        if self.first is None:
            self.attempts += 1
        if isinstance(found, Understood):
            yield from self._accepted(found, start)
            if self.source.rows in TEMPLATE_ROWS:
                self.template = Template(text, found, self.parse, self.options)
                self.lead = self.message.end - 1
        elif isinstance(found, Several) and self.options.survey:
            raise found
        elif not is_final:
            return
        elif self.first is None:
            raise self._explained(text, found)
        elif self._is_other_text(text):
            self.notices.warn_once(f"{self.source.name}, line {start}: other text is passed over.")
        else:
            self.source.number(1)
            self.notices.bad_row(self.source.name, start, found)
        self.message = following

    def _accepted(self, found: Understood, start: int) -> list[Reading]:
        if self.first is None:
            self.first, self.length, self.attempts = found, self.message.length, 0
            self.labels = _words("\n".join(self.message.lines))
        elif self.first.choice.is_labelled != found.choice.is_labelled:
            raise InputError(f"{self.source.name}, line {start}: {MIXED}")
        elif self.length > 1:
            self.notices.note_text(f"{self.source.name}: read as a log, with a rotation in each message.")
        return self._numbered(found, start)

    def _is_other_text(self, text: str) -> bool:
        """Tell a line such as "battery 12.1 V" from a damaged message, which shares a word with the first."""
        words = _words(text)
        return bool(words) and bool(self.labels) and words.isdisjoint(self.labels)


def _documents(chunk: str) -> list[str]:
    *whole, rest = chunk.split(DOCUMENT_END)
    return [*(text + DOCUMENT_END for text in whole), rest]


def _words(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w.])[^\W\d]+", text)) - {"nan"}


def _is_bare_matrix(head: str, request: ReadOptions) -> bool:
    return not _words(head[:200]) and "\n" in head.strip().split("\n\n")[0] and logs.starts_with_matrix(head, request)


def _repeats(text: str, is_paste: bool, breaks: tuple[str, ...]) -> bool:
    """Tell whether a text has breaks, or a labelled line that comes round again."""
    lines = text.strip().split("\n", 1000)[:1000]
    message = Message(not is_paste)
    for line in lines:
        if (
            message.length
            and message.ends_before(line)
            and (has_number(line) or line.strip() in breaks or not is_paste)
        ):
            return True
        message.add(line, 1)
    return False

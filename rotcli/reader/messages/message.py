"""Text that repeats, such as a serial monitor or an echoed topic, cut into its messages."""

from __future__ import annotations

import re

from ..table.layout import is_comment

_NUMBER = r"(?<![A-Za-z])[-+]?[0-9]*\.?[0-9]+\.?(?:[eE][-+]?[0-9]+)?"
_has_number = re.compile(r"(?<![A-Za-z])[0-9]").search


def shape(line: str) -> str:
    """Return a line without its numbers, which is the same in every message."""
    return re.sub(rf"{_NUMBER}|\s|(?i:\bnan\b)", "", line)


def has_number(line: str) -> bool:
    return _has_number(line) is not None and not is_comment(line)


def is_break(line: str) -> bool:
    return line.strip() in ("", "---")


def _is_last_row_of_pose(line: str) -> bool:
    return re.fullmatch(r"\W*(?:-?0[.0]*\W+){3}1[.0]*\W*", line[:200]) is not None


class Message:
    """The lines of one message, as they are gathered. Lines with no number lead up to the next that has one."""

    def __init__(self, is_yaml: bool) -> None:
        self.is_yaml = is_yaml
        self.lines: list[str] = []
        self.first_line = self.size = 0
        self.first_key = ""  # Of a YAML message.
        self.length = 0  # Its lines with numbers,
        self.opener = ""  # the shape of the first of them,
        self.end = 0  # and the place after the last.

    def add(self, line: str, number: int) -> None:
        self.lines.append(line)
        self.size += len(line) + 1
        if self.is_yaml and not self.first_key and re.match(r"\w", line):
            self.first_key = line.partition(":")[0] + ":"
        if not (self.is_yaml and self.length) and has_number(line):
            self.first_line = self.first_line or number
            self.opener = self.opener if self.length else shape(line)
            self.length, self.end = self.length + 1, len(self.lines)

    def ends_before(self, line: str) -> bool:
        """A message ends at a blank line or ---, or where its first line comes round again."""
        if self.is_yaml:
            return line.startswith(("---", self.first_key or "---"))
        if is_break(line):
            return True
        return has_number(line) and shape(line) == self.opener and not (self.length == 3 and _is_last_row_of_pose(line))

    def cut(self, line: str) -> tuple[str, Message]:
        """Return its text, and the start of the next message: any lines that lead up to ``line``."""
        end = len(self.lines) if self.is_yaml or is_break(line) else self.end
        following = Message(self.is_yaml)
        for held in self.lines[end:]:
            following.add(held, 0)
        return "\n".join(self.lines[:end]), following

"""How a command says what it takes. These are plain data, from which cli builds the parser, help and completion."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from ..write.answer import Answer

Work: TypeAlias = Callable[..., Iterable[Answer] | None]
"""A command's function. Each parameter is named after an option, or after one of cli.running.Shared's values."""


class Option(NamedTuple):
    flag: str
    help: str
    metavar: str = ""  # Empty for a switch.
    section: str = "Options"
    offers: str = ""  # What the shell completes its value from.
    choices: tuple[str, ...] = ()
    convert: Callable[[str], Any] | None = None
    default: Any = None
    short: str = ""
    parameter: str = ""  # Its name in the command's function, where that cannot be the flag's.
    once: bool = False  # It names an input, so a second one would be lost.


class Arguments(NamedTuple):
    """The words that are not options. The command's function gets them as ``words``."""

    metavar: str
    choices: tuple[str, ...] = ()  # If there are any, exactly one must be given.
    are_operands: bool = False


class Command(NamedTuple):
    name: str
    work: Work
    takes: tuple[Option | Arguments, ...]
    help: str
    examples: str
    exclusive: tuple[Option, ...] = ()  # At most one of these may be given.


def command(
    *takes: Option | Arguments, examples: str, name: str = "", text: str = "", exclusive: tuple[Option, ...] = ()
) -> Callable[[Work], Command]:
    def declare(work: Work) -> Command:
        return Command(name or work.__name__, work, takes, text or work.__doc__ or "", examples, exclusive)

    return declare

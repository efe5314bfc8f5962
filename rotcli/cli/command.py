"""What every command shares: values that start with a minus, help in sections with examples, and a Job to run in."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError, quoted, suggestion
from ..write.terminal import shown

if TYPE_CHECKING:
    from ..write.answer import Answer

_VALUE = r"-(?:$|[-+]?[0-9.(\[√π$]|(?:m_)?pi|sqrt|a?(?:sin|cos|tan)|np\.|math\.|inf|nan|[xyzjk]$|[xyzijk][-+:, ])"


def _is_value(word: str) -> bool:
    plain = not word.startswith("-") or word[1:2].isdigit() or "\n" in word
    return plain or bool(re.match(_VALUE, word, re.IGNORECASE))


def say(text: str) -> None:
    if sys.stderr is not None:
        print(shown(text), file=sys.stderr, flush=True)


class Option(click.Option):
    """An option with a section in the help, and words for the shell to offer."""

    def __init__(self, *names: str, section: str = "Options", offers: str = "", **settings: Any) -> None:
        super().__init__(names, **settings)
        self.section, self.offers = section, offers


def options_by_name(command: click.Command, ctx: click.Context) -> dict[str, click.Option]:
    found = [param for param in command.get_params(ctx) if isinstance(param, click.Option)]
    return {name: option for option in found for name in option.opts}


class Helpful(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "section", "Options"), []).append(record)
        for title, records in sorted(sections.items(), key=lambda section: section[0] != "Options"):
            with formatter.section(title):
                formatter.write_dl([(names.ljust(18), text) for names, text in records], col_max=20)

    @property
    def examples(self) -> list[str]:
        return [line.strip() for line in (self.epilog or "").splitlines()]

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            formatter.write("".join(f"  {line}\n" for line in self.examples))

    def get_help(self, ctx: click.Context) -> str:
        return shown(super().get_help(ctx))


class Command(Helpful):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Part the options from the values first, so that -40 and -pi/2 are values and --sqe is still an error."""
        known = options_by_name(self, ctx)
        options: list[str] = []
        values: list[str] = []
        rest = args[::-1]
        while rest:
            word = rest.pop()
            name = word.partition("=")[0] if word.startswith("--") else word[:2]
            if word == "--":
                values, rest = values + rest[::-1], []
            elif word not in known and _is_value(word):
                values.append(word)
            elif name not in known:
                hint = suggestion(name, known) or f" See {ctx.command_path} --help."
                if name in ("--seq", "--order", "--extrinsic") and "--to" in known:
                    hint = " Put it in a spec, as in --to euler:313:extrinsic,quat:xyzw."
                raise InputError(f"{ctx.command_path} has no option {quoted(word)}.{hint}")
            elif word != name or known[name].is_flag:
                options.append(word)
            elif known[name].metavar == "[COLUMN]" and (not rest or re.search("^[-@]|:", rest[-1])):
                options += [word, ""]
            elif not rest or rest[-1] in known:
                raise InputError(f"{word} needs a value. See {ctx.command_path} --help.")
            else:
                options += [word, rest.pop()]
        return super().parse_args(ctx, [*options, "--", *values])


def command(
    *params: click.Parameter, examples: str, name: str | None = None, text: str | None = None
) -> Callable[[Callable[..., Iterable[Answer] | None]], Command]:
    """Make a command of a function that takes a Job and its own parameters, and yields answers."""

    def make(function: Callable[..., Iterable[Answer] | None]) -> Command:
        def callback(**given: Any) -> None:
            from .job import Job

            own = function.__code__.co_varnames[1 : function.__code__.co_argcount]
            job = Job(given)
            job.run(lambda: function(job, **{key: given[key] for key in own}))

        about = text or function.__doc__
        return Command(name or function.__name__, callback=callback, params=list(params), help=about, epilog=examples)

    return make

"""The list of commands."""

from __future__ import annotations

import re
from importlib import import_module

import click

from .. import __version__
from ..errors import InputError, quoted, suggestion
from ..forms import grammar
from ..forms.table import FORMS
from ..reader import words
from .parsing import Command, Helpful

# Each command's module and summary, by purpose. A module is imported only when its command is called.
COMMANDS = {
    "Convert": {
        **{name: ("convert", f"{form.title}; {form.meaning}") for name, form in FORMS.items() if form.example},
        "convert": ("convert", "Any form or preset, named by --from or by labels"),
    },
    "Calculate": {
        "compose": ("algebra", "One rotation after another"),
        "invert": ("algebra", "The inverse"),
        "apply": ("vectors", "Turn a vector, a tensor or a file of points"),
        "orient": ("orient", "The attitude from directions, points or a tensor"),
        "diff": ("diff", "How far apart two rotations or two logs are"),
        "chain": ("algebra", "Step-by-step turns, in any dimension"),
        "basis": ("vectors", "Change of basis, orthogonal or not"),
        "formula": ("formula", "The closed-form matrix of a sequence"),
    },
    "Conventions": {
        "inspect": ("inspect", "What an input holds, how it is read, and what is wrong with it"),
        "presets": ("conventions", "What other tools mean by their numbers"),
        "frame": ("conventions", "The same attitude in other axes"),
        "identify": ("identify", "Which conventions make two sets of numbers agree"),
    },
    "Over time": {
        "rates": ("rates", "Angular velocity, and the rates of the usual forms"),
        "integrate": ("motion", "Attitude from a gyro log"),
        "interp": ("motion", "Slerp between rotations, or resample a log"),
    },
    "Estimate": {
        "mean": ("estimate", "The average rotation, and the spread"),
        "align": ("estimate", "The best fit to pairs of vectors, or of one log to another"),
        "random": ("estimate", "Uniform random rotations"),
    },
    "Other": {
        "plot": ("plot", "A picture of a rotation, a log or a diff"),
        "completion": ("completion", "The tab-completion script for a shell"),
    },
}
ENTRIES = {name: entry for family in COMMANDS.values() for name, entry in family.items()}
POINTERS = {
    **dict.fromkeys(("slerp", "interpolate", "resample"), "interp A B --at 0.5"),
    **dict.fromkeys(("rotate", "transform"), "apply X Y Z --by A"),
    **dict.fromkeys(("multiply", "mul", "product"), "compose A B"),
    **dict.fromkeys(("inverse", "transpose", "conjugate"), "invert A"),
    **dict.fromkeys(("lookat", "look-at", "triad"), "orient BODY=REF BODY=REF"),
    "quaternion": "quat W X Y Z",
    "average": "mean A B",
    "compare": "diff A B",
}


def _is_spec(word: str) -> bool:
    return bool(words.sizes_after(word)) and not re.fullmatch(words.AXIS, word)


def _starts_an_operand(word: str) -> bool:
    return word.startswith("@") or words.starts_with_spec(word) or words.has_term(word)


class Commands(Helpful, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(ENTRIES)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_operand = bool(args) and args[0] not in ENTRIES and not _is_spec(args[0]) and _starts_an_operand(args[0])
        return super().parse_args(ctx, ["convert", *args] if is_operand else args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Command:
        if cmd_name not in ENTRIES and not _is_spec(cmd_name):
            hint = suggestion(cmd_name, [*ENTRIES, *grammar.NAMES]) or " See rotcli --help."
            if cmd_name in POINTERS:
                hint = f" Use rotcli {POINTERS[cmd_name]}."
            raise InputError(f"{quoted(cmd_name)} is not a command.{hint}")
        module = import_module(f"..commands.{ENTRIES.get(cmd_name, ('convert',))[0]}", __package__)
        if cmd_name not in ENTRIES:
            return Command(module.spec_command(cmd_name))
        return Command(module.form_command(cmd_name) if cmd_name in FORMS else getattr(module, cmd_name))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for purpose, family in COMMANDS.items():
            with formatter.section(purpose):
                formatter.write_dl([(name.ljust(10), summary) for name, (_, summary) in family.items()])
        super().format_options(ctx, formatter)


@click.group(
    "rotcli",
    cls=Commands,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="""rotcli euler --seq 321 30 -40 50
    rotcli euler 30 -40 50 | rotcli quat
    rotcli kuka 30 20 10 --to fanuc,ur,ros:quat""",
)
@click.version_option(__version__, message="rotcli %(version)s")
@click.pass_context
def rotcli(ctx: click.Context) -> None:
    """A rotation calculator that says how it read your numbers, and checks them.

    A form's command reads bare numbers as that form, and shows a piped record in that form. Any spec or operand is a
    command too. A terminal gets a report; a pipe or a file gets JSON Lines. Exit 1 is a well-formed "no", and exit 2
    is input that could not be read.
    """
    if ctx.invoked_subcommand is None:
        click.echo(ctx.get_help())

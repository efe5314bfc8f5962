"""The one error handler."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

import click

from ..errors import InputError, Refusal
from .group import rotcli, with_command
from .running import say


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit code."""
    if sys.stdout is None:
        say("Error: stdout is closed. To have no output, send it to the null device.")
        return 2
    try:
        if "_ROTCLI_COMPLETE" in os.environ:
            from .completion import complete

            return complete(list(arguments))
        _invoke(with_command(list(arguments)))
        return 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except (InputError, Refusal) as error:
        return _fail(str(error), 1 if isinstance(error, Refusal) else 2)
    except BrokenPipeError:
        return _fail("", 141)
    except OSError as error:
        return _fail(f"{error.strerror or error}. Check the files and the free space.", 2)
    except MemoryError:
        return _fail("There is not enough memory for this input. Give it in smaller parts.", 2)
    except Exception as error:
        return _fail(f"rotcli has a bug here ({type(error).__name__}: {error}). Please report it, with the input.", 70)


def _invoke(arguments: list[str]) -> None:
    try:
        with rotcli.make_context("rotcli", list(arguments)) as ctx:
            rotcli.invoke(ctx)
    except (InputError, click.UsageError) as error:
        from .suggestions import with_suggestions

        raise with_suggestions(error, arguments) from None


def _fail(message: str, code: int) -> int:
    try:
        if message:
            say(f"Error: {message}")
        sys.stdout.flush()
    except OSError:  # Or Python would meet the same fault again as it exits, and print it.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return code

"""Real shells at a real terminal, with this checkout's rotcli on the PATH."""

import os
import re
import select
import shlex
import struct
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from support import ROOT

COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def environment(folder):
    launcher = Path(folder, "bin", "rotcli")
    launcher.parent.mkdir(exist_ok=True)
    command = shlex.join([sys.executable, str(ROOT / "tests" / "unhurried.py")])
    launcher.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    launcher.chmod(0o755)
    path = f"{launcher.parent}{os.pathsep}{os.environ['PATH']}"
    return {
        "PATH": path,
        "PYTHONPATH": str(ROOT),
        "HOME": str(folder),
        "LANG": "C.UTF-8",
        "TERM": "xterm",
        "COLUMNS": "80",
    }


def at_terminal(arguments, folder, keys=()):
    """Return the exit code and all that was shown. Each of ``keys`` is a text to wait for, then what to type."""
    if os.name != "posix":
        pytest.skip("needs a POSIX terminal")
    import fcntl
    import termios

    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    child = subprocess.Popen(
        arguments,
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        cwd=folder,
        env=environment(folder),
        start_new_session=True,
        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
    )
    os.close(theirs)
    shown, keys = b"", list(keys)
    with suppress(OSError):  # A terminal ends in an error.
        while select.select([ours], [], [], 60)[0] and (more := os.read(ours, 65536)):
            shown += more
            while keys and keys[0][0].encode() in shown:
                os.write(ours, keys.pop(0)[1].encode())
    with suppress(subprocess.TimeoutExpired):
        child.wait(60)
    child.kill()
    os.close(ours)
    return child.wait(), shown.decode().replace("\r\n", "\n")

"""Tab completion, in the real shells where they are installed."""

import shutil
from pathlib import Path

import pytest
from manual import COMPLETIONS
from shells import at_terminal
from support import rotcli

SHELLS = {
    "bash": (["--norc", "-i"], "source {}"),
    "zsh": (["-f", "-i"], "bindkey -e; autoload compinit; compinit -u -D; source {}"),
    "fish": (["--no-config", "-i"], "source {}"),
}
COMPLETED = {
    "eu": "euler",
    "euler --extr": "euler --extrinsic",
    "euler --seq zyz --to quat:xyzw,ros:q": "euler --seq zyz --to quat:xyzw,ros:quat",
    "euler --format=ma": "euler --format=matlab",
    "compose ku": "compose kuka:",
    "quat -i fli": "quat -i flight.csv",
    "invert @fli": "invert @flight.csv",
    "diff fli": "diff flight.csv",
    "mean tum:fli": "mean tum:flight.csv",
    "euler fli": "euler flight.csv",
}


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        (["in"], ["invert", "inspect", "integrate", "interp"]),
        (["euler", "--seq", "31"], ["312", "313"]),
        (["euler", "--seq", "zy"], ["zyx", "zyz"]),
        (["convert", "--from", "quat:x"], ["quat:xyzw"]),
        (["presets", "k"], ["kuka", "kawasaki", "kitti"]),
        (["frame", "--world", "ned:e"], ["ned:enu"]),
        (["completion", ""], ["bash", "zsh", "fish", "powershell"]),
        (["euler", "30", ""], []),
    ],
)
def test_what_is_offered(words, offered, monkeypatch):
    monkeypatch.setenv("_ROTCLI_COMPLETE", "1")
    assert [line.partition("\t")[0] for line in rotcli(words).out.splitlines()] == offered


@pytest.mark.parametrize("shell", SHELLS)
def test_in_a_real_shell(shell, tmp_path):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    flags, load = SHELLS[shell]
    Path("flight.csv").touch()
    keys = [("", load.format(f"'{COMPLETIONS[shell]}'") + "; printf 'done%s\\n' 0\n")]
    for i, start in enumerate(COMPLETED):  # Ctrl-A goes back to the start, to have the line written down.
        keys.append((f"done{i}", f"rotcli {start}\t >> lines; printf 'done%s\\n' {i + 1}\x01echo \n"))
    at_terminal([shell, *flags], tmp_path, [*keys, (f"done{len(COMPLETED)}", "exit\n")])
    assert Path("lines").read_text().splitlines() == [f"rotcli {line}" for line in COMPLETED.values()]

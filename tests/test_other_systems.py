"""What differs on Windows and macOS, as far as it can be simulated."""

import errno
import os
import shutil
import subprocess
from unittest.mock import Mock, patch

import pytest
from support import rotcli

from rotcli.reader.pipe import Pipe
from rotcli.write.target import Target


def test_einval_from_stdout_is_a_closed_pipe():
    target = Target(None)
    target.stream = Mock(write=Mock(side_effect=OSError(errno.EINVAL, "Invalid argument")))
    with pytest.raises(BrokenPipeError):
        target.write("1 0 0 0\n")


@pytest.mark.parametrize("is_old", [False, True])
def test_an_old_windows_console_gets_no_escapes(is_old, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    with patch("rich.console.detect_legacy_windows", return_value=is_old):
        shown = rotcli("euler 1 2 3", terminal=True).out
    assert ("\x1b[" in shown) != is_old


def test_a_live_pipe_is_read_without_select():
    ours, theirs = os.pipe()
    with patch("select.select", side_effect=OSError):
        pipe = Pipe(ours)
        os.write(theirs, b"1 0 0 0\n")
        assert pipe.read() == b"1 0 0 0\n" and pipe.is_idle(0.01)
        os.close(theirs)
        assert pipe.read() == b""
    os.close(ours)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_completion_loads_in_a_bash_with_no_compopt():
    script = f"enable -n compopt\n{rotcli('completion', 'bash').out}\ncomplete -p rotcli"
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, check=True)
    assert "rotcli" in done.stdout and not done.stderr

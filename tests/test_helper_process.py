"""A long file gives the same with the second process as without it, whatever becomes of that process."""

import os
import subprocess
import sys
from unittest.mock import patch

import pytest
from support import apart, listed, not_on_windows, quaternions_of, randoms, rotcli

import rotcli as library
from rotcli.reader.table import ahead, chunks

TRUE = randoms(24_000, seed=8)  # Five chunks.
LINES = ["time (s),mode,qx,qy,qz,qw", *(f'{i},"é {i % 7}, b",{listed(q)}' for i, q in enumerate(TRUE.as_quat()))]


@pytest.fixture
def helpers(monkeypatch):
    """Let a short file have a helper, and gather those that are started."""
    started, real = [], subprocess.Popen

    def start(*arguments, **options):
        started.append(real(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(ahead, "LEAST", 0)
    monkeypatch.setattr(ahead, "HEAD_START", 1)
    monkeypatch.setattr(ahead, "_cores", lambda: 2)
    monkeypatch.setattr(subprocess, "Popen", start)
    return started


def saved(folder, lines=LINES, ending="\n"):
    path = folder / "long é.csv"
    path.write_bytes("".join(line + ending for line in lines).encode())
    return path


def with_count_of_own_cuts(*line):
    with patch.object(chunks.Cutter, "cut", autospec=True, side_effect=chunks.Cutter.cut) as cut:
        return rotcli(*line), cut.call_count


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_helper_cuts_all_but_the_first_chunk(helpers, tmp_path, ending):
    result, own_cuts = with_count_of_own_cuts("quat --to quat -i", saved(tmp_path, ending=ending))
    assert own_cuts == 1 and apart(quaternions_of(result), TRUE) < 1e-14
    assert [record["data"]["mode"] for record in result.records] == [f"é {i % 7}, b" for i in range(len(TRUE))]
    assert helpers[0].returncode is not None


@pytest.mark.parametrize("flags", ["", "--skip-bad"])
@pytest.mark.parametrize(
    "odd", ["7,a,,0,0,1", "7,a,0,0,0,0", "# a, remark", '7,"a' + "\n" * 30_000 + 'b",0,0,0,1'], ids=len
)
def test_odd_rows_are_met_as_without_a_helper(helpers, tmp_path, odd, flags):
    path = saved(tmp_path, [*LINES[:11_000], odd, *LINES[11_000:22_000], "7,a,x,0,0,1", *LINES[22_000:]])
    helped = rotcli(f"quat --to quat --csv {flags} -i", path)
    with patch.object(ahead, "_cores", return_value=1):
        alone = rotcli(f"quat --to quat --csv {flags} -i", path)
    assert len(helpers) == 1 and helped == alone and "line" in helped.err


@pytest.mark.parametrize("program", ["", "print('[[1, 2], []', end='')", "print('[[1, 2], [], [800, 0]]')"])
def test_a_helper_that_ends_early_loses_nothing(helpers, tmp_path, monkeypatch, program):
    monkeypatch.setattr(ahead, "_PROGRAM", program)
    result, own_cuts = with_count_of_own_cuts("quat --to quat -i", saved(tmp_path))
    assert helpers and own_cuts > 3 and apart(quaternions_of(result), TRUE) < 1e-14


def test_a_helper_that_cannot_start_loses_nothing(helpers, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.executable", str(tmp_path / "no-python"))
    assert apart(quaternions_of(rotcli("quat --to quat -i", saved(tmp_path))), TRUE) < 1e-14


@not_on_windows
def test_the_helper_leaves_a_file_that_has_been_replaced(helpers, tmp_path, monkeypatch):
    path, start = saved(tmp_path), subprocess.Popen
    (tmp_path / "other").mkdir()
    other = saved(tmp_path / "other", [line.replace("é", "ü") for line in LINES])
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: os.replace(other, path) or start(*a, **k))
    result = rotcli("quat --to quat --csv -i", path)
    assert helpers and result.out.count("é") == len(TRUE)


def test_the_helper_imports_nothing_from_the_user_s_folder(helpers, tmp_path, monkeypatch):
    (tmp_path / "json.py").write_text("open('ran', 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [folder for folder in sys.path if folder])
    _, own_cuts = with_count_of_own_cuts("quat --to quat --csv -i", saved(tmp_path))
    assert own_cuts == 1 and not (tmp_path / "ran").exists()


def test_the_library_starts_no_process(helpers, tmp_path):
    assert len(library.read(saved(tmp_path)).quat) == len(TRUE) and not helpers

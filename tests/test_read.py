"""rotcli.read, from Python."""

import json
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT, apart, close, from_wxyz, listed, randoms, table, wxyz

import rotcli

pytestmark = pytest.mark.filterwarnings("error")
TURNS = randoms(4, seed=11)
PLACES = np.random.default_rng(11).normal(size=(4, 3))
TIMES = np.array([10, 10.5, 11, 11.25])


@pytest.fixture
def read(tmp_path):
    def of_text(text, **options):
        (path := tmp_path / "input").write_text(text, encoding="utf-8")
        return rotcli.read(path, **options)

    return of_text


def test_a_table_gives_arrays(read):
    log = read(table(np.column_stack([TIMES * 1000, PLACES, TURNS.as_quat(), range(4)]), "t_ms,x,y,z,qx,qy,qz,qw,n"))
    assert close(log.quat, wxyz(TURNS)) and close(log.time, TIMES) and close(log.translation, PLACES)
    assert log.data["n"] == ["0.0", "1.0", "2.0", "3.0"]


@pytest.mark.parametrize("count", [1, 4])
def test_bare_numbers_take_a_source(read, count):
    text = table(TURNS.as_quat()[:count])
    log = read(text, source="quat:xyzw")
    assert close(log.quat, wxyz(TURNS)[:count]) and log[1:] == (None, None, {})
    with pytest.raises(rotcli.InputError):
        read(text)


def test_a_long_log_is_whole(tmp_path):
    turns, times = randoms(10_000), np.arange(10_000) / 8
    np.savez(tmp_path / "log.npz", time_s=times, quat_xyzw=turns.as_quat())
    log = rotcli.read(str(tmp_path / "log.npz"))
    assert close(log.quat, wxyz(turns)) and close(log.time, times) and log.translation is None


def test_dates_are_unix_time(read):
    log = read("time,qw,qx,qy,qz\n2023-11-14T22:13:20Z,1,0,0,0\n2023-11-14T22:13:20.5Z,0,1,0,0\n")
    assert log.time.tolist() == [1_700_000_000, 1_700_000_000.5]


def test_a_time_of_no_known_unit_stays_text(read):
    with pytest.warns(UserWarning, match="left as text"):
        log = read("time,qw,qx,qy,qz\n100,1,0,0,0\n200,0,1,0,0\n")
    assert log.time is None and log.data == {"time": ["100", "200"]}


def test_an_inverse_pose_is_inverted(read):
    rows = np.column_stack([wxyz(TURNS.inv()), -TURNS.inv().apply(PLACES)])
    lines = [f"{i} 1 {listed(row, ' ')} 1 CAMERA 1 {i}\n" for i, row in enumerate(rows)]
    log = read("# Frame list\n# FRAME_ID, RIG_ID\n" + "".join(lines))
    assert apart(from_wxyz(log.quat), TURNS) < 1e-14 and close(log.translation, PLACES)
    assert log.data["name"] == list("0123")


def test_select_chooses(read):
    text = json.dumps(
        {side: {"quaternion": dict(zip("xyzw", q))} for side, q in zip(("left", "right"), TURNS.as_quat())}
    )
    assert close(read(text).quat, wxyz(TURNS)[:2]) and close(read(text, select="right").quat, wxyz(TURNS)[1:2])


def test_two_positions_do_not_hide_the_rotation(read):
    header = "qx,qy,qz,qw,left_pos_x,left_pos_y,left_pos_z,right_pos_x,right_pos_y,right_pos_z"
    with pytest.warns(UserWarning, match="translation"):
        log = read(table(np.column_stack([TURNS.as_quat(), PLACES, -PLACES]), header))
    assert close(log.quat, wxyz(TURNS)) and log.translation is None and "left_pos_x" in log.data


def test_the_checks_are_those_of_the_command_line(read, tmp_path, capsys):
    with pytest.warns(UserWarning, match="norm"):
        assert close(read("qw,qx,qy,qz\n2,0,0,0\n").quat, [[1, 0, 0, 0]])
    with pytest.raises(rotcli.NotARotation):
        read("qw,qx,qy,qz\n0,0,0,0\n")
    with pytest.raises(rotcli.InputError, match="absent"):
        rotcli.read(tmp_path / "absent.csv")
    assert capsys.readouterr() == ("", "")


def test_the_function_outlives_the_import_of_its_namesake():
    code = "import rotcli, rotcli.reader.detect; from rotcli import read; assert callable(read)"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)

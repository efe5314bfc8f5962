"""The report, and the other formats."""

import csv
import gzip
import io
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import close, randoms, rotcli, table, wxyz

LOG = table([[i, *q] for i, q in enumerate(wxyz(randoms(40)))], "t,qw,qx,qy,qz")
REPORTS = [
    "euler -130 -40 -150",
    "dcm 0.6634 0.3830 0.6428 -0.7478 0.3105 0.5868 0.0252 -0.8700 0.4924",
    "euler 30 89.9 10 --to euler,direction-angles,skew,ur,unreal",
    "compose z:90 x:90 --pivots --small",
    "rates --at euler:30,90,50 --omega 100,-200,300 --point 1,2,3",
    "diff z:30 z:-30",
    "chain --dim 20 1,2:30",
    "basis --old 1,0;1,1 3 4",
    "quat --polar 1 1 0 0 --on 0,1,0",
    "formula --seq 313",
    "presets",
    "presets spice",
    "mean z:10 z:20",
    "random --count 50 --seed 1",
]


def report(line, **settings):
    return rotcli(line, "--format", "table", **settings).out


def test_a_terminal_gets_the_report_in_colour(monkeypatch):
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)
    shown = rotcli("euler 30 -40 50", terminal=True).out
    assert "\x1b[" in shown and re.sub(r"\x1b\[[0-9;]*m", "", shown) == report("euler 30 -40 50")
    monkeypatch.setenv("NO_COLOR", "1")
    assert rotcli("euler 30 -40 50", terminal=True).out == report("euler 30 -40 50")


@pytest.mark.parametrize("locale", ["C.UTF-8", "C"])
@pytest.mark.parametrize("width", [60, 80, 120])
@pytest.mark.parametrize("line", REPORTS)
def test_reports_fit(line, width, locale, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setenv("LC_ALL", locale)
    text = report(line)
    assert 0 < max(map(len, text.splitlines())) <= width
    assert locale != "C" or (text.isascii() and "\\" not in text)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("euler 30 -40 50", "other solution: yaw -150°, pitch -140°, roll -130°"),
        ("euler 30 90 10", "gimbal lock: only yaw − roll = 20° is fixed"),
        ("euler 30 -90 10", "only yaw + roll = 40° is fixed"),
        ("euler --seq 313 30 180 10", "only z1 − z3 = 20° is fixed"),
        ("euler --seq 123 --extrinsic 10 90 30", "only roll − yaw = -20° is fixed"),
        ("euler 30 89.9 10", "0.1° from gimbal lock"),
        ("axis z 1e-9", "1.0000e-09°"),
        ("dcm 0.707 0.707 0 -0.707 0.707 0 0 0 1", "no entry moved more than 1.1e-04"),
        ("dcm 1 2 3 0 1 4 5 6 0", "✗ orthogonal"),
        ("quat 2 0 0 0", "✗ norm"),
        ("axis x 180 --to gibbs", "does not exist"),
        ("quat 'x=0 y=0 z=0 w=1'", "read by the labels"),
    ],
)
def test_what_the_report_says(line, says):
    assert says in report(line)


def test_a_log_shows_its_ends_and_a_summary():
    text = report("euler", stdin=LOG)
    assert re.findall(r"(?m)^ *([0-9]+)\.0 ", text) == [str(i) for i in (*range(5), *range(35, 40))]
    assert "30 more rows" in text and "40 rows" in text and "✓ norm" in text


@pytest.mark.parametrize("form", ["json", "csv", "text", "table", "numpy", "json --digits 3", "csv --digits 3"])
def test_no_negative_zero(form):
    for given in ("-0.0 -1e-300 -1e-9\n", "-0.0 -90 -1e-9\n180 -0.0 -1e-9\n"):
        result = rotcli(f"euler --deg --format {form}", stdin=given)
        assert result.code == 0 and not re.search(r"-0(\.0*)?(?![0-9.e])", result.out)


def test_text_is_bare_numbers():
    assert (
        rotcli("axis z 90 --to quat:xyzw,euler --format text --digits 2").out == "0.00 0.00 0.71 0.71 90.00 0.00 0.00\n"
    )


@pytest.mark.parametrize("count", [1, 3])
def test_numpy_code_runs(count):
    truth, names = randoms(count), {}
    exec(rotcli("quat --format numpy", stdin=table(wxyz(truth))).out, names)
    assert close(names["matrix"], truth.as_matrix().squeeze()) and close(names["quat"], wxyz(truth).squeeze())


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_code_compiles():
    main = "int main(void) { double m[3][3]; f(0.5, m); return !(matrix[0][1] == -1 && m[0][1] == sin(0.5)); }"
    code = rotcli("formula --seq 3 --format c").out.replace("void dcm", "void f") + rotcli("axis z 90 --format c").out
    Path("a.c").write_text(code + main)
    subprocess.run(["cc", "a.c", "-lm"], check=True)
    assert subprocess.run(["./a.out"]).returncode == 0


@pytest.mark.parametrize("form", ["matlab", "latex"])
def test_matlab_and_latex_paste_back(form):
    text = rotcli(f"euler 30 -40 50 --to dcm --format {form}").out
    assert close(rotcli("dcm", stdin=text).record["euler"]["angles"], [30, -40, 50], 1e-4)


@pytest.mark.parametrize(
    ("name", "form"), [("a.csv", "csv"), ("a.jsonl", "json"), ("a.py", "numpy"), ("a.m", "matlab")]
)
def test_a_file_s_ending_sets_the_format(name, form):
    assert rotcli(f"euler 1 2 3 -o {name}").out == "" == rotcli(f"euler 1 2 3 -o {name}.gz").out
    expected = rotcli(f"euler 1 2 3 --format {form}").out
    assert Path(name).read_text() == expected == gzip.decompress(Path(f"{name}.gz").read_bytes()).decode()


HOSTILE = 'name,=cmd,qw,qx,qy,qz\n"=1+1",-1.5,1,0,0,0\n"[red]a\x1b[2J",@x,1,0,0,0\n"a,""b""\nc",+x,1,0,0,0\n'


def test_a_spreadsheet_runs_no_cell():
    rows = list(csv.reader(io.StringIO(rotcli("euler --csv", stdin=HOSTILE).out)))
    assert [row[:2] for row in rows] == [
        ["name", "'=cmd"],
        ["'=1+1", "-1.5"],
        ["[red]a\x1b[2J", "'@x"],
        ['a,"b"\nc', "'+x"],
    ]


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_cell_cannot_drive_the_terminal(form):
    result = rotcli(f"euler --format {form}", stdin=HOSTILE, terminal=True)
    assert "[red]a" in result.out and "\x1b[2J" not in result.out


def test_a_cell_reaches_no_message_or_code_as_it_is():
    assert "\x1b" not in rotcli("quat", stdin="qw,qx,qy,qz\n1,0,0,0\n1,0,0,\x1b[2J\n").err
    assert "cmd" not in rotcli("euler --format numpy", stdin=HOSTILE).out


def test_digits_round_as_numpy_does():
    q = wxyz(randoms(30))
    assert close(rotcli("quat --to quat --format text --digits 4", stdin=table(q)).numbers, np.round(q, 4), 0)


def test_long_work_shows_progress_on_a_terminal_s_stderr(monkeypatch):
    monkeypatch.setattr("rotcli.write.progress.DELAY", 0)
    Path("log.csv").write_text(LOG)
    assert "100%" in rotcli("euler -i log.csv -o out.csv", terminal=True).err
    assert "%" not in rotcli("euler -i log.csv -o out.csv").err


def test_csv_keeps_a_column_whose_name_a_result_has():
    result = rotcli("euler --to quat --csv", stdin="quat_w,yaw,pitch,roll\nkept,0,0,0\n")
    assert result.out == "quat_w_in,quat_w,quat_x,quat_y,quat_z\nkept,1.0,0.0,0.0,0.0\n"

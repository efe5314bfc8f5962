"""A file is an operand without @, wherever one is taken; and what wins over a file of the same name."""

import shutil
from pathlib import Path

import pytest
from support import ROOT, not_on_windows, rotcli

TURN = "qw,qx,qy,qz\n0.8,0,0,0.6\n"  # 73.74° about z.
YAW = "--get euler.yaw --digits 2"


@pytest.fixture
def samples():
    shutil.copytree(ROOT / "docs" / "samples", ".", dirs_exist_ok=True)
    shutil.copy("attitude.csv", "truth")
    shutil.copy("estimate.csv", "guess")
    Path("r.txt").write_text("0 0 0.6 0.8\n")
    Path("run.txt").write_text("0 1 2 3 0 0 0.6 0.8\n1 1 2 3 0 0 0 1\n")
    Path("steps").write_text("z:30 x:20\n")
    Path("two.csv").write_text("a_roll,a_pitch,a_yaw,b_roll,b_pitch,b_yaw\n0,10,0,0,40,0\n")


@pytest.mark.parametrize(
    "marked",
    [
        "diff @attitude.csv @attitude.csv",
        "diff --time @attitude.csv @estimate.csv",
        "diff @attitude.csv --time @estimate.csv",
        "diff --time @truth @guess",
        "diff @truth @guess --time --summary",
        "diff @two.csv#a @two.csv#b",
        "diff z 30 @truth",
        "compose euler 10 20 30 @attitude.csv x 5",
        "align @attitude.csv @estimate.csv",
        "align @truth @guess",
        "align @pairs.csv",
        "mean tum:@run.txt quat:xyzw:@r.txt --no-pose",
        "interp quat:xyzw:@r.txt z:0 --at 0.5",
        "interp @truth --rate 2",
        "identify quat:xyzw:@r.txt 73.7398,0,0",
        "identify @two.csv#b 0,0.349066,0 --within 30",
        "chain @steps",
        "chain y:5 @steps",
        "apply 1 0 0 --by @attitude.csv",
        "apply @points.csv --by ros:quat:@r.txt",
        "rates --at quat:xyzw:@r.txt --omega 1,2,3",
        "rates @attitude.csv",
        "integrate @gyro.csv --start @truth",
        "inspect @truth --imu @gyro.csv",
        "frame @truth --world ned:enu",
        "euler tum:@run.txt",
        "quat @two.csv#b",
        "tum:@run.txt",
    ],
)
def test_the_mark_changes_nothing(marked, samples):
    expected = rotcli(marked)
    assert expected.code == 0 and expected.out
    assert rotcli(marked.replace("@", "")) == expected


def test_a_form_s_command_shows_a_file_with_a_spec_in_its_own_form(samples):
    assert list(rotcli("euler quat:xyzw:r.txt").record) == ["euler", "checks"]
    assert rotcli(f"euler quat:xyzw:r.txt {YAW}").out == "73.74\n"


WITH_COLONS = [pytest.param(name, marks=not_on_windows) for name in ("Z:\\run.csv", "z:/run", "12:30:00")]


@pytest.mark.parametrize("name", [*WITH_COLONS, "run 1 2 3.csv", "a@b.csv", "a#b", "x", "tum"])
def test_odd_names(name):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(TURN)
    for line in (["compose", name, "z:0"], ["euler", name], ["compose", "z", "0", f"quat:{name}"]):
        if name != "12:30:00" or line[1] == name:  # After a spec, what ends in a number is values.
            assert rotcli(line, *YAW.split()).out == "73.74\n"


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("euler", "euler 30 0 0"),
        ("euler", "invert euler -30 0 0"),
        ("30", "euler --seq 3 30"),
        ("30", "compose z:30 z:0"),
        ("z", "compose z 30 z 0"),
        ("z:30", "compose z:30 z:0"),
        ("30,0,0", "euler:30,0,0"),
        ("30,0,0", "euler 30,0,0"),
        ("zyx", "compose euler zyx 30 0 0 z:0"),
    ],
)
def test_commands_numbers_and_typed_operands_win(name, line):
    Path(name).write_text(TURN)
    assert rotcli(f"{line} {YAW}").out == "30.00\n"


def test_the_column_of_time_wins_over_a_file_of_its_name(samples):
    expected = rotcli("diff attitude.csv estimate.csv --time").out
    Path("time").write_text(TURN)
    assert rotcli("diff --time time attitude.csv estimate.csv").out == expected
    assert rotcli("diff @estimate.csv --time time", stdin=Path("attitude.csv").read_text()).out == expected


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("diff attitude.csv lost.csv", "lost.csv"),
        ("diff attitude.csv lost", "lost"),
        ("diff --time lost.csv attitude.csv", "lost.csv"),
        ("compose z 30 lost.csv", "lost.csv"),
        ("invert quat:xyzw:lost.txt", "lost.txt"),
        ("invert tum:lost", "lost"),
        ("invert 'Z:\\lost.csv'", "Z:\\lost.csv"),
        ("invert 'tum:C:\\logs\\lost'", "C:\\logs\\lost"),
        ("invert 'lost (2).csv#thigh'", "lost (2).csv#thigh"),
        ("euler lost.csv", "lost.csv"),
        ("euler logs/run1", "logs/run1"),
        ("inspect lost", "lost"),
        ("align lost.csv gone.csv", "lost.csv"),
        ("identify lost.txt 1,2,3", "lost.txt"),
        ("chain z:30 lost.txt", "lost.txt"),
        ("apply lost.csv --by z:90", "lost.csv"),
        ("apply 1 0 0 --by lost.csv", "lost.csv"),
        ("integrate lost.csv", "lost.csv"),
        ("inspect attitude.csv --imu lost.csv", "lost.csv"),
    ],
)
def test_a_missing_file_is_called_that(line, name, samples):
    assert rotcli(line).fails(2, f'"{name}": no such file')


def test_what_is_not_a_missing_file(samples):
    Path("30").touch()
    assert rotcli("invert tun:run.txt").fails(2, '"tun" is not a form')
    assert rotcli("invert 30").fails(2, "not an operand", "./30")
    assert rotcli("invert z:3o").fails(2, "z:3o")
    assert rotcli("align quat:pairs.csv").fails(2, "takes no spec")

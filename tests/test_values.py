"""Values as people type them, and mistakes in a command line."""

from math import pi, sqrt

import pytest
from support import close, process, rotcli

import rotcli as package


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        *[("-40", -40), ("−40", -40), ("+.5", 0.5), ("-1e-3", -1e-3), ("1.5D1", 15), ("1/3", 1 / 3), ("2^3", 8)],
        *[("30deg", 30), ("30°", 30), ("0.5rad", 90 / pi), ("-pi/2", -90), ("π/4", 45), ("2pi/3", 120)],
        *[("12°30'15\"", 12.504166666666666), ("-0°30'", -0.5), ("12d30m", 12.5), ("np.pi/6", 30)],
        *[("100gon", 90), ("3600arcsec", 1), ("90arcmin", 1.5), ("0.25rev", 90), ("450cdeg", 4.5)],
        *[("500mrad", 90 / pi), ("500000µrad", 90 / pi), ("1°+60arcmin", 2)],
        *[("sqrt(2)/2", sqrt(0.5)), ("cos(60°)", 0.5), ("atan2(1,1)", 45), ("-(10+5)*2", -30), ("pi/2+10°", 100)],
    ],
)
def test_one_angle(text, degrees):
    assert close(rotcli("euler", text, 0, 0).record["euler"]["angles"], [degrees, 0, 0], 1e-13)


@pytest.mark.parametrize(
    "values",
    ["30,-40,50", "30, -40, 50", "'[30, -40, 50]'", "'(30' -40 '50)'", "'30;-40;50'", "-- 30 -40 50", "'30 -40 50'"],
)
def test_separators_and_brackets(values):
    assert rotcli(f"euler {values}").out == rotcli("euler 30 -40 50").out


@pytest.mark.parametrize("seq", ["3-2-1", "zyx", "ZYX", "Z-Y-X"])
def test_spellings_of_a_sequence(seq):
    assert rotcli(f"euler --seq {seq} 30 -40 50").out == rotcli("euler 30 -40 50").out


def test_a_value_s_own_unit_beats_the_flag():
    assert close(rotcli("euler --rad 90° 0.5 0").record["euler"]["angles"], [pi / 2, 0.5, 0])


def test_sequences_of_any_length_come_out_as_321():
    assert rotcli("euler --seq 3 90").record["euler"]["angles"] == [90, 0, 0]
    assert close(rotcli("euler --seq 33211 10 20 -40 20 30").record["euler"]["angles"], [30, -40, 50], 1e-13)


def test_an_axis_may_be_a_letter():
    assert rotcli("axis -z 90").record["matrix"] == [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("euler 30 -40", "takes 3 numbers"),
        ("quat 1 0 0 0 0", "not 5"),
        ("euler 30 nan 0", '"nan"'),
        ("euler 30 -inf 0", '"-inf"'),
        ("euler 30 1e999 0", "limit"),
        ("euler 30 1/0 0", "divides by zero"),
        ("euler 30 1_0 0", '"1_0"'),
        ("euler 30 'sqrt(-1)' 0", "no real value"),
        ("euler 30 9^9^9^9 0", "limit"),
        ("euler 30 'cos(30)' 0", "needs a unit"),
        ("euler 30 '30*pi/180rad' '180/pi'", "degrees or radians"),
        ('euler "1°75\'" 0 0', "60 or more"),
        ("euler \"1+__import__('os')\" 0 0", "__import__"),
        ("quat 30° 0 0 0", "is an angle"),
        ("euler --seq 3x4 1 2 3", "not a sequence"),
        ("euler --sqe 321 1 2 3", "rotcli euler --seq 321 1 2 3"),
        ("invert z:1 --seq 313", "--to euler:313"),
        ("euler 1 2 3 --seq", "needs a value"),
        ("euler 1 2 3 --deg --rad", "do not go together"),
        ("euler 1 2 3 --to quta", "Did you mean quat?"),
        ("euler 1 2 3 --to euler:33", "cannot express"),
        ("euler 1 2 3 --to quat:rad", "not an option"),
        ("euler 1 2 3 --format xml", "xml"),
        ("euler 1 2 3 --digits -1", "from 0 to 17"),
        ("euler 1 2 3 --tol nan", "--tol"),
        ("identify 1,2,3 1,2,3 --within -1", "0 or more"),
        ("quat --columns 1-4 --columns 2-5", "twice"),
        ("euler", "There is no input"),
        ("eular 1 2 3", "rotcli euler 1 2 3"),
        ("quaternion 1 0 0 0", "rotcli quat"),
        ("convert 1 2 3", "--from"),
        ("euler -i nowhere.csv", "nowhere.csv"),
    ],
)
def test_a_mistake_gets_exit_2_and_one_line_with_any_commands(line, says):
    result = rotcli(line)
    assert result.fails(2, says) and result.err.count("\n") == 1 + result.err.count("\n  ") and not result.out


def test_version_and_help():
    assert process("--version").out == f"rotcli {package.__version__}\n"
    assert rotcli("-h").out == rotcli("--help").out == rotcli("").out
    assert "Examples:" in rotcli("euler 1 2 -h").out


def test_from_python():
    assert package.convert([90, 0, 0], "euler", "matrix") == [0, -1, 0, 1, 0, 0, 0, 0, 1]
    assert package.convert("x 180", "axis", "gibbs") is None
    with pytest.raises(package.NotARotation, match="reflection"):
        package.convert([1, 0, 0, 0, 1, 0, 0, 0, -1], "dcm", "quat")
    with pytest.raises(package.InputError, match="3 numbers"):
        package.convert([1, 2], "euler", "quat")
    with pytest.warns(UserWarning, match="norm is 2"):
        assert package.convert([2, 0, 0, 0], "quat", "quat:xyzw") == [0, 0, 0, 1]

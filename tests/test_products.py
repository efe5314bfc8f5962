"""Products as on paper, against matrices multiplied by NumPy."""

import os
import random
from functools import reduce

import exact
import mpmath
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import apart, close, listed, process, rotcli

A, B = "Rz(30) Ry(-40) Rx(50)", Rotation.from_euler("ZYX", [30, -40, 50], degrees=True)


def active_term(chance):
    angles = [round(chance.uniform(-170, 170), 2) for _ in range(3)]
    axis, zxz = chance.choice("xyz"), Rotation.from_euler("ZXZ", angles, degrees=True)
    return chance.choice(
        [
            (f"R{axis}({angles[0]})", Rotation.from_euler(axis, angles[0], degrees=True)),
            (f"R{axis}({angles[0]}rad)", Rotation.from_euler(axis, angles[0])),
            (f"euler:313({listed(angles)})", zxz),
            (f"fanuc({listed(angles, ', ')})", Rotation.from_euler("xyz", angles, degrees=True)),
            (f"quat:xyzw({listed(zxz.as_quat())})", zxz),
        ]
    )


def passive_term(chance):
    """The rotation returned is the one whose active matrix has the term's entries."""
    angle, axis = round(chance.uniform(-170, 170), 2), chance.randrange(3)
    matrix = Rotation.from_euler("xyz"[axis], angle, degrees=True).inv()
    names = [f"C{axis + 1}({angle})", f"C{'xyz'[axis]}({angle})"] * 4
    return chance.choice([*names, f"dcm({listed(matrix.as_matrix())})"]), matrix


def generated(chance, term, depth=2):
    factors = []
    for _ in range(chance.randint(1, 2)):
        text, value = term(chance)
        if depth and chance.random() < 0.4:
            text, value = generated(chance, term, depth - 1)
            text = f"({text})"
        power = chance.choice([0.5, 2, -1.5])
        raised = (f"{text}^{power}", Rotation.from_rotvec(power * value.as_rotvec()))
        inverses = [(form.format(text), value.inv()) for form in ("inv({})", "{}^-1", "{}^T")]
        factors.append(chance.choice([(text, value)] * 3 + [raised, *inverses]))
    texts, values = zip(*factors)
    return chance.choice([" ", " * ", "*"]).join(texts), reduce(lambda a, b: a * b, values)


@pytest.mark.parametrize(("term", "form"), [(active_term, "matrix"), (passive_term, "dcm")])
def test_a_product_is_that_of_its_matrices(term, form):
    chance = random.Random(19)
    for _ in range(60):
        text, value = generated(chance, term)
        result = rotcli([text, "--to", form, "--format", "text", "--strict"])
        assert close(result.numbers, value.as_matrix().ravel(), 1e-13), text


def test_every_entry_is_the_nearest_double():
    chance = random.Random(2)
    for _ in range(15):
        a, b, c, d, e = (f"{chance.uniform(-170, 170):.3f}" for _ in range(5))
        x, y, z, u, v = (mpmath.radians(mpmath.mpf(angle)) for angle in (a, b, c, d, e))
        first = exact.euler("313", (x, y, mpmath.pi / 7)).T * exact.turn((1, 0, 0), z / 3)
        product = first * (exact.turn((0, 1, 0), u) * exact.turn((0, 0, 1), v)) ** 3
        text = f"inv(euler:313({a},{b},pi/7)) Rx({c})^(1/3) (Ry({d}) Rz({e}))^3"
        assert list(rotcli([text, "--to", "matrix", "--format", "text"]).numbers) == exact.rounded(product)
        passive = rotcli([f"C1({c}) C2({b}) C3({a})", "--to", "dcm", "--format", "text"]).numbers
        assert list(passive) == exact.rounded(exact.euler("321", (x, y, z)).T)


@pytest.mark.parametrize(
    ("text", "angles"),
    [
        (A, [30, -40, 50]),
        ("Rz(0.1) Rz(0.2)", [0.3, 0, 0]),
        ("inv(kuka(10,20,30)) kuka(10,20,30) Rx(1e-200)", [0, 0, 1e-200]),
        ("(euler(10,20,30)^0.5)^2", [10, 20, 30]),
        ("Rz(7)^1e30", [(7 * 10**30 + 180) % 360 - 180, 0, 0]),
    ],
)
def test_round_numbers_come_out_round(text, angles):
    assert list(rotcli([text, "--to", "euler", "--format", "text"]).numbers) == angles


@pytest.mark.parametrize(
    "line",
    [
        *("'{}'", "convert '{}'", "quat '{}'", "kuka '{}' --to quat", "compose z 0 '{}'", "mean '{}'"),
        *("interp z:0 '{}' --at 1", "diff z:0 '{}' --to quat", "rates --at '{}' --omega 0,0,0 --to quat"),
        *("invert 'inv({})'", "frame '{}' --world ned:ned", "'Rz(30)' '*' 'Ry(-40)' 'Rx(50)'"),
        *("'rz(30)R_y(-40)·RX(50)'", '"(Rx(-50) @ Ry(40) Rz(-30))\'"', "'Rz(15)**2 Ry(40).T Rx(-50)⁻¹'"),
        *("'Rz(90)^(1/3) Ry(40)^{{-1}} Rx(50)'", "'euler(30,-40,50)'", "quat 'fanuc(50,-40,30)'"),
        "'euler(30,0,0) euler(0,40,0)^{{-1}} euler(0,0,100)^{{0.5}}'",
        "'Rz(pi/6) Ry(-40deg) Rx(0.8726646259971648)' --rad",
    ],
)
def test_it_goes_wherever_a_rotation_does(line):
    assert apart(rotcli(line.format(A), "--strict").rotation, B) < 1e-15


def test_on_stdin_and_in_the_other_commands():
    assert apart(rotcli("quat", stdin=f"{A}\r\n").rotation, B) < 1e-15
    assert close(rotcli(f"apply 1 2 3 --by '{A}' --format text --strict").numbers, B.apply([1, 2, 3]))
    assert rotcli(f"identify '{A}' 30.000,-40.000,50.000").record["matches"][0]["second"] == "euler:321"
    assert rotcli("inspect 'C3(5) C1(4)'").record["facts"]["product"]["value"] == "passive"


def test_with_passive_a_dcm_is_applied_as_it_is_written():
    result = rotcli("apply 1 2 3 --by 'C1(50) C2(-40) C3(30)' --passive --format text --strict")
    assert close(result.numbers, B.as_matrix().T @ [1, 2, 3])


def test_compose_takes_a_lone_product_after_what_is_piped_in_if_anything_is():
    assert apart(rotcli("compose 'Ry(-40) Rx(50)'", stdin=rotcli("z 30")).rotation, B) < 1e-15
    for nothing in (None, ""):
        assert apart(rotcli(["compose", A], stdin=nothing).rotation, B) < 1e-15


def test_the_report_says_which_kind_it_read():
    assert rotcli([A], terminal=True).out.count("R = Rz(30°) Ry(-40°) Rx(50°)") == 1
    assert "passive matrices: a DCM" in rotcli("'C1(50) C2(-40)'", terminal=True).out
    assert "Rz(9) (active), B is C3(9) (passive)" in rotcli("diff 'Rz(9)' 'C3(9)'", terminal=True).out


def homogeneous(t, rotation):
    return np.block([[rotation.as_matrix(), np.c_[t]], [0, 0, 0, 1]])


def test_poses_multiply_as_their_4x4s_do():
    a, b = homogeneous([500, 200, 300], B), homogeneous([100, 0, -50], Rotation.from_rotvec([0.1, 0.2, 0.3]))
    turn = homogeneous([0, 0, 0], Rotation.from_euler("z", 45, degrees=True))
    text = "inv(kuka(500,200,300,30,-40,50)) Rz(90)^0.5 ur(0.1,0,-0.05,0.1,0.2,0.3)"
    result = rotcli([text], "--pose", "--to", "matrix", "--format", "text")
    assert close(result.numbers, (np.linalg.inv(a) @ turn @ b).ravel(), 1e-12)
    passive = rotcli([f"dcm:pose({listed(a)}) dcm:pose({listed(b)})^-1"], "--to", "dcm", "--format", "text")
    assert close(passive.numbers, (a @ np.linalg.inv(b)).ravel(), 1e-12)
    assert "--pose" in rotcli([text]).err


@pytest.mark.parametrize(
    ("marked", "says"),
    [
        ("Rz|(30 Rx(20)", "not closed"),
        ("|(Rz(30) Rx(20)", "not closed"),
        ("Rz(30)|) Rx(20)", "closes no bracket"),
        ("Rz(30) * |* Rx(20)", "not a term"),
        ("Rz(30) *|", "missing"),
        ("Rz(30) |+ Rx(20)", "not a term"),
        ("Rz(30) |Rq(20)", '"Rq"'),
        ("Rz(30) |z:20", '"z:20"'),
        ("quat(1,0,0,0) Rz(30) |x:20 y:30", '"x:20"'),
        ("Rz(30) |eular(1,2,3)", "Did you mean euler?"),
        ("Rz(30) |euler:foo(1,2,3)", '"foo" is not an option'),
        ("Rz(30) |euler(1,2)", "3 numbers"),
        ("Rz(30) |Ry(theta)", "not a number"),
        ("Rz(30)^|1/2", "(1/3)"),
        ("Rz(30)|^(30°)", "angle"),
        ("Rz(30)^2|^3", "brackets"),
        ("Rz(30) |Cx(20)", "cannot be mixed"),
        ("dcm(0,1,0,-1,0,0,0,0,1) |euler(1,2,3)", "cannot be mixed"),
        ("|R3(30) R1(20)", "'Rz(30) Rx(20)' for active matrices, or 'C3(30) C1(20)' for passive"),
        ("(Rz(1) quat:pose(1,2,3,1,0,0,0))|^T", "a pose has no transpose"),
        ("quat:pose(1,2,3,1,0,0,0)|^0.5", "no power"),
        ("Rz(1) |matrix:2d(0,-1,1,0)", "3-D"),
        ("Rz(30) " * 20 + "|Rw(1)" + " Rz(30)" * 20, '"Rw"'),
        ("(" * 50 + "|(" + "Rz(1)" + ")" * 51, "limit of 50"),
    ],
)
def test_an_error_points_to_the_place(marked, says):
    before, after = marked.split("|")
    for command in ([], ["invert"]):
        result = rotcli([*command, before + after])
        assert result.fails(2, says, f"character {len(before) + 1}:")
        shown, mark = result.err.splitlines()[-2:]
        assert shown[len(mark) - 1 :].startswith(after[:5])


def test_the_limit_on_length():
    assert rotcli(["Rz(1)" * 200, "--get", "axis.angle", "--digits", "6"]).out == "160.000000\n"
    assert rotcli(["Rz(1)" * 201]).fails(2, "1000 characters")


def test_each_term_is_checked():
    assert rotcli(["Rz(30) matrix(1,0,0,0,1,0,0,0,2)"]).fails(1, "row 3, column 3")
    assert "normalised" in rotcli(["Rz(30) quat(2,0,0,0)"]).err
    assert "different axes" in rotcli(["px4(1,0,0) ros(1,0,0)"]).err


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("compose z:30 x:20^-1", "inverse"),
        ("invert 'euler:10,20,30^(-1)'", "inverse"),
        ("euler 10 20 30**-1", "inverse"),
        ("chain x:20^-1", "inverse"),
        ("apply 1 0 0 --by 'C1(50) C3(30)'", "--passive"),
        ("'Rz(180)^0.5'", "not unique"),
        ("'Quat(0,0,0.6,0.8) Rz(1)'", "quat:xyzw"),
    ],
)
def test_what_may_be_meant_another_way_gets_a_warning(line, says):
    assert says in rotcli(line).err and rotcli(line, "--strict").code == 1


def test_a_reciprocal_keeps_its_value():
    assert rotcli("x:20^-1 --get euler.roll --digits 9").out == "0.050000000\n"
    assert rotcli("compose z:2*10^-1 'Rz(180)^2' --strict").code == 0


@pytest.mark.parametrize(
    ("arguments", "stdin", "note"),
    [
        (["convert", "Quat(0.8,0,0,0.6)"], None, "scalar"),
        (["matrix", "Rz(73.7) = [0.28 -0.96 0; 0.96 0.28 0; 0 0 1]"], None, ""),
        (["matrix", "matrix([[0.28, -0.96, 0], [0.96, 0.28, 0], [0, 0, 1]])"], None, ""),
        (["yaskawa", "Rx(deg) 0 Ry(deg) 0 Rz(deg) 73.739795"], None, "labels"),
        (["yaskawa"], "Rx(deg),Ry(deg),Rz(deg)\n0,0,73.739795\n", ""),
        (["compose", "z:0", "euler:radians(73.739795),0,0"], None, ""),
    ],
)
def test_a_paste_stays_one(arguments, stdin, note):
    result = rotcli(arguments, "--to", "quat", stdin=stdin)
    assert apart(result.rotation, Rotation.from_quat([0, 0, 0.6, 0.8])) < 1e-7 and note in result.err


def test_a_library_s_euler_is_not_guessed():
    assert rotcli(["Euler(0.1, 0.2, 0.3)"]).fails(2, "--from")


@pytest.mark.parametrize(("line", "loads"), [("quat 'sqrt(3)/2' 0 0 1/2", False), ("'Rz(30) Rx(20)'", True)])
def test_only_a_product_loads_its_parser(line, loads):
    imports = process(line, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).err
    assert ("reader.product" in imports) == loads and "numpy" not in imports

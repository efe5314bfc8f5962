"""compose, invert, apply, diff, chain, quat --polar, basis and formula."""

import json
from pathlib import Path

import numpy as np
import papers
import pytest
from scipy.spatial.transform import Rotation
from scipy.stats import special_ortho_group
from support import apart, close, listed, operand, randoms, rotcli, table, wxyz

A, B, C = (randoms(3, seed=6)[i] for i in range(3))
V, T = np.array([1.0, -2.0, 3.0]), np.arange(9.0).reshape(3, 3)


def test_compose_about_moved_and_fixed_axes():
    words = [operand(x) for x in (A, B, C)]
    assert apart(rotcli("compose", *words).rotation, A * B * C) < 1e-15
    assert apart(rotcli("compose --extrinsic", *words).rotation, C * B * A) < 1e-15
    assert "R = R2 R1" in rotcli("compose --extrinsic z:1 x:2 --format table").out


def test_operands_from_files_and_stdin():
    Path("a.json").write_text(rotcli("convert", operand(A)).out)
    Path("b.txt").write_text(listed(B.as_quat(), " "))
    assert (
        apart(rotcli("compose @a.json quat:xyzw:@b.txt -", stdin=rotcli("convert", operand(C))).rotation, A * B * C)
        < 1e-15
    )
    assert apart(rotcli("compose", operand(B), stdin=Path("a.json").read_text()).rotation, A * B) < 1e-15
    assert (
        apart(
            rotcli("compose z:pi/2 x:0.5rad -y:10").rotation, Rotation.from_euler("ZXY", [np.pi / 2, 0.5, -np.pi / 18])
        )
        < 1e-15
    )


def test_stdin_is_left_alone_when_there_is_another_source():
    assert rotcli("compose z:10 z:20", stdin="not a rotation").code == 0


def test_logs_go_row_by_row():
    a, b = randoms(7, 1), randoms(7, 2)
    for name, log in (("a", a), ("b", b), ("short", b[:5])):
        Path(name).write_text(table(wxyz(log), "w,x,y,z"))
    assert apart(rotcli("compose @a", operand(C), "@b").rotation, a * C * b) < 2e-15
    assert apart(rotcli("invert -i a").rotation, a.inv()) < 1e-15
    assert close(rotcli("apply 1 -2 3 --by @a --format text").numbers, a.apply(V))
    assert rotcli("compose @a @short").fails(2, "short has fewer rows than a")


DEGENERATE = ["z:0", "z:30", "z:-30", "z:180", "x:180", "axis:1e-12,0,1,40", "axis:1,2,3,1e-10"]


@pytest.mark.parametrize("first", [*DEGENERATE, operand(A)])
@pytest.mark.parametrize("second", [*DEGENERATE, operand(B), operand(A.inv())])
def test_pivot_linking_is_the_matrix_product(first, second):
    r1, r2 = (np.array(rotcli("convert", word).record["matrix"]) for word in (first, second))
    record = rotcli("compose --pivots", first, second).record
    (link,) = record["links"]
    assert link["first"]["b"] == link["second"]["a"] == link["shared"]
    assert close(papers.patera(**link["first"]), r1) and close(papers.patera(**link["second"]), r2)
    assert close(papers.patera(link["first"]["a"], link["second"]["b"]), r1 @ r2) and close(record["matrix"], r1 @ r2)


def test_pivot_linking_of_random_logs():
    a, b = randoms(300, 1), randoms(300, 2)
    Path("b").write_text(table(wxyz(b), "w,x,y,z"))
    assert (
        apart(rotcli("compose --pivots - @b", operand(C), stdin=table(wxyz(a), "w,x,y,z")).rotation, a * b * C) < 5e-15
    )


def test_the_small_angle_sum():
    found = rotcli("compose x:1 y:2 --small").record["small_angle"]
    error = apart(Rotation.from_euler("XY", [1, 2], degrees=True), Rotation.from_rotvec([1, 2, 0], degrees=True))
    assert close(found["vector"], [1, 2, 0]) and close(found["error"], np.degrees(error))


@pytest.mark.parametrize(("flag", "m"), [("", A.as_matrix()), ("--passive", A.as_matrix().T)])
def test_apply(flag, m):
    assert list(found := rotcli(f"apply {flag} 1 -2 3 --by", operand(A)).record) == ["vector"]
    assert close(found["vector"], m @ V)
    assert close(
        rotcli(f"apply {flag} --tensor", listed(T), stdin=rotcli("convert", operand(A))).record["tensor"], m @ T @ m.T
    )


def test_apply_to_a_file_of_points():
    Path("points.csv").write_text("id,z,x,y\np,3,1,-2\nq,0,1,0\n")
    found = rotcli("apply -i points.csv --by", operand(A)).records
    assert close([row["vector"] for row in found], A.apply([V, [1, 0, 0]])) and found[1]["data"] == {"id": "q"}


def test_diff_is_the_turn_from_a_to_b():
    result = rotcli("diff", operand(A), operand(B))
    assert apart(result.rotation, A.inv() * B) < 1e-15
    assert close(result.record["difference"]["angle"], np.degrees(apart(A, B)), 1e-13)


def test_diff_within():
    assert close(rotcli("diff euler:30,-40,50 euler:30,-40,50.000000001").record["difference"]["angle"], 1e-9, 5e-14)
    assert rotcli("diff z:30 z:30.000000001 --within 1.1e-9").code == 0
    assert rotcli("diff z:30 z:30.000000001 --within 0.9e-9").fails(1, "beyond --within")
    assert rotcli("diff quat:0.6,0,0,0.8 quat:-0.6,0,0,-0.8 --within 0").code == 0


@pytest.mark.parametrize(
    ("pair", "says"),
    [
        ("euler:30,-40,50 euler:inverse:30,-40,50", "inverse"),
        ("quat:0.1,0.3,0.5,0.8062 quat:xyzw:0.1,0.3,0.5,0.8062", "wxyz and xyzw"),
        ("euler:0.3,0.4,0.5 euler:rad:0.3,0.4,0.5", "degrees and radians"),
        ("euler:30,-40,50 euler:extrinsic:30,-40,50", "intrinsic and extrinsic"),
        ("euler:30,-40,50 euler:120,-40,50", "quarter turn (+90°) about the reference z"),
        ("euler:30,-40,50 euler:30,-40,230", "half turn about the body x"),
    ],
)
def test_diff_hints(pair, says):
    assert says in rotcli(f"diff {pair}").record["difference"]["hint"]


@pytest.mark.parametrize("other", [A, B])
def test_no_hint_without_a_mix_up(other):
    assert rotcli("diff", operand(A), operand(other)).record["difference"]["hint"] is None


@pytest.mark.parametrize("n", [2, 3, 7, 60])
def test_chain_is_the_product_of_plane_rotations(n):
    generator, product, steps = np.random.default_rng(n), np.eye(n), []
    for angle in generator.uniform(-3, 3, 30).tolist():
        (a, b), step = generator.choice(n, 2, replace=False), np.eye(n)
        step[[a, b, b, a], [a, b, a, b]] = np.cos(angle), np.cos(angle), np.sin(angle), -np.sin(angle)
        product = product @ step
        steps.append(f"{a + 1},{b + 1}:{angle}")
    assert close(rotcli(f"chain --rad --dim {n}", *steps).record["matrix"], product)


def test_chain_by_letters_with_a_trace():
    truth = Rotation.from_euler("ZXY", [[30, 0, 0], [30, 20, 0], [30, 20, 10]], degrees=True)
    assert apart(rotcli("chain z:30 x:20 y:10 --trace").rotation, truth) < 1e-15


def test_a_long_chain_stays_orthogonal():
    Path("steps").write_text("z:0.3 x:-1.7 # a comment\n" * 50_000)
    m = np.array(rotcli("chain -i steps").record["matrix"])
    step = Rotation.from_euler("ZX", [0.3, -1.7], degrees=True)
    assert close(m.T @ m, np.eye(3), 1e-12) and close(
        m, Rotation.from_rotvec(step.as_rotvec() * 50_000).as_matrix(), 1e-10
    )


@pytest.mark.parametrize("n", [2, 4, 12])
def test_algebra_in_other_dimensions(n):
    a, b = special_ortho_group.rvs(n, 2, random_state=n)
    first, v = rotcli(f"dcm --dim {n}", listed(a.T)), np.arange(n)
    Path("b.csv").write_text(rotcli(f"matrix --dim {n} --csv", listed(b)).out)
    assert close(rotcli("compose @b.csv", stdin=first).record["matrix"], a @ b)
    assert close(rotcli("invert", stdin=first).record["matrix"], a.T)
    assert close(rotcli("apply", listed(v), stdin=first).record["vector"], a @ v, 1e-13)
    assert close(rotcli("apply --tensor --passive", listed(b), stdin=first).record["tensor"], a.T @ b @ a)
    assert rotcli("quat", stdin=first).fails(2, "only in 3-D")
    assert rotcli("compose z:30", stdin=first).fails(2, "z:30", f"{n}-D")
    assert rotcli(f"matrix --dim {n}", listed(2 * a)).fails(1, "scaled by 2")
    assert rotcli(f"matrix --dim {n}", listed(a[[1, 0, *range(2, n)]])).fails(1, "reflection")


def test_the_polar_reading_of_a_quaternion():
    record = rotcli("quat --polar 3 0 0 4 --on 2,0,0").record
    angle = np.arctan2(4, 3)
    assert (record["polar"]["scale"], record["polar"]["axis"]) == (5, [0, 0, 1])
    assert close(record["polar"]["angle"], np.degrees(angle))
    assert close(record["vector"], 5 * Rotation.from_rotvec([0, 0, angle]).apply([2, 0, 0]))
    assert rotcli("quat --polar 3 0 0 4 --on 1,0,1").fails(1, "not perpendicular")


def test_change_of_basis():
    x, y = np.random.default_rng(7).normal(size=(2, 4, 4))
    typed = [";".join(map(listed, m)) for m in (x, y)]
    record = rotcli("basis 1 2 3 4 --old", typed[0], "--new", typed[1]).record
    assert close(record["transform"], np.linalg.inv(y) @ x, 1e-12) and close(
        y @ record["vector"], x @ [1, 2, 3, 4], 1e-12
    )
    checks = rotcli("basis --old '0,1;1,0' --new '1,0;1,1'").record["checks"]
    assert [(found["orthonormal"], found["right_handed"]) for found in checks.values()] == [
        (True, False),
        (False, True),
    ]
    assert rotcli("basis --new '1,2;2,4'").fails(1, "singular")
    assert "ill-conditioned" in rotcli("basis --new '1,1;1,1.00000001'").err


@pytest.mark.parametrize(
    ("flags", "closed_form"), [("--seq 321", papers.kis_321), ("--seq 313", papers.kis_313), ("--opk", papers.tewinkel)]
)
def test_formula_gives_the_papers_matrices(flags, closed_form):
    names, angles = {}, (0.3, -1.1, 2.5)
    exec(rotcli(f"formula {flags} --format numpy").out + rotcli(f"formula {flags} --active --format numpy").out, names)
    assert close(names["dcm"](*angles), closed_form(*angles)) and close(
        names["matrix"](*angles).T, closed_form(*angles)
    )


def test_formula_of_a_fixed_axis_sequence():
    found = json.loads(rotcli("formula --seq 12 --extrinsic --active").out)
    values = {"sin": np.sin, "cos": np.cos, **dict(zip(found["angles"], (0.3, 0.8)))}
    entries = [[eval(entry, values) for entry in row] for row in found["matrix"]]
    assert close(entries, Rotation.from_euler("xy", [0.3, 0.8]).as_matrix())


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("compose z:90 foo", '"foo"'),
        ("compose z:90 euler:1,2", '"euler:1,2"'),
        ("compose z:90 eular:1,2,3", "Did you mean euler?"),
        ("compose z:90 @missing", "missing"),
        ("invert x:", '"x:"'),
        ("invert z:1,2", "one angle"),
        ("invert euler: 1 2 3", "one operand"),
        ("apply 1 2 --by z:1", "3 numbers"),
        ("diff z:1", "no input"),
        ("chain 1,4:30", "--dim"),
        ("chain 2,2:30", '"2,2:30"'),
        ("chain --dim 1001 z:1", "1,000"),
        ("basis --old 1,0;0,1 --new 1,0,0;0,1,0;0,0,1", "--new is 3×3"),
        ("basis --old 1,0;0", "differ in length"),
        ("basis --old 1,0;0,1 1 2 3", "2 numbers"),
    ],
)
def test_a_malformed_operand_is_named(line, says):
    assert rotcli(line).fails(2, says)

"""What is refused, what is repaired, and what is said about it."""

import json

import numpy as np
import pytest
from scipy.linalg import polar
from support import close, listed, randoms, rotcli

R = randoms(1, seed=4).as_matrix()[0]


def refused(m, *flags):
    result = rotcli("matrix", listed(m), *flags)
    record = json.loads(result.out)
    assert result.fails(1, record["problem"]) and set(record) == {"checks", "problem"} and not record["checks"]["ok"]
    return record


def test_a_determinant_of_one_is_not_enough():
    record = refused([1, 2, 3, 0, 1, 4, 5, 6, 0])
    assert record["checks"] == {"det": 1, "orthogonality": 40, "ok": False} and "not a rotation" in record["problem"]


@pytest.mark.parametrize(
    ("m", "says"),
    [
        (2.5 * R, "scaled by 2.5"),
        (1e-200 * R, "scaled by 1e-200"),
        (R * [2, 1, 0.5], "columns scaled by 2, 1, 0.5"),
        ([0.71, -0.71, 0, 0.71, 0.71, 0, 0, 0, 1], "rounded too coarsely"),
    ],
)
def test_diagnoses(m, says):
    problem = refused(m)["problem"]
    assert says in problem and "--fix" in problem


@pytest.mark.parametrize("k", range(9))
def test_one_wrong_entry_is_found(k):
    m = R.round(6).ravel()
    m[k] += 0.09
    problem = refused(m.round(6))["problem"]
    assert f"row {k // 3 + 1}, column {k % 3 + 1}" in problem
    assert abs(float(problem.split("should be ")[1].split()[0].rstrip(".")) - R.ravel()[k]) < 3e-6


@pytest.mark.parametrize(("m", "says"), [(-R, "reflection"), (R * [1, 1, 0], "singular"), (0 * R, "singular")])
def test_fix_hides_no_reflection(m, says):
    assert says in refused(m, "--fix")["problem"]


@pytest.mark.parametrize(("noise", "flags"), [(1e-3, []), (0.1, ["--tol", "1"]), (0.2, ["--fix"])])
def test_the_nearest_rotation_is_used_and_the_checks_are_of_the_input(noise, flags):
    m = R + noise * np.random.default_rng(5).uniform(-1, 1, (3, 3))
    record = rotcli("matrix", listed(m), *flags).record
    assert close(record["matrix"], polar(m)[0])
    assert close(record["checks"]["orthogonality"], abs(m.T @ m - np.eye(3)).max())
    assert close(record["checks"]["det"], np.linalg.det(m))
    assert record["checks"]["ok"] == ("--fix" not in flags)


def test_three_decimals_pass_unless_the_tolerance_is_tight():
    assert rotcli("matrix", listed(R.round(3))).record["checks"]["ok"]
    assert "rounded" in refused(R.round(3), "--tol", "1e-6")["problem"]


def test_a_long_quaternion_is_normalised_with_a_warning():
    result = rotcli("quat 0 0 0 2")
    assert result.record["quat"]["z"] == 1 and "Warning" in result.err
    assert result.record["checks"] == {"det": 1, "orthogonality": 0, "norm": 2, "ok": False}
    assert rotcli("quat 0 0 0 2 --strict").fails(1, "--strict")


def test_a_warning_comes_once_with_its_count():
    result = rotcli("quat", stdin="1 0 0 0\n" + "2 0 0 0\n" * 30)
    assert (
        len(result.records) == 31 and result.err.count("\n") == 1 and "line 2" in result.err and "30 rows" in result.err
    )


@pytest.mark.parametrize("line", ["quat 0 0 0 0", "axis 0 0 0 30", "pivot 1 0 0 0 0 0"])
def test_zero_is_no_direction(line):
    assert rotcli(line).fails(1, "zero")


def test_a_skew_matrix_must_be_skew():
    assert rotcli("convert --from skew 1 0 0 0 1 0 0 0 1").fails(1, "skew-symmetric")


def test_a_form_that_does_not_exist_is_null():
    result = rotcli("axis x 180 --to gibbs,mrp")
    assert result.record["gibbs"] is None and result.record["mrp"] == [1, 0, 0] and "180°" in result.err
    rows = rotcli("axis --to gibbs", stdin="1 0 0 180\n1 0 0 90\n").records
    assert [row["gibbs"] for row in rows] == [None, [1, 0, 0]]


def test_a_refusal_goes_down_a_pipe():
    assert rotcli("quat", stdin=rotcli("dcm 1 2 3 0 1 4 5 6 0")).fails(1, "holds no rotation")

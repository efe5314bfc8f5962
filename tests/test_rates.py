"""Kinematics, against finite differences of SciPy's rotations."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import close, listed, operand, randoms, rotcli, wxyz

from rotcli.core.euler import SEQUENCES

A = Rotation.from_rotvec([0.4, -0.9, 1.3])
OMEGA = np.array([0.3, -0.5, 0.8])


def derivative(function, h=1e-5):
    before, after = (np.asarray(function(A * Rotation.from_rotvec(OMEGA * t), t)) for t in (-h, h))
    return (after - before) / (2 * h)


def rates(*flags):
    return rotcli("rates --rad --at", operand(A), *flags).record["rates"]


AXIS_RATES = derivative(lambda r, t: [*(r.as_rotvec() / r.magnitude()), r.magnitude()])
GIVEN = {
    "--omega": OMEGA,
    "--frame=space --omega": A.apply(OMEGA),
    "--euler-rates": derivative(lambda r, t: r.as_euler("ZYX")),
    "--axis-rates": AXIS_RATES,
    "--quat-rate": derivative(lambda r, t: wxyz(r)),
}


@pytest.mark.parametrize("option", GIVEN)
def test_any_rate_gives_all_the_others(option):
    found = rates(*option.split(), listed(GIVEN[option]))
    assert found["unit"] == "rad/s"
    for value, truth in (
        (found["body"], OMEGA),
        (found["space"], A.apply(OMEGA)),
        (found["euler"], GIVEN["--euler-rates"]),
        ([*found["axis"]["vector"], found["axis"]["angle"]], AXIS_RATES),
        (list(found["quat"].values()), GIVEN["--quat-rate"]),
        (found["matrix"], derivative(lambda r, t: r.as_matrix())),
        (found["dcm"], derivative(lambda r, t: r.as_matrix().T)),
    ):
        assert close(value, truth, 1e-9)


@pytest.mark.parametrize("extrinsic", [False, True])
@pytest.mark.parametrize("seq", SEQUENCES)
def test_euler_rates_in_every_convention(seq, extrinsic):
    truth = derivative(lambda r, t: r.as_euler(seq.translate(str.maketrans("123", "xyz" if extrinsic else "XYZ"))))
    flags = ["--seq", seq, *["--extrinsic"] * extrinsic]
    assert close(rates(*flags, "--omega", listed(OMEGA))["euler"], truth, 1e-8)
    assert close(rates(*flags, "--euler-rates", listed(truth))["body"], OMEGA, 1e-8)


@pytest.mark.parametrize("option", GIVEN)
def test_degrees_apply_only_to_angles(option):
    angular = {"--quat-rate": [0] * 4, "--axis-rates": [0, 0, 0, 1]}.get(option, [1] * 3)
    given = np.where(angular, np.degrees(GIVEN[option]), GIVEN[option])
    found = rotcli("rates --at", operand(A), *option.split(), listed(given)).record["rates"]
    assert found["unit"] == "deg/s" and close(found["body"], np.degrees(OMEGA), 1e-7)
    assert close([*found["axis"]["vector"], np.radians(found["axis"]["angle"])], AXIS_RATES, 1e-9)
    assert close(list(found["quat"].values()), GIVEN["--quat-rate"], 1e-9)


def test_a_point_s_velocity():
    found = rotcli("rates --point 1,2,3 --velocity 0.5,0,-1 --at", operand(A), "--omega", listed(np.degrees(OMEGA)))
    assert close(found.record["velocity"], derivative(lambda r, t: r.apply([1 + 0.5 * t, 2, 3 - t])), 1e-9)


@pytest.mark.parametrize(
    ("at", "key", "reason"), [("euler:30,90,0", "euler", "gimbal lock"), ("z:0", "axis", "identity")]
)
def test_a_singular_rate_is_null_with_its_reason(at, key, reason):
    found = rotcli(f"rates --at {at} --omega 1,2,3").record["rates"]
    assert found[key] is None and reason in found["singular"][key] and found["body"] == [1, 2, 3]


def test_a_piped_attitude_and_a_log():
    log = randoms(4)
    found = rotcli("rates --omega 1,2,3", stdin="w,x,y,z\n" + "\n".join(map(listed, wxyz(log)))).records
    assert close([record["rates"]["space"] for record in found], log.apply([1, 2, 3]))


def test_one_rate_is_needed():
    assert rotcli("rates --at z:1").fails(2, "--omega")
    assert rotcli("rates --at z:1 --omega 1,2,3 --euler-rates 1,2,3").fails(2, "do not go together")

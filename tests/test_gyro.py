"""inspect beside a gyro: what it blames on the gyro, what on the attitude, and what it leaves open."""

import numpy as np
import pytest
from motions import Motion
from scipy.spatial.transform import Rotation
from support import close, rotcli, table, wxyz

from rotcli.analysis.physics.readings import Readings, relabellings
from rotcli.forms.spec import Spec

T, QUAT, ANGLES = np.arange(300) / 25, "qw,qx,qy,qz", "yaw,pitch,roll"
CAR = (0.7, 0.0, 0.0)


class Inspected:
    """A log with a gyro that has a little noise and bias."""

    def __init__(self, values, gyro, names=QUAT, t=T, unit="rad/s"):
        gyro = gyro + np.random.default_rng(0).normal([0.004, -0.006, 0.003], 0.003, gyro.shape)
        header = f"time (s),{names},gx ({unit}),gy ({unit}),gz ({unit})"
        self.text = table(np.c_[t, values, gyro], header)
        record = rotcli("inspect", stdin=self.text).record
        self.physics, self.not_checked = record["physics"], record["not_checked"]
        self.said = {f["kind"]: f["sentence"] for f in record["findings"] if f["kind"] in ("gyro", "convention")}

    def report(self):
        return " ".join(rotcli("inspect", stdin=self.text, terminal=True).out.split())


def test_each_reading_is_its_family_relabelled():
    readings, angles = Readings(Spec.of("euler"), False, 1.0), np.array([[0.3], [-0.7], [1.1]])
    families = Rotation.from_quat(np.roll(readings.read(angles)[..., 0].T, -1, axis=1)).as_matrix()
    turns = relabellings().matrices[readings.relabelling]
    each = [np.roll(readings.spec(i).read(angles[:, 0].tolist()), -1) for i in range(len(turns))]
    assert close(turns @ families[readings.family] @ turns.transpose(0, 2, 1), Rotation.from_quat(each).as_matrix())


@pytest.mark.parametrize("seed", range(4))
def test_the_errors_of_a_real_gyro_are_measured_and_are_no_finding(seed):
    motion = Motion(seed)
    gyro = 1.03 * Rotation.from_euler("x", 2, degrees=True).apply(motion.rates(T - 0.02)) + 0.05
    log = Inspected(wxyz(motion(T) * motion.noise(len(T), 0.02)), gyro)
    assert not log.said and log.physics["options"] == []
    assert close([log.physics[f"gyro_{key}"] for key in ("gain", "delay")], [1.03, 0.02], 0.004)
    assert close(log.physics["gyro_mounting"], 2, 0.2)


@pytest.mark.parametrize(
    ("axes", "matrix"),
    [("x, y, -z", np.diag([1, 1, -1])), ("-x, -y, -z", -np.eye(3)), ("y, x, z", np.eye(3)[[1, 0, 2]])],
)
def test_a_mirrored_gyro_is_not_blamed_on_the_attitude(axes, matrix):
    motion = Motion(1, (0.3, 0.1, 0.1))
    for values, names in ((wxyz(motion(T)), QUAT), (motion(T).as_euler("ZYX", degrees=True), ANGLES)):
        log = Inspected(values, motion.rates(T) @ matrix.T, names)
        assert list(log.said) == ["gyro"] and log.physics["options"] == [] and log.physics["gyro_axes"] == axes


@pytest.mark.parametrize(("delay", "gain"), [(0.12, 1.3), (-0.4, 0.5), (2.5, 940.0)])
def test_a_mounting_a_gain_and_a_delay_are_found_beside_a_wrong_convention(delay, gain):
    motion, t = Motion(2), np.arange(600) / 25
    gyro = gain * Rotation.from_euler("y", 25, degrees=True).inv().apply(motion.rates(t - delay))
    log = Inspected(wxyz(motion(t).inv()), gyro, t=t)
    assert log.physics["options"] == ["--from", "quat:inverse"] and "about (0, 1, 0)" in log.said["gyro"]
    assert close([log.physics["gyro_gain"] / gain, log.physics["gyro_delay"]], [1, delay], 0.005)
    assert close(log.physics["gyro_mounting"], 25, 0.3)


def test_a_gyro_in_the_other_unit_is_a_matter_of_convention():
    motion = Motion(3)
    log = Inspected(motion(T).as_euler("ZYX", degrees=True), np.degrees(motion.rates(T)), ANGLES)
    assert log.said == {"convention": "The gyro is in deg/s, not rad/s."} and log.physics["options"] == []


def test_rates_that_are_not_body_rates_are_named():
    motion = Motion(4, (0.7, 0.4, 0.6))
    euler_rates = (motion(T + 1e-6).as_euler("xyz") - motion(T - 1e-6).as_euler("xyz")) / 2e-6
    for rates, words in ((motion(T).apply(motion.rates(T)), "reference axes"), (euler_rates, "roll, pitch and yaw")):
        log = Inspected(wxyz(motion(T)), rates)
        assert words in log.said["gyro"] and log.physics["options"] == []


def test_a_disagreement_that_nothing_explains_is_a_finding():
    motion = Motion(5)
    for gyro in (Motion(6).rates(T), motion.rates(T) * [1, 0, 1], np.zeros((len(T), 3))):
        log = Inspected(wxyz(motion(T)), gyro)
        assert list(log.said) == ["gyro"] and not log.physics["options"]


def test_jumps_and_noise_in_the_attitude_are_not_blamed_on_the_gyro():
    motion, t = Motion(7, (0.2, 0.1, 0.1)), np.arange(1500) / 50
    jump = Rotation.from_rotvec(np.outer(t > 9, [0, 0, 1.5]))
    for attitude in (jump * motion(t), motion(t) * motion.noise(len(t), 0.4)):
        log = Inspected(wxyz(attitude), motion.rates(t), t=t)
        assert not log.said and close(log.physics["gyro_gain"], 1, 0.03)


def test_an_inverse_and_a_mirrored_axis_are_both_listed_for_a_car():
    car = Motion(8, CAR)
    log = Inspected(wxyz(car(T).inv()), car.rates(T))
    assert log.physics["options"] is None and log.physics["alternative"]["options"] == ["--from", "quat:inverse"]
    assert "x, y, -z" in log.said["gyro"] and "quat:inverse" in log.said["convention"]
    assert "about one axis" in log.report() and "--from quat:inverse --to" not in log.report()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_car_settles_radians_even_if_not_the_sign_of_its_heading(sign):
    car = Motion(9, CAR)
    log = Inspected(car(T).as_euler("ZYX"), sign * car.rates(T), ANGLES)
    assert log.physics["options"] == ["--from", "euler:321:rad"]
    assert ("gyro" in log.said) == (sign == -1)


def test_a_car_with_no_units_at_all_may_be_in_radians():
    car = Motion(9, CAR)
    text = table(np.c_[T, car(T).as_euler("ZYX"), car.rates(T)], f"time (s),{ANGLES},gx,gy,gz")
    assert "--from euler:321:rad" in " ".join(rotcli("inspect", stdin=text, terminal=True).out.split())


def test_gravity_counts_against_a_reading_that_would_tip_the_world_over():
    """These axes fit exactly as a conjugate quaternion with its scalar last does."""
    motion = Motion(10)
    sensors = np.c_[motion.rates(T), motion(T).inv().apply([0, 0, 1])][:, [2, 1, 0, 5, 4, 3]] * ([1, 1, -1] * 2)
    text = table(np.c_[T, wxyz(motion(T)), sensors], f"time (s),{QUAT},gx,gy,gz,ax,ay,az")
    physics = rotcli("inspect", stdin=text).record["physics"]
    assert physics["options"] is None and physics["gyro_axes"] == "z, y, -x" and close(physics["up"], [0, 0, 1], 0.01)


def test_a_steady_spin_the_wrong_way_is_not_taken_for_a_bias():
    log = Inspected(wxyz(Rotation.from_rotvec(np.outer(T, [0, 0, -0.5]))), np.tile([0, 0, 0.5], (len(T), 1)))
    assert set(log.said) == {"gyro", "convention"} and log.physics["options"] is None


@pytest.mark.parametrize(
    ("attitude_rate", "gyro_rate", "reason"),
    [(0.0, 0.0, "too little motion"), (0.03, 0.01, "bias"), (100.0, 100.0, "180°")],
)
def test_motion_that_cannot_tell_is_not_checked(attitude_rate, gyro_rate, reason):
    attitude = Rotation.from_rotvec(np.outer(T, [0, 0, attitude_rate])) * Motion(0).noise(len(T), 0.001)
    log = Inspected(wxyz(attitude), np.tile([0, 0, gyro_rate], (len(T), 1)))
    assert not log.said and log.physics["options"] is None and reason in log.not_checked["gyro"]


def test_a_fill_value_in_the_gyro_is_passed_over():
    motion = Motion(13)
    gyro = motion.rates(T)
    gyro[20] = 9.9e37
    log = Inspected(wxyz(motion(T)), gyro)
    assert not log.said and log.physics["residual"] < 0.02


def test_a_clock_that_starts_again_is_no_fault_of_the_gyro():
    first, second = Motion(11), Motion(12)
    values, gyro = np.r_[wxyz(first(T)), wxyz(second(T))], np.r_[first.rates(T), second.rates(T)]
    log = Inspected(values, gyro, t=np.r_[T, T - 1])
    assert not log.said and log.physics["options"] == []

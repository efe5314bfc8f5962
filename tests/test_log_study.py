"""inspect on a log: its findings, and the convention that its sensors show."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from motions import Motion
from scipy.spatial.transform import Rotation
from support import apart, close, rotcli, table, wxyz

T, QUAT, GYRO = np.arange(600) / 50, "time (s),qw,qx,qy,qz", "gx (rad/s),gy (rad/s),gz (rad/s)"


def smooth(t):
    q = wxyz(Motion(0)(t))
    return np.c_[t, q * np.cumprod(np.r_[1, np.sign((q[1:] * q[:-1]).sum(axis=1))])[:, None]]


def findings(rows, header=QUAT):
    found = rotcli("inspect", stdin=table(rows, header)).record["findings"]
    return {finding["kind"]: (finding["count"], finding["line"]) for finding in found}


def test_a_clean_log_has_no_findings():
    assert rotcli("inspect --strict", stdin=table(smooth(T), QUAT)).record["findings"] == []


@pytest.mark.parametrize("at", [100, 11_990, 12_000])
def test_each_fault_is_found_with_its_count_and_line(at):
    def spoilt(change):
        rows = smooth(np.arange(at + 100) / 50)
        change(rows[at:])
        return findings(rows)

    def turn(rows):
        rows[:, 1:] = wxyz(Rotation.from_euler("z", 40, degrees=True) * Rotation.from_quat(np.roll(rows[:, 1:], -1, 1)))

    line = at + 2
    assert spoilt(lambda rows: np.multiply(rows[:3, 1:], 1.1, out=rows[:3, 1:])) == {"norm": (3, line)}
    assert spoilt(lambda rows: np.negative(rows[:9, 1:], out=rows[:9, 1:])) == {"sign-flip": (2, line)}
    assert spoilt(turn) == {"jump": (1, line)}
    assert spoilt(lambda rows: np.copyto(rows[:9, 1:], rows[0, 1:]))["frozen"] == (8, line + 1)
    assert spoilt(lambda rows: np.add(rows[:, 0], 1, out=rows[:, 0])) == {"gap": (1, line)}
    assert spoilt(lambda rows: np.subtract(rows[:, 0], 0.03, out=rows[:, 0])) == {"time-order": (1, line)}


def test_gimbal_lock_and_forms_that_disagree():
    pitch = np.linspace(80, 90, 21)
    assert findings(np.c_[T[:21], 0 * pitch, pitch, 0 * pitch], "time (s),roll,pitch,yaw") == {"gimbal-lock": (3, 20)}
    rows = np.c_[smooth(T), Motion(0)(T).as_euler("xyz")]
    rows[50:57, -1] += 0.1
    assert findings(rows, f"{QUAT},roll,pitch,yaw") == {"forms-disagree": (7, 52)}
    assert rotcli("inspect --strict", stdin=table(rows, f"{QUAT},roll,pitch,yaw")).fails(1, "forms-disagree")


def mislabelled(rng, truth):
    """Return a header, numbers that are in some other convention than it says, and a name for that convention."""
    kind, is_inverse = rng.integers(4), rng.random() < 0.5
    if kind == 0:
        written, is_scalar_last = truth.inv() if is_inverse else truth, not is_inverse or rng.random() < 0.5
        return "qw,qx,qy,qz", written.as_quat() if is_scalar_last else wxyz(written), (is_inverse, is_scalar_last)
    if kind == 1:
        return ",".join(f"matrix_r{i}{j}" for i in "123" for j in "123"), truth.inv().as_matrix().reshape(-1, 9), "C"
    seq = rng.choice(["XYZ", "ZXY", "YXZ", "ZXZ", "xyz", "ZYX"])
    degrees = seq != "ZYX" and kind == 2
    return "yaw,pitch,roll", truth.as_euler(seq, degrees=degrees), (seq, degrees)


def test_200_wrong_conventions_are_recovered():
    t, proven = T[:100] * 4, set()
    for seed in range(200):
        motion = Motion(seed)
        header, values, convention = mislabelled(motion.generator, motion(t))
        gyro = motion.rates(t) + motion.generator.normal(0, 0.02, (len(t), 3))
        text = table(np.c_[t, values, gyro], f"time (s),{header},{GYRO}")
        options = rotcli("inspect", stdin=text).record["physics"]["options"]
        assert options, seed
        if (convention, *options) not in proven:
            assert apart(rotcli("convert --to quat", *options, stdin=text).rotation, motion(t)) < 1e-9, seed
            proven.add((convention, *options))


@pytest.mark.parametrize("up", [1, -1])
def test_sensors_in_another_file_at_other_times(up):
    motion, t = Motion(1), np.arange(-50, 1700) / 137
    force = motion(t).inv().apply([0, 0, 9.81 * up])
    Path("imu.csv").write_text(table(np.c_[1000 * t, np.degrees(motion.rates(t)), force], "time_ms,gx,gy,gz,ax,ay,az"))
    physics = rotcli("inspect --imu imu.csv", stdin=table(np.c_[T, wxyz(motion(T))], QUAT)).record["physics"]
    assert physics["options"] == [] and physics["residual"] < 0.01 and close(physics["up"], [0, 0, up], 1e-3)


def test_an_accelerometer_alone_shows_the_inverse():
    truth = Motion(2)(T)
    text = table(np.c_[T, wxyz(truth.inv()), truth.inv().apply([0, 0, 1])], f"{QUAT},acc_x,acc_y,acc_z")
    assert rotcli("inspect", stdin=text).record["physics"]["options"] == ["--from", "quat:inverse"]


def test_the_command_that_is_shown_fixes_a_turned_gyro():
    motion = Motion(3)
    Path("log.csv").write_text(
        table(np.c_[T, wxyz(motion(T)), motion.rates(T)[:, [1, 0, 2]] * [1, 1, -1]], f"{QUAT},{GYRO}")
    )
    assert rotcli("inspect -i log.csv").record["physics"]["gyro_axes"] == "y, x, -z"
    command = rotcli("inspect -i log.csv", terminal=True).out.rpartition("rotcli ")[2]
    assert rotcli(shlex.split(command)).code == 0
    assert rotcli("inspect -i fixed.csv").record["findings"] == []


def test_an_accelerometer_with_a_mirrored_axis_is_not_blamed_on_the_attitude():
    truth = Motion(2)(T)
    text = table(np.c_[T, wxyz(truth), truth.inv().apply([0, 0, 1]) * [1, -1, 1]], f"{QUAT},acc_x,acc_y,acc_z")
    record = rotcli("inspect", stdin=text).record
    assert not record["physics"]["options"] and "x, -y, z" in record["findings"][0]["sentence"]


def test_each_check_that_was_not_made_is_named():
    def not_checked(rows, header):
        return rotcli("inspect", stdin=table(rows, header)).record["not_checked"]

    motion = Motion(4)
    q, gyro, gravity = wxyz(motion(T)), motion.rates(T), motion(T).inv().apply([0, 0, 1])
    assert not_checked(np.c_[T, q, gyro, gravity], f"{QUAT},{GYRO},ax,ay,az") == {}
    assert set(not_checked(np.c_[q, gyro, gravity], f"qw,qx,qy,qz,{GYRO},ax,ay,az")) == {"time", "gyro_gain"}
    assert "too few" in not_checked(np.c_[T, q, gyro, gravity][:4], f"{QUAT},{GYRO},ax,ay,az")["gyro"]
    level = wxyz(Rotation.from_rotvec(np.outer(T, [0, 0, 1])))
    reasons = not_checked(np.c_[T, level, 0 * gravity + [0, 0, 1]], f"{QUAT},ax,ay,az")
    assert "--gyro" in reasons["gyro"] and "hardly tilts" in reasons["accelerometer"]
    report = rotcli("inspect", stdin=table(smooth(T), QUAT), terminal=True).out
    assert "not checked: no gyro" in report and "none" not in report


def test_the_picture_names_the_findings():
    motion = Motion(5)
    text = table(np.delete(np.c_[T, wxyz(motion(T).inv()), motion.rates(T)], range(90, 120), 0), f"{QUAT},{GYRO}")
    assert rotcli("inspect -o report.svg", stdin=text).code == 0
    assert all(word in Path("report.svg").read_text("utf-8") for word in ("gyro", "quat:inverse", "gap:", "yaw"))

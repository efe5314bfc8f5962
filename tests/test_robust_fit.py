"""What align says of its own fit: outliers, standard errors, scale, and what the motion leaves open."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from motions import Motion
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation
from support import randoms, rotcli, table, wxyz


def poses(rotation, position=0.0):
    matrices = np.tile(np.eye(4), (len(rotation), 1, 1))
    matrices[:, :3, :3], matrices[:, :3, 3] = rotation.as_matrix(), position
    return matrices


W, M = poses(randoms(2, 3), [[0.6, -0.2, 0.1], [0.04, 0.09, -0.02]])
FLIP = np.diag([-1.0, -1, 1, 1])


def scattered(seed, count, degrees, metres):
    generator = np.random.default_rng([seed, count, round(1000 * np.max(degrees))])
    turns = Rotation.from_euler("ZYX", generator.normal(0, degrees, (count, 3)), degrees=True)
    return poses(turns, generator.normal(0, metres, (count, 3)))


def measured(a, seed=0):
    return W @ a @ M @ scattered(seed, len(a), 0.2, 0.001)


def write(name, log, times=None, unit="m"):
    columns = np.c_[log[:, :3, 3], wxyz(Rotation.from_matrix(log[:, :3, :3]))]
    header = f"x ({unit}),y ({unit}),z ({unit}),qw,qx,qy,qz"
    Path(name).write_text(table(columns, header) if times is None else table(np.c_[times, columns], f"t (s),{header}"))


def align(a, b, flags="--pose", times=(None, None)):
    write("a", a, times[0])
    write("b", b, times[1])
    return rotcli(f"align @a @b {flags}")


def error(record, side="body"):
    """Return how far W or M is from the truth, in degrees and in metres."""
    truth = M if side == "body" else W
    turn = Rotation.from_matrix(truth[:3, :3].T @ record[side]["matrix"])
    position = record[side].get("translation", {"vector": truth[:3, 3]})["vector"]
    return np.degrees(turn.magnitude()), np.linalg.norm(position - truth[:3, 3])


def warnings(result):
    return re.findall(r"(?m)^Warning: (.*)", result.err)


def remedy(result):
    return re.search(r"use (--fit [a-z,]+)", result.err)[1]


@pytest.mark.parametrize(("count", "bad"), [(5, [2]), (12, [0, 5, 6]), (30, list(range(0, 30, 3)))])
@pytest.mark.parametrize("fault", ["flipped", "moved", "swapped"])
def test_outliers_are_named_and_leave_the_fit_of_the_other_rows(count, bad, fault):
    a = scattered(1, count, 25, 0.2)
    b = measured(a)
    b[bad] = {"flipped": b @ FLIP, "moved": b + 2 * np.eye(4, k=3), "swapped": np.roll(b, 1, axis=0)}[fault][bad]
    result = align(a, b)
    assert result.record["outliers"] == [row + 2 for row in bad] and len(warnings(result)) == 1
    others = align(np.delete(a, bad, axis=0), np.delete(b, bad, axis=0), "--pose --strict").record
    assert error(result.record) == pytest.approx(error(others), rel=0.03)
    assert result.record["residual"]["count"] == count - len(bad)


@pytest.mark.parametrize("rate_of_a", [50, 10])
def test_bad_rows_do_not_hide_a_delay_and_are_found_in_the_denser_log_too(rate_of_a):
    motion, t_a, t_b = Motion(1), np.arange(30 * rate_of_a) / rate_of_a, np.arange(600) / 20
    b, bad = measured(poses(motion(t_b))), np.arange(10, 590, 14)
    b[bad] = b[bad] @ scattered(2, len(bad), 60, 0)
    record = align(poses(motion(t_a)), b, "--no-pose", (t_a, t_b + 12.3)).record
    assert record["outliers"] == list(bad + 2) and abs(record["delay"] - 12.3) < 2e-3 and error(record)[0] < 0.1


def test_bad_rows_of_the_interpolated_log_do_not_leak_into_their_neighbours():
    t = np.arange(1000) / 50
    a, bad = poses(Motion(3)(t)), np.arange(5, 1000, 10)
    b = measured(a)
    a[bad] = a[bad] @ scattered(3, len(bad), 80, 0)
    record = align(a, b, "--no-pose", (t, t)).record
    assert set(bad + 2) <= set(record["outliers"]) and error(record)[0] < 0.05 and record["residual"]["rms"] < 0.6


def test_a_long_quiet_rest_does_not_make_outliers_of_the_motion():
    t = np.arange(1000) / 10
    a = poses(Motion(2)(np.maximum(t - 90, 0)))
    noise = np.concatenate((scattered(0, 900, 0.002, 0), scattered(0, 100, 0.4, 0)))
    record = align(a, W @ a @ M @ noise, "--no-pose --strict", (t, t)).record
    assert record["outliers"] == [] and error(record)[0] < 3 * record["sigma"]["body"] < 0.6


def test_the_only_pose_off_the_axis_is_no_outlier():
    a = np.concatenate((scattered(0, 20, [40, 0.05, 0.05], 0), scattered(0, 1, 30, 0)))
    assert error(align(a, measured(a), "--no-pose --strict").record)[0] < 2


def test_a_vibration_does_not_throw_the_delay_off():
    t = np.arange(600) / 200
    a = poses(Rotation.from_rotvec(1e-3 * np.sin(np.outer(t, [41, 47, 59]))))
    assert align(a, W @ a @ M, "--no-pose", (t, t)).record["residual"]["rms"] < 1e-6


def test_sigma_is_the_true_error_of_a_few_poses_far_from_the_origin():
    ratios = []
    for seed in range(12):
        a = scattered(seed, 8, 20, 0.2) + 1e3 * np.eye(4, k=3)
        record = align(a, measured(a, seed)).record
        sigma = [record["sigma"][side + part] for side in ("world", "body") for part in ("", "_translation")]
        ratios.append(np.divide([*error(record, "world"), *error(record)], sigma))
    assert np.sqrt(np.mean(np.square(ratios), axis=0)) == pytest.approx([1] * 4, abs=0.35)


def test_sigma_grows_with_noise_that_is_correlated_in_time():
    """Noise that keeps 0.9 of itself from row to row has the variance of a mean of (1 + 0.9) / (1 − 0.9) fewer rows."""
    a, white = scattered(0, 3000, 1, 0), np.random.default_rng(0).normal(0, 0.3, (3000, 3))
    for noise, gain in ((white, 1), (lfilter([0.19**0.5], [1, -0.9], white, axis=0), 19)):
        b = a @ M @ poses(Rotation.from_rotvec(noise, degrees=True))
        sigma = align(a, b, "--no-pose --fit body").record["sigma"]
        assert sigma["body"] == pytest.approx(0.3 * np.sqrt(3 * gain / 3000), rel=0.4) and sigma["world"] == 0


@pytest.mark.parametrize("scale", [0.001, 0.5, 1.1, 1000])
def test_a_scale_is_noticed_and_the_remedy_fits_it(scale):
    a = scattered(2, 20, 25, 0.2)
    b = measured(a)
    b[:, :3, 3] *= scale
    record = rotcli(f"align @a @b --pose --strict {remedy(align(a, b))}").record
    assert abs(record["scale"] - scale) < 4 * record["sigma"]["scale"] < 0.02 * scale and error(record)[1] < 0.004
    assert record["world"]["translation"]["vector"] == pytest.approx(scale * W[:3, 3], abs=0.004 * scale)


def test_with_a_scale_m_and_the_distances_are_in_a_s_unit():
    a = scattered(2, 20, 25, 0.2)
    b = measured(a)
    a[:, :3, 3] *= 1000
    b[:, :3, 3] /= 2
    write("a", a, unit="mm")
    write("b", b)
    line = "@a @b --pose --fit world,body,scale"
    record, summary = rotcli(f"align {line}").record, rotcli(f"diff {line} --align --summary").record["summary"]
    assert record["body"]["translation"] == {"vector": pytest.approx(1000 * M[:3, 3], abs=3), "unit": "mm"}
    assert record["scale"] == pytest.approx(0.5, 0.01) and 1 < record["residual"]["distance"] < 2.5
    assert (summary["distance"]["rms"], summary["distance"]["unit"]) == (
        pytest.approx(record["residual"]["distance"]),
        "mm",
    )


@pytest.mark.parametrize(
    ("count", "degrees", "metres", "leaves_open"),
    [
        (3, [40, 0.1, 0.1], [1, 1, 0], "share a translation along that axis"),
        (20, [40, 0, 0], [1, 1, 0], "share a translation along that axis"),
        (20, [40, 0, 0], 0, "share a turn about that axis, and a translation along that axis"),
        (20, 0, 1, "share a translation."),
        (20, 0, 0, "share a turn, and a translation."),
        (1, 20, 1, "share a turn, and a translation."),
    ],
)
def test_what_the_motion_leaves_open_is_named_and_stays_finite(count, degrees, metres, leaves_open):
    a = scattered(3, count, degrees, metres)
    result = align(a, measured(a))
    (warning,), record = warnings(result), result.record
    assert leaves_open in warning and not record["residual"]["unique"] and record["outliers"] == []
    assert error(record)[1] < min(0.25, record["sigma"]["body_translation"])
    assert error(record)[0] < 5 * record["sigma"]["body"] and (record["sigma"]["body"] < 2) == ("a turn" not in warning)


def test_the_remedy_for_one_axis_settles_it():
    a = scattered(3, 20, [40, 0, 0], 0)
    result = align(a, W @ a, "--no-pose")
    assert "(0, 0, 1)" in result.err
    assert error(rotcli(f"align @a @b --no-pose --strict {remedy(result)}").record, "world")[0] < 1e-9


def test_turning_on_the_spot_leaves_the_scale_at_one():
    a = scattered(4, 20, 25, 0)
    result = align(a, measured(a), "--pose --fit world,body,scale")
    assert result.record["scale"] == 1 and "scale" in warnings(result)[0] and error(result.record)[1] < 0.003


def test_each_mismatch_is_named_alone():
    a, flat = scattered(5, 20, 25, 0.3), scattered(5, 20, [40, 0, 0], [1, 1, 0])
    causes = [
        (a, scattered(6, 20, 25, 0.3), "same motion"),
        (a[:5], np.linalg.inv(measured(a[:5])), "is inverted"),
        (np.linalg.inv(flat), measured(flat), "is inverted"),
        (a, measured(a) * [1, 1, 1, -1], "positions do not"),
    ]
    for first, second, cause in causes:
        result = align(first, second)
        (warning,) = warnings(result)
        assert cause in warning and not result.record["residual"]["unique"] and error(result.record)[1] < 5


@pytest.mark.parametrize("noise", [0, 0.1])
def test_a_repeating_motion_gives_the_least_delay_and_says_so(noise):
    t = np.arange(600) / 20
    a = poses(Rotation.from_euler("ZYX", 0.5 * np.sin(np.outer(t, [2, 4, 8]) + np.arange(3))))
    result = align(a, a @ scattered(0, len(t), noise, 0), "--no-pose", (t, t + 7))
    assert "repeats" in warnings(result)[0] and not result.record["residual"]["unique"]
    assert result.record["delay"] == pytest.approx(7 - 2 * np.pi, abs=0.002)


def test_diff_compares_the_outliers_and_says_what_it_removed():
    a = scattered(7, 20, 25, 0.2)
    b = W @ a
    b[4] = b[4] @ FLIP
    write("a", a)
    write("b", b)
    result = rotcli("diff @a @b --pose --align --fit world")
    assert [record["difference"]["angle"] for record in result.records] == pytest.approx(180 * np.eye(20)[4], abs=1e-9)
    assert [record["difference"]["outlier"] for record in result.records] == [i == 4 for i in range(20)]
    assert re.search(r"removed a change of world \([0-9.]+° and 0.6403 m\)\.\n", result.err) and "line 6" in result.err


def test_rows_that_share_a_line_are_marked_one_by_one():
    rows = [dict(zip(["qw", "qx", "qy", "qz"], q)) for q in wxyz(randoms(9)).tolist()]
    Path("a").write_text(json.dumps(rows))
    Path("b").write_text(json.dumps([*rows[:8], rows[0]]))
    assert [record["difference"]["outlier"] for record in rotcli("diff @a @b --align").records] == [False] * 8 + [True]


def test_a_position_too_large_to_square_is_refused():
    a = scattered(9, 9, 25, 0.2)
    assert align(a, a + 1e200 * np.eye(4, k=3)).fails(2, "line 2", "too large")


def test_the_report_has_sigma_beside_each_value_and_a_csv_has_it_on_the_right():
    a = scattered(8, 12, 25, 0.2)
    header = align(a, measured(a), "--pose --csv --to quat").out.partition("\n")[0]
    assert header.partition("delay_s,")[2].startswith("residual_rms_deg,residual_max_deg,residual_distance_m,sigma_")
    in_m, in_mm = (rotcli(f"align @a @b --pose --to {form}").record["sigma"] for form in ("quat", "kuka"))
    assert in_mm["body_translation"] == pytest.approx(1000 * in_m["body_translation"])
    report = rotcli("align @a @b --pose", terminal=True).out
    assert report.count("±") == 4 and "not fitted" in report

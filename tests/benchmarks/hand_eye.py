"""Fits of simulated poses: hand-eye error beside OpenCV's, the scale beside evo's, and how honest sigma is."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import cv2
import numpy as np
from evo.core.trajectory import PosePath3D
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation
from timing import header, row

from rotcli.cli.main import run

TRIALS = 200
RATE = 10  # Hz.


def poses(turns, positions):
    matrices = np.tile(np.eye(4), (len(turns), 1, 1))
    matrices[:, :3, :3], matrices[:, :3, 3] = Rotation.from_rotvec(turns, degrees=True).as_matrix(), positions
    return matrices


def scattered(generator, count, degrees, metres):
    return poses(generator.normal(0, degrees, (count, 3)), generator.normal(0, metres, (count, 3)))


def wandering(generator, count, degrees, metres, rows):
    """Return noise whose correlation falls to 1/e over some rows: a first-order Gauss-Markov process."""
    kept = np.exp(-1 / rows)
    noise = lfilter([np.sqrt(1 - kept**2)], [1, -kept], generator.normal(size=(count + 5 * rows, 6)), axis=0)[-count:]
    return poses(degrees * noise[:, :3], metres * noise[:, 3:])


def smooth_motion(generator):
    speeds, phases = generator.uniform(0.3, 2.2, (3, 6)), generator.uniform(0, 6, (3, 6))

    def at(times):
        waves = np.sin(np.multiply.outer(times, speeds) + phases).sum(axis=1)
        return poses(25 * waves[:, :3], 0.5 * waves[:, 3:])

    return at


def with_outliers(generator, log, share):
    bad = generator.choice(len(log), round(share * len(log)), replace=False)
    log[bad] = log[bad] @ scattered(generator, len(bad), 30, 0.1)
    return log


def world_and_body(generator):
    return scattered(generator, 1, 60, 1)[0], scattered(generator, 1, 60, 0.1)[0]


def joined(r, t):
    return np.block([[np.array(r), np.reshape(t, (3, 1))], [np.zeros(3), 1]])


def aligned(a, b, *flags):
    for name, log in (("a.txt", a), ("b.txt", b)):
        np.savetxt(name, log[:, :3].reshape(-1, 12))
    with redirect_stdout(io.TextIOWrapper(io.BytesIO())), redirect_stderr(io.TextIOWrapper(io.BytesIO())):
        assert run(["align", "kitti:a.txt", "kitti:b.txt", "--pose", *flags, "-o", "fit.json"]) == 0
    return json.loads(Path("fit.json").read_text())


def sides(record):
    return [joined(record[side]["matrix"], record[side]["translation"]["vector"]) for side in ("world", "body")]


def errors(truth, estimate):
    """Return the angles of W and M from the truth in degrees, and then their distances."""
    apart = np.linalg.inv(truth) @ estimate
    return [*np.degrees(Rotation.from_matrix(apart[:, :3, :3]).magnitude()), *np.linalg.norm(apart[:, :3, 3], axis=1)]


def rms(values):
    return np.sqrt(np.mean(np.square(values), axis=0))


def opencv(a, b, method):
    """OpenCV solves A' X = Z B', where A' is the inverse of B and B' that of A. So X is W, and Z the inverse of M."""
    parts = [part for log in map(np.linalg.inv, (b, a)) for part in (list(log[:, :3, :3]), list(log[:, :3, 3:]))]
    solution = cv2.calibrateRobotWorldHandEye(*parts, method=method)
    return [joined(*solution[:2]), np.linalg.inv(joined(*solution[2:]))]


def hand_eye():
    solvers = {
        "rotcli": lambda a, b: sides(aligned(a, b)),
        "OpenCV, Shah": lambda a, b: opencv(a, b, cv2.CALIB_ROBOT_WORLD_HAND_EYE_SHAH),
        "OpenCV, Li": lambda a, b: opencv(a, b, cv2.CALIB_ROBOT_WORLD_HAND_EYE_LI),
    }
    header("Outliers", "Method", "W, degrees", "M, degrees", "W, mm", "M, mm")
    for share in (0, 0.1):
        generator, results = np.random.default_rng(0), {name: [] for name in solvers}
        for _ in range(TRIALS):
            (world, body), a = world_and_body(generator), scattered(generator, 20, 30, 0.3)
            b = with_outliers(generator, world @ a @ body @ scattered(generator, 20, 0.1, 0.001), share)
            for name, solve in solvers.items():
                results[name].append(errors([world, body], solve(a, b)))
        for name, result in results.items():
            row(f"{share:.0%}", name, *(f"{x:.3g}" for x in rms(result) * [1, 1, 1000, 1000]))


def scale():
    header("B is", "rotcli", "evo")
    cases = {"At A's origin": (0, 0), "On a lever arm": (1, 0), "At A's origin, with 10% outliers": (0, 0.1)}
    for name, (lever, share) in cases.items():
        generator, results = np.random.default_rng(0), []
        for _ in range(TRIALS):
            (world, body), a = world_and_body(generator), smooth_motion(generator)(np.arange(30 * RATE) / RATE)
            body[:3, 3] *= lever
            b = with_outliers(generator, world @ a @ body @ scattered(generator, len(a), 0.3, 0.01), share)
            b[:, :3, 3] *= (truth := generator.uniform(0.3, 3))
            evo = PosePath3D(poses_se3=list(b)).align(PosePath3D(poses_se3=list(a)), correct_scale=True)[2]
            results.append([aligned(a, b, "--fit", "world,body,scale")["scale"] / truth - 1, 1 / evo / truth - 1])
        row(name, *(f"{100 * x:.2g}%" for x in rms(results)))


def calibration(generator, count):
    """Return each part's error over its sigma, for separate poses."""
    (world, body), a = world_and_body(generator), scattered(generator, count, 30, 0.3)
    record = aligned(a, world @ a @ body @ scattered(generator, count, 0.3, 0.005))
    return in_sigmas(record, [world, body])


def two_logs(generator, seconds):
    """Return the same for two logs of a minute, whose noise is correlated over some seconds."""
    (world, body), motion, delay = world_and_body(generator), smooth_motion(generator), generator.uniform(-1, 1)
    times = np.arange(60 * RATE) / RATE
    noise = scattered(generator, len(times), 0.3, 0.005)
    if seconds:
        noise = wandering(generator, len(times), 0.3, 0.005, round(seconds * RATE))
    record = aligned(motion(times), world @ motion(times - delay) @ body @ noise, "--rate", str(RATE))
    return [*in_sigmas(record, [world, body]), abs(record["delay"] - delay) / record["sigma"]["delay"]]


def in_sigmas(record, truth):
    sigma = [record["sigma"][part] for part in ("world", "body", "world_translation", "body_translation")]
    return list(np.divide(errors(truth, sides(record)), sigma))


def coverage():
    cases = {f"{count} poses, white": (calibration, count) for count in (6, 30)}
    cases["60 s, white"] = two_logs, 0
    cases |= {f"60 s, correlated over {seconds} s": (two_logs, seconds) for seconds in (0.5, 2, 10)}
    header("Data and noise", "W", "M", "W's translation", "M's translation", "Delay")
    for name, (trial, size) in cases.items():
        generator = np.random.default_rng(0)
        ratios = np.array([trial(generator, size) for _ in range(TRIALS)])
        row(name, *(f"{np.mean(x <= 1):.0%}, {np.mean(x <= 2):.0%}" for x in ratios.T), *[""] * (5 - ratios.shape[1]))


if __name__ == "__main__":
    hand_eye()
    scale()
    coverage()

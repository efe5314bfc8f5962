"""Hand-eye calibration from a dozen noisy pose pairs, beside OpenCV's calibrateRobotWorldHandEye."""

import json
import subprocess
from pathlib import Path

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

TRIALS, PAIRS, TURN_NOISE, SHIFT_NOISE = 100, 12, np.radians(0.1), 0.001


def poses(generator, count, turn, shift):
    found = np.tile(np.eye(4), (count, 1, 1))
    found[:, :3, :3] = Rotation.from_rotvec(generator.normal(0, turn, (count, 3))).as_matrix()
    found[:, :3, 3] = generator.normal(0, shift, (count, 3))
    return found


def joined(r, t):
    return np.block([[np.array(r), np.reshape(t, (3, 1))], [np.zeros(3), 1]])


def ours(a, b):
    for name, log in (("hand.txt", a), ("eye.txt", b)):
        np.savetxt(Path(name), log[:, :3].reshape(-1, 12))
    line = ["rotcli", "align", "kitti:@hand.txt", "kitti:@eye.txt", "--pose"]
    record = json.loads(subprocess.check_output(line, stderr=subprocess.DEVNULL))
    return [joined(record[side]["matrix"], record[side]["translation"]["vector"]) for side in ("world", "body")]


def theirs(a, b, method):
    """OpenCV solves A' X = Z B', where A' is the inverse of B and B' that of A. So X is W, and Z the inverse of M."""
    parts = [part for log in map(np.linalg.inv, (b, a)) for part in (list(log[:, :3, :3]), list(log[:, :3, 3:]))]
    found = cv2.calibrateRobotWorldHandEye(*parts, method=method)
    return [joined(*found[:2]), np.linalg.inv(joined(*found[2:]))]


def main():
    solvers = {
        "rotcli": ours,
        "OpenCV, Shah's method": lambda a, b: theirs(a, b, cv2.CALIB_ROBOT_WORLD_HAND_EYE_SHAH),
        "OpenCV, Li's method": lambda a, b: theirs(a, b, cv2.CALIB_ROBOT_WORLD_HAND_EYE_LI),
    }
    generator, errors = np.random.default_rng(0), {name: [] for name in solvers}
    for _ in range(TRIALS):
        world, body, a = poses(generator, 1, 1, 1)[0], poses(generator, 1, 1, 0.1)[0], poses(generator, PAIRS, 0.5, 0.3)
        b = world @ a @ body @ poses(generator, PAIRS, TURN_NOISE, SHIFT_NOISE)
        for name, solve in solvers.items():
            apart = np.linalg.inv([world, body]) @ solve(a, b)
            turns = np.degrees(Rotation.from_matrix(apart[:, :3, :3]).magnitude())
            errors[name].append([*turns, *(1000 * np.linalg.norm(apart[:, :3, 3], axis=1))])
    print("| RMS error | W (°) | M (°) | W (mm) | M (mm) |\n|---|---|---|---|---|")
    for name, found in errors.items():
        print(f"| {name} | {' | '.join(f'{x:.3g}' for x in np.sqrt(np.mean(np.square(found), axis=0)))} |")


if __name__ == "__main__":
    main()

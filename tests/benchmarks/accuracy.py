"""The worst entry error of matrix → form → matrix in each library, against 50-digit arithmetic."""

import sys
import warnings
from pathlib import Path

import mpmath
import numpy as np
import spiceypy
from scipy.spatial.transform import Rotation
from transforms3d import axangles, euler

from rotcli import convert

sys.path.append(str(Path(__file__).parent.parent))
import exact


def by_rotcli(spec):
    return lambda m: convert(convert(m.ravel().tolist(), "matrix", spec), spec, "matrix")


THROUGH_EULER = {
    "rotcli": by_rotcli("euler:rad"),
    "SciPy": lambda m: Rotation.from_euler("ZYX", Rotation.from_matrix(m).as_euler("ZYX")).as_matrix(),
    "SPICE": lambda m: spiceypy.eul2m(*spiceypy.m2eul(m.T.copy(), 1, 2, 3), 1, 2, 3).T,
    "transforms3d": lambda m: euler.euler2mat(*euler.mat2euler(m, "rzyx"), "rzyx"),
}
THROUGH_AXIS = {
    "rotcli": by_rotcli("axis:rad"),
    "SciPy": lambda m: Rotation.from_rotvec(Rotation.from_matrix(m).as_rotvec()).as_matrix(),
    "SPICE": lambda m: spiceypy.axisar(*spiceypy.raxisa(m)),
    "transforms3d": lambda m: axangles.axangle2mat(*axangles.mat2axangle(m)),
}


def main():
    warnings.simplefilter("ignore")
    generator, repeats = np.random.default_rng(0), range(20)
    anywhere = [*exact.at_random(1000, generator)]
    cases = {
        "Euler 3-2-1, near gimbal lock": (
            THROUGH_EULER,
            [m for _ in repeats for m in exact.near_lock("321", False, generator)],
        ),
        "Euler 3-2-1, at random": (THROUGH_EULER, anywhere),
        "Axis and angle, near 0": (THROUGH_AXIS, [m for _ in repeats for m in exact.near_angle(0, generator)]),
        "Axis and angle, near 180°": (
            THROUGH_AXIS,
            [m for _ in repeats for m in exact.near_angle(mpmath.pi, generator)],
        ),
        "Axis and angle, at random": (THROUGH_AXIS, anywhere),
    }
    print(f"| Through | {' | '.join(THROUGH_EULER)} |\n|---|---|---|---|---|")
    for name, (libraries, matrices) in cases.items():
        given = [np.reshape(exact.rounded(m), (3, 3)) for m in matrices]
        worst = [max(map(exact.error, map(trip, given), matrices)) for trip in libraries.values()]
        print(f"| {name} | {' | '.join(f'{error:.1e}' for error in worst)} |")


if __name__ == "__main__":
    main()

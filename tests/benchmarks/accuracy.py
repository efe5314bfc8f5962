"""In each library: how many results are the nearest double, and the worst entry error of matrix → form → matrix."""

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
import truth
from support import rotcli, table


def by_rotcli(spec):
    return lambda m: convert(convert(m.ravel().tolist(), "matrix", spec), spec, "matrix")


def as_log(spec, matrices):
    there = rotcli(f"matrix --to {spec}", stdin=table(matrices))
    return rotcli("matrix --format text", stdin=there).numbers


def scipy_quaternion(rotation):
    return np.roll(rotation.as_quat(canonical=True), 1)


def spice_matrix(angles):
    return spiceypy.eul2m(*np.radians(angles[::-1]), 1, 2, 3).T.copy()


def spice_angles(q):
    return np.degrees(spiceypy.m2eul(spiceypy.q2m(q / np.linalg.norm(q)).T.copy(), 1, 2, 3))[::-1]


def true_matrix(angles):
    return truth.euler("321", truth.numbers(angles) / truth.radian("deg"))


# The true values, and those of SciPy and SPICE.
CONVERSIONS = {
    ("euler", "matrix"): (true_matrix, lambda v: Rotation.from_euler("ZYX", v, True).as_matrix(), spice_matrix),
    ("euler", "quat"): (
        lambda v: truth.forms(true_matrix(v))["quat"],
        lambda v: scipy_quaternion(Rotation.from_euler("ZYX", v, True)),
        lambda v: spiceypy.m2q(spice_matrix(v)),
    ),
    ("quat", "euler"): (
        lambda v: truth.euler_angles(truth.from_quaternion(truth.numbers(v)), "321"),
        lambda v: Rotation.from_quat(np.roll(v, -1)).as_euler("ZYX", True),
        spice_angles,
    ),
}


@mpmath.workdps(120)
def nearest_doubles(generator):
    """Each input is a double that is also a short decimal, so that all the libraries get the same number."""
    inputs = {
        "euler": generator.integers(-179, 180, (1000, 3)) / [1, 2, 1],
        "quat": np.round(Rotation.from_quat(generator.normal(size=(1000, 4))).as_quat() * 4096) / 4096,
    }
    print("| Conversion | rotcli | SciPy | SPICE |\n|---|---|---|---|")
    for (source, target), (true_values, *peers) in CONVERSIONS.items():
        rows = inputs[source]
        wanted = np.ravel([truth.nearest(true_values(row)) for row in rows])
        results = [[convert(row, source, target) for row in rows], *([peer(row) for row in rows] for peer in peers)]
        shares = [np.mean(np.ravel(result) == wanted) for result in results]
        print(f"| `{source}` → `{target}` | {' | '.join(f'{share:.1%}' for share in shares)} |")


THROUGH_EULER = {
    "rotcli, singly": by_rotcli("euler:rad"),
    "SciPy": lambda m: Rotation.from_euler("ZYX", Rotation.from_matrix(m).as_euler("ZYX")).as_matrix(),
    "SPICE": lambda m: spiceypy.eul2m(*spiceypy.m2eul(m.T.copy(), 1, 2, 3), 1, 2, 3).T,
    "transforms3d": lambda m: euler.euler2mat(*euler.mat2euler(m, "rzyx"), "rzyx"),
}
THROUGH_AXIS = {
    "rotcli, singly": by_rotcli("axis:rad"),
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
    nearest_doubles(np.random.default_rng(1))
    print(f"\n| Through | rotcli, a log | {' | '.join(THROUGH_EULER)} |\n|---|---|---|---|---|---|")
    for name, (libraries, matrices) in cases.items():
        given = [np.reshape(exact.rounded(m), (3, 3)) for m in matrices]
        log = as_log("euler:rad" if libraries is THROUGH_EULER else "axis:rad", given)
        results = [log, *(map(trip, given) for trip in libraries.values())]
        worst = [max(map(exact.error, result, matrices)) for result in results]
        print(f"| {name} | {' | '.join(f'{error:.1e}' for error in worst)} |")


if __name__ == "__main__":
    main()

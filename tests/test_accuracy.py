"""Round trips against 50-digit arithmetic, exact results, and the ranges of results."""

from itertools import product

import exact
import mpmath
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import close, listed, randoms, rotcli, table, wxyz

from rotcli import convert
from rotcli.core.euler import SEQUENCES
from rotcli.forms.presets import PRESETS
from rotcli.forms.table import FORMS as ALL_FORMS

FORMS = [name for name, form in ALL_FORMS.items() if not form.is_input_only]

GENERATOR = np.random.default_rng(3)
AWKWARD = {
    "identity": [*exact.near_angle(0, GENERATOR)],
    "half turn": [*exact.near_angle(mpmath.pi, GENERATOR)],
    "lock": [*exact.near_lock("321", False, GENERATOR), *exact.near_lock("123", False, GENERATOR)],
    "anywhere": [*exact.at_random(30, GENERATOR)],
}


def worst_round_trip(spec, matrices):
    """Go there and back one at a time, on floats, and all at once, on columns."""
    given = [exact.rounded(m) for m in matrices]
    singly = [convert(convert(m, "matrix", spec), spec, "matrix") for m in given]
    there = rotcli(f"matrix --to {spec}", stdin=table(given))
    together = rotcli("matrix --format text", stdin=there).numbers
    return max(exact.error(found, m) for results in (singly, together) for found, m in zip(results, matrices))


@pytest.mark.parametrize(("form", "place"), [x for x in product(FORMS, AWKWARD) if x != ("gibbs", "half turn")])
def test_every_form_round_trips(form, place):
    assert worst_round_trip(form, AWKWARD[place]) <= 2e-15


@pytest.mark.parametrize("extrinsic", [False, True])
@pytest.mark.parametrize("seq", SEQUENCES)
def test_every_convention_round_trips_at_gimbal_lock(seq, extrinsic):
    matrices = [*exact.near_lock(seq, extrinsic, np.random.default_rng(int(seq)))]
    assert worst_round_trip(f"euler:{seq}{':extrinsic' * extrinsic}", matrices) <= 2e-15


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("spec", [*FORMS, *PRESETS, "euler:213:extrinsic:rad:360", "quat:xyzw:inverse", "blender:zxy"])
def test_whatever_is_written_reads_back_with_no_flags(spec, form):
    truth = randoms(5)
    for count in (1, 5):
        written = rotcli(f"quat --to {spec} --format {form}", stdin=table(wxyz(truth)[:count]))
        found = [record["matrix"] for record in rotcli("convert --to matrix", stdin=written).records]
        assert close(found, truth.as_matrix()[:count])


@pytest.mark.parametrize("seq", ["321", "313", "123"])
def test_quarter_turns_are_exact(seq):
    angles = list(product((0, 90, 180, -90, 270), repeat=3))
    truth = Rotation.from_euler(seq.translate(str.maketrans("123", "XYZ")), angles, degrees=True).as_matrix().round()
    assert (np.array([r["matrix"] for r in rotcli(f"euler --seq {seq}", stdin=table(angles)).records]) == truth).all()
    assert [convert(row, f"euler:{seq}", "matrix") for row in angles] == truth.reshape(-1, 9).tolist()


def test_whole_turns_change_nothing():
    assert rotcli("euler 36000030 -40 -670").out == rotcli("euler 30 -40 50").out


@pytest.mark.parametrize(
    ("given", "angles"),
    [("30 90 10", [20, 90, 0]), ("30 -90 10", [40, -90, 0]), ("--seq 313 30 0 10", [40, 0, 0])],
)
def test_at_gimbal_lock_the_third_angle_is_zero(given, angles):
    found = rotcli(f"euler {given}").record["euler"]
    assert found["gimbal_lock"] and found["angles"][1:] == angles[1:] and close(found["angles"], angles, 1e-13)


def test_results_are_in_their_ranges():
    assert rotcli("euler -180 0 -180").record["euler"]["angles"] == [180, 0, 180]
    assert close(rotcli("euler 0 100 0").record["euler"]["angles"], [180, 80, 180], 1e-13)
    assert rotcli("axis z 270").record["axis"] == {"vector": [0, 0, -1], "angle": 90, "unit": "deg"}
    assert rotcli("axis 0 -1 0 180").record["quat"] == {"w": 0, "x": 0, "y": 1, "z": 0}


def test_a_quaternion_that_was_read_keeps_its_sign():
    assert rotcli("quat", stdin=rotcli("quat -0.6 0 0 0.8")).record["quat"] == {"w": -0.6, "x": 0, "y": 0, "z": 0.8}


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_any_length_is_a_direction(scale):
    assert close(
        rotcli("axis", listed([scale, 2 * scale, 2 * scale, 50])).record["axis"]["vector"], [1 / 3, 2 / 3, 2 / 3]
    )
    assert close(rotcli("quat", listed([scale, scale, 0, 0])).record["axis"]["angle"], 90)


def test_rodrigues_forms_agree_with_scipy():
    truth = randoms(20)
    found = rotcli("quat --to rotvec,mrp,gibbs,skew", stdin=table(wxyz(truth))).records
    assert close([r["rotvec"]["vector"] for r in found], truth.as_rotvec())
    assert close([r["mrp"] for r in found], truth.as_mrp())
    assert close([r["gibbs"] for r in found], truth.as_quat()[:, :3] / truth.as_quat()[:, 3:], 1e-12)
    assert close([np.array(r["skew"]) @ [1, 2, 3] for r in found], np.cross(truth.as_rotvec(), [1, 2, 3]))

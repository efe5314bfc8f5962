"""The papers' tables and closed forms, and the 24 Euler conventions beside SciPy and SPICE."""

import numpy as np
import papers
import pytest
import spiceypy
from scipy.spatial.transform import Rotation
from support import close, listed, randoms, rotcli, table

from rotcli.core.euler import SEQUENCES

ANGLES = np.random.default_rng(1).uniform(-np.pi, np.pi, (20, 3))
H = 0.707106781186548  # As Appendix A prints it.
APPENDIX_A = {"0": (1, 0), "pi/4": (H, H), "pi/2": (0, 1), "3*pi/4": (-H, H), "pi": (-1, 0), "5*pi/4": (-H, -H)}


@pytest.mark.parametrize("axis", [1, 2, 3])
@pytest.mark.parametrize("angle", APPENDIX_A)
def test_kis_appendix_a(axis, angle):
    found = rotcli(f"euler --seq {axis} {angle}").record["dcm"]
    assert close(found, papers.kis_elementary(axis, *APPENDIX_A[angle]), 1e-15)


@pytest.mark.parametrize("seq", ["321", "313"])
def test_kis_forward_and_reverse(seq):
    turns = [
        np.array(papers.kis_elementary(int(axis), np.cos(angle), np.sin(angle)))
        for axis, angle in zip(seq, np.radians([30, -40, 50]))
    ]
    product = turns[2] @ turns[1] @ turns[0]
    assert close(rotcli(f"euler --seq {seq} 30 -40 50").record["dcm"], product, 1e-15)
    assert close(rotcli(f"euler --seq {seq[::-1]} -50 40 -30").record["dcm"], product.T, 1e-15)


@pytest.mark.parametrize(
    ("command", "closed_form"),
    [("euler --seq 321", papers.kis_321), ("euler --seq 313", papers.kis_313), ("opk", papers.tewinkel)],
)
def test_closed_forms(command, closed_form):
    found = [record["dcm"] for record in rotcli(f"{command} --rad", stdin=table(ANGLES)).records]
    assert close(found, [closed_form(*angles) for angles in ANGLES], 1e-15)


def test_tewinkel_direction_angles():
    record = rotcli("opk --rad 0.3 -0.7 2.1 --to direction-angles").record
    assert close(record["direction_angles"]["angles"], np.arccos(papers.tewinkel(0.3, -0.7, 2.1)))


def test_peng_steps():
    for a, b, c in ANGLES.tolist():
        assert close(rotcli(f"chain --rad 1,2:{a} 2,3:{b} 1,3:{c}").record["dcm"], papers.peng(a, b, c), 1e-15)
        assert close(rotcli(f"euler --rad --seq 312 {a} {b} {-c}").record["dcm"], papers.peng(a, b, c), 1e-15)


def test_patera_both_ways():
    for a, b in np.random.default_rng(2).normal(size=(20, 2, 3)):
        record = rotcli("pivot", listed([a, b])).record
        r = papers.patera(a / np.linalg.norm(a), b / np.linalg.norm(b))
        assert close(record["matrix"], r, 2e-15)
        assert close(papers.patera(**record["pivot"]), r, 3e-15)
        assert np.dot(*record["pivot"].values()) >= 0


def test_clocking_turns_both_pivots_about_the_axis():
    plain, clocked = (rotcli(f"pivot {x}", stdin=rotcli("axis 1 2 2 50")).record["pivot"] for x in ("", "--clock 70"))
    turn = Rotation.from_rotvec(np.radians(70) * np.array([1, 2, 2]) / 3)
    assert close(turn.apply([plain["a"], plain["b"]]), [clocked["a"], clocked["b"]])


def test_pivots_through_a_vector():
    pair = rotcli("pivot --through 1,0,0", stdin=rotcli("axis 1 2 2 50")).record["pivot"]
    assert close(pair["b"], np.array([0, 1, -1]) / np.sqrt(2))
    assert "along the axis" in rotcli("pivot --through 2,4,4", stdin=rotcli("axis 1 2 2 50")).err


@pytest.mark.parametrize("extrinsic", [False, True])
@pytest.mark.parametrize("seq", SEQUENCES)
def test_euler_conventions_agree_with_scipy_and_spice(seq, extrinsic):
    letters = seq.translate(str.maketrans("123", "xyz" if extrinsic else "XYZ"))
    spec, truth = f"euler:{seq}:rad{':extrinsic' * extrinsic}", randoms(50)
    angles = truth.as_euler(letters)
    found = rotcli(f"matrix --to {spec} --format text", stdin=table(truth.as_matrix())).numbers
    assert close(found, angles, 1e-13)
    dcms = rotcli(f"convert --from {spec} --to dcm --format text", stdin=table(angles)).numbers.reshape(-1, 3, 3)
    assert close(dcms, truth.inv().as_matrix(), 2e-15)
    last_first = slice(None, None, 1 if extrinsic else -1)  # SPICE's order.
    axes = [int(digit) for digit in seq[last_first]]
    assert close(dcms, [spiceypy.eul2m(*row[last_first], *axes) for row in angles], 2e-15)
    assert close(found, [spiceypy.m2eul(dcm.copy(), *axes)[last_first] for dcm in dcms], 1e-13)

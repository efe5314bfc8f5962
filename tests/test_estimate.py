"""mean, align and random, beside SciPy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from scipy.stats import kstest
from support import apart, close, from_wxyz, listed, randoms, rotcli, table, wxyz

GENERATOR = np.random.default_rng(10)
CLOUD = randoms(1)[0] * Rotation.from_rotvec(GENERATOR.normal(0, 0.3, (9000, 3)))
WEIGHTS = GENERATOR.uniform(0, 2, 9000)


@pytest.mark.parametrize("weighted", [False, True])
def test_mean(weighted):
    log = table(np.c_[wxyz(CLOUD) * GENERATOR.choice([-1, 1], (9000, 1)), WEIGHTS], "qw,qx,qy,qz,trust")
    result = rotcli("mean", *["--weights", "trust"] * weighted, stdin=log)
    truth = CLOUD.mean(WEIGHTS if weighted else None)
    angles, spread = np.degrees((truth.inv() * CLOUD).magnitude()), result.record["spread"]
    assert apart(result.rotation, truth) < 1e-14 and spread["unique"] and spread["count"] == 9000
    rms = np.sqrt(np.average(angles**2, weights=WEIGHTS if weighted else None))
    assert close([spread["rms"], spread["max"]], [rms, angles.max()], 1e-11)


def test_mean_of_operands():
    truth = Rotation.from_rotvec([[0, 0, 10], [20, 0, 0]], degrees=True).mean([3, 1])
    assert apart(rotcli("mean z:10 x:20 --weights 3,1").rotation, truth) < 1e-15
    assert "not unique" in rotcli("mean z:0 z:180").err
    assert rotcli("mean z:1 z:2 --weights 1,-1").fails(2, "not a weight")


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("header", ["", "bx,by,bz,rx,ry,rz,weight"])
def test_align_is_scipy_s_and_never_a_reflection(header, mirror):
    body = GENERATOR.normal(size=(30, 3)) * [3, 2, 1]
    reference = mirror * randoms(1)[0].apply(body) + GENERATOR.normal(0, 0.05, (30, 3))
    truth, _ = Rotation.align_vectors(reference, body, WEIGHTS[:30])
    result = rotcli("align", stdin=table(np.c_[body, reference, WEIGHTS[:30]], header))
    assert apart(result.rotation, truth) < 1e-13
    cosines = (
        np.sum(truth.apply(body) * reference, axis=1) / np.linalg.norm(body, axis=1) / np.linalg.norm(reference, axis=1)
    )
    assert close(result.record["residual"]["max"], np.degrees(np.arccos(cosines.min())), 1e-9)


@pytest.mark.parametrize("end", [[0, 1, 0], [1, 2, 3], [-1, -2, -3], [-1, -2, -3 + 1e-9], [2, 4, 6 + 1e-9]])
def test_one_pair_gives_the_shortest_turn(end):
    a, b = np.array([1, 2, 3]) / np.sqrt(14), end / np.linalg.norm(end)
    result = rotcli("align 1 2 3", listed(end, " "))
    assert close(result.rotation.apply(a), b) and "twist" in result.err
    assert close(result.rotation.magnitude(), np.arctan2(np.linalg.norm(np.cross(a, b)), a @ b))


def test_random_is_seeded_and_uniform():
    assert rotcli("random --seed 1").out == rotcli("random --seed 1").out != rotcli("random --seed 2").out
    found = from_wxyz(rotcli("random --count 10000 --seed 1 --to quat --format text").numbers)
    assert len(found) == 10_000 and kstest(found.magnitude(), lambda x: (x - np.sin(x)) / np.pi).pvalue > 0.01
    assert all(kstest(x, "uniform", (-1, 2)).pvalue > 0.001 for x in found.as_matrix().reshape(-1, 9).T)


def test_a_bad_weight_is_a_bad_row():
    log = "yaw,pitch,roll,trust\n10,0,0,1\n90,0,0,x\n90,0,0,-1\n20,0,0,1\n"
    assert rotcli("mean --weights trust", stdin=log).fails(2, "line 3")
    assert close(rotcli("mean --weights trust --skip-bad", stdin=log).record["euler"]["angles"], [15, 0, 0], 1e-13)

"""identify, on numbers made by SciPy under conventions chosen at random."""

import json
import random
import shlex

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import close, listed, randoms, rotcli, wxyz

SEQUENCES = [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]
OCTAHEDRAL = Rotation.create_group("O")
TRIALS = 500


def convention(chance):
    """Return a function that writes a rotation in some convention."""
    kind = chance.choice(["euler"] * 4 + ["quat", "quat", "matrix", "rotvec"])
    seq, degrees = chance.choice([str.lower, str.upper])(chance.choice(SEQUENCES)), chance.random() < 0.5
    order, signs = chance.sample(range(3), 3), [chance.choice([1, 1, 1, -1]) for _ in range(3)]
    inverse, scalar_first = chance.random() < 0.3, chance.random() < 0.5
    forms = {
        "euler": lambda r: r.as_euler(seq, degrees=degrees)[order] * signs,
        "quat": lambda r: wxyz(r) if scalar_first else r.as_quat(),
        "matrix": lambda r: r.as_matrix().ravel(),
        "rotvec": lambda r: r.as_rotvec(degrees=degrees),
    }
    return lambda r: forms[kind](r.inv() if inverse else r)


def typed(numbers):
    return ",".join(f"{x:.4f}" for x in numbers)


def asymmetric(count, seed):
    """Return rotations whose matrix entries all differ in size, from each other and from 0 and 1."""
    pool = randoms(20 * count, seed)
    sizes = np.sort(np.c_[abs(pool.as_matrix()).reshape(-1, 9), np.zeros(len(pool)), np.ones(len(pool))])
    return pool[np.flatnonzero(np.diff(sizes).min(axis=1) > 0.01)[:count]]


def matches(*words):
    return json.loads(rotcli("identify", *words).out)["matches"]


def run_command(match):
    words = shlex.split(match["command"])
    assert words[0] == "rotcli" and words[-2:] == ["--format", "text"]
    return rotcli(words[1:]).numbers


def test_a_random_convention_is_recovered():
    """The best match must also turn a rotation that it has not seen into the right numbers."""
    chance, unseen = random.Random(1), Rotation.from_rotvec([0.5, -1.1, 0.8])
    rotations = asymmetric(TRIALS, 1)
    assert len(rotations) == TRIALS
    for r in rotations:
        write = convention(chance)
        best = matches(f"quat:{typed(wxyz(r))}", typed(write(r)))[0]
        found = rotcli("convert --to matrix", f"{best['second']}:{listed(write(unseen))}").record["matrix"]
        assert close(found, unseen.as_matrix(), 1e-12)


def test_unrelated_numbers_do_not_match():
    chance = random.Random(2)
    for a, b in zip(randoms(TRIALS, 2), randoms(TRIALS, 3)):
        result = rotcli("identify", typed(convention(chance)(a)), typed(convention(chance)(b)))
        assert result.code == 1 and json.loads(result.out) == {"matches": []}


def same_rotation(found, expected, spec):
    return rotcli("diff --within 0.05", f"{spec}:{listed(found)}", f"{spec}:{listed(expected)}").code == 0


@pytest.mark.parametrize("relabel", [False, True])
def test_with_both_sides_unknown_the_command_turns_one_into_the_other(relabel):
    chance = random.Random(3)
    for r in asymmetric(30, 4):
        other = OCTAHEDRAL[chance.randrange(24)] * r * OCTAHEDRAL[chance.randrange(24)] if relabel else r
        first, second = convention(chance)(r), (other.as_matrix().ravel() if relabel else convention(chance)(other))
        best = matches(",".join(f"{x:.6f}" for x in first), ",".join(f"{x:.6f}" for x in second))[0]
        assert same_rotation(run_command(best), second, best["second"])


def test_presets_are_named_and_repeats_merged():
    (match,) = matches("kuka:30,20,10", "0.0381,0.1893,0.2393,0.9515")
    assert match["second"] == "quat:xyzw" and "ros:quat" in match["presets"]["second"] and "ros" in match["sentence"]
    assert close(run_command(match), [0.0381, 0.1893, 0.2393, 0.9515], 5e-5) and 0 < match["residual"] < 0.01


def test_a_pix4d_export_needs_other_axes():
    matrix = "-0.49632902,0.86794436,-0.01816834,0.866499,0.49400146,-0.07170802,-0.05326339,-0.05133362,-0.99726018"
    best = matches("-2.946680,3.053212,119.804001", matrix)[0]
    assert best["body"] and close(run_command(best), json.loads(f"[{matrix}]"), 1e-7)


def test_a_further_pair_narrows_a_symmetric_sample():
    symmetric = ("30,0,0", "0.9659,0,0,0.2588")
    assert "too symmetric" in rotcli("identify", *symmetric).err and len(matches(*symmetric)) > 1
    assert len(matches(*symmetric, "30,20,10", "0.9515,0.0381,0.1893,0.2393")) == 1


def test_whole_degrees_are_exact_if_they_can_be():
    assert [match["second"] for match in matches("kuka:30,20,10", "-1.116,22.242,28.452")] == ["euler:123"]
    assert matches("kuka:30,20,10", "quat:0.951052,0.038977,0.191105,0.239718")


def test_within_overrides_the_digits():
    rough = ("kuka:30.0000,20.0000,10.0000", "10.2000,20.0000,30.0000")
    assert not matches(*rough) and "fanuc:angles" in matches(*rough, "--within", "0.5")[0]["presets"]["second"]

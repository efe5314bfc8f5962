"""EBSD maps and RELION's particles."""

import numpy as np
import pytest
from support import apart, as_people_save_it, assert_survives_damage, listed, randoms, rotcli

R = randoms(3, seed=7)


def read(text, more=""):
    return rotcli(f"convert --to quat {more}", stdin=text)


def rows(pattern, angles, separator=" "):
    return "".join(pattern.format(listed(row, separator)) + "\n" for row in angles)


ANG = (
    "# MaterialName  Nickel\n# Formula Ni\n# GRID: HexGrid\n# NCOLS_ODD: 2\n# NCOLS_EVEN: 1\n# NROWS: 3\n#\n"
    + rows("  {} 0.5 1.5 80.1 0.9 0 1 0.4", R.as_euler("ZXZ") % (2 * np.pi))
    + "12.56637 12.56637 12.56637 1 1 0 0 0 1 180\n1 1 1 2 1 0 -1.000 0 1 180\n"
)
CTF = (
    "Channel Text File\nPrj\tmap.cpr\nXCells\t2\nYCells\t2\nAcqE1\t0\nPhases\t1\n3.5;3.5;3.5\t90;90;90\tNickel\t11\n"
    "Phase\tX\tY\tBands\tError\tEuler1\tEuler2\tEuler3\tMAD\n0\t0\t0\t0\t3\t0\t0\t0\t0\n"
    + rows("1\t0.5\t1.5\t7\t0\t{}\t0.3", R.as_euler("ZXZ", degrees=True) % 360, "\t")
)
OPTICS = "# version 30001\n\ndata_optics\n\nloop_\n_rlnOpticsGroup #1\n_rlnVoltage #2\n1 300\n\n"
PARTICLES = "loop_\n_rlnImageName #1\n_rlnAnglePsi #2\n_rlnAngleTilt #3\n_rlnAngleRot #4\n" + rows(
    '"1@my stack.mrcs" {}', R.as_euler("ZYZ", degrees=True)[:, ::-1]
)
STAR = f"{OPTICS}data_particles\n\n{PARTICLES}"
FILES = pytest.mark.parametrize("text", [ANG, CTF, STAR], ids=["ang", "ctf", "star"])


@FILES
def test_the_angles_are_read_by_the_format_s_convention(text):
    for saved in (text, *as_people_save_it(text)):
        assert apart(read(saved, "--strict").rotation, R) < 1e-12


@FILES
def test_damage_is_survived(text):
    assert_survives_damage(text)


def test_points_that_were_not_indexed_are_counted():
    assert "left out 2 samples" in read(ANG).err and "left out 1 sample" in read(CTF).err


def test_other_columns_pass_through():
    assert float(read(ANG).records[0]["data"]["CI"]) == 0.9
    assert list(read(CTF).records[0]["data"]) == ["Phase", "X", "Y", "Bands", "Error", "MAD"]
    assert read(STAR).records[0]["data"] == {"rlnImageName": "1@my stack.mrcs"}


def test_a_ctf_with_decimal_commas():
    assert apart(read(CTF.replace(".", ",")).rotation, R) < 1e-12


def test_older_and_looser_star_files():
    assert apart(read(f"data_\n{PARTICLES}").rotation, R) < 1e-12
    rot, tilt, psi = R[0].as_euler("ZYZ", degrees=True)
    single = f"data_\n_rlnAngleTilt {tilt} # degrees\n_rlnAngleRot {rot}\n_rlnAnglePsi {psi}\n"
    assert apart(read(single).rotation, R[0]) < 1e-12
    two = f"data_a\n{PARTICLES}data_b\n{PARTICLES}"
    assert read(two).fails(2, "--select data_b") and len(read(two, "--select data_b").records) == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ANG.replace("NROWS: 3", "NROWS: 4"), "cut short"),
        (CTF.replace("XCells\t2", "XCells\t3"), "cut short"),
        (CTF.replace("AcqE1\t0", "AcqE1\t90"), "not applied"),
        (CTF[: CTF.index("1\t0.5")] + "1\t0\t0\t7\t0\t1\t2\t3\t0.3\n" * 20, "may be radians"),
    ],
    ids=["short ang", "short ctf", "acquisition", "small angles"],
)
def test_doubts_are_warnings(text, words):
    result = read(text, "--strict")
    assert result.code == 1 and words in result.err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ANG + "1 1 1 2\n", "line 13: there are 4 columns"),
        (ANG + "80 25 33 2 1 0 0.5 0 1 1\n", "radians"),
        (CTF + "1\t0\t0\t7\t0\t10\t20\t3\n", "8 columns"),
        (CTF[:60], "cut short"),
        (STAR + "name 1 2\n", "3 columns for 4 labels"),
        (STAR + "name 1 2 x\n", "not a number"),
        (OPTICS, "It holds: data_optics (rlnOpticsGroup, rlnVoltage)"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_are_refused(text, words):
    assert read(text).fails(2, words)


@pytest.mark.parametrize("mark", ["MaterialName", "# GRID", "Channel Text File", "_rlnAngleRot"])
def test_a_table_that_holds_a_mark_is_still_a_table(mark):
    assert read(f"qw,qx,qy,qz,note\n1,0,0,0,{mark}\n").code == 0

"""A remedy that a message names is run on the same input, and works."""

import re
import shlex

import pytest
from scipy.spatial.transform import Rotation
from support import apart, rotcli

Z = Rotation.from_quat([0, 0, 0.6, 0.8])
ROWS = "0.28 -0.96 0\n0.96 0.28 0\n0 0 1\n"
ENTRIES = ",".join(f"r{i}{j}" for i in "123" for j in "123")


@pytest.mark.parametrize(
    ("command", "text", "remedy", "again"),
    [
        ("quat", "q1,q2,q3,q4\n0,0,0.6,0.8", "--order", "quat --order xyzw"),
        ("invert", "q1,q2,q3,q4\n0,0,-0.6,0.8", "quat:xyzw", "invert --from quat:xyzw"),
        ("euler", "# XYZ\n0 0 73.739795", "--seq xyz --extrinsic", "euler --seq xyz --extrinsic"),
        ("convert --from euler", "# YXZ\n0 0 73.739795", "euler:yxz", "convert --from euler:yxz"),
        ("quat", "5 1 2 3 0 0 0.6 0.8\n" * 2, "--from tum", "quat --from tum"),
        ("quat", "5 0.8 0 0 0.6\n" * 2, "--columns", "quat --columns 2-5"),
        ("convert --from threejs", ROWS, "--from matrix", "convert --from matrix"),
        ("convert", f"{ENTRIES}\n0.28,-0.96,0,0.96,0.28,0,0,0,1", "--from matrix", "convert --from matrix"),
        ("convert", '{"rotation": [0, 0, 0.6, 0.8]}', "quat:xyzw", "convert --from quat:xyzw"),
        ("convert --from mrp", "w=0.8 x=0 y=0 z=0.6", "Leave out the spec", "convert"),
        ("euler --seq 313", "yaw=73.739795 pitch=0 roll=0", "convert --to", "convert"),
        ("matrix", "0.56 -1.92 0 1.92 0.56 0 0 0 2", "--fix", "matrix --fix"),
        ("quat", "w,x,y,z\n0.8,0,0,0.6\n1,,,\n", "--skip-bad", "quat --skip-bad"),
        ("euler", "roll,pitch,yaw\n0,0,1.287002\n0,0,1.287002", "--rad", "euler --rad"),
        ("convert --from ur --deg", "0 0 1.287002", "ur:rad", "convert --from ur:rad --deg"),
        ("quat", "0.28 -0.96 0 1\n0.96 0.28 0 2\n0 0 1 3\n0 0 0 1", "the matrix command", "matrix"),
    ],
)
def test_the_remedy_works(command, text, remedy, again):
    assert remedy in rotcli(command, stdin=text).err
    assert apart(rotcli(f"{again} --to quat", stdin=text).rotation, Z) < 1e-6


@pytest.mark.parametrize(
    "text",
    [
        "qw,qx,qy,qz,gimbal_quat_w,gimbal_quat_x,gimbal_quat_y,gimbal_quat_z\n1,0,0,0,0.8,0,0,0.6",
        "imu1_w,imu1_x,imu1_y,imu1_z,imu12_w,imu12_x,imu12_y,imu12_z\n1,0,0,0,0.8,0,0,0.6",
        "Left Arm roll,Left Arm pitch,Left Arm yaw,Arm qw,Arm qx,Arm qy,Arm qz\n0,0,0,0.8,0,0,0.6",
        "w,x,y,z,w,x,y,z\n1,0,0,0,0.8,0,0,0.6",
        "A = [1 0 0 0]\nB = [0.8 0 0 0.6]",
    ],
)
def test_each_listed_select_picks_its_own_rotation(text):
    selects = re.findall(r"--select ('[^']+'|\w+)", rotcli("quat", stdin=text).err)
    first, second = (rotcli(f"quat --to quat --select {select}", stdin=text).rotation for select in selects)
    assert first.magnitude() == 0 and apart(second, Z) < 1e-15
    assert [record["select"] for record in rotcli("inspect --from quat", stdin=text).records][-1:] == shlex.split(
        selects[1]
    )


def test_every_listed_column_name_is_taken_by_columns():
    text = '"first, of all",a rather long name that goes on for more than forty letters,b (1),b (2),t\n0.8,0,0,0.6,5\n'
    listed = rotcli("quat", stdin=text).err.partition("They are: ")[2].removesuffix(", t.\n")
    assert apart(rotcli("quat --to quat --columns", listed, stdin=text).rotation, Z) < 1e-15


@pytest.mark.parametrize(
    "numbers", ["1 2 3 0 1 4 5 6 0", "0.28 0.96 0 0.96 0.28 0 0 0 -1", "0.28 -0.69 0 0.96 0.28 0 0 0 1"]
)
def test_fix_is_not_offered_far_from_a_rotation(numbers):
    result = rotcli(f"matrix {numbers}")
    assert result.code == 1 and "--fix" not in result.err


def test_a_preset_is_not_advised_against_itself():
    assert "--from tum" not in rotcli("convert --from tum", stdin="a 1 2 3 0 0 0 1\n" * 2).err

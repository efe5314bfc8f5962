"""Motion capture: BVH, Motive, Qualisys and OpenSim."""

import numpy as np
import pytest
from formats_support import assert_one_pass_gives_each_series
from scipy.spatial.transform import Rotation
from support import (
    apart,
    as_people_save_it,
    assert_survives_damage,
    close,
    listed,
    quaternions_of,
    randoms,
    rotcli,
    table,
    wxyz,
)

HIP, KNEE = randoms(3, seed=1), randoms(3, seed=2)
PLACES = np.arange(9).reshape(3, 3) + 0.5
TIMES = [0, 0.1, 0.2]


def read(data, options="--select knee"):
    return rotcli(f"convert --to quat --format json --no-pose {options}", stdin=data)


def holds(result, expected):
    found = quaternions_of(result)
    return len(found) == len(expected) and apart(found, expected) < 1e-12


def times(result):
    return [float(record["data"]["time (s)"]) for record in result.records]


def positions(data, options, to="quat"):
    return rotcli(f"convert --to {to} --pose --format text {options}", stdin=data).numbers[:, :3]


BVH = """HIERARCHY
ROOT hip
{
  OFFSET 0 0 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT toe {
    OFFSET 0 0 1
    CHANNELS 1 Yrotation
    End Site
    {
      OFFSET 7 7 7
    }
  }
  JOINT left knee
  {
    OFFSET 1 2 3
    CHANNELS 3 Yrotation Zrotation Xrotation
    End Site
    {
      OFFSET 9 9 9
    }
  }
}
MOTION
Frames: 3
Frame Time: .1
""" + table(
    np.column_stack([PLACES, HIP.as_euler("ZXY", degrees=True), [10, 20, 30], KNEE.as_euler("YZX", degrees=True)]),
    separator=" ",
)


def motive(kind="Quaternion", is_new=True):
    def turns(rotations):
        if kind == "Quaternion":
            return rotations.as_quat()
        return rotations.as_euler(kind, degrees=True)[:, np.argsort(list(kind))]

    axes = "XYZW" if kind == "Quaternion" else "XYZ"
    quantities = [("Rotation", axis) for axis in axes] + [("Position", axis) for axis in "XYZ"]
    columns = [("Rigid Body", "hip", '"1"', "", *pair) for pair in [*quantities, ("Mean Marker Error", "")]]
    columns += [("Bone", "knee", '"2"', "hip", *pair) for pair in quantities]
    columns += [("Marker", "knee", '"3"', "", "Position", axis) for axis in "XYZ"]
    labels = [",Type", ",Name", ",ID", ",Parent", ",", "Frame,Time (Seconds)"]
    if not is_new:
        labels = [",", ",", ",", None, ",", "Frame,Time"]
    headings = [",".join([label, *cells]) for label, cells in zip(labels, zip(*columns)) if label]
    first = f"Format Version,1.23,Take Name,a,Total Exported Frames,3,Rotation Type,{kind},Length Units,Millimeters"
    rows = np.column_stack([range(3), TIMES, turns(HIP), PLACES, [0.25] * 3, turns(KNEE), -PLACES, PLACES])
    return "\n".join([first, "", *headings, table(rows)])


def qualisys(has_times=True, has_labels=True):
    def body(rotation, place):
        return listed([*place, 1, 2, 3, 0.25, *rotation.as_matrix().T.ravel()], "\t") + "\t"

    lines = ["NO_OF_FRAMES\t3", "NO_OF_BODIES\t2", "FREQUENCY\t10", "DATA_INCLUDED\t6D", "BODY_NAMES\thip\tknee"]
    labels = ["hip X", "Y", "Z", "Roll", "Pitch", "Yaw", "Residual", *(f"Rot[{i}]" for i in range(9))]
    if has_labels:
        lines.append("\t".join(["Frame", "Time", *labels] if has_times else labels))
    for i in range(3):
        leading = f"{i + 1}\t{TIMES[i]}\t" if has_times else ""
        lines.append(f"{leading}{body(HIP[i], PLACES[i])}\t{body(KNEE[i], -PLACES[i])}")
    return "\n".join(lines) + "\n"


OPENSIM = "DataRate=10\nDataType=Quaternion\nversion=3\nendheader\ntime\thip\tknee\n" + "".join(
    f"{time}\t{listed(a)}\t{listed(b)}\n" for time, a, b in zip(TIMES, wxyz(HIP), wxyz(KNEE))
)
FILES = {"bvh": BVH, "motive": motive(), "qualisys": qualisys(), "opensim": OPENSIM}
LAYOUTS = {
    "old motive": motive(is_new=False),
    "motive with decimal commas": motive().replace(",", ";").replace(".", ","),
    "motive below a title, with spaces": "Take 1\n" + motive().replace(",", ", "),
    "qualisys below a version, with commas": "FILE_VERSION,2.0.0\n" + qualisys().replace("\t", ","),
    "qualisys with no times": qualisys(has_times=False),
    "qualisys with no labels": qualisys(has_labels=False),
    "qualisys with neither": qualisys(has_times=False, has_labels=False),
}


@pytest.mark.parametrize("name", FILES | LAYOUTS)
def test_each_format_is_read_however_it_was_saved(name):
    text = (FILES | LAYOUTS)[name]
    assert holds(read(text, "--select hip"), HIP)
    for data in [text, *as_people_save_it(text)]:
        result = read(data)
        assert holds(result, KNEE) and times(result) == TIMES and "Warning" not in result.err


@pytest.mark.parametrize("name", FILES)
def test_damage_gives_an_answer_or_one_error(name):
    alone = {
        "motive": motive().replace("Bone,", "Marker,").replace("Error,Rotation", "Error,Other"),
        "qualisys": "".join("\t".join(line.split("\t")[:18]) + "\n" for line in qualisys().splitlines())
        .replace("\tknee", "")
        .replace("BODIES\t2", "BODIES\t1"),
        "opensim": "".join("\t".join(line.split("\t")[:2]) + "\n" for line in OPENSIM.splitlines()),
    }.get(name, BVH)
    assert holds(read(alone, ""), HIP)  # With one body, the damaged rows are reached with no --select.
    assert_survives_damage(alone, runs=40)


@pytest.mark.parametrize("name", FILES)
def test_a_row_that_is_cut_short_is_a_bad_row(name):
    cut = FILES[name][: FILES[name].rindex("\n", 0, -1) + 20]
    assert read(cut).fails(2, f"line {cut.count(chr(10)) + 1}", "belong")
    assert holds(read(cut, "--select knee --skip-bad"), KNEE[:2])


@pytest.mark.parametrize("name", ["bvh", "motive", "qualisys"])
def test_fewer_frames_than_the_header_says_is_an_error(name):
    cut = FILES[name][: FILES[name].rindex("\n", 0, -1) + 1]
    assert read(cut).fails(2, "2 of its 3 frames")
    assert holds(read(cut, "--select knee --skip-bad"), KNEE[:2])


@pytest.mark.parametrize("name", ["motive", "qualisys", "opensim"])
def test_several_bodies_need_a_choice(name):
    assert read(FILES[name], "").fails(2, "--select hip", "--select knee")


@pytest.mark.parametrize("name", ["motive", "qualisys"])
def test_positions_come_along_with_their_unit(name):
    assert close(positions(FILES[name], "--select knee", to="quat:m"), -PLACES / 1000)


@pytest.mark.parametrize(
    "name, written, mark",
    [
        ("motive", listed([*KNEE[1].as_quat(), *-PLACES[1]]), ",,,,,,"),
        ("qualisys", listed(KNEE[1].as_matrix().T, "\t"), "\t".join(["0.00000"] * 9)),
        ("qualisys", listed(KNEE[1].as_matrix().T, "\t"), "\t".join(["NaN"] * 9)),
        ("opensim", listed(wxyz(KNEE[1])), "nan,nan,nan,-nan(ind)"),
    ],
)
def test_a_body_that_was_lost_is_left_out_and_counted(name, written, mark):
    result = read(FILES[name].replace(written, mark))
    assert holds(result, KNEE[[0, 2]]) and times(result) == [0, 0.2] and "left out 1 sample" in result.err


def test_bvh_s_root_is_the_default_and_a_joint_may_have_one_channel():
    assert holds(read(BVH, ""), HIP)
    assert holds(read(BVH, "--select toe"), Rotation.from_euler("y", [[10], [20], [30]], degrees=True))


def test_a_bvh_joint_is_at_its_channels_or_else_its_offset():
    assert close(positions(BVH, ""), PLACES)
    assert close(positions(BVH, "--select knee"), [[1, 2, 3]] * 3)


@pytest.mark.parametrize("order", ["XYZ", "YZX", "ZYX"])
def test_motive_s_angles_go_by_their_labels_with_a_warning(order):
    result = read(motive(order))
    assert holds(result, KNEE) and "assumed" in result.err


@pytest.mark.parametrize(
    "data, words",
    [
        (BVH.partition("MOTION")[0], "no MOTION"),
        (BVH.replace("CHANNELS 3", "CHANNELS 2"), "line 17"),
        (BVH.replace("Frame Time", "Rate"), "Frame Time"),
        (motive().replace("Quaternion", "Helical"), "Helical"),
        (motive().replace("Rotation,", "Other,"), "no attitude"),
        (motive()[:200], "incomplete"),
        (qualisys().replace("6D", "3D"), "markers"),
        (qualisys().replace("hip\tknee", "knee"), "NO_OF_BODIES"),
        (OPENSIM.replace("time\t", ""), "endheader"),
    ],
    ids=lambda value: value[:16],
)
def test_bad_input_says_what_is_wrong(data, words):
    assert read(data).fails(2, words)


@pytest.mark.parametrize("mark", ["HIERARCHY", "Format Version", "NO_OF_FRAMES", "endheader"])
def test_a_table_that_only_holds_a_mark_is_not_claimed(mark):
    assert holds(read(table(np.column_stack([TIMES, HIP.as_quat()]), f"{mark},qx,qy,qz,qw"), ""), HIP)


@pytest.mark.parametrize("name", FILES)
def test_all_series_come_from_one_pass(name):
    assert_one_pass_gives_each_series(name, FILES[name])

"""The files of cameras and drones, each written here from poses that are known."""

import json

import numpy as np
import pytest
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
    wxyz,
)

TURNS = randoms(3, seed=5)
PLACES = np.random.default_rng(5).normal(size=(3, 3)) * 10
INVERSES, SHIFTS = TURNS.inv(), -TURNS.inv().apply(PLACES)
NAMES = ["a.jpg", "b 2.jpg", "c.jpg"]
GIMBAL = np.array([[92.9, -60, 3.5], [-170.1, -89.9, 0], [10, 15, 180]])  # Yaw, pitch, roll.
FLIGHT = np.array([[92.8, 4.1, 2.3], [-169, -7.5, 1], [11, 2, -3]])
CONVERT = "convert --to quat"


def pose(i, scale=1.0):
    return np.block([[scale * TURNS[i].as_matrix(), PLACES[i, :, None]], [np.array([[0, 0, 0, 1.0]])]])


def nerfstudio(key="transform_matrix", scale=1.0, rows=4):
    frames = [
        {"file_path": name, "rotation": 0.01, key: pose(i, scale)[:rows].tolist()} for i, name in enumerate(NAMES)
    ]
    return json.dumps({"applied_transform": pose(0)[:3].tolist(), "frames": frames}, indent=1)


def opensfm(copies=1):
    shots = {
        name: {"rotation": INVERSES[i].as_rotvec().tolist(), "translation": SHIFTS[i].tolist(), "capture_time": 9.5 + i}
        for i, name in enumerate(NAMES)
    }
    rig = {"0": {"rotation": [0, 0, 0.5], "translation": [0, 0, 0]}}
    whole = {"cameras": {"v2": {"projection_type": "brown"}}, "shots": shots, "rig_cameras": rig, "points": {}}
    return json.dumps([whole] * copies, indent=1)


def kapture(first="timestamp", ids="012"):
    rows = [f"  {ids[i]}, {name}, {listed([*wxyz(INVERSES[i]), *SHIFTS[i]], ', ')}\n" for i, name in enumerate(NAMES)]
    return f"# kapture format: 1.1\n# {first}, device_id, qw, qx, qy, qz, tx, ty, tz\n" + "".join(rows)


def metashape(components="", transform=""):
    a, b, c = (
        f'<camera id="{i}" component_id="0" label="{name}"><transform>{listed(pose(i), " ")}</transform>'
        "<rotation_covariance>1 0 0 0 1 0 0 0 1</rotation_covariance></camera>\n"
        for i, name in enumerate(NAMES)
    )
    return (
        f'<?xml version="1.0"?>\n<document version="1.5.0">\n<chunk label="1"><sensors/>{components}\n<cameras>{a}'
        f'<group id="0">{b}<camera id="9" label="lost"/></group>{c}</cameras>\n{transform}'
        "<region><R>0 1 0 -1 0 0 0 0 1</R></region></chunk>\n</document>\n"
    )


def pix4d(legend="camera matrix K [3x3]", lens="4470 0 2806\n0 4470 1694\n0 0 1\n0.02 0.01 -0.02\n-0.002 0.001\n"):
    text = f"fileName imageWidth imageHeight \n{legend}\ncamera position t [3x1]\ncamera rotation R [3x3]\n\n"
    for i, name in enumerate(NAMES):
        rows = [PLACES[i], *INVERSES[i].as_matrix()]
        text += f"{name} 5472 3648\n{lens}" + "".join(listed(row, " ") + "\n" for row in rows)
    return text


def colmap_frames():
    rows = [f"{i + 1} 1 {listed([*wxyz(INVERSES[i]), *SHIFTS[i]], ' ')} 2 CAMERA 1 {i} CAMERA 2 7\n" for i in range(3)]
    header = "# Frame list with one line of data per frame:\n#   FRAME_ID, RIG_ID, RIG_FROM_WORLD[QW, QX, QY, QZ]\n"
    return header + "".join(rows)


POSES = {
    "nerfstudio": nerfstudio(),
    "opensfm": opensfm(),
    "kapture": kapture(),
    "metashape": metashape(),
    "pix4d": pix4d(),
    "colmap-frames": colmap_frames(),
}
OTHER_LAYOUTS = {
    "instant-ngp": nerfstudio("transform_matrix_start"),
    "scaled": nerfstudio(scale=0.01),
    "3x4": nerfstudio(rows=3),
    "rigs": kapture("rig_device_id", "rrr"),
    "fisheye": pix4d("affine [2x2]", "1 0\n0 1\n0 1 0.1 0.2\n"),
}


def names(result):
    return [record["data"]["name"] for record in result.records]


def places(result):
    return [record["translation"]["vector"] for record in result.records]


@pytest.mark.parametrize("name", POSES | OTHER_LAYOUTS)
def test_each_camera_is_given_in_the_world(name):
    result = rotcli(CONVERT, "--pose", stdin=(POSES | OTHER_LAYOUTS)[name])
    assert apart(quaternions_of(result), TURNS) < 1e-12 and close(places(result), PLACES, 1e-12)
    assert names(result) == (["1", "2", "3"] if name == "colmap-frames" else NAMES)
    assert ("Warning" in result.err) == (name == "fisheye")


@pytest.mark.parametrize("name", POSES)
def test_poses_survive_saving_and_damage(name):
    for saved in as_people_save_it(POSES[name]):
        assert rotcli(CONVERT, stdin=saved).out == rotcli(CONVERT, stdin=POSES[name]).out != ""
    assert_survives_damage(POSES[name], runs=30)


@pytest.mark.parametrize("name", POSES)
def test_a_cut_file_is_refused_by_name_and_place(name):
    assert rotcli(CONVERT, stdin=POSES[name][:-70]).fails(2, "stdin (", "line")


@pytest.mark.parametrize("name", ["nerfstudio", "opensfm", "kapture", "metashape", "pix4d"])
def test_select_finds_a_camera(name):
    assert names(rotcli(CONVERT, "--select", "b 2.jpg", stdin=POSES[name])) == ["b 2.jpg"]


@pytest.mark.parametrize("name", ["opensfm", "kapture", "metashape", "pix4d", "colmap-frames"])
def test_the_camera_s_axes_are_known(name):
    result = rotcli("convert --to blender:quat --change-axes --format text", stdin=POSES[name])
    found = Rotation.from_quat(np.roll(result.numbers[:, -4:], -1, axis=1))
    assert apart(found, TURNS * Rotation.from_euler("x", 180, degrees=True)) < 1e-9


def test_a_transposed_pose_is_a_bad_row():
    document = json.loads(nerfstudio())
    document["frames"][1]["transform_matrix"] = pose(1).T.tolist()
    assert rotcli(CONVERT, stdin=json.dumps(document)).fails(2, "b 2.jpg", "last row")
    assert names(rotcli(CONVERT, "--skip-bad", stdin=json.dumps(document))) == NAMES[::2]


def test_opensfm_has_times_rigs_and_several_reconstructions():
    assert rotcli(CONVERT, "--select", "shots", stdin=opensfm()).records[1]["data"]["time (s)"] == "10.5"
    assert close(rotcli(CONVERT, "--select", "rig_cameras", stdin=opensfm()).rotation.as_rotvec(), [0, 0, -0.5])
    result = rotcli(CONVERT, stdin=opensfm(2))
    assert [x["data"]["reconstruction"] for x in result.records] == list("000111") and "several" in result.err


def test_kapture_may_leave_half_a_pose_empty():
    result = rotcli(CONVERT, stdin=kapture() + "3, gps, , , , , 1, 2, 3\n4, imu, 1, 0, 0, 0, , , \n")
    assert names(result) == [*NAMES, "imu"] and "left out 1 sample" in result.err


@pytest.mark.parametrize("in_component", [False, True])
def test_metashape_s_world_is_through_the_transform(in_component):
    turn = randoms(1, seed=9)[0]
    transform = (
        f"<transform><rotation>{listed(turn.as_matrix(), ' ')}</rotation>"
        "<translation>100 200 300</translation><scale>2.5</scale></transform>"
    )
    components = f'<components active_id="0"><component id="0">{transform * in_component}</component></components>'
    text = metashape(components, "" if in_component else transform)
    result = rotcli(CONVERT, "--pose", "--select", "world", stdin=text)
    assert apart(quaternions_of(result), turn * TURNS) < 1e-12
    assert close(places(result), 2.5 * turn.apply(PLACES) + [100, 200, 300], 1e-11)
    plain = rotcli(CONVERT, stdin=text)
    assert apart(quaternions_of(plain), TURNS) < 1e-12 and "--select world" in plain.err


def test_metashape_warns_of_cameras_in_different_frames():
    text = metashape().replace('component_id="0"', 'component_id="1"', 1)
    assert "frame of its own" in rotcli(CONVERT, stdin=text).err


def test_metashape_cameras_that_are_not_aligned():
    text = '<document><chunk><cameras><camera label="a">{}</camera><camera label="b"/></cameras></chunk></document>'
    assert rotcli(CONVERT, stdin=text.format("")).fails(2, "none of its cameras is aligned")
    result = rotcli(CONVERT, stdin=text.format('<reference x="8" y="47" yaw="30" pitch="91" roll="0"/>'))
    # What Metashape.Utils.ypr2mat gives, which is the camera as right, up, back.
    expected = [[0.866025, -0.008726, -0.499924], [-0.5, -0.015114, -0.865894], [0, 0.999848, -0.017452]]
    assert close(result.rotation.as_matrix() * [1, -1, -1], expected, 1e-6) and "reference angles" in result.err


def tags(i):
    angles = {"Gimbal": GIMBAL[i], "Flight": FLIGHT[i]}
    order = {"Roll": 2, "Yaw": 0, "Pitch": 1}
    return {f"{body}{axis}Degree": f"{angles[body][k]:+.2f}" for body in angles for axis, k in order.items()}


def photo(start=b"\xff\xd8\xff\xe1", form='drone-dji:{0}="{1}"\n', **more):
    return start + bytes(range(256)) + "".join(form.format(*tag) for tag in (tags(0) | more).items()).encode()


def exiftool_text(heading="======== {}\n", label=lambda tag: f"{tag[:6]} {tag[6:-6]} Degree"):
    return "".join(
        heading.format(name) + "".join(f"{label(tag):32}: {value}\n" for tag, value in tags(i).items())
        for i, name in enumerate(NAMES)
    )


def exiftool_csv(group=""):
    rows = [["SourceFile", *(group + tag for tag in tags(0)), "Comment"]]
    rows += [[name, *tags(i).values(), '"two\nlines"'] for i, name in enumerate(NAMES)]
    return "".join(",".join(row) + "\n" for row in [*rows, ["other.png", *[""] * 7]])


EXIFTOOL = {
    "text": exiftool_text(),
    "joined": exiftool_text("File Name    : {}\n"),
    "-s -G1": exiftool_text(label=lambda tag: f"[XMP-drone-dji] {tag}"),
    "-csv": exiftool_csv(),
    "-csv -G": exiftool_csv("XMP:"),
    "-csv, edited": exiftool_csv().replace(",", ", ") + "  \n",
    "-json": json.dumps([{"SourceFile": name} | tags(i) for i, name in enumerate(NAMES)], indent=1),
    "-json -g": json.dumps([{"SourceFile": name, "XMP": tags(i)} for i, name in enumerate(NAMES)]),
}


@pytest.mark.parametrize("name", EXIFTOOL)
def test_exiftool_gives_the_gimbal_and_the_aircraft(name):
    for series, angles in {"gimbal": GIMBAL, "flight": FLIGHT}.items():
        for saved in [EXIFTOOL[name], *as_people_save_it(EXIFTOOL[name])]:
            result = rotcli(CONVERT, "--select", series, stdin=saved)
            assert apart(quaternions_of(result), Rotation.from_euler("ZYX", angles, degrees=True)) < 1e-12
            assert names(result) == NAMES
    assert rotcli(CONVERT, stdin=EXIFTOOL[name]).fails(2, "--select gimbal", "--select flight")


@pytest.mark.parametrize("name", ["text", "-csv", "-json"])
def test_exiftool_survives_damage(name):
    assert_survives_damage(EXIFTOOL[name].replace("Flight", "Others"), runs=30)


def test_a_result_is_not_taken_for_exiftool_s_again():
    result = rotcli("invert --select gimbal --format csv --to quat", stdin=exiftool_csv())
    expected = Rotation.from_euler("ZYX", GIMBAL, degrees=True).inv()
    assert apart(quaternions_of(rotcli(CONVERT, stdin=result)), expected) < 1e-12


def test_two_angles_of_three_are_a_bad_row():
    text = exiftool_text().replace("Gimbal Roll", "Other", 1)
    assert rotcli(CONVERT, "--select", "gimbal", stdin=text).fails(2, "a.jpg has only some")


@pytest.mark.parametrize("data", [photo(), photo(b"II*\0"), photo(form="<drone-dji:{0}>{1}</drone-dji:{0}>")])
def test_a_photo_holds_its_angles(data):
    result = rotcli(CONVERT, "--select", "gimbal", stdin=data)
    assert apart(result.rotation, Rotation.from_euler("ZYX", GIMBAL[0], degrees=True)) < 1e-12
    assert "Warning" not in result.err


def test_the_aircraft_is_not_taken_for_a_camera():
    result = rotcli("convert --select flight --to ros:angles:deg --change-axes --format text", stdin=photo())
    yaw, pitch, roll = FLIGHT[0]
    assert close(result.numbers[-3:], [roll, -pitch, 90 - yaw], 1e-9)


def test_a_photo_says_what_is_in_doubt_or_absent():
    assert "upside down" in rotcli(CONVERT, "--select", "gimbal", stdin=photo(GimbalReverse="1")).err
    assert rotcli(CONVERT, stdin=photo(form="")).fails(2, "no attitude", "an image")


@pytest.mark.parametrize("mark", ["imageWidth", "GimbalYawDegree", "kapture format", "<chunk", '"shots"', "PAR1"])
def test_a_table_that_only_holds_a_mark_is_a_table(mark):
    assert "read as" not in (result := rotcli(CONVERT, stdin=f"{mark},qw,qx,qy,qz\n1,1,0,0,0\n")).err and result.record

"""A COLMAP model, as text and as binary files."""

import struct
from pathlib import Path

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

GENERATOR = np.random.default_rng(7)
RIGS, RIG_PLACES = randoms(2, seed=7), GENERATOR.normal(size=(2, 3))  # The rig in the world, in two frames.
MOUNT, MOUNT_PLACE = randoms(1, seed=8)[0], GENERATOR.normal(size=3)  # Its second camera, in it.
CAMERAS = Rotation.concatenate([RIGS[0], RIGS[0] * MOUNT, RIGS[1], RIGS[1] * MOUNT])
PLACES = [RIG_PLACES[i] + RIGS[i].apply(MOUNT_PLACE) * camera for i in (0, 1) for camera in (0, 1)]
NAMES = ["a.jpg", "left/b 1,2.jpg", "#3", "é.png"]


def inverse(rotation, place):
    return [*wxyz(rotation.inv()), *-rotation.inv().apply(place)]


def images_txt(cameras=CAMERAS, points="1.5 2.5 -1 "):
    text = "# Image list\n#   IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n# Number of images: 4, mean 1\n"
    for i, name in enumerate(NAMES):
        text += f"{i + 1} {listed(inverse(cameras[i], PLACES[i]), ' ')} {i % 2 + 1} {name}\n"
        text += "" if points is None else f"{points * 2 * i}\n"
    return text


def images_bin(cameras=CAMERAS):
    data = struct.pack("<Q", 4)
    for i, name in enumerate(NAMES):
        data += struct.pack("<I7dI", i + 1, *inverse(cameras[i], PLACES[i]), i % 2 + 1) + name.encode() + b"\0"
        data += struct.pack("<Q", i) + struct.pack("<ddq", 1.5, 2.5, -1) * i
    return data


FRAMES = [[i + 1, 1, *inverse(RIGS[i], RIG_PLACES[i]), 2, 0, 1, 2 * i + 1, 0, 2, 2 * i + 2] for i in (0, 1)]
MOUNTING = inverse(MOUNT, MOUNT_PLACE)
MODEL = {
    "images.txt": images_txt().encode(),
    "frames.txt": b"# Frame list\n#   FRAME_ID, RIG_ID\n"
    + "".join(f"{f[0]} 1 {listed(f[2:9], ' ')} 2 CAMERA 1 {f[12]} CAMERA 2 {f[15]}\n" for f in FRAMES).encode(),
    "rigs.txt": f"# RIG_ID, NUM_SENSORS\n1 3 CAMERA 1 IMU 1 0 CAMERA 2 1 {listed(MOUNTING, ' ')}\n".encode(),
    "images.bin": images_bin(),
    "frames.bin": struct.pack("<Q", 2) + b"".join(struct.pack("<II7dIiIQiIQ", *frame) for frame in FRAMES),
    "rigs.bin": struct.pack("<QIIiIiIBiIB7d", 1, 1, 3, 0, 1, 1, 1, 0, 0, 2, 1, *MOUNTING),
}
POSES = {
    "images": (CAMERAS, PLACES),
    "frames": (RIGS, RIG_PLACES),
    "rigs": (Rotation.concatenate([Rotation.identity(), MOUNT]), [[0, 0, 0], MOUNT_PLACE]),
}


def read(data=None, *options):
    return rotcli("convert --to quat --pose", *options, stdin=data)


def holds(result, rotations, places):
    translations = [record["translation"]["vector"] for record in result.records]
    return close(translations, places, 1e-12) and apart(quaternions_of(result), rotations) < 1e-12


def folder(files):
    Path("model").mkdir()
    for name, data in files.items():
        Path("model", name).write_bytes(data)
    return read(None, "-i", "model")


@pytest.mark.parametrize("name", MODEL)
def test_each_file_holds_the_inverse(name):
    result = read(MODEL[name])
    assert holds(result, *POSES[name[:-4]]) and "Warning" not in result.err
    assert_survives_damage(MODEL[name], runs=12)


@pytest.mark.parametrize("name", ["images.txt", "images.bin"])
def test_images_keep_colmap_s_columns(name):
    assert rotcli("convert --to quat --csv", stdin=MODEL[name]).out.startswith(
        "IMAGE_ID,TX,TY,TZ,CAMERA_ID,NAME,quat_w"
    )
    assert [record["data"]["NAME"] for record in read(MODEL[name]).records] == NAMES
    assert rotcli("inspect --format json", stdin=MODEL[name]).record["format"] == "colmap-images"


def test_the_user_s_spec_wins_for_images():
    assert read(images_txt(), "--from", "colmap:mm").records[0]["translation"]["unit"] == "mm"
    assert apart(rotcli("convert --from quat --to quat", stdin=images_txt()).rotation, CAMERAS.inv()) < 1e-12


def test_images_txt_as_other_tools_write_it():
    with_commas = "".join(
        f"{x}\n" if x[0] == "#" else x.replace(" ", ",", 9) + "\n" for x in images_txt(points=None).splitlines()
    )
    for data in [
        images_txt(points=None),
        with_commas,
        images_txt().replace(" ", "\xa0"),
        *as_people_save_it(images_txt()),
    ]:
        assert holds(read(data), CAMERAS, PLACES)


def test_a_cut_images_txt():
    lines = images_txt().splitlines()
    assert read("\n".join([*lines[:9], lines[9].rpartition(" ")[0]])).fails(2, "line 10")
    assert "counts 4 images and it holds 3" in read("\n".join(lines[:9])).err
    assert read("\n".join(lines[:3])).fails(2, "no image")


def test_a_cut_or_padded_images_bin():
    assert read(images_bin()[:-1]).fails(2, "record 4 of 4", "cut short")
    assert read(images_bin()[:74]).fails(2, "record 1 of 4", "cut short")
    assert read(images_bin() + b"more").fails(2, "damaged", f"byte {len(images_bin())} of")


@pytest.mark.parametrize("names", [["images.txt"], ["images.bin"], list(MODEL)[:3], list(MODEL)])
def test_a_model_s_folder(names):
    result = folder({name: MODEL[name] for name in names})
    assert holds(result, CAMERAS, PLACES) and "Warning" not in result.err


@pytest.mark.parametrize(
    "edited", [{"images.txt": images_txt(CAMERAS.inv()).encode()}, {"images.bin": images_bin(CAMERAS.inv())}]
)
def test_in_a_folder_the_frames_win(edited):
    (ending,) = {name[-4:] for name in edited}
    result = folder({name: data for name, data in MODEL.items() if name.endswith(ending)} | edited)
    assert holds(result, CAMERAS, PLACES) and "disagree" in result.err


@pytest.mark.parametrize("write", ["write_text", "write_binary"])
def test_a_model_that_pycolmap_wrote(write, tmp_path):
    pycolmap = pytest.importorskip("pycolmap")
    options = pycolmap.SyntheticDatasetOptions(num_rigs=1, num_cameras_per_rig=2, num_frames_per_rig=3, num_points3D=5)
    model = pycolmap.synthesize_dataset(options)
    getattr(model, write)(tmp_path)

    def matches(path, inverses):
        poses = [each.inverse() for each in inverses]
        rotations = Rotation.from_quat([pose.rotation.quat for pose in poses])
        result = read(None, "-i", path)
        return holds(result, rotations, [pose.translation for pose in poses]) and "Warning" not in result.err

    cameras = [model.images[i].cam_from_world() for i in sorted(model.images)]
    assert matches(tmp_path, cameras) and matches(*tmp_path.glob("images.*"), cameras)
    assert matches(*tmp_path.glob("frames.*"), [model.frames[i].rig_from_world for i in sorted(model.frames)])
    assert matches(*tmp_path.glob("rigs.*"), [pycolmap.Rigid3d(), *model.rigs[1].non_ref_sensors.values()])
    for other in [*tmp_path.glob("cameras.bin"), *tmp_path.glob("points3D.bin")]:
        assert "COLMAP" not in read(None, "-i", other).err

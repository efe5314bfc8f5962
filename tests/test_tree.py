"""tree on tables, echoes and bags: moving edges, what is no tree, and what a terminal shows."""

from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from frames_support import homogeneous, looked_up, poses_of, seen_from
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from scipy.spatial.transform import Rotation, Slerp
from support import ROOT, close, listed, randoms, rotcli

from rotcli.cli.completion import complete
from rotcli.reader.formats import ros_storage

ROBOT = ROOT / "docs" / "samples" / "robot.urdf"
START = 1_700_000_000 * 10**9
HEADER = "name,reference,yaw (deg),pitch (deg),roll (deg)\n"


class Pair:
    """One of tf's pairs, with random poses at some times in milliseconds."""

    def __init__(self, child, parent, milliseconds):
        self.child, self.parent, self.times = child, parent, np.array(milliseconds)
        self.rotations = randoms(len(self.times), seed=len(child))
        self.positions = np.random.default_rng(len(child)).normal(size=(len(self.times), 3))

    def at(self, times):
        if len(self.times) == 1:
            return homogeneous(self.rotations[0], self.positions[0])
        positions = np.transpose([np.interp(times, self.times, x) for x in self.positions.T])
        return np.array([homogeneous(*pose) for pose in zip(Slerp(self.times, self.rotations)(times), positions)])


ODOMETRY, DRIFT = Pair("base_link", "odom", range(0, 400, 20)), Pair("odom", "map", range(50, 400, 70))
CAMERA, DOCK = Pair("cam", "base_link", [0]), Pair("charger", "map", [0])
TIMES = np.arange(60, 330, 20)
WANTED = seen_from(DOCK.at(TIMES), DRIFT.at(TIMES) @ ODOMETRY.at(TIMES) @ CAMERA.at(TIMES))


def samples(*pairs):
    """Return each sample's stamp, child, parent, position and quaternion, in the order of time."""
    rows = [
        (START + int(t) * 10**6, pair.child, pair.parent, p.tolist(), q.tolist())
        for pair in pairs
        for t, p, q in zip(pair.times, pair.positions, pair.rotations.as_quat())
    ]
    return sorted(rows)


def echo(rows, ros=2, each=2):
    def transform(stamp, child, parent, position, quaternion):
        seconds, rest = divmod(stamp, 10**9)
        lines = ["header:", "  stamp:", f"    sec: {seconds}", f"    nanosec: {rest}", f"  frame_id: {parent}"]
        lines += [f"child_frame_id: {child}"]
        if ros == 1:
            lines = ["", "header: ", "  seq: 0", "  stamp: ", f"    secs: {seconds}", f"    nsecs: {rest:9}"]
            lines += [f'  frame_id: "/{parent}"', f'child_frame_id: "{child}"']
        lines += ["transform:", "  translation:", *(f"    {k}: {x}" for k, x in zip("xyz", position))]
        lines += ["  rotation:", *(f"    {k}: {x}" for k, x in zip("xyzw", quaternion))]
        indent = "  " * (ros == 1)
        return f"{indent}- " + f"\n{indent}  ".join(lines) + "\n"

    messages = [rows[i : i + each] for i in range(0, len(rows), each)]
    return "".join("transforms:\n" + "".join(transform(*row) for row in message) + "---\n" for message in messages)


def bag(path, topics):
    is_ros1 = path.endswith(".bag")
    store, kind = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.LATEST), "tf2_msgs/msg/TFMessage"
    if is_ros1:
        store.register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms", kind))

    def make(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    with rosbag1.Writer(path) if is_ros1 else rosbag2.Writer(path, version=9) as writer:
        for topic, rows in topics.items():
            connection = writer.add_connection(topic, kind, typestore=store)
            for i, (stamp, child, parent, p, q) in enumerate(rows):
                header = make(
                    "std_msgs/Header", *[0] * is_ros1, make("builtin_interfaces/Time", *divmod(stamp, 10**9)), parent
                )
                pose = make(
                    "geometry_msgs/Transform", make("geometry_msgs/Vector3", *p), make("geometry_msgs/Quaternion", *q)
                )
                message = store.types[kind]([make("geometry_msgs/TransformStamped", header, child, pose)])
                writer.write(
                    connection, START + i, (store.serialize_ros1 if is_ros1 else store.serialize_cdr)(message, kind)
                )
    return path


def as_table(rows, header="time (ns),name,reference"):
    lines = [f"{stamp},{child},{parent},{listed([*p, *q])}\n" for stamp, child, parent, p, q in rows]
    return f"{header},x,y,z,qx,qy,qz,qw\n" + "".join(lines)


EVERY = samples(ODOMETRY, DRIFT, CAMERA, DOCK)


@pytest.mark.parametrize(
    "text",
    [
        echo(EVERY),
        echo(EVERY, ros=1, each=3),
        echo(EVERY[::-1]),
        as_table(EVERY),
        as_table(EVERY, "time (ns),child_frame_id,header.frame_id"),
    ],
    ids=["ros2", "ros1", "out of order", "table", "tf's names"],
)
def test_moving_edges_are_interpolated_at_the_times_of_the_fastest(text):
    result = rotcli("tree --of cam --in charger --pose", stdin=text)
    assert close(poses_of(result), WANTED, 1e-13) and "Warning" not in result.err
    assert [int(record["data"]["time (ns)"]) for record in result.records] == list(START + TIMES * 10**6)
    assert "cam → base_link → odom → map ← charger" in result.err


@pytest.mark.parametrize("path", ["run.bag", "run"])
def test_a_bag_is_read_once_and_the_last_static_transform_counts(path):
    replaced = [(START, "cam", "base_link", [9, 9, 9], [0, 0, 0, 1])]
    bag(path, {"/tf": samples(ODOMETRY, DRIFT), "/tf_static": replaced + samples(CAMERA, DOCK)})
    passes = ros_storage._Rosbags.messages
    with patch.object(ros_storage._Rosbags, "messages", autospec=True, side_effect=passes) as messages:
        assert close(looked_up(f"{path} --of cam --in charger"), WANTED, 1e-13)
    assert messages.call_count == 1


def test_two_robots_in_a_bag():
    other = [(stamp, child, parent, [0, 0, 0], [0, 0, 0, 1]) for stamp, child, parent, *_ in samples(ODOMETRY)]
    bag("run", {"/a/tf": other, "/b/tf": samples(ODOMETRY)})
    assert "disagree" in rotcli("tree run --of base_link").err
    assert close(looked_up("run --of base_link --select /b/tf"), ODOMETRY.at(ODOMETRY.times))


def test_inputs_are_merged_by_name_and_a_log_stands_in_for_a_joint():
    arm = Pair("arm", "base", [0, 100])
    Path("tf.yaml").write_text(echo(samples(arm)))
    Path("lens.csv").write_text("name,reference,x (mm),y (mm),z (mm),qw,qx,qy,qz\nlens,tool,30,0,0,1,0,0,0\n")
    result = rotcli("tree --of lens --pose --joints reach=0.1 --to matrix:m", ROBOT, "tf.yaml", "lens.csv")
    assert close(poses_of(result), arm.at([0, 100]) @ homogeneous(np.eye(3), (0.53, 0, 0)))
    assert "Warning" not in result.err


def test_a_gap_and_no_time_in_common():
    slow, later = Pair("odom", "map", [0, 10, 20, 30, 370, 380]), Pair("odom", "map", [500, 600])
    assert "across a gap of 0.34 s" in rotcli("tree --of base_link", stdin=echo(samples(ODOMETRY, slow))).err
    assert rotcli("tree --of base_link", stdin=echo(samples(ODOMETRY, later))).fails(1, "no time in common")


def test_logs_in_two_time_scales():
    for name, scale in (("a,b", "TAI"), ("b,c", "UTC")):
        rows = "".join(f"2024-05-01T12:00:0{i},{name},1,0,0,0\n" for i in range(2))
        Path(scale).write_text(f"time ({scale}),name,reference,qw,qx,qy,qz\n{rows}")
    assert "TAI" in rotcli("tree TAI UTC --of a").err.partition("Warning")[2]


def test_a_repeated_time_counts_once():
    rows = samples(ODOMETRY)
    assert "Warning" not in rotcli("tree --of base_link --pose", stdin=echo(rows + rows)).err
    result = rotcli("tree --of base_link --pose", stdin=echo([*rows, (*rows[0][:3], [0, 0, 0], [0, 0, 0, 1])]))
    assert close(poses_of(result), ODOMETRY.at(ODOMETRY.times)) and "time repeats" in result.err


def test_an_echo_that_is_cut_short():
    text = echo(samples(ODOMETRY), each=1)[:-60]
    assert rotcli("tree --of base_link", stdin=text).fails(2, "--skip-bad")
    assert close(looked_up("--of base_link --skip-bad", stdin=text), ODOMETRY.at(ODOMETRY.times[:-1]))


def yaw_of(result):
    return result.record["euler"]["angles"][0]


def test_two_parents():
    text = HEADER + "a,root,10,0,0\nb,root,20,0,0\nc,a,30,0,0\nc,b,{},0,0\n"
    agreeing, differing = (rotcli("tree --of c", stdin=text.format(yaw)) for yaw in (20, 22.5))
    assert "c has 2 parents: a, b" in agreeing.err and "disagree" not in agreeing.err
    assert "disagree by 2.5°" in differing.err and yaw_of(differing) == pytest.approx(40)


def test_a_cycle():
    text = HEADER + "a,b,10,0,0\nb,c,20,0,0\nc,a,-37,0,0\n"
    assert rotcli("tree --of a", stdin=text).fails(2, "cycle", "--in")
    result = rotcli("tree --of a --in b", stdin=text)
    assert yaw_of(result) == pytest.approx(10) and "b in c in a in b" in result.err and "by 7°" in result.err
    assert rotcli("tree --format table", stdin=text).out.splitlines()[:3] == ["b", "└─ a", "   └─ c"]
    assert "cycle" in rotcli("tree --format table", stdin=HEADER + "a,a,10,0,0\n").err


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        ("--of camera --in dish", 1, "the branch of camera ends at deck, and that of dish ends at boom"),
        ("--of camrea", 2, "Did you mean camera?"),
        ("--of camera --in x", 2, "The frames are: deck, camera, boom, dish"),
        ("--in camera", 2, "needs --of"),
        ("--of camera --pose", 2, "needs a translation"),
        ("--of camera --joints a=1", 2, "URDF and MJCF"),
    ],
)
def test_errors(flags, code, words):
    assert rotcli(f"tree {flags}", stdin=HEADER + "camera,deck,10,0,0\ndish,boom,20,0,0\n").fails(code, words)


def test_a_row_with_no_parent_is_a_root():
    result = rotcli("tree --of cam", stdin="frame,parent,yaw,pitch,roll\nbody,,0,0,0\ncam,body,25,0,0\n")
    assert yaw_of(result) == pytest.approx(25) and "Warning" not in result.err


def test_input_with_no_frames():
    assert rotcli("tree", stdin="t,qw,qx,qy,qz\n0,1,0,0,0\n").fails(2, "name and reference")
    assert rotcli("tree missing.urdf").fails(2, "no such file")


def test_the_translation_is_not_dropped_silently():
    bare, wanted = (rotcli(f"tree --of lidar {flag}", ROBOT) for flag in ("", "--no-pose"))
    assert bare.out == wanted.out and "--pose" in bare.err and "Warning" not in wanted.err
    assert close(rotcli("tree --of lidar --get translation", ROBOT).numbers, [0.2, 0, 0.6])
    assert close(looked_up("--of lidar --in lidar", ROBOT), np.eye(4))


def test_a_chain_of_ten_thousand():
    Path("chain.csv").write_text(
        "name,reference,qw,qx,qy,qz\n" + "".join(f"f{i + 1},f{i},1,0,0,5e-5\n" for i in range(10_000))
    )
    result = rotcli("tree chain.csv --of f10000")
    assert yaw_of(result) == pytest.approx(np.degrees(20_000 * np.arctan(5e-5)), abs=1e-9) and len(result.err) < 600
    lines = rotcli("tree chain.csv --format table").out.splitlines()
    assert lines[-1] == "10,001 frames" and lines[-3].endswith("f10000") and max(map(len, lines)) <= 80


def test_the_drawing_and_the_path(monkeypatch):
    lines = ["base", "├─ lidar", "└─ arm  moves: shoulder (revolute)", "   └─ tool  moves: reach (prismatic)"]
    assert rotcli("tree --format table", ROBOT).out.splitlines()[:4] == lines
    assert "odom  moves: 5 samples" in rotcli("tree --format table", stdin=echo(EVERY)).out
    report = rotcli("tree --of camera --in lidar --format table", ROBOT).out
    assert "camera → tool → arm → base ← lidar" in report and "Translation" in report
    monkeypatch.setenv("LC_ALL", "C")
    assert "`- arm" in rotcli("tree --format table", ROBOT).out
    assert "arm -> base <- lidar" in rotcli("tree --of arm --in lidar --format table", ROBOT).out


def test_a_name_stays_text():
    shown = rotcli("tree --format table", stdin=HEADER + "[red]\x1b[2J,b,10,0,0\n").out
    assert "[red]\\x1b[2J" in shown


@pytest.mark.parametrize(
    ("words", "offers"),
    [(["--of", "ca"], ["camera"]), (["--in=l"], ["--in=lidar"]), (["--joints", "reach=1,s"], ["reach=1,shoulder="])],
)
def test_completion(words, offers, capsys):
    complete(["tree", str(ROBOT), "missing.urdf", *words])
    assert capsys.readouterr().out.split() == offers


def test_a_result_is_a_table_of_frames_too():
    first, second = (rotcli(f"tree --of {name} --pose", ROBOT).out for name in ("camera", "lidar"))
    wanted = homogeneous(Rotation.from_rotvec([0, 0.2, 0]), (0.2, 0.05, -0.28))
    assert close(looked_up("--of camera --in lidar", stdin=first + second), wanted)

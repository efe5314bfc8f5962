"""ROS 1 and ROS 2 bags, written by rosbags."""

import gzip
import os
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from formats_support import assert_one_pass_gives_each_series
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_typestore
from scipy.spatial.transform import Rotation
from support import apart, assert_survives_damage, quaternions_of, randoms, rotcli

TRUE, OTHER = randoms(3, seed=1), randoms(3, seed=2)
RATE = np.array([0.25, -0.5, 0.125])
START = 1_700_000_000_000_000_001  # Nanoseconds, with more digits than a float holds.
STEP = 100_000_000


def messages(store, is_ros1):
    """Yield each topic with one of its messages."""

    def make(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    def geometry(name, *fields):
        return make(f"geometry_msgs/{name}", *fields)

    for i in range(3):

        def header(frame, i=i):
            stamp = make("builtin_interfaces/Time", *divmod(START + i * STEP, 10**9))
            return make("std_msgs/Header", *[i] * is_ros1, stamp, frame)

        true, other = (geometry("Quaternion", *rotations[i].as_quat()) for rotations in (TRUE, OTHER))
        offset, gyro = geometry("Vector3", 1, 2, 3), geometry("Vector3", *RATE)
        for topic, covariance in (("/imu", np.zeros(9)), ("/raw", np.full(9, -1.0))):
            fields = (true, covariance, gyro, np.zeros(9), offset, np.zeros(9))
            yield topic, make("sensor_msgs/Imu", header("imu"), *fields)
        pose = geometry("PoseWithCovariance", geometry("Pose", geometry("Point", 1, 2, 3), other), np.zeros(36))
        twist = geometry("TwistWithCovariance", geometry("Twist", offset, gyro), np.zeros(36))
        yield "/odom", make("nav_msgs/Odometry", header("odom"), "base_link", pose, twist)
        pairs = [("/map" if i else "map", "base_link", true), ("base_link", "camera", other)]
        stamped = [geometry("TransformStamped", header(a), b, geometry("Transform", offset, q)) for a, b, q in pairs]
        yield "/tf", make("tf2_msgs/TFMessage", stamped)
        yield "/chatter", make("std_msgs/String", "hello")


def write(path, kind, topics=None):
    """Write a bag, and return the file that holds its messages."""
    is_ros1 = kind == "bag"
    store = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.LATEST)
    if is_ros1:
        name = "tf2_msgs/msg/TFMessage"
        store.register({name: get_typestore(Stores.LATEST).fielddefs[name]})
        writer, serialize = rosbag1.Writer(path), store.serialize_ros1
        writer.set_compression(writer.CompressionFormat.BZ2)
    else:
        plugin = rosbag2.StoragePlugin.MCAP if kind == "mcap" else rosbag2.StoragePlugin.SQLITE3
        writer, serialize = rosbag2.Writer(path, version=9, storage_plugin=plugin), store.serialize_cdr
    connections = {}
    with writer:
        for received, (topic, message) in enumerate(messages(store, is_ros1), 1):
            if topics and topic not in topics:
                continue
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, message.__msgtype__, typestore=store)
            writer.write(connections[topic], received, serialize(message, message.__msgtype__))
    return path if is_ros1 else next(path.glob(f"*.{kind}"))


@pytest.fixture(scope="module", params=["bag", "db3", "mcap"])
def bag(request, tmp_path_factory):
    return write(tmp_path_factory.mktemp("ros") / "run", request.param)


def read(path, select=None, command="convert", stdin=None):
    options = (["-i", path] if path else []) + (["--select", select] if select else [])
    return rotcli(f"{command} --to quat --format json", *options, stdin=stdin)


def holds(result, rotations):
    found = quaternions_of(result)
    return len(found) == len(rotations) and apart(found, rotations) < 1e-12


def test_each_topic_and_each_tf_pair_is_a_series(bag):
    assert holds(read(bag, "/imu"), TRUE) and holds(read(bag, "/odom"), OTHER)
    assert holds(read(bag, "/tf map -> base_link"), TRUE) and holds(read(bag, "camera"), OTHER)
    result = read(bag)
    assert result.fails(2, "4 rotations", "/tf base_link -> camera") and "/raw" not in result.err


def test_time_and_translation(bag):
    assert f"\n{START + STEP}," in rotcli("convert --to quat --format csv --select /odom -i", bag).out
    for select in ("/odom", "camera"):
        rows = rotcli("convert --to quat --pose --format text --select", select, "-i", bag).numbers
        assert rows[:, :3].tolist() == [[1, 2, 3]] * 3


def test_an_imu_has_a_gyro_even_with_no_attitude(bag):
    turned = Rotation.from_rotvec(np.outer(range(3), RATE) / 10)
    assert holds(read(bag, "/imu", "integrate"), turned) and holds(read(bag, "/raw", "integrate"), turned)


def test_the_name_does_not_matter(bag, tmp_path):
    (odd := tmp_path / f"run #1 100%{'?' * (os.name != 'nt')}.csv").write_bytes(bag.read_bytes())
    assert holds(read(odd, "/imu"), TRUE)
    assert holds(read(None, "/imu", stdin=gzip.compress(bag.read_bytes())), TRUE)


def test_a_cut_bag(bag):
    data = bag.read_bytes()
    assert read(None, "/imu", stdin=data[: len(data) // 2]).fails(2, "ROS bag", "cut short")


@pytest.mark.parametrize("kind", ["db3", "mcap"])
def test_a_folder(kind, tmp_path):
    assert holds(read(write(tmp_path / "run", kind, ["/odom", "/chatter"]).parent), OTHER)


def test_an_old_database_without_definitions(tmp_path):
    path = write(tmp_path / "run", "db3")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("DROP TABLE message_definitions; UPDATE schema SET schema_version = 3;")
    assert holds(read(path, "/odom"), OTHER)


def test_a_topic_that_cannot_be_decoded_costs_only_itself(tmp_path):
    path = write(tmp_path / "run", "db3")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("UPDATE messages SET data = x'00010000' WHERE timestamp IN (1, 8);")
    result = read(path, "camera")
    assert holds(result, OTHER) and "message 1 of /imu" in result.err
    assert read(path, "/odom").fails(2, "message 2 of /odom")


def test_a_bag_with_no_attitude_says_what_it_holds(tmp_path):
    assert read(write(tmp_path / "run", "bag", ["/raw", "/chatter"])).fails(2, "no attitude", "/chatter", "/raw")


def test_another_database_is_not_claimed(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "notes.db3")) as database:
        database.execute("CREATE TABLE notes(text)")
    assert read(path).fails(2, "SQLite database that is not a ROS 2 bag")


def test_damage_is_survived(tmp_path):
    assert_survives_damage(write(tmp_path / "run", "mcap", ["/imu"]).read_bytes(), runs=20)


def test_all_series_come_from_one_pass(bag):
    assert_one_pass_gives_each_series("rosbag", bag.read_bytes())

"""What a lookup in a bag and an attitude from a sensor cost, beside a plain conversion. As a script, it makes them."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import HERE, ROWS, header, once, race, row

MESSAGES = 30_000
START = 1_700_000_000 * 10**9
# Each pair of frames, and how many messages pass between its samples.
PAIRS = {("odom", "base_link"): 1, ("base_link", "head"): 2, ("map", "odom"): 10, ("base_link", "wheel"): 2}


def _write_bag(path):
    from rosbags import rosbag2
    from rosbags.typesys import Stores, get_typestore
    from scipy.spatial.transform import Rotation

    store, kind = get_typestore(Stores.LATEST), "tf2_msgs/msg/TFMessage"

    def make(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    def message(time, pairs, q):
        stamp = make("builtin_interfaces/Time", *divmod(time, 10**9))
        pose = make(
            "geometry_msgs/Transform", make("geometry_msgs/Vector3", *q[:3]), make("geometry_msgs/Quaternion", *q)
        )
        transforms = [
            make("geometry_msgs/TransformStamped", make("std_msgs/Header", stamp, parent), child, pose)
            for parent, child in pairs
        ]
        return store.serialize_cdr(store.types[kind](transforms), kind)

    with TemporaryDirectory(dir=".") as folder:
        with rosbag2.Writer(Path(folder, "bag"), version=9, storage_plugin=rosbag2.StoragePlugin.MCAP) as writer:
            moving, static = (writer.add_connection(topic, kind, typestore=store) for topic in ("/tf", "/tf_static"))
            writer.write(static, START, message(START, [("head", "camera")], [0.5] * 4))
            for i, q in enumerate(Rotation.random(MESSAGES, 0).as_quat().tolist()):
                time = START + i * 10**7
                writer.write(moving, time, message(time, [pair for pair, step in PAIRS.items() if i % step == 0], q))
        next(Path(folder).glob("bag/*.mcap")).replace(path)


def _write_logs(sensor, attitude):
    import numpy as np
    import polars
    from scipy.spatial.transform import Rotation

    rotations, times = Rotation.random(ROWS, 0), np.arange(ROWS) / 100
    readings = [rotations.inv().apply(vector) for vector in ([0, 0, 9.81], [0, 20, -44])]
    polars.DataFrame(np.column_stack([times, *readings]), ["t", "ax", "ay", "az", "mx", "my", "mz"]).write_csv(sensor)
    polars.DataFrame(np.column_stack([times, rotations.as_quat()]), ["t", "qx", "qy", "qz", "qw"]).write_csv(attitude)


def frames():
    once(f"python '{HERE}/frames.py' tf.mcap sensor.csv attitude.csv")
    jobs = [
        (
            f"`tree --pose` through three moving edges, in a bag of {MESSAGES:,} messages",
            "rotcli tree tf.mcap --of camera --in map --pose",
            "rotcli convert tf.mcap --select '/tf odom -> base_link' --pose",
        ),
        (f"`orient` on {ROWS:,} rows", "rotcli orient sensor.csv", "rotcli convert attitude.csv"),
    ]
    header("Job", "Its cost", "Converting", "Ratio of times")
    for job, *commands in jobs:
        ours, plain = race([f"{command} --to euler -o out.csv" for command in commands])
        row(job, ours, plain, ours.against(plain))


if __name__ == "__main__":
    _write_bag(sys.argv[1])
    _write_logs(*sys.argv[2:])

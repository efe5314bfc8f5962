"""Files as people have them, for the benchmark. Give a file's name and its number of rows."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.spatial.transform import Rotation

START = 1_700_000_000

MESSAGE = """\
header:
  stamp:
    sec: {sec}
    nanosec: {nanosec}
  frame_id: imu_link
orientation:
  x: {0}
  y: {1}
  z: {2}
  w: {3}
orientation_covariance:
{zeros}angular_velocity:
  x: {2}
  y: {0}
  z: {1}
angular_velocity_covariance:
{zeros}linear_acceleration:
  x: {1}
  y: {2}
  z: {0}
linear_acceleration_covariance:
{zeros}---
"""

AEM = """\
CCSDS_AEM_VERS = 2.0
CREATION_DATE = 2024-01-01T00:00:00
ORIGINATOR = BENCH
META_START
OBJECT_NAME = BENCH
OBJECT_ID = 2024-001A
REF_FRAME_A = EME2000
REF_FRAME_B = SC_BODY_1
TIME_SYSTEM = UTC
START_TIME = {}
STOP_TIME = {}
ATTITUDE_TYPE = QUATERNION
META_STOP
DATA_START
"""


def cells(q, separator=","):
    return separator.join(map(repr, q))


def clean(path, quaternions):
    path.write_text("t,qx,qy,qz,qw\n" + "".join(f"{i / 100},{cells(q)}\n" for i, q in enumerate(quaternions)))


def quoted(path, quaternions):
    rows = (f'{i / 100},"leg {i // 5000}, cruise",{cells(q)}\n' for i, q in enumerate(quaternions))
    path.write_text("t,mode,qx,qy,qz,qw\n" + "".join(rows))


def holes(path, quaternions):
    rows = (f"{i / 100},{'' if i % 1000 == 999 else q[0]},{cells(q[1:])}\n" for i, q in enumerate(quaternions))
    path.write_text("t,qx,qy,qz,qw\n" + "".join(rows))


def echo(path, quaternions):
    messages = (
        MESSAGE.format(*q, sec=START + i // 100, nanosec=i % 100 * 10**7, zeros="- 0.0\n" * 9)
        for i, q in enumerate(quaternions)
    )
    path.write_text("".join(messages))


def records(quaternions):
    return [{"t": i / 100, **dict(zip(("qx", "qy", "qz", "qw"), q))} for i, q in enumerate(quaternions)]


def extra(path, quaternions):
    rows = (record | {"event": "mark"} if i % 10 == 9 else record for i, record in enumerate(records(quaternions)))
    path.write_text("".join(json.dumps(record) + "\n" for record in rows))


def array(path, quaternions):
    path.write_text(json.dumps(records(quaternions)))


def run(path, quaternions):
    from rosbags import rosbag2
    from rosbags.typesys import Stores, get_typestore

    store, kind = get_typestore(Stores.LATEST), "sensor_msgs/msg/Imu"

    def make(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    vector, zeros = make("geometry_msgs/Vector3", 0.1, 0.2, 0.3), np.zeros(9)
    with TemporaryDirectory(dir=".") as folder:
        with rosbag2.Writer(Path(folder, "bag"), version=9, storage_plugin=rosbag2.StoragePlugin.MCAP) as writer:
            connection = writer.add_connection("/imu", kind, typestore=store)
            for i, q in enumerate(quaternions):
                time = START * 10**9 + i * 10**7
                header = make("std_msgs/Header", make("builtin_interfaces/Time", *divmod(time, 10**9)), "imu")
                fields = (header, make("geometry_msgs/Quaternion", *q), zeros, vector, zeros, vector, zeros)
                writer.write(connection, time, store.serialize_cdr(store.types[kind](*fields), kind))
        next(Path(folder).glob("bag/*.mcap")).replace(path)


def table(path, quaternions):
    """The clean CSV's rows, as Parquet."""
    import polars

    columns = dict(zip(("qx", "qy", "qz", "qw"), np.transpose(quaternions)))
    polars.DataFrame({"t": np.arange(len(quaternions)) / 100, **columns}).write_parquet(path)


def orbit(path, quaternions):
    dates = np.datetime64("2024-01-01T00:00:00.000") + 100 * np.arange(len(quaternions))
    rows = (f"{date} {cells(q, ' ')}\n" for date, q in zip(dates, quaternions))
    path.write_text(AEM.format(dates[0], dates[-1]) + "".join(rows) + "DATA_STOP\n")


if __name__ == "__main__":
    file, count = Path(sys.argv[1]), int(sys.argv[2])
    globals()[file.stem.rstrip("0123456789")](file, Rotation.random(count, 0).as_quat().tolist())

"""The scripts that people write instead of using rotcli, and the benchmark's input."""

import sys

QUATERNION = ["qx", "qy", "qz", "qw"]
ANGLES = ["yaw", "pitch", "roll"]
ENTRIES = [f"r{i}{j}" for i in "123" for j in "123"]
GYRO = ["gx (rad/s)", "gy (rad/s)", "gz (rad/s)"]


def make(folder, rows):
    """Write the logs, with every number at full precision."""
    import numpy as np
    import polars
    from scipy.spatial.transform import Rotation

    generator, rows = np.random.default_rng(0), int(rows)
    r, t = Rotation.from_quat(generator.normal(size=(rows, 4))), np.arange(rows) / 100
    for name, header, values in (
        ("quat", ["qw", "qx", "qy", "qz"], np.roll(r.as_quat(), 1, axis=1)),
        ("euler", ANGLES, r.as_euler("ZYX", degrees=True)),
        ("matrix", ENTRIES, r.as_matrix().reshape(-1, 9)),
        ("gyro", GYRO, generator.normal(size=(rows, 3))),
    ):
        polars.DataFrame({"t": t, **dict(zip(header, values.T))}).write_csv(f"{folder}/{name}.csv")


def poses(path, rows):
    """Write a TUM log."""
    import numpy as np
    import polars

    generator, rows = np.random.default_rng(0), int(rows)
    q = generator.normal(size=(rows, 4))
    table = np.c_[np.arange(rows) / 100, generator.normal(size=(rows, 3)), q / np.linalg.norm(q, axis=1)[:, None]]
    polars.DataFrame(table).write_csv(path, separator=" ", include_header=False)


def motion(first, second, rows):
    """Write two logs of one smooth motion, in other axes and a little apart in time."""
    import numpy as np
    import polars
    from scipy.spatial.transform import Rotation

    t, (world, body) = np.arange(int(rows)) / 100, Rotation.random(2, 0)
    for path, delay in ((first, 0), (second, 0.2345)):
        r = Rotation.from_rotvec(
            np.sin(np.outer(t - delay, [0.71, 1.13, 1.57])) + np.sin(np.outer(t - delay, [2**0.5, 0.3, 0.1]))
        )
        r = world * r * body if delay else r
        polars.DataFrame({"time (s)": t, **dict(zip(QUATERNION, r.as_quat().T))}).write_csv(path)


def convert(form, source, target):
    import polars
    from scipy.spatial.transform import Rotation

    columns, names, function = {
        "quat": (QUATERNION, ANGLES, lambda x: Rotation.from_quat(x).as_euler("ZYX", degrees=True)),
        "matrix": (ENTRIES, QUATERNION, lambda x: Rotation.from_matrix(x.reshape(-1, 3, 3)).as_quat()),
        "euler": (ANGLES, ENTRIES, lambda x: Rotation.from_euler("ZYX", x, degrees=True).as_matrix().reshape(-1, 9)),
    }[form]
    log = polars.read_csv(source).drop_nulls()
    results = dict(zip(names, function(log[columns].to_numpy().copy()).T))
    log.drop(columns).with_columns(**results).write_csv(target)


def write_angles(times, quaternions, target):
    import polars
    from scipy.spatial.transform import Rotation

    angles = Rotation.from_quat(quaternions).as_euler("ZYX", degrees=True)
    polars.DataFrame({"t": times, **dict(zip(ANGLES, angles.T))}).write_csv(target)


def load_yaml(source, _):
    import yaml

    with open(source) as file:
        for _ in yaml.load_all(file, yaml.CSafeLoader):
            pass


def convert_json(source, target):
    import json

    with open(source) as file:
        records = list(map(json.loads, file)) if source.endswith(".jsonl") else json.load(file)
    write_angles([r["t"] for r in records], [[r[key] for key in QUATERNION] for r in records], target)


def convert_bag(source, target):
    from pathlib import Path

    from rosbags.highlevel import AnyReader

    times, quaternions = [], []
    with AnyReader([Path(source)]) as reader:
        for connection, time, raw in reader.messages():
            q = reader.deserialize(raw, connection.msgtype).orientation
            times.append(time)
            quaternions.append([q.x, q.y, q.z, q.w])
    write_angles(times, quaternions, target)


def convert_aem(source, target):
    import numpy as np

    with open(source) as file:
        lines = [line for line in file if line[0].isdigit()]
    write_angles([line.split(" ", 1)[0] for line in lines], np.loadtxt(lines, usecols=(1, 2, 3, 4)), target)


def integrate(source, rows):
    """Print the seconds that the loop alone takes over the first rows."""
    from time import perf_counter

    import numpy as np
    from scipy.spatial.transform import Rotation

    log, attitudes = np.loadtxt(source, delimiter=",", skiprows=1, max_rows=int(rows)), [Rotation.identity()]
    start = perf_counter()
    for step in log[:-1, 1:] * np.diff(log[:, :1], axis=0):
        attitudes.append(attitudes[-1] * Rotation.from_rotvec(step))
    print(perf_counter() - start)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])

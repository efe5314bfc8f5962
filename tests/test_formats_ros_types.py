"""Rotations at any depth of any ROS message type, and MCAP files that the mcap library wrote."""

import io
import itertools
import json

import numpy as np
import pytest
from formats_support import assert_one_pass_gives_each_series
from mcap.writer import CompressionType, IndexType, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from support import apart, close, quaternions_of, randoms, rotcli, wxyz

from rotcli.reader.formats.ros_decoding import Decoder

TRUE, OTHER = randoms(3, seed=1), randoms(3, seed=2)
CUSTOM = {
    "lab/msg/Wrapped": "uint8 status\nsensor_msgs/Imu imu",
    "lab/msg/Hands": "std_msgs/Header header\ngeometry_msgs/Pose left\ngeometry_msgs/Pose right",
    "lab/msg/Goal": "geometry_msgs/Pose pose\ngeometry_msgs/Quaternion target",
    "lab/msg/States": "string[] name\ngeometry_msgs/Pose[] pose",
    "lab/msg/Flat": "float64 qw\nfloat64 qx\nfloat64 qy\nfloat64 qz",
    "lab/msg/Rot": "float64 w\nfloat64 x\nfloat64 y\nfloat64 z",
    "lab/msg/Own": "lab/Rot orientation\nlab/Rot colour",
    "lab/msg/Array": "float64[4] quaternion\nfloat64[4] q",
    "lab/msg/Stated": "float64[4] quat_wxyz",
    "lab/msg/Odd": "bool a\nfloat64[] b\nint16 c\nstring[2] d\nstd_msgs/Empty e\nfloat32[11] f\nint64 g\nlab/Rot[2] h",
    "px4_msgs/msg/VehicleOdometry": "uint64 timestamp\nfloat32[3] position\nfloat32[4] q\nfloat32[4] delta_q_reset",
}
STORE = get_typestore(Stores.LATEST)
for name, text in CUSTOM.items():
    STORE.register(get_types_from_msg(text, name))


def filled(kind, given=None, generator=None, store=STORE):
    """Return a message with these fields. The others are zero and empty, or with a generator, random."""

    def value(node, given):
        kind, detail = node[0].name, node[1]
        if kind == "NAME":
            return filled(detail, given, generator, store)
        if kind == "BASE":
            number = int(generator.integers(100)) if generator else 0
            default = {"string": "é" * (number % 4), "bool": number > 50}.get(detail[0], number)
            return default if given is None else given
        count = detail[1] if kind == "ARRAY" else generator.integers(3) if generator else 0
        elements = [value(detail[0], x) for x in ([None] * count if given is None else given)]
        if detail[0][0].name == "NAME" or detail[0][1][0] == "string":
            return elements
        return np.array(elements, {"byte": "u1", "char": "u1"}.get(detail[0][1][0], detail[0][1][0]))

    return store.types[kind](*(value(node, (given or {}).get(name)) for name, node in store.fielddefs[kind][1]))


def mcap(topics, ros=2, profile="ros2", times=None, **options):
    """Each topic has a type, and its messages' fields. A topic of the type "json" is not ROS."""
    writer = Writer(stream := io.BytesIO(), **options)
    writer.start(profile)
    for topic, (kind, messages) in topics.items():
        if kind == "json":
            schema, encoding = writer.register_schema("Log", "jsonschema", b"\xff{}"), "json"
            raw = [json.dumps(message).encode() for message in messages]
        else:
            definition = STORE.generate_msgdef(kind, ros_version=ros)[0].encode()
            schema = writer.register_schema(kind if ros == 2 else kind.replace("/msg", ""), f"ros{ros}msg", definition)
            encoding, serialize = ("cdr", STORE.serialize_cdr) if ros == 2 else ("ros1", STORE.serialize_ros1)
            raw = [bytes(serialize(filled(kind, message), kind)) for message in messages]
        channel = writer.register_channel(topic, encoding, schema)
        for time, data in zip(times or itertools.count(1), raw):
            writer.add_message(channel, time, data, time)
    writer.finish()
    return stream.getvalue()


def header(seconds):
    return {"stamp": {"sec": seconds, "nanosec": 0}}


def xyzw(rotation):
    return dict(zip("xyzw", rotation.as_quat()))


def pose(rotation):
    return {"position": {"x": 1, "y": 2, "z": 3}, "orientation": xyzw(rotation)}


def read(data, *options, command="convert"):
    return rotcli(f"{command} --to quat --format json", *options, stdin=data)


def holds(result, rotations, tol=1e-12):
    return len(result.records) == len(rotations) and apart(quaternions_of(result), rotations) < tol


def column(result, name):
    return [record["data"][name] for record in result.records]


IMUS = [{"header": header(i + 5), "orientation": xyzw(r), "angular_velocity": {"z": 0.5}} for i, r in enumerate(TRUE)]
POSES = {"/pose": ("geometry_msgs/msg/Pose", list(map(pose, TRUE)))}
PATH = {
    "/plan": (
        "nav_msgs/msg/Path",
        [{}, {"header": header(9), "poses": [{"header": header(i), "pose": pose(r)} for i, r in enumerate(OTHER)]}],
    )
}
HANDS = {
    "/hands": ("lab/msg/Hands", [{"header": header(7), "left": pose(a), "right": pose(b)} for a, b in zip(TRUE, OTHER)])
}


def test_a_wrapped_imu_keeps_its_stamp_and_its_gyro():
    data = mcap({"/a": ("lab/msg/Wrapped", [{"imu": imu} for imu in IMUS])})
    assert holds(read(data), TRUE) and column(read(data), "time (ns)")[0] == "5000000000"
    assert close(quaternions_of(read(data, command="integrate")).as_rotvec()[:, 2], [0, 0.5, 1])


def test_each_pose_of_a_list_is_a_row():
    result = read(mcap(PATH), "--pose")
    assert holds(result, OTHER) and result.records[0]["translation"]["vector"] == [1, 2, 3]
    assert column(result, "time (ns)") == ["9000000000", "1000000000", "2000000000"]
    result = read(
        mcap({"/cloud": ("geometry_msgs/msg/PoseArray", [{"poses": list(map(pose, TRUE[:n]))} for n in (2, 1)])})
    )
    assert holds(result, TRUE[[0, 1, 0]]) and list(zip(*(column(result, key) for key in ("message", "index")))) == [
        ("1", "0"),
        ("1", "1"),
        ("2", "0"),
    ]


def test_several_quaternions_in_a_type_are_named_by_their_paths():
    assert read(mcap(HANDS)).fails(2, "/hands left.orientation", "/hands right.orientation")
    assert holds(read(mcap(HANDS), "--select", "right"), OTHER)
    assert_one_pass_gives_each_series("rosbag", mcap(HANDS | PATH | POSES))


def test_what_a_message_is_about_is_read_unless_another_is_chosen():
    goal = {"/g": ("lab/msg/Goal", [{"pose": pose(a), "target": xyzw(b)} for a, b in zip(TRUE, OTHER)])}
    assert holds(read(mcap(goal)), TRUE) and holds(read(mcap(goal), "--select", "/g"), TRUE)
    assert holds(read(mcap(goal), "--select", "target"), OTHER)
    assert holds(read(mcap(POSES | PATH)), TRUE) and holds(read(mcap(POSES | PATH), "--select", "/plan"), OTHER)


def test_a_list_of_names_names_the_poses_beside_it():
    states = [{"name": ["box", "ball"], "pose": [pose(a), pose(b)]} for a, b in zip(TRUE, OTHER)]
    assert holds(read(mcap({"/states": ("lab/msg/States", states)}), "--select", "/states ball"), OTHER)


@pytest.mark.parametrize(
    "kind, fields",
    [
        ("Flat", lambda r: {f"q{axis}": x for axis, x in xyzw(r).items()}),
        ("Own", lambda r: {"orientation": xyzw(r), "colour": xyzw(r.inv())}),
        ("Stated", lambda r: {"quat_wxyz": wxyz(r)}),
    ],
)
def test_a_project_s_own_quaternions(kind, fields):
    assert holds(read(mcap({"/a": (f"lab/msg/{kind}", list(map(fields, TRUE)))})), TRUE)


def test_the_order_of_a_bare_array_is_not_guessed():
    data = mcap({"/a": ("lab/msg/Array", [{"quaternion": wxyz(r), "q": [1, 2, 3, 4]} for r in TRUE])})
    assert read(data).fails(2, "two rotations", "as wxyz", "as xyzw")
    assert holds(read(data, "--select", "wxyz"), TRUE)


def test_px4_s_array_is_scalar_first():
    rows = [
        {"timestamp": 40, "position": [1, 2, 3], "q": q, "delta_q_reset": [1, 0, 0, 0]}
        for q in [*wxyz(TRUE), [np.nan] * 4]
    ]
    data = mcap({"/fmu/out/vehicle_odometry": ("px4_msgs/msg/VehicleOdometry", rows)})
    result = read(data, "--pose")
    assert holds(result, TRUE, 1e-6) and result.records[0]["translation"]["vector"] == [1, 2, 3]
    assert column(result, "timestamp (us)")[0] == "40" and "left out 1 sample" in result.err
    assert rotcli("inspect --format json", stdin=data).record["spec"] == "px4:quat:m"


def assert_same(layout, values, message):
    for path, place in layout.index.items():
        expected = message
        for step in path.replace("[", ".").replace("]", "").split("."):
            expected = expected[int(step)] if step.isdecimal() else getattr(expected, step)
        if path in layout.lists:
            for pair in zip(values[place], expected, strict=True):
                assert_same(layout.lists[path], *pair)
        elif values[place] is not None and "at_least_one_member" not in path:
            assert values[place] == expected, path


@pytest.mark.parametrize("encoding", ["little", "big", "ros1"])
def test_decoding_gives_back_what_rosbags_encoded(encoding):
    generator = np.random.default_rng(0)
    kinds = [kind for kind in STORE.types if kind.startswith(("lab", "nav_msgs", "sensor_msgs", "visualization_msgs"))]
    for kind in kinds:
        decoder = Decoder(STORE.fielddefs, kind, is_cdr=encoding != "ros1")
        for _ in range(8 if kind.endswith("Odd") else 1):
            message = filled(kind, generator=generator)
            if encoding == "ros1":
                raw = STORE.serialize_ros1(message, kind)
            else:
                raw = STORE.serialize_cdr(message, kind, little_endian=encoding == "little")
            assert_same(decoder.layout, decoder.decode(bytes(raw)), message)


LOG = {"/log": ("json", [{"text": "hello"}])}


@pytest.mark.parametrize(
    "options",
    [
        {"profile": ""},
        {"profile": "ros1", "ros": 1},
        {"compression": CompressionType.LZ4, "chunk_size": 100},
        {"use_chunking": False},
        {"index_types": IndexType.NONE, "repeat_channels": False, "repeat_schemas": False, "use_statistics": False},
        {"repeat_schemas": False},
    ],
    ids=str,
)
def test_an_mcap_of_any_profile_with_other_channels(options):
    result = read(mcap(LOG | POSES, **options))
    assert holds(result, TRUE) and "json: /log" in result.err and "Warning" not in result.err


def test_an_mcap_with_no_ros_channel_says_so():
    result = read(mcap(LOG))
    assert result.fails(2, "no attitude", "/log") and "not in a ROS encoding" in result.err


@pytest.mark.parametrize("options", [{"chunk_size": 1}, {}, {"use_chunking": False}], ids=str)
def test_messages_come_in_order_of_receipt(options):
    assert holds(read(mcap(POSES, times=[30, 10, 20], **options)), TRUE[[1, 2, 0]])


def test_a_cut_or_damaged_mcap():
    data = mcap(POSES, chunk_size=1, compression=CompressionType.NONE)
    last = data.rindex(TRUE[2].as_quat().tobytes())
    assert read(data[:last]).fails(2, "cut short", "--skip-bad") and holds(read(data[:last], "--skip-bad"), TRUE[:2])
    assert read(data[:last] + b"\x55" + data[last + 1 :]).fails(2, "damaged", "CRC")

"""PX4, ArduPilot and MAVLink logs."""

import gzip
import struct

import numpy as np
import pytest
from formats_support import assert_one_pass_gives_each_series
from pymavlink import DFReader
from pymavlink.dialects.v20 import common
from scipy.spatial.transform import Rotation
from support import apart, as_people_save_it, assert_survives_damage, process, quaternions_of, randoms, rotcli, wxyz

from rotcli.reader.formats import ardupilot_bin

TRUE, OTHER = randoms(4, seed=1), randoms(4, seed=2)
RATE = np.array([0.25, -0.5, 0.125])
SINGLE = 1e-6  # Radians: what a 32-bit float keeps.
TURNED = Rotation.from_rotvec(np.outer(range(4), RATE) / 10)  # At RATE, every 0.1 s.


def rpy(rotations, degrees=False):
    return rotations.as_euler("xyz", degrees=degrees)


def read(data, options="", command="convert"):
    return rotcli(f"{command} --to quat --format json {options}", stdin=data)


def holds(result, rotations, tol=SINGLE):
    found = quaternions_of(result)
    return len(found) == len(rotations) and apart(found, rotations) < tol


def ulog_record(kind, body):
    return struct.pack("<HB", len(body), ord(kind)) + body


def ulog(topics, version=1):
    """Each topic is a name, an instance, its float fields and its rows."""
    data = b"ULog\x01\x12\x35" + struct.pack("<BQ", version, 0)
    for name, _, fields, _ in topics:
        data += ulog_record("F", f"{name}:uint64_t timestamp;{fields};".encode())
    for key, (name, instance, _, rows) in enumerate(topics):
        data += ulog_record("A", struct.pack("<BH", instance, key) + name.encode())
        for i, row in enumerate(rows):
            data += ulog_record("D", struct.pack(f"<HQ{len(row)}f", key, 100_000 * (i + 1), *row))
    return data


BATTERY = ("battery_status", 0, "float voltage_v", [[12.0]])
ULOG = ulog(
    [
        BATTERY,
        ("estimator_attitude", 0, "float[4] q", wxyz(TRUE)),
        ("estimator_attitude", 1, "float[4] q", wxyz(OTHER)),
        ("vehicle_odometry", 0, "float[3] position;float[4] q", [[1, 2, 3, *wxyz(OTHER[0])], [np.nan] * 7]),
        ("sensor_combined", 0, "float[3] gyro_rad;float[3] accelerometer_m_s2", [[*RATE, 0, 0, -9.8]] * 4),
        ("vehicle_angular_velocity", 0, "float[3] xyz", [-RATE] * 4),
        ("vehicle_attitude", 0, "float[4] delta_q_reset;float[4] q", np.hstack([wxyz(OTHER), wxyz(TRUE)])),
    ]
)


def test_ulog_gives_the_vehicle_s_attitude_or_another_topic():
    assert holds(read(ULOG), TRUE) and holds(read(gzip.compress(ULOG)), TRUE)
    assert holds(read(ULOG, "--select estimator_attitude"), TRUE)
    assert holds(read(ULOG, "--select estimator_attitude[1]"), OTHER)


def test_ulog_odometry_has_a_position_and_gaps():
    result = rotcli("convert --to quat --pose --format text --select odometry", stdin=ULOG)
    assert list(result.numbers[:3]) == [1, 2, 3] and "left out 1 sample" in result.err


def test_ulog_gyros():
    assert holds(read(ULOG, command="integrate"), TURNED)
    assert holds(read(ULOG, "--select vehicle_angular_velocity", "integrate"), TURNED.inv())


def test_ulog_that_cannot_be_read():
    assert read(ulog([BATTERY])).fails(2, "no attitude", "battery_status")
    assert read(ulog([BATTERY], version=2)).fails(2, "ULog", "version is 2")
    for lost in (1, 42, 43):  # Within the last record's body, just after its header, and within that.
        assert read(ULOG[:-lost]).fails(2, "ULog", "cut short", f"byte {len(ULOG) - 45:,}")
    assert holds(read(ULOG[:-5], "--skip-bad"), TRUE[:3])


def test_pyulog_prints_nothing():
    result = read(ULOG + ulog_record("D", b"\x63\x00stray"))
    assert result.fails(2, "damaged") and not result.out and "subscription" not in result.err


def dataflash(messages):
    """Each message is a name, its field codes, its labels and its rows."""
    data = b""
    for key, (name, codes, labels, rows) in enumerate(messages):
        layout = struct.Struct("<" + codes.replace("c", "h").replace("C", "H"))
        definition = (key, layout.size + 3, name.encode(), codes.encode(), labels.encode())
        data += b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", *definition)
        data += b"".join(b"\xa3\x95" + bytes([key]) + layout.pack(*row) for row in rows)
    return data


def text_log(messages):
    lines = ["ArduCopter V4.5.1", "FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns"]
    for key, (name, codes, labels, rows) in enumerate(messages):
        lines.append(f"FMT, {key}, 31, {name}, {codes}, {labels}")
        lines += [", ".join(map(str, [name, *row])) for row in rows]
    return "\n".join(lines) + "\n"


def timed(rows):
    return [[100_000 * (i + 1), *row] for i, row in enumerate(rows)]


MODE = ("MODE", "QB", "TimeUS,Mode", [[1, 5]])
GYROS = timed([[0, *RATE]] * 4) + timed([[1, *-RATE]] * 4)
DEMANDED = [[9, roll, 9, pitch, 9, yaw] for roll, pitch, yaw in rpy(TRUE, degrees=True)]
MESSAGES = [
    MODE,
    ("IMU", "QBfff", "TimeUS,I,GyrX,GyrY,GyrZ", GYROS),
    ("XKQ", "QBffff", "TimeUS,C,Q1,Q2,Q3,Q4", timed([1, *q] for q in wxyz(OTHER))),
    ("AHR2", "Qfff", "TimeUS,Roll,Pitch,Yaw", timed(rpy(OTHER, degrees=True))),
    ("ATT", "Qffffff", "TimeUS,DesRoll,Roll,DesPitch,Pitch,DesYaw,Yaw", timed(DEMANDED)),
]
BIN, LOG = dataflash(MESSAGES), text_log(MESSAGES)


@pytest.mark.parametrize("write", [dataflash, text_log])
def test_ardupilot_series(write):
    data = write(MESSAGES)
    assert holds(read(data), TRUE)
    assert holds(read(data, "--select AHR2"), OTHER) and holds(read(data, "--select XKQ"), OTHER)
    assert holds(read(data, command="integrate"), TURNED)
    assert holds(read(data, "--select IMU[1]", "integrate"), TURNED.inv())
    assert read(write([MODE])).fails(2, "no attitude", "MODE")


def test_hundredths_are_scaled_in_a_binary_log_but_not_in_text():
    expected = Rotation.from_euler("xyz", [[10.5, -20.25, 350]], degrees=True)
    layout = ("ATT", "IccC", "TimeMS,Roll,Pitch,Yaw")
    for data in (dataflash([(*layout, [[7, 1050, -2025, 35000]])]), text_log([(*layout, [[7, 10.5, -20.25, 350]])])):
        assert holds(read(data), expected)
        assert "\n7000," in rotcli("convert --to quat --format csv", stdin=data).out


def test_the_old_px4_log_in_the_same_container_is_in_radians():
    result = read(dataflash([("ATT", "ffff", "Roll,Pitch,Yaw,RollRate", [[*row, 0] for row in rpy(TRUE)])]))
    assert holds(result, TRUE) and "radians" in result.err


def test_binary_log_that_is_cut_or_damaged():
    last = len(BIN) - 35
    assert read(BIN[:-5]).fails(2, "ArduPilot", "cut short", f"byte {last:,}")
    garbled = BIN[:last] + b"junk" + BIN[last:]
    assert read(garbled).fails(2, "damaged", f"byte {last:,}")
    assert holds(read(garbled, "--skip-bad"), TRUE)
    assert holds(read(BIN + b"\xff" * 200), TRUE)


def test_only_notes_and_warnings_are_printed_for_a_damaged_log(tmp_path):
    (path := tmp_path / "flight").write_bytes(BIN[:-35] + b"\xa3\x95\x63junk" * 100 + BIN[-35:])
    result = process(["convert", "-i", str(path), "--to", "quat", "--format", "json", "--skip-bad"])
    assert holds(result, TRUE) and all(line.startswith(("Note:", "Warning:")) for line in result.err.splitlines())


def test_text_log_as_people_save_it():
    assert all(holds(read(data), TRUE) for data in as_people_save_it(LOG))
    assert holds(read(LOG.replace(", ", ",")), TRUE)


def test_text_log_with_a_bad_line():
    lines = LOG.splitlines()
    assert read(LOG[:-30]).fails(2, "cut short", f"line {len(lines)}")
    lines[-2] += ", 1"
    assert read("\n".join(lines)).fails(2, f"line {len(lines) - 1}", "8 fields")


def packet(message, sender=(1, 1), version=2, signed=False):
    link = common.MAVLink(None, *sender)
    link.signing.secret_key, link.signing.sign_outgoing = bytes(32), signed
    return (1_700_000_000_000_001).to_bytes(8, "big") + message.pack(link, force_mavlink1=version == 1)


def attitudes(rotations, **how):
    rows = enumerate(rpy(rotations))
    return b"".join(packet(common.MAVLink_attitude_message(100 * i, *row, *RATE), **how) for i, row in rows)


HEARTBEAT = packet(common.MAVLink_heartbeat_message(2, 3, 0, 0, 4, 3))
QUATERNIONS = b"".join(packet(common.MAVLink_attitude_quaternion_message(0, *q, 0, 0, 0)) for q in wxyz(OTHER))
TLOG = HEARTBEAT + attitudes(OTHER, sender=(1, 154)) + QUATERNIONS + attitudes(TRUE)


@pytest.mark.parametrize("how", [{"version": 1}, {"version": 2}, {"signed": True}])
def test_tlog_versions(how):
    assert holds(read(attitudes(TRUE, **how)), TRUE)


def test_tlog_keeps_senders_and_messages_apart():
    assert holds(read(TLOG), TRUE) and holds(read(TLOG, command="integrate"), TURNED)
    assert holds(read(TLOG, "--select 1:154"), OTHER)
    assert holds(read(TLOG, "--select QUATERNION"), OTHER) and holds(read(QUATERNIONS), OTHER)
    assert read(TLOG + attitudes(OTHER, sender=(2, 1))).fails(2, "ATTITUDE 1:1", "ATTITUDE 2:1")
    assert read(HEARTBEAT).fails(2, "no attitude", "HEARTBEAT")


def test_tlog_puts_a_late_packet_in_its_place_but_not_a_restart():
    def sent_at(*times):
        rows = zip(times, rpy(TRUE))
        return b"".join(packet(common.MAVLink_attitude_message(time, *row, *RATE)) for time, row in rows)

    result = read(sent_at(100, 300, 200, 400))
    assert holds(result, TRUE[[0, 2, 1, 3]]) and "1 sample that arrived late" in result.err
    assert holds(read(sent_at(60_000, 60_100, 100, 200)), TRUE)


def test_tlog_is_read_whatever_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "udp,flight.bin").write_bytes(TLOG)
    assert holds(read(None, "-i udp,flight.bin"), TRUE)


def test_tlog_that_is_cut_or_garbled():
    assert read(TLOG[:-3]).fails(2, "MAVLink", "cut short", f"byte {len(TLOG) - 48}")
    result = read(TLOG[:-60] + b"\x55" + TLOG[-59:])
    assert holds(result, TRUE[[0, 1, 3]]) and "garbled packets in 1 place" in result.err


@pytest.mark.parametrize("data", [bytes(100), "FMT,qw,qx,qy,qz\n7,1,0,0,0\n", "ULog,qw,qx,qy,qz\n7,1,0,0,0\n"])
def test_look_alikes_are_not_claimed(data):
    assert not any(word in read(data).err for word in ("MAVLink", "ArduPilot", "PX4"))


@pytest.mark.parametrize("data", [ULOG, BIN, LOG, TLOG], ids=["ulog", "bin", "log", "tlog"])
def test_damage_is_survived(data):
    assert_survives_damage(data, runs=40)


@pytest.mark.parametrize("module", ["ardupilot_bin", "ardupilot_log", "mavlink"])
def test_all_series_come_from_one_pass(module):
    assert_one_pass_gives_each_series(module, {"ardupilot_bin": BIN, "ardupilot_log": LOG, "mavlink": TLOG}[module])


def test_every_field_code_has_the_size_that_pymavlink_gives_it():
    for code, (layout, scale, _) in DFReader.FORMAT_TO_STRUCT.items():
        assert ardupilot_bin.CODES[code] == layout and (scale == 0.01) == (code in ardupilot_bin.HUNDREDTHS)

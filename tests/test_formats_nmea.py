"""NMEA sentences that hold an attitude."""

from functools import reduce
from operator import xor

import pytest
from formats_support import assert_one_pass_gives_each_series
from scipy.spatial.transform import Rotation
from support import apart, as_people_save_it, assert_survives_damage, close, listed, quaternions_of, rotcli

TRUE = Rotation.from_euler("ZYX", [218.4, 0.9, -1.6], degrees=True)
YPR, XYZW = "-141.600,+000.900,-001.600", listed(TRUE.as_quat())
SENSORS = "0.2,0,0.4,0,0,-9.8,0,0,0.5"


def sentence(text):
    return f"${text}*{reduce(xor, text.encode()):02X}\n"


PSXN = "$PSXN,23,-1.60,0.90,218.40,0.35*12\n"
PASHR = sentence("PASHR,101500.250,218.40,T,-1.60,+0.90,,0.2,0.2,0.5,1,2")
OTHERS = (
    "$GPZDA,101500.00,05,03,2024,,*61\n" + sentence("PSXN,20,0,0,0,0") + sentence("PASHR,POS,0,9,1") + "$GPGGA,1*00\n"
)


def read(data, options="", command="convert"):
    return rotcli(f"{command} --to quat {options}", stdin=data)


@pytest.mark.parametrize(
    "line",
    [
        PSXN,
        PASHR,
        PSXN.partition("*")[0] + "\n",
        f"$VNYPR,{YPR}*XX\n",
        sentence(f"VNYMR,{YPR},{SENSORS}"),
        sentence(f"VNRRG,27,{YPR},{SENSORS}"),
        sentence(f"VNQTN,{XYZW}"),
        sentence(f"VNQMR,{XYZW},{SENSORS},T0000000543"),
        sentence(f"VNINS,125176.94,2332,8206,{YPR},+51.5,-000.1,+00089.2,0,0,0,03.9,01.2,0.10"),
    ],
)
def test_each_sentence(line):
    result = read(line)
    assert apart(result.rotation, TRUE) < 1e-12 and "Warning" not in result.err


def test_a_quaternion_from_a_real_sensor_fits_its_accelerometer():
    line = "$VNQMR,-0.017057,-0.000767,+0.056534,+0.998255,+1.0670,-0.2568,+3.0696,-00.019,+00.320,-09.802,0,0,0"
    assert close(read(line).rotation.apply([-0.019, 0.320, -9.802]), [0, 0, -9.807], 0.03)


def test_a_16_bit_crc():
    text, crc = f"VNYPR,{YPR}", 0
    for bit in (byte >> shift & 1 for byte in text.encode() for shift in range(7, -1, -1)):
        crc = (crc << 1 ^ 0x1021 * (crc >> 15 ^ bit)) & 0xFFFF
    assert read(f"${text}*{crc:04X}\n").code == 0 and read(f"${text}*{crc ^ 1:04X}\n").fails(2, "checksum")


def test_other_sentences_are_skipped():
    log = "0.35*12\n" + OTHERS + PSXN + OTHERS + PSXN
    for data in [log, *as_people_save_it(log)]:
        assert len(read(data).records) == 2
    assert read(OTHERS).fails(2, "no attitude", "GPZDA")
    assert_survives_damage(log, runs=30)


def test_each_kind_is_a_series():
    assert read(PSXN + PASHR).fails(2, "--select PSXN,23", "--select PASHR")
    assert read(PSXN + PASHR, "--select PASHR").record["data"]["time"] == "10:15:00.250"
    assert_one_pass_gives_each_series("nmea", PSXN + PASHR + PSXN)


@pytest.mark.parametrize(
    "bad", [PSXN.replace("1.60", "1.70"), PSXN[:24] + "\n", PSXN[:-2] + "\n", sentence("PSXN,23,1,2")]
)
def test_a_bad_sentence_is_a_bad_row(bad):
    assert read(PSXN + bad + PSXN).fails(2, "line 2") and len(read(PSXN + bad + PSXN, "--skip-bad").records) == 2


def test_empty_fields_are_a_missing_sample():
    result = read(PASHR + sentence("PASHR,101501,,T,,,,,,,0,0"))
    assert len(result.records) == 1 and "left out 1 sample" in result.err


@pytest.mark.parametrize(
    "prefix", ["2024-03-05T10:15:0{}.5Z ", "[10:15:0{}] ", "170000000{}.25,", "mru 2024/03/05 10:15:0{}\t"]
)
def test_a_logger_s_timestamp_is_the_time(prefix):
    log = "".join(prefix.format(2 * i) + sentence(f"VNYMR,{YPR},{SENSORS}") for i in range(3))
    assert close(quaternions_of(read(log, command="integrate")).as_rotvec()[:, 2], [0, 1, 2], 1e-9)


def test_a_table_with_a_sentence_in_a_cell_is_a_table():
    assert read(f'qw,qx,qy,qz,raw\n1,0,0,0,"{PSXN.strip()}"\n').record["quat"]["w"] == 1

"""Writing CCSDS AEM and STK attitude files."""

import numpy as np
import pytest
from support import apart, close, listed, randoms, rotcli

R = randoms(3, seed=9)
DATES = ["2024-02-29T23:59:59.500", "2024-03-01T00:00:00.123456789", "2024-03-01T00:00:01.000"]
META = "ORIGINATOR=ME,OBJECT_NAME=SAT,OBJECT_ID=2020-001A,REF_FRAME_A=EME2000,REF_FRAME_B=SC_BODY_1"
ALL = f"{META},TIME_SYSTEM=UTC"


def log(times=DATES, name="time"):
    return f"{name},qx,qy,qz,qw\n" + "".join(f"{time},{listed(q)}\n" for time, q in zip(times, R.as_quat()))


@pytest.fixture
def write(tmp_path):
    def run(name, text, meta="", command="convert"):
        path = tmp_path / name
        result = rotcli(command, "-o", path, *(["--meta", meta] if meta else []), stdin=text)
        assert path.exists() == (result.code == 0)
        return result._replace(out=path.read_text()) if path.exists() else result

    return run


@pytest.mark.parametrize("name", ["out.aem", "out.a"])
def test_a_file_holds_the_scalar_last_and_reads_back(write, name):
    text = write(name, log(), ALL).out
    assert close(np.array([line.split()[1:] for line in text.splitlines()[-4:-1]], float), R.as_quat())
    back = rotcli("convert --to quat --strict", stdin=text)
    assert apart(back.rotation, R) < 1e-14 and [record["data"]["epoch"] for record in back.records] == DATES


def test_the_headers(write):
    aem = write("out.aem", log(), f"{ALL},center_name=EARTH,CREATION_DATE=2025-01-02T03:04:05").out
    assert [line for line in aem.splitlines() if line][:15] == [
        *("CCSDS_AEM_VERS = 2.0", "CREATION_DATE = 2025-01-02T03:04:05.000", "ORIGINATOR = ME", "META_START"),
        *("OBJECT_NAME = SAT", "OBJECT_ID = 2020-001A", "CENTER_NAME = EARTH", "REF_FRAME_A = EME2000"),
        *("REF_FRAME_B = SC_BODY_1", "TIME_SYSTEM = UTC", f"START_TIME = {DATES[0]}", f"STOP_TIME = {DATES[2]}"),
        *("ATTITUDE_TYPE = QUATERNION", "META_STOP", "DATA_START"),
    ]
    assert write("out.a", aem).out.splitlines()[:7] == [
        *("stk.v.11.0", "BEGIN Attitude", "NumberOfAttitudePoints 3", "ScenarioEpoch 29 Feb 2024 23:59:59.500"),
        *("CentralBody Earth", "CoordinateAxes J2000", "AttitudeTimeQuaternions"),
    ]
    assert "OBJECT_NAME = OTHER\nOBJECT_ID = 2020-001A" in write("again.aem", aem, "OBJECT_NAME=OTHER").out


@pytest.mark.parametrize(
    "text",
    [
        log([1709251200123456789 + i for i in range(3)], "time (ns)"),
        log([f"2024-03-01T02:00:0{i}.123456789+02:00" for i in range(3)]),
    ],
    ids=["unix", "zoned"],
)
def test_unix_times_and_zoned_dates_are_in_utc(write, text):
    assert f"TIME_SYSTEM = UTC\nSTART_TIME = {DATES[1]}" in write("out.aem", text, META).out


def test_a_long_log_is_written_whole(write):
    text = "time (s),qw,qx,qy,qz\n" + "".join(f"{1709251200 + i},1,0,0,0\n" for i in range(20_000))
    lines = write("out.a", text, "REF_FRAME_A=ICRF").out.splitlines()
    assert "NumberOfAttitudePoints 20000" in lines and lines[-2].startswith("19999 ")


def test_all_that_is_missing_is_asked_for_at_once(write):
    flag = "--meta OBJECT_NAME=SAT,ORIGINATOR=...,OBJECT_ID=...,REF_FRAME_A=...,REF_FRAME_B=...,TIME_SYSTEM=..."
    assert write("out.aem", log(), "OBJECT_NAME=SAT").fails(2, flag)
    assert write("out.aem", log(), flag.split()[1]).fails(2, flag)


def test_frames_that_may_no_longer_hold_are_asked_for(write):
    aem = write("in.aem", log(), ALL).out
    assert write("out.aem", aem, command="invert").fails(2, "--meta REF_FRAME_A=...,REF_FRAME_B=...")
    assert write("out.a", aem.replace("EME2000", "LVLH")).fails(2, "--meta REF_FRAME_A=...")


def test_a_time_scale_is_not_converted(write):
    aem = write("in.aem", log(), f"{META},TIME_SYSTEM=TAI").out
    assert write("out.a", aem).fails(2, "UTC", "TAI")
    assert "not converted" in write("out.a", aem, "TIME_SYSTEM=UTC").err


@pytest.mark.parametrize("name", ["out.aem", "out.a"])
@pytest.mark.parametrize(
    ("text", "meta", "words"),
    [
        (log([0, 0.1, 0.2]), ALL, "needs a date"),
        (log(["12:00:00", "12:00:01", "12:00:02"]), ALL, "needs a date"),
        ("qw,qx,qy,qz\n1,0,0,0\n", ALL, "needs a date"),
        (log([DATES[0], DATES[1], DATES[1]]), ALL, "line 4: The time"),
        (log([DATES[0], "soon", DATES[2]]), ALL, "is not a date"),
        (log([1.7e9, 1e15, 1e16], "time (s)"), ALL, "is not a date"),
        (log(), f"{ALL},OBJECTNAME=X", "Did you mean OBJECT_NAME?"),
        (log(), f"{ALL},CENTER_NAME=EARTH\nMOON", "control characters"),
        (log(), f"{ALL},REF_FRAME_A=SC_BODY_1,REF_FRAME_B=ICRF", "REF_FRAME_A is"),
    ],
    ids=lambda value: value[:12],
)
def test_what_cannot_be_written_truly_is_refused(write, name, text, meta, words):
    assert write(name, text, meta).fails(2, words)


@pytest.mark.parametrize("command", ["rates", "apply 1,0,0"])
def test_a_result_that_is_no_rotation_is_refused(write, command):
    assert write("out.aem", log(), command=command).fails(2, "holds rotations")

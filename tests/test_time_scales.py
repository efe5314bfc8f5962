"""Time scales, reference frames and leap seconds: none is converted, and none is confused."""

import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from attitude_messages import AXIS, aem, date, segment, turned, warnings
from support import apart, close, listed, rotcli

from rotcli.reader import leap_seconds, stamps

LEAP = [
    "2016-12-31T23:59:58",
    "2016-12-31T23:59:59",
    "2016-12-31T23:59:60",
    "2017-01-01T00:00:00",
    "2017-01-01T00:00:01",
]
ROUTES = ["direct", "json", "csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def through(route, text, command="euler"):
    return text if route == "direct" else rotcli(f"{command} --format {route}", stdin=text).out


def table(times, seconds, name="time"):
    quaternions = turned(np.array(seconds, float)).as_quat()
    return f"{name},qx,qy,qz,qw\n" + "".join(f"{time},{listed(q)}\n" for time, q in zip(times, quaternions))


def compared(first, second, flags="--summary"):
    Path("b.txt").write_text(second)
    return rotcli(f"diff - @b.txt {flags}", stdin=first)


@pytest.mark.parametrize("route", ROUTES)
def test_tai_is_never_marked_as_utc(route):
    text = through(route, aem(segment([0, 2], dates=[f"{date(0)}Z", f"{date(2)}Z"], TIME_SYSTEM="TAI")))
    assert [record["data"]["epoch"] for record in rotcli("quat", stdin=text).records] == [date(0), date(2)]
    resampled = rotcli("interp --rate 1 --strict", stdin=text)
    assert [record["data"]["epoch"] for record in resampled.records] == [date(0), date(1), date(2)]
    assert rotcli("quat -o out.aem --strict --meta ORIGINATOR=A,OBJECT_NAME=B,OBJECT_ID=C", stdin=resampled).code == 0
    assert "REF_FRAME_A = EME2000\nREF_FRAME_B = SC_BODY_1\nTIME_SYSTEM = TAI" in Path("out.aem").read_text()
    assert rotcli("quat -o out.a", stdin=resampled).fails(2, "TAI")


@pytest.mark.parametrize("command", ["invert", "compose z:5", "rates", "frame --body frd:flu", "apply 1 0 0"])
def test_the_time_scale_outlasts_any_command(command):
    records = rotcli(command, stdin=aem(segment([0, 1], TIME_SYSTEM="GPS"))).records
    assert records[0]["meta"]["time_system"] == "GPS" and ("ref_frame_a" in records[0]["meta"]) == (command == "rates")


def test_a_column_s_name_may_give_the_scale():
    def resampled(name):
        result = rotcli("interp --rate 1", stdin=table([date(0), date(1)], [0, 1], name))
        return result.records[0]["data"][name], len(warnings(result))

    assert resampled("epoch (TAI)") == resampled("time_tt") == resampled("time [GPS]") == (date(0), 0)
    assert resampled("time (UTC)") == (f"{date(0)}+00:00", 0)
    assert resampled("time") == resampled("gps_time") == (f"{date(0)}+00:00", 1)


def test_the_columns_may_be_respelt():
    header, rows = through("csv", aem(segment([0, 1], TIME_SYSTEM="TAI"))).split("\n", 1)
    header = header.replace("meta_time_system", "Meta Time System")
    assert rotcli("quat", stdin=f"{header}\n{rows}").records[0]["meta"]["time_system"] == "TAI"


def test_another_program_s_meta_is_data():
    line = json.dumps({"meta": {"segment": "thigh"}, "qw": 1, "qx": 0, "qy": 0, "qz": 0})
    record = rotcli("quat", stdin=line).record
    assert record["data"] == {"meta.segment": "thigh"} and "meta" not in record


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("key", "one", "other", "differ"),
    [
        ("TIME_SYSTEM", "TAI", "UTC", True),
        ("TIME_SYSTEM", "tt", "TDT", False),
        ("REF_FRAME_A", "ITRF2020", "EME2000", True),
        ("REF_FRAME_A", "ICRF", "EME2000", True),
        ("REF_FRAME_A", "J2000", "EME2000", False),
        ("REF_FRAME_A", "GCRF", "ICRF", False),
        ("REF_FRAME_A", "ITRF-97", "ITRF1997", False),
        ("REF_FRAME_A", "ITRF", "ITRF2014", False),
    ],
)
def test_two_inputs_are_compared(route, key, one, other, differ):
    first, second = (aem(segment([0, 1], **{key: value})) for value in (one, other))
    said = warnings(compared(through(route, first), second))
    assert len(said) == differ and all(one in line and other in line for line in said)


def test_what_is_compared_with_a_table_and_after_a_change():
    tai, fixed = aem(segment([0, 1], TIME_SYSTEM="TAI")), aem(segment([0, 1], TIME_SYSTEM="TAI", REF_FRAME_A="ITRF"))
    assert "TAI" in warnings(compared(table([f"{date(0)}Z", f"{date(1)}Z"], [0, 1]), tai))[0]
    assert "TAI" in warnings(compared(table([1577836800, 1577836801], [0, 1], "time (s)"), tai))[0]
    assert not warnings(compared(table([date(0), date(1)], [0, 1]), tai))
    assert not warnings(compared(through("json", fixed, "compose z:10 --extrinsic"), tai))


def test_joined_records_warn_of_a_change():
    text = "".join(through("json", aem(segment([0, 1], TIME_SYSTEM=scale))) for scale in ("TAI", "UTC"))
    assert "line 3: the time scale changes from TAI to UTC" in warnings(rotcli("quat", stdin=text))[0]


def test_any_other_change_of_meta_starts_a_segment_with_a_warning():
    text = "".join(through("json", aem(segment([t, t + 1], OBJECT_ID=t))) for t in (0, 2))
    assert "line 3: meta_object_id changes" in warnings(rotcli("rates", stdin=text))[0]


def test_the_list_of_leap_seconds_is_erfa_s():
    erfa = pytest.importorskip("erfa")
    steps = [f"{year}-{month}-1 00:00" for year, month, offset in erfa.leap_seconds.get() if offset > 10]
    assert list(leap_seconds.KNOWN) == [stamps.DATES.parse(step) for step in steps]


def test_dates_around_every_leap_second_come_back():
    leaps = leap_seconds.LeapSeconds(leap_seconds.KNOWN)
    for count, midnight in enumerate(leap_seconds.KNOWN):
        for step in range(-4, 9):
            elapsed = midnight + count + Decimal(step) / 4
            text = leaps.written(elapsed, stamps.DATES.write)
            assert ("23:59:60" in text) == (0 <= step < 4) and leaps.elapsed(stamps.DATES.parse(text), text) == elapsed


WITHOUT_SIXTY = [0, 1, 3, 4]
COUNTED = {
    "aem": aem(segment(range(5), dates=LEAP)),
    "aem that steps over it": aem(segment(WITHOUT_SIXTY, dates=[LEAP[i] for i in WITHOUT_SIXTY])),
    "no zone": table(LEAP, range(5)),
    "Z": table([f"{LEAP[i]}Z" for i in WITHOUT_SIXTY], WITHOUT_SIXTY),
    "offset": table(["2017-01-01T00:59:58+01:00", "2017-01-01T00:59:60+01:00", "2017-01-01T01:00:01+01:00"], [0, 2, 4]),
    "two columns": table([text.replace("T", ",") for text in LEAP], range(5), "date,time"),
}


@pytest.mark.parametrize("text", COUNTED.values(), ids=COUNTED)
def test_a_leap_second_is_counted(text):
    rates = rotcli("rates --format text --strict", stdin=text).numbers
    assert close(rates, np.broadcast_to(AXIS, rates.shape), 1e-12)
    resampled = rotcli("interp --rate 2", stdin=text)
    assert apart(resampled.rotation, turned(np.arange(9) / 2)) < 1e-14
    assert "23:59:60.5" in next(iter(resampled.records[5]["data"].values()))
    for pair in ((text, COUNTED["aem"]), (COUNTED["aem"], text)):
        assert compared(*pair, "--time --summary --strict").record["summary"]["max"] < 1e-12


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table([LEAP[i] for i in WITHOUT_SIXTY], WITHOUT_SIXTY), "leap second at the end of 2016-12-31"),
        (table([1483228798, 1483228799, 1483228801], [0, 1, 4], "time (s)"), "leap second at the end of 2016-12-31"),
        (table(["23:59:58", "23:59:60", "00:00:01"], [0, 2, 4]), "no leap second is counted in a time of day"),
        (aem(segment([0, 2, 4], dates=LEAP[::2], TIME_SYSTEM="TAI")), "no leap second is counted in TAI"),
        (table([text.replace("2016", "2039").replace("2017", "2040") for text in LEAP], range(5)), "does not know"),
    ],
)
def test_a_leap_second_in_doubt_is_a_warning(text, words):
    (said,) = warnings(rotcli("rates", stdin=text))
    assert words in said


def test_other_scales_and_rounded_seconds_have_no_leap_second():
    tai = aem(segment(range(4), dates=[LEAP[i] for i in WITHOUT_SIXTY], TIME_SYSTEM="TAI"))
    rounded = table(["2020-01-01T10:00:59Z", "2020-01-01T10:00:60Z", "2020-01-01T10:01:01Z"], range(3))
    for text in (tai, rounded):
        assert close(rotcli("rates --format text --strict", stdin=text).numbers[1], AXIS, 1e-12)


def test_logs_that_start_on_either_side_of_a_leap_second_are_paired():
    unix = table([1483228800, 1483228801], [3, 4], "time (s)")
    for pair in ((unix, COUNTED["aem"]), (COUNTED["aem"], unix)):
        summary = compared(*pair, "--time --summary").record["summary"]
        assert summary["count"] == 2 and summary["max"] < 1e-12


def test_a_leap_second_survives_both_attitude_files():
    assert rotcli("quat -o out.a --strict", stdin=COUNTED["aem"]).code == 0
    assert [line.split()[0] for line in Path("out.a").read_text().splitlines()[-6:-1]] == list("01234")
    meta = "--meta ORIGINATOR=A,OBJECT_NAME=B,OBJECT_ID=C,REF_FRAME_B=SC_BODY_1"
    assert rotcli(f"quat -i out.a -o out.aem --strict {meta}").code == 0
    assert [record["data"]["epoch"] for record in rotcli("quat -i out.aem").records] == [f"{x}.000" for x in LEAP]
    assert rotcli("quat -o out.aem --meta TIME_SYSTEM=TAI", stdin=COUNTED["aem"]).fails(2, "TAI has none")

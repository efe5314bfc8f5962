"""inspect: what an input holds, and each fact with its source."""

from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import rotcli, table

from rotcli.reader.source import Source

TWO = (
    "# angles in gon\ntime_ms,qw,qx,qy,qz,gimbal_roll,gimbal_pitch,gimbal_yaw\n0,1,0,0,0,10,20,30\n5,1,0,0,0,10,20,31\n"
)


def test_each_series_has_a_line():
    body, gimbal = rotcli("inspect", stdin=TWO).records
    assert [body[key] for key in ("select", "format", "spec", "count")] == ["q", "table", "quat", 2]
    assert (gimbal["select"], gimbal["spec"]) == ("gimbal", "euler:321:gon")
    assert gimbal["facts"]["unit"] == {"value": "gon", "source": 'the comment "angles in gon"'}
    assert (gimbal["facts"]["time"]["value"], gimbal["facts"]["time unit"]["value"]) == ("time_ms", "ms")


@pytest.mark.parametrize(
    ("line", "text", "source"),
    [
        ("", "roll=10° pitch=0° yaw=0°", "the values"),
        ("--rad", "roll (deg),pitch (deg),yaw (deg)\n10,0,0", "the name"),
        ("--rad", "# in degrees\nroll,pitch,yaw\n10,0,0", "the comment"),
        ("--from euler:deg --rad", "10 0 0", "the spec"),
        ("--from euler --deg", "10 0 0", "--deg"),
        ("--from euler", "10 0 0", "default"),
    ],
)
def test_the_strongest_source_prevails(line, text, source):
    fact = rotcli(f"inspect {line}", stdin=text).record["facts"]["unit"]
    assert fact["value"] == "deg" and source in fact["source"]


def test_bare_numbers_get_what_they_could_be():
    found = {record["spec"]: record["meaning"] for record in rotcli("inspect 0 0 0.6 0.8").records}
    assert found["quat"].startswith("180°") and found["quat:xyzw"].startswith("73.74° about (0, 0, 1)")
    assert "quat" not in [record["spec"] for record in rotcli("inspect 1 2 2 50").records]
    assert rotcli("inspect 1 2 3 4 5").fails(1, "not a rotation")


@pytest.mark.parametrize(
    ("text", "format", "count"),
    [
        ('{"mrp": [0, 0, 0]}\n' * 3, "json", 3),
        ("pose:\n  orientation: {x: 0, y: 0, z: 0, w: 1}\n---\n" * 3, "yaml", 3),
        ("w=1 x=0 y=0 z=0\n" * 3, "paste", 3),
        ('<origin rpy="0 0 1"/>', "xml", 1),
    ],
)
def test_every_kind_of_text(text, format, count):
    record = rotcli("inspect", stdin=text).record
    assert (record["format"], record["count"]) == (format, count)


def test_the_report_gives_the_flag_to_type():
    assert "--select gimbal" in rotcli("inspect", stdin=TWO, terminal=True).out


def test_the_input_is_read_once_however_many_series_it_holds():
    names = [f"{part}_q{k}" for part in ("hip", "knee", "foot") for k in "wxyz"] + ["gyro_x", "gyro_y", "gyro_z"]
    Path("leg.csv").write_text(",".join(names) + "\n" + ("0.8,0,0,0.6," * 3 + "0,0,0\n") * 30)
    with patch.object(Source, "_opened", autospec=True, side_effect=Source._opened) as opened:
        records = rotcli("inspect -i leg.csv --rate 10").records
    assert [(record["select"], record["count"]) for record in records] == [("hip", 30), ("knee", 30), ("foot", 30)]
    assert opened.call_count == 1


def test_sensors_can_be_named():
    t = np.arange(400) / 50
    truth = Rotation.from_rotvec(np.column_stack([np.sin(t), np.cos(1.7 * t), 0.6 * np.sin(2.3 * t)]))
    steps = (truth[:-2].inv() * truth[2:]).as_rotvec() * 25
    columns = [t[1:-1], truth[1:-1].as_quat(), steps, truth[1:-1].inv().apply([0, 0, 9.81])]
    text = table(np.column_stack(columns), "time_s,qx,qy,qz,qw,ch_f,ch_g,ch_h,ch_k,ch_l,ch_n")
    assert not rotcli("inspect", stdin=text).record.get("physics")
    physics = rotcli("inspect --gyro ch_f,ch_g,ch_h --accel 9-11", stdin=text).record["physics"]
    assert physics["gyro_unit"] == "rad/s" and physics["up"] == pytest.approx([0, 0, 1], abs=1e-3)
    for names in (
        "ang_vel_x,ang_vel_y,ang_vel_z",
        "rollrate,pitchrate,yawrate",
        "rotationRate.x,rotationRate.y,rotationRate.z",
    ):
        assert rotcli("inspect", stdin=text.replace("ch_f,ch_g,ch_h", names)).record["physics"]["gyro_unit"] == "rad/s"
    assert rotcli("inspect --gyro a,b,c", stdin=text).fails(2, "--gyro", "ch_f")

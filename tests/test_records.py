"""JSON in and out, and the one rule for commands."""

import json

import pytest
from scipy.spatial.transform import Rotation
from support import DATA, apart, close, randoms, rotcli, table, wxyz

USUAL = ["dcm", "matrix", "quat", "euler", "axis", "pivot", "checks"]
TRUTH = Rotation.from_euler("ZYX", [30, -40, 50], degrees=True)
SAVED = DATA / "saved"
SAVED_ROTATIONS = Rotation.from_euler("ZYX", [[30, -40, 50], [10, 90, 0]], degrees=True)


@pytest.fixture
def record():
    return rotcli("euler 30 -40 50").record


def test_numbers_get_the_usual_forms_and_a_record_only_the_command_s(record):
    assert list(record) == USUAL
    assert list(rotcli("quat", stdin=json.dumps(record)).record) == ["quat", "checks"]
    assert list(rotcli("convert", stdin=json.dumps(record)).record) == USUAL
    assert set(rotcli("opk 1 2 3").record) == {*USUAL, "opk"}
    assert rotcli("quat --order xyzw", stdin="0 0 0.6 0.8").out == rotcli("quat --order xyzw 0 0 0.6 0.8").out


def test_the_keys_of_each_form():
    assert rotcli("axis z 90 --to euler,rotvec:deg,opk,direction-angles").record == {
        "euler": {"seq": "321", "intrinsic": True, "unit": "deg", "angles": [90, 0, 0], "gimbal_lock": False},
        "rotvec": {"vector": [0, 0, 90], "unit": "deg"},
        "opk": {"omega": 0, "phi": 0, "kappa": 90, "unit": "deg"},
        "direction_angles": {"angles": [[90, 0, 90], [180, 90, 90], [90, 90, 0]], "unit": "deg"},
        "checks": {"det": 1, "orthogonality": 0, "ok": True},
    }


def test_a_pipe_of_four():
    result = rotcli("euler --seq 313", stdin=rotcli("quat", stdin=rotcli("pivot", stdin=rotcli("axis 1 2 2 50"))))
    truth = Rotation.from_rotvec([50 / 3, 100 / 3, 100 / 3], degrees=True).as_euler("ZXZ", degrees=True)
    assert close(result.record["euler"]["angles"], truth, 1e-13)


def test_a_second_sequence_goes_under_its_spec():
    result = rotcli("euler 30 -40 50 --to euler:313,euler:123")
    assert [result.record[key]["seq"] for key in ("euler", "euler:123")] == ["313", "123"]
    assert apart(rotcli("quat", stdin=result).rotation, TRUTH) < 1e-15


@pytest.mark.parametrize(
    "layout",
    [
        lambda r: json.dumps(r) + "\n\n" + json.dumps(r),
        lambda r: json.dumps(r, indent=2) * 2,
        lambda r: json.dumps([r, r]),
        lambda r: f"```json\n// a comment [\n{json.dumps(r)}\n{json.dumps(r)}\n```",
        lambda r: json.dumps([r, r], indent=4, sort_keys=True),
        lambda r: json.dumps({"euler": r["euler"]}) + "\n" + json.dumps({"dcm": r["dcm"], "later": 1}),
    ],
)
def test_layouts(record, layout):
    found = rotcli("quat", stdin=layout(record)).rotation
    assert len(found) == 2 and apart(found, TRUTH) < 1e-15


@pytest.mark.parametrize("indent", [None, 1])
def test_many_records_keep_their_order_and_their_data(indent):
    truth = randoms(1500)
    rows = rotcli("convert", stdin=table([[i, *q] for i, q in enumerate(wxyz(truth))], "i,qw,qx,qy,qz")).records
    result = rotcli("quat", stdin="\n".join(json.dumps(row, indent=indent) for row in rows))
    assert apart(result.rotation, truth) < 1e-15
    assert [row["data"] for row in result.records] == [{"i": f"{i}.0"} for i in range(1500)]


def test_forms_that_disagree_are_named(record):
    record["euler"]["angles"][0] += 0.001
    assert rotcli("quat", stdin=json.dumps(record)).fails(2, "disagree", "euler", "quat")


@pytest.mark.parametrize("form", ["json", "csv"])
def test_rounded_output_still_pipes(form):
    assert apart(rotcli("quat", stdin=rotcli(f"euler 30 -40 50 --digits 3 --format {form}")).rotation, TRUTH) < 2e-3


def test_a_piped_matrix_is_checked_again():
    assert rotcli("quat", stdin='{"dcm": [[1,2,3],[0,1,4],[5,6,0]]}').fails(1, "not a rotation")


def test_other_programs_json_is_read_by_its_keys():
    line = '{"t": 1403715524907143168, "pose": {"position": {"x": 1.50, "y": 2, "z": 3}, "orientation": %s}}\n'
    found = rotcli("convert", stdin=line % '{"x": 0, "y": 0, "z": 0.6, "w": 0.8}' * 2).records[1]
    assert found["quat"] == {"w": 0.8, "x": 0, "y": 0, "z": 0.6}
    assert (found["data"]["t"], found["data"]["pose.position.x"]) == ("1403715524907143168", "1.50")


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('{"quat": {"w": 1, "x": 0', "not valid JSON"),
        ('[{"mrp": [0, 0, 0]},', "cut short"),
        ('{"quat": {"w": 1, "x": 0, "y": 0}}', "4 numbers"),
        ('{"quat": {"w": NaN, "x": 0, "y": 0, "z": 0}}', "NaN"),
        ('{"quat": {"w": true, "x": 0, "y": 0, "z": 0}}', "true"),
        ('{"quat": {"w": 1, "w": 0, "x": 1, "y": 0, "z": 0}}', "twice"),
        ('{"euler": {"seq": "321", "unit": "mil", "angles": [1, 2, 3]}}', "unit"),
        ('{"dcm": [[1, 0], [0]]}', "square"),
        ('{"name": "a"}', "keys do not say"),
        ('{"mrp": [0, 0, 0]}\n{"mrp": [0, 0, "x"]}', "line 2"),
    ],
)
def test_a_damaged_record(text, says):
    assert rotcli("convert", stdin=text).fails(2, says)


@pytest.mark.parametrize("name", ["format-1.csv", "format-1.jsonl"])
def test_saved_files_still_open(name):
    """These were written by released versions, and are never written again."""
    result = rotcli("convert -i", SAVED / name)
    assert apart(result.rotation, SAVED_ROTATIONS) < 2e-15
    assert [record["data"] for record in result.records] == [{"t": "0.10", "name": "a, b"}, {"t": "0.20", "name": "é"}]


@pytest.mark.parametrize("name", ["poses-1.csv", "poses-1.jsonl"])
def test_saved_poses_still_open(name):
    result = rotcli("convert --pose --strict -i", SAVED / name)
    assert apart(result.rotation, SAVED_ROTATIONS) < 2e-15
    assert [record["translation"] for record in result.records] == [
        {"vector": [1.5, -2, 0.25], "unit": "m"},
        {"vector": [0, 1e-3, 300], "unit": "m"},
    ]
    assert [record["data"] for record in result.records] == [{"t": "0.10", "name": "a, b"}, {"t": "0.20", "name": "é"}]


@pytest.mark.parametrize("name", ["attitude-1.aem", "attitude-1.a"])
def test_saved_attitude_files_still_open(name):
    result = rotcli("convert --strict -i", SAVED / name)
    assert apart(result.rotation, SAVED_ROTATIONS) < 2e-15
    epochs = [record["data"]["epoch"] for record in result.records]
    assert epochs == ["2024-02-29T23:59:59.500", "2024-03-01T00:00:00.123456789"]
    stated = {"time_system": "UTC", "ref_frame_a": "EME2000", "center_name": "EARTH"}
    if name.endswith(".aem"):
        stated |= {"ref_frame_b": "SC_BODY_1", "originator": "ME", "object_name": "SAT", "object_id": "2020-001A"}
    assert [record["meta"] for record in result.records] == [stated] * 2


@pytest.mark.parametrize("name", ["segments-1.csv", "segments-1.jsonl", "segments-1.aem", "segments-1-version-1.aem"])
def test_saved_segments_still_open(name):
    result = rotcli("convert --strict -i", SAVED / name)
    assert apart(result.rotation, Rotation.concatenate([SAVED_ROTATIONS] * 2)) < 2e-15
    times = ["2016-12-31T23:59:58.000", "2016-12-31T23:59:60.000", "2016-12-31T23:59:60.000", "2017-01-01T00:00:01.000"]
    assert [record["data"]["epoch"] for record in result.records] == times
    first, _, third, _ = (record["meta"] for record in result.records)
    assert (first["time_system"], first["ref_frame_a"], first["ref_frame_b"]) == ("UTC", "EME2000", "SC_BODY_1")
    assert (first["segment"], first["useable_start_time"]) == ("1", "2016-12-31T23:59:59.000")
    assert (third["segment"], third["useable_start_time"], third["angvel_x_deg_s"]) == ("2", "", "")
    assert close([float(first[f"angvel_{axis}_deg_s"]) for axis in "xyz"], [1, -2, 3.5])


def test_bad_records_can_be_skipped():
    good = '{"mrp": [0, 0, 0]}\n'
    result = rotcli("quat --skip-bad", stdin=good + '{"mrp": [0,\n' + good + '7\n{"quat": [0, 0]}\n' + good)
    assert len(result.records) == 3 and "3 bad rows" in result.err


def test_a_trace_in_four_dimensions_reads_back():
    for form in ("json", "csv"):
        trace = rotcli(f"chain --dim 4 1,2:90 3,4:90 --trace --format {form}")
        assert rotcli("apply 1 2 3 4 --format text", stdin=trace).numbers.tolist() == [[-2, 1, 3, 4], [-2, 1, -4, 3]]


def test_one_form_in_two_units_is_written_twice():
    record = rotcli("axis z 90 --to rotvec:deg,rotvec").record
    assert (record["rotvec"]["unit"], record["rotvec:rad"]["unit"]) == ("deg", "rad")


def test_a_bad_first_record_is_reported_with_its_line():
    assert rotcli("quat", stdin='\n\n{"mrp": [0, 0, "x"]}').fails(2, "line 3")

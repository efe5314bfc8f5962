"""Files as people have them: odd rows, repeated messages, long arrays, and cells with several numbers."""

import json
from unittest.mock import patch

import numpy as np
import pytest
from support import apart, listed, quaternions_of, randoms, rotcli

from rotcli.reader.table.rows import Table

TRUE = randoms(400, seed=5)
XYZW = TRUE.as_quat().tolist()


def records():
    return [{"t": i, **dict(zip(("qx", "qy", "qz", "qw"), q))} for i, q in enumerate(XYZW)]


def assert_reads(text, expected=TRUE, flags=""):
    result = rotcli(f"quat --to quat {flags}", stdin=text)
    assert result.code == 0 and apart(quaternions_of(result), expected) < 1e-14
    return result


def test_quoted_cells_take_the_fast_path():
    text = "mode,qx,qy,qz,qw\n" + "".join(f'"leg {i}, cruise",{listed(q)}\n' for i, q in enumerate(XYZW))
    with patch.object(Table, "careful", side_effect=AssertionError):
        result = assert_reads(text)
    assert [record["data"]["mode"] for record in result.records] == [f"leg {i}, cruise" for i in range(400)]


@pytest.mark.parametrize("odd", ["7,,0,0,1", "7,nan,0,0,1", "7,0,0", "7,0,0,0,1,9", '7,"a,b",0,0,1'])
def test_an_odd_row_is_left_out_and_named(odd):
    lines = ["t,qx,qy,qz,qw", *(f"{i},{listed(q)}" for i, q in enumerate(XYZW))]
    lines.insert(300, odd)
    text = "\n".join(lines) + "\n"
    assert "line 301" in assert_reads(text, flags="--skip-bad").err
    stopped = rotcli("quat", stdin=text)
    assert stopped.code == 2 and "line 301" in stopped.err and len(stopped.out.splitlines()) == 299


def test_json_lines_with_a_key_that_comes_and_goes():
    rows = [record | {"event": "mark"} if record["t"] % 10 == 9 else record for record in records()]
    result = assert_reads("".join(json.dumps(row) + "\n" for row in rows))
    assert [record["data"].get("event") or None for record in result.records] == [row.get("event") for row in rows]


def test_a_long_json_array_on_one_line():
    rows = [record | {"note": '},{"' * 800} for record in records()]
    assert_reads(json.dumps(rows))


def test_repeated_messages_keep_their_own_order_of_keys():
    orders = ["xyzw"] * 200 + ["wzyx"] * 200
    messages = (
        "orientation:\n" + "".join(f"  {key}: {q['xyzw'.index(key)]!r}\n" for key in order) + "---\n"
        for q, order in zip(XYZW, orders)
    )
    assert_reads("".join(messages))


def test_a_cell_may_hold_several_numbers():
    assert_reads("t,quat_xyzw\n" + "".join(f'{i},"[{listed(q, ", ")}]"\n' for i, q in enumerate(XYZW)))


def test_code_longer_than_is_held_in_memory():
    truth, names = randoms(5000), {}
    text = "qx,qy,qz,qw\n" + "".join(listed(q) + "\n" for q in truth.as_quat())
    exec(rotcli("quat --to matrix --format numpy", stdin=text).out, names)
    assert np.abs(names["matrix"] - truth.as_matrix()).max() < 1e-14


def test_a_file_s_name_alone_is_that_file(tmp_path):
    path = tmp_path / "run_1_0_0_0.json"
    path.write_text(json.dumps(records()))
    assert apart(quaternions_of(rotcli("quat --to quat", str(path))), TRUE) < 1e-14


@pytest.mark.parametrize(("cell", "written"), [("-2.5e-3", "-2.5e-3"), ("-1+2", "'-1+2"), ("+A1", "'+A1"), ("-", "'-")])
def test_a_signed_cell_among_numbers_is_no_formula(cell, written):
    text = f"v,qx,qy,qz,qw\n-1,0,0,0,1\n{cell},0,0,0,1\n-3,0,0,0,1\n"
    lines = rotcli("quat --to quat --csv", stdin=text).out.splitlines()
    assert [line.split(",")[0] for line in lines] == ["v", "-1", written, "-3"]

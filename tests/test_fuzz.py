"""Any input ends in an answer or one clear error. ROTCLI_FUZZ=20000 makes a long run from a fresh seed."""

import json
import os
import re

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import DATA, rotcli
from test_tables import CLEAN

from rotcli.forms.grammar import NAMES

RUNS = int(os.environ.get("ROTCLI_FUZZ", 0))
fuzz = settings(
    max_examples=RUNS or 150,
    derandomize=not RUNS,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
PIECES = [
    *"0123456789.,;:=+-*/^()[]{}<>\"'#%&|@\\ \t\n\n\r°π√−×é\0\x1b\ufeff٣²",
    *"ewxyzijk",
    *("e308", "1e300", "1e-320", "-0", "nan", "inf", "null", "true", "pi", "deg", "rad", "sqrt(", "atan2("),
    *("qw", "roll", "yaw", "rpy", "xyzw", "data", "checks"),
]
NUMBERS = st.sampled_from(
    ["pi", *map(str, [0, 1, -1, 3, 0.5, 90, 180, -0.0, 1e300, -1e300, 1e-300, 5e-324, 1e155, 1e-160])]
)
junk = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
READERS = [
    *["convert", "quat", "euler", "matrix", "axis", "rotvec", "convert --from ros", "convert --from kuka"],
    *["quat --skip-bad", "matrix --fix", "dcm --dim 2", "quat --columns 1-4", "invert", "mean", "apply 1 2 3"],
    *["rates --time-unit s", "integrate", "interp --rate 1e-9", "align", "diff z:1", "chain", "apply --by z:1"],
]
formats = st.sampled_from(["json", "json", "csv", "table", "text", "numpy"])


@st.composite
def mutated(draw, texts):
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.integers(0, len(text)))
        if draw(st.booleans()):
            text = text[:at] + re.sub(
                r"-?[0-9][0-9.e-]*", draw(NUMBERS | junk).replace("\\", "\\\\"), text[at:], count=1
            )
        else:
            text = text[:at] + draw(junk) + text[at + draw(st.integers(0, 12)) :]
    return text


def behaves(arguments, stdin=None):
    result = rotcli(arguments, stdin=stdin)
    assert result.code in (0, 1, 2) and (result.code == 0) == ("Error: " not in result.err), result.err
    given = f"{arguments} {stdin}".lower()
    assert "nan" in given or "inf" in given or not re.search(r"(?i)\b(nan|inf|infinity)\b", result.out + result.err)
    if "json" in arguments and result.code == 0:
        assert result.records


@fuzz
@given(st.sampled_from(READERS[:8]), st.lists(NUMBERS | junk, min_size=3, max_size=4))
def test_values(command, values):
    behaves([*command.split(), "--format", "json", "--", *values])


@st.composite
def operands(draw):
    name = draw(st.sampled_from([*NAMES, "z", "quat:xyzw", "euler:3", "matrix:2d", "euler:rad:313"]))
    count = draw(st.sampled_from([1, 3, 3, 4, 4, 6, 9]))
    return draw(mutated([f"{name}:" + ",".join(draw(st.lists(NUMBERS, min_size=count, max_size=count)))]))


@fuzz
@given(
    st.sampled_from(["compose", "compose --pivots --small --fix", "diff", "interp --at 1e300", "mean"]),
    operands(),
    operands(),
    formats,
)
def test_operands(command, a, b, form):
    behaves([*command.split(), "--format", form, "--", a, b])


PRODUCTS = [
    "Rz(30) Ry(-40) * Rx(pi/6)^-1",
    "inv(euler:313(10,20,30) (kuka(40,50,60) Rx(1e-3))^0.5)^T",
    "C1(50) C2(-40)^(1/3) dcm(0,1,0,-1,0,0,0,0,1)",
    "quat:xyzw:pose(1,2,3,0,0,0.6,0.8)^-1 ur:pose(1,2,3,0.1,0.2,0.3) Rz(180)^2",
]


@fuzz
@given(st.sampled_from(["convert", "dcm --rad", "invert", "diff z:1", "inspect"]), mutated(PRODUCTS))
def test_products(command, text):
    behaves([*command.split(), "--format", "json", "--", text])


@fuzz
@given(st.data(), formats)
def test_extreme_numbers(data, form):
    line = data.draw(
        st.sampled_from(
            [
                "rates --at quat:#,#,#,# --omega #,#,# --point #,#,#",
                "rates --at euler:#,#,# --axis-rates #,#,#,#",
                "apply # # # --by matrix:#,#,#,#,#,#,#,#,# --fix",
                "basis --old #,#;#,# --new #,#;#,# # #",
                "dcm --dim 2 # # # # --fix",
                "(Rz(#)*quat(#,#,#,#)^(#))^(#)",
                "quat --polar # # # # --on #,#,#",
                "align # # # # # # #",
                "chain --dim 2 1,2:# 2,1:#",
                "convert --from skew 0 # # # 0 # # # 0 --tol #",
                "rotvec # # # --to gibbs,mrp,direction-angles,bunge",
                "pivot # # # # # # --clock # --through #,#,#",
            ]
        )
    )
    behaves([*re.sub("#", lambda _: data.draw(NUMBERS), line).split(), "--format", form])


PASTES = [case["stdin"] for case in json.loads((DATA / "pastes.json").read_text(encoding="utf-8"))]
TABLES = [
    CLEAN,
    CLEAN.replace(",", ";").replace(".", ","),
    "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n",
    "time (s),gx (rad/s),gy (rad/s),gz (rad/s),roll,pitch,yaw\n0,1,2,3,4,5,6\n0.1,1,2,3,4,5,6\n0.2,1,2,3,4,5,7\n",
    (DATA / "saved" / "format-1.csv").read_text(encoding="utf-8"),
]
RECORDS = [
    (DATA / "saved" / "format-1.jsonl").read_text(encoding="utf-8"),
    '{"quat":{"w":1,"x":0,"y":0,"z":0},"data":{"t":"1"}}\n{"quat":{"w":0,"x":1,"y":0,"z":0},"data":{"t":"2"}}\n',
    '[{"euler":{"seq":"313","intrinsic":true,"unit":"deg","angles":[1,2,3]}},\n{"dcm":[[0,1],[-1,0]],"digits":3}]',
    '{"t":1,"pose":{"q":[1,0,0,0],"unit":"deg"}}\n{"kuka":{"angles":{"A":1,"B":2,"C":3,"unit":"deg"}}}',
]


@fuzz
@given(st.sampled_from(READERS[:11]), mutated(PASTES), formats)
def test_pastes(command, text, form):
    behaves([*command.split(), "--format", form], text)


@fuzz
@given(st.sampled_from(READERS), mutated(TABLES), formats)
def test_tables(command, text, form):
    behaves([*command.split(), "--format", form], text)


@fuzz
@given(st.sampled_from(READERS), mutated(RECORDS), formats)
def test_records(command, text, form):
    behaves([*command.split(), "--format", form], text)


@fuzz
@given(st.sampled_from([b"", b"\x1f\x8b\x08", b"\xff\xfe", b"\xef\xbb\xbf"]), st.binary(max_size=60))
def test_bytes(start, rest):
    behaves(["quat"], start + rest)

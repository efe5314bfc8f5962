"""CCSDS attitude messages, STK attitude files and SPICE frame kernels."""

import numpy as np
import pytest
import spiceypy
from scipy.spatial.transform import Rotation
from support import apart, as_people_save_it, assert_survives_damage, close, listed, randoms, rotcli, wxyz

R = randoms(3, seed=5)
DATES = ["2024-02-29T23:59:59.500", "2024-03-01T00:00:00.250", "2024-03-01T00:00:01.000"]
RATES = np.tile([1.0, -2.0, 30.0], (3, 1))
GYRO = [f"gyro_{axis} (rad/s)" for axis in "xyz"]


def read(text, more=""):
    return rotcli(f"convert --to quat {more}", stdin=text)


def gyro(record):
    return [float(record["data"][name]) for name in GYRO]


def angles(sequence):
    return R.as_euler(sequence, degrees=True)


def spin():
    first, second, third = angles("ZXZ").T
    return np.c_[first - 90, 90 - second, third, RATES[:, 0]]


def kvn(**keys):
    return "".join(f"{key} = {value}\n" for key, value in keys.items())


def tags(**keys):
    return "".join(f"<{key}>{value}</{key}>\n" for key, value in keys.items())


def segment(kind, rows, a="EME2000", b="SC_BODY_1", **keys):
    meta = kvn(OBJECT_NAME="SAT", REF_FRAME_A=a, REF_FRAME_B=b, TIME_SYSTEM="UTC", ATTITUDE_TYPE=kind, **keys)
    data = "".join(f"{date} {listed(row, ' ')}\n" for date, row in zip(DATES, rows))
    return f"META_START\nCOMMENT a = b\n{meta}META_STOP\n\nDATA_START\nCOMMENT rows\n{data}DATA_STOP\n"


def aem(*segments, version=2):
    return f"CCSDS_AEM_VERS = {version}.0\nORIGINATOR = ME\n" + "".join(segments)


def xml(kind, version, metadata, data):
    body = f"<body><segment><metadata>{metadata}</metadata><data>{data}</data></segment></body>"
    return f'<?xml version="1.0"?>\n<{kind} id="CCSDS_{kind.upper()}_VERS" version="{version}.0">{body}</{kind}>\n'


def stk(block, rows, keys="ScenarioEpoch 29 Feb 2024 23:59:59.5\n", times=(0, 0.75, 1.5)):
    data = "".join(f"{time} {listed(row, ' ')}\n" for time, row in zip(times, rows))
    head = f"stk.v.11.0\n# A comment\nBEGIN Attitude\n  NumberOfAttitudePoints 3\nCoordinateAxes\tJ2000\n{keys}"
    return f"{head}AttitudeTime{block}\n{data}END Attitude\n"


def named(names, values):
    return dict(zip(names.split(), map(float, values)))


AEM = aem(segment("QUATERNION", R.as_quat()))
STK = stk("Quaternions", R.as_quat())
QUATERNION = named("Q1 Q2 Q3 QC", R[0].as_quat())
FRAMES = {"REF_FRAME_A": "ICRF", "REF_FRAME_B": "SC_BODY_1"}
APM = (
    f"CCSDS_APM_VERS = 2.0\nEPOCH = {DATES[0]}\nQUAT_START\n{kvn(**FRAMES, **QUATERNION)}QUAT_STOP\n"
    f"EULER_START\n{kvn(**FRAMES, EULER_ROT_SEQ='YXY', **named('ANGLE_1 ANGLE_2 ANGLE_3', angles('YXY')[1]))}"
    f"EULER_STOP\nSPIN_START\n{kvn(**FRAMES, **named('SPIN_ALPHA SPIN_DELTA SPIN_ANGLE', spin()[2]))}SPIN_STOP\n"
    f"ANGVEL_START\n{kvn(**FRAMES, ANGVEL_FRAME='SC_BODY_1', ANGVEL_X='1 [deg/s]', ANGVEL_Y=-2, ANGVEL_Z=30)}"
    "ANGVEL_STOP\n"
)


@pytest.mark.parametrize(
    ("a", "b", "direction", "is_inverse"),
    [
        ("EME2000", "SC_BODY_1", "A2B", False),
        ("EME2000", "SC_BODY_1", "B2A", True),
        ("STARTRACKER_2", "EME2000", "A2B", True),
        ("RW_1", "EME2000", "B2A", False),
        ("SC_BODY_1", "INSTRUMENT_A", "A2B", False),
        ("SATURN", "ICRF", "B2A", True),
    ],
)
def test_an_aem_gives_the_spacecraft_in_the_other_frame(a, b, direction, is_inverse):
    kinds = [
        ("QUATERNION", R.as_quat(), {"QUATERNION_TYPE": "LAST"}),
        ("QUATERNION/RATE", np.c_[wxyz(R), RATES], {"QUATERNION_TYPE": "FIRST"}),
        ("EULER_ANGLE/RATE", np.c_[angles("ZXY"), RATES], {"EULER_ROT_SEQ": 312}),
        ("SPIN", spin(), {}),
    ]
    segments = [segment(kind, rows, a, b, ATTITUDE_DIR=direction, **keys) for kind, rows, keys in kinds]
    result = read(aem(*segments, version=1), "--strict")
    assert apart(result.rotation, Rotation.concatenate([R.inv() if is_inverse else R] * 4)) < 1e-12
    assert a in result.err and b in result.err


def test_an_angular_velocity_in_body_axes_is_the_gyro():
    def with_rates(frame):
        return segment("EULER_ANGLE/ANGVEL", np.c_[angles("XYX"), RATES], EULER_ROT_SEQ="XYX", ANGVEL_FRAME=frame)

    text = aem(with_rates("EME2000"), with_rates("SC_BODY_1"), with_rates("REF_FRAME_B"))
    records = read(text).records
    assert not records[0]["data"][GYRO[0]]
    assert close([gyro(records[3]), gyro(records[6])], np.radians(RATES[:2]))
    assert len(read(text, "--csv").out.splitlines()) == 10


def test_a_change_of_frames_is_a_warning():
    result = read(AEM + segment("QUATERNION", R.as_quat(), a="ITRF"))
    assert result.code == 0 and "Warning" in result.err and "SC_BODY_1 in ITRF" in result.err


def test_version_1_is_warned_of_for_the_keys_that_it_lacks():
    result = read(AEM.replace("2.0", "1.0", 1))
    assert "no ATTITUDE_DIR" in result.err and "no QUATERNION_TYPE" in result.err


def test_xml_goes_by_its_names():
    rates = tags(rotationRates=tags(rotation1=1, rotation2=2, rotation3=3))
    turns = tags(rotationAngles=tags(**named("rotation1 rotation2 rotation3", angles("YZX")[0]))) + rates
    kinds = [
        ({"ATTITUDE_TYPE": "QUATERNION", "QUATERNION_TYPE": "FIRST"}, tags(quaternion=tags(**QUATERNION))),
        ({"ATTITUDE_TYPE": "EULER_ANGLE/RATE", "EULER_ROT_SEQ": 231}, turns),
    ]
    for keys, state in kinds:
        data = tags(attitudeState=tags(state=tags(EPOCH=DATES[0]) + state))
        result = read(xml("aem", 1, tags(**FRAMES, ATTITUDE_DIR="B2A", **keys), data), "--strict")
        assert apart(result.rotation, R[0].inv()) < 1e-12


def test_each_block_of_an_apm_is_an_element():
    result = read(APM, "--strict")
    assert apart(result.rotation, R) < 1e-12 and close(gyro(result.records[0]), np.radians(RATES[0]))
    assert apart(read(APM, "--select spin").rotation, R[2]) < 1e-12
    data = tags(EPOCH=DATES[0], quaternionState=tags(**FRAMES, quaternion=tags(**QUATERNION)))
    assert apart(read(xml("apm", 2, "", data)).rotation, R[0]) < 1e-12


def test_version_1_of_an_apm_names_angles_by_their_axes():
    head = kvn(CCSDS_APM_VERS=1.0, EPOCH=DATES[0], Q_FRAME_A="SC_BODY_1", Q_FRAME_B="ICRF", Q_DIR="A2B", **QUATERNION)
    head += kvn(EULER_FRAME_A="ICRF", EULER_FRAME_B="SC_BODY_1", EULER_DIR="A2B", EULER_ROT_SEQ=313)
    first, second, third = angles("ZXZ")[1]
    result = read(head + kvn(Z_ANGLE=first, X_ANGLE=f"{second} [deg]") + kvn(Z_ANGLE=third))
    assert apart(result.rotation, Rotation.concatenate([R[0].inv(), R[1]])) < 1e-12
    assert len(read(head + kvn(X_RATE=1)).records) == 1
    assert read(head + kvn(Z_ANGLE=1, X_ANGLE=2, Y_ANGLE=3)).fails(2, "EULER_ROT_SEQ")


@pytest.mark.parametrize(
    ("block", "rows", "keys"),
    [
        ("Quaternions", R.as_quat(), ""),
        ("QuatScalarFirst", wxyz(R), ""),
        ("EulerAngles", angles("ZXZ"), ""),
        ("EulerAnglesAndRates", np.c_[angles("YZX"), RATES], "Sequence 231\n"),
        ("YPRAngles", angles("zyx"), ""),
        ("YPRAngles", angles("ZYX"), "Sequence 123\n"),
        ("YPRAngles", angles("yzx")[:, [1, 0, 2]], "Sequence 231\n"),
        ("YPRAngles", angles("yxz")[:, [2, 0, 1]], "Sequence 213\n"),
        ("DCM", R.inv().as_matrix(), ""),
    ],
)
def test_each_kind_of_stk_row(block, rows, keys):
    assert apart(read(stk(block, rows, keys)).rotation, R) < 1e-12


def test_stk_s_body_rates_are_the_gyro():
    assert close(gyro(read(stk("QuatAngVels", np.c_[R.as_quat(), RATES])).records[0]), np.radians(RATES[0]))
    last = rotcli("integrate --to quat", stdin=stk("AngVels", RATES)).rotation[-1]
    assert apart(last, Rotation.from_rotvec(1.5 * RATES[0], degrees=True)) < 1e-9


def test_stk_s_times_are_dates(tmp_path):
    gregorian = ["29 Feb 2024 23:59:59.5", "1 Mar 2024 00:00:00.25", "01 MAR 2024 00:00:01"]
    for text in (STK, stk("Quaternions", R.as_quat(), "TimeFormat UTCG\n", gregorian)):
        assert [record["data"]["epoch"] for record in read(text).records] == DATES
    (tmp_path / "a.aem").write_text(AEM)
    (tmp_path / "b.a").write_text(STK)
    assert rotcli("diff @a.aem @b.a --time --within 1e-9 --strict").code == 0


def frame(number, key, **keys):
    name = f"PART_{number}"
    own = {"NAME": f"'{name}'", "CLASS": 4, "CLASS_ID": -number, "CENTER": 399}
    lines = [f"FRAME_{name} = {-number}", *(f"FRAME_{-number}_{k} = {v}" for k, v in own.items())]
    lines += [f"TKFRAME_{key}_{k} = {v}" for k, v in {"RELATIVE": "'J2000'", **keys}.items()]
    return "\\begindata\n" + "\n".join(lines) + f"\n\\begintext\nTKFRAME_{key}_ANGLES = ( 9, 9, 9 )\n"


UNITS = ["DEGREES", "RADIANS", "ARCMINUTES", "ARCSECONDS", "HOURANGLE", "MINUTEANGLE", "SECONDANGLE"]
TURNS = {"SPEC": "'ANGLES'", "ANGLES": "( 1.1D1, -2.3\n 0.7 )"}
KERNEL = "KPL/FK\n" + "".join(
    [
        frame(1001, -1001, SPEC="'MATRIX'", MATRIX=f"( {listed(R[0].as_matrix(), chr(10))} )"),
        frame(1002, "PART_1002", SPEC="'QUATERNION'", Q=f"( {listed(wxyz(R[1]))} )"),
        frame(1003, -1003, **TURNS, AXES="( 3, 1 )\nTKFRAME_-1003_AXES+= 3"),
        *(frame(n, -n, **TURNS, AXES="( 2 3 1 )", UNITS=f"'{unit}'") for n, unit in enumerate(UNITS, 1004)),
    ]
)


def test_a_frame_kernel_agrees_with_spice(tmp_path):
    (path := tmp_path / "frames.tf").write_text(KERNEL)
    result = read(KERNEL, "--strict")
    with spiceypy.KernelPool(str(path)):
        matrices = [spiceypy.pxform(record["data"]["name"], "J2000", 0) for record in result.records]
    assert len(matrices) == 10 and apart(result.rotation, Rotation.from_matrix(matrices)) < 1e-12
    assert apart(read(KERNEL, "--select PART_1002").rotation, R[1]) < 1e-12


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (AEM.replace("2.0", "3.0", 1), "version"),
        (AEM.replace("= QUATERNION", "= MATRIX"), "ATTITUDE_TYPE"),
        (AEM.replace("= QUATERNION", "= EULER_ANGLE"), "EULER_ROT_SEQ"),
        (AEM.replace("= QUATERNION", "= SPIN/NUTATION"), "line 14: there are 4 numbers"),
        (AEM.replace("DATA_STOP", ""), "cut short"),
        (AEM.replace("META_STOP", ""), "META_STOP"),
        (aem(), "no segment"),
        (APM.replace("QC", "Q4"), "no QC"),
        (APM.replace("ANGVEL_STOP", ""), "cut short"),
        ("CCSDS_APM_VERS = 2.0\nINERTIA_START\nIXX = 1\nINERTIA_STOP\n", "IXX"),
        (STK[: STK.index("1.5 ")], "2 of its 3 rows"),
        (STK.replace("Feb", "Fev"), "ScenarioEpoch"),
        (stk("Spinors", RATES), "Spinors"),
        (stk("ECIVector", RATES), "It holds: AttitudeTimeECIVector"),
        (stk("YPRAngles", RATES, "Sequence 313\n"), "Sequence"),
        ("stk.v.11.0\nBEGIN Ephemeris\nEND Ephemeris\n", "It holds: Ephemeris"),
        (KERNEL[: KERNEL.index("0.7 )")], "cut short"),
        (KERNEL.replace("HOURANGLE", "GONS"), "GONS"),
        ("KPL/PCK\n\\begindata\nBODY399_RADII = ( 1 2 3 )\n", "BODY399_RADII"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_are_refused(text, words):
    assert read(text).fails(2, words)


@pytest.mark.parametrize("mark", ["CCSDS_AEM_VERS", "CCSDS_APM_VERS", "stk.v.11.0", "KPL/FK", "\\begindata"])
def test_a_table_that_holds_a_mark_is_still_a_table(mark):
    assert read(f"note,qw,qx,qy,qz\n{mark},1,0,0,0\n").code == 0


@pytest.mark.parametrize("text", [AEM, APM, STK, KERNEL], ids=["aem", "apm", "stk", "spice"])
def test_files_as_people_save_and_damage_them(text):
    for saved in as_people_save_it(text):
        assert read(saved).records == read(text).records
    assert_survives_damage(text, runs=40)

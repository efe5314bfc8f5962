"""AEM files of a steady turn, for the tests of time scales and segments."""

import numpy as np
from scipy.spatial.transform import Rotation
from support import listed

TILT = Rotation.from_euler("ZYX", [30, -40, 50], degrees=True)
AXIS = np.array([1, 2, 2]) / 3


def turned(angles):
    """Return the attitudes after turns about one axis of the body, in degrees."""
    return TILT * Rotation.from_rotvec(np.multiply.outer(angles, AXIS), degrees=True)


def date(second):
    return f"2020-01-01T00:{second // 60:02}:{second % 60:02}"


def segment(seconds, rate=1.0, start=0.0, dates=None, rates=(), attitudes=None, **keys):
    """Return a turn by start + rate × time, or some attitudes. ``rates`` are any numbers after each quaternion."""
    dates = dates or [date(second) for second in seconds]
    stated = {"OBJECT_NAME": "SAT", "OBJECT_ID": "2020-001A", "REF_FRAME_A": "EME2000", "REF_FRAME_B": "SC_BODY_1"}
    stated |= {"TIME_SYSTEM": "UTC", "START_TIME": dates[0], "STOP_TIME": dates[-1], "ATTITUDE_TYPE": "QUATERNION"}
    quaternions = (turned(start + rate * np.array(seconds)) if attitudes is None else attitudes).as_quat()
    numbers = np.c_[quaternions, np.broadcast_to(rates, (len(dates), np.shape(rates)[-1]))]
    metadata = "".join(f"{key} = {value}\n" for key, value in (stated | keys).items())
    rows = "".join(f"{epoch} {listed(row, ' ')}\n" for epoch, row in zip(dates, numbers))
    return f"META_START\n{metadata}META_STOP\nDATA_START\n{rows}DATA_STOP\n"


def with_angular_velocity(seconds, rate=1.0, **more):
    return segment(
        seconds, rate, rates=rate * AXIS, ATTITUDE_TYPE="QUATERNION/ANGVEL", ANGVEL_FRAME="SC_BODY_1", **more
    )


def useable(start, stop):
    return {"USEABLE_START_TIME": date(start), "USEABLE_STOP_TIME": date(stop)}


def aem(*segments):
    return "CCSDS_AEM_VERS = 2.0\nCREATION_DATE = 2020-01-01T00:00:00\nORIGINATOR = ME\n" + "".join(segments)


def warnings(result):
    assert result.code == 0, result.err
    return [line for line in result.err.splitlines() if line.startswith("Warning")]

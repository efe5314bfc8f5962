"""The Earth's orientation at a date, by ERFA. A date is UTC, as a Julian day and a fraction of it."""

from __future__ import annotations

from typing import Any

from . import matrix
from .ops import Num, is_column
from .quaternion import Quaternion


def itrf(day: Num, fraction: Num, dut1: Num, xp: Num, yp: Num) -> Quaternion:
    """Return the Earth-fixed frame in GCRF, by IAU 2006/2000A. UT1 − UTC is in seconds, and the pole in arcseconds."""
    return _of_dcm(_to_itrf(day, fraction, dut1, xp, yp))


def teme(day: Num, fraction: Num, dut1: Num, xp: Num, yp: Num) -> Quaternion:
    """Return SGP4's frame in GCRF. It is turned from ITRF by the polar motion and GMST 1982."""
    import erfa

    sidereal_time = erfa.gmst82(*erfa.ufunc.utcut1(day, fraction, dut1)[:2])
    teme_to_itrf = erfa.c2tcio(erfa.ir(), sidereal_time, erfa.pom00(xp * erfa.DAS2R, yp * erfa.DAS2R, 0.0))
    return _of_dcm(erfa.tr(teme_to_itrf) @ _to_itrf(day, fraction, dut1, xp, yp))


def _to_itrf(day: Num, fraction: Num, dut1: Num, xp: Num, yp: Num) -> Any:
    import erfa

    # A ufunc returns its status where the plain function would warn. The reader has checked the dates.
    tt = erfa.taitt(*erfa.ufunc.utctai(day, fraction)[:2])
    ut1 = erfa.ufunc.utcut1(day, fraction, dut1)[:2]
    return erfa.c2t06a(*tt, *ut1, xp * erfa.DAS2R, yp * erfa.DAS2R)


def _of_dcm(c: Any) -> Quaternion:
    entries = [c[..., j, i] for i in range(3) for j in range(3)]
    return matrix.to_quaternion([x if is_column(x) else float(x) for x in entries])

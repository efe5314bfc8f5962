"""A CCSDS AEM, as KVN: segments of quaternions, with the body as frame B."""

from __future__ import annotations

import re
import time
from collections.abc import Mapping
from decimal import Decimal
from math import radians

from ..core import kinematics, vector
from ..core.vector import Vector
from ..errors import InputError, quoted
from ..forms import meta
from ..forms.rotations import Rotations, Rows
from ..notices.logs import AttitudeFile
from ..reader.formats import ccsds, space_dates
from ..reader.formats.ccsds_syntax import VERSIONS
from ..reader.formats.stk_header import OWN_AXES
from ..reader.leap_seconds import LeapSeconds
from .attitude_files import AttitudeWriter, Dates, RowFile

VERSION = "CCSDS_AEM_VERS"
AXES_OF_AN_EPOCH = re.compile(r"\w+(?:Of|At)Epoch", re.IGNORECASE)
METADATA = (  # In the standard's order.
    *("OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", meta.REFERENCE, meta.BODY, "ATTITUDE_DIR", meta.TIME_SCALE),
    *("START_TIME", *meta.USEABLE, "STOP_TIME", "ATTITUDE_TYPE", "QUATERNION_TYPE", "ANGVEL_FRAME"),
    *meta.INTERPOLATION,
)


class Aem(AttitudeWriter):
    title = "A CCSDS AEM"
    needed = ("ORIGINATOR", "OBJECT_NAME", "OBJECT_ID", meta.REFERENCE, meta.BODY, meta.TIME_SCALE)
    optional = ("CENTER_NAME", "CREATION_DATE", VERSION)
    version = 0  # Until the header is written.

    def can_name(self, reference: str) -> bool:
        return not OWN_AXES.fullmatch(reference) and not AXES_OF_AN_EPOCH.fullmatch(reference)

    def check(self, keys: Mapping[str, str]) -> None:
        reference, body = keys[meta.REFERENCE], keys[meta.BODY]
        if ccsds.is_on_spacecraft(reference) and not ccsds.is_on_spacecraft(body):
            raise InputError(f"REF_FRAME_A is the reference and REF_FRAME_B the body. Swap {reference} and {body}.")
        if not ccsds.is_on_spacecraft(body):
            remedies = [("--meta", ",".join(map("=".join, {**self.given, meta.BODY: "SC_BODY_1"}.items())))]
            self.notices.warn(AttitudeFile.UNLISTED_BODY(frame=quoted(body), remedies=remedies))

    def start_segment(self, rows: Rows, keys: dict[str, str], dates: Dates) -> None:
        if not self.version:
            self._write_header(keys)
        self.keys, self.dates, self.spool = keys, dates, RowFile(self.digits)
        self.keys |= self._layout()

    def _write_header(self, keys: Mapping[str, str]) -> None:
        if (version := keys.get(VERSION, "2.0")) not in VERSIONS:
            raise InputError(f"{VERSION} is {quoted(version)}. Give 1.0 or 2.0.")
        written, leaps = keys.get("CREATION_DATE"), LeapSeconds()
        created = space_dates.parse(written, leaps) if written else Decimal(int(time.time()))
        if created is None:
            raise InputError(f"CREATION_DATE is {quoted(written)}. Give a date such as 2024-03-01T12:00:00.")
        self.version = VERSIONS[version]
        self.out(f"{VERSION} = {self.version}.0\nCREATION_DATE = {space_dates.iso(created, leaps)}\n")
        self.out(f"ORIGINATOR = {keys['ORIGINATOR']}\n")

    def _layout(self) -> dict[str, str]:
        """Tools disagree on the meaning of version 1's QUATERNION/RATE, so that version gets the derivative."""
        if self.version == 1:
            attitude_type = "QUATERNION/DERIVATIVE" if self.has_rates else "QUATERNION"
            return {"ATTITUDE_DIR": "A2B", "ATTITUDE_TYPE": attitude_type, "QUATERNION_TYPE": "LAST"}
        if self.has_rates:
            return {"ATTITUDE_TYPE": "QUATERNION/ANGVEL", "ANGVEL_FRAME": self.keys[meta.BODY]}
        return {"ATTITUDE_TYPE": "QUATERNION"}

    def add(self, rotations: Rotations, rows: Rows, omega: Vector) -> None:
        rates = omega
        if omega and self.version == 1:
            w, x, y, z = kinematics.quaternion_rate(rotations.q, vector.scale(radians(1), omega))
            rates = (x, y, z, w)
        self.spool.add(
            [space_dates.iso(elapsed, self.dates.leaps) for elapsed in self.dates.of(rows)], rotations, rates
        )

    def end_segment(self, rows: Rows) -> None:
        dates = self.dates
        # The rows may span less than they did in the input, and the useable times must lie within them.
        times = {key: min(max(elapsed, dates.first), dates.last) for key, elapsed in dates.useable(rows).items()}
        times |= {"START_TIME": dates.first, "STOP_TIME": dates.last}
        keys = self.keys | {key: space_dates.iso(elapsed, dates.leaps) for key, elapsed in times.items()}
        keys |= self._interpolation(rows)
        metadata = "".join(f"{key} = {keys[key]}\n" for key in METADATA if key in keys)
        self.out(f"\nMETA_START\n{metadata}META_STOP\n\nDATA_START\n")
        for lines in self.spool.drained():
            self.out("".join(lines))
        self.out("DATA_STOP\n")

    def _interpolation(self, rows: Rows) -> dict[str, str]:
        """Return the input's advice on interpolating, if the rows that are written can still follow it."""
        method, degree = (rows.meta.get(key, "").upper() for key in meta.INTERPOLATION)
        if method not in ("LINEAR", "LAGRANGE", "HERMITE") or not re.fullmatch("[0-9]{1,2}", degree):
            return {}
        rows_needed = {"LINEAR": 2, "LAGRANGE": int(degree) + 1, "HERMITE": int(degree) // 2 + 1}[method]
        lost_its_rates = method == "HERMITE" and rows.meta.get(meta.RATE_TYPE) and not self.has_rates
        if lost_its_rates or self.spool.count < rows_needed:
            return {}
        return dict(zip(meta.INTERPOLATION, (method, degree)))

"""What inspect reports on a log: its findings and its physics, as a record, a report and a picture."""

from __future__ import annotations

import os
import shlex
from dataclasses import asdict
from typing import Any

import numpy as np

from ..analysis.findings import Finding
from ..analysis.inspection import Inspected
from ..analysis.log_study import NO_SENSORS
from ..analysis.physics import gyro_check
from ..analysis.physics.readings import BODY
from ..core import axes
from ..core.angles import convert
from ..errors import plural
from ..notices import Notice
from ..notices.sensors import NotChecked
from ..write.answer import Item, ReportLine
from ..write.terminal import inert
from . import inspect_physics

WHOLE_LOG = ("convention", "gyro")  # Kinds of finding that are at no one row.
TITLES = {"findings": "Findings", "time": "Gaps", "gyro": "Gyro", "gyro_gain": "Gain", "accelerometer": "Gravity"}
MOST_DRAWN = 4000  # Intervals.


def findings(series: Inspected) -> list[Finding]:
    first = series.first.rows.lines[0] if series.first else 1
    sentences = inspect_physics.sentences(series.sensed, series.has_times) if series.sensed else []
    return [*(Finding(kind, sentence, series.count, first) for kind, sentence in sentences), *series.findings]


def _not_checked(series: Inspected) -> dict[str, Notice]:
    """Return the reason for each check that was not made."""
    if not series.is_studied:
        return {"findings": NotChecked.NOT_A_LOG()}
    reasons = {} if series.has_times else {"time": NotChecked.NO_TIMES()}
    if not (sensed := series.sensed):
        return reasons | NO_SENSORS
    if sensed.physics.doubt and not sensed.physics.best:
        reasons["gyro" if sensed.gyro else "accelerometer"] = sensed.physics.doubt
    elif sensed.gyro and not series.has_times:
        reasons["gyro_gain"] = NotChecked.GAIN_NEEDS_TIMES()
    return {**reasons, **sensed.missing}


def items(series: Inspected) -> list[Item]:
    record: dict[str, Any] = {"findings": [asdict(finding) for finding in findings(series)]}
    if series.sensed and series.sensed.intervals:
        record["physics"] = inspect_physics.record(series.sensed, series.has_times)
    record["not_checked"] = {check: reason.sentence for check, reason in _not_checked(series).items()}
    return [Item((key,), value) for key, value in record.items()]


def remarks(series: Inspected, path: str) -> list[ReportLine]:
    lines, reasons = [], _not_checked(series)
    for finding in findings(series):
        where = "" if finding.kind in WHOLE_LOG else f" {plural(finding.count, 'row')}, from line {finding.line}."
        lines.append(ReportLine(finding.kind, finding.sentence + where, "caution"))
    if not lines and series.is_studied:
        lines.append(ReportLine("Findings", _no_findings(series), "good"))
    if series.sensed:
        lines += inspect_physics.remarks(series.sensed, series.has_times)
    lines += [ReportLine(TITLES[check], f"not checked: {reason}") for check, reason in reasons.items()]
    if command := _fix(series, path):
        lines.append(ReportLine("Fix it", command, "command"))
    return [ReportLine("", ""), *lines]


def _no_findings(series: Inspected) -> str:
    is_compared = series.sensed and series.sensed.physics.best
    return "none" if is_compared else "no faults in the rows; the convention is not checked"


def _fix(series: Inspected, path: str) -> str:
    """Return the command that writes the log as it should be, if a command can."""
    options, body = inspect_physics.advice(series.sensed) if series.sensed else ([], BODY)
    turned = ["--body", f"{BODY}:{body}"] if body != BODY else []
    if not options and not turned and not {finding.kind for finding in series.findings} & {"sign-flip", "norm"}:
        return ""
    words = ["rotcli", "frame" if turned else "convert", *(["-i", path] if path != "-" else [])]
    words += [*series.flags(has_own_spec=bool(options)), *options, *turned, "--to", "quat"]
    return shlex.join([*words, "--continuous", "-o", "fixed.csv"])


def picture(series: Inspected) -> Any:
    from ..write import log_plot

    assert series.first and series.outline
    table = series.outline.table
    marks = [
        (
            None if finding.kind in WHOLE_LOG else float(np.interp(finding.line, table[4], table[0])),
            f"{finding.kind}: {finding.sentence}",
        )
        for finding in findings(series)
    ]
    if reason := _not_checked(series).get("gyro"):
        marks.append((None, f"Gyro not checked: {reason}"))
    name = " ".join(
        filter(None, [os.path.basename(series.first.rows.name), series.select if series.is_one_of_several else ""])
    )
    abscissa = "time from the first row (s)" if series.has_times else "row"
    return log_plot.inspected(
        table[:4], abscissa, _rates(series), marks, f"{inert(name)}: {plural(series.count, 'rotation')}"
    )


def _rates(series: Inspected) -> Any:
    """The attitude's rate is drawn under the advised reading, but a fault of the gyro is left to be seen."""
    from ..write.log_plot import Rates

    sensed = series.sensed
    if not sensed or not sensed.gyro or not sensed.intervals:
        return None
    intervals = sensed.intervals.take(slice(None, None, -(-sensed.intervals.size // MOST_DRAWN)))
    best = sensed.physics.best
    own = gyro_check.rates(best.spec if best else sensed.present, intervals)
    unit = best.gyro.unit if best and best.gyro else sensed.gyro.unit
    measured = convert(sensed.gyro.signal.means(intervals), unit, "rad")
    if best and not best.is_mirrored:
        own = np.reshape(axes.change(BODY, best.axes), (3, 3)) @ own
    if not series.has_times and own.any():
        own *= np.linalg.norm(measured) / np.linalg.norm(own)
    title = f"from the attitude, read as {best.spec}" if best and not best.is_as_read else "from the attitude"
    return Rates((intervals.start + intervals.end) / 2, np.degrees(own), np.degrees(measured), title)

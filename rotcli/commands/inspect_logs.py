"""What inspect says of a log: its findings and its physics, as a record, a report and a picture."""

from __future__ import annotations

import os
import shlex
from dataclasses import asdict
from typing import Any

import numpy as np

from ..analysis import physics
from ..analysis.findings import Finding
from ..analysis.inspection import Series
from ..analysis.log_study import Sensed
from ..core import axes
from ..core.angles import convert
from ..errors import plural
from ..forms import describe
from ..write.answer import Item, Remark
from ..write.terminal import inert

WORLDS = {1: "z is up, as in ENU", -1: "z is down, as in NED"}


def findings(series: Series) -> list[Finding]:
    sentence = _convention(series) if series.sensed else ""
    first = series.first.rows.lines[0] if series.first else 1
    return [*([Finding("convention", sentence, series.count, first)] if sentence else []), *series.findings]


def _convention(series: Series) -> str:
    """Return what is wrong with how a log is read, by its sensors; or nothing."""
    sensed = series.sensed
    assert sensed
    best, gyro = sensed.physics.best, sensed.gyro
    if best is None:
        return ""
    found = []
    if sensed.options != []:
        sensor = "gyro" if gyro else "accelerometer"
        reading = f"{describe.title(best.spec)} ({describe.meaning(best.spec)})"
        how = shlex.join(sensed.options) if sensed.options else f"{best.spec}, which no flag can make this input"
        found.append(f"The attitude agrees with the {sensor} if it is read as {reading}: {how}.")
    if best.axes != physics.BODY:
        found.append(f"The gyro's x, y, z are the attitude's {describe.relabelled(physics.BODY, best.axes)}.")
    if gyro and gyro.is_unit_stated and best.unit != gyro.unit:
        found.append(f"The gyro is in {best.unit}/s, not {gyro.unit}/s.")
    return " ".join(found)


def items(series: Series) -> list[Item]:
    found = [Item(("findings",), [asdict(finding) for finding in findings(series)])]
    if sensed := series.sensed:
        result, best = sensed.physics, sensed.physics.best
        record: dict[str, Any] = {
            "options": sensed.options,
            "residual": result.residual,
            "as_read": result.as_read,
            "up": result.up,
        }
        has_gyro = best is not None and sensed.gyro is not None
        record["gyro_unit"] = f"{best.unit}/s" if best and has_gyro and series.has_times else None
        record["gyro_axes"] = describe.relabelled(physics.BODY, best.axes) if best and has_gyro else None
        found.append(Item(("physics",), record))
    return found


def remarks(series: Series, path: str) -> list[Remark]:
    found = [Remark("", "")]
    for finding in findings(series):
        where = "" if finding.kind == "convention" else f" {plural(finding.count, 'row')}, from line {finding.line}."
        found.append(Remark(finding.kind, finding.sentence + where, "caution"))
    if not series.is_studied:
        found.append(Remark("Findings", "not checked: these rotations are not a log of a motion in 3-D"))
    elif len(found) == 1:
        found.append(Remark("Findings", "none", "good"))
    if series.sensed:
        found += _physics(series.sensed)
    if command := _mending(series, path):
        found.append(Remark("Mend it", command, "command"))
    return found


def _physics(sensed: Sensed) -> list[Remark]:
    result, sensor = sensed.physics, "Gyro" if sensed.gyro else "Gravity"
    text = f"agrees, with a residual of {result.residual:.2f}"
    if result.doubt:
        text = result.doubt
    elif result.residual != result.as_read:
        text = f"the residual is {result.as_read:.2f} as read, and {result.residual:.2f} at best"
    found = [Remark(sensor, text)]
    if result.up:
        world = f": {WORLDS[round(result.up[2])]}" if abs(result.up[2]) > 0.9 else ""
        found.append(Remark("Up", ", ".join(f"{round(x, 2) + 0.0:g}" for x in result.up) + world))
    return found


def _mending(series: Series, path: str) -> str:
    """Return the command that writes the log as it should be, if a command can."""
    sensed, kinds = series.sensed, {finding.kind for finding in series.findings}
    best = sensed.physics.best if sensed and sensed.options is not None else None
    options = (sensed.options if sensed else None) or []
    turned = ["--body", f"{physics.BODY}:{best.axes}"] if best and best.axes != physics.BODY else []
    if not options and not turned and not kinds & {"sign-flip", "norm"}:
        return ""
    words = ["rotcli", "frame" if turned else "convert", *(["-i", path] if path != "-" else [])]
    words += [*series.flags(has_own_spec=bool(options)), *options, *turned, "--to", "quat"]
    return shlex.join([*words, "--continuous", "-o", "mended.csv"])


def picture(series: Series) -> Any:
    from ..write import log_plot

    assert series.first and series.outline
    table = series.outline.table
    marks = [
        (
            None if finding.kind == "convention" else float(np.interp(finding.line, table[4], table[0])),
            f"{finding.kind}: {finding.sentence}",
        )
        for finding in findings(series)
    ]
    name = " ".join(
        filter(None, [os.path.basename(series.first.rows.name), series.select if series.is_one_of_several else ""])
    )
    abscissa = "time from the first row (s)" if series.has_times else "row"
    return log_plot.inspected(
        table[:4], abscissa, _rates(series), marks, f"{inert(name)}: {plural(series.count, 'rotation')}"
    )


def _rates(series: Series) -> Any:
    from ..write.log_plot import Rates

    if not series.sensed or not series.sensed.gyro or not series.first:
        return None
    intervals, gyro = series.sensed.intervals, series.sensed.gyro
    trial = series.sensed.physics.best or series.sensed.physics.present
    own = physics.rates(trial.spec.read(tuple(intervals.first)), trial.spec.read(tuple(intervals.last)), intervals)
    turned = np.reshape(axes.change(physics.BODY, trial.axes), (3, 3)) @ own / trial.scale
    title = "from the attitude" if series.sensed.options in ([], None) else f"from the attitude, read as {trial.spec}"
    return Rates(
        (intervals.start + intervals.end) / 2,
        convert(turned, trial.unit, "deg"),
        convert(gyro.rates, trial.unit, "deg"),
        title,
    )

"""What a log's sensors show, as sentences, as a record and as lines of the report."""

from __future__ import annotations

import shlex
from collections.abc import Iterable
from typing import Any

from ..analysis.log_study import Sensed
from ..analysis.physics.explanations import Explanation, Fault, GyroModel
from ..analysis.physics.gravity import is_vertical
from ..analysis.physics.readings import BODY
from ..core.angles import convert
from ..forms import describe
from ..notices import Notice
from ..notices.sensors import LeftOpen, Misread, Rival, SensorFault
from ..write.answer import ReportLine

WORLDS = {1: "z is up, as in ENU", -1: "z is down, as in NED"}


def sentences(sensed: Sensed, has_times: bool) -> list[tuple[str, str]]:
    """Return the kind and the sentence of each finding."""
    physics = sensed.physics
    if physics.best is None:
        return [("gyro", SensorFault.UNEXPLAINED().sentence)] if physics.disagrees else []
    best = _by_kind(physics.best, sensed.options, sensed, has_times)
    if not physics.alternative or physics.best.finds_nothing:
        return list(best.items())
    other = _by_kind(physics.alternative, sensed.alternative_options, sensed, has_times)
    if physics.is_undecided:
        pair = (Rival.EITHER, best), (Rival.OR, other)
        return [(list(texts)[-1], kind(text=_clause(texts)).sentence) for kind, texts in pair]
    *before, (kind, last) = best.items()
    return [*before, (kind, f"{last} {Rival.LESS_LIKELY(text=_clause(other))}")]


def _clause(texts: dict[str, str]) -> str:
    text = " ".join(texts.values())
    return text[0].lower() + text[1:]


def _by_kind(explanation: Explanation, options: list[str] | None, sensed: Sensed, has_times: bool) -> dict[str, str]:
    """Return what an explanation says is misread, and what it says is wrong with the gyro."""
    sensor, spec = "gyro" if sensed.gyro else "accelerometer", explanation.spec
    misread: list[Notice] = []
    faults: list[Notice] = []
    if not explanation.is_as_read:
        reading = f"{describe.title(spec)} ({describe.meaning(spec)})"
        how = shlex.join(options) if options else f"{spec}, which no flag can make this input"
        misread.append(Misread.ATTITUDE(sensor=sensor, reading=reading, how=how))
    if explanation.is_mirrored:
        (faults if sensed.gyro else misread).append(SensorFault.MIRRORED(sensor=sensor, axes=_axes(explanation)))
    elif explanation.axes != BODY:
        misread.append(Misread.AXES(sensor=sensor, axes=_axes(explanation)))
    if (model := explanation.gyro) and sensed.gyro:
        if Fault.UNIT in model.faults:
            misread.append(Misread.UNIT(unit=model.unit, stated=sensed.gyro.unit))
        faults += _gyro_faults(model, has_times)
    return {
        kind: " ".join(map(str, notices)) for kind, notices in (("convention", misread), ("gyro", faults)) if notices
    }


def _gyro_faults(model: GyroModel, has_times: bool) -> list[Notice]:
    way = "late" if model.delay > 0 else "early"
    notices = {
        Fault.REFERENCE_AXES: SensorFault.REFERENCE_AXES(),
        Fault.EULER_RATES: SensorFault.EULER_RATES(),
        Fault.MOUNTING: SensorFault.MOUNTING(degrees=model.mounting, axis=_rounded(model.mounting_axis)),
        Fault.GAIN: SensorFault.GAIN(gain=model.gain, unit=model.unit),
        Fault.DELAY: SensorFault.DELAY(size=abs(model.delay), unit="s" if has_times else "rows", way=way),
        Fault.BIAS: SensorFault.BIAS(bias=_rounded(model.bias)),
    }
    return [notice for fault, notice in notices.items() if fault in model.faults]


def _axes(explanation: Explanation) -> str:
    return describe.relabelled(BODY, explanation.axes)


def _rounded(vector: Iterable[float]) -> str:
    return ", ".join(f"{round(x, 2) + 0.0:g}" for x in vector)


def _settled_options(sensed: Sensed) -> list[str] | None:
    return sensed.options if sensed.physics.settles_reading else None


def advice(sensed: Sensed) -> tuple[list[str], str]:
    """Return the flags that are safe to read the log with, and the axes to turn its body to."""
    best, options = sensed.physics.best, _settled_options(sensed)
    if best is None or options is None:
        return [], BODY
    is_open = sensed.physics.is_undecided or (
        sensed.physics.doubt and sensed.physics.doubt.kind is not LeftOpen.HEADING
    )
    is_skew = best.gyro and Fault.MOUNTING in best.gyro.faults
    return options, BODY if is_open or is_skew or best.is_mirrored else best.axes


def record(sensed: Sensed, has_times: bool) -> dict[str, Any]:
    physics, other = sensed.physics, sensed.physics.alternative
    return {
        "options": _settled_options(sensed),
        "residual": physics.residual,
        "as_read": physics.as_read,
        "up": physics.up,
        **_gyro_record(physics.best, sensed, has_times),
        "alternative": other
        and {
            "options": sensed.alternative_options,
            "residual": other.residual,
            **_gyro_record(other, sensed, has_times),
        },
    }


def _gyro_record(explanation: Explanation | None, sensed: Sensed, has_times: bool) -> dict[str, Any]:
    values = dict.fromkeys(("gyro_unit", "gyro_axes", "gyro_mounting", "gyro_gain", "gyro_delay"))
    if explanation and (model := explanation.gyro) and sensed.gyro:
        values |= {"gyro_axes": _axes(explanation), "gyro_mounting": model.mounting}
        if has_times:
            unit = sensed.gyro.unit if sensed.gyro.is_unit_stated else model.unit
            gain = convert(model.gain, unit, model.unit)
            values |= {"gyro_unit": f"{model.unit}/s", "gyro_gain": gain, "gyro_delay": model.delay}
    return values


def remarks(sensed: Sensed, has_times: bool) -> list[ReportLine]:
    physics, best = sensed.physics, sensed.physics.best
    lines = []
    if best and best.finds_nothing:
        lines.append(f"agrees, with a residual of {physics.residual:.2f}")
    elif best or physics.disagrees:
        lines.append(f"the residual is {physics.as_read:.2f} as read, and {physics.residual:.2f} at best")
    if best and best.gyro:
        timed = f", gain {best.gyro.gain:.3f}, delay {round(best.gyro.delay, 3) + 0.0:g} s" if has_times else ""
        lines.append(f"mounting {best.gyro.mounting:.1f}°{timed}")
    if best and best.finds_nothing and physics.alternative:
        other = _by_kind(physics.alternative, sensed.alternative_options, sensed, has_times)
        lines.append(Rival.ALSO(text=_clause(other)).sentence)
    if best and physics.doubt:
        lines.append(physics.doubt.sentence)
    report = [ReportLine("Gyro" if sensed.gyro else "Gravity", "\n".join(lines))] if lines else []
    if physics.up:
        world = f": {WORLDS[round(physics.up[2])]}" if is_vertical(physics.up) else ""
        report.append(ReportLine("Up", _rounded(physics.up) + world))
    return report

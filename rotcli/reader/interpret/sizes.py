"""What the size of some angles says of a unit that was only assumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import tau

from ...core import ops
from ...forms.facts import Authority
from ...forms.rotations import Reading
from ...notices import Notices


def _overrides_a_preset(reading: Reading) -> bool:
    """--deg may be meant for the output alone, where the input's preset is in radians."""
    origin = reading.spec.origin
    return origin is not None and origin.unit == "rad" and reading.facts["unit"].authority is Authority.FLAG


def _is_in_doubt(reading: Reading) -> bool:
    if reading.spec.unit != "deg" or not reading.spec.form.is_rotation or "unit" not in reading.facts:
        return False
    return reading.facts["unit"].authority is Authority.DEFAULT or _overrides_a_preset(reading)


def watched(readings: Iterable[Reading], notices: Notices) -> Iterator[Reading]:
    """Yield the readings, and at their end say if their degrees look like radians."""
    rows, reach, last = 0, 0.0, None
    for last in readings:
        rows += len(last.rows)
        if not _is_in_doubt(last):
            reach = tau + 1
        elif reach <= tau:
            size = ops.largest([x for x, unit in zip(last.values, last.spec.units) if unit])
            reach = max(reach, size.max() if ops.is_column(size) else size)
        yield last
    if last is None or not 0 < reach <= tau:
        return
    where, spec = f"{last.rows.name}: " if last.rows.name else "", last.spec
    if _overrides_a_preset(last):
        notices.warn_once(
            f"{where}--deg also holds for the input, but {spec.tool} uses radians and all its values lie within ±2π. "
            f"Say {spec.tool}:rad or {spec.tool}:deg."
        )
    elif rows > 1 or (last.labelled and not spec.tool):
        notices.warn_once(f"{where}the angles were taken as degrees, but all lie within ±2π. Say --rad or --deg.")

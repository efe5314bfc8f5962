"""--continuous: values that follow on from the row before, across blocks too."""

from __future__ import annotations

import numpy as np

from ..core import series
from ..core.angles import HALF_TURN
from ..core.vector import Vector, scale
from ..forms.rotations import Rotations, take
from ..forms.spec import Spec


class Continuity:
    def __init__(self) -> None:
        self.last: dict[Spec, Vector] = {}

    def values(self, rotations: Rotations, spec: Spec) -> Vector:
        name = spec.form.name
        if name not in ("quat", "axis", "rotvec") and not spec.gimbals:
            return rotations.values(spec)
        followed = Spec.of("axis", unit=spec.unit, inverse=spec.inverse) if name == "rotvec" else spec
        fields: Vector = [np.broadcast_to(x, len(rotations.rows)) for x in followed.restore(rotations.values(followed))]
        last = self.last.get(spec)
        if name == "quat":
            fields = scale(series.steady_signs(fields, last), fields)
        elif spec.gimbals:
            fields = [series.unwrap(x, last and last[i], 2 * HALF_TURN[spec.unit]) for i, x in enumerate(fields)]
        else:
            fields = _steady_axis(fields, last, spec.unit)
        self.last[spec] = take(fields, -1)
        return spec.arrange(scale(fields[3], fields[:3]) if name == "rotvec" else fields)


def _steady_axis(fields: Vector, last: Vector | None, unit: str) -> Vector:
    """Let the angle pass 0 and 180° instead of flipping the axis. The identity keeps the axis before it."""
    *axis, angle = fields
    source = np.maximum.accumulate(np.where(angle != 0, np.arange(1, len(angle) + 1), 0))
    axis = [np.concatenate(([last[i] if last else x[0]], x))[source] for i, x in enumerate(axis)]
    signs = series.steady_signs(axis, last and last[:3])
    return [*scale(signs, axis), series.unwrap(signs * angle, last and last[3], 2 * HALF_TURN[unit])]

"""The rate of each form at an attitude. A rate belongs to the numbers as they were given, not to their normal form."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..core import kinematics, ops, quaternion, vector
from ..core.angles import convert
from ..core.quaternion import Quaternion
from ..core.vector import BASIS, Vector
from ..forms.rotations import Rotations
from ..forms.spec import Spec


class Law(NamedTuple):
    spec: Spec
    values: Vector  # The form's numbers, at which the rate holds.
    rate: Callable[[Vector], Vector]  # From ω in body axes and rad/s, to their rates in radians.

    def jacobian(self, axes: list[Vector]) -> list[list[object]]:
        """Return the matrix, by rows, whose columns are the rates under a unit turn about each axis."""
        return [list(row) for row in zip(*map(self.rate, axes))]


def as_given(rotations: Rotations, spec: Spec) -> Vector | None:
    """Return the numbers that were read, in a spec's order and unit, if they are of its form."""
    for own, written in rotations.reading.given.items() if rotations.reading else ():
        is_same_turns = (own.gimbals, own.extrinsic) == (spec.gimbals, spec.extrinsic)
        is_same = (
            is_same_turns if spec.gimbals else own.form is spec.form and spec.form.name in ("axis", "rotvec", "mrp")
        )
        if is_same and own.inverse == spec.inverse and not spec.shadow:
            fields = own.restore([convert(x, unit, spec.unit) if unit else x for x, unit in zip(written, own.units)])
            if spec.form.name != "axis":
                return spec.arrange(fields)
            if ops.anywhere(fields[3] != 0):  # The identity has no axis of its own.
                return spec.arrange([*vector.unit(fields[:3]), fields[3]])
    return None


def law(spec: Spec, values: Vector) -> Law:
    """Return how the numbers of a direct spec change."""
    fields, name = spec.restore(values), spec.form.name

    def rate(omega: Vector) -> Vector:
        if spec.gimbals:
            return kinematics.euler_rates(omega, fields, spec.gimbals, spec.extrinsic, spec.unit)
        if name == "axis":
            axis_rate, angle_rate = kinematics.axis_rates(
                fields[:3], quaternion.from_axis(fields[:3], fields[3], spec.unit), omega
            )
            return (*axis_rate, angle_rate)
        if name == "rotvec":
            return kinematics.rotvec_rate([convert(x, spec.unit, "rad") for x in fields], omega)
        if name == "quat":
            return kinematics.quaternion_rate(Quaternion(*fields), omega)
        return {"mrp": kinematics.mrp_rate, "gibbs": kinematics.gibbs_rate}[name](fields, omega)

    return Law(spec, values, lambda omega: spec.arrange(rate(omega)))


def unit_turns(q: Quaternion, frame: str) -> list[Vector]:
    """Return the axes of the frame that ω is given in, in body coordinates."""
    return [e if frame == "body" else kinematics.to_body(q, e) for e in BASIS]

"""Rates and their Jacobians, as the items of an answer."""

from __future__ import annotations

from collections.abc import Mapping

from ..analysis.form_rates import Law
from ..core import kinematics, matrix, ops
from ..core.angles import convert
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..forms import describe
from ..write.answer import Item, Naming, quantity

SINGULAR = {
    "euler": "Euler rates are singular at gimbal lock.",
    "axis": "Axis-angle rates are singular at the identity, which has no axis.",
}
TITLES = {"mrp": "MRP rates", "gibbs": "Gibbs rates", "rotvec": "Rotvec rates"}


def rates(q: Quaternion, laws: Mapping[str, Law], body: Vector, unit: str, is_single: bool) -> list[Item]:
    """Return every rate, from ω in body axes and in ``unit`` per second."""
    per_second, omega = f"{unit}/s", [convert(x, unit, "rad") for x in body]
    euler, turning = laws["euler"].rate(body), laws["axis"].rate(body)[3]  # An angle's rate has the unit of ω.
    axis, q_dot, r_dot = laws["axis"].rate(omega)[:3], laws["quat"].rate(omega), kinematics.matrix_rate(q, omega)
    singular = {"euler": euler[0] != euler[0], "axis": turning != turning}
    reasons = {key: ops.where(rows, SINGULAR[key], None) for key, rows in singular.items() if ops.anywhere(rows)}
    spec = laws["euler"].spec
    meanings = {
        "euler": f"{describe.title(spec)}, {describe.meaning(spec)}",
        "axis": "the unit axis per second, and the angle",
    }
    if is_single:
        meanings |= {key: SINGULAR[key] for key in reasons}
    axis_json, axis_units = {"vector": list(axis), "angle": turning}, ("", "", "", per_second)
    space = kinematics.to_space(q, body)
    return [
        quantity("rates.body", "ω, body", "angular velocity in body axes", body, unit=per_second),
        quantity("rates.space", "ω, space", "angular velocity in reference axes", space, unit=per_second),
        quantity("rates.euler", "Euler rates", meanings["euler"], euler, spec.labels, per_second),
        quantity(
            "rates.axis", "Axis rates", meanings["axis"], (*axis, turning), (*"xyz", "angle"), axis_units, axis_json
        ),
        quantity("rates.quat", "dq/dt", "per second", q_dot, tuple("wxyz"), json=dict(zip("wxyz", q_dot))),
        quantity("rates.dcm", "dC/dt", "passive, per second", matrix.transpose(r_dot), width=3),
        quantity("rates.matrix", "dR/dt", "active, per second", r_dot, width=3),
        *(_vector_rate(name, laws[name], body, omega, per_second) for name in TITLES if name in laws),
        Item(("rates", "unit"), per_second),
        Item(("rates", "singular"), {key: reasons.get(key) for key in SINGULAR}),
    ]


def _vector_rate(name: str, law: Law, body: Vector, omega: Vector, per_second: str) -> Item:
    if name == "rotvec":
        return quantity("rates.rotvec", TITLES[name], "of the rotation vector", law.rate(body), unit=per_second)
    return quantity(f"rates.{name}", TITLES[name], "per second", law.rate(omega))


def jacobians(laws: Mapping[str, Law], axes: list[Vector], frame: str) -> list[Item]:
    found = []
    for name, law in laws.items():
        rows = law.jacobian(axes)
        labels = [f"{label}_{axis}" for label in law.spec.labels for axis in "xyz"]
        naming = Naming(labels, [""] * len(labels), [f"jacobian_{name}_{label}" for label in labels])
        meaning = f"{' '.join(law.spec.labels)} from ω in {frame} axes"
        values = [x for row in rows for x in row]
        found.append(Item(("jacobian", name), rows, f"Jacobian, {name}", meaning, values, naming, width=3))
    return found

"""quat --polar: Peng's reading of any quaternion as a scale, an axis and an angle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from ..core import ops, quaternion, vector
from ..core.quaternion import Quaternion
from ..errors import Refusal
from ..forms import describe
from ..forms.rotations import Reading
from ..reader import operands
from ..reader.inputs import Inputs
from ..write.answer import Answer, quantity


def polar_form(inputs: Inputs, readings: Iterable[Reading], on: str | None, unit: str) -> Iterator[Answer]:
    x = None if on is None else operands.numbers(on, 3, "--on")
    tol = inputs.policy.tol
    for reading in readings:
        is_quaternion = reading.spec.form.name == "quat" and not reading.spec.inverse
        inputs.policy = inputs.policy._replace(tol=inf if is_quaternion else tol)  # Here any length is meant.
        for rotations in inputs.checked([reading]):
            assert rotations.reading
            q = Quaternion(*reading.spec.restore(rotations.reading.values)) if is_quaternion else rotations.q
            scale, axis, angle = quaternion.polar(q, unit)
            meaning = "q = scale (cos θ + axis sin θ); q x turns x by θ, and the rotation of q is by 2θ"
            json = {"scale": scale, "axis": list(axis), "angle": angle, "unit": unit}
            labels, units = ("scale", *"xyz", "angle"), ("", "", "", "", unit)
            items = [quantity("polar", "Polar form", meaning, (scale, *axis, angle), labels, units, json)]
            if x is not None:
                cosine = vector.dot(vector.unit(q.v, (0.0, 0.0, 0.0)), vector.unit(x, (0.0, 0.0, 0.0)))
                if ops.anywhere(abs(cosine) > max(tol, 4 * ops.EPS)):
                    raise Refusal(
                        "--on is not perpendicular to the axis, so q x is not a vector. To turn it, use apply."
                    )
                product = quaternion.multiply(q, Quaternion(0.0, *x))
                items.append(quantity("vector", "Product q x", "x, turned by θ and scaled", product.v))
            yield Answer(describe.heading(reading), items, rotations.rows, bare=items[-1:])

"""What some bare numbers could be, and what each reading would mean."""

from __future__ import annotations

from collections.abc import Sequence
from math import tau

from ..errors import InputError, Refusal
from ..forms import grammar
from ..forms.checks import Policy, checked
from ..forms.rotations import Rotations
from ..notices import Notices
from ..reader.operands import typed_readings
from ..reader.options import ReadOptions

USUAL_READINGS = (
    *("euler:321", "euler:321:order=321", "euler:123", "euler:313", "euler:323"),
    *("euler:321:rad", "euler:321:order=321:rad", "euler:123:rad", "rotvec", "mrp", "gibbs"),
    *("quat", "quat:xyzw", "axis", "axis:rad", "pivot", "matrix", "dcm", "kuka", "ur", "ros:quat", "tum"),
)
ROUNDED = 0.02  # A tolerance that two printed decimals meet.


def readings(numbers: Sequence[str]) -> list[Rotations]:
    """Return the numbers under each usual spec that they are a rotation in."""
    found = []
    for text in USUAL_READINGS:
        notices = Notices()
        try:
            (reading,) = typed_readings(numbers, ReadOptions(grammar.parse(text)[:1], spec_is_explicit=True), notices)
            (rotations,) = checked(reading, Policy(ROUNDED), notices)
        except (InputError, Refusal):
            continue
        is_preset_of_a_plain_form = bool(reading.spec.tool) and reading.spec.size == len(numbers)
        if not notices.has_warned and not is_preset_of_a_plain_form and _is_of_a_likely_size(rotations):
            found.append(rotations)
    return found


def _is_of_a_likely_size(rotations: Rotations) -> bool:
    assert rotations.reading
    spec, values = rotations.reading.spec, rotations.reading.values
    most = {"rad": tau, "deg": 360.0}.get(spec.unit, 1.0 if spec.form.name == "mrp" else 10.0)
    return all(abs(x) <= most for x, unit in zip(values, spec.units) if unit == spec.unit)

"""Specs and readings in words, for reports, messages and docs."""

from __future__ import annotations

from ..core import axes, euler, matrix
from ..core.angles import UNITS, convert
from ..core.vector import Vector
from .grammar import parts
from .presets import Preset
from .rotations import Reading
from .spec import Spec, letters

UNIT_NAMES = {key: unit.title for key, unit in UNITS.items()}
UNIT_SIGNS = {key: f" {key}" for key in UNITS} | {"deg": "°", "": ""}
SCALAR_PLACES = ("first", "within", "within", "last")
NEAR_LOCK = 1.0  # Degrees. Within this, an error grows more than fifty times in the outer angles.


def title(spec: Spec) -> str:
    if spec.tool:
        return f"{spec.tool}:{spec.part}"
    return f"Euler {'-'.join(spec.seq)}" if spec.seq else spec.form.title


def product(spec: Spec) -> str:
    """Return the active R of some angles, as in Rz(A) Ry(B) Rx(C)."""
    signs = spec.restore([1] * spec.size)
    labels = dict(zip(spec.places, spec.labels))
    names = [f"−{labels[i].lstrip('-')}" if sign < 0 else labels[i] for i, sign in enumerate(signs)]
    turns = [f"R{axis}({name})" for axis, name in zip(letters(spec.seq or spec.gimbals), names)]
    return " ".join(turns[::-1] if spec.extrinsic else turns)


def meaning(spec: Spec) -> str:
    """Return what the numbers mean: their sense, and anything unusual in their order."""
    text = spec.form.meaning
    if spec.tool and spec.gimbals:
        text = f"R = {product(spec)}"
    elif spec.seq and spec.extrinsic:
        text = f"extrinsic, about fixed {', '.join(letters(spec.seq))}"
    elif spec.seq:
        text = "intrinsic " + ", ".join(axis + "'" * min(i, 3) for i, axis in enumerate(letters(spec.seq)))
    elif spec.form.name == "quat":
        sense = "conjugate: of the passive C" if spec.inverse else text
        return f"{sense}; scalar {SCALAR_PLACES[spec.places.index(0)]}"
    elif spec.form.name == "swing-twist":
        text = f"a twist about {spec.about}, then a swing of that axis"
    elif spec.shadow:
        text = "the shadow set, of length 1 or more"
    elif spec.form.square and spec.order:
        text += "; a flat list by columns" if spec.tool else "; reordered"
    return f"{text}; of the inverse" if spec.inverse else text


def part(spec: Spec) -> str:
    """Return what a part of a preset holds: its order, its unit and its formula."""
    if spec.form.square:
        sense = "C = Rᵀ, passive" if spec.form.name == "dcm" else "R, active"
        return f"{sense}; {'flat, by columns' if spec.order else 'by rows'}"
    return f"{' '.join(spec.labels)}{f', in {UNIT_NAMES[spec.unit]}' if spec.unit else ''}; {meaning(spec)}"


def facts(preset: Preset) -> dict[str, str]:
    """Return what there is to know of a preset, by heading."""
    found = {name: part(spec) for name, spec in parts(preset.name).items()}
    found["Body"] = preset.body
    sets = {"world": preset.axes.world, "body": preset.axes.body, "camera": preset.axes.camera}
    if any(sets.values()):
        found["Axes"] = ", ".join(f"{name} {letters or 'not fixed'}" for name, letters in sets.items())
    if preset.layouts:
        found["Pose"] = " ".join(_pose_labels(preset))
    if preset.length:
        found["Length"] = preset.length
    if preset.axes.custom:
        found["By custom"] = f"{preset.axes.custom}; the maker does not say so"
    if preset.sequences:
        order = "stay x y z" if preset.sequences == "by axis" else "follow its letters"
        found["Sequence"] = f"any, as in {preset.name}:yxz; the values {order}"
    if preset.note:
        found["Note"] = preset.note
    found["Source"] = f"{preset.source} (a third party, not the maker)" if preset.third_party else preset.source
    return found


def _pose_labels(preset: Preset) -> list[str]:
    slots = preset.layouts[0].split()
    labels = iter(next(spec for spec in parts(preset.name).values() if spec.size == slots.count("*")).labels)
    return [next(labels) if slot == "*" else slot for slot in slots]


def heading(reading: Reading) -> str:
    """Return how the input was understood, with its numbers if there is one short row of them."""
    spec = reading.spec
    if reading.recorded:
        return "From a rotcli record" if len(reading.rows) == 1 else "From rotcli's records"
    name = f"{spec.preset.title}, {spec.part}" if spec.preset else title(spec)
    text = f"{name} ({meaning(spec)})"
    if spec.form.square:
        return text if spec.order else f"{text}, {spec.dim}×{spec.dim} by rows"
    if len(reading.rows) > 1 or hasattr(reading.values[0], "ndim"):
        return f"{text}, in {UNIT_NAMES[spec.unit]}" if spec.unit else text
    cells = zip(spec.labels, reading.values, spec.units)
    return f"{text}\n" + ", ".join(f"{label} {x + 0.0:.15g}{UNIT_SIGNS[unit]}" for label, x, unit in cells)


def euler_remark(spec: Spec, written: Vector, digits: int) -> tuple[str, bool]:
    """Return the other solution or a word on gimbal lock, and whether it is a caution."""
    angles = spec.restore(written)
    seq, sign = spec.gimbals, UNIT_SIGNS[spec.unit]
    distance = convert(euler.lock_distance(angles[1], seq, spec.unit), spec.unit, "deg")

    def figure(x: float) -> str:
        return f"{round(x, digits) + 0.0:.15g}{sign}"

    labels = dict(zip(spec.places, spec.labels))
    signs = spec.restore([1, 1, 1])
    s = euler.lock_sign(angles[1], seq, spec.extrinsic, spec.unit)
    fixed = f"{labels[0]} {'+' if s * signs[0] * signs[2] > 0 else '−'} {labels[2]}"
    if distance == 0:
        value = figure(signs[0] * (angles[0] + s * angles[2]))
        return f"gimbal lock: only {fixed} = {value} is fixed; {labels[2]} is set to 0", True
    other = spec.arrange(euler.other_solution(angles, seq, spec.unit))
    text = "other solution: " + ", ".join(f"{label} {figure(x)}" for label, x in zip(spec.labels, other))
    if distance <= NEAR_LOCK:
        return f"{text}\n{distance:.3g}° from gimbal lock: only {fixed} is well determined", True
    return text, False


def relabelled(old: str, new: str) -> str:
    """Return the new x, y and z in terms of the old, as in "y, x, -z"."""
    rows = matrix.rows(axes.change(old, new))
    return ", ".join(f"-{letter}" if x < 0 else letter for row in rows for x, letter in zip(row, "xyz") if x)

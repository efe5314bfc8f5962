"""The ways to read a log's numbers, and to label a sensor's axes. Each has a cost: the simpler, the lower.

Readings come in families, whose members differ only by a relabelling Q of the axes: R = Q R₀ Qᵀ, so ω = Q ω₀. The 576
readings of three angles in one unit are 24 families, and only one member of each has to be compared with a sensor.
"""

from __future__ import annotations

from functools import cache
from itertools import permutations, product
from math import pi
from typing import NamedTuple

import numpy as np

from ...core import axes, quaternion
from ...core.angles import convert
from ...core.ndim import Array
from ...core.quaternion import Quaternion
from ...forms.spec import Spec
from .. import guesses

BODY = "frd"  # Relabellings of a sensor's axes are named as changes from these.
OTHER_UNIT = {"deg": "rad", "rad": "deg"}

FAULT_COST = 2.5  # Of one simple fault in a sensor. Every other cost is set against this.
CHANGE_COST = 1.0  # Of reading the attitude in any other way, on top of that way's own cost.
ASSUMED_UNIT_COST = 0.2  # Of changing a unit that nothing states.
FOREIGN_COST = 1.0  # More, for another form, or a sequence such as 3-1-3 in place of one such as 3-2-1.
TILTED_AXES_COST = 2.0  # More, for a relabelling that moves z and is not a plain swap of two columns.
MANY_TURNS_COST = 3.0  # More, for radians that run beyond a whole turn.


class Relabellings(NamedTuple):
    """The 48 ways to label three axes, of which half are mirrored. The first changes nothing."""

    names: list[str]
    matrices: Array
    costs: Array
    quotients: Array  # [i, j]: the index of matrices[i] · matrices[j]ᵀ.


def _nearest(matrices: Array, among: Array) -> Array:
    return np.asarray(np.argmax(matrices.reshape(*matrices.shape[:-2], 9) @ among.reshape(-1, 9).T, axis=-1))


def nearest_relabelling(matrices: Array) -> Array:
    return _nearest(matrices, relabellings().matrices)


@cache
def relabellings() -> Relabellings:
    names = ["".join(letters) for order in permutations(axes.VEHICLE) for letters in product(*order)]
    matrices = np.array([axes.change(BODY, name) for name in names]).reshape(-1, 3, 3)
    unchanged = (np.diagonal(matrices, axis1=1, axis2=2) == 1).sum(axis=1)
    is_swap = (unchanged == 1) & (matrices.min(axis=(1, 2)) == 0)
    is_tilted = (matrices[:, 2, 2] == 0) & ~is_swap
    costs = FAULT_COST * (unchanged < 3) + 0.05 * (3 - unchanged) + TILTED_AXES_COST * is_tilted
    return Relabellings(names, matrices, costs, _nearest(matrices[:, None] @ matrices.transpose(0, 2, 1), matrices))


class _AngleFamilies(NamedTuple):
    """Each family's first member turns about x, then y, and then a third axis."""

    columns: Array  # [turn, family]: which of the written values it turns by.
    third_axes: Array  # [component, family]
    family: Array  # Of each guess,
    relabelling: Array  # and its Q.


@cache
def _angle_families() -> _AngleFamilies:
    angles = guesses.angles()
    first, second, third = (angles.axes * np.sign(angles.picks)[:, None]).transpose(0, 2, 1)
    turns = np.stack((first, second, np.cross(first, second)), axis=-1)
    keys = np.hstack((abs(angles.picks.T) - 1, np.einsum("gij,gi->gj", turns, third))).astype(int)
    distinct, family = np.unique(keys, axis=0, return_inverse=True)
    return _AngleFamilies(distinct.T[:3], distinct.T[3:], family.ravel(), nearest_relabelling(turns))


def _read_angle_families(radians: Array) -> Array:
    families = _angle_families()
    (s1, s2, s3), (c1, c2, c3) = np.sin(radians / 2)[families.columns], np.cos(radians / 2)[families.columns]
    first_two = Quaternion(c1 * c2, s1 * c2, c1 * s2, s1 * s2)
    return np.array(quaternion.multiply(first_two, Quaternion(c3, *(families.third_axes[..., None] * s3))))


def _is_alike(a: Spec, b: Spec) -> bool:
    return a.form == b.form or (a.is_matrix and b.is_matrix)


class Readings:
    """The present reading, which is number 0, its near variants, and every reading that identify knows."""

    def __init__(self, present: Spec, is_unit_stated: bool, largest_value: float) -> None:
        self.present = present
        variants = {present: 0.0}
        if unit := OTHER_UNIT.get(present.unit):
            variants[present.in_unit(unit)] = CHANGE_COST if is_unit_stated else ASSUMED_UNIT_COST
        self.plain_count = len(variants)  # The first readings change at most the unit.
        inverse_cost = CHANGE_COST + guesses.INVERSE_COST
        variants |= {spec.but(inverse=not spec.inverse): cost + inverse_cost for spec, cost in variants.items()}
        self._variants = list(variants)
        self._known = guesses.unknown(present.size) if present.size in guesses.OTHERS else guesses.Guesses([], [])
        self._loners = [*variants, *self._known.specs]  # Each is a family of one.
        self.family, self.relabelling = np.arange(len(self._loners)), np.zeros(len(self._loners), int)
        # For each family: whether it is in radians, and whether it is another kind of thing than the present reading.
        is_radians = [spec.unit == "rad" for spec in self._loners]
        is_foreign = [not _is_alike(spec, present) for spec in self._loners]
        if self._known.any_angles:
            families = _angle_families()
            repeats_axis, does_now = families.third_axes[0] != 0, present.gimbals[:1] == present.gimbals[2:]
            for unit in ("deg", "rad"):
                self.family = np.concatenate((self.family, families.family + len(is_foreign)))
                self.relabelling = np.concatenate((self.relabelling, families.relabelling))
                is_radians += [unit == "rad"] * len(repeats_axis)
                is_foreign += ((repeats_axis != does_now) | (not present.gimbals)).tolist()
        self.is_foreign = np.array(is_foreign)
        self.costs = np.concatenate((list(variants.values()), self._known.costs + CHANGE_COST))
        self.costs += FOREIGN_COST * self.is_foreign[self.family]
        if largest_value > 2 * pi + 0.01 and present.unit != "rad":
            self.costs += MANY_TURNS_COST * np.array(is_radians)[self.family]

    def spec(self, i: int) -> Spec:
        return self._variants[i] if i < len(self._variants) else self._known.spec(i - len(self._variants))

    def read(self, values: Array) -> Array:
        """Return the quaternions of some rows in the first member of each family, as [component, family, row]."""
        parts = [np.stack([spec.read(tuple(values)) for spec in self._loners], axis=1)]
        if self._known.any_angles:
            parts += [_read_angle_families(convert(values, unit, "rad")) for unit in ("deg", "rad")]
        quaternions = np.concatenate(parts, axis=1)
        return np.where(np.isfinite(quaternions), quaternions, 0.0)

    def at_both_ends(self, first: Array, last: Array) -> tuple[Quaternion, Quaternion]:
        both = self.read(np.hstack((first, last)))
        return Quaternion(*both[..., : first.shape[1]]), Quaternion(*both[..., first.shape[1] :])

"""The mean of rotations and the best fit to vectors, from streams of any length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import Any, NamedTuple

import numpy as np

from ..core import angles, estimate, kinematics, quaternion, vector
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..core.vector import Vector
from ..errors import InputError, Refusal
from ..forms.rotations import Rows
from ..notices import Notices
from ..notices.results import NotUnique

DOMINANCE = 10


class Estimate(NamedTuple):
    q: Quaternion
    unique: bool
    size: int  # The rows that it is from.
    errors: dict[str, float]  # The RMS and the maximum.
    centre: Vector = ()  # The mean translation.


class Spool:
    """Keeps blocks on disk for a second pass, so that memory stays flat. The last row of a block is its weights."""

    def __init__(self, notices: Notices, file: Any) -> None:
        self.notices, self.file, self.blocks, self.count = notices, file, 0, 0

    def add(self, columns: Iterable[Any], rows: Rows) -> Array:
        block = np.array([np.broadcast_to(x, len(rows)) for x in columns])
        for i in np.flatnonzero(block[-1] < 0).tolist():
            self.notices.bad_row(rows.name or "The input", rows.lines[i], InputError("the weight is negative."))
        block = block[:, block[-1] >= 0]
        np.save(self.file, block)
        self.blocks, self.count = self.blocks + 1, self.count + block.shape[1]
        return block

    def __iter__(self) -> Iterator[Array]:
        self.file.seek(0)
        return (np.load(self.file) for _ in range(self.blocks))


def _spread(errors: Iterable[tuple[Array, Array]], unit: str) -> dict[str, float]:
    """Return the weighted RMS and the maximum of angles in radians."""
    sums = np.array([(w @ x**2, w.sum(), x[w > 0].max(initial=0)) for x, w in errors])
    found = {"rms": np.sqrt(sums[:, 0].sum() / sums[:, 1].sum()), "max": sums[:, 2].max()}
    return {name: angles.convert(float(x), "rad", unit) for name, x in found.items()}


def _usable(total: Array) -> Array:
    if not np.isfinite(total).all():
        raise InputError("The numbers are too large to add up. Scale the weights or the vectors down.")
    if not total.any():
        raise Refusal("The input sums to zero, so it defines no rotation. Check the weights and the vectors.")
    return np.asarray(total / np.abs(total).max())


def mean(blocks: Iterable[tuple[Vector, Rows]], unit: str, notices: Notices) -> Estimate:
    """Return the chordal mean of blocks whose columns are w, x, y, z, a translation and a weight."""
    with TemporaryFile() as file:
        spool, scatter = Spool(notices, file), np.zeros((4, 4))
        first, offset, weight = np.zeros(3), np.zeros(3), 0.0  # Offsets from the first position keep a map's digits.
        for columns, rows in blocks:
            block = spool.add(columns, rows)
            scatter += (block[:4] * block[-1]) @ block[:4].T
            if block.size:
                first = first if weight else block[4:7, 0]
                offset, weight = offset + (block[4:7] - first[:, None]) @ block[-1], weight + block[-1].sum()
        q, unique = estimate.mean(_usable(scatter))
        errors = ((quaternion.angle_of(quaternion.between(q, Quaternion(*b[:4])), "rad"), b[-1]) for b in spool)
        return Estimate(q, unique, spool.count, _spread(errors, unit), (first + offset / weight).tolist())


def best_fit(blocks: Iterable[tuple[Vector, Rows]], unit: str, notices: Notices) -> Estimate:
    """Return the best fit to blocks whose columns are a body vector, a reference vector and a weight."""
    with TemporaryFile() as file:
        spool, profile = Spool(notices, file), np.zeros((3, 3))
        largest, total = 0.0, 0.0  # Of the products of each pair's lengths.
        for columns, rows in blocks:
            block = spool.add(columns, rows)
            profile += (block[3:6] * block[6]) @ block[:3].T
            sizes = vector.norm(tuple(block[:3])) * vector.norm(tuple(block[3:6]))
            largest, total = sizes.max(initial=largest), total + sizes.sum()
        q, unique = estimate.best_fit(_usable(profile))
        if spool.count > 1 and largest > DOMINANCE * (total - largest):
            notices.warn(NotUnique.ONE_PAIR_DECIDES())
        return Estimate(q, unique, spool.count, _spread((_misfit(q, block) for block in spool), unit))


def _misfit(q: Quaternion, block: Array) -> tuple[Array, Array]:
    b, r = (vector.unit(tuple(v), (0.0, 0.0, 0.0)) for v in (block[:3], block[3:6]))
    return estimate.angle_between(kinematics.to_space(q, b), r), block[6]

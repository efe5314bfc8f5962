"""The reading of a log's numbers that agrees with its gyro, or else with its accelerometer.

No check can tell a matrix from its transpose, but the two move differently.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..core import axes, kinematics, quaternion
from ..core.angles import convert
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..forms.spec import Spec
from . import guesses
from .sensors import Intervals

BODY = "frd"  # Relabellings of the sensor's axes are named as changes from these.
SCREENED, FINALISTS = 25, 40  # Intervals on which every reading is tried, and readings that then get them all.
FITS = 0.6  # The largest residual that is agreement.
RELABELLING_COST, UNIT_COST = 4.0, 1.5
LEAST_TILT = 0.05  # Radians by which gravity must move in the body, to tell anything alone.


class Gyro(NamedTuple):
    rates: Array  # The mean over each interval, as written.
    unit: str
    is_unit_stated: bool


class Trial(NamedTuple):
    spec: Spec
    residual: float
    cost: float
    axes: str = BODY  # The sensor's, if the attitude's are BODY.
    unit: str = ""  # The gyro's.
    scale: float = 1.0  # From the gyro's numbers to the attitude's rates. For a log with no times it is fitted.


class Physics(NamedTuple):
    best: Trial | None  # None if the motion cannot tell.
    present: Trial
    residual: float
    up: list[float] | None
    doubt: str = ""

    @property
    def as_read(self) -> float:
        return self.present.residual


@cache
def _relabellings() -> tuple[list[str], Array]:
    names = sorted(axes.right_handed(axes.VEHICLE), key=lambda name: name != BODY)
    return names, np.array([axes.change(BODY, name) for name in names]).reshape(-1, 3, 3)


def rates(first: Quaternion, last: Quaternion, intervals: Intervals) -> Array:
    """Return the body rate over each interval, in rad/s."""
    return np.asarray(quaternion.to_rotvec(quaternion.between(first, last)) / (intervals.end - intervals.start))


def _gyro_residuals(omega: Array, gyro: Gyro, has_times: bool) -> tuple[Array, Array]:
    """Return the residual [reading, relabelling, unit] of rates [component, reading, interval], and the scale."""
    agreement = np.einsum("mij,jrn,in->rm", _relabellings()[1], omega, gyro.rates, optimize=True)[..., None]
    own, measured = (omega**2).sum(axis=(0, 2))[:, None, None], (gyro.rates**2).sum() + 1e-300
    if has_times:
        scale = np.array([convert(1.0, unit, "rad") for unit in _units(gyro)]) + 0 * agreement
    else:
        scale = np.maximum(agreement / measured, 1e-12)
    return np.sqrt(np.maximum(own / scale**2 - 2 * agreement / scale + measured, 0) / measured), scale


def _units(gyro: Gyro) -> tuple[str, str]:
    return gyro.unit, "deg" if gyro.unit == "rad" else "rad"


def _gravity_residuals(first: Quaternion, last: Quaternion, force: Array) -> Array:
    """Return how much the measured direction still moves in reference axes, over how much it does in the body."""
    direction = force / (np.linalg.norm(force, axis=0) + 1e-300)
    turned = np.array(kinematics.to_space(quaternion.slerp(first, last, 0.5), direction))
    return np.asarray(np.sqrt(turned.var(axis=-1).sum(axis=0) / (direction.var(axis=-1).sum() + 1e-300)))


class _Search:
    def __init__(
        self, spec: Spec, intervals: Intervals, gyro: Gyro | None, force: Array | None, has_times: bool
    ) -> None:
        self.spec, self.intervals, self.gyro, self.force, self.has_times = spec, intervals, gyro, force, has_times

    def finalists(self) -> list[tuple[Spec, float]]:
        """Return the readings that identify knows and that do best on a few intervals, each with its cost."""
        if self.spec.size not in guesses.OTHERS:
            return [(self.spec.but(inverse=not self.spec.inverse), guesses.INVERSE_COST)]
        known = guesses.unknown(self.spec.size)
        count = len(self.intervals.start)
        lively = np.argsort(np.linalg.norm(self.gyro.rates, axis=0))[count // 2 :] if self.gyro else np.arange(count)
        rows = lively[:: max(1, len(lively) // SCREENED)]
        few = self.intervals.take(rows)
        first, last = known.read_columns(few.first), known.read_columns(few.last)
        if self.gyro:
            found = _gyro_residuals(
                rates(first, last, few), self.gyro._replace(rates=self.gyro.rates[:, rows]), self.has_times
            )[0]
            plain, turned = found[:, 0].min(axis=1), found.min(axis=(1, 2))
        else:
            assert self.force is not None
            plain = turned = _gravity_residuals(first, last, self.force[:, rows])
        ranks = [np.nan_to_num(x, nan=np.inf) + 1e-4 * known.costs for x in (plain, turned)]
        best = dict.fromkeys(i for rank in ranks for i in np.argsort(rank)[: FINALISTS // 2].tolist())
        return [(known.spec(i), float(known.costs[i])) for i in best]

    def trials(self, spec: Spec, cost: float) -> list[Trial]:
        """Return a reading with each relabelling and unit of the gyro, the plain one first."""
        first, last = spec.read(tuple(self.intervals.first)), spec.read(tuple(self.intervals.last))
        if self.gyro is None:
            assert self.force is not None
            return [Trial(spec, float(_gravity_residuals(first, last, self.force)), cost)]
        (residuals,), (scales,) = _gyro_residuals(
            rates(first, last, self.intervals)[:, None], self.gyro, self.has_times
        )
        other_unit = UNIT_COST if self.gyro.is_unit_stated else 0.1
        return [
            Trial(
                spec,
                float(residuals[m, u]),
                cost + RELABELLING_COST * (m > 0) + other_unit * u,
                name,
                unit,
                float(scales[m, u]),
            )
            for m, name in enumerate(_relabellings()[0])
            for u, unit in enumerate(_units(self.gyro)[: residuals.shape[1]])
        ]

    def is_about_one_axis(self) -> bool:
        if self.gyro is None:
            return False
        sizes = np.linalg.svd(self.gyro.rates, compute_uv=False)
        return bool(sizes[1] < 0.1 * sizes[0])


def _simplest(trials: list[Trial]) -> Trial:
    """Return the cheapest of the trials that fit about as well as the best."""
    least = min(trial.residual for trial in trials)
    return min((t for t in trials if t.residual**2 <= 1.25 * least**2 + 1e-5), key=lambda t: (t.cost, t.residual))


def physics(spec: Spec, intervals: Intervals, gyro: Gyro | None, force: Array | None, has_times: bool) -> Physics:
    search = _Search(spec, intervals, gyro, force, has_times)
    present = search.trials(spec, -1.0)
    as_read = min(present[:2], key=lambda t: t.residual) if gyro and not gyro.is_unit_stated else present[0]
    others = [trial for other, cost in search.finalists() for trial in search.trials(other, cost)]
    best = _simplest([trial for trial in [*present, *others] if np.isfinite(trial.residual)] or present)
    if as_read.residual < FITS and best.residual > 0.6 * as_read.residual:  # A small gain is no reason to doubt it.
        best = as_read
    doubt = _doubt(search, best, is_as_read=best is as_read)
    up = _up(as_read if doubt else best, intervals, force)
    return Physics(None if doubt else best, as_read, best.residual, up, doubt)


def _doubt(search: _Search, best: Trial, is_as_read: bool) -> str:
    if search.gyro is None and search.force is not None:
        direction = search.force / (np.linalg.norm(search.force, axis=0) + 1e-300)
        if np.sqrt(direction.var(axis=1).sum()) < LEAST_TILT:
            return "The body hardly tilts, so the accelerometer cannot tell one convention from another."
    if not best.residual < FITS:
        return "No reading agrees with the sensor. The motion may be too small to tell, or the times may not match."
    if not is_as_read and search.is_about_one_axis():
        return "The attitude disagrees with the gyro, but motion about one axis cannot tell which reading is right."
    return ""


def _up(trial: Trial, intervals: Intervals, force: Array | None) -> list[float] | None:
    if force is None:
        return None
    in_body = np.array(axes.change(trial.axes, BODY)).reshape(3, 3) @ force
    middle = quaternion.slerp(trial.spec.read(tuple(intervals.first)), trial.spec.read(tuple(intervals.last)), 0.5)
    mean = np.mean(kinematics.to_space(middle, in_body), axis=1)
    return list((mean / np.linalg.norm(mean)).tolist()) if mean.any() else None

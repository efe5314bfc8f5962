"""The fit of one log to another: B(t) = W · A(t − delay) · M."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..core import handeye, pose
from ..core.handeye import NO_CHANGE
from ..core.ndim import Array
from ..core.pose import ORIGIN, Pose, convert_length
from ..errors import InputError, Refusal
from ..forms.poses import in_unit
from ..forms.rotations import Rotations
from ..notices import Notices
from ..notices.fits import Fitting
from . import delay as delays
from .track import Track

PARTS = ("world", "body", "delay")
SCREENED, FITTED, SUMMED = 1000, 6000, 10_000  # Pairs: to compare first guesses, to fit, and to sum at a time.
POOR = np.radians(1.0)  # Beyond this RMS the inverse of B is tried as well.


class Model(NamedTuple):
    world: Pose = NO_CHANGE
    body: Pose = NO_CHANGE
    delay: float = 0.0


class Residual(NamedTuple):
    rms: float  # Radians.
    largest: float
    distance: float  # RMS.
    size: int


class Fit(NamedTuple):
    model: Model
    after: Residual
    before: Residual | None  # None if the logs have no time in common until the delay is applied.
    is_unique: bool
    length: str | None  # The unit of the translations, if there are any.
    by_time: bool  # Or else the logs were paired by row.

    def applied(self, a: Rotations, notices: Notices) -> Rotations:
        """Return W · A · M."""
        t = in_unit(a.translation, self.length or "", a.rows.name, notices) if a.translation else None
        moved = handeye.predicted(self.model.world, Pose(a.q, t.vector if t else ORIGIN), self.model.body)
        return Rotations.computed(moved.q, a.rows, t and t._replace(vector=moved.t))


class Pairs:
    """Two logs at the same moments. The denser is interpolated at the times of the other."""

    def __init__(self, a: Track, b: Track, is_inverted: bool = False) -> None:
        self.a, self.b, self.is_inverted = a, b, is_inverted
        self.offset = b.starts_after(a)
        self.sparse = a if a.step > b.step else b

    def spread(self, most: int) -> Array:
        return np.unique(np.linspace(0, len(self.sparse.t) - 1, most).astype(int))

    def at(self, rows: Array, delay: float) -> tuple[Pose, Pose, Array]:
        if self.sparse is self.b:
            (a, known), b = self.a.at(self.b.t[rows] + (self.offset - delay)), self.b.rows(rows)
        else:
            a, (b, known) = self.a.rows(rows), self.b.at(self.a.t[rows] - (self.offset - delay))
        return a, pose.inverse(b) if self.is_inverted else b, known

    def known(self, rows: Array, delay: float) -> Array:
        return rows[self.at(rows, delay)[2]]

    def errors(self, rows: Array, model: Model) -> tuple[Array, Array]:
        a, b, known = self.at(rows, model.delay)
        return handeye.errors(model.world, a, model.body, b), known

    def residual(self, model: Model, rows: Array | None = None) -> Residual | None:
        everything = range(len(self.sparse.t)) if rows is None else rows
        squares, largest, count = np.zeros(2), 0.0, 0
        for first in range(0, len(everything), SUMMED):
            errors, known = self.errors(np.asarray(everything[first : first + SUMMED]), model)
            sizes = (errors[known] ** 2).reshape(-1, 2, 3).sum(axis=2)
            squares, largest, count = squares + sizes.sum(axis=0), sizes[:, 0].max(initial=largest), count + len(sizes)
        rms, distance = np.sqrt(squares / max(count, 1)).tolist()
        return Residual(rms, float(np.sqrt(largest)), distance, count) if count else None


def fit(a: Track, b: Track, parts: Collection[str] | None, notices: Notices) -> Fit:
    """Return the fit of the named parts. By default that is all, or for logs with no times all but the delay."""
    length = _in_one_length(a, b, notices)
    if not (a.has_times and b.has_times):
        _pair_by_row(a, b, parts)
    parts = parts or (PARTS if a.has_times else PARTS[:2])
    pairs = Pairs(a, b)
    model = _best(pairs, parts, has_translation=length is not None)
    after = pairs.residual(model)
    assert after
    if after.rms > POOR:
        _warn_of_a_poor_fit(after, Pairs(a, b, is_inverted=True), parts, notices)
    doubt = _doubt(pairs, model, after, parts)
    if doubt:
        notices.warn(Fitting.NOT_UNIQUE(reason=doubt))
    return Fit(model, after, pairs.residual(Model()), not doubt, length, a.has_times)


def _in_one_length(a: Track, b: Track, notices: Notices) -> str | None:
    if a.length is None or b.length is None:
        if a.length != b.length:
            raise InputError(f"Only {(b if a.length is None else a).name} has a translation. Use --no-pose.")
        return None
    if a.length and b.length:
        a.table[:, 4:] = convert_length(a.table[:, 4:], a.length, b.length)
    elif a.length or b.length:
        notices.warn(Fitting.UNKNOWN_LENGTH(unit=a.length or b.length))
    return b.length or a.length


def _pair_by_row(a: Track, b: Track, parts: Collection[str] | None) -> None:
    if parts and "delay" in parts:
        raise InputError("A delay needs times in both logs. Give --time or --rate, or use --fit world,body.")
    for track in (a, b):
        track.count_rows()
    if a.t[-1] != b.t[-1]:
        raise InputError(
            f"{a.name} has {len(a.t)} rows and {b.name} has {len(b.t)}. Logs with no times are paired row by row."
        )


def _best(pairs: Pairs, parts: Collection[str], has_translation: bool) -> Model:
    """Try each likely delay and first guess on a few pairs, and refine the best on many."""
    few, tried = pairs.spread(SCREENED), []
    for delay in delays.likely(pairs.a, pairs.b, pairs.offset) if "delay" in parts else [0.0]:
        if len(rows := pairs.known(few, delay)):
            a, b, _ = pairs.at(rows, delay)
            guesses = [
                Model(*pair, delay) for pair in handeye.first_guesses(a.q, b.q, "world" in parts, "body" in parts)
            ]
            start = _simplest(pairs, guesses, rows)
            tried.append(_refined(pairs, start, rows, parts, has_translation=False, rounds=6))
    if not tried:
        raise Refusal("The logs have no time in common. Check their time columns and units.")
    best = _simplest(pairs, sorted(tried, key=lambda model: abs(model.delay)), few)
    return _refined(pairs, best, pairs.spread(FITTED), parts, has_translation, rounds=30)


def _simplest(pairs: Pairs, models: list[Model], rows: Array) -> Model:
    """Return the first model that fits about as well as the best."""
    found = [(model, residual) for model in models if (residual := pairs.residual(model, rows))]
    most = max(residual.size for _, residual in found)
    found = [(model, residual) for model, residual in found if residual.size >= most / 4]
    least = min(residual.rms for _, residual in found)
    return next(model for model, residual in found if residual.rms <= 1.05 * least + 1e-9)


def _equations(pairs: Pairs, model: Model, rows: Array, fits_delay: bool) -> tuple[Array, Array]:
    """Return the errors of the known pairs, and their Jacobian with a last column for the delay."""
    a, b, known = pairs.at(rows, model.delay)
    errors = handeye.errors(model.world, a, model.body, b)
    slope = np.zeros_like(errors)
    if fits_delay:  # Over a wide baseline: the slope between two noisy samples would bias the delay.
        reach = max(delays.BASELINE, 1.5 * min(pairs.a.step, pairs.b.step))
        (early, has_early), (late, has_late) = (
            pairs.errors(rows, model._replace(delay=model.delay + x)) for x in (-reach, reach)
        )
        slope = (early - late) / (2 * reach) * (has_early & has_late)[:, None]
    return errors[known], np.concatenate((handeye.jacobian(model.world, a, model.body), slope[..., None]), axis=2)[
        known
    ]


def _refined(
    pairs: Pairs, model: Model, rows: Array, parts: Collection[str], has_translation: bool, rounds: int
) -> Model:
    """Take Gauss-Newton steps. Angles and distances are each weighted by the inverse of their own RMS."""
    turns = np.repeat(["world" in parts, "body" in parts], 3)
    free = np.concatenate((turns, turns & has_translation, ["delay" in parts]))
    for _ in range(rounds):
        errors, jacobian = _equations(pairs, model, rows, "delay" in parts)
        if not len(errors):
            break
        sizes = np.sqrt((errors**2).reshape(-1, 2, 3).mean(axis=(0, 2))) + 1e-9
        weights = np.repeat([1.0, has_translation] / sizes, 3)
        columns = (jacobian[..., free] * weights[:, None]).reshape(-1, free.sum())
        scales = np.sqrt((columns**2).sum(axis=0)) + 1e-300
        step = np.zeros(13)
        step[free] = np.linalg.lstsq(columns / scales, (errors * weights).ravel(), rcond=1e-6)[0] / scales
        step[12] = np.clip(step[12], -0.5, 0.5) if scales[-1] > 1e-3 else 0.0
        following = Model(*handeye.moved(model.world, model.body, step[:12].tolist()), model.delay + float(step[12]))
        if not len(pairs.known(rows[:: max(1, len(rows) // 200)], following.delay)):
            break
        model = following
        if np.abs(step).max() < 1e-13 + 1e-4 * sizes[0]:
            break
    return model


def _doubt(pairs: Pairs, model: Model, residual: Residual, parts: Collection[str]) -> str:
    """Return why the motion does not fix the fit, if it does not. Motion must stand well out of the residual."""
    rows = pairs.known(pairs.spread(FITTED), model.delay)
    a, b, _ = pairs.at(rows, model.delay)
    if "world" in parts and "body" in parts and min(map(handeye.off_axis, (a.q, b.q))) <= 2 * residual.rms + 1e-6:
        return "within the residual the motion is about one axis or none, so W cannot be told from M"
    if "delay" in parts:
        jacobian = _equations(pairs, model, rows, fits_delay=True)[1][:, :3].reshape(-1, 13)
        jacobian = jacobian[np.repeat(jacobian[:, 12].reshape(-1, 3).any(axis=1), 3)]
        others = jacobian[:, :6] * np.repeat(["world" in parts, "body" in parts], 3)
        unexplained = jacobian[:, 12] - others @ np.linalg.lstsq(others, jacobian[:, 12], rcond=None)[0]
        if not len(jacobian) or np.sqrt(3 * np.mean(unexplained**2)) * delays.BASELINE <= 0.9 * residual.rms + 1e-9:
            return "the rate hardly changes, so the motion does not fix the delay"
    return ""


def _warn_of_a_poor_fit(residual: Residual, inverted: Pairs, parts: Collection[str], notices: Notices) -> None:
    other = inverted.residual(_best(inverted, parts, has_translation=False), inverted.spread(FITTED))
    if other and other.rms < residual.rms / 3:
        notices.warn(
            Fitting.INVERSE_FITS(name=inverted.b.name, inverse=np.degrees(other.rms), direct=np.degrees(residual.rms))
        )

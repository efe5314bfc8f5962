"""mean, align and random."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import Any

import numpy as np

from ..core import angles, estimate, kinematics, quaternion, vector
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..errors import InputError, Refusal, plural
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..forms.table import PAIR, WEIGHTED_PAIR
from ..read import cells, paste
from ..read.clock import data_column
from ..read.want import Want
from ..write.answer import Answer, figures
from . import options
from .command import Option, command
from .job import Job
from .motion import BLOCK


class Spool:
    """Keeps blocks on disk for a second pass, so that memory stays flat. The last row of a block is its weights."""

    def __init__(self, job: Job, file: Any) -> None:
        self.job, self.file, self.blocks, self.count = job, file, 0, 0

    def add(self, columns: Iterable[Any], rows: Rows) -> Array:
        block = np.array([np.broadcast_to(x, len(rows)) for x in columns])
        for i in np.flatnonzero(block[-1] < 0).tolist():
            self.job.notices.bad_row(rows.name or "The input", rows.lines[i], InputError("the weight is negative."))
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
        raise Refusal("The input sums to zero, so it fixes no rotation. Check the weights and the vectors.")
    return np.asarray(total / np.abs(total).max())


@command(
    options.operands("[A]..."),
    Option("--weights", metavar="COLUMN", help="The log's column of weights; or one for each operand, as in 1,2,1."),
    options.FILE,
    *options.ROTATIONS_IN,
    *options.ROTATIONS_OUT,
    examples="rotcli mean z:10 z:20 z:60\nrotcli mean z:10 z:20 --weights 3,1\nrotcli mean -i attitude.csv",
)
def mean(job: Job, words: tuple[str, ...], weights: str | None) -> Iterator[Answer]:
    """The chordal mean of operands or of a log, and the RMS and largest angle from it."""
    inputs = [job.operand(word, "mean z:10 z:20") for word in words or [None]]
    listed = weights.split(",") if weights and ("," in weights or inputs[0].reading) else []
    if listed and len(listed) != len(inputs):
        raise InputError(
            f"--weights has {plural(len(listed), 'value')} for {plural(len(inputs), 'operand')}. Give one each."
        )
    with TemporaryFile() as file:
        spool, scatter = Spool(job, file), np.zeros((4, 4))
        for i, operand in enumerate(inputs):
            for rotations in job.rotations(operand):
                rows, w = rotations.rows, _listed_weight(listed[i]) if listed else 1.0
                block = spool.add((*rotations.q, _weights(job, weights, rows) if weights and not listed else w), rows)
                scatter += (block[:4] * block[4]) @ block[:4].T
        q, unique = estimate.mean(_usable(scatter))
        errors = ((quaternion.angle_of(quaternion.between(q, Quaternion(*b[:4])), "rad"), b[4]) for b in spool)
        spread = _spread(errors, job.angle_unit)
    if not unique:
        job.notices.warn("unique", "The mean is not unique: other rotations fit as well as the one shown.")
    item = figures(
        "spread", "Spread", "the angles from the mean", job.angle_unit, spread, count=spool.count, unique=unique
    )
    yield job.answer(Rotations.computed(q), f"The chordal mean of {plural(spool.count, 'rotation')}", item)


def _listed_weight(text: str) -> float:
    if not cells.is_number(text) or (weight := cells.number(text)) < 0:
        raise InputError(f'--weights: "{text}" is not a weight. Give numbers of 0 or more.')
    return weight


def _weights(job: Job, word: str, rows: Rows) -> Array:
    name = data_column(word, rows, "--weights")
    if (column := cells.column(rows.data[name])) is not None:
        return column
    column = np.full(len(rows), np.nan)  # The spool leaves these out.
    for i, cell in enumerate(rows.data[name]):
        try:
            column[i] = cells.number(cell, "", name)
        except InputError as error:
            job.notices.bad_row(rows.name, rows.lines[i], error)
    return column


@command(
    options.operands("[BX BY BZ RX RY RZ]"),
    options.FILE,
    *options.TABLES,
    *options.UNITS,
    options.STRICT,
    *options.ROTATIONS_OUT,
    examples="rotcli align 1 0 0 0 1 0\nrotcli align '1,0,0,0,1,0; 0,0,1,0,0,1'\nrotcli align -i pairs.csv",
)
def align(job: Job, words: tuple[str, ...]) -> Iterator[Answer]:
    """The rotation that best turns body vectors into reference vectors. It is never a reflection.

    Each row is bx by bz rx ry rz, and may end in a weight. Lengths count as weights do, so normalise directions that
    should count alike. The residual is the angle left between R b and r.
    """
    job.want = Want((Spec.of(WEIGHTED_PAIR), Spec.of(PAIR)), firm=True, columns=job.want.columns)
    if words and job.options["input"] is None:
        readings: Iterable[Any] = paste.typed(words, job.want)
    else:
        readings = job.readings(job.operand(words[0] if words else None, "align 1 0 0 0 1 0"))
    with TemporaryFile() as file:
        spool, profile = Spool(job, file), np.zeros((3, 3))
        for reading in readings:
            block = spool.add([*reading.values, 1.0][:7], reading.rows)
            profile += (block[3:6] * block[6]) @ block[:3].T
        q, unique = estimate.best_fit(_usable(profile))
        residual = _spread((_misfit(q, block) for block in spool), job.angle_unit)
    if not unique:
        job.notices.warn(
            "twist", "The vectors leave the twist about one line free; the shortest turn that fits is shown."
        )
    item = figures(
        "residual",
        "Residual",
        "the angles between R b and r",
        job.angle_unit,
        residual,
        count=spool.count,
        unique=unique,
    )
    yield job.answer(Rotations.computed(q), f"The best fit to {plural(spool.count, 'pair')} of vectors: r = R b", item)


def _misfit(q: Quaternion, block: Array) -> tuple[Array, Array]:
    b, r = (vector.unit(tuple(v), (0.0, 0.0, 0.0)) for v in (block[:3], block[3:6]))
    return estimate.angle_between(kinematics.to_space(q, b), r), block[6]


@command(
    options.whole("--count", 1, 10**9, "How many; 1 by default.", default=1),
    options.whole("--seed", 0, 2**64 - 1, "The same seed gives the same rotations."),
    *options.UNITS,
    *options.ROTATIONS_OUT,
    examples="rotcli random --seed 1\nrotcli random --count 1000 --seed 1 --to quat -o random.csv",
)
def random(job: Job, count: int, seed: int | None) -> Iterator[Answer]:
    """Rotations drawn uniformly from all rotations."""
    generator = np.random.default_rng(seed)
    for first in range(0, count, BLOCK):
        job.advanced("random", first, count)
        rows = Rows(lines=range(first + 1, min(first + BLOCK, count) + 1))
        heading = "Uniformly random" + f", from seed {seed}" * (seed is not None)
        yield job.answer(Rotations.computed(estimate.uniform(generator, len(rows)), rows), heading)

"""mean, align and random."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..analysis import averages
from ..analysis.motion import BLOCK
from ..core import estimate
from ..core.ndim import Array
from ..core.ops import Num
from ..core.vector import Vector
from ..errors import InputError, plural
from ..forms.poses import OneLength
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..forms.table import PAIR, WEIGHTED_PAIR
from ..notices import Notices
from ..notices.results import NotUnique
from ..reader import cells
from ..reader.clock import data_column
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import Timing
from ..reader.words import is_file
from ..write.answer import Answer, figures
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command


@command(
    Arguments("[A]...", are_operands=True),
    Option("--weights", "The log's column of weights; or one for each operand, as in 1,2,1.", "COLUMN", once=True),
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    adds=("spread",),
    examples="rotcli mean z:10 z:20 z:60\nrotcli mean z:10 z:20 --weights 3,1\nrotcli mean -i attitude.csv",
)
def mean(
    inputs: Inputs, presenter: Presenter, notices: Notices, unit: str, words: tuple[str, ...], weights: str | None
) -> Iterator[Answer]:
    """The chordal mean of operands or of a log, and the RMS and largest angle from it."""
    given = [inputs.operand(word, "mean z:10 z:20") for word in words or [None]]
    lengths = OneLength(notices)
    found = averages.mean(_weighted(inputs, given, weights, lengths), unit, notices)
    centre = lengths.translation(found.centre)
    if not found.unique:
        notices.warn(NotUnique.MEAN())
    item = figures(
        "spread", "Spread", "the angles from the mean", unit, found.errors, count=found.size, unique=found.unique
    )
    yield presenter.answer(
        Rotations.computed(found.q, None, centre), f"The chordal mean of {plural(found.size, 'rotation')}", item
    )


def _weighted(
    inputs: Inputs, given: list[Operand], weights: str | None, lengths: OneLength
) -> Iterator[tuple[Vector, Rows]]:
    """Yield blocks of poses, each with a last column of weights."""
    listed = weights.split(",") if weights and ("," in weights or given[0].typed) else []
    if listed and len(listed) != len(given):
        raise InputError(
            f"--weights has {plural(len(listed), 'value')} for {plural(len(given), 'operand')}. Give one each."
        )
    for i, operand in enumerate(given):
        for rotations in inputs.poses(operand):
            weight: Num = 1.0
            if listed:
                weight = _listed_weight(listed[i])
            elif weights:
                weight = _weights(inputs.notices, weights, rotations.rows)
            yield (*rotations.q, *lengths.vector(rotations), weight), rotations.rows


def _listed_weight(text: str) -> float:
    if not cells.is_number(text) or (weight := cells.number(text)) < 0:
        raise InputError(f'--weights: "{text}" is not a weight. Give numbers of 0 or more.')
    return weight


def _weights(notices: Notices, word: str, rows: Rows) -> Array:
    name = data_column(word, rows, "--weights")
    if (column := cells.column(rows.data[name])) is not None:
        return column
    column = np.full(len(rows), np.nan)  # The spool leaves these out.
    for i, cell in enumerate(rows.data[name]):
        try:
            column[i] = cells.number(cell, "", name)
        except InputError as error:
            notices.bad_row(rows.name, rows.lines[i], error)
    return column


@command(
    Arguments("[A B | BX BY BZ RX RY RZ]"),
    options.FIT,
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    adds=("residual", "sigma", "outliers"),
    examples="rotcli align 1 0 0 0 1 0\nrotcli align '1,0,0,0,1,0; 0,0,1,0,0,1'\nrotcli align -i pairs.csv\n"
    "rotcli align attitude.csv estimate.csv",
)
def align(
    inputs: Inputs,
    presenter: Presenter,
    notices: Notices,
    timing: Timing,
    unit: str,
    words: tuple[str, ...],
    fit: str | None,
    rate: float | None,
) -> Iterator[Answer]:
    """The rotation that best turns body vectors into reference vectors. It is never a reflection.

    Each row is bx by bz rx ry rz, and may end in a weight. Lengths count as weights do, so normalise directions that
    should count alike. The residual is the angle left between R b and r.

    Given two logs of one motion, A and B, it fits B(t) = W · A(t − delay) · M instead: W changes the world, and M is
    the mounting on the body. Logs with no times are paired by row. With --pose, that is hand-eye calibration.
    Outliers are left out and listed, and each part has a standard error. To fit B's lengths over A's too, add scale to
    --fit.
    """
    if len(words) == 2 and any(map(is_file, words)):
        from . import align_logs

        given = inputs.pair(words, "align a.csv b.csv")
        yield align_logs.answer(align_logs.fitted(inputs, given, timing, rate, fit, notices), presenter, unit)
        return
    if fit or rate or any(timing) or inputs.options.specs or inputs.options.defaults.pose:
        raise InputError(
            "--fit, --from, --pose and the time's options are for two logs, as in: rotcli align a.csv b.csv"
        )
    inputs.options = inputs.options.for_quantity(Spec.of(WEIGHTED_PAIR), Spec.of(PAIR))
    readings = inputs.readings(inputs.values(words, "align 1 0 0 0 1 0"))
    found = averages.best_fit((([*reading.values, 1.0][:7], reading.rows) for reading in readings), unit, notices)
    if not found.unique:
        notices.warn(NotUnique.TWIST())
    meaning = "the angles between R b and r"
    item = figures("residual", "Residual", meaning, unit, found.errors, count=found.size, unique=found.unique)
    heading = f"The best fit to {plural(found.size, 'pair')} of vectors: r = R b"
    yield presenter.answer(Rotations.computed(found.q), heading, item)


@command(
    options.whole("--count", 1, 10**9, "How many; 1 by default.", default=1),
    options.whole("--seed", 0, 2**64 - 1, "The same seed gives the same rotations."),
    *options.UNITS,
    *options.ROTATIONS_OUT,
    examples="rotcli random --seed 1\nrotcli random --count 1000 --seed 1 --to quat -o random.csv",
)
def random(presenter: Presenter, output: Output, count: int, seed: int | None) -> Iterator[Answer]:
    """Rotations drawn uniformly from all rotations."""
    heading = "Uniformly random" if seed is None else f"Uniformly random, from seed {seed}"
    generator = np.random.default_rng(seed)
    for first in range(0, count, BLOCK):
        output.progress.show("random", first, count)
        rows = Rows(lines=range(first + 1, min(first + BLOCK, count) + 1))
        yield presenter.answer(Rotations.computed(estimate.uniform(generator, len(rows)), rows), heading)

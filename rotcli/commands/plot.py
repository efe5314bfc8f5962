"""plot: a picture of one rotation, of a log, or of a diff."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from ..core import angles, quaternion, series
from ..core.ndim import Array
from ..core.ops import Num
from ..core.pose import ORIGIN
from ..errors import InputError, require
from ..forms import describe
from ..forms.poses import NO_TRANSLATION
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..notices import Notices
from ..notices.reading import Assumed
from ..reader import cells
from ..reader.clock import Clock
from ..reader.inputs import Inputs
from ..reader.options import Timing
from ..write.output import PICTURES, Output
from ..write.presenter import Presenter
from ..write.terminal import inert
from . import options
from .declare import Arguments, Option, command

MOST_POINTS = 40_000
DISTANCE = "difference_distance"


@command(
    Arguments("[A]", are_operands=True),
    Option("--steps", "Show each Euler step of one rotation."),
    options.TIME,
    options.TIME_UNIT,
    options.RATE,
    options.FILE,
    *options.POSES_IN,
    Option("--to", "The form to show; Euler angles by default.", "SPEC", "Output", offers="specs"),
    options.CONTINUOUS,
    options.target("A .png, .svg or .pdf; or else a window."),
    examples="""rotcli plot euler:30,-40,50 -o rotation.png
    rotcli plot euler:313:30,40,50 --steps -o steps.svg
    rotcli plot -i attitude.csv -o angles.png
    rotcli diff attitude.csv estimate.csv --time | rotcli plot -o error.png""",
)
def plot(
    inputs: Inputs,
    presenter: Presenter,
    output: Output,
    timing: Timing,
    words: tuple[str, ...],
    steps: bool,
    rate: float | None,
    path: str | None,
) -> None:
    """A picture of one rotation on the unit sphere, of a log's angles over time, or of a diff's error.

    With --pose, a log is drawn as its path, with the body's axes along it, and a diff shows the distance too. The
    outliers of diff --align are marked. It needs the plot extra (Matplotlib).
    """
    require("matplotlib", "plot")
    window = output.is_window = path is None
    if window and sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise InputError("There is no display for a window. Name a file, as in -o picture.png.")
    if not window and (output.ending not in PICTURES or (path or "").lower().endswith(".gz")):
        raise InputError(f"-o must end in one of {', '.join(PICTURES)}.")
    if presenter.targets and (len(presenter.targets) > 1 or presenter.targets[0].form.square):
        raise InputError("--to takes one form here, and not a matrix. For a preset name the part, as in ros:angles.")
    blocks = inputs.rotations(inputs.single(words, "plot euler:30,-40,50 -o rotation.png"))
    start = [block for block in (next(blocks), next(blocks, None)) if block]
    if inputs.options.defaults.pose and not start[0].translation:
        raise InputError(NO_TRANSLATION)
    from ..write import plot as pictures

    if len(start) == 1 and len(start[0].rows) == 1:
        figure = _one(presenter, start[0].take(0), steps, window)
    elif steps:
        raise InputError("--steps shows one rotation, and this is a log. Give one row of it.")
    elif _is_diff(start[0]) and not presenter.targets:
        figure = _errors(presenter, _Abscissa(start[0].rows, timing, rate), start[0], chain(start, blocks), window)
    elif start[0].translation and not presenter.targets:
        figure = _path(start[0], chain(start, blocks), window)
    else:
        figure = _log(presenter, _Abscissa(start[0].rows, timing, rate), start[0], chain(start, blocks), window)
    if not window:
        output.target.write_bytes(pictures.saved(figure, output.ending[1:]))
    elif figure.canvas.required_interactive_framework is None:
        raise InputError("Matplotlib has no window toolkit here. Name a file, as in -o picture.png.")
    else:
        sys.modules["matplotlib.pyplot"].show()


def _angles_given(rotations: Rotations) -> list[Spec]:
    given = rotations.reading.given if rotations.reading else ()
    return [spec for spec in given if (spec.seq or spec.gimbals) and not spec.inverse]


def _one(presenter: Presenter, rotations: Rotations, steps: bool, window: bool) -> Any:
    from ..write import plot as pictures

    assert rotations.reading
    unit = presenter.defaults.unit or "deg"
    spec = presenter.defaults.applied((presenter.targets or _angles_given(rotations) or [Spec.of("euler")])[0])
    values = rotations.reading.given.get(spec) if not presenter.targets and spec in rotations.reading.given else None
    spec = spec if values or spec.gimbals or not spec.seq else Spec.of("euler", unit=unit)
    values = values or rotations.values(spec)
    title = f"{describe.title(spec)}, {describe.meaning(spec)}"
    if not steps:
        return pictures.rotation(rotations.q, spec if spec.unit else spec.but(unit=unit), values, title, window)
    if not (spec.seq or spec.gimbals) or spec.inverse or spec.size > 12:
        raise InputError("--steps needs Euler angles, up to 12 of them. Choose a sequence, as in --to euler:313.")
    return pictures.steps(spec, values, title, window)


class _Abscissa:
    """Seconds where the log's unit is known; or else its time column as it is, or the row."""

    def __init__(self, rows: Rows, timing: Timing, rate: float | None) -> None:
        self.count = 0
        self.rate, self.clock, self.name = rate, None, "time (s)" if rate else "row"
        for unit in () if rate else (timing.unit, "s"):
            try:
                self.clock = Clock(rows, timing._replace(unit=unit), doubts := Notices(), "")
            except InputError:
                if timing.column and unit:
                    raise
                continue
            sure = unit == timing.unit and not doubts.has(Assumed.SECONDS)
            self.name = "time from the first row (s)" if sure else f"{self.clock.column} from the first row"
            break

    def of(self, rows: Rows) -> Array:
        self.count += len(rows)
        index = np.arange(self.count - len(rows), self.count)
        if self.clock:
            return self.clock.seconds(rows)
        return index / self.rate if self.rate else index + 1


def _is_diff(first: Rotations) -> bool:
    is_record = first.reading is not None and first.reading.differences
    return is_record or any(name.startswith("difference_angle") for name in first.rows.data)


def _path(first: Rotations, blocks: Iterator[Rotations], window: bool) -> Any:
    from ..write import path_plot

    table, stride, count = np.empty((7, 0)), 1, 0
    for block in blocks:
        columns = (*block.q, *(block.translation.vector if block.translation else ORIGIN))
        more = np.array([np.broadcast_to(x, len(block.rows)) for x in columns])
        table, count = np.hstack((table, more[:, -count % stride :: stride])), count + len(block.rows)
        if table.shape[1] > MOST_POINTS:
            table, stride = table[:, ::2], 2 * stride
    assert first.translation
    name = "" if first.rows.name == "stdin" else f"{inert(os.path.basename(first.rows.name))}: "
    return path_plot.path(table, first.translation.unit, f"{name}the path of {count:,} poses", window)


def _joined(table: Array, more: Array) -> Array:
    table = np.hstack((table, more))
    return series.thinned(table, MOST_POINTS) if table.shape[1] > 4 * MOST_POINTS else table


def _distances(block: Rotations) -> tuple[Num, str] | None:
    """Return a diff's distances, if it is of poses, and their unit."""
    for name, texts in (block.rows.data | block.rows.aside).items():
        if name.startswith(DISTANCE) and (column := cells.column(texts)) is not None:
            return column, block.translation.unit if block.translation else name.removeprefix(DISTANCE).strip("_")
    return None


def _outliers(rows: Rows) -> Array:
    """Return 1 where diff --align has marked a row, in a record or in a CSV."""
    marks = (rows.data | rows.aside).get("difference_outlier", ["0"])
    return np.array([mark.startswith(("1", "True")) for mark in marks], float)


def _errors(presenter: Presenter, time: _Abscissa, first: Rotations, blocks: Iterator[Rotations], window: bool) -> Any:
    from ..write import plot as pictures

    unit = presenter.defaults.unit or "deg"
    table, squares = np.empty((4, 0)), np.zeros(2)
    for block in blocks:
        distance, _ = _distances(block) or (0.0, "")
        columns = time.of(block.rows), quaternion.angle_of(block.q, unit), distance, _outliers(block.rows)
        more = np.array(np.broadcast_arrays(*columns))
        table, squares = _joined(table, more), squares + (more[1:3] ** 2).sum(axis=1)
    names, signs, title = [f"error ({unit})"], [describe.UNIT_SIGNS[unit]], "The angle from A to B"
    if distances := _distances(first):
        length, title = distances[1], "The angle and the distance from A to B"
        names.append(f"distance ({length})" if length else "distance")
        signs.append(f" {length}".rstrip())
    figure, panels = pictures.over_time(table[: 1 + len(names)], [inert(time.name), *names], title, np.inf, window)
    for panel, errors, rms, sign in zip(panels, table[1:], np.sqrt(squares / time.count), signs):
        pictures.mark_errors(panel, table[0], errors, table[3] > 0, rms, sign)
    return figure


def _log(presenter: Presenter, time: _Abscissa, first: Rotations, blocks: Iterator[Rotations], window: bool) -> Any:
    from ..write import plot as pictures

    unit, name = presenter.defaults.unit or "deg", os.path.basename(first.rows.name)
    spec = (presenter.targets or [s for s in _angles_given(first) if s.gimbals] or [Spec.of("euler")])[0]
    spec = presenter.defaults.applied(spec) if presenter.targets else spec.in_unit(unit)
    table, turn = np.empty((1 + spec.size, 0)), 2 * angles.HALF_TURN[spec.unit or "deg"]
    for block in blocks:
        table = _joined(table, np.array(np.broadcast_arrays(time.of(block.rows), *presenter.values(block, spec))))
    if spec.gimbals and np.ptp(table[1:], axis=1).max() <= turn:  # Or else --continuous has joined them already.
        table[1:] = [pictures.as_one_curve(values, turn) for values in table[1:]]
    names = [f"{label} ({unit})" if unit else label for label, unit in zip(spec.labels, spec.units)]
    title = f"{describe.title(spec)}, {describe.meaning(spec)}"
    if name != "stdin":
        title = f"{inert(name)}: {title}"
    return pictures.over_time(table, [inert(time.name), *names], title, turn, window)[0]

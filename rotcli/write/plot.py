"""Pictures: a rotation on the unit sphere, and angles over time."""

from __future__ import annotations

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np

from ..core import euler, matrix, pivot, quaternion
from ..core.angles import convert
from ..core.kinematics import to_space
from ..core.ndim import Array
from ..core.quaternion import IDENTITY, Quaternion
from ..core.vector import BASIS, Vector
from ..forms.describe import UNIT_SIGNS
from ..forms.spec import Spec, letters

COLOURS = ("#D55E00", "#009E73", "#0072B2")  # Okabe and Ito's, which colour-blind readers can tell apart.
GREY, PURPLE, GOLD = "#7A7F87", "#7B3294", "#C98A00"
VIEWS = [(azimuth, -elevation) for elevation in (22.0, 32.0, 14.0) for azimuth in (35.0, 55.0, 20.0, 70.0)]
WRAP = 0.75  # Of a turn. A longer step is one across the end of an angle's range.
STYLE: Any = {"font.size": 10, "text.parse_math": False, "svg.fonttype": "none", "axes.formatter.useoffset": False}


def new_figure(width: float, height: float, window: bool) -> Any:
    matplotlib.rcParams.update(STYLE)
    if window:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(width, height), layout="constrained")
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def saved(figure: Any, kind: str) -> bytes:
    figure.savefig(file := BytesIO(), format=kind, dpi=150)
    return file.getvalue()


def best_view(tips: Sequence[Vector]) -> Array:
    """Return the matrix to depth, right and up, of the view in which no arrow is seen end on or hides another."""
    points = np.array([(0, 0, 0), *BASIS, *tips])
    gaps = (points[:, None] - points).reshape(-1, 3)
    gaps = gaps[np.linalg.norm(gaps, axis=1) > 0.3]
    views = [np.reshape(matrix.from_quaternion(euler.to_quaternion(v, "32", False, "deg")), (3, 3)).T for v in VIEWS]
    return max(views, key=lambda view: min(0.35, np.linalg.norm(gaps @ view[1:].T, axis=1).min()))


class Sphere:
    """The unit sphere in orthographic projection. What lies behind is drawn fainter."""

    def __init__(self, axes: Any, view: Array) -> None:
        self.axes, self.view = axes, view
        self.labels: list[Array] = []
        axes.set(xlim=(-1.4, 1.4), ylim=(-1.4, 1.4), aspect="equal")
        axes.set_axis_off()
        around = np.linspace(0, 2 * np.pi, 200)
        axes.fill(np.cos(around), np.sin(around), facecolor="#F6F8FA", edgecolor="#C9CED6", linewidth=0.8, zorder=0)
        for i in range(3):
            self.arc(BASIS[i], BASIS[i - 1], 2 * np.pi, color="#C9CED6", linewidth=0.6, zorder=1)

    def arc(self, axis: Vector, start: Vector, angle: float, **style: Any) -> Any:
        """Draw the path of a point as it turns."""
        points = to_space(quaternion.from_axis(axis, np.linspace(0, angle, 200), "rad"), start)
        depth, x, y = self.view @ np.array(points)
        self.axes.plot(x, np.where(depth <= 0.02, y, np.nan), **style, alpha=0.4)
        return self.axes.plot(x, np.where(depth >= 0, y, np.nan), **style)[0]

    def arrow(
        self, tip: Vector, label: str, colour: str, width: float, tail: Vector = (0, 0, 0), dashes: str = "-"
    ) -> Any:
        (depth, *end), (_, *start) = self.view @ tip, self.view @ tail
        look = {"color": colour, "linewidth": width, "shrinkA": 0, "shrinkB": 0, "arrowstyle": "-|>"}
        shaft = np.array([start, np.array(start) + 0.97 * (np.array(end) - start)])
        self.axes.annotate("", end, shaft[1], arrowprops=look, zorder=4 + width + depth)
        line = self.axes.plot(*shaft.T, dashes, color=colour, linewidth=width, zorder=4 + width + depth)[0]
        self._label(np.array(end), label, colour)
        return line

    def _label(self, point: Array, text: str, colour: str) -> None:
        """Put a label beyond its point, or beside it where another is in the way."""
        outward = np.arctan2(point[1], point[0]) + np.radians([0, 60, -60, 110, -110])
        places = [point + reach * np.array([np.cos(a), np.sin(a)]) for reach in (0.11, 0.2) for a in outward]
        place = next((p for p in places if all(np.hypot(*(p - other)) > 0.125 for other in self.labels)), places[0])
        self.labels.append(place)
        self.axes.text(*place, text, color=colour, ha="center", va="center", fontsize=12, weight="bold", zorder=10)

    def turn(
        self, before: Quaternion, after: Quaternion, axis: Vector, angle: float, marks: tuple[str, str]
    ) -> list[Any]:
        """Draw both sets of axes, the paths between them and the axis; return one line of each, for a legend."""
        about = [self.arrow(1.2 * np.array(axis), "e", PURPLE, 1.3, -1.2 * np.array(axis), "--")] if angle else []
        self.labels += [reach * (self.view @ axis)[1:] for reach in (1.15, -1.15) if angle]  # Avoid its ends.
        for e, letter, colour in zip(BASIS, "xyz", COLOURS):
            new = self.arrow(to_space(after, e), letter + marks[1], colour, 2.4)
            path = self.arc(axis, to_space(before, e), angle, color=colour, linewidth=1.1, linestyle=":", zorder=2)
        for e, letter in zip(BASIS, "xyz"):
            old = self.arrow(to_space(before, e), letter + marks[0], GREY, 1.1)
        return [old, new, path, *about] if angle else [old, new]


def _caption(spec: Spec, values: Vector) -> str:
    return ",  ".join(
        f"{label} {round(x, 4) + 0.0:g}{UNIT_SIGNS[u]}" for label, x, u in zip(spec.labels, values, spec.units)
    )


def rotation(q: Quaternion, spec: Spec, angles: Vector, title: str, window: bool) -> Any:
    figure = new_figure(6.6, 6.8, window)
    axis, angle = quaternion.to_axis(q, "rad")
    a, b = pivot.from_quaternion(q)
    sphere = Sphere(figure.add_subplot(), best_view([axis, a, b, *(to_space(q, e) for e in BASIS)]))
    about = Spec.of("axis", unit=spec.unit)
    *direction, size = about.write(q)
    handles = sphere.turn(IDENTITY, q, axis, angle, ("", "′"))
    along = ", ".join(f"{round(x, 3) + 0.0:g}" for x in direction)
    names = ["reference axes", "turned axes", "their paths", f"axis e = ({along}), {size:.6g}{UNIT_SIGNS[spec.unit]}"]
    if angle:
        sphere.arrow(a, "a", GOLD, 1.5)
        handles.append(sphere.arrow(b, "b", GOLD, 1.5))
        sphere.arc(axis, b, 2 * np.pi, color=GOLD, linewidth=0.5, zorder=2)
        sphere.arc(axis, b, angle / 2, color=GOLD, linewidth=3, zorder=3)
    figure.legend(
        handles,
        [*names, "pivots, half the angle apart"][: len(handles)],
        loc="outside lower center",
        ncols=2,
        frameon=False,
    )
    figure.suptitle(title, weight="bold", fontsize=12)
    sphere.axes.set_title(_caption(spec, angles), fontsize=11)
    return figure


def steps(spec: Spec, written: Vector, title: str, window: bool) -> Any:
    """Return one sphere for each Euler turn, with the axes before it in grey."""
    angles, seq = spec.restore(written), spec.seq or spec.gimbals
    labels, columns = dict(zip(spec.places, spec.labels)), min(len(seq), 3)
    rows = -(-len(seq) // columns)
    figure = new_figure(max(4.2 * columns, 6), 4.3 * rows + 0.8, window)
    stages = [euler.to_quaternion(angles, seq[: i + 1], spec.extrinsic, spec.unit) for i in range(len(seq))]
    view = best_view([to_space(q, e) for q in stages for e in BASIS])
    for i, (digit, angle, before, after) in enumerate(zip(seq, angles, [IDENTITY, *stages], stages)):
        axis = euler.axis_of(digit) if spec.extrinsic else to_space(before, euler.axis_of(digit))
        sphere = Sphere(figure.add_subplot(rows, columns, i + 1), view)
        marks = [("", "′", "″", "‴")[k] if len(seq) < 4 else str(k) for k in (i, i + 1)]
        sphere.turn(before, after, axis, convert(angle, spec.unit, "rad"), (marks[0], marks[1]))
        about = f"fixed {letters(digit)}" if spec.extrinsic else letters(digit) + marks[0]
        name = "" if labels[i][-1].isdigit() else labels[i]
        sphere.axes.set_title(f"{i + 1}. {name} {angle + 0.0:.6g}{UNIT_SIGNS[spec.unit]} about {about}", fontsize=11)
    figure.suptitle(title, weight="bold", fontsize=12)
    figure.supxlabel("grey: before the step     colour: after it     e: its axis", fontsize=10, color=GREY)
    return figure


def as_one_curve(angles: Array, turn: float) -> Array:
    """Return angles plus whole turns, so that crossing the end of their range, such as ±180°, does not break them.

    A curve that keeps growing is brought back, but only once it is a quarter turn past that end.
    """
    steps = np.diff(angles, prepend=angles[0])
    turns = -np.cumsum(np.sign(steps) * (abs(steps) > WRAP * turn))
    if np.ptp(angles + turn * turns) <= 2 * turn:
        return np.asarray(angles + turn * (turns - np.round(np.median(turns))))
    is_clear_of_the_ends = abs(angles - (angles.min() + angles.max()) / 2) < turn / 4
    last_clear = np.maximum.accumulate(np.where(is_clear_of_the_ends, np.arange(len(angles)), 0))
    return np.asarray(angles + turn * np.clip(turns - turns[last_clear], -1, 1))


def draw_curve(panel: Any, times: Array, values: Array, turn: float, **look: Any) -> None:
    """Draw values over time, with no line across a jump of about a whole turn."""
    wraps = np.flatnonzero(abs(np.diff(values)) > WRAP * turn) + 1
    panel.plot(np.insert(times, wraps, np.nan), np.insert(values, wraps, np.nan), linewidth=1.1, **look)


def over_time(table: Array, names: Sequence[str], title: str, turn: float, window: bool) -> tuple[Any, Any]:
    """Return a figure with a panel for each row of the table after the first, which is time; and its panels."""
    figure = new_figure(8.5, 2.2 + 1.4 * (len(table) - 1), window)
    panels = figure.subplots(len(table) - 1, sharex=True, squeeze=False)[:, 0]
    for i, (panel, values, name) in enumerate(zip(panels, table[1:], names[1:])):
        draw_curve(panel, table[0], values, turn, color=COLOURS[2 - i % 3], marker="." if len(values) < 60 else "")
        panel.set_ylabel(name)
        panel.grid(color="#E4E7EB", linewidth=0.7)
        panel.margins(x=0.01)
        panel.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel(names[0])
    figure.align_ylabels()
    figure.suptitle(title, weight="bold", fontsize=12)
    return figure, panels


def mark_errors(panel: Any, times: Array, errors: Array, is_outlier: Array, rms: float, sign: str) -> None:
    """Mark the RMS, the maximum and any outliers. Outliers that would flatten the other rows get a log scale."""
    panel.axhline(rms, color=GREY, linestyle="--", linewidth=1, label=f"RMS {rms:.4g}{sign}")
    panel.plot(times[errors.argmax()], errors.max(), "o", color=COLOURS[0], label=f"maximum {errors.max():.4g}{sign}")
    if is_outlier.any():
        panel.plot(times[is_outlier], errors[is_outlier], "x", color=PURPLE, markersize=5, label="left out of the fit")
    others = errors[~is_outlier & (errors > 0)]
    if len(others) and errors.max() > 10 * others.max():
        panel.set_yscale("log")
        panel.set_ylim(np.quantile(others, 0.01) / 2, 2 * errors.max())
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter("")
    else:
        panel.set_ylim(bottom=0)
    panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)

"""The picture of a log of poses: its path, with the body's axes along it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.kinematics import to_space
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..core.vector import BASIS
from .plot import COLOURS, GREY, new_figure

FRAMES = 16


def _evenly_along(points: Array) -> Array:
    """Return rows that are evenly spaced along the path, so that a pause does not gather them all."""
    travelled = np.concatenate(([0.0], np.cumsum(np.linalg.norm(np.diff(points), axis=0))))
    rows = np.searchsorted(travelled, np.linspace(0, travelled[-1], FRAMES))
    return np.unique(np.minimum(rows, len(travelled) - 1))


def path(table: Array, unit: str, title: str, window: bool) -> Any:
    """Draw a table whose rows are w, x, y, z and then the position."""
    figure = new_figure(7.5, 7, window)
    axes, points = figure.add_subplot(projection="3d", proj_type="ortho"), table[4:]
    reach = 0.08 * float(np.ptp(points, axis=1).max()) or 1.0
    axes.plot(*points, color=GREY, linewidth=1)
    axes.plot(*points[:, :1], "o", color="black", markersize=5, label="start")
    rows = _evenly_along(points)
    origins, q = points[:, rows], Quaternion(*table[:4, rows])
    for e, letter, colour in zip(BASIS, "xyz", COLOURS):
        tips = origins + reach * np.array(to_space(q, e))
        lines = np.stack((origins, tips, np.nan * tips), axis=2).reshape(3, -1)
        axes.plot(*lines, color=colour, linewidth=1.8, label=f"body {letter}")
    low, high = points.min(axis=1) - reach, points.max(axis=1) + reach
    for axis, letter, ends in zip((axes.xaxis, axes.yaxis, axes.zaxis), "xyz", zip(low, high)):
        axes.set(**{f"{letter}lim": ends, f"{letter}label": f"{letter} ({unit})" if unit else letter})
        axis.get_major_locator().set_params(nbins=max(2, round(6 * (ends[1] - ends[0]) / (high - low).max())))
    axes.set_box_aspect(high - low, zoom=0.9)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.suptitle(title, weight="bold", fontsize=12)
    return figure

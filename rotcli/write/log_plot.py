"""The picture of an inspected log: its attitude, its rate beside the gyro, and the findings."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np

from ..core.ndim import Array
from .plot import COLOURS, GREY, PURPLE, as_one_curve, draw_curve, new_figure


class Rates(NamedTuple):
    t: Array
    attitude: Array  # [axis, interval], in deg/s.
    gyro: Array
    title: str


def inspected(
    angles: Array, abscissa: str, rates: Rates | None, marks: Sequence[tuple[float | None, str]], title: str
) -> Any:
    """Draw rows of time, yaw, pitch and roll. A mark is the time of a finding, if it has one, and its sentence."""
    lines = "\n".join(fill(f"{i}. {text}", 115, subsequent_indent="    ") for i, (_, text) in enumerate(marks, 1))
    heights = [2.4, *([1.3] * 3 if rates else []), 0.2 * lines.count("\n") + 0.35]
    figure = new_figure(9.5, sum(heights) + 1.2, window=False)
    *panels, words = figure.subplots(len(heights), height_ratios=heights)
    for values, name, colour in zip(angles[1:], ("yaw", "pitch", "roll"), COLOURS[::-1]):
        draw_curve(panels[0], angles[0], as_one_curve(values, 360), 360, color=colour, label=name)
    panels[0].set_ylabel("as read (deg)")
    panels[0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)
    if rates:
        _draw_rates(panels[1:], rates)
    for i, (at, _) in enumerate(marks, 1):
        if at is not None:
            panels[0].axvline(at, color=PURPLE, linestyle="--", linewidth=1)
            panels[0].annotate(
                f" {i}",
                (at, 0.97 - 0.09 * ((i - 1) % 4)),
                xycoords=("data", "axes fraction"),
                color=PURPLE,
                va="top",
                weight="bold",
            )
    for panel in panels:
        panel.sharex(panels[0])
        panel.grid(color="#E4E7EB", linewidth=0.7)
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelbottom=panel is panels[-1])
    panels[-1].set_xlabel(abscissa)
    words.set_axis_off()
    words.text(0, 1, lines or "No findings.", va="top", fontsize=9)
    figure.align_ylabels()
    figure.suptitle(title, weight="bold", fontsize=12)
    return figure


def _draw_rates(panels: Sequence[Any], rates: Rates) -> None:
    steps = np.diff(rates.t)
    breaks = np.flatnonzero(steps > 5 * np.median(steps)) + 1
    t = np.insert(rates.t, breaks, np.nan)
    for panel, own, measured, axis, colour in zip(panels, rates.attitude, rates.gyro, "xyz", COLOURS):
        panel.plot(t, np.insert(measured, breaks, np.nan), color=GREY, linewidth=2.6, alpha=0.45, label="gyro")
        panel.plot(t, np.insert(own, breaks, np.nan), color=colour, linewidth=0.9, label=rates.title)
        panel.set_ylabel(f"ω{axis} (deg/s)")
    panels[0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)

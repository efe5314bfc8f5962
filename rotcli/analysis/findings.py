"""What is wrong with a log, in one pass and flat memory."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..core import euler, ops, quaternion, series
from ..core.angles import convert, wrap
from ..core.ndim import Array
from ..core.quaternion import Quaternion
from ..forms.describe import NEAR_LOCK
from ..forms.rotations import Rotations
from ..reader import cells
from ..reader.interpret.other_forms import AGREEMENT

SENTENCES = {
    "norm": "The quaternion's norm is not 1; rotcli normalises it.",
    "sign-flip": "The quaternion changes sign between rows. It is the same rotation; --continuous removes the flips.",
    "jump": "The attitude jumps: it moves far faster than in the rows around.",
    "frozen": "The attitude repeats exactly, in the middle of motion.",
    "gap": "There is a gap: the time advances by five usual steps or more.",
    "time-order": "The time repeats, or runs backwards.",
    "gimbal-lock": f"The angles are within {NEAR_LOCK:g}° of gimbal lock, where the outer two are poorly determined.",
    "forms-disagree": f"Two forms of the rotation are more than {AGREEMENT:g}° apart.",
}
NEIGHBOURS = 3  # Steps on each side that a jump is compared with.
LEAST_JUMP, JUMP_FACTOR = 3.0, 8.0  # Degrees, and times the rate around it.
LEAST_FROZEN, LEAST_MOTION = 5, 0.03  # Repeated rows, and the degrees of the step before them.


@dataclass
class Finding:
    kind: str
    sentence: str
    count: int
    line: int


class Findings:
    def __init__(self) -> None:
        self.found: dict[str, Finding] = {}
        self.segment: Mapping[str, str] = {}
        self._start_segment()

    def _start_segment(self) -> None:
        self.last = np.empty((5, 0))  # The time and quaternion of the row before.
        self.steps = np.full((3, NEIGHBOURS), np.nan)  # The line, angle and rate of the latest steps.
        self.intervals = np.empty(0)
        self.latest = -np.inf
        self.still, self.still_line, self.was_moving = 0, 0, False

    def _note(self, kind: str, lines: Array, count: int | None = None) -> None:
        if len(lines):
            finding = self.found.setdefault(kind, Finding(kind, SENTENCES[kind], 0, int(lines[0])))
            finding.count += count or len(lines)

    def add(self, block: Rotations, t: Array | None) -> None:
        """Take a block, with its times in seconds if it has any."""
        if block.rows.meta != self.segment:
            self._end_segment()
            self._start_segment()
            self.segment = block.rows.meta
        lines, count = np.asarray(block.rows.lines), len(block.rows)
        self._of_single_rows(block, lines)
        rows = np.array([np.broadcast_to(x, count) for x in (np.nan if t is None else t, *block.q)])
        table = np.hstack((self.last, rows))
        self.last, lines = table[:, -1:], lines[count + 1 - table.shape[1] :]
        if t is not None:
            self._of_times(t, np.asarray(block.rows.lines))
        if not len(lines):
            return
        turns = series.turns_between(Quaternion(*table[1:]))
        angles, intervals = quaternion.angle_of(turns, "deg"), np.diff(table[0])
        if block.reading and block.reading.spec.form.name == "quat":
            self._note("sign-flip", lines[(turns.w < 0) & (angles < 90)])
        usual = self._usual_interval(intervals)
        self._note("gap", lines[intervals >= series.UNEVEN * usual])
        self._jumps(np.array([lines, angles, angles / np.fmax(intervals / usual, 1.0)]))
        self._frozen(lines, np.where((np.diff(table[1:]) == 0).all(axis=0), 0.0, np.maximum(angles, 1e-300)))

    def _of_single_rows(self, block: Rotations, lines: Array) -> None:
        assert block.reading
        spec, count = block.reading.spec, len(lines)
        if "norm" in block.measured:
            self._note("norm", lines[~np.broadcast_to(block.measured["ok"], count)])
        if spec.gimbals:
            second = wrap(convert(spec.restore(block.reading.values)[1], spec.unit, "deg"), "deg")
            second = abs(second) if spec.gimbals[0] == spec.gimbals[2] else second
            self._note(
                "gimbal-lock",
                lines[np.broadcast_to(abs(euler.lock_distance(second, spec.gimbals, "deg")) <= NEAR_LOCK, count)],
            )
        apart = np.zeros(count, bool)
        for specs, names in block.reading.other_forms:
            columns = [cells.column([cell or "0" for cell in block.rows.data[name]]) for name in names]
            if all(column is not None for column in columns):
                angles = [quaternion.angle_of(quaternion.between(block.q, s.read(columns)), "deg") for s in specs]
                apart |= (min(angles, key=np.median) > AGREEMENT) & (
                    ops.largest(columns) > 0 if len(names) > 3 else True
                )
        self._note("forms-disagree", lines[apart])

    def _of_times(self, t: Array, lines: Array) -> None:
        before = np.concatenate(([self.latest], t[:-1]))
        self._note("time-order", lines[t <= before])
        self.latest = t[-1]

    def _usual_interval(self, intervals: Array) -> float:
        recent = np.concatenate((self.intervals, intervals[intervals > 0]))
        self.intervals = recent[-200:]
        return float(np.sort(recent)[(len(recent) - 1) // 2]) if len(recent) else np.nan

    def _jumps(self, steps: Array) -> None:
        """Compare each step with the second fastest of its neighbours, since a spike has a second step back."""
        steps = np.hstack((self.steps, steps))
        self.steps = steps[:, -2 * NEIGHBOURS :]
        if steps.shape[1] <= 2 * NEIGHBOURS:
            return
        around = np.delete(np.lib.stride_tricks.sliding_window_view(steps[2], 2 * NEIGHBOURS + 1), NEIGHBOURS, axis=1)
        usual = np.sort(np.nan_to_num(around, nan=-1.0), axis=1)[:, -2]
        lines, angles, rates = steps[:, NEIGHBOURS:-NEIGHBOURS]
        self._note("jump", lines[(usual >= 0) & (angles > LEAST_JUMP) & (rates > JUMP_FACTOR * usual)])

    def _frozen(self, lines: Array, angles: Array) -> None:
        edges = np.flatnonzero(np.diff(angles == 0)) + 1
        for start, end in zip([0, *edges.tolist()], [*edges.tolist(), len(angles)]):
            if angles[start] == 0:
                self.still_line = self.still_line if self.still else lines[start]
                self.still += end - start
            else:
                self._end_of_stillness()
                self.was_moving = angles[end - 1] > LEAST_MOTION

    def _end_of_stillness(self) -> None:
        if self.was_moving and self.still >= LEAST_FROZEN:
            self._note("frozen", np.array([self.still_line]), self.still)
        self.still = 0

    def _end_segment(self) -> None:
        self._jumps(np.full((3, NEIGHBOURS), np.nan))
        self._end_of_stillness()

    def finished(self) -> list[Finding]:
        self._end_segment()
        return sorted(self.found.values(), key=lambda finding: finding.line)

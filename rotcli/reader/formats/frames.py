"""What a format gives to the command tree: each frame in its parent, and the joints that move it there."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...core.pose import ORIGIN
from ...core.vector import Vector
from ...errors import InputError
from ...forms import grammar
from ...forms.rotations import Reading, Rows, Translation
from ...forms.spec import Spec
from ...notices import Notices
from .. import limits

WORLD = "world"  # The parent of what a file places in nothing else.


class Mimic(NamedTuple):
    leader: str
    multiplier: float
    offset: float


class Joint(NamedTuple):
    """Its angles are in radians, and its axis and anchor are in the frame that it moves."""

    name: str
    kind: str  # revolute, continuous or prismatic; any other cannot be set.
    axis: Vector = ORIGIN
    anchor: Vector = ORIGIN
    rest: float = 0.0  # Its value where the file places the frame.
    limits: Sequence[float] = ()  # The lowest and the highest, if it has them.
    mimic: Mimic | None = None
    length_unit: str = ""


class Frame(NamedTuple):
    """One edge of a tree. Its numbers are read only if they are needed, so a fault elsewhere stops no lookup."""

    name: str
    parent: str
    read: Callable[[], Sequence[Reading]]
    samples: int = 1  # If there are several, they have times.
    joints: Sequence[Joint] = ()
    alias: str = ""  # A longer name for it, such as its path.


def reading(spec: Spec, values: Vector, position: Vector | None, rows: Rows) -> Reading:
    translation = None if position is None else Translation(position, spec.length_unit)
    return Reading({spec: values}, rows, translation=translation)


class Transforms:
    """The samples of one pair of tf's frames, packed: a bag may have millions."""

    def __init__(self) -> None:
        self.stamps, self.lines, self.numbers = array("q"), array("q"), array("d")

    def add(self, nanoseconds: int, line: int, rotation: Vector, position: Vector) -> None:
        self.stamps.append(nanoseconds)
        self.lines.append(line)
        self.numbers.extend(rotation)
        self.numbers.extend(position)

    def frame(self, name: str, parent: str, source: str, notices: Notices) -> Frame:
        return Frame(name, parent, partial(self._readings, source, notices), samples=len(set(self.stamps)))

    def _readings(self, source: str, notices: Notices) -> list[Reading]:
        import numpy as np

        columns = np.reshape(self.numbers, (-1, 7)).T
        rows = Rows(source, self.lines, {"time (ns)": list(map(str, self.stamps))})
        whole = reading(grammar.parse("ros:quat:m")[0], list(columns[:4]), list(columns[4:]), rows)
        is_finite = (abs(columns) <= limits.MAGNITUDE).all(axis=0)
        for i in np.flatnonzero(~is_finite):
            notices.bad_row(source, self.lines[i], InputError("a value is not a finite number."))
        return [whole.take(np.flatnonzero(is_finite))] if is_finite.any() else []

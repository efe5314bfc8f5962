"""The nodes of a scene as frames: with names that differ, and with their parents' scale taken into their places."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...core import matrix
from ...core.matrix import Matrix
from ...core.vector import Vector, dot
from ...errors import InputError
from ...forms.checks import TOLERANCE, passes
from ...forms.rotations import Reading, Rows
from .base import File, spec
from .frames import WORLD, Frame, reading
from .scenes import Placement, counted, rotation_in

MATRIX = spec("matrix:m")
SHEAR = 1e-4  # More than the rounding of a matrix that is printed to six digits.


def placed_frame(file: File, name: str, parent: str, line: int, place: Callable[[], Placement]) -> Frame:
    def read() -> list[Reading]:
        try:
            return [reading(*place(), Rows(file.name, [line]))]
        except InputError as error:
            raise file.error(f"in {name}, {error.problem}", line) from None

    return Frame(name, parent, read)


def short_names(labels: Sequence[str], path_of: Callable[[int], str]) -> list[str]:
    """Return each label that stands for one frame, and for the others their paths, numbered if need be."""
    uses = Counter([WORLD, *labels])
    names = [label if uses[label] == 1 else path_of(i) for i, label in enumerate(labels)]
    uses, seen = Counter([WORLD, *names]), Counter[str]()
    numbered = (counted(name, seen) for name in names)
    return [f"{name} #1" if uses[name] > 1 else name for name in numbered]


class SceneNode(NamedTuple):
    label: str
    path: str
    parent: int | str  # Its place among the nodes; or the name of a frame that is not one of them.
    line: int
    place: Callable[[], Placement]
    scale: Callable[[], Vector]
    doubt: str = ""


class Scene:
    """A node's matrix in the world is a rigid pose, and then a stretch. The stretch moves and turns its children."""

    def __init__(self, file: File, nodes: Sequence[SceneNode]) -> None:
        self.file, self.nodes = file, nodes
        self.names = short_names([node.label for node in nodes], lambda i: nodes[i].path)
        self.stretches: dict[int | str, Matrix] = {}

    def frames(self) -> list[Frame]:
        parents = [self.names[node.parent] if isinstance(node.parent, int) else node.parent for node in self.nodes]
        return [
            placed_frame(self.file, name, parent, node.line, partial(self._placement, i))._replace(alias=node.path)
            for i, (node, name, parent) in enumerate(zip(self.nodes, self.names, parents))
        ]

    def _placement(self, index: int) -> Placement:
        node = self.nodes[index]
        stretch = self._stretch(node.parent)
        written, basis = node.place(), matrix.product(stretch, _basis(node))
        if node.doubt:
            self.file.assume(node.doubt)
        if matrix.orthogonality(entries := rotation_in(basis)) > SHEAR:
            self.file.assume(f"an uneven scale shears {self.names[index]}. The nearest rotation is taken.")
        position = [dot(row, written.position or ()) for row in matrix.rows(stretch)]
        return Placement(MATRIX, matrix.nearest_rotation(entries), position)

    def _stretch(self, index: int | str) -> Matrix:
        lineage: dict[int, None] = {}
        while isinstance(index, int) and index not in self.stretches and index not in lineage:
            lineage[index] = None
            index = self.nodes[index].parent
        stretch = self.stretches.get(index, matrix.IDENTITY)
        for i in reversed(lineage):
            try:
                basis = matrix.product(stretch, _basis(self.nodes[i]))
                rotation = matrix.nearest_rotation(rotation_in(basis))
            except InputError as error:
                raise InputError(f"below {self.names[i]}, {error}") from None
            stretch = self.stretches[i] = matrix.product(matrix.transpose(rotation), basis)
        return stretch


def _basis(node: SceneNode) -> Matrix:
    """Return a node's 3×3 in its parent, with its scale."""
    of, rotation, _ = node.place()
    if not of.is_matrix and not passes(of, rotation, TOLERANCE):
        raise InputError("the quaternion's norm is not 1.")
    scale = node.scale()
    return [x * scale[i % 3] for i, x in enumerate(of.active(rotation))]

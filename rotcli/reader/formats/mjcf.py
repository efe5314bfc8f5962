"""MuJoCo's MJCF models."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...core import pose, quaternion, vector
from ...core.pose import Pose
from ...errors import InputError, quoted
from ..tree.document import Node
from . import scenes
from .base import File, Format, Sample, Start, numbers, spec
from .mjcf_orientation import SIZES, WITH_ANGLES, looking_along, to_quaternion
from .mjcf_settings import Attributes, Settings
from .scenes import Placement, elements

QUATERNION = spec("mujoco:quat")
PLACED = ("body", "frame", "geom", "site", "camera", "inertial", "joint", "composite", "flexcomp")
HOLDERS = ("worldbody", "body", "frame")
UNMOVED = Pose(quaternion.IDENTITY, pose.ORIGIN)
MOST_COPIES = 200_000  # Of elements, by <replicate>.


class _Element(NamedTuple):
    node: Node
    name: str  # Of its row.
    stated: Attributes
    scope: _Scope

    @property
    def is_placed(self) -> bool:
        return bool(self.stated or self.scope.copy)


class _Scope(NamedTuple):
    """What an element gets from those around it."""

    holder: _Element | None = None  # The nearest that has a name or a pose.
    path: str = ""
    child_class: str = "main"
    copy: Pose | None = None  # Where <replicate> puts it, in its holder.
    suffix: str = ""  # What <replicate> adds to its name.


class _Model:
    def __init__(self, file: File, root: Node) -> None:
        self.file, self.settings = file, Settings(file, root)
        self.names, self.copies = Counter[str](), 0
        self.elements = list(self._inside(root, _Scope()))
        self.bodies = {element.name: element for element in self.elements if element.node.key == "body"}

    def _inside(self, holder: Node, scope: _Scope) -> Iterator[_Element]:
        for node in elements(holder):
            if node.key == "replicate":
                for copy in self._copies(node, scope):
                    yield from self._inside(node, copy)
            elif node.key in PLACED or node.key in HOLDERS:
                yield from self._with_contents(node, scope)

    def _with_contents(self, node: Node, scope: _Scope) -> Iterator[_Element]:
        own_name, own_class = node.get("@name"), node.get("@class") or scope.child_class
        # A body's name is unique, so the path starts again there.
        path = scenes.path_to(node, "" if node.key == "body" and own_name else scope.path)
        path += scope.suffix if own_name else ""
        element = _Element(node, path, self.settings.placing(node, own_class) if node.key in PLACED else {}, scope)
        if element.is_placed:
            element = element._replace(name=scenes.counted(path, self.names))
        yield element
        if node.key in HOLDERS:
            holder = element if element.is_placed or own_name or node.key == "worldbody" else scope.holder
            yield from self._inside(
                node, _Scope(holder, path, node.get("@childclass") or own_class, None, scope.suffix)
            )

    def _copies(self, node: Node, scope: _Scope) -> Iterator[_Scope]:
        """Copy i has i times the angles, and lies at the offset from the copy before it, in that one's axes."""
        if not (text := node.get("@count")).isdecimal():
            raise self.file.error(f"the count of a replicate is {quoted(text)}, and not a whole number.", node.line)
        count = int(text)
        self.copies += count * (1 + sum(1 for _ in scenes.descendants(node)))
        if self.copies > MOST_COPIES:
            raise self.file.error(f"replicate makes more than the limit of {MOST_COPIES:,} elements.", node.line)
        offset, angles = (self.file.numbers(node.get(key) or "0 0 0", 3, node.line) for key in ("@offset", "@euler"))
        unit, position = self.settings.angle_unit() if any(angles) else "deg", vector.scale(0.0, offset)
        for i in range(count):
            copy = Pose(to_quaternion("euler", vector.scale(i, angles), unit, self.settings.sequence), position)
            yield scope._replace(
                child_class=node.get("@childclass") or scope.child_class,
                copy=pose.compose(scope.copy or UNMOVED, copy),
                suffix=f"{node.get('@sep')}{i:0{len(str(count))}}{scope.suffix}",
            )
            position = pose.compose(copy, Pose(quaternion.IDENTITY, offset)).t

    def rows(self) -> Iterator[Sample]:
        is_global = self.settings.compiler.get("coordinate") == "global"
        for element in self.elements:
            self._warn_if_the_compiler_moves(element)
            if element.is_placed:
                holder = element.scope.holder
                reference = "worldbody" if is_global else holder.name if holder else ""
                yield scenes.element(element.name, reference, element.node.line, partial(self._placement, element))

    def _warn_if_the_compiler_moves(self, element: _Element) -> None:
        """These depend on the masses of geoms and meshes, which rotcli does not compute."""
        node, compiler = element.node, self.settings.compiler
        if node.key == "inertial" and compiler.get("inertiafromgeom") == "true":
            self.file.assume('inertiafromgeom="true" replaces each <inertial>, which is given here as it is written.')
        align = joint.get("@align", "auto") if (joint := node.first("freejoint")) else "false"
        is_aligned = align == "true" or (align == "auto" and compiler.get("alignfree") == "true")
        if is_aligned and not node.first("body"):
            self.file.assume(
                "align or alignfree moves a free body's frame to its inertial frame. Poses are given before that move."
            )

    def _placement(self, element: _Element) -> Placement:
        local = self._in_holder(element)
        if "target" in element.stated and (aimed := self._aimed(element)):
            return Placement(QUATERNION, aimed, local.t)
        return Placement(QUATERNION, local.q, local.t)

    def _aimed(self, camera: _Element) -> quaternion.Quaternion | None:
        """Return a camera's orientation in its holder when it looks at its target, with every joint at rest."""
        name, mode = camera.stated["target"], camera.stated["mode"]
        target = self.bodies.get(f"body {name}{camera.scope.suffix}") or self.bodies.get(f"body {name}")
        if mode != "targetbody" or not (target or name == "world"):
            why = "is not in this file" if mode == "targetbody" else "rotcli does not compute"
            aim = f"the body {name}" if mode == "targetbody" else f"the centre of mass of {name}"
            self.file.assume(f"{camera.name} is given as it is written, but {mode} aims it at {aim}, which {why}.")
            return None
        backward = vector.add(self._in_world(camera).t, vector.scale(-1.0, self._in_world(target).t))
        return quaternion.canonical(quaternion.between(self._in_world(camera.scope.holder).q, looking_along(backward)))

    def _in_world(self, element: _Element | None) -> Pose:
        return pose.compose(self._in_world(element.scope.holder), self._in_holder(element)) if element else UNMOVED

    def _in_holder(self, element: _Element) -> Pose:
        stated = self._stated_pose(element)
        return pose.compose(element.scope.copy, stated) if element.scope.copy else stated

    def _stated_pose(self, element: _Element) -> Pose:
        stated = element.stated
        if "fromto" in stated:
            ends = numbers(stated["fromto"], 6)
            pairs = list(zip(ends[:3], ends[3:]))
            return Pose(to_quaternion("fromto", [a - b for a, b in pairs]), [(a + b) / 2 for a, b in pairs])
        kind, *others = [key for key in SIZES if key in stated] or ["quat"]
        if others:
            raise InputError(f"both {kind} and {others[0]} give the orientation.")
        values = numbers(stated.get(kind, "1 0 0 0"), SIZES[kind])
        unit = self.settings.angle_unit() if kind in WITH_ANGLES else ""
        return Pose(to_quaternion(kind, values, unit, self.settings.sequence), numbers(stated.get("pos", "0 0 0"), 3))


def recognises(start: Start) -> bool:
    return scenes.root_tag(start) in ("mujoco", "mujocoinclude")


def samples(file: File, _: str) -> Iterator[Sample]:
    rows = _Model(file, scenes.lenient_xml(file)).rows()
    return scenes.with_unique_names(file, rows, "no body, geom, site or camera in it has an orientation or a position.")


FORMAT = Format(
    "mjcf",
    "MuJoCo MJCF",
    "Robots",
    "Each body, frame, geom, site, camera, inertial and joint that is placed, in the body or frame that holds it, by "
    "the compiler's settings, default classes, `replicate`, `fullinertia` and `targetbody`. A mesh geom keeps its "
    "mesh file's axes, and is not centred as MuJoCo's `geom_quat` is. Includes are not opened. Read whole",
    recognises,
    samples,
    has_elements=True,
)

"""MuJoCo's MJCF models."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...core import angles, kinematics, pose, quaternion, vector
from ...core.pose import Pose
from ...errors import InputError, quoted
from ..tree.document import Node
from . import scenes
from .base import File, Format, Sample, Start, numbers, spec
from .frames import WORLD, Frame, Joint
from .mjcf_orientation import SIZES, WITH_ANGLES, looking_along, to_quaternion
from .mjcf_settings import UNITS, Attributes, Settings
from .scene_frames import placed_frame, short_names
from .scenes import Placement, elements

QUATERNION = spec("mujoco:quat")
PLACED = ("body", "frame", "geom", "site", "camera", "inertial", "joint", "composite", "flexcomp")
HOLDERS = ("worldbody", "body", "frame")
NAMED = ("frame", "site", "camera", "geom")  # Those that are frames of a tree if they have a name.
KINDS = {"hinge": "revolute", "slide": "prismatic"}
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

    @property
    def label(self) -> str:
        """Its name in the compiled model, if it has one."""
        return self.node.get("@name") and self.node.get("@name") + self.scope.suffix

    @property
    def tag_and_label(self) -> str:
        return f"{self.node.key} {self.label}".strip()

    @property
    def is_frame(self) -> bool:
        return self.node.key == "body" or (self.node.key in NAMED and bool(self.label))


class _Scope(NamedTuple):
    """What an element gets from those around it."""

    holder: _Element | None = None  # The nearest that has a name or a pose.
    path: str = ""
    child_class: str = "main"
    copy: Pose | None = None  # Where <replicate> puts it, in its holder.
    suffix: str = ""  # What <replicate> adds to its name.
    container: _Element | None = None  # The very nearest, which may have joints though it has no name or pose.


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
            elif node.key in (*PLACED, *HOLDERS, "freejoint"):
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
            child_class = node.get("@childclass") or own_class
            yield from self._inside(node, _Scope(holder, path, child_class, None, scope.suffix, container=element))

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

    def placement_in(self, ancestor: _Element | None, element: _Element) -> Placement:
        """Return an element in one above it, through any frames between them that have no name."""
        self._warn_if_the_compiler_moves(element)
        if element.node.key == "camera" and self._in_full(element).get("mode", "fixed") != "fixed":
            self.file.assume(f"{element.name} follows a body. It is given as it is when no joint has moved.")
        _, q, t = self._placement(element)
        placed = pose.compose(self._in(ancestor, element.scope.container), Pose(quaternion.Quaternion(*q), t or ()))
        return Placement(QUATERNION, *placed)

    def joint(self, element: _Element, body: _Element | None, body_name: str) -> Joint:
        node, stated = element.node, self._in_full(element)
        kind = "free" if node.key == "freejoint" else stated.get("type", "hinge")
        name = element.label or f"{kind} joint of {body_name}"
        axis, anchor, rest, limits = (
            self.file.numbers(stated.get(key, default), len(default.split()), node.line)
            for key, default in (("axis", "0 0 1"), ("pos", "0 0 0"), ("ref", "0"), ("range", "0 0"))
        )
        if kind == "hinge":  # Limits change no pose, so a doubt about their unit alone needs no warning.
            unit = self.settings.angle_unit() if any(rest) else UNITS[self.settings.angle]
            rest, limits = ([angles.convert(x, unit, "rad") for x in values] for values in (rest, limits))
        is_limited = stated.get("limited") != "false" and limits[0] < limits[1]
        q, t = self._in(body, element.scope.container)
        axis_in_body, anchor_in_body = kinematics.to_space(q, axis), vector.add(kinematics.to_space(q, anchor), t)
        return Joint(name, KINDS.get(kind, kind), axis_in_body, anchor_in_body, rest[0], limits if is_limited else ())

    def _in_full(self, element: _Element) -> Attributes:
        return self.settings.in_full(element.node, element.node.get("@class") or element.scope.child_class)

    def _in(self, ancestor: _Element | None, element: _Element | None) -> Pose:
        if element is None or element is ancestor:
            return UNMOVED
        return pose.compose(self._in(ancestor, element.scope.container), self._in_holder(element))

    def _in_world(self, element: _Element | None) -> Pose:
        return self._in(None, element)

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


def frames(file: File) -> Iterator[Frame]:
    """Yield each body, and each frame, site, camera and geom that has a name, in the nearest of them above it."""
    model = _Model(file, root := scenes.lenient_xml(file))
    if model.settings.compiler.get("coordinate") == "global":
        raise file.error('coordinate="global" is not followed. Save it with an old MuJoCo, which makes it local.')
    if any(node.key in ("include", "attach") for top in root.all("worldbody") for node in scenes.descendants(top)):
        file.note("the bodies that it includes or attaches are not read.")
    framed = [element for element in model.elements if element.is_frame]
    names = dict(zip(map(id, framed), _frame_names(framed)))
    joints: dict[int, list[Joint]] = {}
    for element in model.elements:
        if element.node.key in ("joint", "freejoint"):
            body = _above(element, lambda holder: holder.node.key == "body")
            joints.setdefault(id(body), []).append(model.joint(element, body, names.get(id(body), WORLD)))
    for element in framed:
        parent = _above(element, lambda holder: id(holder) in names)
        place = partial(model.placement_in, parent, element)
        own = placed_frame(file, names[id(element)], names.get(id(parent), WORLD), element.node.line, place)
        yield own._replace(joints=joints.get(id(element), ()), alias=element.tag_and_label)


def _frame_names(framed: list[_Element]) -> list[str]:
    """Each tag has names of its own. A body keeps its name, and another element with that name adds its tag."""
    bodies = {element.label for element in framed if element.node.key == "body"}

    def shortest(element: _Element) -> str:
        is_taken = element.node.key != "body" and element.label in bodies
        return element.tag_and_label if is_taken or not element.label else element.label

    return short_names(list(map(shortest, framed)), lambda i: framed[i].tag_and_label)


def _above(element: _Element, is_wanted: Callable[[_Element], bool]) -> _Element | None:
    holder = element.scope.container
    while holder and not is_wanted(holder):
        holder = holder.scope.container
    return holder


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
    frames=frames,
)

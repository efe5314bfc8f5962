"""Gazebo's SDFormat models and worlds."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...core import euler, pose, quaternion
from ...core.pose import Pose
from ...errors import InputError, quoted
from ...forms.spec import Spec
from ..tree.document import Node
from .base import File, Format, Sample, Start, spec
from .frames import WORLD, Frame
from .scene_frames import placed_frame, short_names
from .scenes import Placement, descendants, element, elements, lenient_xml, path_to, root_tag, with_unique_names
from .xacro import WORD, Properties

QUATERNION, RADIANS, DEGREES = spec("ros:quat"), spec("ros:angles"), spec("ros:angles:deg")
BY_DEGREES = {"true": DEGREES, "1": DEGREES, "false": RADIANS, "0": RADIANS}
NO_POSE = Node("pose")
FRAMES = ("link", "joint", "frame", "model")
PARTS = (*FRAMES, "include", "actor", "sensor", "camera", "light")
MOST_STEPS = 200


def recognises(start: Start) -> bool:
    return root_tag(start) == "sdf"


def samples(file: File, _: str) -> Iterator[Sample]:
    root = lenient_xml(file)
    rows = poses(file, root, "", Properties.of(root))
    return with_unique_names(file, rows, "no model, link or joint in it has a <pose>.")


def poses(file: File, node: Node, path: str, properties: Properties) -> Iterator[Sample]:
    _warn_if_gazebo_moves(file, node, path)
    read = partial(_placement, file, node, properties)
    if node.get("@placement_frame") and not node.first("pose"):
        yield element(path, "", node.line, read)
    for child in elements(node):
        if child.key == "pose":
            yield element(path or "pose", _reference(node), child.line, read)
        else:
            yield from poses(file, child, _path_to(child, path), properties.inside(child))


def _warn_if_gazebo_moves(file: File, node: Node, path: str) -> None:
    if node.key == "include" and (frame := node.get("placement_frame")):
        file.assume(f"the pose of {path} is that of its placement_frame, {frame}, and not the included model's own.")
    elif node.key == "inertial" and node.get("@auto") in ("true", "1") and node.first("pose"):
        file.assume('auto="true" replaces the pose of an <inertial>, which is given here as it is written.')
    elif node.key == "state" and any(inner.key == "pose" for inner in descendants(node)):
        file.assume("its <state> places models and links again, in the world. Gazebo starts from those poses.")


def _path_to(node: Node, above: str) -> str:
    """An included model has its name in an element, or else is known by its address."""
    if node.key == "include":
        return f"{path_to(node, above)} {node.get('name') or node.get('uri').rstrip('/').rpartition('/')[2]}".strip()
    return path_to(node, above)


def _reference(owner: Node) -> str:
    """Return the frame that an element's pose is in, where that is not the element above it."""
    written = owner.first("pose") or NO_POSE
    default = owner.get("child") if owner.key == "joint" else owner.get("@attached_to")
    return written.get("@relative_to") or written.get("@frame") or default


def _placement(file: File, owner: Node, properties: Properties) -> Placement:
    if owner.get("@placement_frame"):
        q, t = _Frames(file, properties).in_reference(owner)
        return Placement(QUATERNION, (*q.v, q.w), t)
    of, text = _notation(owner)
    words = WORD.findall(text)
    if len(words) == 3 + of.size:
        rotation = properties.numbers(" ".join(words[3:]), of.size)
        return Placement(of, rotation, properties.position(" ".join(words[:3]), file))
    values = properties.numbers(text, 3 + of.size)  # One property may hold several numbers.
    return Placement(of, values[3:], values[:3])


def _notation(owner: Node) -> tuple[Spec, str]:
    """Return the spec of an element's pose, and its text."""
    written = owner.first("pose") or NO_POSE
    form, degrees = written.get("@rotation_format", "euler_rpy"), written.get("@degrees", "false").lower()
    if form not in ("euler_rpy", "quat_xyzw"):
        raise InputError(f"the rotation_format {quoted(form)} is not one that rotcli knows.")
    if degrees not in BY_DEGREES:
        raise InputError(f"degrees is {quoted(degrees)}, where true or false belongs.")
    if elements(written):
        raise InputError("the pose holds other elements, where numbers belong.")
    of, identity = (QUATERNION, "0 0 0 0 0 0 1") if form == "quat_xyzw" else (BY_DEGREES[degrees], "0 0 0 0 0 0")
    return of, written.text.strip() or identity


class _Frames:
    """Follows the frames of a model, to find where its placement_frame puts it."""

    def __init__(self, file: File, properties: Properties) -> None:
        self.file, self.properties, self.steps = file, properties, 0

    def in_reference(self, owner: Node) -> Pose:
        """With a placement_frame, the pose that is written is that frame's and not the model's."""
        of, text = _notation(owner)
        values = self.properties.numbers(text, 3 + of.size)
        if of is QUATERNION:
            written = Pose(quaternion.normalize([values[6], *values[3:6]]), values[:3])
        else:
            written = Pose(
                euler.to_quaternion(values[:2:-1], "321", False, "deg" if of is DEGREES else "rad"), values[:3]
            )
        frame = owner.get("@placement_frame")
        try:
            return pose.compose(written, pose.inverse(self._in_model(owner, frame))) if frame else written
        except _UnknownFrame as name:
            self.file.assume(
                f"the pose of model {owner.get('@name')} is that of its placement_frame, {frame}, and not its own, "
                f"since the frame {name} is not in this file."
            )
            return written

    def _in_model(self, model: Node, name: str) -> Pose:
        if name in ("", "__model__"):
            return Pose(quaternion.IDENTITY, pose.ORIGIN)
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise InputError("the frames that lead to its placement_frame refer to each other in a circle.")
        outer, _, inner = name.partition("::")
        owner = next((node for node in elements(model) if node.key in FRAMES and node.get("@name") == outer), None)
        if owner is None:
            raise _UnknownFrame(name)
        reference = self._in_model(model, _reference(owner))
        return pose.compose(reference, pose.compose(self.in_reference(owner), self._in_model(owner, inner)))


class _UnknownFrame(LookupError):
    """It may be in an included model."""


def frames(file: File) -> Iterator[Frame]:
    """Yield each named part in the frame that its pose is relative to. Its longer name is as in arm::hand."""
    root = lenient_xml(file)
    parts, properties = list(_parts(file, root, "", "")), Properties.of(root)
    names = short_names([part.scoped.rpartition("::")[2] for part in parts], lambda i: parts[i].scoped)
    by_scoped = {part.scoped: name for part, name in zip(reversed(parts), reversed(names))}
    for part, name in zip(parts, names):
        parent = by_scoped.get(part.reference, part.reference or WORLD)
        place = partial(_placement, file, part.node, properties)
        yield placed_frame(file, name, parent, part.node.line, place)._replace(alias=part.scoped)


class _Part(NamedTuple):
    node: Node
    scoped: str
    reference: str  # Scoped too, or empty for the world.


def _parts(file: File, holder: Node, model: str, above: str) -> Iterator[_Part]:
    """A reference is looked up in the ``model`` around a part. With none, it is in the part ``above``."""
    links = {link.get("@name") for link in holder.all("link")}
    for node in elements(holder):
        _warn_if_gazebo_moves(file, node, _path_to(node, ""))
        if node.key == "world":
            yield from _parts(file, node, model, above)
        elif node.key in PARTS:
            label = _path_to(node, "").partition(" ")[2] or node.key
            is_namesake = node.key == "joint" and label in links  # SDFormat allowed that before 1.7.
            scoped = _scoped(above, f"joint {label}" if is_namesake else label)
            reference = _reference(node)
            reference = "" if reference == WORLD else _scoped(model, reference) if reference else above
            yield _Part(node, scoped, reference)
            yield from _parts(file, node, scoped if node.key in ("model", "actor") else model, scoped)


def _scoped(scope: str, name: str) -> str:
    return "::".join(step for step in (scope, *name.split("::")) if step not in ("", "__model__"))


FORMAT = Format(
    "sdf",
    "SDFormat",
    "Robots",
    "Each `<pose>`: the element in the frame that `reference` names, or else in the element above it. "
    "A model with a `placement_frame` is given by its own frame. Read whole",
    recognises,
    samples,
    has_elements=True,
    frames=frames,
)

"""Gazebo's SDFormat models and worlds."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ...errors import InputError, quoted
from ..tree.document import Node
from .base import File, Format, Sample, Start, spec
from .scenes import Placement, element, elements, lenient_xml, named_apart, path_to, root_tag
from .xacro import Properties

QUATERNION, RADIANS, DEGREES = spec("ros:quat"), spec("ros:angles"), spec("ros:angles:deg")
BY_DEGREES = {"true": DEGREES, "1": DEGREES, "false": RADIANS, "0": RADIANS}


def recognises(start: Start) -> bool:
    return root_tag(start) == "sdf"


def samples(file: File, _: str) -> Iterator[Sample]:
    root = lenient_xml(file)
    return named_apart(file, poses(root, "", Properties.of(root)), "no model, link or joint in it has a <pose>.")


def poses(node: Node, path: str, properties: Properties) -> Iterator[Sample]:
    for child in elements(node):
        if child.key == "pose":
            reference = child.get("@relative_to") or child.get("@frame") or _default_reference(node)
            yield element(path or "pose", reference, child.line, partial(_placement, child, properties))
        else:
            yield from poses(child, _path_to(child, path), properties.inside(child))


def _path_to(node: Node, above: str) -> str:
    """An included model has its name in an element, or else is known by its address."""
    if node.key == "include":
        return f"{path_to(node, above)} {node.get('name') or node.get('uri').rstrip('/').rpartition('/')[2]}".strip()
    return path_to(node, above)


def _default_reference(owner: Node) -> str:
    """Return the frame that a pose is in, where that is not the element above its owner."""
    return owner.get("child") if owner.key == "joint" else owner.get("@attached_to")


def _placement(pose: Node, properties: Properties) -> Placement:
    form, degrees = pose.get("@rotation_format", "euler_rpy"), pose.get("@degrees", "false").lower()
    if form not in ("euler_rpy", "quat_xyzw"):
        raise InputError(f"the rotation_format {quoted(form)} is not one that rotcli knows.")
    if degrees not in BY_DEGREES:
        raise InputError(f"degrees is {quoted(degrees)}, where true or false belongs.")
    if elements(pose):
        raise InputError("the pose holds other elements, where numbers belong.")
    of, identity = (QUATERNION, "0 0 0 0 0 0 1") if form == "quat_xyzw" else (BY_DEGREES[degrees], "0 0 0 0 0 0")
    found = properties.numbers(pose.text.strip() or identity, 3 + of.size)
    return Placement(of, found[3:], found[:3])


FORMAT = Format(
    "sdf",
    "SDFormat",
    "Robots",
    "Each `<pose>`: the element in the frame that `reference` names, or else in the element above it. Read whole",
    recognises,
    samples,
    has_elements=True,
)

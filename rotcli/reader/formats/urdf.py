"""URDF robot models, and xacro files as far as they can be read without running xacro."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..tree.document import Node
from . import sdf
from .base import File, Format, Sample, Start, spec
from .scenes import Placement, element, elements, lenient_xml, path_to, root_tag, with_unique_names
from .xacro import Properties

RPY = spec("ros:angles")


def recognises(start: Start) -> bool:
    return root_tag(start) == "robot"


def samples(file: File, _: str) -> Iterator[Sample]:
    root = lenient_xml(file)
    rows = _origins(file, root, "", "", Properties.of(root))
    return with_unique_names(file, rows, "it describes a robot, but no joint or link in it has an <origin>.")


def _origins(file: File, node: Node, path: str, reference: str, properties: Properties) -> Iterator[Sample]:
    if node.key == "link":
        reference = node.get("@name")
    elif parent := node.first("parent"):
        reference = parent.get("@link")
    for child in elements(node):
        if child.key == "origin":
            yield element(path or "origin", reference, child.line, partial(_placement, file, child, properties))
        elif child.key == "gazebo":
            yield from sdf.poses(file, child, f"{path}/gazebo {child.get('@reference')}".strip("/ "), properties)
        else:
            yield from _origins(file, child, path_to(child, path), reference, properties.inside(child))


def _placement(file: File, origin: Node, properties: Properties) -> Placement:
    position = properties.position(origin.get("@xyz") or "0 0 0", file)
    if quaternion := origin.get("@quat_xyzw"):  # From URDF 1.1.
        return Placement(sdf.QUATERNION, properties.numbers(quaternion, 4), position)
    return Placement(RPY, properties.numbers(origin.get("@rpy") or "0 0 0", 3), position)


FORMAT = Format(
    "urdf",
    "URDF",
    "Robots",
    "Each `<origin>`: a joint's child link in its parent link, or a link's part in the link. xacro's arithmetic and "
    "properties are resolved, but not its macros, arguments or includes; a translation that needs those is left "
    "empty. Read whole",
    recognises,
    samples,
    has_elements=True,
)

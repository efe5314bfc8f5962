"""Godot's text scenes and resources, of versions 3 and 4."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...core import euler, quaternion
from ...core.vector import norm
from ...errors import InputError
from .base import File, Format, Sample, Start, numbers, spec
from .frames import WORLD, Frame
from .scene_frames import Scene, SceneNode
from .scenes import ORIGIN, Placement, element, rotation_in, with_unique_names

MATRIX, QUATERNION = spec("godot:matrix"), spec("godot:quat")
SIZES = {"Transform3D": 12, "Transform": 12, "Basis": 9, "Quaternion": 4, "Quat": 4}
ORDERS = {"0": "123", "1": "132", "2": "213", "3": "231", "4": "312", "5": "321"}  # By rotation_order.
ROTATIONS = ("transform", "basis", "quaternion", "rotation", "rotation_degrees")  # The properties that place a node.
POSITIONS = ("position", "translation")
PROPERTY = re.compile(rf"([\w/]+) *= *((?:{'|'.join(SIZES)}|Vector3) *\(.*|\d+|true)")

# Common nodes that are not in space.
NOT_SPATIAL = re.compile(
    r"resource|Node|WorldEnvironment|Timer|Animation\w+|AudioStreamPlayer|Canvas\w+|\w*Viewport|Window|Control|Label"
    r"|Panel|\w+(?:2D|Container|Rect|Button|Bar)"
)


class _Section(NamedTuple):
    path: str
    line: int
    type: str  # Empty for an instance of another scene.
    properties: dict[str, tuple[int, str]]  # Each one's line and text.

    @property
    def placing(self) -> dict[str, str]:
        return {key: text for key, (_, text) in self.properties.items() if key in ROTATIONS + POSITIONS and "(" in text}

    @property
    def is_spatial(self) -> bool:
        return not NOT_SPATIAL.fullmatch(self.type)

    @property
    def is_top_level(self) -> bool:
        return self.properties.get("top_level", (0, ""))[1] == "true"

    def placement(self) -> Placement:
        return _placement(self.placing, self.properties.get("rotation_order", (0, "2"))[1])

    def scale(self) -> list[float]:
        scale = [1.0] * 3
        for key, (_, text) in self.properties.items():
            if key in ("transform", "basis", "scale") and "(" in text:
                values = _numbers(key, text)
                scale = values if key == "scale" else [norm(values[j:9:3]) for j in range(3)]
        return scale


def recognises(start: Start) -> bool:
    return re.match(r"(?:\s|;.*\n)*\[gd_(?:scene|resource)\b", start.text) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    rows = (row for section in _sections(file) for row in _rows(file, section))
    return with_unique_names(file, rows, "none of its nodes has a 3D transform. Those in 2D are not read.")


def _statements(file: File) -> Iterator[tuple[int, str]]:
    """Yield the lines that start outside a string. A built-in script is one string, and can look like a scene."""
    is_in_string = False
    for number, line in file.lines():
        if not is_in_string:
            if line.lstrip().startswith(";"):
                continue
            yield number, line.strip()
        is_in_string ^= re.sub(r"\\.", "", line).count('"') % 2 == 1
    if is_in_string:
        raise file.error("it ends inside a string, and may be cut short.", file.line)


def _sections(file: File) -> Iterator[_Section]:
    """Yield each node, or a resource."""
    root, section = "", _Section("", 0, "", {})
    for number, line in _statements(file):
        if heading := re.match(r"\[(node|resource|sub_resource|ext_resource|connection|editable)\b", line):
            if not line.endswith("]") and not line.endswith(("[", "(")):  # A list of groups may go on below.
                raise file.error("a heading is not closed, so it is damaged or cut short.", number)
            yield section
            stated = dict(re.findall(r'\b(name|parent|type) *= *"((?:[^"\\]|\\.)*)"', line))
            section = _Section("resource" if heading[1] == "resource" else "", number, "resource", {})
            if heading[1] == "node":
                steps = [root, stated["parent"], stated["name"]] if "parent" in stated else [root := stated["name"]]
                path = "/".join(step for step in steps if step not in ("", "."))
                section = _Section(path, number, stated.get("type", ""), {})
        elif section.path and (match := PROPERTY.fullmatch(line)):
            section.properties[match[1]] = (number, match[2])
    yield section


def _rows(file: File, section: _Section) -> Iterator[Sample]:
    path, own = section.path, section.placing
    spatial = {key: (line, text) for key, (line, text) in section.properties.items() if "(" in text}
    if own and section.is_top_level:
        file.assume(f"{path} is top_level, so its transform is in the world and not in its parent.")
    if own:
        yield element(path, None, spatial[next(iter(own))][0], section.placement)
    for key, (line, text) in spatial.items():
        if key not in own and not text.startswith("Vector3"):
            texts = {key: text}
            if key.endswith("/rotation") and (position := spatial.get(key.removesuffix("rotation") + "position")):
                texts["position"] = position[1]  # A bone's pose is in two properties.
            yield element(f"{path}:{key}", None, line, partial(_placement, texts, ""))


def _numbers(key: str, text: str) -> list[float]:
    kind, _, inside = text.partition("(")
    if not inside.endswith(")"):
        raise InputError(f"the bracket of {key} is not closed.")
    return numbers(inside[:-1].split(","), SIZES.get(kind.strip(), 3))


def _placement(texts: dict[str, str], order: str) -> Placement:
    """Set each property in turn, as Godot does."""
    placement = Placement(QUATERNION, (0.0, 0.0, 0.0, 1.0), ORIGIN)
    for key, text in texts.items():
        values = _numbers(key, text)
        if len(values) >= 9:
            placement = Placement(MATRIX, rotation_in(values[:9]), values[9:] or placement.position)
        elif len(values) == 4:
            placement = Placement(QUATERNION, values, placement.position)
        elif key in POSITIONS:
            placement = placement._replace(position=values)
        elif key.startswith("rotation") and order in ORDERS:
            angles = [values[int(axis) - 1] for axis in ORDERS[order]]
            q = euler.to_quaternion(angles, ORDERS[order], False, "rad" if key == "rotation" else "deg")
            q = quaternion.canonical(q)
            placement = Placement(QUATERNION, (*q.v, q.w), placement.position)
        else:
            raise InputError(f"{key} is not in a form or an order that rotcli knows.")
    return placement


def frames(file: File) -> list[Frame]:
    """Return the 3D nodes, and any other that holds one. Such a node is at the world's origin, wherever it stands."""
    sections = [section for section in _sections(file) if section.path]
    holders = {section.path.rpartition("/")[0] for section in sections if section.is_spatial}
    kept = [section for section in sections if section.is_spatial or section.path in holders]
    places = {section.path: i for i, section in enumerate(kept)}
    nodes = []
    for section in kept:
        above, _, label = section.path.rpartition("/")
        is_in_parent = above and section.is_spatial and not section.is_top_level
        parent = places.get(above, above) if is_in_parent else WORLD
        node = SceneNode(label, section.path, parent, section.line, section.placement, section.scale)
        if not section.type and not section.placing:
            node = node._replace(
                doubt=f"{label} is placed by another scene, and is taken to be at its parent's origin."
            )
        nodes.append(node)
    return Scene(file, nodes).frames()


FORMAT = Format(
    "godot",
    "Godot scene",
    "Graphics and motion capture",
    "Each 3D node of a .tscn (Godot 3 or 4) in its parent, without its scale; and as written, any other transform "
    "that a node or a .tres has, such as a bone's. Animations are not read",
    recognises,
    samples,
    has_elements=True,
    frames=frames,
)

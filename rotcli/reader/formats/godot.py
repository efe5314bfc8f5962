"""Godot's text scenes and resources, of versions 3 and 4."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ...core import euler, quaternion
from ...errors import InputError
from .base import File, Format, Sample, Start, numbers, spec
from .scenes import ORIGIN, Placement, element, rotation_in, with_unique_names

MATRIX, QUATERNION = spec("godot:matrix"), spec("godot:quat")
SIZES = {"Transform3D": 12, "Transform": 12, "Basis": 9, "Quaternion": 4, "Quat": 4}
ORDERS = {"0": "123", "1": "132", "2": "213", "3": "231", "4": "312", "5": "321"}  # By rotation_order.
ROTATIONS = ("transform", "basis", "quaternion", "rotation", "rotation_degrees")  # The properties that place a node.
POSITIONS = ("position", "translation")
PROPERTY = re.compile(rf"([\w/]+) *= *((?:{'|'.join(SIZES)}|Vector3) *\(.*|\d+)")

Properties = dict[str, tuple[int, str]]  # Each one's line and text.


def recognises(start: Start) -> bool:
    return re.match(r"(?:\s|;.*\n)*\[gd_(?:scene|resource)\b", start.text) is not None


def samples(file: File, _: str) -> Iterator[Sample]:
    rows = (row for path, properties in _sections(file) for row in _rows(path, properties))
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


def _sections(file: File) -> Iterator[tuple[str, Properties]]:
    """Yield each node's path and properties; or a resource's."""
    root, path, properties = "", "", Properties()
    for number, line in _statements(file):
        if heading := re.match(r"\[(node|resource|sub_resource|ext_resource|connection|editable)\b", line):
            if not line.endswith("]") and not line.endswith(("[", "(")):  # A list of groups may go on below.
                raise file.error("a heading is not closed, so it is damaged or cut short.", number)
            yield path, properties
            stated = dict(re.findall(r'\b(name|parent) *= *"((?:[^"\\]|\\.)*)"', line))
            path, properties = "resource" if heading[1] == "resource" else "", {}
            if heading[1] == "node":
                steps = [root, stated["parent"], stated["name"]] if "parent" in stated else [root := stated["name"]]
                path = "/".join(step for step in steps if step not in ("", "."))
        elif path and (match := PROPERTY.fullmatch(line)):
            properties[match[1]] = (number, match[2])
        elif re.fullmatch(r"top_level *= *true", line) and properties.keys() & {*ROTATIONS, *POSITIONS}:
            file.assume(f"{path} is top_level, so its transform is in the world and not in its parent.")
    yield path, properties


def _rows(path: str, properties: Properties) -> Iterator[Sample]:
    spatial = {key: (line, text) for key, (line, text) in properties.items() if "(" in text}
    if own := [key for key in spatial if key in ROTATIONS + POSITIONS]:
        order = properties.get("rotation_order", (0, "2"))[1]
        yield element(path, None, spatial[own[0]][0], partial(_placement, {key: spatial[key][1] for key in own}, order))
    for key, (line, text) in spatial.items():
        if key not in own and not text.startswith("Vector3"):
            texts = {key: text}
            if key.endswith("/rotation") and (position := spatial.get(key.removesuffix("rotation") + "position")):
                texts["position"] = position[1]  # A bone's pose is in two properties.
            yield element(f"{path}:{key}", None, line, partial(_placement, texts, ""))


def _placement(texts: dict[str, str], order: str) -> Placement:
    """Set each property in turn, as Godot does."""
    placement = Placement(QUATERNION, (0.0, 0.0, 0.0, 1.0), ORIGIN)
    for key, text in texts.items():
        kind, _, inside = text.partition("(")
        if not inside.endswith(")"):
            raise InputError(f"the bracket of {key} is not closed.")
        values = numbers(inside[:-1].split(","), SIZES.get(kind.strip(), 3))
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


FORMAT = Format(
    "godot",
    "Godot scene",
    "Graphics and motion capture",
    "Each 3D node of a .tscn (Godot 3 or 4) in its parent, without its scale; and as written, any other transform "
    "that a node or a .tres has, such as a bone's. Animations are not read",
    recognises,
    samples,
    has_elements=True,
)

"""glTF scenes, as JSON or as a binary .glb."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...core.matrix import transpose
from ...core.vector import norm
from ...errors import InputError, listing, quoted
from .. import limits
from .base import File, Format, Sample, Start, numbers, spec
from .frames import WORLD, Frame
from .scene_frames import Scene, SceneNode
from .scenes import ORIGIN, Placement, element, rotation_in, with_unique_names

QUATERNION, MATRIX = spec("gltf:quat"), spec("gltf:matrix")
HEADER = struct.Struct("<4sIII4s")  # The mark, version and length; then the first chunk's length and type.
SIGNS = (
    r'"asset"\s*:\s*\{(?:[^{}]|\{[^{}]*\}){0,2000}?"version"\s*:\s*"[12]\.\d',
    r'"accessors"\s*:\s*\[\s*\{[^{}]{0,2000}"componentType"',  # Where keys are sorted, these can fill the start.
)


def recognises(start: Start) -> bool:
    if _is_binary(start.data):
        return True
    return start.text.lstrip().startswith("{") and any(re.search(sign, start.text) for sign in SIGNS)


def _is_binary(data: bytes) -> bool:
    return data.startswith(b"glTF") and data[5:8] == bytes(3)


def samples(file: File, _: str) -> Iterator[Sample]:
    nodes = _nodes(file)
    if mirrored := [_label(node, i) for i, node in enumerate(nodes) if min(node.get("scale") or [1]) < 0]:
        file.assume(f"the negative scale of {listing(mirrored, 3)} mirrors or turns it, and is not in its rotation.")
    if_empty = f"none of its nodes ({len(nodes)}) has a rotation, a translation or a matrix."
    return with_unique_names(file, _rows(nodes), if_empty)


def _nodes(file: File) -> list[dict[str, Any]]:
    document = _document(file)
    version = str(document.get("asset", {}).get("version"))
    if not version.startswith("2."):
        raise file.error(f"its version is {quoted(version)}, and rotcli reads version 2.")
    if document.get("animations"):
        file.note("its animations are not read; these are the nodes at rest.")
    return list(document.get("nodes", []))


def _document(file: File) -> Any:
    with open(file.path, "rb") as stream:
        header = stream.read(HEADER.size)
        if not _is_binary(header):
            return file.json()
        _, version, total, size, kind = HEADER.unpack(header)
        if version != 2:
            raise file.error(f"its version is {version}, and rotcli reads version 2.")
        if kind != b"JSON" or size > limits.RECORD:
            raise file.error(f"its first chunk is not JSON of at most {limits.RECORD // limits.MEGABYTE} MB.")
        text = stream.read(size)
        if (length := stream.seek(0, 2)) < total:
            raise file.error(f"it is cut short, at byte {length:,} of {total:,}.")
    return file.json(text.decode("utf-8-sig").rstrip("\0"))


def _label(node: dict[str, Any], index: int) -> str:
    return str(node.get("name") or f"node {index}")


def _parents(nodes: list[dict[str, Any]]) -> dict[int, int]:
    return {child: i for i, node in enumerate(nodes) for child in node.get("children", [])}


def _paths(nodes: list[dict[str, Any]]) -> Iterator[str]:
    parents, labels = _parents(nodes), [_label(node, i) for i, node in enumerate(nodes)]
    for i in range(len(nodes)):
        ancestry = [i]
        while ancestry[-1] in parents and len(ancestry) < limits.NESTING:  # The limit also ends a circle.
            ancestry.append(parents[ancestry[-1]])
        yield "/".join(labels[k] for k in reversed(ancestry))


def _rows(nodes: list[dict[str, Any]]) -> Iterator[Sample]:
    for i, (node, path) in enumerate(zip(nodes, _paths(nodes))):
        if node.keys() & {"rotation", "translation", "matrix"}:
            yield element(path, None, i + 1, partial(_placement, node))


def _placement(node: dict[str, Any]) -> Placement:
    if "matrix" not in node:
        rotation, position = node.get("rotation", [0, 0, 0, 1]), node.get("translation", list(ORIGIN))
        return Placement(QUATERNION, _numbers(rotation, 4), _numbers(position, 3))
    if "rotation" in node or "translation" in node:
        raise InputError("there is a matrix as well as a rotation or translation, which glTF forbids.")
    m = _numbers(node["matrix"], 16)
    if any(abs(x - wanted) > 1e-5 for x, wanted in zip(m[3::4], (0, 0, 0, 1))):
        raise InputError("the matrix, read by columns, does not end in the row 0 0 0 1.")
    return Placement(MATRIX, transpose(rotation_in(m[0:12:4] + m[1:12:4] + m[2:12:4])), m[12:15])


def _numbers(value: Any, count: int) -> list[float]:
    return numbers(map(str, value if isinstance(value, list) else [value]), count)


def frames(file: File) -> list[Frame]:
    nodes = _nodes(file)
    parents = _parents(nodes)
    if len(parents) < sum(len(node.get("children", [])) for node in nodes):
        raise file.error("a node has two parents, which glTF forbids.")
    scene = [
        SceneNode(_label(node, i), path, parents.get(i, WORLD), i + 1, partial(_placement, node), partial(_scale, node))
        for i, (node, path) in enumerate(zip(nodes, _paths(nodes)))
    ]
    return Scene(file, scene).frames()


def _scale(node: dict[str, Any]) -> list[float]:
    if "matrix" not in node:
        return _numbers(node.get("scale", [1, 1, 1]), 3)
    columns = _numbers(node["matrix"], 16)
    return [norm(columns[i : i + 3]) for i in (0, 4, 8)]


FORMAT = Format(
    "gltf",
    "glTF",
    "Graphics and motion capture",
    "Each node of a .gltf or .glb (version 2) in its parent, without its scale. Animations are not read. The JSON is "
    "read whole",
    recognises,
    samples,
    has_elements=True,
    frames=frames,
)

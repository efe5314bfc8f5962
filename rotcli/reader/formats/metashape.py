"""The cameras that Agisoft Metashape and PhotoScan export as XML."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core import matrix, vector
from ...errors import InputError
from ..tree.document import Node
from .base import File, Format, Sample, Series, Start, numbers, spec
from .cameras import block_and_translation

POSE = spec("opencv:matrix")  # For its camera's axes.


def recognises(start: Start) -> bool:
    root = re.search(r"<(\w+)", start.text)
    has_cameras = re.search(r"<(?:sensors|cameras)[\s>]", start.text) is not None
    return start.text.lstrip().startswith("<") and bool(root and root[1] in ("document", "chunk")) and has_cameras


def _chunks(file: File) -> list[Node]:
    root = file.xml()
    return [root] if root.key == "chunk" else _within(root, "chunk", ("chunks",))


def _within(node: Node, key: str, holders: tuple[str, ...]) -> list[Node]:
    """Return the elements of one kind, in order, through any elements that only group them."""
    nested = (
        [child] if child.key == key else _within(child, key, holders)
        for child in node.children
        if child.key in (key, *holders)
    )
    return [found for each in nested for found in each]


def _to_world(chunk: Node) -> dict[str, Node]:
    """Return the transforms by component. The chunk's own is that of the active one."""
    components = chunk.first("components") or Node("")
    owners = [("", chunk), (components.get("@active_id"), chunk)]
    owners += [(component.get("@id"), component) for component in components.all("component")]
    return {id: found for id, owner in owners for found in owner.all("transform") if found.first("rotation")}


def series(file: File) -> list[Series]:
    if not any(map(_to_world, _chunks(file))):
        return [Series("cameras")]
    return [Series("cameras", is_main=True), Series("world")]


def samples(file: File, name: str) -> Iterator[Sample]:
    frames = set()
    for chunk in _chunks(file):
        transforms = _to_world(chunk)
        if transforms and name != "world":
            file.note("the cameras are in the chunk's own frame. --select world applies the chunk's transform.")
        for camera in _within(chunk, "camera", ("cameras", "group")):
            sample, component = _sample(camera), camera.get("@component_id")
            if sample.values and name == "world":
                sample = _in_world(file, sample, transforms.get(component))
            elif sample.values:
                frames.add((chunk, component))
            yield sample
    if len(frames) > 1:
        file.assume("its cameras are in several chunks or components, each of which has a frame of its own.")


def _sample(camera: Node) -> Sample:
    data = {"name": camera.get("@label") or camera.get("@id")}
    if not (text := camera.get("transform")):  # It was not aligned.
        return Sample(POSE, None, camera.line, data)
    try:
        rotation, position = block_and_translation(numbers(text, 16))
    except InputError as error:
        return Sample(POSE, None, camera.line, data, problem=f"{data['name']}: {error}")
    return Sample(POSE, rotation, camera.line, data, position)


def _in_world(file: File, sample: Sample, transform: Node | None) -> Sample:
    """p_world = scale · rotation · p + translation."""
    if transform is None:
        return sample._replace(problem=f"{sample.data['name']}: its component has no transform to the world.")
    assert sample.values and sample.translation
    turn = file.numbers(transform.get("rotation"), 9, transform.line)
    shift = file.numbers(transform.get("translation", "0 0 0"), 3, transform.line)
    (scale,) = file.numbers(transform.get("scale", "1"), 1, transform.line)
    position = vector.add(vector.scale(scale, matrix.apply(turn, sample.translation)), shift)
    return sample._replace(values=matrix.product(turn, sample.values), translation=position)


FORMAT = Format(
    "metashape",
    "Metashape cameras",
    "Cameras",
    "Each aligned camera (right, down, forward) in its chunk; or with `--select world`, through the chunk's "
    "transform, which is Earth-centred if it is georeferenced. Read whole, up to 50 MB",
    recognises,
    samples,
    series,
    has_elements=True,
)

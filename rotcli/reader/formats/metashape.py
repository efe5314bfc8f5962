"""The cameras that Agisoft Metashape and PhotoScan export as XML."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core import euler, matrix, vector
from ...errors import InputError
from ..tree.document import Node
from .base import File, Format, Sample, Series, Start, numbers, spec
from .cameras import block_and_translation

POSE = spec("opencv:matrix")  # For its camera's axes.
HALF_TURN_ABOUT_X = (1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, -1.0)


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
    return [element for each in nested for element in each]


def _to_world(chunk: Node) -> dict[str, Node]:
    """Return the transforms by component. The chunk's own is that of the active one."""
    components = chunk.first("components") or Node("")
    owners = [("", chunk), (components.get("@active_id"), chunk)]
    owners += [(component.get("@id"), component) for component in components.all("component")]
    return {id: node for id, owner in owners for node in owner.all("transform") if node.first("rotation")}


def _cameras(chunk: Node) -> list[Node]:
    return _within(chunk, "camera", ("cameras", "group"))


def series(file: File) -> list[Series]:
    chunks = _chunks(file)
    cameras = [camera for chunk in chunks for camera in _cameras(chunk)]
    if any(camera.get("transform") for camera in cameras):
        return (
            [Series("cameras", is_main=True), Series("world")] if any(map(_to_world, chunks)) else [Series("cameras")]
        )
    if any(map(_reference_angles, cameras)):
        return [Series("reference")]
    raise file.error("none of its cameras is aligned, so it has no poses. Run Align Photos, and export them again.")


def samples(file: File, name: str) -> Iterator[Sample]:
    return _references(file) if name == "reference" else _aligned(file, name)


def _aligned(file: File, name: str) -> Iterator[Sample]:
    frames = set()
    for chunk in _chunks(file):
        transforms = _to_world(chunk)
        if transforms and name != "world":
            file.note("the cameras are in the chunk's own frame. --select world applies the chunk's transform.")
        for camera in _cameras(chunk):
            sample, component = _sample(camera), camera.get("@component_id")
            if sample.values and name == "world":
                sample = _in_world(file, sample, transforms.get(component))
            elif sample.values:
                frames.add((chunk, component))
            yield sample
    if len(frames) > 1:
        file.assume("its cameras are in several chunks or components, each of which has a frame of its own.")


def _reference_angles(camera: Node) -> list[str]:
    reference = camera.first("reference") or Node("")
    angles = [reference.get(key) for key in ("@yaw", "@pitch", "@roll")]
    return angles if all(angles) else []


def _references(file: File) -> Iterator[Sample]:
    """With all three angles at 0 the camera looks down, with north at the top of its image. Yaw is clockwise."""
    file.assume(
        "none of its cameras is aligned, so these are their reference angles, taken as Metashape's yaw, pitch and "
        "roll in east, north, up. Any offset of the camera from the sensor that measured them is left out."
    )
    for camera in (camera for chunk in _chunks(file) for camera in _cameras(chunk)):
        rotation = None
        if angles := _reference_angles(camera):
            yaw, pitch, roll = file.numbers(angles, 3, camera.line)
            looking_up = matrix.from_quaternion(euler.to_quaternion([-yaw, pitch, roll], "312", False, "deg"))
            rotation = matrix.product(looking_up, HALF_TURN_ABOUT_X)
        yield Sample(POSE, rotation, camera.line, {"name": _label(camera)})


def _label(camera: Node) -> str:
    return camera.get("@label") or camera.get("@id")


def _sample(camera: Node) -> Sample:
    data = {"name": _label(camera)}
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
    "transform, which is Earth-centred if it is georeferenced. If none is aligned, their reference yaw, pitch and "
    "roll, with a warning. Read whole, up to 50 MB",
    recognises,
    samples,
    series,
    has_elements=True,
)

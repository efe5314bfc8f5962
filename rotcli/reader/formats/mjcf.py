"""MuJoCo's MJCF models."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ...errors import InputError, quoted
from ..tree.document import Node
from . import scenes
from .base import File, Format, Sample, Start, numbers, spec
from .mjcf_orientation import SIZES, WITH_ANGLES, to_quaternion
from .scenes import Placement, attributes, elements

QUATERNION = spec("mujoco:quat")
UNITS = {"degree": "deg", "radian": "rad"}
PLACED = ("body", "frame", "geom", "site", "camera", "inertial", "joint", "composite", "flexcomp")
HOLDERS = ("worldbody", "body", "frame", "replicate")
PLACING = {*SIZES, "fromto", "pos"}


class _Model:
    def __init__(self, file: File, root: Node) -> None:
        self.file = file
        self.is_partial = root.key != "mujoco" or any(node.key == "include" for node in scenes.descendants(root))
        self.compiler = {key: text for node in root.all("compiler") for key, text in attributes(node).items()}
        self.angle, self.sequence = self.compiler.get("angle", "degree"), self.compiler.get("eulerseq", "xyz")
        if self.angle not in UNITS or not re.fullmatch("[xyzXYZ]{3}", self.sequence):
            settings = f"angle={quoted(self.angle)} eulerseq={quoted(self.sequence)}"
            raise file.error(f"the compiler's {settings} is not valid.", root.all("compiler")[-1].line)
        self.classes: dict[str, dict[str, dict[str, str]]] = {"main": {}}  # By class, then tag, then attribute.
        for node in root.all("default"):
            self._add_class(node, self.classes["main"])
            self.classes["main"] = self.classes[node.get("@class") or "main"]

    def _add_class(self, node: Node, inherited: dict[str, dict[str, str]]) -> None:
        own = dict(inherited)
        for child in elements(node):
            own[child.key] = self._over(own.get(child.key, {}), child)
        self.classes[node.get("@class") or "main"] = own
        for child in node.all("default"):
            self._add_class(child, own)

    def _over(self, defaults: dict[str, str], node: Node) -> dict[str, str]:
        """Return the attributes that place an element. Its own orientation replaces one of any kind in its class."""
        own = {key: text for key, text in attributes(node).items() if key in PLACING and text}
        if "quat" in own and defaults.keys() & (SIZES.keys() - {"quat"}):
            self.file.assume("a quat is taken to replace its class's orientation. Older MuJoCo keeps the class's.")
        replaced = SIZES if own.keys() & SIZES else {}
        return {key: text for key, text in defaults.items() if key not in replaced} | own

    def rows(self, holder: Node, path: str, child_class: str) -> Iterator[Sample]:
        for node in elements(holder):
            # A body's name is unique, so the path starts again there.
            name = scenes.path_to(node, "" if node.key == "body" and node.get("@name") else path)
            own_class = node.get("@class") or child_class
            if node.key in PLACED and (stated := self._over(self._class(own_class).get(node.key, {}), node)):
                reference = "worldbody" if self.compiler.get("coordinate") == "global" else path
                yield scenes.element(name, reference, node.line, partial(self._placement, stated))
            if node.key in HOLDERS:
                yield from self.rows(node, name, node.get("@childclass") or own_class)

    def _class(self, name: str) -> dict[str, dict[str, str]]:
        if name not in self.classes:
            self.file.assume("some default classes are not in this file, and are assumed to place nothing.")
        return self.classes.get(name, {})

    def _placement(self, stated: dict[str, str]) -> Placement:
        if "fromto" in stated:
            ends = numbers(stated["fromto"], 6)
            pairs = list(zip(ends[:3], ends[3:]))
            along = to_quaternion("fromto", [a - b for a, b in pairs], "", "")
            return Placement(QUATERNION, along, [(a + b) / 2 for a, b in pairs])
        kind, *others = [key for key in SIZES if key in stated] or ["quat"]
        if others:
            raise InputError(f"both {kind} and {others[0]} give the orientation.")
        if kind in WITH_ANGLES and self.is_partial and "angle" not in self.compiler:
            self.file.assume(
                f'the compiler\'s settings are assumed to be angle="degree" eulerseq="{self.sequence}". '
                "Another file of the model, which is not opened, may change them."
            )
        values = numbers(stated.get(kind, "1 0 0 0"), SIZES[kind])
        rotation = to_quaternion(kind, values, UNITS[self.angle], self.sequence)
        return Placement(QUATERNION, rotation, numbers(stated.get("pos", "0 0 0"), 3))


def recognises(start: Start) -> bool:
    return scenes.root_tag(start) in ("mujoco", "mujocoinclude")


def samples(file: File, _: str) -> Iterator[Sample]:
    root = scenes.lenient_xml(file)
    found = _Model(file, root).rows(root, "", "main")
    return scenes.named_apart(file, found, "no body, geom, site or camera in it has an orientation or a position.")


FORMAT = Format(
    "mjcf",
    "MuJoCo MJCF",
    "Robots",
    "Each body, frame, geom, site, camera, inertial and joint that is placed, in the body or frame that holds it, by "
    "the compiler's settings and default classes. Includes are not opened. Read whole",
    recognises,
    samples,
    has_elements=True,
)

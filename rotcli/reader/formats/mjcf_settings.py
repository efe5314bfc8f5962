"""What MJCF sets for a whole model: the compiler's settings, and the default classes."""

from __future__ import annotations

import re

from ...errors import quoted
from ..tree.document import Node
from .base import File
from .mjcf_orientation import SIZES
from .scenes import attributes, descendants, elements

UNITS = {"degree": "deg", "radian": "rad"}
PLACING = {*SIZES, "fromto", "pos", "mode", "target"}
WHOLE = "whole "  # Before a tag in a class: all its attributes, and not only those that place it.
Attributes = dict[str, str]


class Settings:
    def __init__(self, file: File, root: Node) -> None:
        self.file = file
        self.is_partial = root.key != "mujoco" or any(node.key == "include" for node in descendants(root))
        self.compiler = {key: text for node in root.all("compiler") for key, text in attributes(node).items()}
        self.angle, self.sequence = self.compiler.get("angle", "degree"), self.compiler.get("eulerseq", "xyz")
        if self.angle not in UNITS or not re.fullmatch("[xyzXYZ]{3}", self.sequence):
            settings = f"angle={quoted(self.angle)} eulerseq={quoted(self.sequence)}"
            raise file.error(f"the compiler's {settings} is not valid.", root.all("compiler")[-1].line)
        self.classes: dict[str, dict[str, Attributes]] = {"main": {}}  # By class, and then by tag.
        for node in root.all("default"):
            self._add_class(node, self.classes["main"])
            self.classes["main"] = self.classes[node.get("@class") or "main"]

    def in_full(self, node: Node, class_name: str) -> Attributes:
        """Return all of an element's attributes, with those of its class."""
        return self.classes.get(class_name, {}).get(WHOLE + node.key, {}) | attributes(node)

    def _add_class(self, node: Node, inherited: dict[str, Attributes]) -> None:
        own = dict(inherited)
        for child in elements(node):
            own[child.key] = self._overridden(own.get(child.key, {}), child)
            own[WHOLE + child.key] = own.get(WHOLE + child.key, {}) | attributes(child)
        self.classes[node.get("@class") or "main"] = own
        for child in node.all("default"):
            self._add_class(child, own)

    def _overridden(self, defaults: Attributes, node: Node) -> Attributes:
        """An element's own orientation replaces one of any kind in its class."""
        own = {key: text for key, text in attributes(node).items() if key in PLACING and text}
        if "quat" in own and defaults.keys() & (SIZES.keys() - {"quat"}):
            self.file.assume("a quat is taken to replace its class's orientation. Older MuJoCo keeps the class's.")
        replaced = SIZES if own.keys() & SIZES else {}
        return {key: text for key, text in defaults.items() if key not in replaced} | own

    def placing(self, node: Node, class_name: str) -> Attributes:
        """Return the attributes that place an element, with those of its class."""
        if class_name not in self.classes:
            self.file.assume("some default classes are not in this file, and are assumed to place nothing.")
        stated = self._overridden(self.classes.get(class_name, {}).get(node.key, {}), node)
        if not (stated.get("mode", "").startswith("targetbody") and "target" in stated):
            return {key: text for key, text in stated.items() if key not in ("mode", "target")}
        return stated

    def angle_unit(self) -> str:
        if self.is_partial and "angle" not in self.compiler:
            self.file.assume(
                f'the compiler\'s settings are assumed to be angle="degree" eulerseq="{self.sequence}". '
                "Another file of the model, which is not opened, may change them."
            )
        return UNITS[self.angle]

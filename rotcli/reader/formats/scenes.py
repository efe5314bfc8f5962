"""What the formats of models and scenes share: XML as their tools take it, names, and scaled matrices."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ...core.matrix import determinant
from ...errors import InputError
from ...forms.spec import Spec
from ..tree.document import Node, xml_tree
from .base import File, Sample, Start, unscaled

ORIGIN = (0.0, 0.0, 0.0)
COMMENT = r"<!--.*?(?:-->|\Z)"


class Placement(NamedTuple):
    spec: Spec
    rotation: Sequence[float]
    position: Sequence[float] | None  # None if only running xacro can tell.


def root_tag(start: Start) -> str:
    """Return the tag of the first element, if the text is XML."""
    if not start.text.lstrip().startswith("<"):
        return ""
    tags = re.finditer(rf"{COMMENT}|<([\w:.-]+)", start.text, re.DOTALL)
    return next((tag[1] for tag in tags if tag[1]), "")


def lenient_xml(file: File) -> Node:
    """Return the root. Simulators allow "--" inside a comment, and a comment before <?xml, so models have them."""

    def emptied(match: re.Match[str]) -> str:
        return "<!--" + "\n" * match[0].count("\n") + "-->"

    text = re.sub(rf"{COMMENT}|<\?xml[^<>]*>", emptied, file.text(), flags=re.DOTALL)
    try:
        return xml_tree(f"<!---->{text}", is_whole=True).children[0]  # The comment keeps blank first lines counted.
    except InputError as error:
        raise file.error(str(error)) from None


def elements(node: Node) -> list[Node]:
    return [child for child in node.children if not child.key.startswith("@")]


def attributes(node: Node) -> dict[str, str]:
    return {child.key[1:]: child.text.strip() for child in node.children if child.key.startswith("@")}


def descendants(node: Node) -> Iterator[Node]:
    for child in elements(node):
        yield child
        yield from descendants(child)


def path_to(node: Node, above: str) -> str:
    """Return a path such as "link arm/visual"."""
    return f"{above}/{node.key} {node.get('@name')}".strip("/ ")


def element(name: str, reference: str | None, line: int, read: Callable[[], Placement]) -> Sample:
    """Return an element's row; a bad one that names it, if it cannot be read."""
    data = {"name": name} if reference is None else {"name": name, "reference": reference}
    try:
        placement = read()
    except InputError as error:
        return Sample(None, None, line, data, problem=f"in {name}, {error}")
    if placement.position is None:  # Empty cells keep the columns that the other rows have.
        unit = placement.spec.length_unit
        data |= {f"{axis} ({unit})" if unit else axis: "" for axis in "xyz"}
    return Sample(placement.spec, placement.rotation, line, data, placement.position)


def with_unique_names(file: File, samples: Iterable[Sample], if_empty: str) -> Iterator[Sample]:
    """Yield the rows, with a count after each name that comes again. ``if_empty`` is the error if there are none."""
    seen = Counter[str]()
    for sample in samples:
        yield sample._replace(data={**sample.data, "name": counted(sample.data["name"], seen)})
    if not seen:
        raise file.error(if_empty)


def counted(name: str, seen: Counter[str]) -> str:
    seen[name] += 1
    return name if seen[name] == 1 else f"{name} #{seen[name]}"


def rotation_in(basis: Sequence[float]) -> list[float]:
    """Return a 3×3 by rows without its scale."""
    entries = unscaled(basis)
    if determinant(entries) < 0:
        raise InputError("the matrix is mirrored (it has a negative scale), so it is not a rotation.")
    if determinant(entries) == 0:
        raise InputError("the matrix is flat (it has a scale of 0), so it is not a rotation.")
    return entries

"""The series in a ROS topic: one for each body in its messages, with those in lists of messages too."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from . import ros_bodies
from .ros_bodies import Body, getter
from .ros_decoding import TypeLayout, Values

NAME_LISTS = ("name", "names", "joint_names")  # They name the elements of a list beside them, as in Gazebo's states.


class BodySample(NamedTuple):
    """One body in one message."""

    name: str  # Of its series.
    body: Body
    values: Values
    outer_stamp: int | None
    list_index: str  # Its place in a list whose elements have no names, as in a Path.
    is_usual: bool  # It is what its message is about, or an element of tf's or Gazebo's list.


class _List:
    """A list of messages that hold rotations."""

    def __init__(self, layout: TypeLayout, path: str) -> None:
        self.path, self.place, self.contents = path, layout.index[path], Contents(layout.lists[path])
        owner = path[: path.rfind(".") + 1]
        self.stamps = ros_bodies.stamps(layout, owner)
        is_transforms = path.endswith("transforms")
        self.frames = getter(layout.lists[path], ["header.frame_id", "child_frame_id"]) if is_transforms else None
        self.names = getter(layout, *([owner + name] for name in NAME_LISTS if owner + name in layout.string_lists))
        self.is_usual = (path == "transforms" and bool(self.frames)) or (
            path == "pose" and "name" in layout.string_lists
        )

    def element_names(self, values: Values) -> list[str] | None:
        if self.frames:  # To tf, "/map" and "map" are one frame.
            pairs = map(self.frames, values[self.place])
            return [f"{parent.lstrip('/')} -> {child.lstrip('/')}" for parent, child in pairs]
        return self.names(values) if self.names else None


class Contents:
    """The bodies of a message type. The usual one, or the only one, has the topic's name; others add their path."""

    def __init__(self, layout: TypeLayout) -> None:
        self.bodies = ros_bodies.bodies(layout)
        self.lists = [inner for path in layout.lists if (inner := _List(layout, path)).contents.count]
        self.has_one = len({body.label for body in self.bodies}) + len(self.lists) == 1
        self.suffixes = [self._suffix(body.label, body.is_usual) + _order(body) for body in self.bodies]
        # Then a new series can start in any message.
        self.has_named_lists: bool = any(x.frames or x.names or x.contents.has_named_lists for x in self.lists)
        self.count: int = len(self.bodies) + sum(inner.contents.count for inner in self.lists)

    def _suffix(self, label: str, is_usual: bool) -> str:
        return "" if is_usual or self.has_one else f" {label}"

    def parts(
        self, name: str, values: Values, stamp: int | None = None, index: str = "", is_usual: bool = True
    ) -> Iterator[BodySample]:
        for body, suffix in zip(self.bodies, self.suffixes):
            yield BodySample(name + suffix, body, values, stamp, index, is_usual and body.is_usual)
        for inner in self.lists:
            start, elements = name + self._suffix(inner.path, inner.is_usual), values[inner.place]
            own_stamp = None if inner.is_usual else ros_bodies.nanoseconds(inner.stamps, values, stamp)
            if names := inner.element_names(values):
                for own_name, element in zip(names, elements):
                    yield from inner.contents.parts(
                        f"{start} {own_name}", element, own_stamp, index, is_usual and inner.is_usual
                    )
            else:
                for i, element in enumerate(elements):
                    yield from inner.contents.parts(
                        start, element, own_stamp, f"{index}/{i}".lstrip("/"), is_usual=False
                    )


def _order(body: Body) -> str:
    return f" as {body.order}" if body.order else ""

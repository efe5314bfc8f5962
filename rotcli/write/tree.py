"""Frames drawn as a tree."""

from __future__ import annotations

from collections import deque
from itertools import groupby

from ..analysis.frame_tree import FrameTree
from ..errors import listing, plural
from .report import Lines
from .terminal import Span, is_ascii, length, wrapped

GUIDES = ("├─ ", "└─ ", "│  ", "   ")  # To a child, to the last child, and past each of them.
ASCII_GUIDES = ("|- ", "`- ", "|  ", "   ")
ROOM_FOR_NAMES = 44  # Columns. A branch that would leave fewer is continued below, from the margin.


def draw(tree: FrameTree, width: int) -> Lines:
    fork, last, past_fork, past_last = ASCII_GUIDES if is_ascii() else GUIDES
    deepest = max(width - ROOM_FOR_NAMES, 3 * len(fork))
    tops = dict.fromkeys(tree.tops())
    lines, starts = Lines(), deque(tops)
    while starts:
        start = starts.popleft()
        waiting = [(start, "", "")]  # A frame, what stands before it, and what stands before its children.
        while waiting:
            name, guide, indent = waiting.pop()
            children = [frame.name for frame in tree.children(name) if frame.name not in tops]
            marks = _marks(tree, name) if name != start or name in tops else [("continued", "quiet")]
            if children and len(indent) >= deepest:
                starts.append(name)
                children, marks = [], [*marks, ("continued below", "quiet")]
            label = [(guide, "quiet"), (name, "title" if name == start else "plain")]
            lines += _marked(label, marks, indent + (past_fork if children else past_last), width)
            waiting += [(child, indent + last, indent + past_last) for child in children[-1:]]
            waiting += [(child, indent + fork, indent + past_fork) for child in reversed(children[:-1])]
        lines.append([])
    return [*lines, [(_summary(tree, len(tops)), "heading")]]


def _marked(label: list[Span], marks: list[Span], indent: str, width: int) -> Lines:
    """Return a name with its marks beside it, or under it where they do not fit."""
    beside = [*label, *((f"  {text}", style) for text, style in marks)]
    if not marks or length(beside) <= width:
        return [beside]
    under = [line for text, style in marks for line in wrapped(text, style, width - len(indent))]
    return [label, *([(indent, "quiet"), *line] for line in under)]


def _marks(tree: FrameTree, name: str) -> list[Span]:
    """Return what moves a frame in its parent, and any parents that the tree cannot show."""
    if not tree.above[name]:
        return []
    frame = tree.above[name][0]
    by_kind = groupby(frame.joints, lambda joint: joint.kind)
    causes = [f"{', '.join(joint.name for joint in joints)} ({kind})" for kind, joints in by_kind]
    causes += [f"{frame.samples:,} samples"] if frame.samples > 1 else []
    marks = [(f"moves: {', '.join(causes)}", "good")] if causes else []
    others = list(dict.fromkeys(other.parent for other in tree.above[name] if other.parent != frame.parent))
    return [*marks, (f"also in {listing(others, 3)}", "caution")] if others else marks


def _summary(tree: FrameTree, trees: int) -> str:
    moving = len({frame.name for frame in tree.frames if frame.joints or frame.samples > 1})
    parts = [f"{len(tree.names):,} frames" + (f" in {plural(trees, 'tree')}" if trees > 1 else "")]
    return ", ".join(parts + ([f"{moving:,} moving"] if moving else []))

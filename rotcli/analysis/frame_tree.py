"""Which frame is in which: names, roots, and the paths between frames. Nothing here looks at a pose."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError, Refusal, listing, quoted, suggestion
from ..notices import Notices
from ..notices.frames import Tree
from ..reader.formats.frames import Frame

MOST_NAMED = 12  # Frames at each end of a path that is shown.


class Crossing(NamedTuple):
    """An edge, as a path crosses it."""

    frame: Frame
    is_upward: bool  # From the child to its parent.

    @property
    def end(self) -> str:
        return self.frame.parent if self.is_upward else self.frame.name

    def backward(self) -> Crossing:
        return Crossing(self.frame, not self.is_upward)


class FrameTree:
    """Frames from any number of inputs, merged by name. Where a frame has several parents, the first counts."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.frames = frames
        self.names = list(dict.fromkeys(name for frame in frames for name in (frame.parent, frame.name)))
        self.above: dict[str, list[Frame]] = defaultdict(list)  # The edges from a frame to its parents,
        self.below: dict[str, list[Frame]] = defaultdict(list)  # and to its children.
        for frame in frames:
            self.above[frame.name].append(frame)
            self.below[frame.parent].append(frame)

    def named(self, word: str, option: str) -> str:
        """Return the frame that a user means: by its name, its longer name, or the end of either."""
        spellings = [(name, name) for name in self.names] + [(f.alias, f.name) for f in self.frames if f.alias]
        tests: Sequence[Callable[[str], bool]] = (
            lambda text: text == word,
            lambda text: text.lstrip("/").casefold() == word.lstrip("/").casefold(),
            lambda text: text.endswith((f"/{word}", f":{word}")) or text.startswith(f"{word} #"),
        )
        for test in tests:
            matches = list(dict.fromkeys(name for text, name in spellings if test(text)))
            if len(matches) > 1:
                remedies = [(option, name) for name in matches]
                raise InputError(f"{option} {quoted(word)} could be {listing(matches)}. Give one.", remedies=remedies)
            if matches:
                return matches[0]
        alike = [name for name in self.names if word and word.casefold() in name.casefold()]
        hint = suggestion(word, self.names) if len(alike) < 2 else ""
        hint = hint or (f" Did you mean {listing(alike)}?" if alike else f" The frames are: {listing(self.names)}.")
        raise InputError(f"{option}: no frame is named {quoted(word)}.{hint}")

    def ancestry(self, name: str) -> list[str]:
        """Return a frame and those above it. In a cycle, the last is one that came before."""
        names, seen = [name], set[str]()
        while names[-1] not in seen and self.above[names[-1]]:
            seen.add(names[-1])
            names.append(self.above[names[-1]][0].parent)
        return names

    def root_of(self, name: str) -> str:
        *lower, top = self.ancestry(name)
        if top in lower:
            raise InputError(f"{name} has no root, since the frames above it form a cycle. Name a frame with --in.")
        return top

    def tops(self) -> list[str]:
        """Return the roots, and one frame of each cycle."""
        tops, walk_of = [], dict[str, int]()
        for walk, name in enumerate(self.names):
            while name not in walk_of:
                walk_of[name] = walk
                name = self.above[name][0].parent if self.above[name] else name
            if walk_of[name] == walk:
                tops.append(name)
        return tops

    def children(self, name: str) -> list[Frame]:
        return [frame for frame in self.below[name] if self.above[frame.name][0] is frame]

    def warn_if_no_tree(self, notices: Notices) -> None:
        for name in self.names:
            if len(parents := Counter(frame.parent for frame in self.above[name])) > 1:
                notices.warn(Tree.SEVERAL_PARENTS(name=name, count=len(parents), parents=listing(list(parents))))
        for top in self.tops():
            if self.above[top]:
                notices.warn(Tree.CYCLE(frames=shortened(self.ancestry(top), " in ")))


class Paths:
    """The shortest path to one frame from each that is joined to it."""

    def __init__(self, tree: FrameTree, goal: str) -> None:
        self.tree, self.goal = tree, goal
        self.next_step: dict[str, Crossing] = {}
        self.distance = {goal: 0}
        waiting = deque([goal])
        while waiting:
            name = waiting.popleft()
            outward = [*(Crossing(f, False) for f in tree.below[name]), *(Crossing(f, True) for f in tree.above[name])]
            for step in outward:
                if step.end not in self.distance:
                    self.next_step[step.end], self.distance[step.end] = step.backward(), self.distance[name] + 1
                    waiting.append(step.end)

    def starting_at(self, start: str) -> list[Crossing]:
        if start not in self.distance:
            ends = [f"{name} ends at {self.tree.ancestry(name)[-1]}" for name in (start, self.goal)]
            raise Refusal(
                f"No path joins the two: the branch of {ends[0]}, and that of {ends[1]}. "
                "Add an input that places one end in the other's tree."
            )
        return self._between(start, self.goal)

    def _between(self, start: str, end: str) -> list[Crossing]:
        there, back = [], []
        while start != end:
            if self.distance[start] >= self.distance[end]:
                there.append(self.next_step[start])
                start = there[-1].end
            else:
                back.append(self.next_step[end])
                end = back[-1].end
        return there + [step.backward() for step in reversed(back)]

    def loops(self, path: Sequence[Crossing]) -> Iterator[list[Crossing]]:
        """Yield each way around that shares an edge with a path. It starts with an edge that no shortest path has."""
        used, on_path = ({id(step.frame) for step in steps} for steps in (self.next_step.values(), path))
        for frame in self.tree.frames:
            if frame.name in self.distance and id(frame) not in used:
                rest = self._between(frame.parent, frame.name)
                if any(id(step.frame) in on_path for step in rest):
                    yield [Crossing(frame, True), *rest]


def described(start: str, path: Sequence[Crossing]) -> str:
    """Return a path as in "camera → tool → base ← lidar", where each arrow points to a parent."""
    return shortened([start, *(f"{'→' if step.is_upward else '←'} {step.end}" for step in path)], " ")


def shortened(parts: Sequence[str], joint: str) -> str:
    left_out = len(parts) - 2 * MOST_NAMED
    return joint.join([*parts[:MOST_NAMED], f"({left_out:,} more)", *parts[-MOST_NAMED:]] if left_out > 1 else parts)

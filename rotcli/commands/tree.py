"""tree: the frames of a model, a kernel, a bag or a table, and any one of them in any other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ..analysis.frame_tree import FrameTree, Paths, described
from ..analysis.joints import JointValues
from ..core import ops
from ..core.pose import ORIGIN
from ..errors import InputError, Problem
from ..forms.rotations import Rotations, Translation
from ..notices import Notices
from ..notices.frames import Tree
from ..reader import frames as reader
from ..reader.formats.frames import Frame
from ..reader.inputs import Inputs
from ..reader.options import ReadOptions, Timing
from ..reader.source import Source
from ..write.answer import Answer, ReportLine
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

if TYPE_CHECKING:
    from ..analysis.edges import Edges

EXAMPLE = "tree robot.urdf"
BLOCK = 4096  # Rows.
MOST_BYTES_COMPLETED = 2_000_000  # A larger file would keep the shell waiting.


@command(
    Arguments("[FILE]..."),
    Option("--of", "The frame to look up.", "NAME", offers="frames", once=True),
    Option(
        "--in", "The frame to give it in; its root by default.", "NAME", offers="frames", parameter="base", once=True
    ),
    Option("--joints", "The values of joints: shoulder=30,reach=0.25.", "PAIRS", offers="joints", once=True),
    options.TIME,
    options.TIME_UNIT,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli tree robot.urdf
    rotcli tree robot.urdf --of camera --in lidar --joints 'shoulder=30,reach=0.25' --pose""",
)
def tree(
    inputs: Inputs,
    presenter: Presenter,
    output: Output,
    timing: Timing,
    words: tuple[str, ...],
    of: str | None,
    base: str | None,
    joints: str | None,
) -> Iterator[Answer]:
    """The frames of a model, a kernel, a bag or a table as a tree, or one frame in any other.

    It reads URDF, SDFormat, MJCF, glTF, Godot, BVH, SPICE text kernels, tf in a bag or echoed, and any table with name
    and reference columns. Several inputs are merged by name. If the path has moving edges, the result is a log.
    With no --of, a pipe or a file gets each frame in its parent.
    """
    if base is not None and of is None:
        raise InputError("--in needs --of, the frame to look up.")
    notices, defaults = inputs.notices, inputs.options.defaults
    every = _read(inputs, words, timing)
    values = JointValues(joints, every, defaults.unit, notices)
    frames = FrameTree(values.without_superseded(every))
    frames.warn_if_no_tree(notices)
    if of is None and output.format in ("table", "text") and not (presenter.targets or presenter.is_for_get):
        _draw(frames, output)
        return
    from ..analysis.edges import Edges

    edges = Edges(values, inputs.policy, timing, has_lengths=defaults.pose is not False, notices=notices)
    if of is None:
        values.note_unset(frames.frames)
        yield from _in_blocks(edges.table(frames.frames), presenter, "Each frame in its parent")
        return
    start = frames.named(of, "--of")
    goal = frames.root_of(start) if base is None else frames.named(base, "--in")
    yield from _looked_up(start, Paths(frames, goal), edges, inputs, presenter)


def _read(inputs: Inputs, words: Sequence[str], timing: Timing) -> list[Frame]:
    frames = []
    for operand in [inputs.operand(word, EXAMPLE) for word in words] or [inputs.operand(None, EXAMPLE)]:
        if operand.typed:
            raise InputError(f"Typed values name no frames. Give a file, as in: rotcli {EXAMPLE}")
        defaults = operand.options.defaults
        wanted = operand.options._replace(defaults=defaults._replace(pose=defaults.pose is not False))
        frames += reader.read(inputs.source(operand.path), wanted, timing, inputs.notices)
    return frames


def _draw(frames: FrameTree, output: Output) -> None:
    from ..write.terminal import Screen
    from ..write.tree import draw

    screen = Screen(output.target.terminal)
    output.progress.clear()
    output.target.write(screen.render(draw(frames, screen.width)))


def _looked_up(start: str, paths: Paths, edges: Edges, inputs: Inputs, presenter: Presenter) -> Iterator[Answer]:
    path, is_report = paths.starting_at(start), presenter.format == "table"
    edges.joints.note_unset([step.frame for step in path])
    result = edges.along(path, inputs.notices)
    edges.compare(paths.loops(path))
    if not path and presenter.defaults.pose:
        result.translation = Translation(ORIGIN, "")
    if presenter.defaults.pose is None and not (is_report or presenter.is_for_get):
        _drop_translation(result, inputs)
    route, count = described(start, path), len(result.rows)
    if not is_report:
        result.rows.data |= {"name": [start] * count, "reference": [paths.goal] * count}
    if count > 1 or not is_report:
        inputs.notices.note(Tree.PATH(path=route))
    return _in_blocks(result, presenter, f"{start} in {paths.goal}", ReportLine("Path", route))


def _drop_translation(result: Rotations, inputs: Inputs) -> None:
    """As with any command, a record or a row of numbers is a pose only with --pose."""
    if result.translation and ops.anywhere(ops.largest(result.translation.vector) > 0):
        inputs.warn_of_translation("the result", fate="written")
    result.translation = None


def _in_blocks(result: Rotations, presenter: Presenter, heading: str, *remarks: ReportLine) -> Iterator[Answer]:
    count = len(result.rows)
    for first in range(0, count, BLOCK):
        yield presenter.answer(result.take(slice(first, first + BLOCK) if count > 1 else 0), heading, remarks=remarks)


def offered(words: Sequence[str], are_joints: bool) -> list[str]:
    """Return the names of the frames or the joints in any small files among some words, for the shell to complete."""
    frames: list[Frame] = []
    for path in (os.path.expanduser(word.removeprefix("@")) for word in words):
        if os.path.isfile(path) and os.path.getsize(path) <= MOST_BYTES_COMPLETED:
            with suppress(Problem):
                frames += reader.read(Source(path), ReadOptions(), Timing(), Notices(skip_bad=True))
    return [joint.name for frame in frames for joint in frame.joints] if are_joints else FrameTree(frames).names

"""presets and frame."""

from __future__ import annotations

from collections.abc import Iterator

from ..core import axes
from ..errors import InputError, Refusal, quoted
from ..forms import describe, grammar
from ..forms.presets import PRESETS, Axes, Preset
from ..forms.reframing import Change
from ..forms.rotations import Rows
from ..notices import Notices
from ..notices.results import AxisChange
from ..reader.inputs import Inputs
from ..write.answer import Answer, Item, ReportLine
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

TOOLS = {
    **{name: preset.axes for name, preset in PRESETS.items() if any(preset.axes)},
    "opengl": Axes("eus", camera="rub", of_cameras=True),  # y is up, and the eye looks along −z.
}
CAMERAS = {"rdf", "rub", *(name for name, tool in TOOLS.items() if tool.of_cameras)}


@command(Arguments("[NAME]..."), *options.TEXT_OUT, examples="rotcli presets\nrotcli presets kuka")
def presets(output: Output, words: tuple[str, ...]) -> Iterator[Answer]:
    """What each preset means: its formula, order and unit, which frame is the body, and the source.

    A preset goes wherever a spec does. NAME:angles, :quat, :matrix or :rotvec picks a part; without one, the count of
    numbers picks it on input, and output shows all.
    """
    output.only("table", "json")
    names = [grammar.parse(word)[0].tool for word in words]
    if not all(names):
        raise InputError(f"{quoted(words[names.index('')])} is a form, not a preset. See rotcli convert --help.")
    if not names and output.is_report:
        lines = [ReportLine(name, f"{preset.title}: {', '.join(preset.parts)}") for name, preset in PRESETS.items()]
        yield Answer("Presets and their parts\nrotcli presets NAME tells what one means.", [], Rows(), remarks=lines)
        return
    for preset in map(PRESETS.__getitem__, names or PRESETS):
        remarks = [ReportLine(title, text) for title, text in describe.facts(preset).items()]
        heading = f"{preset.name}: {preset.title}\nR is the active matrix: its columns are the body's axes."
        yield Answer(heading, _record(preset), Rows(), remarks=remarks, page=True)


def _axes(found: Axes) -> dict[str, str | None] | None:
    sets = {"world": found.world, "body": found.body, "camera": found.camera, "custom": found.custom}
    return {name: letters or None for name, letters in sets.items()} if any(sets.values()) else None


def _record(preset: Preset) -> list[Item]:
    parts = {
        name: {
            "spec": preset.parts[name].split()[0],
            "order": spec.labels,
            "unit": spec.unit or None,
            "formula": describe.meaning(spec),
        }
        for name, spec in grammar.parts(preset.name).items()
    }
    fields = {
        "name": preset.name,
        "title": preset.title,
        "parts": parts,
        "body": preset.body,
        "axes": _axes(preset.axes),
        "length": preset.length or None,
        "note": preset.note or None,
        "source": preset.source,
        "third_party": preset.third_party,
    }
    return [Item((key,), value) for key, value in fields.items()]


@command(
    Arguments("[A]", are_operands=True),
    Option("--world", "The change of reference axes, as in ned:enu.", "OLD:NEW", offers="axes"),
    Option("--body", "The change of body axes, as in frd:flu.", "OLD:NEW", offers="axes"),
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    examples="""rotcli euler 60 -20 10 | rotcli frame --world ned:enu --body frd:flu
    rotcli frame opk:1,2,30 --body opengl:opencv --to quat""",
)
def frame(
    inputs: Inputs, presenter: Presenter, notices: Notices, words: tuple[str, ...], world: str | None, body: str | None
) -> Iterator[Answer]:
    """The same attitude in other axes: W R Bᵀ, where W and B take old world and body coordinates to new ones.

    Three letters say where x, y and z point: north, south, east, west, up, down, or forward, back, left, right.
    Where the two kinds meet, forward is north. A tool's name, such as ros or opengl, stands for its axes. A change of
    handedness must be made on both sides.
    """
    if world is None and body is None:
        raise InputError("Give --world, --body or both, as in: rotcli frame --world ned:enu --body frd:flu")
    changes = {
        name: _change(notices, name, text) for name, text in (("world", world), ("body", body)) if text is not None
    }
    flips = [name for name, (old, new) in changes.items() if axes.handedness(old) != axes.handedness(new)]
    if len(flips) == 1 or len({axes.handedness(old) for old, _ in changes.values()}) > 1:
        raise Refusal(
            "The world and body axes would differ in handedness, which makes a reflection, not a rotation. "
            "Change the handedness of both --world and --body, or of neither."
        )
    change = Change(changes)
    for a in inputs.poses(inputs.single(words, "frame euler:60,-20,10 --world ned:enu --body frd:flu")):
        yield presenter.answer(change.applied(a), f"{a.rows.name} in other axes: {change}")


def _change(notices: Notices, option: str, text: str) -> tuple[str, str]:
    names = text.lower().partition(":")[::2]
    is_camera = option == "body" and not CAMERAS.isdisjoint(names)
    old, new = (_letters(name, option, is_camera) for name in names)
    if not (axes.handedness(old) and axes.handedness(new)):
        raise InputError(
            f"--{option} {quoted(text)} is not OLD:NEW, as in ned:enu. Each is three directions at right angles, "
            f"from n s e w u d or f b l r; or one of {', '.join(TOOLS)}."
        )
    with_body = [name for name in names if name in TOOLS and TOOLS[name].body not in ("", old)]
    if is_camera and old == new and with_body:  # As in ros:opencv, which is surely meant to change something.
        tool, body = with_body[0], TOOLS[with_body[0]].body
        old, new = (body if name == tool else old for name in names)
        notices.warn(AxisChange.BODY_FOR_CAMERA(text=text, tool=tool, axes=body, remedies=[("--body", f"{old}:{new}")]))
    elif names != (old, new):
        notices.note(AxisChange.TOOL(option=option, text=text, old=old, new=new))
    if set(old + new) & set("nsew") and set(old + new) & set("fblr"):
        notices.note(AxisChange.FORWARD_IS_NORTH(option=option, text=text))
    return old, new


def _letters(name: str, option: str, is_camera: bool) -> str:
    """Return the axes that a tool's name stands for. Beside a camera's axes, those are its camera's."""
    if name not in TOOLS:
        return name
    tool = TOOLS[name]
    if option == "body":
        return tool.camera if is_camera or not tool.body else tool.body
    if not tool.world:
        raise InputError(f"{name} does not fix its world's axes. Its camera's are {tool.camera}: use that, or --body.")
    return tool.world

"""align on two logs, and what diff --align shares with it."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import log_fit
from ..analysis.log_fit import Fit
from ..analysis.track import Track
from ..core import angles, axes, quaternion
from ..core.pose import Pose
from ..errors import InputError, plural, quoted
from ..forms import describe
from ..forms.poses import NO_TRANSLATION
from ..forms.rotations import Rotations, Rows, Translation
from ..forms.spec import Spec
from ..notices import Notices
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import Aspect, Timing
from ..write.answer import Answer, Item, Naming, Remark, figures, quantity
from ..write.presenter import Presenter

NEAR = 10.0  # Degrees from a relabelling of the axes, within which a fitted rotation is named after it.
WELL_KNOWN = {("world", "ned"): "NED against ENU", ("body", "flu"): "FLU against FRD"}


def fitted(
    inputs: Inputs, given: Sequence[Operand], timing: Timing, rate: float | None, parts: str | None, notices: Notices
) -> Fit:
    named = None if parts is None else parts.lower().split(",")
    if named and not set(named) <= set(log_fit.PARTS):
        raise InputError(f"--fit takes some of world,body,delay, not {quoted(parts)}.")
    if not named or "world" in named:
        inputs.allow_different(Aspect.REFERENCE_FRAME)
    a, b = (Track(inputs.poses(operand), timing, rate, inputs.notices) for operand in given)
    if inputs.options.defaults.pose and a.length is None and b.length is None:
        raise InputError(NO_TRANSLATION)
    return log_fit.fit(a, b, named, notices)


def answer(fit: Fit, presenter: Presenter, unit: str) -> Answer:
    sides = {"world": fit.model.world, "body": fit.model.body}
    parts = {side: _side(side, pose, fit, presenter) for side, pose in sides.items()}
    delay = quantity("delay", "Delay", "of B after A", [fit.model.delay], [""], "s", fit.model.delay)
    items = [*(item for part in parts.values() for item in part.items), delay, *_residual(fit, unit)]
    remarks = [Remark(side.capitalize(), text) for side, pose in sides.items() if (text := relabelling(side, pose))]
    bare = [*(item for part in parts.values() for item in part.bare or ()), delay]
    heading = f"B(t) = W · A(t − delay) · M, fitted to {plural(fit.after.size, 'pair')}\n"
    return Answer(f"{heading}W changes the world, and M the body", items, Rows(), remarks=remarks, bare=bare)


def _side(side: str, pose: Pose, fit: Fit, presenter: Presenter) -> Answer:
    """Return W or M as a record within the record."""
    rotations = Rotations.computed(pose.q, None, None if fit.length is None else Translation(pose.t, fit.length))
    brief = [Spec.of(name) for name in ("quat", "euler", "axis")] if presenter.format == "table" else None
    found = presenter.answer(rotations, "", specs=brief)

    def within(item: Item) -> Item:
        naming = Naming(item.naming.labels, item.naming.units, [f"{side}_{name}" for name in item.naming.columns])
        title = f"{'W' if side == 'world' else 'M'}, {item.title}"
        return item._replace(key=item.key and (side, *item.key), title=title, naming=naming)

    checks = Item((side, "checks"), rotations.checks)
    return found._replace(items=[*map(within, found.items), checks])


def _residual(fit: Fit, unit: str) -> list[Item]:
    rms, largest = (angles.convert(x, "rad", unit) for x in (fit.after.rms, fit.after.largest))
    before = angles.convert(fit.before.rms, "rad", unit) if fit.before else None
    meaning = "the angles that are left"
    if before is not None:
        meaning += f"; before the fit their RMS was {before:.4g}{describe.UNIT_SIGNS[unit]}"
    more = {"count": fit.after.size, "unique": fit.is_unique, "before": before}
    found = [figures("residual", "Residual", meaning, unit, {"rms": rms, "max": largest}, **more)]
    if fit.length is not None:
        distance = fit.after.distance
        found.append(quantity("residual.distance", "Distance", "its RMS", [distance], [""], fit.length, distance))
    return found


def relabelling(side: str, pose: Pose) -> str:
    """Return the name of the relabelling of axes that W or M is near, if it is near one."""
    start, family = ("enu", axes.COMPASS) if side == "world" else ("frd", axes.VEHICLE)
    q = pose.q if side == "world" else quaternion.conjugate(pose.q)  # Both then take A's coordinates to B's.
    apart = {
        name: quaternion.angle_of(quaternion.between(axes.turn(start, name), q), "deg")
        for name in axes.right_handed(family)
    }
    name = min(apart, key=apart.__getitem__)
    if apart[name] > NEAR:
        return ""
    text = f"B's x, y, z are A's {describe.relabelled(start, name)}"
    if name == start:
        text = "the same axes"
    elif (side, name) in WELL_KNOWN:
        text = f"{WELL_KNOWN[side, name]}: {text}"
    return f"{text}, and {apart[name]:.2g}° more" if apart[name] >= 0.005 else text


def sentence(fit: Fit) -> str:
    """Return a fit in a line."""
    world, body = (quaternion.angle_of(pose.q, "deg") for pose in (fit.model.world, fit.model.body))
    turns = f"a turn of the world by {world:.4g}°, one of the body by {body:.4g}°"
    return f"removed {turns}, and a delay of {fit.model.delay:.4g} s."

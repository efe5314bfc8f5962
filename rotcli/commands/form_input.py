"""The input of a form's command: which forms its numbers may be in, and the likely mistakes that get a warning."""

from __future__ import annotations

import re

from ..core import ops
from ..core.vector import Vector
from ..errors import InputError, typed
from ..forms.rotations import Reading
from ..forms.spec import Spec
from ..notices import Notices
from ..notices.results import Typed
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from ..reader.options import ReadOptions
from ..reader.words import TURN
from .conversion import flags_given
from .declare import UnreadValues

INVERSE_WORDS = ("inv", "invert", "inverse", "conj", "conjugate", "transpose")


def read_input(own: tuple[Spec, ...], inputs: Inputs, words: tuple[str, ...], example: str) -> Operand:
    """Return the input. Unless --from names a form, bare numbers are the command's own, or the angles of --seq."""
    flags = inputs.options.defaults
    angles = (Spec.of("euler"),) if flags.seq and own and not own[0].seq else ()
    if inputs.options.spec_is_explicit:
        _refuse_flags_for_preset(own, inputs.options)
    else:
        inputs.options = inputs.options._replace(specs=(*own, *angles))
    try:
        operand = inputs.values(words, example)
    except InputError as error:
        raise UnreadValues(error.problem, error.place, error.remedies) from None
    if operand.options.spec_is_explicit:
        return operand
    if angles and flags.applied(own[0]).size == len(flags.seq or ""):
        raise UnreadValues(
            f"With --seq, {own[0].size} numbers could be Euler angles or the values of {own[0]}. Specify which.",
            remedies=[("--from", "euler"), ("--from", str(own[0]))],
        )
    if operand.typed:
        _warn_of_likely_slips(operand.typed[0], words, inputs.notices)
    return operand


def _refuse_flags_for_preset(own: tuple[Spec, ...], options: ReadOptions) -> None:
    """--seq and --order would seem to change a preset, and do not. On their own form's command they are for that."""
    for flag, form in flags_given(options.defaults).items():
        presets = [spec.tool for spec in options.specs if spec.tool and spec.form.name == form]
        if presets and all(spec.form.name != form for spec in own):
            raise InputError(f"{flag} does not change --from {presets[0]}. Put the option in the spec, or in --to.")


def _warn_of_likely_slips(reading: Reading, words: tuple[str, ...], notices: Notices) -> None:
    """Some arguments can be read as given, and are more likely meant another way."""
    spec, values = reading.spec, reading.values
    if words[0] in INVERSE_WORDS and "=" not in " ".join(words):
        command = typed(["rotcli", "invert", spec.in_full, *words[1:]])
        notices.warn(Typed.INVERSE_AS_LABEL(word=words[0], command=command))
    if not reading.labelled and (turns := [word for word in words[1:-1] if re.fullmatch(TURN, word)]):
        notices.warn(Typed.TURN_AS_LABEL(word=turns[0]))
    if len(words) != 4 or spec.size != 4 or spec.tool:
        return
    if spec.form.name == "axis" and _is_angle_and_axis(values[0], values[1:]):
        notices.warn(Typed.ANGLE_FIRST(command=typed(["rotcli", "axis", *words[1:], words[0]])))
    if spec.form.name == "quat" and _is_angle_and_axis(values[3], values[:3]):
        notices.warn(Typed.ANGLE_IN_QUATERNION(command=typed(["rotcli", "quat", "--from", "axis", *words])))


def _is_angle_and_axis(number: float, others: Vector) -> bool:
    """Tell whether one number has the size of an angle in degrees, and three others that of a unit vector."""
    return bool(abs(number) >= 10 and 0 < ops.largest(others) <= 1)

"""What a reading leaves open. A default that could change the answer is an assumption, or a reason to refuse."""

from __future__ import annotations

from ...errors import Remedy, quoted
from ...forms.facts import Authority, Fact
from ...notices.reading import Assumed, Conflict, Refused
from ..fields import Fields
from ..options import ReadOptions
from . import precedence, score, vocabulary
from .hints import Hints
from .interpretation import Evidence, GroupedBy, Interpretation
from .names import has_phrase, parse
from .phrases import KNOWN_WORDS, form_named
from .placement import RPY, TILT

SCALAR_PLACES = (("--from", "quat:wxyz"), ("--from", "quat:xyzw"))
SEQUENCES = (("--from", "euler:321"), ("--from", "euler:xyz:extrinsic"))


def marked(reading: Interpretation, hints: Hints, fields: Fields, options: ReadOptions) -> Interpretation:
    """Return a reading with each open fact marked as assumed, or with the reason to refuse it."""
    spec = reading.spec
    is_bare = _is_bare(reading, fields, options)
    if spec.form.name == "quat":
        reading = _order_of_quaternion(reading, hints, is_bare)
    elif spec.form.square:
        reading = _sense_of_matrix(reading, hints, fields)
    elif spec.seq:
        reading = _roles_of_angles(_sequence(reading, fields, is_bare), hints, fields)
    elif not is_bare and _form_is_only_suggested(reading, options):
        remedies = [("--from", str(spec))]
        reading = reading.assuming("form", Assumed.FORM(columns=reading.label, spec=str(spec), remedies=remedies))
    return _columns(reading, fields, options)


def _is_bare(reading: Interpretation, fields: Fields, options: ReadOptions) -> bool:
    """Tell whether these are just numbers that the user has handed to a form, which assumes nothing.

    A variable's name changes nothing. But "rotation: [...]" is some program's field, in a convention of its own.
    """
    group = reading.group
    if not reading.matches_requested_form:
        return False
    if not group.stem and not group.roles:
        return bool(options.columns) or not any(reading.names)
    is_all = group.is_list and score.count_of_numbers(fields) <= len(group.columns) * group.repeats
    return is_all and vocabulary.ROTATION_FIELDS.isdisjoint(group.stem[-1:])


def _form_is_only_suggested(reading: Interpretation, options: ReadOptions) -> bool:
    has_telling_roles = bool(reading.group.roles) and set(reading.group.roles) != set(vocabulary.XYZ.roles)
    is_confirmed = options.spec_is_explicit or reading.spec.tool or has_telling_roles
    is_named = reading.evidence >= Evidence.STRONG and form_named(reading.group.stem) in (None, reading.spec.form.name)
    return not is_confirmed and not is_named


def _columns(reading: Interpretation, fields: Fields, options: ReadOptions) -> Interpretation:
    """Any three numbers pass the checks, so without a name that means a rotation the columns are a guess."""
    group = reading.group
    is_settled = options.columns or reading.evidence > Evidence.WEAK or score.can_fail_checks(reading)
    if is_settled or score.is_pose(reading) or not (group.stem or group.roles):
        return reading
    if score.count_of_numbers(fields) <= len(group.columns) * group.repeats:
        return reading
    remedy: Remedy = ("--select", reading.names[0])
    if fields.has_columns:
        remedy = ("--columns", ",".join(fields.names[column] for column in group.columns))
    doubt = Assumed.COLUMNS(columns=reading.label, remedies=[remedy])
    return reading.with_facts(Fact.assumed("columns", reading.label, doubt))


def _sequence(reading: Interpretation, fields: Fields, is_bare: bool) -> Interpretation:
    spec, pattern = reading.spec, reading.group.pattern
    if pattern in (vocabulary.GREEK_ANGLES, vocabulary.INITIALS) and not spec.tool:
        if not precedence.is_yaw_pitch_roll(spec):  # They stand for roll, pitch and yaw only in 3-2-1.
            return reading.with_notices(Refused.NAMES_DO_NOT_FIT(columns=reading.label, spec=str(spec)))
        if pattern is vocabulary.GREEK_ANGLES and not reading.facts["sequence"].is_stated:
            by_place = ",".join(str(column + 1) for column in reading.group.columns)
            remedies: list[Remedy] = [("--from", "euler:321")]
            remedies += [("--from", "euler:313", "--columns", by_place)] if fields.has_columns else []
            return reading.assuming("sequence", Assumed.GREEK_SEQUENCE(columns=reading.label, remedies=remedies))
    if reading.facts["sequence"].is_stated or _has_named_angles(reading) or is_bare:
        return reading
    if not reading.matches_requested_form:
        return reading.with_notices(Refused.NO_CONVENTION(columns=reading.label, remedies=SEQUENCES))
    doubt = Assumed.SEQUENCE(
        columns=reading.label, spec=str(spec), order=", ".join(spec.labels), remedies=[("--from", str(spec))]
    )
    return reading.assuming("sequence", doubt)


def _has_named_angles(reading: Interpretation) -> bool:
    """Roll, pitch and yaw ordinarily mean 3-2-1, which is no assumption."""
    is_named = reading.is_labelled and set(reading.facts["order"].value.split()) in (RPY, TILT)
    return is_named or "rpy" in reading.group.stem


def _roles_of_angles(reading: Interpretation, hints: Hints, fields: Fields) -> Interpretation:
    group = reading.group
    if group.pattern is vocabulary.TILT:
        return reading.with_facts(Fact.assumed("yaw", "0", Assumed.ZERO_YAW(columns=reading.label)))
    if group.pattern is vocabulary.ROLL_PITCH_YAW:
        name = fields.names[group.columns[2]]
        if set(parse(name).words) - set(group.stem) - KNOWN_WORDS - group.pattern.ignored:
            doubt = Assumed.ROLE(word=quoted(name), role="yaw", columns=reading.label)
            return reading.with_facts(Fact.assumed("yaw", name, doubt))
    elif not group.roles and (guess := hints.last("guessed role")):
        word, role = guess.value.split()
        return reading.assuming("order", Assumed.ROLE(word=quoted(word), role=role, columns=reading.label))
    return reading


def _order_of_quaternion(reading: Interpretation, hints: Hints, is_bare: bool) -> Interpretation:
    group, order = reading.group, reading.facts["order"]
    if order.is_stated:
        return reading
    is_numbered = group.grouped_by is GroupedBy.NUMBERING
    is_called_quaternion = "q" in group.stem or reading.facts["form"].is_from_input
    if any(has_phrase(group.stem, name) for name in vocabulary.USUALLY_SCALAR_LAST):
        return reading.with_notices(Refused.SCALAR_USUALLY_LAST(columns=reading.label, remedies=SCALAR_PLACES))
    either = Refused.SCALAR_EITHER(columns=reading.label, remedies=SCALAR_PLACES)
    if is_numbered and group.first == 1 and "q" in group.stem:
        return reading.with_notices(either)
    if not reading.matches_requested_form and not is_called_quaternion:
        return reading._replace(evidence=Evidence.WEAK).with_notices(either)
    if is_numbered and group.first == 0 and group.stem[-1:] == ("q",):  # But quaternion[0] may be just the first.
        return reading.with_facts(order._replace(source="the numbering from 0"))
    if group.rows == (1, 3):
        return reading.with_facts(order._replace(authority=Authority.VALUE, source="the brackets"))
    if is_bare and not hints.last("constructor"):  # Libraries differ on the order of Quat(...).
        return reading
    return reading.assuming("order", Assumed.SCALAR_FIRST(columns=reading.label, remedies=SCALAR_PLACES))


def _sense_of_matrix(reading: Interpretation, hints: Hints, fields: Fields) -> Interpretation:
    spec, sense = reading.spec, hints.last("sense")
    if sense and spec.is_active != (sense.value == "active"):
        reading = reading.with_notices(Conflict.SENSE(source=sense.source, sense=sense.value, spec=str(spec)))
    if reading.facts["form"].is_stated:
        return reading
    remedies = [("--from", "matrix"), ("--from", "dcm")]
    if fields.syntax == "table":
        either = Refused.EITHER_MATRIX(columns=reading.label, remedies=remedies)
        return reading._replace(evidence=Evidence.WEAK).with_notices(either)
    return reading.assuming("sense", Assumed.ACTIVE_MATRIX(columns=reading.label, remedies=remedies))

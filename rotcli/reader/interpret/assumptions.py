"""What a reading leaves open. A default that could change the answer is a warning, or a reason to refuse."""

from __future__ import annotations

from ...errors import quoted
from ...forms.facts import Authority
from ..fields import Fields
from . import fitting, precedence, vocabulary
from .candidate import Candidate, Evidence
from .groups import Bond
from .hints import Statements
from .names import ROTATION_WORDS, has_phrase, parse


def add(found: Candidate, said: Statements, fields: Fields) -> None:
    spec, named = found.spec, found.named(fields.names)
    is_open = {name for name, fact in found.facts.items() if fact.authority is Authority.DEFAULT}
    if spec.form.name == "quat" and "order" in is_open:
        _assume_scalar_first(found, named)
    if "sequence" in is_open and not _has_roll_pitch_yaw(found):
        _assume_sequence(found, named)
    if spec.form.square and "form" in is_open:
        _assume_active(found, named, fields)
    if found.group.form == "euler":
        _assume_heading_is_yaw(found, named, fields)
    if (sense := said.last("sense")) and spec.form.square and spec.is_active != (sense.value == "active"):
        found.warnings.append(f"{sense.source} says {sense.value}, and the matrix is read as {spec}, which is not.")
    if _are_initials_of_another_sequence(found):
        found.objection = f"{named} do not fit {spec}. To read them by position give --columns their numbers."


def _has_roll_pitch_yaw(found: Candidate) -> bool:
    is_named = found.is_labelled and set(found.facts["order"].value.split()) == fitting.RPY
    return is_named or "rpy" in found.group.stem


def _are_initials_of_another_sequence(found: Candidate) -> bool:
    """phi, theta and psi are roll, pitch and yaw only in 3-2-1."""
    is_usual = precedence.turns(found.spec.seq, found.spec.extrinsic) == precedence.ROLL_PITCH_YAW
    return set(found.group.roles) == fitting.RPY and not found.group.form and not found.spec.tool and not is_usual


def _assume_sequence(found: Candidate, named: str) -> None:
    if not found.is_users:
        found.objection = f"{named} name no sequence. Name their form with --from, as in --from euler:321."
    elif found.group.bond is Bond.NUMBERING:
        found.warnings.append(
            f"{named} name no sequence, and are read as {found.spec}. Say --seq, or use a preset such as bunge."
        )


def _assume_heading_is_yaw(found: Candidate, named: str, fields: Fields) -> None:
    name = fields.fields[found.group.columns[2]].name
    if set(parse(name).words) - set(found.group.stem) - ROTATION_WORDS - vocabulary.ROLL_PITCH_YAW.ignored:
        found.warnings.append(f"{quoted(name)} is taken as the yaw among {named}.")


def _assume_scalar_first(found: Candidate, named: str) -> None:
    group = found.group
    remedy = "Say which: --order wxyz or xyzw; as a spec, quat:wxyz or quat:xyzw."
    is_q = "q" in group.stem or found.facts["form"].authority >= Authority.INPUT
    if any(has_phrase(group.stem, name) for name in vocabulary.USUALLY_SCALAR_LAST):
        found.objection = f"{named} usually has the scalar last. {remedy}"
    elif group.bond is Bond.NUMBERING and group.first == 1 and "q" in group.stem:
        found.objection = f"q1 to q4 may have the scalar first or last. {remedy}"
    elif not found.is_users and not is_q:
        found.objection = f"{named} could be a quaternion, in an order that is not named. Use --from quat or quat:xyzw."
        found.evidence = Evidence.WEAK
    elif group.bond is Bond.NUMBERING and group.first == 0 and (found.is_users or "q" in group.stem):
        # q0 is the scalar wherever it is used; quaternion[0] may be just the first place in a list.
        found.facts["order"] = found.facts["order"]._replace(source="the numbering from 0")
    elif not found.is_users or (group.bond is Bond.NUMBERING and is_q):
        found.warnings.append(f"{named} is taken with the scalar first, though nothing says so. {remedy}")


def _assume_active(found: Candidate, named: str, fields: Fields) -> None:
    remedy = "Use --from matrix if it is the active R, or --from dcm if it is the passive C."
    if fields.syntax == "table":
        found.objection, found.evidence = f"{named} could be either kind of matrix. {remedy}", Evidence.WEAK
    else:
        found.warnings.append(f"{named} is taken as the active R, as written. {remedy}")

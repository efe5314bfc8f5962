"""How much speaks for a reading being the rotation: its names first, and where they are weak, its numbers."""

from __future__ import annotations

from ...forms import checks
from ...forms.facts import Authority
from .. import cells
from ..fields import Fields
from ..options import ReadOptions
from . import assumptions, fitting, vocabulary
from .candidate import Candidate, Evidence
from .hints import Statements
from .names import ROTATION_WORDS, parse

FAR = 0.3  # A tolerance that a mistyped rotation meets, and other numbers do not.
NEAR = 0.03  # A matrix that is only rounded too coarsely is reported, and not passed over.
VOTERS = 20  # Rows of the sample that get a vote.


def judge(found: Candidate, said: Statements, fields: Fields, request: ReadOptions, alone: bool) -> bool:
    """Weigh a reading, add what it assumes, and tell whether it could be a rotation at all."""
    group, stem = found.group, set(found.group.stem)
    units = [parse(fields.fields[column].name).unit for column in group.columns[:9]]
    if stem & vocabulary.OTHER_FORMS or (any(unit.per_time or unit.length for unit in units) and not _is_pose(found)):
        return False
    found.evidence = _evidence(found)
    if _means_something_else(found, alone):
        found.warnings.append(f"The name of {found.named(fields.names)} means something else than a rotation.")
        found.evidence = Evidence.WEAK
        if not (alone and found.is_users) or fields.syntax == "xml":
            return False
    if not _vote(found, fields, request, alone):
        return False
    assumptions.add(found, said, fields)
    return True


def _is_pose(found: Candidate) -> bool:
    return len(found.group.columns) > found.spec.size


def _evidence(found: Candidate) -> Evidence:
    group, spec = found.group, found.spec
    has_own_labels = bool(group.roles) and set(group.roles) == {name.lower() for name in spec.names} != fitting.XYZ
    has_telling_roles = bool(group.roles) and set(group.roles) != fitting.XYZ
    if found.facts["form"].authority >= Authority.INPUT or has_own_labels:
        return Evidence.STRONG
    return Evidence.NAMED if has_telling_roles or not ROTATION_WORDS.isdisjoint(group.stem) else Evidence.WEAK


def _means_something_else(found: Candidate, alone: bool) -> bool:
    stem = set(found.group.stem)
    if _is_pose(found):
        return bool(stem & (vocabulary.OTHER_QUANTITY - vocabulary.POSITION))
    others = vocabulary.OTHER_QUANTITY
    if found.evidence >= Evidence.NAMED:  # As in origin.rpy and joint.rotation.
        others -= vocabulary.POSITION | {"joint", "joints", "gps", "mag", "magnetic", "color", "colour"}
    is_initial = not alone and found.spec.size == 3 and bool(stem) and stem <= vocabulary.POSITION_INITIALS
    return bool(stem & others) or is_initial


def _vote(found: Candidate, fields: Fields, request: ReadOptions, alone: bool) -> bool:
    """Let the numbers speak, where the names do not."""
    group, spec = found.group, found.spec
    if set(group.roles) == fitting.XYZ and spec.names and found.evidence is Evidence.WEAK:
        return set(spec.names) == fitting.XYZ and (
            alone or _may_be_angles(found, fields)
        )  # KUKA's X Y Z are no angles.
    if alone and found.is_users:
        return fields.syntax != "xml" or found.evidence >= Evidence.NAMED
    can_fail = spec.form.name == "quat" or (spec.form.entries is not None and spec.dim == 3)
    if not can_fail:
        return found.evidence >= Evidence.NAMED or _may_be_angles(found, fields)
    if found.evidence is Evidence.WEAK or found.facts["form"].authority is Authority.DEFAULT:
        found.by_numbers = True
        is_nearly_a_matrix = spec.form.square and fields.syntax != "table" and _passes(found, fields, NEAR)
        if not is_nearly_a_matrix and not _passes(found, fields, request.tol):
            found.evidence = Evidence.DOUBTFUL
            return spec.form.square and found.is_users
    is_vague = spec.form.square or ROTATION_WORDS.isdisjoint(group.stem)
    if is_vague and set(group.stem) - ROTATION_WORDS and not _passes(found, fields, FAR):
        found.evidence = Evidence.DOUBTFUL
    return True


def _may_be_angles(found: Candidate, fields: Fields) -> bool:
    """Any three numbers pass the checks, so without a name that means angles they are read only with a warning."""
    group = found.group
    if fields.syntax == "xml" or (group.roles and (group.stem or _count_of_numbers(fields) > 4)):
        return False
    is_all = _count_of_numbers(fields) == len(group.columns)
    if not is_all and not _is_pose(found) and (group.stem or group.roles):
        found.warnings.append(f"No name says that {found.named(fields.names)} are the rotation; only their count fits.")
    return True


def _count_of_numbers(fields: Fields) -> int:
    return sum(map(cells.is_number, fields.sample[0][:100])) if fields.sample else len(fields.fields)


def _passes(found: Candidate, fields: Fields, tol: float) -> bool:
    rows = [row for row in found.sample(fields.sample[:VOTERS]) if row and any(row)]
    return 2 * sum(checks.passes(found.spec, row, tol) for row in rows) > len(rows)

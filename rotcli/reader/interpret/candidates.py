"""Which groups of fields could be a rotation, and how much speaks for each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...core import matrix
from ...forms import grammar
from ...forms.defaults import Defaults
from ...forms.facts import Authority, Fact
from ...forms.spec import Spec
from .. import expression
from ..fields import Fields
from ..options import ReadOptions
from . import fitting, groups, hints, quantities, score, vocabulary
from .candidate import Candidate, Evidence
from .groups import Bond, Group
from .hints import Statements
from .vocabulary import Pattern

SOLE_FORMS = ("quat", "euler", "opk", "rotvec", "mrp", "gibbs", "axis", "pivot", "skew", "dcm", "matrix", "swing-twist")


def find(fields: Fields, request: ReadOptions) -> list[Candidate]:
    """Return the best reading of each set of columns."""
    found: dict[frozenset[int], Candidate] = {}
    for group in groups.find(fields, _patterns(request)):
        candidate = of_group(group, fields, request)
        known = found.get(frozenset(group.columns))
        if candidate and (known is None or (candidate.is_users, candidate.evidence) > (known.is_users, known.evidence)):
            found[frozenset(group.columns)] = candidate
    strong = {column for c in found.values() if c.evidence is Evidence.STRONG and c.is_users for column in c.columns}
    return [c for c in found.values() if c.evidence is Evidence.STRONG or strong.isdisjoint(c.columns)]


def among(columns: Sequence[int], fields: Fields, request: ReadOptions) -> Candidate | None:
    """Return the reading of just these columns, if their names say which is which."""
    for group in groups.find(fields, _patterns(request), only=set(columns)):
        is_named = (
            group.bond in (Bond.ROLES, Bond.ENTRIES) or not request.specs or hints.order_named(group.stem, len(columns))
        )
        if is_named and set(group.columns) == set(columns) and (found := of_group(group, fields, request, chosen=True)):
            return found
    return None


def _patterns(request: ReadOptions) -> list[Pattern]:
    if not request.is_for_rotation:
        return quantities.patterns(request.specs)
    labelled = [spec for spec in request.specs if spec.names and not {*spec.names} <= {*"xyzXYZW"}]
    own = [Pattern("", {name.lower(): name for name in spec.names}, _ignored(spec), True) for spec in labelled]
    return [*vocabulary.PATTERNS, *own]


def _ignored(spec: Spec) -> frozenset[str]:
    return frozenset() if "angle" in spec.names[0].lower() else frozenset({"angle"})


def of_group(group: Group, fields: Fields, request: ReadOptions, chosen: bool = False) -> Candidate | None:
    """Return a group as one rotation, or as one in each of its rows. ``chosen`` is for the columns of --columns."""
    alone = chosen or len(group.columns) == len(fields.fields)
    for version, repeats in _versions(group, fields, request):
        said = _statements(version, fields, request, alone)
        for found in _readings(version, said, fields, request):
            found.repeats = repeats
            judge = score.judge if request.is_for_rotation else quantities.judge
            if judge(found, said, fields, request, alone) or chosen:
                _warn_of_a_matrix_as_rows(found, fields, request)
                return found
    return None


def _versions(group: Group, fields: Fields, request: ReadOptions) -> list[tuple[Group, int]]:
    """Return a list as a whole and as its first row, in the order in which to try them."""
    whole = (group, 1)
    height, width = len(group.rows), group.rows[0] if group.rows else 0
    if group.bond is not Bond.LIST or height < 2 or set(group.rows) != {width}:
        return [whole]
    first_row = (group._replace(columns=group.columns[:width], rows=(width,)), height)
    has_matrix_shape = height <= width <= height + 1
    is_named_matrix = bool(group.stem) and request.is_for_rotation and is_matrix(_rows_of(group, fields))
    takes_matrix = any(spec.form.square and height * width in spec.layouts for spec in request.flagged)
    if has_matrix_shape and (takes_matrix or is_named_matrix):
        return [whole, first_row] if not request.takes(width) or is_named_matrix else [whole]
    return [first_row] if request.takes(width) else [whole, first_row]


def _statements(group: Group, fields: Fields, request: ReadOptions, alone: bool) -> Statements:
    is_rate = any(spec.form.name == "gyro" for spec in request.specs)
    is_flat_pose = group.bond is Bond.LIST and len(group.columns) in (6, 7) and request.is_for_rotation
    subject = hints.Subject(group.stem, len(group.columns) - (3 if is_flat_pose else 0), alone, is_rate)
    said = hints.statements((r for column in group.columns[:9] for r in fields.fields[column].remarks), subject)
    if not request.is_for_rotation:
        said.facts = [fact for fact in said.facts if fact.name in ("unit", "layout")]
    elif group.roles:
        said.facts = [fact for fact in said.facts if fact.name != "order" and not (group.form and fact.name == "form")]
    return said


def _form(group: Group, said: Statements) -> Fact | None:
    """Return the form that the input gives a group."""
    if group.form:
        return Fact("form", group.form, Authority.VALUE, "the names")
    if order := said.last("order"):
        forms = {"w": "quat", "roll": "euler", "omega": "opk"}
        return order._replace(name="form", value=next(forms[role] for role in order.value.split() if role in forms))
    return said.last("form")


def _readings(group: Group, said: Statements, fields: Fields, request: ReadOptions) -> Iterator[Candidate]:
    """Yield the group under each spec that it fits: the user's first, and then the one that it names itself."""
    if marked := said.last("spec"):
        if found := fitting.fit(group, grammar.parse(marked.value)[0], said, fields, Defaults()):
            found.is_users = any((s.form, s.tool) == (found.spec.form, found.spec.tool) for s in request.specs)
            found.facts = {
                name: fact._replace(authority=Authority.INPUT, source=marked.source)
                for name, fact in found.facts.items()
            }
            yield found
        return
    form = _form(group, said) if request.is_for_rotation else None
    if form and _is_vague(form, group):
        form = None
    suited = [spec for spec in request.specs if form is None or _suits(spec, form.value)]
    exact_first = sorted(suited, key=lambda spec: request.defaults.applied(spec).size != len(group.columns))
    fits = [found for spec in exact_first if (found := fitting.fit(group, spec, said, fields, request.defaults))]
    for found in fits:
        found.facts |= {"form": form._replace(value=found.spec.form.name)} if form else {}
        yield found
    if request.is_for_rotation and not fits and (found := _inferred(group, form, said, fields, request)):
        if form and any(spec.form.name == form.value for spec in suited):
            found.objection = (
                f"{found.named(fields.names)} do not fit {request.flagged[0]}. "
                "To convert them use convert --to; to read them by position give --columns their numbers."
            )
        yield found


def _is_vague(form: Fact, group: Group) -> bool:
    """Any array may be called a matrix, and any value q; the count must bear such a word out."""
    if form.value == "matrix":
        return len(group.columns) < 9
    return form.value == "quat" and len(group.columns) != 4 and "q" in group.stem


def _suits(spec: Spec, form: str) -> bool:
    is_kind_of = (form == "matrix" and spec.form.square) or (form == "euler" and spec.form.name == "opk")
    return spec.form.name == form or is_kind_of


def _inferred(
    group: Group, form: Fact | None, said: Statements, fields: Fields, request: ReadOptions
) -> Candidate | None:
    """Return a group in a form that the user did not name."""
    is_named = bool(group.stem) or group.bond is Bond.ENTRIES
    by_count = {4: "quat", 9: "matrix", 12: "matrix", 16: "matrix"}.get(len(group.columns)) if is_named else None
    name = form.value if form else by_count
    if name not in SOLE_FORMS or (group.roles and not form):
        return None
    flags = request.defaults
    if name == "euler" and request.output_takes_sequence:
        flags = flags._replace(seq=None, extrinsic=False)
    found = fitting.fit(group, Spec.of(name), said, fields, flags)
    if found is None:
        return None
    found.is_users = False
    found.facts["form"] = form or Fact("form", name, Authority.DEFAULT, "the checks")
    flagged = request.defaults.applied(Spec.of(name))
    if flagged != flags.applied(Spec.of(name)) and sorted(flagged.seq) == list("123"):
        found.warnings.append(
            f"{found.named(fields.names)} are read as {found.spec}, and the sequence that was given is for the "
            f"output. To read them in it, use --from {flagged}."
        )
    return found


def _rows_of(group: Group, fields: Fields) -> list[list[str]]:
    cells, width = fields.cells(group.columns)[0], group.rows[0]
    return [cells[i : i + width] for i in range(0, len(cells), width)]


def is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Tell whether the first rows of some numbers are a rotation matrix, or a pose."""
    block = [expression.plain(cell) for row in rows[:3] if len(row) in (3, 4) for cell in row[:3]]
    if len(block) != 9 or any(x is None or abs(x) > 2 for x in block):
        return False
    return bool(matrix.orthogonality(block) <= 0.03 and matrix.determinant(block) > 0)


def _warn_of_a_matrix_as_rows(found: Candidate, fields: Fields, request: ReadOptions) -> None:
    group = found.group
    if (
        group.bond is not Bond.LIST
        or not request.is_for_rotation
        or len(group.columns) != len(fields.fields) // found.repeats
    ):
        return
    width, cells = len(group.columns), fields.sample[0] if fields.sample else []
    rows = fields.sample if found.repeats == 1 else [cells[i : i + width] for i in range(0, len(cells), width)]
    if is_matrix(rows) and request.takes_matrices:
        found.objection = "The rows are those of several matrices. Give one, or pipe them in with a blank line between."
    elif is_matrix(rows):
        found.warnings.append(
            f"Each row is read as {found.spec}, but together they are a valid matrix or pose. "
            "If that is meant, use the matrix command."
        )

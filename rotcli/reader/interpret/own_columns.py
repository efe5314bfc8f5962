"""The columns of a CSV file that rotcli wrote."""

from __future__ import annotations

from contextlib import suppress

from ...core.angles import UNITS
from ...errors import InputError
from ...forms import grammar
from ...forms.record import best_first
from ...forms.spec import Spec
from ..fields import Fields
from ..options import ReadOptions
from .interpretation import Evidence, Group, GroupedBy, Interpretation, Position, Values
from .precedence import stated_facts

MOST_OPTIONS = 8  # Words of a spec at the start of a column's name.
TRANSLATION = ("translation_x", "translation_y", "translation_z")


def find(fields: Fields, options: ReadOptions) -> Interpretation | None:
    if not fields.has_columns:
        return None
    index = {name.lower(): i for i, name in reversed(list(enumerate(fields.names)))}
    specs = _specs(index) if options.is_for_rotation else [s for s in options.specs if s.form.name == "vector"]
    forms = [
        Values(spec, tuple(index[name.lower()] for name in spec.columns))
        for spec in best_first(specs)
        if spec.size <= len(index) and all(name.lower() in index for name in spec.columns)
    ]
    if not forms:
        return None
    best, end = forms[0], max(column for values in forms for column in values.columns) + 1
    translation = tuple(i for i in range(end, len(fields)) if fields.names[i].startswith(TRANSLATION))
    is_plain_quaternion = [str(values.spec) for values in forms] == ["quat"]
    if is_plain_quaternion and (options.spec_is_explicit or any(fields.names[end + len(translation) :])):
        return None  # Anyone may write quat_w to quat_z, but rotcli writes them last, or before its hidden meta.
    name = best.spec.tool or best.spec.form.name
    return Interpretation(
        Group(GroupedBy.ROLES, (name,), best.columns),
        best,
        stated_facts(best.spec, "the names"),
        names=tuple(fields.names[column] for column in best.columns),
        evidence=Evidence.STATED,
        position=Position(translation) if len(translation) == 3 else None,
        recorded=tuple(forms),
        name=name,
    )


def _specs(names: dict[str, int]) -> list[Spec]:
    """Return each spec that some column's name could start with, in each unit."""
    specs: list[Spec] = []
    for text in dict.fromkeys(text for name in names for text in _spec_texts(name)):
        with suppress(InputError):
            specs += [spec.in_unit(unit) for spec in grammar.parse(text) for unit in (UNITS if spec.unit else [None])]
    return list(dict.fromkeys(specs))


def _spec_texts(name: str) -> list[str]:
    """euler_313_z1_deg gives euler and euler:313."""
    words = name.replace("direction_", "direction-").replace("swing_twist", "swing-twist").split("_")
    if words[0] not in grammar.NAMES:
        return []
    options = enumerate(words[: min(len(words), MOST_OPTIONS) - 1], 1)
    return [":".join(words[:end]) for end, word in options if len(word) == 3 or not word.isdigit()]

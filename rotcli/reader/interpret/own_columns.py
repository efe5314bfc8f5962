"""The forms in the header of a CSV file that rotcli wrote."""

from __future__ import annotations

from contextlib import suppress

from ...core.angles import UNITS
from ...errors import InputError
from ...forms import grammar
from ...forms.spec import Spec
from ..fields import Fields
from .candidate import Candidate, Evidence
from .groups import Bond, Group
from .own_keys import best_first, facts

MOST_OPTIONS = 8  # Words of a spec at the start of a column's name.


def find(fields: Fields) -> Candidate | None:
    index = {text.lower(): i for i, text in reversed(list(enumerate(fields.names)))}
    forms: dict[Spec, tuple[int, ...]] = {}
    for text in dict.fromkeys(spec for name in index for spec in _spec_texts(name)):
        with suppress(InputError):
            for spec in dict.fromkeys(spec.in_unit(unit) for spec in grammar.parse(text) for unit in UNITS):
                if spec.size <= len(index) and all(name.lower() in index for name in spec.columns):
                    forms[spec] = tuple(index[name.lower()] for name in spec.columns)
    if not forms:
        return None
    recorded = {spec: forms[spec] for spec in best_first(forms)}
    spec, found = next(iter(recorded.items()))
    group = Group(Bond.ROLES, (spec.tool or spec.form.name,), found)
    return Candidate(group, spec, found, facts(spec, "the names"), evidence=Evidence.STRONG, recorded=recorded)


def _spec_texts(name: str) -> list[str]:
    """Return each spec that a column's name could start with: euler_313_z1_deg gives euler and euler:313."""
    words = name.replace("direction_", "direction-").replace("swing_twist", "swing-twist").split("_")
    if words[0] not in grammar.NAMES:
        return []
    ends = [
        end
        for end in range(1, min(len(words), MOST_OPTIONS))
        if len(words[end - 1]) == 3 or not words[end - 1].isdigit()
    ]
    return [":".join(words[:end]) for end in ends]

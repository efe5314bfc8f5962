"""Which translation goes with which rotation, in a document that holds many of each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ..fields import Field, Fields
from ..interpret import groups, names, position, vocabulary
from ..interpret.candidate import Candidate

NO_OWNER = names.ROTATION_WORDS | position.POSITION_WORDS | {"r", "x", "y", "z", "data", "rotations", "translations"}


def add_translations(found: Sequence[tuple[str, Candidate]], fields: Fields) -> None:
    """Give each rotation, which comes with its path, the translation that is its own. Some have none."""
    bare = [(path, choice) for path, choice in found if not choice.position]
    for path, choice in found:
        if choice.position:  # It is a whole pose, such as a 4×4.
            position.add(choice, fields, True)
        elif choice.repeats == 1:
            _add_by_owner(choice, path, [other for name, other in bare if _owner(name) == _owner(path)], fields)
            if not choice.takes_position:
                _add_by_place(choice, path, [name for name, other in found if other is not choice], fields)


@lru_cache(4096)
def _owner(path: str) -> tuple[str, ...]:
    """Return whose value a path is: 3.cam_R_m2c and 3.cam_t_m2c have one owner, and R1 and T have two."""
    return tuple(word for word in names.split(path) if word not in NO_OWNER)


def _add_by_owner(choice: Candidate, path: str, namesakes: list[Candidate], fields: Fields) -> None:
    owned = _only(fields, {i for i, field in enumerate(fields.fields) if _owner(field.name) == _owner(path)})
    if len(namesakes) > 1:  # As XML's repeated elements are. They pair in order, if each has one.
        taken = {column for other in namesakes for column in other.columns}
        triples = {g.columns for g in groups.find(owned, vocabulary.POSITIONS) if len(g.columns) == 3}
        free = sorted(columns for columns in triples if taken.isdisjoint(columns))
        if len(free) != len(namesakes):
            return
        owned = _only(fields, set(free[namesakes.index(choice)]))
    position.add(choice, owned, True)


def _add_by_place(choice: Candidate, path: str, others: list[str], fields: Fields) -> None:
    """Look in ever larger members around a rotation, for as long as it is the only one in them."""
    keys = path.split(".")
    for depth in reversed(range(len(keys))):
        start = "".join(f"{key}." for key in keys[:depth])
        if choice.takes_position or any(other.startswith(start) for other in others):
            return
        within = {i for i, field in enumerate(fields.fields) if field.name.startswith(start)}
        position.add(choice, _only(fields, within), True)


def _only(fields: Fields, columns: set[int]) -> Fields:
    """Return the fields with no name or list but those of some columns."""
    nameless = Field("")
    kept = [field if i in columns else nameless for i, field in enumerate(fields.fields)]
    return replace(fields, fields=kept, lists=[written for written in fields.lists if written.columns[0] in columns])

"""Which fields belong together: by the roles in their names, by their numbering, or as one written list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from functools import cache
from typing import NamedTuple, TypeAlias

from ..fields import Fields
from . import vocabulary
from .names import Name, parse, split
from .vocabulary import Pattern

Words: TypeAlias = tuple[str, ...]
MATRIX_SHAPES = ((4, 4), (3, 4), (3, 3))


class Bond(Enum):
    """What holds a group together."""

    ROLES = "roles"  # q_w, q_x, q_y, q_z.
    ENTRIES = "entries"  # r11 to r33.
    NUMBERING = "numbering"  # angle1, angle2, angle3.
    LIST = "list"  # [1, 2, 3], or a row with no header.


class Group(NamedTuple):
    bond: Bond
    stem: Words  # What their names share: q_w, q_x, q_y and q_z have the stem "q".
    columns: tuple[int, ...]
    roles: Words = ()  # Of each column.
    form: str = ""  # The one that the roles show.
    rows: tuple[int, ...] = ()  # The length of each row of a list, or of a matrix.
    wrapped: bool = False
    first: int = 0  # Of the numbering.


def find(fields: Fields, patterns: Iterable[Pattern], only: set[int] | None = None) -> list[Group]:
    """Return every group. A column may be in several, but x, y and z of a quaternion are no vector."""
    listed = {column for written in fields.lists for column in written.columns}
    names = {i: parse(field.name) for i, field in enumerate(fields.fields) if i not in listed}
    if only is not None:
        names = {i: name for i, name in names.items() if i in only}
    found: list[Group] = []
    for pattern in patterns:
        for group in by_roles(names, pattern):
            is_part = any(other.form and set(group.columns) < set(other.columns) for other in found)
            if not is_part and not _is_false_quaternion(group, names):
                found.append(group)
    found += _qualified_heading(names, found)
    found += _entries(names) + _numbered(names)
    for written in fields.lists:
        stem = parse(written.name).words
        found.append(Group(Bond.LIST, stem, tuple(written.columns), rows=written.rows, wrapped=written.wrapped))
    return _with_basis(found)


def _with_basis(found: list[Group]) -> list[Group]:
    """Make one matrix of the lists X, Y and Z, which are its columns, as Godot prints a basis."""
    lists = [g for g in found if g.bond is Bond.LIST and len(g.columns) == 3 and g.stem in (("x",), ("y",), ("z",))]
    if [group.stem for group in lists] != [("x",), ("y",), ("z",)]:
        return found
    entries = tuple(column for row in zip(*(group.columns for group in lists)) for column in row)
    return [*(g for g in found if g not in lists), Group(Bond.ENTRIES, ("matrix",), entries, rows=(3, 3, 3))]


def by_roles(names: Mapping[int, Name], pattern: Pattern) -> list[Group]:
    """Return each set of columns whose names differ only in the pattern's roles, and have them all."""
    found = []
    for stem, by_role in _columns_by_stem(names, pattern).items():
        if all(by_role):
            for columns in _sets(by_role, pattern.adjacent):
                found.append(Group(Bond.ROLES, stem, columns, tuple(pattern.roles), pattern.form))
    return found


@cache
def _spellings(texts: str) -> list[Words]:
    return [tuple(split(text)) for text in texts.split("|")]


def _columns_by_stem(names: Mapping[int, Name], pattern: Pattern) -> dict[Words, list[list[int]]]:
    spellings = [_spellings(texts) for texts in pattern.roles.values()]
    telling = {word for role in spellings for spelling in role for word in spelling}
    stems: dict[Words, list[list[int]]] = {}
    for column, name in names.items():
        for slot, role in enumerate(() if telling.isdisjoint(name.words) else spellings):
            rest = [stem for spelling in role if (stem := _without(name.words, spelling)) is not None]
            if rest:
                stem = tuple(word for word in rest[0] if word not in pattern.ignored)
                stems.setdefault(stem, [[] for _ in spellings])[slot].append(column)
    return stems


def _sets(by_role: list[list[int]], adjacent: bool) -> list[tuple[int, ...]]:
    """A name that occurs twice gives two sets, so that nothing chooses between them in silence."""
    if len(set(map(len, by_role))) == 1:
        sets = list(zip(*by_role))
    else:
        sets = [tuple(columns[end] for columns in by_role) for end in (0, -1)]
    sets = [columns for columns in sets if len(set(columns)) == len(by_role)]
    side_by_side = [columns for columns in sets if max(columns) - min(columns) < len(columns)]
    return (side_by_side or sets) if adjacent else sets


def _without(words: Words, part: Words) -> Words | None:
    for i in range(len(words) - len(part), -1, -1):
        if words[i : i + len(part)] == part:
            return words[:i] + words[i + len(part) :]
    return None


def _is_false_quaternion(group: Group, names: Mapping[int, Name]) -> bool:
    if group.form != "quat" or "q" in group.stem or names[group.columns[1]].words != (*group.stem, "x"):
        return False
    return any(other.stem == group.stem for pattern in vocabulary.NOT_A_SCALAR for other in by_roles(names, pattern))


def _qualified_heading(names: Mapping[int, Name], found: Sequence[Group]) -> list[Group]:
    """Return a roll and a pitch of one stem with the only yaw there is, though that has another: gps_heading."""
    taken = {column for group in found if group.form for column in group.columns}
    free = {column: name for column, name in names.items() if column not in taken and not name.unit.per_time}
    stems = _columns_by_stem(free, vocabulary.ROLL_PITCH_YAW)
    excluded = vocabulary.RATE | vocabulary.SECONDARY | (vocabulary.OTHER_QUANTITY - {"gps", "mag", "magnetic"})
    stems = {stem: by_role for stem, by_role in stems.items() if excluded.isdisjoint(stem)}
    tilts = [(stem, (*roll, *pitch)) for stem, (roll, pitch, _) in stems.items() if len(roll) == len(pitch) == 1]
    yaws = [column for _, _, yaw in stems.values() for column in yaw]
    if len(tilts) != 1 or len(yaws) != 1:
        return []
    stem, columns = tilts[0]
    return [Group(Bond.ROLES, stem, (*columns, *yaws), tuple(vocabulary.ROLL_PITCH_YAW.roles), "euler")]


def _endings(names: Mapping[int, Name]) -> Iterator[tuple[Words, list[tuple[str, int]]]]:
    """Yield each stem that is followed by numbers, with those numbers and their columns."""
    stems: dict[Words, list[tuple[str, int]]] = {}
    for column, name in names.items():
        if name.words and name.words[-1].isdigit():
            stems.setdefault(name.words[:-1], []).append((name.words[-1], column))
    yield from stems.items()


def _entries(names: Mapping[int, Name]) -> list[Group]:
    found = []
    for stem, endings in _endings(names):
        columns = dict(endings)
        for (height, width), first in [(shape, first) for shape in MATRIX_SHAPES for first in (0, 1)]:
            keys = [f"{i + first}{j + first}" for i in range(height) for j in range(width)]
            if set(keys) <= set(columns) and len(endings) <= 16:
                found.append(Group(Bond.ENTRIES, stem, tuple(columns[key] for key in keys), rows=(width,) * height))
                break
    return found


def _numbered(names: Mapping[int, Name]) -> list[Group]:
    """Return each set of columns that counts up from 0 or 1."""
    found = []
    for stem, endings in _endings(names):
        numbers, columns = zip(*sorted((int(number), column) for number, column in endings))
        counts_up = numbers[0] in (0, 1) and numbers == tuple(range(numbers[0], numbers[0] + len(numbers)))
        if counts_up and len(numbers) > 1 and stem != ("column",):
            found.append(Group(Bond.NUMBERING, stem, columns, first=numbers[0]))
    return found

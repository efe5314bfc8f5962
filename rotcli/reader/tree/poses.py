"""Which translation goes with which rotation, in a document that holds many of each."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..fields import Field, Fields
from ..interpret import names, position
from ..interpret.interpretation import Group, Interpretation, Position
from ..interpret.units import Unit
from ..named_rows import Named

NO_OWNER = names.ROTATION_WORDS | position.POSITION_WORDS | {"r", "x", "y", "z", "data"}


def path_of(reading: Interpretation, fields: Fields) -> str:
    """Return the part of their paths that a rotation's values share. OpenCV's R.data is just R."""
    paths = [name.split(".") for name in dict.fromkeys(fields.names[column] for column in reading.columns)]
    shared = next((i for i, keys in enumerate(zip(*paths)) if len(set(keys)) > 1), len(paths[0]))
    return ".".join(paths[0][:shared]).removesuffix(".data") or " ".join(reading.group.stem)


def with_translations(readings: Sequence[Interpretation], fields: Fields, pose: bool | None) -> list[Interpretation]:
    """Give each rotation the translation that is its own. Some have none."""
    taken = {column for reading in readings for column in reading.group.columns}
    positions = (
        [group for group in position.named_positions(fields) if taken.isdisjoint(group.columns)] if readings else []
    )
    if not pose:
        return [position.attached(reading, positions, fields, pose) for reading in readings]
    paths = [path_of(reading, fields) for reading in readings]
    return [
        position.attached(reading, _own_positions(i, readings, paths, positions, fields), fields, pose)
        for i, reading in enumerate(readings)
    ]


def _own_positions(
    index: int, readings: Sequence[Interpretation], paths: Sequence[str], positions: Sequence[Group], fields: Fields
) -> list[Group]:
    if readings[index].group.repeats > 1:
        return []
    owner = _owner(paths[index])
    owned = sorted(
        (group for group in positions if _owner(fields.names[group.columns[0]]) == owner),
        key=lambda group: group.columns,
    )
    namesakes = [i for i, reading in enumerate(readings) if not reading.position and _owner(paths[i]) == owner]
    if len(namesakes) > 1:  # As XML's repeated elements are. They pair in order, if each has one.
        owned = [owned[namesakes.index(index)]] if len(owned) == len(namesakes) and index in namesakes else []
    return owned or _nearby(paths[index], [*paths[:index], *paths[index + 1 :]], positions, fields)


@lru_cache(4096)
def _owner(path: str) -> tuple[str, ...]:
    """Return whose value a path is: 3.cam_R_m2c and 3.cam_t_m2c have one owner, and R1 and T have two."""
    return tuple(word for word in names.split(path) if word not in NO_OWNER)


def _nearby(path: str, others: Sequence[str], positions: Sequence[Group], fields: Fields) -> list[Group]:
    """Look in ever larger members around a rotation, for as long as it is the only one in them."""
    keys = path.split(".")
    for depth in reversed(range(len(keys))):
        start = "".join(f"{key}." for key in keys[:depth])
        if any(other.startswith(start) for other in others):
            break
        if within := [group for group in positions if fields.names[group.columns[0]].startswith(start)]:
            return within
    return []


def with_origins(rows: Sequence[Named]) -> list[Named]:
    """Give the rows that have no translation three more cells, of zero, in the unit of the others."""
    unit = next(row.reading.position.unit for row in rows if row.reading.position and row.reading.position.is_taken)

    def at_origin(row: Named) -> Named:
        width = len(row.fields)
        origin = Position(tuple(range(width, width + 3)), (Unit(length=unit),) * 3, unit, is_taken=True)
        fields = Fields(
            [*row.fields.fields, *[Field("")] * 3], [[*row.fields.sample[0], *"000"]], (), row.fields.syntax
        )
        return row._replace(fields=fields, reading=row.reading._replace(position=origin))

    return [row if row.reading.position and row.reading.position.is_taken else at_origin(row) for row in rows]

"""Readings from a file or stdin, which may hold JSON, a table, or pasted text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain
from math import tau

from ..core import ops
from ..errors import InputError, Notices
from ..forms.rotations import Reading
from .request import Want
from .source import Source


def readings(source: Source, want: Want, notices: Notices) -> Iterator[Reading]:
    """Yield the blocks of a source, and at its end say if its degrees look like radians."""
    rows, reach, labelled = 0, 0.0, False
    for reading in _blocks(source, want, notices):
        spec = reading.spec
        reading.rows.name = source.name
        rows += len(reading.rows)
        labelled = labelled or reading.labelled
        if spec.unit != "deg" or "unit" in spec.stated or spec.tool or not want.rotation:
            reach = tau + 1
        elif reach <= tau:
            size = ops.largest([x for x, unit in zip(reading.values, spec.units) if unit])
            reach = max(reach, size.max() if ops.is_column(size) else size)
        yield reading
    if not rows:
        raise InputError(f"{source.name} has no rows{' that could be read' * notices.skip_bad}. Check the input.")
    if 0 < reach <= tau and (rows > 1 or labelled):
        notices.warn(
            "radians", f"{source.name}: the angles were taken as degrees, but all lie within ±2π. Say --rad or --deg."
        )


def _blocks(source: Source, want: Want, notices: Notices) -> Iterator[Reading]:
    chunks = iter(source)
    head = ""
    while (chunk := next(chunks, None)) is not None:
        head += chunk
        if re.match(r'\s*(?:(?:#|//|```).*\n\s*){0,20}(\[\s*)?\{\s*["}]', head):
            from .syntax.records import Records

            yield from Records(chain([head], chunks), want, source.name, notices)
            return
        from . import pastes
        from .syntax import layout, messages

        found = layout.find(head, want, source.name)
        if found and not layout.could_be_one_matrix(head, found, want):
            from .syntax.table import Table

            if not found.header and found.pick.spec.form.square and len(found.names) > 9 and not want.columns:
                notices.note(f"{source.name}: read the rotation block of each pose; its translation passes through.")
            elif len(found.names) > found.pick.spec.size or found.header:
                notices.note(f"{source.name}: read {found.pick.sentence(found.names)}.")
            if found.decimal_commas and "," in head:
                notices.note(f"{source.name}: commas within numbers are read as decimal points.")
            yield from Table(chain([head], chunks), found, source.name, notices)
            return
        if len(head) > pastes.size_limit(want) or (source.is_idle() and messages.has_one(head, want)):
            yield from messages.read(chain([head], chunks), source, want, notices)
            return
    if not head.strip():
        raise InputError(f"{source.name} is empty. Give the values as arguments, pipe them in, or name a file.")
    yield from messages.read_all(head, source, want, notices)

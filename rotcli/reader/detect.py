"""Readings from a file or stdin. What kind of text it is, is found out once, from its start."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from ..errors import InputError
from ..forms.rotations import Reading
from ..notices import Notices
from . import expression, formats, limits, typed
from .json import records
from .options import ReadOptions
from .source import Source

if TYPE_CHECKING:
    from .formats.base import Format
    from .table.logs import Log


def readings(source: Source, request: ReadOptions, notices: Notices) -> Iterator[Reading]:
    is_empty = True
    for reading in _blocks(source, request, notices):
        reading.rows.name, is_empty = source.name, False
        yield reading
    if is_empty:
        which = " that could be read" if notices.skip_bad else ""
        raise InputError(f"{source.name} has no rows{which}. Check the input.")


def _format(source: Source, request: ReadOptions) -> Format | None:
    """Return the known format that a source is in. With --columns, text is always read as a plain table."""
    if source.path != "-" and os.path.isdir(source.path):
        return formats.of_folder(source.path)
    data, text = source.start()
    if not (modules := formats.suspects(data, "" if request.columns else text)):
        return None
    from .formats.base import Start

    return formats.of(modules, Start(data, text, source.name))


def _blocks(source: Source, request: ReadOptions, notices: Notices) -> Iterator[Reading]:
    if found := _format(source, request):
        from . import files

        return files.readings(
            found, source, request, notices, lambda text, asked: _of_text(text, source, asked, notices)
        )
    return _of_text(iter(source), source, request, notices)


def _of_text(chunks: Iterator[str], source: Source, request: ReadOptions, notices: Notices) -> Iterator[Reading]:
    head = ""
    for chunk in chunks:
        head += chunk
        if records.claims(head):
            from .json.reader import Objects

            yield from Objects(chain([head], chunks), source, request, notices)
            return
        if _is_one_plain_row(head, request) and not source.is_idle():
            continue  # Most likely it is all there is, and then it needs no more than typed values do.
        if (found := _table_or_messages(head, chunks, source, request, notices)) is not None:
            yield from found
            return
    if not head.strip():
        raise InputError(f"{source.name} is empty. Give the values as arguments, pipe them in, or name a file.")
    if _is_one_plain_row(head, request):
        (reading,) = typed.readings(head.split(), request, notices)
        reading.rows.ordinals = source.number(1)
        yield reading
        return
    from .messages.reader import Repeated

    yield from Repeated(head, source, request, notices).whole(head)


def _is_one_plain_row(head: str, request: ReadOptions) -> bool:
    if len(head) > 1000 or head.count("\n") != 1 or request.columns or request.select:
        return False
    words = head.split()
    return any(spec.size == len(words) for spec in request.flagged) and None not in map(expression.plain, words)


def _table_or_messages(
    head: str, rest: Iterator[str], source: Source, request: ReadOptions, notices: Notices
) -> Iterator[Reading] | None:
    """Return the readings of a text that can be read as it comes, or None if more of it is needed first."""
    from .messages.reader import Repeated
    from .paste import pastes

    repeated = Repeated(head, source, request, notices)
    if repeated.is_paste and (table := _table(head, rest, source, request, notices)):
        return table
    is_one_document = not repeated.is_paste and (repeated.is_one_document or "\n---" not in head[4:])
    is_long = len(head) > (limits.RECORD if is_one_document else pastes.size_limit(request))
    if is_long or (source.is_idle() and not repeated.is_one_document and repeated.has_message(head)):
        return repeated.messages(chain([head], rest))
    return None


def _table(
    head: str, rest: Iterator[str], source: Source, request: ReadOptions, notices: Notices
) -> Iterator[Reading] | None:
    """Return the readings of a table. Cells that hold several numbers are unpacked only if nothing else will do."""
    from .table import logs
    from .table.packed import Unpacking

    chunks: Iterator[str] = chain([head], rest)
    try:
        log, unclear = _log_or_error(head, request)
        if not log and (packed := Unpacking.of(head)):
            log, chunks = logs.find(packed.chunk(head), request), map(packed.chunk, chunks)
        if unclear and not log:
            raise unclear
    except InputError as error:
        error.within(source.name)
        raise
    return logs.readings(chunks, log, source, notices) if log else None


def _log_or_error(head: str, request: ReadOptions) -> tuple[Log | None, InputError | None]:
    from .table import logs

    try:
        return logs.find(head, request), None
    except logs.UnclearHeader as error:
        return None, error

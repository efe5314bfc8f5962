"""The one way from any input to readings: detect, parse, interpret, choose and build."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ..errors import InputError
from ..forms.rotations import Reading
from ..notices import Notices
from . import detect
from .log import Log, deciding_section
from .options import ReadOptions
from .section import Context, Section
from .source import Source


def readings(source: Source, options: ReadOptions, notices: Notices) -> Iterator[Reading]:
    is_empty = True
    try:
        for reading in _of_source(source, options, notices):
            is_empty = False
            yield reading
    except InputError as error:
        raise error.within(source.name) from None
    if is_empty:
        which = " that could be read" if notices.bad_row_count else ""
        which = which or (" that --select matches" if options.select else "")
        raise InputError(f"{source.name} has no rows{which}. Check the input.")


def _of_source(source: Source, options: ReadOptions, notices: Notices) -> Iterator[Reading]:
    if options.is_for_dates:
        from . import earth_dates

        return earth_dates.readings(source, options.specs[0], notices)
    return of_sections(detect.sections(Context(source, options, notices)))


def of_arguments(text: str, options: ReadOptions, notices: Notices) -> list[Reading]:
    """Return the rotation in a text that was given as arguments, or one for each of its rows."""
    return list(of_sections(detect.of_arguments(text, Context(Source(""), options, notices))))


def of_sections(sections: Iterable[Section]) -> Iterator[Reading]:
    sections = iter(sections)
    deciding, passed = deciding_section(sections)
    if deciding is None:
        return
    log = Log(deciding, deciding.context)
    for section in chain(passed, sections):
        if builder := log.builder_for(section):
            for block in section.blocks(builder.plan):
                yield from builder.readings(section, block)

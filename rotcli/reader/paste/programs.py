"""A robot's program, whose taught points are rows with their names."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable

from ...errors import InputError
from ...forms import grammar
from ...notices import Objection
from ..fields import Fields
from ..interpret import select
from ..interpret.interpretation import Interpretation
from ..interpret.refusals import explained
from ..named_rows import Named, sections_of, selected
from ..section import Context, Section
from .languages import Language
from .printed import fields_of
from .text import one_row


def sections(text: str, language: Language, context: Context) -> Iterable[Section]:
    if not context.options.spec_is_explicit:  # The language fixes the unit too, so --deg and --rad are for the output.
        options = context.options.with_spec(grammar.parse(language.preset))
        context = context.with_options(options._replace(defaults=options.defaults._replace(unit=None)))
    readings: dict[Hashable, Interpretation] = {}  # Points with the same labels are interpreted once.
    points, line, at = [], 1, 0
    for match in re.finditer(language.point, text):
        line, at = line + text.count("\n", at, match.start(1)), match.start(1)
        fields = fields_of(match[2])
        try:
            if fields.shape not in readings:
                readings[fields.shape] = _reading(fields, context)
            points.append(Named(match[1], line, fields, readings[fields.shape]))
        except InputError as error:
            context.notices.bad_row(context.source.name, line, error)
    if len(points) == 1 and not context.options.select:
        return [one_row(points[0].fields, context)]
    return sections_of(selected(points, context.options.select), context)


def _reading(fields: Fields, context: Context) -> Interpretation:
    options = context.options._replace(select=None)
    if not context.holds_values(fields):
        raise Objection(explained(fields, options))
    reading = select.choose(context.interpret(fields), options)
    if reading.position and not reading.position.is_taken:  # The first point may be at the origin.
        return reading._replace(position=reading.position._replace(is_dropped=options.defaults.pose is None))
    return reading

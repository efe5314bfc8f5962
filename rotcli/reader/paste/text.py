"""One piece of text as fields: typed values, what another program printed, or a small document."""

from __future__ import annotations

import re

from ...errors import InputError
from ...forms.rotations import Reading, Rows
from .. import limits
from ..fields import Fields
from ..options import ReadOptions
from ..section import Context, Section, held
from .printed import fields_of

AXIS_LETTER = r"(?im)^ *([-+]?)([xyz])[ ,:]+(?=[^ ,\n]+(?: [^\W\d]+)? *$)"
DECIMAL_COMMAS = "with decimal commas"
EITHER_COMMA = "The commas could be decimal: use points, and spaces between values."


def size_limit(options: ReadOptions) -> int:
    return limits.PASTE + 40 * max((spec.size for spec in options.flagged if spec.dim != 3), default=0)


def single(text: str, syntax: str, context: Context) -> Section:
    fields, how = parse(text, syntax, context)
    return one_row(fields, context, how)


def one_row(fields: Fields, context: Context, how: tuple[str, ...] = ()) -> Section:
    template = Reading({}, Rows(how=how), format=fields.syntax)
    return held(context, fields, [[cell] for cell in fields.sample[0]], [1], template)._replace(carried=())


def parse(text: str, syntax: str, context: Context) -> tuple[Fields, tuple[str, ...]]:
    """Return the fields of a text, and anything to report about how it was parsed."""
    if syntax != "paste":
        from ..tree.paths import of_text

        return of_text(text, syntax), ()
    if len(text) > (limit := size_limit(context.options)):
        raise InputError(f"The text is neither a table nor JSON, and is beyond the limit of {limit:,} characters.")
    if any(spec.form.name == "axis" for spec in context.options.specs):
        text = re.sub(AXIS_LETTER, _axis_vector, text)
    return _with_decimal_commas(text, context) if _may_have_decimal_commas(text) else (fields_of(text), ())


def _axis_vector(match: re.Match[str]) -> str:
    return " ".join(f"{match[1]}1" if axis == match[2].lower() else "0" for axis in "xyz") + " "


def _may_have_decimal_commas(text: str) -> bool:
    if "," not in text or re.search(r"[0-9],[0-9]", text) is None:
        return False
    return re.search(r"[0-9]\.[0-9]|[0-9],[0-9]{1,99},|,[^0-9]|atan2", text) is None


def _with_decimal_commas(text: str, context: Context) -> tuple[Fields, tuple[str, ...]]:
    """Read "0,5 0,25" with points. With no spaces the commas may be either, and one way must fail."""
    pointed = fields_of(text.replace(",", "."))
    if re.search(r"[0-9][ \t]+[-−]?[0-9]", text):
        if context.holds_values(pointed):
            return pointed, (DECIMAL_COMMAS,)
        from ..interpret.refusals import explained

        raise InputError(f"{explained(pointed, context.options)} {EITHER_COMMA}")
    listed = fields_of(text)
    if not context.holds_values(pointed):
        return listed, ()
    if context.holds_values(listed):
        raise InputError(EITHER_COMMA)
    return pointed, (DECIMAL_COMMAS,)

"""A paste as fields, with what its text shows of the tool that printed it."""

from __future__ import annotations

from ..fields import Field, Fields, Remark, RemarkKind
from ..interpret import vocabulary
from ..interpret.names import split
from . import runs


def fields_of(text: str, around: str = "") -> Fields:
    """Parse a paste. The values in a tool's own printout are read as the arguments of that tool's call."""
    fields = runs.fields(text)
    printed = [tool for tool in vocabulary.PRINTED if tool.mark in text or tool.mark in around]
    return fields.with_fields([_with_calls(field, printed) for field in fields.fields]) if printed else fields


def _with_calls(field: Field, printed: list[vocabulary.Printed]) -> Field:
    calls = [remark.text for remark in field.remarks if remark.kind is RemarkKind.CALL]
    words = {"", *split(" ".join([field.name, *calls]))}
    tools = [Remark(RemarkKind.CALL, tool.call) for tool in printed if tool.word in words]
    return field._replace(remarks=(*tools, *field.remarks))  # They are first, so that any comment wins.

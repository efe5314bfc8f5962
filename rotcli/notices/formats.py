"""Notices about a file of a known format. What is particular to one format is worded in its own module."""

from . import Kind


class InFormat(Kind):
    READ_AS = "read as {format}."
    STATED = "{statement}"
    ASSUMED = "{assumption}"
    DAMAGED = "{problem} The records that are complete were read."
    MISSING = "left out {samples} that the format marks as missing."
    SPEC_NOT_USED = "the spec {asked} is not used, since {format} states its own convention, {spec}."

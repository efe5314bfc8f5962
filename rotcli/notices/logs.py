"""Notices about a log's times, and about the files that hold them."""

from . import Kind


class Time(Kind):
    REPEATS = "the time repeats, so two rows stand for one moment."
    GAP = "a gap of {gap:.6g} s, where the usual step is {usual:.6g} s."
    OUTSIDE_SPAN = "{rows} of A outside {span} of B are left out."
    ROWS_DIFFER = (
        "{first} and {second} are paired row by row, but their times differ: {times}. "
        "To compare them at the same times, use diff --time."
    )
    NOT_USED = "The time is not used. {problem}"
    LEFT_AS_TEXT = "The time is left as text, in data. {problem}"


class Motion(Kind):
    LARGE_STEP = "more than {degrees:g}° in one step. Check the units."
    FAST = "more than a quarter turn to the next row; the rate may be wrong."
    RESAMPLED = "a resampled log holds only the time and the rotation; its other columns are left out."


class AttitudeFile(Kind):
    RENAMED_SCALE = "The input's times are in {old}. They are called {new}, not converted."
    UNUSED_KEYS = "{format} has no place for {keys}."
    NO_TRANSLATION = "{format} has no place for the translation, which is left out."

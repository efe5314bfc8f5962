"""STK attitude files (.a): keys, a line that names the kind of row, and the rows."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...core.euler import SEQUENCES
from ...errors import InputError, quoted
from ...forms import meta
from ...forms.spec import Spec
from .base import GYRO, File, Format, Sample, Series, Start, numbers, spec
from .stk_header import Header, lines


class RowKind(NamedTuple):
    form: str  # Empty if the rows hold no whole rotation.
    width: int  # How many numbers follow the time.
    has_gyro: bool = False  # The last three are body rates, in degrees a second.


LAYOUTS = {
    "quaternions": RowKind("quat:xyzw", 4),
    "quatscalarfirst": RowKind("quat:wxyz", 4),
    "quatangvels": RowKind("quat:xyzw", 7, has_gyro=True),
    "eulerangles": RowKind("euler", 3),
    "euleranglesandrates": RowKind("euler", 6),
    "yprangles": RowKind("ypr", 3),
    "ypranglesandrates": RowKind("ypr", 6),
    "dcm": RowKind("dcm", 9),
    "dcmangvels": RowKind("dcm", 12, has_gyro=True),
    "angvels": RowKind("", 3, has_gyro=True),
} | dict.fromkeys(("euleranglerates", "ypranglerates", "ecivector", "ecfvector"), RowKind("", 3))
DEFAULT_SEQUENCES = {"euler": "313", "ypr": "321"}


def recognises(start: Start) -> bool:
    lines = (line.strip() for line in start.text.split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    return re.fullmatch(r"(?i)stk\.v\.[\d.]+\s*(?:#.*)?", first) is not None


def series(file: File) -> list[Series]:
    header = Header(file, lines(file))
    layout = _layout(header)
    return [Series(header.block, has_attitude=bool(layout.form), has_gyro=layout.has_gyro)]


def samples(file: File, _: str) -> Iterator[Sample]:
    rows = lines(file)
    header = Header(file, rows)
    header.describe()
    layout = _layout(header)
    of = _spec(layout.form, header)
    count, has_end = 0, False
    for number, words in rows:
        if has_end := words[0].lower() == "end":
            break
        count += 1
        try:
            yield _sample(of, words, number, layout, header)
        except InputError as error:
            yield Sample(of, None, number, {}, problem=str(error))
    header.check_count(count, has_end)


def _sample(of: Spec | None, words: list[str], line: int, layout: RowKind, header: Header) -> Sample:
    time_width = 1 if header.step else max(len(words) - layout.width, 1)  # A date may be several words.
    written = numbers(words[time_width:], layout.width)
    data = header.time(words[:time_width])
    if layout.has_gyro:
        data |= {name: repr(math.radians(x)) for name, x in zip(GYRO, written[-3:])}
        cells = zip((meta.TIME_SCALE, *meta.ANGULAR_VELOCITY), (header.time_scale, *map(repr, written[-3:])))
        data |= {meta.column_name(key): cell for key, cell in cells}
    return Sample(of, written[: of.size] if of else None, line, data)


def _layout(header: Header) -> RowKind:
    if (layout := LAYOUTS.get(header.block.lower().removeprefix("attitudetime"))) is None:
        raise header.file.error(f"{quoted(header.block)} is not a kind of row that rotcli knows.", header.line)
    return layout


def _spec(form: str, header: Header) -> Spec | None:
    if form not in DEFAULT_SEQUENCES:
        return spec(form) if form else None
    if "sequence" not in header.keys:
        header.file.assume(f"there is no Sequence, which is taken as {DEFAULT_SEQUENCES[form]}.")
    sequence = header.keys.get("sequence", DEFAULT_SEQUENCES[form])
    if sequence not in SEQUENCES or (form == "ypr" and len(set(sequence)) < 3):
        raise header.file.error(f"{quoted(sequence)} is not a Sequence for {header.block}.")
    if form == "euler":
        return spec(f"euler:{sequence}:deg")
    # The columns are always yaw, pitch and roll. The sequence is the order of those turns, about the fixed axes.
    order = "".join(str(sequence.index(axis) + 1) for axis in "321")
    return spec(f"euler:{sequence}:extrinsic:deg:order={order}")


FORMAT = Format(
    "stk",
    "STK attitude file",
    "Space",
    "The vehicle in its `CoordinateAxes`, from quaternions, Euler angles, YPR angles or a DCM, with any body rates. "
    "Times become dates if there is a `ScenarioEpoch`, and count leap seconds",
    recognises,
    samples,
    series,
)

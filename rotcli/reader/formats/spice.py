"""SPICE text kernels: the frames that are fixed in another (TK frames)."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import partial

from ...errors import InputError, listing, plural, quoted
from ...forms.spec import Spec
from .base import File, Format, Sample, Start, numbers, spec
from .frames import Frame
from .scene_frames import placed_frame
from .scenes import Placement

ASSIGNMENT = re.compile(r"([^\s=(),']+?)\s*(\+?=)(.*)")
TOKEN = re.compile(r"'(?:[^']|'')*'|[()]|[^\s,()]+")
UNITS = {"RADIANS": ("rad", 1), "DEGREES": ("deg", 1), "ARCMINUTES": ("arcmin", 1), "ARCSECONDS": ("arcsec", 1)}
UNITS |= {"HOURANGLE": ("deg", 15), "MINUTEANGLE": ("arcmin", 15), "SECONDANGLE": ("arcsec", 15)}
PLAIN = {"MATRIX": ("MATRIX", spec("matrix:order=147258369")), "QUATERNION": ("Q", spec("quat:wxyz"))}


class Pool:
    """A kernel's variables. Only the text between \\begindata and \\begintext counts."""

    def __init__(self, file: File) -> None:
        self.values: dict[str, list[str]] = {}
        self.lines: dict[str, int] = {}
        name, is_data, is_open = "", False, False
        for number, written in file.lines():
            line = written.strip()
            if line in ("\\begindata", "\\begintext"):
                is_data = line == "\\begindata"
            elif is_data and line:
                assignment = ASSIGNMENT.fullmatch(line)
                if assignment and not is_open:
                    name, operator, line = assignment.groups()
                    self.lines[name] = number
                    self.values[name] = self.values.get(name, []) if operator == "+=" else []
                elif assignment or not name:
                    raise file.error(f"{quoted(line)} is not valid here. Check the brackets above it.", number)
                for token in TOKEN.findall(line):
                    if token in ("(", ")"):
                        is_open = token == "("
                    else:
                        self.values[name].append(token.strip("'"))
        if is_open:
            raise file.error(f"the bracket of {quoted(name)} is not closed, so it is cut short.", self.lines[name])

    def text(self, name: str) -> str:
        return " ".join(self.values.get(name, [])).strip()

    def numbers(self, name: str, count: int) -> list[float]:
        try:
            return numbers(map(_number_text, self.values.get(name, [])), count)
        except InputError as error:
            raise InputError(f"in {name}, {error}") from None


def _number_text(word: str) -> str:
    """SPICE takes Fortran's 1D3, and PI with a sign."""
    if pi := re.fullmatch(r"([-+]?)PI", word.upper()):
        return f"{pi[1]}{math.pi!r}"
    return re.sub(r"(?<=[\d.])[dD]", "e", word)


def recognises(start: Start) -> bool:
    has_data = re.search(r"(?m)^[ \t]*\\begindata\s*$", start.text) is not None
    return re.match(r"\s*KPL/FK[ \t\r]*\n", start.text) is not None or has_data


def samples(file: File, _: str) -> Iterator[Sample]:
    file.check_size()
    pool = Pool(file)
    names = {match[1]: pool.text(key) for key in pool.values if (match := re.fullmatch(r"FRAME_(-?\d+)_NAME", key))}
    keyed = [match[1] for key in pool.values if (match := re.fullmatch(r"TKFRAME_(.+)_(?:SPEC|RELATIVE)", key))]
    frames = {frame: names.get(frame, frame) for frame in keyed}  # A frame's keys hold its number or its name.
    if not frames:
        held = listing(list(names.values()) or list(pool.values)) or "no data"
        raise file.error(f"it has no frame that is fixed in another (TKFRAME). It holds: {held}.")
    if others := set(names.values()) - set(frames.values()):
        file.note(f"left out {plural(len(others), 'frame')} with no fixed rotation here: {listing(sorted(others), 5)}.")
    for frame, name in frames.items():
        prefix = f"TKFRAME_{frame}_"
        line = pool.lines.get(f"{prefix}SPEC") or pool.lines[f"{prefix}RELATIVE"]
        data = {"name": name, "reference": pool.text(f"{prefix}RELATIVE")}
        try:
            yield Sample(*_rotation(pool, prefix), line, data)
        except InputError as error:
            yield Sample(None, None, line, data, problem=str(error))


def _rotation(pool: Pool, prefix: str) -> tuple[Spec, list[float]]:
    kind = pool.text(f"{prefix}SPEC").upper()
    if kind in PLAIN:
        key, of = PLAIN[kind]
        return of, pool.numbers(prefix + key, of.size)
    if kind != "ANGLES":
        raise InputError(f"{prefix}SPEC is {quoted(kind)}, and not ANGLES, MATRIX or QUATERNION.")
    axes, written = pool.numbers(f"{prefix}AXES", 3), pool.text(f"{prefix}UNITS").upper() or "RADIANS"
    if not set(axes) <= {1, 2, 3}:
        raise InputError(f"each of {prefix}AXES must be 1, 2 or 3.")
    if written not in UNITS:
        raise InputError(f"{prefix}UNITS is {quoted(written)}, and not one of {listing(list(UNITS))}.")
    unit, factor = UNITS[written]
    sequence = "".join(f"{axis:.0f}" for axis in axes)
    # SPICE's angles turn the frame's axes back onto those of its reference, so each is negated.
    return spec(f"euler:{sequence}:{unit}:order=-1-2-3"), [x * factor for x in pool.numbers(f"{prefix}ANGLES", 3)]


def frames(file: File) -> Iterator[Frame]:
    """To SPICE, the case of a frame's name means nothing."""
    for sample in samples(file, ""):
        name, parent = sample.data["name"].upper(), sample.data["reference"].upper()
        if not parent:
            raise file.error(f"the frame {name} is RELATIVE to none.", sample.line)
        yield placed_frame(file, name, parent, sample.line, partial(_placement, sample))


def _placement(sample: Sample) -> Placement:
    if sample.spec is None or sample.values is None:
        raise InputError(sample.problem)
    return Placement(sample.spec, sample.values, None)


FORMAT = Format(
    "spice",
    "SPICE text kernel",
    "Space",
    "Each fixed frame (`TKFRAME`) in the frame that it is `RELATIVE` to. Frames that move, which need other kernels, "
    "are left out",
    recognises,
    samples,
    has_elements=True,
    frames=frames,
)

"""What exiftool prints for DJI photos: as text, with -csv or with -json, and with or without group names."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from itertools import chain

from . import dji
from .base import File, Format, Sample, Series, Start

TAG_LINE = re.compile(r"(?:\[[\w:-]+\] *)?(\w[\w /-]*?) *: ?(.*)")
ANGLE_LINE = r"(?m)^ *(?:\[[\w:-]+\] *)?(?:Gimbal|Flight) ?Yaw ?Degree *: "
# Tags start with a capital. A table with other columns, such as rotcli's results, is no longer exiftool's.
CSV_HEADER = r'"?SourceFile"?(?:[,;\t|] *"?[A-Z0-9][\w:#-]*"?)+[,;\t| ]*\n'
ONCE_A_PHOTO = dji.ANGLES | {"exiftoolversionnumber", "exiftoolversion", "filename"}


def _reader(text: str) -> Callable[[File], Iterator[dji.Photo]] | None:
    if re.match(CSV_HEADER, text):
        return _from_csv
    if re.match(r'\s*\[\s*\{\s*"SourceFile"\s*:', text):
        return _from_json
    return _from_text if re.search(ANGLE_LINE, text) else None


def recognises(start: Start) -> bool:
    return _reader(start.text) is not None


def _photos(file: File) -> Iterator[dji.Photo]:
    start = "".join(f"{line}\n" for _, (_, line) in zip(range(5), file.lines()))
    return (_reader(start) or _from_text)(file)


def _from_csv(file: File) -> Iterator[dji.Photo]:
    lines = (f"{line}\n" for _, line in file.lines())
    header = next(lines)
    separator = header.replace('"', "")[len("SourceFile")]
    rows = csv.reader(chain([header], lines), delimiter=separator, skipinitialspace=True, strict=True)
    names, line = next(rows), 2
    for cells in rows:
        if "".join(cells).strip() and cells != names:
            if len(cells) != len(names):
                raise file.error(f"the row has {len(cells)} cells, and the header has {len(names)}.", line)
            tags = {dji.key(name): cell for name, cell in zip(names, cells) if cell}
            yield dji.Photo(line, cells[0], tags, dict(zip(names[1:], cells[1:])))
        line = file.line + 1


def _from_json(file: File) -> Iterator[dji.Photo]:
    for number, record in enumerate(file.json(), 1):
        groups = [record, *(value for value in record.values() if isinstance(value, dict))]  # -g nests the tags.
        tags = {dji.key(name): str(value) for group in groups for name, value in group.items()}
        yield dji.Photo(number, tags.get("sourcefile", ""), tags)


def _from_text(file: File) -> Iterator[dji.Photo]:
    """A photo starts at a line of = and its path; or in outputs that were joined, where a tag comes again."""
    first, path, tags = 1, "", dict[str, str]()
    for number, line in file.lines():
        match = TAG_LINE.fullmatch(line.strip()[:500])
        tag = dji.key(match[1]) if match else ""
        is_heading = line.startswith("========")
        if is_heading or (tag in ONCE_A_PHOTO and tag in tags):
            if tags or path:
                yield dji.Photo(first, path or tags.get("filename", ""), tags)
            first, path, tags = number, line.lstrip("=").strip() if is_heading else "", {}
        if match:
            tags.setdefault(tag, match[2].strip())
    yield dji.Photo(first, path or tags.get("filename", ""), tags)


def series(file: File) -> list[Series]:
    return dji.series(_photos(file))


def samples(file: File, name: str) -> Iterator[Sample]:
    return dji.samples(file, _photos(file), name)


FORMAT = Format(
    "dji-exiftool",
    "exiftool's output for DJI photos",
    "Flight",
    f"From text, `-csv` or `-json` (read whole, up to 50 MB), {dji.HOLDS}",
    recognises,
    samples,
    series,
)

"""A file of a known format as readings: choose its series, and gather its samples into blocks."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby, islice
from tempfile import TemporaryDirectory
from typing import TypeVar

from ..errors import InputError, Refusal, cut, listing, plural, require
from ..forms import grammar
from ..forms.rotations import Reading, Rows, Translation
from ..forms.spec import Spec
from ..notices import Notices
from . import cells, limits
from .formats.base import File, Format, Sample, Series
from .interpret import choosing, own_keys
from .options import ReadOptions
from .source import Source

BLOCK = 4096  # Samples.
T = TypeVar("T")


def readings(
    format: Format,
    source: Source,
    request: ReadOptions,
    notices: Notices,
    of_text: Callable[[Iterator[str], ReadOptions], Iterator[Reading]],
) -> Iterator[Reading]:
    """Yield a file's rotations. A container's table, and a gyro's rates, go to ``of_text`` as CSV."""
    if format.library:
        require(format.library, format.extra, f"To be read as {format.title}, {source.name}")
    with _on_disk(source) as path:
        file = File(path, source.name, format.title, notices, source.watcher)
        file.wants_pose = bool(request.defaults.pose)
        (offered,) = _guarded(file, lambda: [format.series(file) if format.series else [Series("", has_gyro=True)]])
        name, request = _chosen(offered, format, file, request)
        notices.note_text(f"{source.name}: read as {format.title}{f', {name}' if name else ''}.")
        if format.preset and request.is_for_rotation and not request.spec_is_explicit:
            request = request._replace(specs=grammar.parse(format.preset), spec_is_explicit=True)
        if table := format.table:
            found = of_text(_guarded(file, lambda: table(file, name)), request)
        elif not request.is_for_rotation:
            found = of_text(_as_csv(_samples(format, file, name, request), file), request)
        else:
            found = _blocks(_samples(format, file, name, request), file, source, request)
        for reading in found:
            reading.format, reading.rows.meta = format.name, file.meta
            yield reading


@contextmanager
def _on_disk(source: Source) -> Iterator[str]:
    if os.path.isdir(source.path) or source.is_plain_file:
        yield source.path
        return
    with TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "input"), "wb") as copy:
            copy.writelines(source.blocks)
        yield path


def _guarded(file: File, work: Callable[[], Iterable[T]]) -> Iterator[T]:
    """Yield what a format gives. Its library may fail in any way on a damaged file, which is then exit 2."""
    try:
        yield from work()
    except (InputError, Refusal, MemoryError):
        raise
    except Exception as error:
        cause = cut(f"{type(error).__name__}: {error}", 150)
        raise file.error(f"it is damaged or cut short ({cause}).", file.line) from None


def _chosen(offered: list[Series], format: Format, file: File, request: ReadOptions) -> tuple[str, ReadOptions]:
    """Return the series to read, and the request without a --select that this has used up."""
    if not format.series:
        if request.select and not format.table and not format.has_elements:
            raise file.error("it holds one series, so there is nothing for --select to choose.")
        return "", request
    is_gyro = not request.is_for_rotation and not format.table
    fitting = [series for series in offered if (series.has_gyro if is_gyro else series.has_attitude)]
    names = [series.name for series in fitting]
    if not fitting:
        held = listing([series.name for series in offered]) or "nothing that rotcli knows"
        raise file.error(f"it has no {'gyro' if is_gyro else 'attitude'}. It holds: {held}.")
    if format.table and len(names) == 1:
        return names[0], request  # Then --select is for its columns.
    if request.survey:
        raise choosing.Several(names)
    select, main = request.select, [series.name for series in fitting if series.is_main] or names
    names_a_series = any(choosing.closeness(select or "", name) > 1 for name in names)
    if select and format.has_elements and len(main) == 1 and not names_a_series:
        return main[0], request  # Then --select is for its elements.
    names = _named(file, lambda: choosing.matching(select, names)) if select else main
    names = [name for name in names if name.startswith(f"{select} ")] or names  # /tf, and not /tf_static.
    if len(names) > 1:
        raise InputError(f"{file.name}: {choosing.Several(names)}")
    return names[0], request._replace(select=None)


def _named(file: File, choose: Callable[[], list[str]]) -> list[str]:
    try:
        return choose()
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def _samples(format: Format, file: File, name: str, request: ReadOptions) -> Iterable[Sample]:
    found = (sample for _, sample in _guarded(file, lambda: format.read(file, [name])))
    if not format.has_elements or not request.select:
        return found
    elements = list(found)
    names = [element.data["name"] for element in elements]
    wanted = set(_named(file, lambda: choosing.matching(request.select or "", names)))
    return [element for element in elements if element.data["name"] in wanted]


def _good_rows(samples: Iterable[Sample], file: File) -> Iterator[Mapping[str, str]]:
    for sample in samples:
        if sample.problem:
            file.notices.bad_row(f"{file.name} ({file.title})", sample.line, InputError(sample.problem))
        else:
            yield sample.data


def _as_csv(samples: Iterable[Sample], file: File) -> Iterator[str]:
    """Yield what passes through some samples as a table, from which a gyro or a vector is then read by its names."""
    names: list[str] = []
    rows = _good_rows(samples, file)
    while block := list(islice(rows, BLOCK)):
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        if not names:
            writer.writerow(names := list(block[0]))
        writer.writerows([row.get(name, "") for name in names] for row in block)
        yield text.getvalue()


def _blocks(samples: Iterable[Sample], file: File, source: Source, request: ReadOptions) -> Iterator[Reading]:
    held: list[tuple[int, Sample]] = []
    missing = 0
    for sample in samples:
        (ordinal,) = source.number(1)
        problem = sample.problem or _beyond_limit(sample)
        if len(held) == BLOCK or (problem and not file.notices.skip_bad):
            yield from _gathered(held, file, request)
            held = []
        if problem:
            file.notices.bad_row(f"{file.name} ({file.title})", sample.line, InputError(problem))
        elif sample.values is None:
            missing += 1
        else:
            held.append((ordinal, sample))
    yield from _gathered(held, file, request)
    if missing:
        file.note(f"left out {plural(missing, 'sample')} that the format marks as missing.")
    if not source.rows:
        raise file.error("it holds no rotation.")


def _beyond_limit(sample: Sample) -> str:
    size = sum(map(abs, sample.values or ())) + sum(map(abs, sample.translation or ()))
    return "" if size <= limits.MAGNITUDE else "a value is not a finite number."


def _gathered(held: list[tuple[int, Sample]], file: File, request: ReadOptions) -> Iterator[Reading]:
    """Yield a block for each run of samples that are written in the same way."""

    def kind(pair: tuple[int, Sample]) -> tuple[object, ...]:
        sample = pair[1]
        return sample.spec, sample.spec and sample.spec.length, sample.data.keys(), sample.translation is None

    for _, run in groupby(held, kind):
        ordinals, samples = zip(*run)
        spec = samples[0].spec
        _warn_of_the_user_s_spec(spec, file, request)
        data = {name: [sample.data[name] for sample in samples] for name in samples[0].data}
        rows = Rows(file.name, [sample.line for sample in samples], data, header=list(data), ordinals=ordinals)
        facts = own_keys.facts(spec, f"the format, {file.title}")
        found = Reading(
            {spec: _columns([sample.values for sample in samples])}, rows, facts=facts, states_its_form=True
        )
        if samples[0].translation is not None:
            _add_translation(found, [sample.translation for sample in samples], request.defaults.pose)
        yield found


def _columns(rows: list[list[float]]) -> list[object]:
    return [float(x) for x in rows[0]] if len(rows) == 1 else [cells.array(column) for column in zip(*rows)]


def _add_translation(found: Reading, rows: list[list[float]], wanted: bool | None) -> None:
    """Carry it for --pose. Otherwise it passes through, as a table's columns would."""
    unit, is_inverse = found.spec.length_unit, found.spec.holds_inverse_pose
    if wanted:
        found.translation, found.has_inverse_translation = Translation(_columns(rows), unit), is_inverse
        return
    for axis, column in zip("xyz", zip(*rows)):
        name = f"T{axis.upper()}" if is_inverse else axis
        found.rows.data[f"{name} ({unit})" if unit else name] = [repr(float(x)) for x in column]
    found.leaves_translation = wanted is None and any(map(any, rows))


def _warn_of_the_user_s_spec(spec: Spec, file: File, request: ReadOptions) -> None:
    if request.spec_is_explicit and spec not in request.specs:
        asked = request.specs[0].tool or request.specs[0]
        file.assume(f"the spec {asked} is not used, since {file.title} states its own convention, {spec}.")

"""A file of a known format as sections: choose its series, and gather its samples into blocks."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import groupby
from tempfile import TemporaryDirectory
from typing import TypeAlias, TypeVar

from ..core.ops import Num
from ..core.vector import Vector
from ..errors import InputError, Place, Problem, cut, listing, plural, require
from ..forms import grammar
from ..forms.rotations import Reading, Rows, Translation, take
from ..forms.spec import Spec
from ..notices import Notices, Objection
from ..notices.formats import InFormat
from . import cells, limits
from .batches import Batches
from .fields import Field, Fields
from .formats.base import BadRow, File, Format, Sample, SampleBlock, Series
from .formats.frames import Frame
from .interpret import select
from .interpret.interpretation import Evidence
from .interpret.precedence import stated_facts
from .section import Context, Section, held, stated
from .source import Source

BLOCK = 4096  # Samples.
T = TypeVar("T")
TextReader: TypeAlias = Callable[[Iterator[str], Context], Iterator[Section]]


def sections(format: Format, context: Context, of_text: TextReader) -> Iterator[Section]:
    """Yield a file's sections. A container gives its tables as CSV, which goes to ``of_text``."""
    source, options = context.source, context.options
    if format.library:
        require(format.library, format.extra, f"To be read as {format.title}, it")
    if format.preset and options.is_for_rotation and not options.spec_is_explicit:
        options = options.with_spec(grammar.parse(format.preset))
    with _on_disk(source) as path:
        file = File(path, source.name, format.title, context.notices, source.watcher)
        file.wants_pose = bool(options.defaults.pose)
        opened = _Opened(format, file, context.with_options(options), of_text)
        names, is_selected = opened.chosen_series(context.reads_all_series)
        if is_selected:
            opened.context = context.with_options(options._replace(select=None))
        title = f"{format.title}, {names[0]}" if len(names) == 1 and names[0] else format.title
        context.notices.note(InFormat.READ_AS(Place(source.name), format=title))
        for section in opened.sections(names):
            rows = replace(section.template.rows, meta=file.meta)
            yield section._replace(template=replace(section.template, format=format.name, rows=rows))


def frames(format: Format, context: Context, read: Callable[[File], Iterable[Frame]]) -> list[Frame]:
    source = context.source
    if format.library:
        require(format.library, format.extra, f"To be read as {format.title}, it")
    context.notices.note(InFormat.READ_AS(Place(source.name), format=format.title))
    with _on_disk(source) as path:
        file = File(path, source.name, format.title, context.notices, source.watcher)
        file.wants_pose, file.select = bool(context.options.defaults.pose), context.options.select
        return list(_guarded(file, lambda: read(file)))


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
    with _guard(file):
        yield from work()


@contextmanager
def _guard(file: File) -> Iterator[None]:
    """A format's library may fail in any way on a damaged file, which is then exit 2."""
    try:
        yield
    except (Problem, MemoryError):
        raise
    except Exception as error:
        cause = cut(f"{type(error).__name__}: {error}", 150)
        raise file.error(f"it is damaged or cut short ({cause}).", file.line) from None


class _Opened:
    def __init__(self, format: Format, file: File, context: Context, of_text: TextReader) -> None:
        self.format, self.file, self.context, self.of_text = format, file, context, of_text
        self.sensors_only: list[str] = []  # Series that are read only to check the others against.

    def chosen_series(self, wants_all: bool) -> tuple[list[str], bool]:
        """Return the names of the series to read, and whether --select was used up in choosing them."""
        format, wanted = self.format, self.context.options.select
        if (list_series := format.series) is None:
            if wanted and not format.table and not format.has_elements:
                raise self.file.error("it holds one series, so there is nothing for --select to choose.")
            return [""], False
        offered = list(_guarded(self.file, lambda: list_series(self.file)))
        fitting = self._fitting(offered)
        names = [series.name for series in fitting]
        main = [series.name for series in fitting if series.is_main] or names
        is_for_parts = format.table or format.has_elements  # Then --select may be for columns or elements.
        least = select.SAME_WORDS if format.table else select.SOME_WORDS
        names_a_series = any(select.closeness(wanted or "", name) >= least for name in names)
        if wanted and not (is_for_parts and len(main) == 1 and not names_a_series):
            matches = select.matching(wanted, names)
            chosen = [name for name in matches if name.startswith(f"{wanted} ")] or matches  # /tf, not /tf_static.
        else:
            chosen, wanted = (names if wants_all and not wanted else main), None
        if len(chosen) > 1 and (wanted or not wants_all):
            raise Objection(select.several(chosen))
        if wants_all and not format.table:
            self.sensors_only = [name for name in _main_gyro(offered) if name not in chosen]
        return [*chosen, *self.sensors_only], bool(wanted)

    def _fitting(self, offered: Sequence[Series]) -> list[Series]:
        """Return the series that hold what is wanted."""
        wants_gyro = not self.context.options.is_for_rotation and not self.format.table
        fitting = [series for series in offered if (series.has_gyro if wants_gyro else series.has_attitude)]
        if not fitting:
            names = listing([series.name for series in offered]) or "nothing that rotcli knows"
            raise self.file.error(f"it has no {'gyro' if wants_gyro else 'attitude'}. It holds: {names}.")
        if not self.format.table or len(fitting) == 1 or self.context.options.select in [s.name for s in fitting]:
            return fitting
        evidence = [self._evidence_in_table(series.name) for series in fitting]
        best = min(max(evidence), Evidence.NAMED)
        return [series for series, own in zip(fitting, evidence) if own >= best]

    def _evidence_in_table(self, name: str) -> int:
        """Return how surely a sheet or an array holds what is wanted, or -1 if it does not."""
        trial = Context(self.context.source, self.context.options._replace(select=None), Notices(skip_bad=True))
        with suppress(InputError):
            for section in self._table(name, trial):
                return max((reading.evidence for reading in trial.best(section.fields)), default=-1)
        return -1

    def _table(self, name: str, context: Context) -> Iterator[Section]:
        table = self.format.table
        assert table
        context = context.with_options(context.options)
        context.batches = Batches(_guarded(self.file, lambda: table(self.file, name)), lambda: _guard(self.file))
        return self.of_text(iter(context.batches), context)

    def sections(self, names: Sequence[str]) -> Iterator[Section]:
        if self.format.blocks:
            return self._blocks(self.format.blocks)
        return self._tables(names) if self.format.table else self._samples(names)

    def _blocks(self, read: Callable[[File], Iterable[SampleBlock | BadRow]]) -> Iterator[Section]:
        file, count = self.file, 0
        for block in _guarded(file, lambda: read(file)):
            ordinals = self.context.source.number(1 if isinstance(block, BadRow) else len(block.lines))
            count += len(ordinals)
            if isinstance(block, BadRow):
                self.context.notices.bad_row(f"{file.name} ({file.title})", block.line, InputError(block.problem))
            elif self.context.options.is_for_rotation:
                yield self._rotations(block, ordinals)
            else:
                yield self._only_data(block.data, block.lines, ordinals)
        if not count:
            raise file.error("it holds no rotation.")

    def _tables(self, names: Sequence[str]) -> Iterator[Section]:
        for name in names:
            for section in self._table(name, self.context):
                yield section._replace(series=name if len(names) > 1 else "")

    def _samples(self, names: Sequence[str]) -> Iterator[Section]:
        """Yield the samples of some series in blocks. Those before a bad one are yielded before it stops the run."""
        file, notices = self.file, self.context.notices
        waiting: dict[str, list[tuple[int, Sample]]] = {name: [] for name in names}
        counts, missing = dict.fromkeys(names, 0), 0
        for name, sample in self._elements(_guarded(self.file, lambda: self.format.read(file, names))):
            self.context.source.number(1)
            counts[name] += 1
            problem = sample.problem or _beyond_limit(sample)
            if len(waiting[name]) == BLOCK or (problem and not notices.skip_bad):
                yield from self._gathered(name, waiting[name])
                waiting[name] = []
            if problem:
                notices.bad_row(f"{file.name} ({file.title})", sample.line, InputError(problem))
            elif sample.spec and sample.values is None and self.context.options.is_for_rotation:
                missing += 1
            else:
                waiting[name].append((counts[name] - 1, sample))
        for name in names:
            yield from self._gathered(name, waiting[name])
        if missing:
            notices.note(InFormat.MISSING(Place(file.name), samples=plural(missing, "sample")))
        if not any(counts.values()):
            raise file.error("it holds no rotation.")

    def _elements(self, samples: Iterator[tuple[str, Sample]]) -> Iterable[tuple[str, Sample]]:
        """In a scene, --select chooses among the elements."""
        wanted = self.context.options.select
        if not self.format.has_elements or not wanted:
            return samples
        elements = list(samples)
        names = set(select.matching(wanted, [sample.data["name"] for _, sample in elements]))
        return [element for element in elements if element[1].data["name"] in names]

    def _gathered(self, series: str, numbered: Sequence[tuple[int, Sample]]) -> Iterator[Section]:
        """Yield a section for each run of samples that are written in the same way."""

        def kind(pair: tuple[int, Sample]) -> tuple[object, ...]:
            sample = pair[1]
            return sample.spec, sample.spec and sample.spec.length, sample.data.keys(), sample.translation is None

        for _, run in groupby(numbered, kind):
            ordinals, samples = zip(*run)
            yield self._section(samples, ordinals, series in self.sensors_only)._replace(series=series)

    def _section(self, samples: Sequence[Sample], ordinals: Sequence[int], is_sensor: bool) -> Section:
        first, lines = samples[0], [sample.line for sample in samples]
        data = {name: [sample.data[name] for sample in samples] for name in first.data}
        if first.spec is None or is_sensor or not self.context.options.is_for_rotation:
            return self._only_data(data, lines, ordinals)
        block = SampleBlock(first.spec, _columns([sample.values or () for sample in samples]), lines, data)
        vectors = [sample.translation for sample in samples if sample.translation is not None]
        return self._rotations(block, ordinals, vectors)

    def _only_data(self, data: dict[str, list[str]], lines: Sequence[int], ordinals: Sequence[int]) -> Section:
        return held(self.context, _fields(data), list(data.values()), lines, Reading({}), ordinals=ordinals)

    def _rotations(self, block: SampleBlock, ordinals: Sequence[int], vectors: Sequence[Vector] = ()) -> Section:
        """``vectors`` are the translation of each row, if they have any."""
        spec, values, lines, data = block
        context, pose = self.context, self.context.options.defaults.pose
        self._warn_of_users_spec(spec)
        if vectors and not pose:
            data |= _translation_as_text(vectors, spec)
        section = stated(
            context,
            _fields(data),
            list(data.values()),
            lines,
            forms={spec: take(values, 0) if len(lines) == 1 else values},
            facts=stated_facts(spec, f"the format, {self.file.title}"),
            translation=Translation(_columns(vectors), spec.length_unit) if vectors and pose else None,
            template=Reading(
                {}, Rows(), states_its_form=True, leaves_translation=pose is None and any(map(any, vectors))
            ),
            ordinals=ordinals,
        )
        reading = section.interpretation
        if reading and reading.position and spec.holds_inverse_pose:
            return section._replace(
                interpretation=reading._replace(position=reading.position._replace(is_inverse=True))
            )
        return section

    def _warn_of_users_spec(self, spec: Spec) -> None:
        options = self.context.options
        if options.spec_is_explicit and spec not in options.specs:
            asked, place = options.specs[0].tool or str(options.specs[0]), Place(self.file.name)
            self.context.notices.warn(
                InFormat.SPEC_NOT_USED(place, asked=asked, format=self.file.title, spec=str(spec))
            )


def _main_gyro(offered: Sequence[Series]) -> list[str]:
    """Return the name of the one gyro that belongs to a file as a whole, if there is one."""
    gyros = [series for series in offered if series.has_gyro]
    main = [series.name for series in gyros if series.is_main] or [series.name for series in gyros]
    return main if len(main) == 1 else []


def _fields(data: dict[str, list[str]]) -> Fields:
    return Fields([Field(name) for name in data], [[column[0] for column in data.values()]])


def _beyond_limit(sample: Sample) -> str:
    size = sum(map(abs, sample.values or ())) + sum(map(abs, sample.translation or ()))
    return "" if size <= limits.MAGNITUDE else "a value is not a finite number."


def _columns(rows: Sequence[Sequence[float]]) -> list[Num]:
    return [float(x) for x in rows[0]] if len(rows) == 1 else [cells.array(column) for column in zip(*rows)]


def _translation_as_text(vectors: Sequence[Sequence[float]], spec: Spec) -> dict[str, list[str]]:
    """Without --pose a translation passes through, as a table's columns would."""
    names = [f"T{axis.upper()}" if spec.holds_inverse_pose else axis for axis in "xyz"]
    unit = f" ({spec.length_unit})" if spec.length_unit else ""
    return {name + unit: [repr(float(x)) for x in column] for name, column in zip(names, zip(*vectors))}

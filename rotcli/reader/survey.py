"""Every rotation and sensor in an input, from one pass over it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ..errors import InputError, Problem
from ..forms.rotations import Reading
from ..notices import Notices
from . import detect
from .build import Builder
from .cells import Plan
from .interpret import select
from .interpret.interpretation import Evidence, Interpretation
from .log import Log, deciding_section
from .options import ReadOptions
from .section import Context, Section
from .source import Source


@dataclass(eq=False, repr=False)
class Channel:
    """One rotation or sensor that runs through an input."""

    name: str | None  # For --select.
    section: Section  # The one that decided how it is read.
    options: ReadOptions
    notices: Notices = field(default_factory=lambda: Notices(skip_bad=True))
    log: Log | None = None
    problem: Problem | None = None  # Why it cannot be read, or read on.


class Survey:
    def __init__(self, source: Source, options: ReadOptions, sensors: Sequence[ReadOptions], notices: Notices) -> None:
        """``options`` are for the rotations, or if none is wanted for the first sensor."""
        self.context = Context(source, options, notices, reads_all_series=True)
        self.sensors = sensors
        self.by_series: dict[str, list[Channel]] = {}
        self.unread: Section | None = None  # The first in which there is nothing to read.

    @property
    def channels(self) -> list[Channel]:
        return [channel for channels in self.by_series.values() for channel in channels]

    def readings(self, arguments: str | None = None) -> Iterator[tuple[Channel, Reading]]:
        """Read the source, or in its place some ``arguments``."""
        try:
            sections = iter(
                detect.of_arguments(arguments, self.context) if arguments else detect.sections(self.context)
            )
            deciding, passed = deciding_section(sections)
            if deciding:
                self._start(deciding)
            for section in chain(passed, sections):
                if section.series not in self.by_series:
                    self._start(section)
                yield from self._read(section)
        except InputError as error:
            raise error.within(self.context.source.name) from None

    def _start(self, section: Section) -> None:
        channels = self.by_series[section.series] = []
        if section.context.options.is_for_rotation:
            channels += self._rotations(section)
            if not channels and self.unread is None:
                self.unread = section
        for options in self.sensors:
            channels += self._sensors(section, options)

    def _rotations(self, section: Section) -> list[Channel]:
        options, name = section.context.options, section.series or self.context.options.select
        if section.interpretation:
            return [self._channel(name, section, options, ())]
        found = section.context.interpret(section.fields)
        if not select.has_choice(found, options):
            return []
        listed = [reading for reading in select.usable(found, options) if reading.evidence > Evidence.DOUBTFUL]
        if name or options.columns or not listed:
            return [self._channel(name, section, options, found)]
        return [self._channel(r.name, section, options._replace(select=r.name), [r]) for r in listed]

    def _sensors(self, section: Section, options: ReadOptions) -> list[Channel]:
        """The input may well have no sensor, so a mere count of columns is no evidence for one."""
        found = section.context.with_options(options).interpret(section.fields)
        named = [reading for reading in found if options.columns or reading.evidence > Evidence.DOUBTFUL]
        return [self._channel(reading.name, section, options, [reading]) for reading in named]

    def _channel(
        self, name: str | None, section: Section, options: ReadOptions, found: Sequence[Interpretation]
    ) -> Channel:
        channel = Channel(name, section, options)
        try:
            channel.log = Log(section, Context(self.context.source, options, channel.notices), found)
        except Problem as problem:
            channel.problem = problem
        return channel

    def _read(self, section: Section) -> Iterator[tuple[Channel, Reading]]:
        builders: dict[Channel, Builder] = {}
        for channel in self.by_series[section.series]:
            try:
                if channel.log and not channel.problem and (builder := channel.log.builder_for(section)):
                    builders[channel] = builder
            except Problem as problem:
                channel.problem = problem
        for block in section.blocks(_shared_plan(list(builders.values()))) if builders else []:
            for channel, builder in builders.items():
                for reading in builder.readings(section, block):
                    yield channel, reading


def _shared_plan(builders: Sequence[Builder]) -> Plan:
    """A row that is bad for one channel may be good for another, so each judges such rows for itself."""
    if len(builders) == 1:
        return builders[0].plan
    units = {column: unit for builder in builders for column, unit in builder.plan.units.items()}
    return Plan(units, repeats=max(builder.plan.repeats for builder in builders))

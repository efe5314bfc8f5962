"""A second process, the helper, that cuts a long file's chunks ahead of the reader.

It reads the file for itself, and sends only what ``Cutter.cut`` returns. So order, line numbers and errors stay with
the reader, which cuts for itself any chunk that the helper does not offer.
"""

from __future__ import annotations

import json
import os
import sys
import weakref
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from ..source import Source, Span
from .layout import Shape

if TYPE_CHECKING:
    from subprocess import Popen

    from .chunks import Cut, Cutter

LEAST = 30_000_000  # Bytes. A shorter file is read before a helper would repay its start.
HEAD_START = 4_000_000  # Characters that the reader cuts while the helper starts.
# The helper imports from where the reader does, and so never from the user's folder.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"


def cutter_for(source: Source, shape: Shape) -> Cutter | HelpedCutter:
    helper = _started(source, shape)
    from .chunks import Cutter

    return HelpedCutter(Cutter(shape), source, helper) if helper else Cutter(shape)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _version(status: os.stat_result) -> list[int]:
    """Return what tells a file from any other, and from itself once it has changed."""
    return [status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns]


def _started(source: Source, shape: Shape) -> Popen[bytes] | None:
    """Return a helper, if one is of use and can be started."""
    if not (source.watcher.allows_helper and source.is_plain_file and source.status):
        return None
    if source.status.st_size < LEAST or _cores() < 2:
        return None
    from subprocess import DEVNULL, PIPE, Popen

    job = json.dumps([source.path, _version(source.status), shape, HEAD_START])
    line = [sys.executable, "-c", _PROGRAM, job, *sys.path]
    try:
        return Popen(line, stdin=DEVNULL, stdout=PIPE, stderr=DEVNULL, pipesize=1 << 20)
    except OSError:
        return None


def _stop(helper: Popen[bytes]) -> None:
    with helper:
        helper.kill()


class HelpedCutter:
    def __init__(self, own: Cutter, source: Source, helper: Popen[bytes]) -> None:
        assert helper.stdout
        self.own, self.source, self.offers = own, source, _received(helper.stdout, own.shape)
        weakref.finalize(self, _stop, helper)

    def cut(self, text: str) -> Cut | None:
        span = self.source.span_of(text)
        if span and span.start >= HEAD_START:
            for offered, cut in self.offers:
                if offered == span:
                    return cut
        return self.own.cut(text)


def _received(pipe: IO[bytes], shape: Shape) -> Iterator[tuple[Span, Cut | None]]:
    """Yield the helper's cuts. If it ends early, its last message may be cut short, and is dropped."""
    import numpy as np

    from .chunks import Cut

    while (line := pipe.readline()).endswith(b"\n"):
        span, odd, sizes = json.loads(line)
        numbers, others = (pipe.read(size) for size in sizes)
        if [len(numbers), len(others)] != sizes:
            return
        table = np.frombuffer(numbers).reshape(len(shape.numeric), -1)
        yield Span(*span), Cut(table, others.decode(), dict(odd)) if numbers else None


def serve(job: str) -> None:
    """Be the helper. For each chunk, write a line of JSON, then the numbers, then the other cells."""
    from .chunks import Cutter

    path, version, shape, head_start = json.loads(job)
    if _version(os.stat(path)) != version:
        return
    source, cutter, pipe = Source(path), Cutter(Shape(*shape)), sys.stdout.buffer
    for text in source:
        if source.span.start < head_start:
            continue
        cut = cutter.cut(text)
        parts = [cut.numbers.tobytes(), cut.others.encode()] if cut else [b"", b""]
        line = json.dumps([source.span, list(cut.odd.items()) if cut else [], [len(part) for part in parts]])
        pipe.writelines([f"{line}\n".encode(), *parts])
        pipe.flush()

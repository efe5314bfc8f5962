"""A progress bar on stderr, for work that turns out to be long."""

from __future__ import annotations

import os
import sys
from time import monotonic
from typing import Any

from .terminal import shown

DELAY = 0.5  # Seconds before it appears.


class Progress:
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.next = monotonic() + DELAY
        self.bar: Any = None

    def show(self, name: str, done: int, total: int) -> None:
        if not self.wanted or monotonic() < self.next:
            return
        self.next = monotonic() + 0.1
        if self.bar is None:
            from rich import progress
            from rich.console import Console

            self.bar = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeRemainingColumn(),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.bar.add_task("")
            self.bar.start()
        label = shown(os.path.basename(name), "")[:30]
        self.bar.update(self.bar.task_ids[0], description=label, completed=done, total=total, refresh=True)

    def clear(self) -> None:
        if self.bar is not None:
            self.bar.stop()
            self.bar = None

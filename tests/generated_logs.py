"""Seeded random logs with a known truth, written in each syntax that rotcli reads."""

import json
import random
from contextlib import contextmanager
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.spatial.transform import Rotation
from support import randoms, rotcli

from rotcli.cli import running
from rotcli.errors import Problem
from rotcli.notices import Notices
from rotcli.reader.source import Source

ROWS = 4
STEP = 0.25  # Seconds.


class Log(NamedTuple):
    columns: dict  # Each name, with a number for each row.
    truth: Rotation
    comment: str = ""

    def with_columns(self, columns, rng):
        """Add columns, before or after the others."""
        return self._replace(columns=columns | self.columns if rng.random() < 0.5 else self.columns | columns)

    @property
    def rows(self):
        return [dict(zip(self.columns, map(float, row))) for row in zip(*self.columns.values())]


def shuffled(columns, rng):
    return dict(rng.sample(list(columns.items()), len(columns)))


def quaternion_columns(rng, truth, subject=""):
    pattern = rng.choice(["q{}", "q_{}", "quat_{}", "orientation_{}", "Q{}", "mq{}", "{}quat", "att{}hat"])
    return shuffled({subject + pattern.format(k): x for k, x in zip("xyzw", truth.as_quat().T)}, rng)


def angle_columns(rng, truth, subject="", unit="deg", suffix="_deg"):
    names = [rng.choice(["yaw", "Yaw", "heading", "hdg"]), rng.choice(["pitch", "Pitch"]), rng.choice(["roll", "bank"])]
    angles = truth.as_euler("ZYX", degrees=unit == "deg").T
    return shuffled({subject + name + suffix: x for name, x in zip(names, angles)}, rng)


def clear_log(seed):
    """Return a log whose names state its convention, with other columns that mean no rotation."""
    rng, truth = random.Random(seed), randoms(ROWS, seed)
    unit = rng.choice(["deg", "rad"])
    columns = rng.choice([quaternion_columns(rng, truth), angle_columns(rng, truth, unit=unit, suffix=f"_{unit}")])
    log = Log(columns, truth)
    for name in rng.sample(["temp", "battery", "speed", "rssi"], rng.randint(0, 2)):
        log = log.with_columns({name: np.arange(ROWS) + 20.5}, rng)
    return rng, log


def timed(log):
    return log._replace(columns={"time_s": STEP * np.arange(ROWS) + 10} | log.columns)


def _table(separator):
    return lambda rows: "".join(separator.join(map(str, row)) + "\n" for row in [rows[0], *(r.values() for r in rows)])


def _messages(between, mark, end):
    return lambda rows: "".join(between.join(f"{k}{mark}{x}" for k, x in row.items()) + end for row in rows)


SYNTAXES = {
    "csv": _table(","),
    "tsv": _table("\t"),
    "json lines": lambda rows: "".join(json.dumps(row) + "\n" for row in rows),
    "yaml": _messages("\n", ": ", "\n---\n"),
    "key=value": _messages(" ", "=", "\n"),
    "serial monitor": _messages(", ", ": ", "\n"),
    "paragraphs": _messages("\n", " = ", "\n\n"),
}
WITH_COMMENTS = [name for name in SYNTAXES if name != "json lines"]
MESSAGES = [name for name in SYNTAXES if name not in ("csv", "tsv")]


def written(log, syntax):
    return (f"# {log.comment}\n" if log.comment else "") + SYNTAXES[syntax](log.rows)


@contextmanager
def slow_pipe():
    """Make every input arrive a line at a time, with a pause after each."""
    whole = Source._lines

    def line_by_line(source):
        return (line + "\n" for chunk in whole(source) for line in chunk.split("\n")[:-1])

    with patch.object(Source, "_lines", line_by_line), patch.object(Source, "is_idle", return_value=True):
        yield


class Observed(NamedTuple):
    result: object
    warnings: list
    error: Problem | None

    @property
    def kinds(self):
        return {notice.kind for notice in self.warnings}


def observed(line, stdin=None):
    """Run a command, and return its warnings and its error as data."""
    gathered, errors, run = [], [None], running.run

    def notices(*arguments):
        gathered.append(Notices(*arguments))
        return gathered[-1]

    def watched_run(*arguments):
        try:
            run(*arguments)
        except Problem as problem:
            errors.append(problem)
            raise

    with patch.object(running, "Notices", notices), patch.object(running, "run", watched_run):
        result = rotcli(line, stdin=stdin)
    return Observed(result, gathered[0].warnings if gathered else [], errors[-1])

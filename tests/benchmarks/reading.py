"""What inspecting, refusing and reading a document cost, beside a plain conversion of the same data."""

import json
import math
import random
from pathlib import Path

from timing import HERE, header, once, race, row

ROWS, SERIES, NAMED = 50, 50, 2_000


def _quaternion(generator):
    q = [generator.gauss(0, 1) for _ in range(4)]
    return [x / math.hypot(*q) for x in q]


def _write_table(name, names, rows):
    Path(name).write_text("".join(",".join(map(str, cells)) + "\n" for cells in [names, *rows]))


def _make():
    generator = random.Random(0)
    rows = [[x for _ in range(SERIES) for x in _quaternion(generator)] for _ in range(ROWS)]
    _write_table("wide.csv", [f"segment{i}_q{k}" for i in range(SERIES) for k in "wxyz"], rows)
    _write_table("unnamed.csv", [f"channel{i}_value" for i in range(4 * SERIES)], [[3 * x for x in r] for r in rows])
    named = {f"camera{i}": dict(zip(("qw", "qx", "qy", "qz"), _quaternion(generator))) for i in range(NAMED)}
    Path("named.json").write_text(json.dumps(named))
    Path("named.jsonl").write_text("".join(json.dumps({"name": name, **q}) + "\n" for name, q in named.items()))
    once(f"python '{HERE}/inputs.py' run.mcap 3000")


def reading(*logs):
    """Each of ``logs`` is another file to inspect, as PATH or PATH#SERIES."""
    _make()
    one_series = "rotcli euler -i wide.csv --select segment7"
    jobs = [
        ("`inspect` 50 rows of 200 columns", "rotcli inspect -i wide.csv", one_series),
        ("Refuse it, for holding 50 rotations", "! rotcli euler -i wide.csv", one_series),
        ("Refuse one that holds none", "! rotcli euler -i unnamed.csv", one_series),
        ("`inspect` a bag of 3,000 messages", "rotcli inspect -i run.mcap", "rotcli euler -i run.mcap"),
        ("A JSON document of 2,000 named rotations", "rotcli euler -i named.json", "rotcli euler -i named.jsonl"),
    ]
    for log in logs:
        path = log.partition("#")[0]
        jobs.append((f"`inspect` {Path(path).name}", f"rotcli inspect -i '{path}'", f"rotcli euler '@{log}'"))
    header("Job", "Its cost", "Converting one series, or JSON Lines", "Ratio of times")
    for job, *commands in jobs:
        ours, plain = race(commands)
        row(job, ours, plain, ours.against(plain))

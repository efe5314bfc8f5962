"""Speed and accuracy beside peers, as Markdown tables. Name some of the parts to run only those.

This file imports nothing large, since a child's peak memory starts from its parent's.
"""

import os
import pty
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from time import perf_counter

HERE = Path(__file__).resolve().parent
ROWS, LOOP_ROWS, RECORDS = 1_000_000, 20_000, 200_000
PEER = f"python '{HERE}/peers.py'"
SCIPY = (
    'python -c "from scipy.spatial.transform import Rotation; '
    "r = Rotation.from_euler('ZYX', [30, -40, 50], degrees=True); print(r.as_matrix(), r.as_quat(), r.as_rotvec())\""
)
ENVIRONMENT = {
    **{
        name: value for name, value in os.environ.items() if name not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
    },
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}


def once(command):
    """Return the seconds and the peak megabytes of a shell command. One that ends in "# terminal" gets one."""
    Path("out.csv").unlink(missing_ok=True)  # Or the time to free the last run's file would count.
    ours, theirs = pty.openpty() if command.endswith("# terminal") else os.pipe()
    start = perf_counter()
    child = subprocess.Popen(command, shell=True, stdout=theirs, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
    os.close(theirs)
    with suppress(OSError):  # A terminal ends in an error.
        while os.read(ours, 1 << 20):
            pass
    _, status, usage = os.wait4(child.pid, 0)
    seconds = perf_counter() - start
    os.close(ours)
    if status:
        sys.exit(f"This failed: {command}")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def race(commands, rounds):
    """Take turns, so that all meet the same busy spells. Return each command's mean time and peak memory."""
    runs = [[once(command) for command in commands] for _ in range(rounds)]
    return [(mean(s for s, _ in own), max(mb for _, mb in own)) for own in zip(*runs)]


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def header(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def startup():
    jobs = {
        "SciPy, by `python -c`": SCIPY,
        "rotcli, piped": "rotcli euler --seq 321 30 -40 50",
        "rotcli, with the report": "rotcli euler --seq 321 30 -40 50 # terminal",
        "Tab completion": "_ROTCLI_COMPLETE=1 rotcli euler --to q",
        "A pipe of three commands": "rotcli axis 1 2 2 50 | rotcli quat | rotcli euler --seq 313",
    }
    race(jobs.values(), 1)
    results = race(jobs.values(), 25)
    header("One rotation", "Time", "Times as fast as SciPy")
    for name, (seconds, _) in zip(jobs, results):
        row(name, f"{1000 * seconds:.0f} ms", f"{results[0][0] / seconds:.1f}")


def made():
    if not Path("quat.csv").exists():
        once(f"{PEER} make . {ROWS}")


def logs():
    def beside(job, ours, peer, theirs):
        row(job, cost(*ours), peer, cost(*theirs), f"{theirs[0] / ours[0]:.1f}")

    made()
    header("Job", "rotcli", "Peer", "Its cost", "Times as fast")
    for source, target in (("quat", "euler"), ("matrix", "quat"), ("euler", "matrix")):
        peers = [f"{PEER} convert {library} {source} {source}.csv out.csv" for library in ("pandas", "polars")]
        ours, pandas, polars = race([f"rotcli {source} -i {source}.csv --to {target} -o out.csv", *peers], 9)
        beside(f"{source} → {target}", ours, "pandas + SciPy", pandas)
        beside(f"{source} → {target}", ours, "polars + SciPy", polars)
    if shutil.which("jq"):
        once(f"head -n {RECORDS + 1} quat.csv | rotcli quat --to quat -o quat.jsonl")
        ours, jq = race(["cat quat.jsonl | rotcli euler", "cat quat.jsonl | jq -c ."], 5)
        beside(f"JSON Lines, {RECORDS:,} records", ours, "`jq -c .`", jq)
    (ours,) = race(["rotcli integrate -i gyro.csv --time-unit s --to quat -o out.csv"], 5)
    loop = f"{PEER} integrate gyro.csv {LOOP_ROWS}"
    seconds = mean(float(subprocess.check_output(loop, shell=True, env=ENVIRONMENT)) for _ in range(5))
    beside("integrate", ours, "a loop over SciPy", (seconds * ROWS / LOOP_ROWS, None))


def poses():
    once(f"{PEER} poses tum.txt {ROWS}")
    line = "rotcli invert --from tum -i tum.txt --to quat -o out.csv"
    without, carried = race([f"{line} --no-pose", f"{line} --pose"], 9)
    header("Job", "Without `--pose`", "With it", "Ratio of times")
    row("invert a TUM log", cost(*without), cost(*carried), f"{carried[0] / without[0]:.1f}")


def fits():
    once(f"{PEER} motion a.csv b.csv {ROWS}")
    diff, align = race(["rotcli diff @a.csv @b.csv --time --summary", "rotcli align @a.csv @b.csv"], 9)
    header("Job", "`diff --time --summary`", "`align`", "Ratio of times")
    row("Two logs", cost(*diff), cost(*align), f"{align[0] / diff[0]:.1f}")
    print(flush=True)
    subprocess.run([sys.executable, HERE / "hand_eye.py"], check=True, env=ENVIRONMENT)


def cost(seconds, megabytes):
    return f"{seconds:.1f} s" + (f", {megabytes:.0f} MB" if megabytes else "")


def scale():
    made()
    header("Job", f"{ROWS:,} rows", f"{10 * ROWS:,} rows", "Ratio of times")
    for job, name, command in (
        ("quat → euler", "quat", "rotcli euler -i {} --csv"),
        ("integrate", "gyro", "rotcli integrate -i {} --rate 100 --to quat --csv"),
    ):
        once(f"(cat {name}.csv; for i in 1 2 3 4 5 6 7 8 9; do tail -n +2 {name}.csv; done) > long.csv")
        short, long = race([command.format(file) + " > /dev/null" for file in (f"{name}.csv", "long.csv")], 5)
        row(job, cost(*short), cost(*long), f"{long[0] / short[0]:.1f}")


def accuracy():
    print(flush=True)
    subprocess.run([sys.executable, HERE / "accuracy.py"], check=True)


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (startup, logs, poses, fits, scale, accuracy)}
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in sys.argv[1:] or PARTS:
            PARTS[part]()

"""The speed and the accuracy of fitting one log to another."""

import subprocess
import sys

from timing import ENVIRONMENT, HERE, PEER, ROWS, header, once, race, row


def fits():
    once(f"{PEER} motion a.csv b.csv {ROWS}")
    diff, align = race(["rotcli diff a.csv b.csv --time --summary", "rotcli align a.csv b.csv"])
    header("Job", "`diff --time --summary`", "`align`", "Ratio of times")
    row("Two logs", diff, align, align.against(diff))
    subprocess.run([sys.executable, HERE / "hand_eye.py"], check=True, env=ENVIRONMENT)

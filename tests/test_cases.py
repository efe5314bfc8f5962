"""Inputs with their right answers, a line of JSON each. The expected values are SciPy's."""

import json
import os
import re
from pathlib import Path

import numpy as np
import pytest
from support import DATA, process, rotcli

CASES = [json.loads(line) for path in sorted(DATA.glob("*.jsonl")) for line in path.read_text("utf-8").splitlines()]


def is_right(case, result):
    rows = np.atleast_2d([line.split() for line in result.out.splitlines()]).astype(float)
    if rows.shape != np.shape(case["want"]):
        return False
    errors = [abs(sign * rows - case["want"]).max(axis=1) for sign in ([1, -1] if case.get("either_sign") else [1])]
    return np.min(errors, axis=0).max() <= case.get("tol", 1e-4)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_answer_is_right_or_else_as_the_case_allows(case):
    for name, text in case.get("files", {}).items():
        Path(name).write_text(text, encoding="utf-8")
    if "/dev/stdin" in case["args"] and os.name == "nt":
        pytest.skip("needs /dev/stdin")
    run = process if "/dev/stdin" in case["args"] else rotcli
    result = run(case["args"], stdin=case.get("stdin", ""))
    allowed, says = case.get("else", ()), re.compile(case.get("says", ""), re.IGNORECASE)
    warnings = "\n".join(re.findall(r"(?m)^Warning.*", result.err))
    right = result.code == 0 and "want" in case and is_right(case, result)
    if "prints" in case:
        right = result.code in case.get("exits", (0,)) and re.search(case["prints"], result.out + result.err)
    warned = result.code == 0 and "warning" in allowed and warnings and says.search(warnings)
    refused = result.code in (1, 2) and "refusal" in allowed and not result.out and says.search(result.err)
    assert right or warned or refused, result
    assert all(Path(name).read_text() == case["files"][name] for name in case.get("keeps", ()))

"""The examples and the completion, in PowerShell where it is installed."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import manual
import pytest
from shells import environment

pytestmark = pytest.mark.skipif(not (shutil.which("pwsh") and shutil.which("bash")), reason="needs pwsh and bash")

POSIX = re.compile(r"(?:^|\| )(?:printf|jq|head) |\$\(")
SHOWN = [line for page in manual.pages() for line, _ in manual.EXAMPLE.findall(page.read_text(encoding="utf-8"))]
EXAMPLES = [line for line in (*SHOWN, *manual.examples_without_output()) if not POSIX.search(line)]
# It stands in for rotcli, and writes down its arguments and its input. Running rotcli so often would take a minute.
RECORDER = (
    '#!/bin/sh\nread -r text\nline=$EXAMPLE\nfor word do line="$line|$word"; done\necho "$line|$text" >> "$LOG"\n'
)
MODES = ("Standard", "Legacy")  # Legacy passes arguments as Windows PowerShell 5 does.
ANSWERS = {
    "rotcli euler 30,-40,50 | rotcli compose 'inv(Ry(-40) Rx(50))' --get euler.yaw": "30.0",
    "rotcli quat sqrt(2)/2 0 0 sqrt(2)/2 --get euler.yaw": "90.0",
    "rotcli diff leg.csv#thigh leg.csv#shank --format text": "30.0",
    "rotcli z 30 > saved.json; rotcli invert saved.json --get euler.yaw": "-30.0",
}
COMPLETED = {
    "eu": "euler",
    "euler --extr": "euler --extrinsic",
    "euler --to quat:xyzw,ros:q": "euler --to quat:xyzw,ros:quat",
    "completion ": "completion bash",
    "diff att": "diff ./attitude.csv",
    "mean quat:xyzw:att": "mean quat:xyzw:./attitude.csv",
}
SCRIPT = """
$given = Get-Content -Raw given.json | ConvertFrom-Json
$path = $env:PATH
$env:PATH = "$PWD/recorder:$path"
foreach ($mode in $given.modes) {
    $PSNativeCommandArgumentPassing = $env:LOG = $mode
    $env:EXAMPLE = 0
    foreach ($line in $given.examples) {
        try { Invoke-Expression $line } catch { }
        $env:EXAMPLE = 1 + $env:EXAMPLE
    }
}
$env:PATH = $path
$answers = foreach ($line in $given.answers) { Invoke-Expression $line }
rotcli completion powershell | Out-String | Invoke-Expression
$completed = foreach ($line in $given.completed) {
    $result = TabExpansion2 "rotcli $line" "rotcli $line".Length
    "rotcli $line".Substring(0, $result.ReplacementIndex) + $result.CompletionMatches[0].CompletionText
}
@{answers = $answers; completed = $completed} | ConvertTo-Json | Set-Content results.json
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Run everything in one PowerShell, which is slow to start; and the examples in bash, to compare."""
    folder = tmp_path_factory.mktemp("powershell")
    shutil.copytree(manual.DOCS / "samples", folder, dirs_exist_ok=True)
    recorder = Path(folder, "recorder", "rotcli")
    recorder.parent.mkdir()
    recorder.write_text(RECORDER)
    recorder.chmod(0o755)
    given = {"modes": MODES, "examples": EXAMPLES, "answers": list(ANSWERS), "completed": list(COMPLETED)}
    Path(folder, "given.json").write_text(json.dumps(given))
    Path(folder, "run.ps1").write_text(SCRIPT)
    settings = {"cwd": folder, "stdin": subprocess.DEVNULL, "check": True, "timeout": 300}
    variables = environment(folder) | {"POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}
    subprocess.run(["pwsh", "-NoProfile", "-NonInteractive", "-File", "run.ps1"], env=variables, **settings)
    script = "".join(f"export EXAMPLE={i}\n{line}\n" for i, line in enumerate(EXAMPLES))
    variables |= {"PATH": f"{recorder.parent}:{variables['PATH']}", "LOG": "bash"}
    subprocess.run(["bash", "-c", script], env=variables, **settings)
    return folder


def recorded(log):
    """Return what each example's commands were given. Windows PowerShell rewrites 0.2390 in a list as 0.239."""
    calls = {line: set() for line in EXAMPLES}
    for record in log.read_text(encoding="utf-8").splitlines():
        index, _, call = record.partition("|")
        calls[EXAMPLES[int(index)]].add(re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.15g}", call))
    return calls


@pytest.mark.parametrize("mode", MODES)
def test_every_example_gives_rotcli_what_it_does_in_bash(mode, folder):
    expected = recorded(folder / "bash")
    assert all(expected.values()) and recorded(folder / mode) == expected


def test_no_example_needs_what_windows_powershell_lacks():
    assert not [line for line in EXAMPLES if re.search(r"&&|\|\||/dev/|\| cat\b", line)]


def test_answers_and_completion(folder):
    results = json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))
    assert results["answers"] == list(ANSWERS.values())
    assert results["completed"] == [f"rotcli {line}" for line in COMPLETED.values()]

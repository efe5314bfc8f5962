"""The manual and the help say what rotcli does. To write the manual's generated parts again, run tests/manual.py."""

import doctest
import re
import shlex
import shutil

import manual
import pytest
from shells import COLOUR
from support import rotcli

from rotcli import api

NUMBER = re.compile(r"[-+]?[0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?")
TEXTS = {path: path.read_text(encoding="utf-8") for path in manual.pages()}
SHOWN = [pytest.param(*found, id=found[0][:60]) for text in TEXTS.values() for found in manual.EXAMPLE.findall(text)]
HELPED = manual.examples_without_output()


@pytest.mark.parametrize("path", manual.generated(), ids=lambda path: path.name)
def test_generated_files_are_current(path):
    assert path.read_text(encoding="utf-8") == manual.generated()[path]


@pytest.mark.parametrize("shell", manual.COMPLETIONS)
def test_the_completion_files_are_what_rotcli_prints(shell):
    assert rotcli("completion", shell).out == manual.COMPLETIONS[shell].read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(("line", "shown"), SHOWN)
def test_examples_print_what_is_shown(line, shown, tmp_path):
    """Rounding in the last place differs between machines, and with it the spacing."""
    if "| jq" in line and not shutil.which("jq"):
        pytest.skip("needs jq")
    code, printed = manual.run_example(line, tmp_path)
    printed = COLOUR.sub("", printed)
    assert (code == 0) == ("Error:" not in shown)
    assert NUMBER.sub("#", printed).split() == NUMBER.sub("#", shown).split()
    assert list(map(float, NUMBER.findall(printed))) == pytest.approx(list(map(float, NUMBER.findall(shown))), 0, 1e-12)


@pytest.mark.parametrize("line", HELPED)
def test_the_help_s_examples_run_without_a_warning(line, tmp_path):
    shutil.copytree(manual.DOCS / "samples", tmp_path, dirs_exist_ok=True)
    result = None
    for stage in line.split(" | "):
        result = rotcli(shlex.split(stage, comments=True)[1:], stdin=result)
        assert result.code == 0 and ("Warning" not in result.err or line == "rotcli align 1 0 0 0 1 0")


@pytest.mark.parametrize("name", manual.COMMANDS)
def test_every_command_s_help_has_an_example_of_it(name):
    assert f"rotcli {name}" in rotcli(name, "--help").out.partition("Examples:")[2]


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", TEXTS[path]):
        found = (path.parent / target).resolve()
        assert found.exists() and (not anchor or f"# {anchor.replace('-', ' ')}\n" in TEXTS[found].lower())


def test_the_python_example():
    assert doctest.testmod(api) == (0, 1)

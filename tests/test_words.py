"""The words around the numbers: those that state a fact are heeded, and no others stop or decide a read."""

import json

import pytest
from scipy.spatial.transform import Rotation
from support import DATA, apart, rotcli

CASES = json.loads((DATA / "words.json").read_text(encoding="utf-8"))
Z = Rotation.from_quat([0, 0, 0.6, 0.8])  # 73.739795° or 1.287002 rad about z.


@pytest.mark.parametrize(("command", "text"), CASES["right"])
def test_it_is_read_rightly_with_nothing_assumed(command, text):
    assert apart(rotcli(f"{command} --to quat --strict", stdin=text).rotation, Z) < 1e-5


@pytest.mark.parametrize(("command", "text"), CASES["refused"])
def test_it_is_refused(command, text):
    assert rotcli(command, stdin=text).fails(2)


@pytest.mark.parametrize(("command", "text"), CASES["warned"])
def test_it_does_not_pass_strict(command, text):
    assert rotcli(f"{command} --strict", stdin=text).code in (1, 2)

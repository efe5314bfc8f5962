import pytest
from support import ROOT


@pytest.fixture(autouse=True)
def clean_surroundings(tmp_path, monkeypatch):
    """Run each test in an empty folder, at a plain UTF-8 terminal of 80 columns."""
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR", "LC_ALL", "DISPLAY", "WAYLAND_DISPLAY", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    for name, value in (("COLUMNS", "80"), ("LANG", "C.UTF-8"), ("TERM", "xterm"), ("PYTHONPATH", str(ROOT))):
        monkeypatch.setenv(name, value)

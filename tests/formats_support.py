"""What the tests of file formats share."""

from pathlib import Path

from rotcli.notices import Notices
from rotcli.reader import formats
from rotcli.reader.formats.base import File
from rotcli.reader.source import Watcher


def assert_one_pass_gives_each_series(module, data):
    """Reading all of a file's series together gives what reading each alone does."""
    Path("input").write_bytes(data.encode() if isinstance(data, str) else data)
    format, file = formats.named(module), File("input", "input", module, Notices(), Watcher())
    names = [series.name for series in format.series(file) if series.has_attitude or series.has_gyro]
    together = list(format.read(file, names))
    assert len(names) > 1
    for name in names:
        alone = list(format.read(file, [name]))
        assert alone and alone == [pair for pair in together if pair[0] == name]

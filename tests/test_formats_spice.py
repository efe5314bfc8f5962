"""The numbers of a SPICE text kernel."""

import pytest
import spiceypy
from support import close, rotcli

KERNEL = """KPL/FK
\\begindata
FRAME_AA = -1001
FRAME_-1001_NAME = 'AA'
FRAME_-1001_CLASS = 4
FRAME_-1001_CLASS_ID = -1001
FRAME_-1001_CENTER = 399
TKFRAME_-1001_RELATIVE = 'J2000'
TKFRAME_-1001_SPEC = 'ANGLES'
TKFRAME_-1001_ANGLES = ({}, 0.2, 0.3)
TKFRAME_-1001_AXES = (3 2 1)
TKFRAME_-1001_UNITS = '{}'
"""


@pytest.mark.parametrize("value", ["PI", "-pi", "+Pi", "1.5D-1"])
@pytest.mark.parametrize("unit", ["RADIANS", "DEGREES"])
def test_a_value_is_read_as_spice_reads_it(value, unit, tmp_path):
    (path := tmp_path / "a.tf").write_text(KERNEL.format(value, unit))
    with spiceypy.KernelPool([str(path)]):
        assert close(rotcli("convert --to quat -i", path).rotation.as_matrix(), spiceypy.pxform("AA", "J2000", 0))


def test_spice_does_no_arithmetic():
    assert rotcli("convert --to quat", stdin=KERNEL.format("PI/2", "RADIANS")).fails(2, '"PI/2" is not a number')

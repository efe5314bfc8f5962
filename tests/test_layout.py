"""Which package may import which."""

import ast
import sys

import pytest
from support import ROOT

MAY_IMPORT = {
    "core": {"core", "numpy", "sympy"},
    "forms": {"core", "forms", "errors", "numpy"},
    "read": {"core", "forms", "read", "errors", "numpy", "orjson"},
    "write": {"core", "forms", "write", "errors", "numpy", "orjson", "rich", "matplotlib", "sympy"},
    "cli": {"core", "forms", "read", "write", "cli", "errors", "__version__", "numpy", "click"},
}
INPUT_AND_OUTPUT = {"os", "io", "pathlib", "json", "csv", "subprocess"}


def imports(package):
    """Return the libraries, and the parts of rotcli, that a package imports."""
    found = set()
    for path in (ROOT / "rotcli" / package).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == 1:
                found.add(package)
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if getattr(node, "module", None) else [alias.name for alias in node.names]
                found |= {name.partition(".")[0] for name in names}
    return found


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    assert imports(package) - sys.stdlib_module_names == MAY_IMPORT[package]


@pytest.mark.parametrize("package", ["core", "forms"])
def test_the_mathematics_does_no_input_or_output(package):
    assert not imports(package) & INPUT_AND_OUTPUT

"""The conventions of CONTRIBUTING.md that import-linter does not hold."""

import re

from tests.conftest import ROOT

SOURCE = ROOT / "src" / "coreperiphery"


def test_only_its_own_package_imports_a_module_with_an_underscore():
    pattern = re.compile(r"coreperiphery\.(\w+)(?:\.| import )_[a-z]")
    imports = [
        (path.relative_to(SOURCE), package)
        for path in SOURCE.rglob("*.py")
        for package in pattern.findall(path.read_text("utf-8"))
    ]
    assert imports
    assert [path for path, package in imports if path.parts[0] != package] == []

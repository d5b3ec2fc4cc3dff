"""The layout is the one that docs/architecture.md describes."""

import ast
import re

from tests.support import ROOT

PACKAGE = ROOT / "atn_core"
TABLE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
LAYERS = re.findall(r"^\| `atn_core/(\w+)` \|", TABLE, re.MULTILINE)


def imported_folders(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        is_ours = isinstance(node, ast.ImportFrom) and node.module.startswith("atn_core.")
        if is_ours and node.module not in ("atn_core.lisp.values", "atn_core.lisp.printer"):
            yield node.module.split(".")[1]


def test_every_folder_is_described():
    assert sorted(LAYERS) == sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))


def test_imports_point_one_way():
    upward = [
        f"{path.relative_to(ROOT)} imports {folder}"
        for index, layer in enumerate(LAYERS)
        for path in (PACKAGE / layer).rglob("*.py")
        for folder in imported_folders(path)
        if folder in LAYERS[index + 1 :]
    ]
    assert upward == []

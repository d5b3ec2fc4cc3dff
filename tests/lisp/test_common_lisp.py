"""Our Lisp gives the values in common_lisp.txt, and so does SBCL."""

import os
import shutil
import subprocess

import pytest

from tests.lisp.lisp_support import HERE, common_lisp_cases, value_or_error

CASES = common_lisp_cases()


@pytest.mark.parametrize(("expression", "expected"), CASES, ids=[text[:50] for text, _ in CASES])
def test_value(expression, expected):
    assert value_or_error(expression) == expected


@pytest.mark.skipif(not shutil.which("sbcl"), reason="sbcl is not on PATH")
def test_sbcl_gives_the_same_values():
    expressions = [expression for expression, _ in CASES]
    sbcl = subprocess.run(
        ["sbcl", "--script", HERE / "evaluate.lisp"],
        input="\n".join(expressions) + "\n",
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        timeout=300,
        check=True,
    )
    assert list(zip(expressions, sbcl.stdout.splitlines(), strict=True)) == CASES

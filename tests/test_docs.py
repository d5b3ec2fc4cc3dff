"""The examples in the manual work as printed.

A page's fences are taken in order, in a scratch folder that holds a copy of grammars/:

- one with `title=NAME` is written to that file, and with `append=NAME` added to its end;
- in a `console` fence each `$ ` line is run, and must print what follows it, where a line `...`
  stands for any lines;
- a `python` fence is run after the page's earlier ones, as a doctest if it has `>>>` prompts.
"""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from tests.support import BIN, GRAMMARS, ROOT

FENCE = re.compile(r"^([ ]*)(`{3,})(\w*)([^\n]*)\n(.*?)^\1\2[ ]*$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def matches(expected, actual):
    lines = [line.rstrip() for line in expected.rstrip().splitlines()]
    pattern = "".join(r"(?:.*\n)*" if x.strip() == "..." else re.escape(x) + r"\n" for x in lines)
    printed = "".join(line.rstrip() + "\n" for line in actual.rstrip().splitlines())
    return re.fullmatch(pattern, printed) is not None


def execute(command, folder, **options):
    settings = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "PYTHONUTF8": "1"}
    return subprocess.run(
        command,
        cwd=folder,
        env=os.environ | settings,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
        **options,
    )


def run_page(text, folder):
    """Gives a description of each example that does not work."""
    shutil.copytree(GRAMMARS, folder / "grammars")
    problems, program = [], ""
    for fence in FENCE.finditer(text):
        language, body = fence[3], textwrap.dedent(fence[5])
        where = f"line {text.count(chr(10), 0, fence.start()) + 1}"
        if file := re.search(r'(title|append)="?([^\s"]+)', fence[4]):
            (folder / file[2]).parent.mkdir(parents=True, exist_ok=True)
            with open(
                folder / file[2], "w" if file[1] == "title" else "a", encoding="utf-8"
            ) as out:
                out.write(body)
        elif language == "console":
            for command, expected in COMMAND.findall(body):
                actual = execute(command, folder, shell=True).stdout
                if not matches(expected, actual):
                    problems.append(f"{where}: $ {command}\n{expected}--- but it prints:\n{actual}")
        elif language in ("python", "pycon"):
            done = execute([sys.executable, "-c", program + as_program(body)], folder)
            if done.returncode:
                problems.append(f"{where}:\n{done.stdout}")
            program += "" if done.returncode else as_program(body)
    return problems


def as_program(body):
    if not body.startswith(">>>"):
        return body
    return (
        "import doctest\n"
        f"_test = doctest.DocTestParser().get_doctest({body!r}, globals(), 'page', None, 0)\n"
        "_runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)\n"
        "assert not _runner.run(_test, clear_globs=False).failed\n"
        "globals().update(_test.globs)\n"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_work(page, tmp_path):
    if problems := run_page(page.read_text("utf-8"), tmp_path):
        pytest.fail(f"{page.name}, " + "\n".join(problems), pytrace=False)


def test_a_wrong_example_is_caught(tmp_path):
    page = """
        ```text title=a.txt
        one
        ```
        ```text append=a.txt
        two
        ```
        ```console
        $ python -c "print(open('a.txt').read())"
        ...
        two
        $ python -c "print(1)"
        2
        ```
        ```python
        x = 1
        ```
        ```python
        >>> x + 1
        2
        ```
        ```python
        >>> x
        3
        ```
    """
    assert [problem[:7] for problem in run_page(page, tmp_path)] == ["line 8:", "line 22"]

"""Real pre-commit, with the hooks of the last commit, agrees with plain `atn-check`."""

import json
import os
import subprocess

import pytest

from tests.support import ROOT, run

pytestmark = pytest.mark.install

CLEAN = "(s (cat n t (to s/end)))\n(s/end (pop t t))\n"
ERROR = CLEAN.replace("to s/end", "to s/ned")
LISTED = '[[grammar]]\nfile = "old/grammar.lisp"\n'
FOREIGN = {
    "scan.lex": "%{\n#include <stdio.h>\n%}\n%%\n",
    "en.dic": "2\nplane/S\nwing\n",
    "photo.atn": b"\0\0\0\x10\0\x01" * 9,
}
#: The files beside a clean a.atn, the hook's arguments, and the exit code of atn-check.
CASES = {
    "a mistake": ({"b.atn": ERROR}, [], 1),
    "other programs' files": (FOREIGN, ["--strict"], 0),
    "excluded": ({"atn.toml": 'exclude = ["drafts/"]', "drafts/b.atn": ERROR}, ["--strict"], 0),
    "hidden": ({".old/b.atn": ERROR}, [], 0),
    "listed in atn.toml": ({"atn.toml": LISTED, "old/grammar.lisp": ERROR}, [], 1),
    "UTF-16": ({"b.atn": ERROR.encode("utf-16")}, [], 1),
    "a part": ({"b.atn": ";; atn: include=b.lisp\n(t (jump s t))", "b.lisp": ERROR}, [], 1),
    "a faulty atn.toml": ({"atn.toml": "lexicon ="}, [], 2),
    "one folder": ({"b.atn": ERROR, "good/c.atn": CLEAN}, ["good"], 0),
    "nothing to check": ({"atn.toml": 'exclude = ["*.atn"]'}, ["--strict"], 2),
}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """One home for pre-commit, so that it installs the hook once."""
    return os.environ | {"PRE_COMMIT_HOME": str(tmp_path_factory.mktemp("pre-commit"))}


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    command = ["git", *identity, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def commit_then_stage(folder, committed, staged, arguments=()):
    hook = {"id": "atn-check", "args": arguments, "verbose": True}
    source = {"repo": str(ROOT), "rev": git(ROOT, "rev-parse", "HEAD").strip(), "hooks": [hook]}

    def stage(files):
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(text if type(text) is bytes else text.encode())
        git(folder, "add", "--all")

    git(folder, "init")
    stage(committed | {".pre-commit-config.yaml": json.dumps({"repos": [source]})})
    git(folder, "commit", "-m", "Start")
    stage(staged)


def assert_agreement(folder, environment, arguments, code):
    plain = run("atn-check", *arguments, cwd=folder)
    assert plain.returncode == code
    assert run("pre-commit", "install-hooks", cwd=folder, env=environment).returncode == 0
    hooked = run("pre-commit", "run", cwd=folder, env=environment)
    assert hooked.returncode == min(code, 1), hooked.stdout
    assert (plain.stdout + plain.stderr).strip() in hooked.stdout


@pytest.mark.parametrize(("files", "arguments", "code"), CASES.values(), ids=CASES)
def test_the_hook_agrees(tmp_path, environment, files, arguments, code):
    commit_then_stage(tmp_path, {"a.atn": CLEAN}, files, arguments)
    assert_agreement(tmp_path, environment, arguments, code)


def test_deleting_a_lexicon_that_a_grammar_needs(tmp_path, environment):
    files = {"a.atn": ";; atn: lexicon=words.dic\n" + CLEAN, "words.dic": "(dog n -s)\n"}
    commit_then_stage(tmp_path, files, {})
    git(tmp_path, "rm", "words.dic")
    assert_agreement(tmp_path, environment, [], 1)

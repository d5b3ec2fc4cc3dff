import os
import re
from importlib import import_module

import pytest

from atn_core.base.errors import AtnError
from atn_core.cli.options import run_click
from tests.support import ROOT, run

FILES = {
    "g.atn": ";; atn: include=part.lisp\n;>> a\n(s (wrd a t (to e)))\n",
    "part.lisp": "(e (pop 'ok t))\n",
    "g.dic": "(a det *)\n",
    "g.sentences": "a\n",
    "atn.toml": "exclude = []\n",
    "h.hgsl": "NET-DEF #START DET\nEND-GRAMMAR\n",
    "other.atn": "half typed",
    "other.txt": "From: an old mail\n\n(s (pop t t))\n",
    "words": "[a det *]\n",
}
COMMANDS = {
    "junit": ["test", "g.atn", "--junit"],
    "module": ["compile", "g.atn", "--to", "python", "-o"],
    "states": ["compile", "h.hgsl", "--to", "atn", "-o"],
    "graph": ["graph", "g.atn", "--format", "dot", "--output"],
    "network": ["parse", "g.atn", "a", "--network"],
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def atn(folder, monkeypatch):
    monkeypatch.chdir(folder)

    def call(name, *arguments):
        module = import_module(f"atn_core.cli.{name}")
        return run_click(module.command, name, arguments)

    return call


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_no_output_replaces_what_a_person_wrote(command, link, folder, atn):
    for number, (name, text) in enumerate(FILES.items()):
        target = f"out{number}.xml" if link else name
        if link:
            link(name, target)
        with pytest.raises(AtnError, match="choose another file to write"):
            atn(*COMMANDS[command], target)
        assert (folder / name).read_text() == text


@pytest.mark.parametrize("command", COMMANDS)
def test_an_earlier_output_is_replaced(command, folder, atn):
    (folder / "out").write_text("something old")
    assert [atn(*COMMANDS[command], "out") for _ in range(2)] == [0, 0]
    assert "something old" not in (folder / "out").read_text()


def test_sentences_are_spared_and_nothing_runs_first(folder):
    (folder / "s.txt").write_text("a\n")
    done = run("atn", "test", "g.atn", "s.txt", "--record", "--junit", "./s.txt", cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    with (folder / "s.txt").open() as typed:
        done = run("atn", "parse", "g.atn", "--network", "s.txt", cwd=folder, stdin=typed)
    assert (done.returncode, (folder / "s.txt").read_text()) == (2, "a\n")


def test_compiled_states_are_replaced_until_they_are_edited(folder):
    def compiled():
        return run("atn", "compile", "h.hgsl", "-o", "h.atn", cwd=folder).returncode

    assert compiled() == 0
    (folder / "h.hgsl").write_text("NET-DEF #START NOUN\nEND-GRAMMAR\n")
    assert compiled() == 0
    edited = (folder / "h.atn").read_text().replace("NOUN", "VERB")
    (folder / "h.atn").write_text(edited)
    assert (compiled(), (folder / "h.atn").read_text()) == (2, edited)


def test_every_command_writes_results_through_output():
    writes = re.compile(r"""write_atomically|write_text|write_bytes|open\(.*["'][wax]b?["']""")
    commands = (ROOT / "atn_core" / "cli").glob("*.py")
    assert [path.name for path in commands if writes.search(path.read_text("utf-8"))] == [
        "output.py"
    ]

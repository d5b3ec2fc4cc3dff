"""A notation is one folder and one line of registration. The one in toy/ shows it."""

import os
import re

import pytest

from tests.ls.editor import Editor
from tests.support import ROOT, run

GRAMMAR = 'rules\nS : NP "landed"\nNP : "the" "pilot"\n'
REGISTRATION = """from atn_core.frontends.registry import register
register("tests.frontends.toy.front_end")
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Every process that starts there runs the line of registration first."""
    (tmp_path / "sitecustomize.py").write_text(REGISTRATION)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_starter_is_created_and_parses(folder):
    assert run("atn", "init", "g.toy").returncode == 0
    assert (folder / "g.toy").read_text() == GRAMMAR
    assert "(S (NP THE PILOT) LANDED)" in run("atn", "parse", "g.toy", "the pilot landed").stdout


def test_a_folder_is_checked_in_the_notations_own_terms(folder):
    (folder / "g.toy").write_text(GRAMMAR.replace("NP ", "Subject ", 1) + "Odd :\n")
    (folder / "other.toy").write_text("theirs : thing\n")
    output = run("atn-check", ".").stdout
    assert "g.toy:2:5: error[undefined-state]: no rule named SUBJECT" in output
    assert "g.toy:4:1: warning[empty-rule]: this rule is empty" in output
    assert "other.toy" not in output


def test_a_folder_is_formatted(folder):
    for name, text in {"g.toy": GRAMMAR.replace(" : ", "   :  "), "other.toy": "a  : b\n"}.items():
        (folder / name).write_text(text)
    assert run("atn", "fmt").returncode == 0
    assert (folder / "g.toy").read_text() == GRAMMAR
    assert (folder / "other.toy").read_text() == "a  : b\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["extend", "g.toy", "(go)"], "a grammar in Toy cannot be extended by a pattern"),
        (["compile", "g.toy", "--to", "atn"], "g.toy is not HGSL\n"),
    ],
)
def test_a_hook_that_it_lacks_is_a_clear_error(folder, arguments, message):
    (folder / "g.toy").write_text(GRAMMAR)
    result = run("atn", *arguments)
    assert (result.returncode, message in result.stderr) == (2, True)


def test_the_editor_serves_it(folder):
    editor = Editor(folder)
    try:
        assert editor.open("g.toy", GRAMMAR, language="toy") == []
        on_name = editor.ask("hover", "g.toy", 'NP "landed')["contents"]["value"]
        assert on_name.startswith('```toy\nNP : "the" "pilot"\n```')
        assert "Can start with: “the”" in on_name
        assert "A toy rule." in editor.ask("hover", "g.toy", ': "the')["contents"]["value"]
        offers = editor.ask("completion", "g.toy", 'NP "landed')["items"]
        assert {each["label"] for each in offers if each["detail"] == "rule"} == {"S", "NP"}
    finally:
        editor.quit()


def test_no_code_outside_its_folder_knows_of_hgsl():
    """Docstrings may, as those of lint rules are pages of the manual."""
    knowing = [
        path.relative_to(ROOT).as_posix()
        for path in sorted(ROOT.glob("atn_*/**/*.py"))
        if path.parent.name != "hgsl"
        and re.search("(?i)hgsl|net-def", re.sub('(?s)""".*?"""', "", path.read_text("utf-8")))
    ]
    assert knowing == ["atn_core/frontends/registry.py"]

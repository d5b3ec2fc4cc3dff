"""Woods's own files, which have no licence. ATN_LUNAR names the folder that holds them."""

import json
import os
import shutil

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.ls.debug.client import Client
from tests.ls.editor import Editor
from tests.support import corpus_cases, needs_corpus, run

FILES = ["+atn.6", "+parse.29", "+lex.21", "+sem.25", "dict.8"]
ORIGINALS = os.environ.get("ATN_LUNAR")
pytestmark = pytest.mark.skipif(not ORIGINALS, reason="ATN_LUNAR does not name LUNAR's folder")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lunar")
    for name in FILES:
        shutil.copy(os.path.join(ORIGINALS, name), folder)
    assert run("atn", "init", cwd=folder).returncode == 0
    return folder


@needs_corpus
def test_every_case_gives_its_first_parse(folder):
    parser = Parser(load_grammar(str(folder / "+atn.6")))
    cases = corpus_cases("lunar/cases.jsonl")
    outcomes = [parser.run(case["sentence"]) for case in cases]
    assert cases and not parser.warnings and not any(each.error for each in outcomes)
    assert [next(iter(each.parses), None) for each in outcomes] == [c["first"] for c in cases]


def test_it_checks_without_errors(folder):
    result = run("atn-check", "--format", "json", cwd=folder)
    assert result.returncode == 0
    assert {finding["severity"] for finding in json.loads(result.stdout)} == {"warning"}


def test_the_editor_finds_a_helper_in_another_file(folder):
    editor = Editor(folder)
    try:
        editor.open("+atn.6", language="atn")
        (place,) = editor.ask("definition", "+atn.6", "QSTART")
        assert editor.covered("+parse.29", place["range"]) == "QSTART"
        assert "Can start with" in editor.ask("hover", "+atn.6", "PP// ")["contents"]["value"]
    finally:
        editor.quit()


def test_the_debugger_stops_in_a_state(folder):
    client = Client(folder)
    try:
        client.ask("initialize", adapterID="atn")
        client.ask("launch", program=str(folder / "+atn.6"), sentence="list iron and nickel")
        client.ask("setFunctionBreakpoints", breakpoints=[{"name": "NP/N", "hitCondition": "2"}])
        assert client.start()["reason"] == "function breakpoint"
        assert client.values()["N"] == "(N NICKEL)" and "conjunction" in client.values()
        assert client.evaluate("(rfeat trans (getr v 2))") != "NIL"
    finally:
        client.close()

"""The commands behind a starter, the status item, generated sentences and a diagram in text."""

from operator import itemgetter

import pytest
from pygls.exceptions import JsonRpcException

GRAMMAR = """\
(s (push np t (to s/np)))
(s/np (and (wrd will t) (wrd go t (to s/end))) (wrd goes (getr x) (to nowhere)))
(s/end (pop 'done t))
(np (wrd (he she) t (to np/end)))
(np/end (pop 'np t))
"""


def test_each_dialect_has_a_starter_whose_examples_pass(editor):
    dialects = editor.command("atn.dialects")
    assert {"name": "hgsl", "title": "HGSL", "extension": ".hgsl"} in dialects
    for dialect in dialects:
        name = dialect["name"] + dialect["extension"]
        grammar, *lexicons = editor.command("atn.starter", name, dialect=dialect["name"])["files"]
        status = editor.command("atn.status", name)
        assert status["dialect"] == dialect["title"]
        assert (status["files"], status["lexicons"]) == ([editor.uri(name)], lexicons)
        assert {each["passed"] for each in editor.command("atn.test", grammar)["results"]} == {True}


def test_a_starter_replaces_nothing(editor):
    editor.write("mine.dic", "(a det *)")
    with pytest.raises(JsonRpcException, match=r"mine\.dic exists already"):
        editor.command("atn.starter", "mine.atn", dialect="woods")
    assert [path.name for path in editor.folder.iterdir()] == ["mine.dic"]


def test_the_status_of_a_lexicon_is_that_of_its_grammar(editor):
    editor.open("g.dic", "(a det *)")
    assert editor.command("atn.status", "g.dic")["dialect"] is None
    editor.open("g.atn", ";; atn: dialect=ant\n" + GRAMMAR)
    assert editor.command("atn.status", "g.dic") == {
        "dialect": "ANT",
        "start": "S",
        "files": [editor.uri("g.atn")],
        "lexicons": [editor.uri("g.dic")],
    }


def test_sentences_come_from_the_network_at_the_cursor(editor):
    editor.open("g.atn", GRAMMAR)
    whole = editor.command("atn.generate", "g.atn", "(s/end", count=2, seed=1)
    assert sorted(whole.pop("sentences")) == ["he will go", "she will go"]
    assert whole == {"start": "S", "isWhole": True}
    phrase = editor.command("atn.generate", "g.atn", "(np/end (", count=1, seed=1)
    assert phrase.pop("sentences") in (["he"], ["she"])
    assert phrase == {"start": "NP", "isWhole": False}


def test_having_no_sentence_is_explained(editor):
    editor.open("g.atn", "(s (cat n t (to end)))\n(end (pop t t))")
    with pytest.raises(JsonRpcException, match="no word of category N"):
        editor.command("atn.generate", "g.atn")


def test_a_network_is_listed_with_where_its_arcs_lead(editor):
    editor.open("g.atn", GRAMMAR)
    network = editor.command("atn.network", "g.atn", "(s/end (")
    described = itemgetter("text", "test", "target", "callee")
    assert [
        (state["name"], state["isDefined"], *map(described, state["arcs"]))
        for state in network["states"]
    ] == [
        ("S", True, ("PUSH np", None, 1, "NP")),
        ("S/NP", True, ("WRD will", None, 2, None), ("WRD goes", "(getr x)", 3, None)),
        (None, True, ("WRD go", None, 4, None)),
        ("NOWHERE", False),
        ("S/END", True, ("POP", None, None, None)),
    ]
    assert editor.shown(network["states"][0]["arcs"][0]) == ("g.atn", "(push np t (to s/np))")
    assert editor.command("atn.network", "g.atn", state="np/end")["title"] == "NP"

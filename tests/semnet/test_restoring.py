import json

import pytest

from atn_core.base.errors import AtnError
from atn_core.cli.dialogue_file import load_network, network_text
from tests.support import all_parses, parser_from

GRAMMAR = """
(^^ defvar *home* (build lex "home"))
(^^ defvar *last* nil)
(s (wrd "new" t (setq *last* (list (assert at (^ *home*) who #x) "s" 1 (gensym))) (to e))
   (wrd "ask" t (setr r *last* (find at (^ *home*)) (* 'x) (gensym)) (to e))
   (tst any t (setr r (build lex (^ (getr *)))) (to e)))
(e (pop r t))
"""
# As release 1 wrote it: the word B1 came after the node B1, and nothing marks it.
RELEASED = {
    "format": "atn-semantic-network",
    "version": 1,
    "relations": ["LEX"],
    "nodes": [
        {"id": 1, "name": "B1", "kind": "base", "asserted": False, "arcs": {}},
        {"id": 2, "name": "B1", "kind": "base", "asserted": False, "arcs": {}},
        {"id": 5, "name": "M1", "kind": "molecular", "asserted": True, "arcs": {"LEX": [2]}},
    ],
    "variables": {"X": [1]},
}


@pytest.mark.parametrize("stop", range(5))
def test_stopping_and_loading_changes_nothing(engine, stop):
    said = ["B1", "new", "M2", "new", "ask", "B1", "M2", "new", "ask"]
    whole, before, after = (parser_from(GRAMMAR, engine=engine) for _ in range(3))
    expected = [all_parses(whole, each) for each in said]
    for each in said[:stop]:
        all_parses(before, each)
    load_network(after, "n.json", network_text(before, "n.json"))
    assert [all_parses(after, each) for each in said[stop:]] == expected[stop:]


def test_an_export_of_the_first_release():
    parser = parser_from(GRAMMAR)
    load_network(parser, "n.json", json.dumps(RELEASED))
    replies = [parser.run(each).parses for each in ("B1", "new", "ask")]
    assert replies == [["M1!"], ["NIL"], ['(M2! "s" 1 G0001 M2! B2 G0002)']]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{", "digraph", "n.json:1:1: .* only a network in JSON"),
        ("atn-semantic", "other", "not an exported network"),
        ('"version": 1', '"version": 2', "has version 2"),
        ("[2]", "[3]", "LEX of M1 leads to 3"),
        ("[2]", "2", "LEX of M1 needs a list"),
        ("[1]", "[[]]", "the variable X leads to"),
        ('"id": 2', '"id": 1', "two nodes have the id 1"),
        ("molecular", "odd", "node 5 is of no known kind"),
        ('"name"', '"nom"', 'node 1 needs "name"'),
        ('"nodes": [', '"nodes": [7, ', 'each node needs "id"'),
        ('"version"', '"lisp": {"variables": {"A": {}}}, "version"', 'needs "symbol"'),
    ],
)
def test_a_bad_file_is_named_and_changes_nothing(old, new, message):
    parser = parser_from(GRAMMAR)
    before = network_text(parser, "n.json")
    with pytest.raises(AtnError, match=message):
        load_network(parser, "n.json", json.dumps(RELEASED).replace(old, new, 1))
    assert network_text(parser, "n.json") == before

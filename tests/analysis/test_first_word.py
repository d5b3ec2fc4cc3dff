import pytest

from atn_core.analysis.edges import Edges
from atn_core.analysis.first_word import first_edges, nullable
from atn_core.analysis.topology import Topology
from atn_core.lisp.values import sym
from tests.support import grammar_from

OTHERS = "(end (pop t t)) (word (wrd w t (to end))) (maybe (wrd m t (to end)) (jump end t))"


@pytest.mark.parametrize(
    ("arcs", "words", "is_nullable"),
    [
        ("(wrd a t (to word))", "a", False),
        ("(push maybe t (to word)) (wrd a t (to end))", "m w a", False),
        ("(push word t (to maybe))", "w", False),
        ("(push maybe t (to end))", "m", True),
        ("(push s t (to word)) (jump end t)", "w", True),
        ("(push s t (to word))", "", False),
    ],
)
def test_the_first_words_in_the_order_tried(arcs, words, is_nullable):
    grammar = grammar_from(f"(s {arcs}) {OTHERS}")
    edges = Edges(Topology(grammar))
    empty = nullable(edge for state in grammar.states for edge in edges.leaving(state))
    first = [edge.arc for edge in first_edges(sym("S"), edges.leaving, empty)]
    assert [arc.label.text for arc in first if arc.type.name == "WRD"] == words.split()
    assert (sym("S") in empty) is is_nullable

"""The queries that describe a file's shape."""

import pytest

from atn_core.ide.features.call_hierarchy import callees, callers, network_at
from atn_core.ide.features.folding import folds
from atn_core.ide.features.indentation import indentation
from atn_core.ide.features.inlay_hints import hints
from atn_core.ide.features.outline import outline, search
from atn_core.ide.features.selection import selections
from atn_core.ide.features.semantic_tokens import tokens
from atn_core.ide.features.sentence_here import entry_at, sentence_at
from tests.ide.marked import Marked

HGSL = "NET-DEF #START { - #NP !x < consp np > }\nNET-DEF #NP { - DET * #NP N }"


def whole(query, *sources):
    cursor = Marked(*sources).cursor
    return list(query(cursor.index, cursor.document, 0, len(cursor.source.text)))


def outlined(*sources):
    cursor = Marked(*sources).cursor
    items = outline(cursor.index, cursor.document)
    return [(i.name, i.sort.value, *(child.name for child in i.children)) for i in items]


def test_outline():
    source = "(defatn a ((s (pop t)) (e (pop t))))\n(defarc b (wrd x))\n(defun f ())\n(defw x n -s)"
    assert outlined(source) == [
        ("a", "network", "s", "e"),
        ("b", "named arc"),
        ("f", "function"),
        ("x", "word"),
    ]
    assert outlined(HGSL) == [("#START", "network"), ("#NP", "network")]
    assert outlined("(s (pop t))", '¦("a" ((ctgy . det)))') == [("a", "word")]


def test_search():
    index = Marked("(np/det (pop t))\n(vp (pop t))", "(npd n -s)\n(nap n -s)").index
    assert [item.name for item, _ in search(index, "NPd")] == ["np/det", "npd"]


def test_calls():
    marked = Marked("""
        (s (wrd a t (to s/a)))
        (s/a (push np t (to s/a)) (push np t (to s)))
        (np (cat n t (to np/n)))
        (np/n (push pp t ¦(to np/n)))
        (pp (push np t (to pp)))
    """)
    entry = network_at(marked.cursor)
    found = [
        {s.title: len(at) for s, at in f(marked.index, entry).items()} for f in (callers, callees)
    ]
    assert found == [{"S": 2, "PP": 1}, {"PP": 1}]


def test_calls_in_hgsl():
    marked = Marked(HGSL + "¦")
    found = callers(marked.index, marked.index.grammar.networks[1].states[0])
    assert {state.title: len(spans) for state, spans in found.items()} == {"#START": 1, "#NP": 1}


def test_tokens():
    def named(*sources):
        found = whole(tokens, *sources)
        return " ".join(f"{t.span.text}:{t.sort.value if t.sort else 'key'}" for t in found)

    assert named("(ds s (cat n $x (to s)))") == (
        "ds:key s:state cat:key n:category x:register to:function s:state"
    )
    assert named(HGSL) == (
        "NET-DEF:key #START:state #NP:state x:word consp:function np:state "
        "NET-DEF:key #NP:state DET:category #NP:state N:category"
    )
    assert named("(s (pop t))", "¦(saw v (see (tns past)))") == (
        "saw:word v:category see:word tns:feature"
    )


def test_hints_pair_marks_with_fillers():
    found = whole(hints, "(s (pop (buildq (np + (* #) (@ +) +) det (f) adjs)))")
    assert [(hint.slot.text, hint.label) for hint in found] == [
        ("+", "det"),
        ("#", "(f)"),
        ("+", "adjs"),
    ]
    assert whole(hints, HGSL) == []


def test_folds():
    source = "; a\n; b\n(defatn a\n  ((s\n     (pop t))\n   (e (pop\n t))))"
    assert list(folds(Marked(source).cursor.document)) == [
        (0, 1, True),
        (2, 6, False),
        (3, 4, False),
        (5, 6, False),
    ]


def test_selections():
    found = selections(Marked("(s (pop $he¦ad))").cursor)
    assert [span.text for span in found] == ["(s (pop $head))", "(pop $head)", "$head", "head"]


@pytest.mark.parametrize(
    ("source", "width"),
    [
        ("(s\n¦", 2),
        ("(np (cat n t (to s))\n¦)", 4),
        ("(s\n  (cat n t\n¦))", 7),
        ("(defatn a\n  ((s (pop t))\n¦))", 3),
        ("(s (pop t))\n¦", 0),
        ('(s (pop "a\n¦b"))', None),
        ("NET-DEF #START\n¦", 2),
        ("NET-DEF #START\n  { A { B }\n¦", 4),
    ],
)
def test_indentation(source, width):
    assert indentation(Marked(source).cursor) == width


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        ("¦;>> *a b\n", "a b"),
        (";>> a b\n;=> (¦A)\n", "a b"),
        (" ¦ ;; a b\n", "a b"),
        ("#| a ¦b |#", "a b"),
        ("(s (pop t)) ; a ¦b", "a b"),
        ("(s (¦pop t)) ; a b", None),
        (";; atn: ¦start=s", None),
    ],
)
def test_the_sentence_at_a_place(source, sentence):
    assert sentence_at(Marked(source + "\n(e (pop t))").cursor) == sentence


def test_the_entry_of_the_network_at_a_place():
    source = "(s (push np t (to s)))\n(np (cat n t (to np/n)))\n(np/n (pop ¦t))"
    assert str(entry_at(Marked(source).cursor)) == "NP"
    assert str(entry_at(Marked(HGSL.replace("* #NP", "* ¦#NP")).cursor)) == "#NP"
    assert entry_at(Marked("(s (pop t))\n¦\n(e (pop t))").cursor) is None
    assert entry_at(Marked("(defatn a ((s (pop t))\n;>> a¦\n(e (pop t))))").cursor) is None

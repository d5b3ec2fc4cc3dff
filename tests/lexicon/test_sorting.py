import pytest
from hypothesis import given
from hypothesis import strategies as st

from atn_core.lexicon.files import dictionary_of
from atn_core.lexicon.sorting import sorted_text
from atn_core.project.store import Store


def document(text):
    store = Store()
    store.set_text("test.dic", text)
    return store.lexicon_document("test.dic")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(c n *) (B n *)\n(a n *)", "(a n *)\n(B n *)\n(c n *)"),
        ("(b v *)\n(a n *)\n(b n *)\n", "(a n *)\n(b v *)\n(b n *)\n"),
        ("(b n *)\r\n(a n *)\r\n\x1a", "(a n *)\r\n(b n *)\r\n\x1a"),
        ("(c n *)\n((b z) bz)\n(defw a n *)", "(defw a n *)\n((b z) bz)\n(c n *)"),
        ("(((c a) z) cz)\n((a z) az)\n(b n *)", "(b n *)\n(((c a) z) cz)\n((a z) az)"),
        ("((b z) bz)\n(((a b) z) az)", "((b z) bz)\n(((a b) z) az)"),
        ("(b n *)\n(definword 'a '(n *))", "(definword 'a '(n *))\n(b n *)"),
        (
            "; Header\n\n; of b\n(b n *) ; by b\n; of a\n(a ; in a\n n *)\n; End\n",
            "; Header\n\n; of a\n(a ; in a\n n *)\n; of b\n(b n *) ; by b\n; End\n",
        ),
        (";;; Header\n(b n *)\n(a n *)\n", ";;; Header\n(a n *)\n(b n *)\n"),
        ("(in-package :z)\n(b n *)\n(a n *)\n", "(in-package :z)\n(a n *)\n(b n *)\n"),
        ("[B N *]\n[A N (A (X]\nSTOP\n", "[A N (A (X]\n[B N *]\nSTOP\n"),
        ('("b" ((ctgy . n)))\n("A" ((ctgy . n)))', '("A" ((ctgy . n)))\n("b" ((ctgy . n)))'),
        (
            "(setq d '((b n) ; by b\n          (a n)))\n(loaddict d)",
            "(setq d '((a n)\n          (b n) ; by b\n          ))\n(loaddict d)",
        ),
    ],
)
def test_sorting(before, after):
    assert sorted_text(document(before)) == after


def test_sections():
    before = ";;; Verbs\n(z v *)\n(y v *)\n\n; Nouns\n\n(b n *)\n(a n *)\n"
    after = ";;; Verbs\n(y v *)\n(z v *)\n\n; Nouns\n\n(a n *)\n(b n *)\n"
    assert sorted_text(document(before), keep_sections=True) == after


PIECES = [
    "(a n *)",
    "(b n *)",
    "(b v *)",
    "(|;| p *)",
    "((c d) e)",
    "(c ; in\n n *)",
    "(declare (x))",
]
GAPS = [" ", "\n", "\n\n", " ; one\n", "\n;;; two\n", "\n; three\n\n", " #| four |# ", "\n\f\n"]


@given(st.lists(st.tuples(st.sampled_from(GAPS), st.sampled_from(PIECES))), st.booleans())
def test_nothing_is_lost(pairs, keep_sections):
    before = document("".join(gap + piece for gap, piece in pairs))
    after = document(sorted_text(before, keep_sections))
    assert after.faults == []
    assert sorted(n.text for n in after.forms + after.comments) == sorted(
        n.text for n in before.forms + before.comments
    )
    senses = [[e.node.text for e in dictionary_of(d).index.get("B", ())] for d in (before, after)]
    assert senses[0] == senses[1]
    assert sorted_text(after, keep_sections) == after.source.text

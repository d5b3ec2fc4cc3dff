import pytest

from atn_core.lint.runner import check_grammar
from tests.ide.marked import Marked

NOUNS = "(s (cat n t (to s)) (pop t t))\n"


@pytest.mark.parametrize(
    ("text", "lexicon"),
    [
        (NOUNS + ";>> planes, «Jets» and 12 «jets».", "(plane n -s) (and n *)"),
        (NOUNS + ";>> «jets»", None),
        (NOUNS + ";>> *jets", "(plane n -s)"),
        (NOUNS + ";>> jet", "(plane n -s)\n(jet n)"),
        ("(s (wrd a t (to s)) (pop t t))\n;>> a b", None),
        ("(s (wrd jet t (to s)) (cat n t (to s)))\n;>> jet «fuel»", "(plane n -s)"),
        ("(s (tst any t (to s)) (pop t t))\n;>> jets", "(plane n -s)"),
        (NOUNS + "(defun f (w) (defineword w '(n *)))\n;>> jets", "(plane n -s)"),
        (";; atn: lexicon=lost.dic\n" + NOUNS + ";>> jets", None),
    ],
)
def test_only_a_word_that_nothing_could_read_is_marked(text, lexicon):
    marked = Marked(text, lexicon)
    found = check_grammar(marked.cursor.grammar)
    marked.assert_marks([each.span for each in found if each.rule == "unknown-word"])

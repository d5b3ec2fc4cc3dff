import pytest

from atn_core.lint.runner import check_grammar
from atn_core.lint.suppression import suppression_fix
from tests.ide.marked import Marked

NOUNS = "(s (cat n t (to s)) (pop t t))\n"


@pytest.mark.parametrize(
    ("text", "lexicon"),
    [
        (NOUNS + ";>> planes, «Jets» and 12 «jets».", "(plane n -s) (and n *)"),
        (NOUNS + ";>> «jets»", None),
        (NOUNS + ";>> jets\n;?> known to fail", "(plane n -s)"),
        (NOUNS + ";>> *jets", "(plane n -s)"),
        (NOUNS + ";>> «qqq» frobnication", "(plane n -s)\n(defguess (suffix tion) n -s)"),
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


def test_it_is_ignored_from_above_so_that_the_sentence_stays_whole():
    marked = Marked(";>> jets\n;>> zorks\n" + NOUNS)
    first, _ = check_grammar(marked.cursor.grammar)
    text = marked.after(suppression_fix(first).edits)["g.atn"]
    assert text.startswith(";; atn: ignore unknown-word\n;>> jets\n")
    assert [each.span.text for each in check_grammar(Marked(text).cursor.grammar)] == ["zorks"]

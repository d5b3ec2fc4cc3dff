"""What PLANES reads in a way of its own: braces in a phrase, and the dollar sign."""

import pytest

from atn_core.lint.runner import check_grammar
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store
from tests.support import grammar_from

WORDS = "(show v s-ed) (give v s-d) (to prep *)"


def with_phrase(phrase):
    return f"(defstate s (phrase {phrase} t (to e))) (defstate e (pop t))"


@pytest.mark.parametrize(
    ("phrase", "good", "bad"),
    [
        ("(please {{give} {show} {tell}})", ["please showed", "please tell"], ["please"]),
        ("({ {give} me } x)", ["gives x", "me x"], ["gives me x"]),
        ("({{give}{.prep}{}} x)", ["to x", "x"], ["show x"]),
        ("((a {b {show}} (c nil)) x)", ["a x", "b x", "shows x", "c x", "x"], ["a b x"]),
        ("({a b} |{|)", ["b {"], ["b"]),
    ],
)
def test_braces_list_alternatives(parses, phrase, good, bad):
    assert [s for s in good + bad if parses(with_phrase(phrase), s, WORDS)] == good


@pytest.mark.parametrize(
    ("phrase", "brace"), [("(a {{give} b)", "{"), ("(a {give}})", "}"), ("((a {b) c})", "{")]
)
def test_a_brace_without_a_partner_is_reported(phrase, brace):
    findings = check_grammar(grammar_from(with_phrase(phrase), WORDS))
    assert f"this {brace} has no partner" in [each.message for each in findings]


DOLLARS = """\
(defstate s (wrd a t (setr x 1) (setr r (list $x)) (to m)))
(DOLLARMACRO NIL)
; (dollarmacro t)
(defstate m (wrd $us t (addr r '$x) (to e)))
(dollarmacro t)
(defstate e (pop (cons $x $r)))
"""


def test_dollarmacro_holds_until_the_next(parses):
    assert parses(DOLLARS, "a $us") == ["(1 1 |$X|)"]


def test_editing_a_dollarmacro_reads_the_file_again():
    store = Store()
    for text, word in [(DOLLARS, "$US"), (DOLLARS.replace("NIL", "T"), "None"), (DOLLARS, "$US")]:
        store.set_text("g.atn", text)
        states = load_grammar("g.atn", store=store).definitions
        assert str(states[1].arcs[0].label.value) == word

import re
from itertools import islice

import pytest

from atn_core.generation.sentences import NoSentenceError, generate
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS, grammar_from

COUNTING = """
(s (jump a t (setr a 0) (setr b 0) (setr c 0)))
(a (wrd a t (setr a (1+ $a)) (to a)) (jump b t))
(b (wrd b t (setr b (1+ $b)) (to b)) (jump c t))
(c (wrd c t (setr c (1+ $c)) (to c)) (pop t (= $a $b $c)))
"""


@pytest.fixture
def little_effort(monkeypatch):
    monkeypatch.setattr("atn_core.generation.sentences.MAX_EFFORT", 8_000)


def sentences(grammar, count, **options):
    found = list(islice(generate(grammar, **options), count))
    parser = Parser(grammar, "interpreted")
    assert [parser.run(each).status for each in found] == ["parsed"] * len(found)
    assert len(set(found)) == len(found)
    return found


@pytest.mark.parametrize(
    "path", [*GRAMMARS.glob("*.atn"), *GRAMMARS.glob("*.hgsl")], ids=lambda path: path.name
)
def test_every_shipped_grammar(path):
    assert len(sentences(load_grammar(str(path)), 4)) == 4


def test_english_is_varied_bounded_and_repeatable():
    grammar = load_grammar(str(GRAMMARS / "english.atn"))
    found = sentences(grammar, 25, seed=7, shortest=3, longest=9)
    lengths = {len(each.split()) for each in found}
    assert len(lengths) >= 5 and lengths <= set(range(3, 10))
    assert len({word for each in found for word in each.split()}) > 60
    assert sentences(grammar, 5, seed=7, shortest=3, longest=9) == found[:5]
    assert sentences(grammar, 5, seed=8, shortest=3, longest=9) != found[:5]


def test_counts_that_are_compared_only_at_the_end():
    found = sentences(grammar_from(COUNTING), 5, longest=15)
    assert sorted(len(each.split()) for each in found) == [3, 6, 9, 12, 15]


def test_a_string_said_twice():
    text = """
        (s (wrd (a b c) t (addr w *) (to s)) (jump r $w))
        (r (tst x (and $w (eq * (car $w))) (setr w (cdr $w)) (to r)) (pop t (not $w)))
    """
    assert len(sentences(grammar_from(text), 5, shortest=6)) == 5


@pytest.mark.parametrize(
    ("text", "lexicon", "language"),
    [
        pytest.param(
            "(s (cat n t (setr k (getf number)) (to v))) (e (pop t t))"
            "(v (cat v (and (eq (getf tns) 'present) (eq (eq $k 'pl) (not (getf number))))"
            " (to e)))",
            "(fox n -es) (try v es-ed)",
            {"fox tries", "foxes try"},
            id="agreement and morphology",
        ),
        pytest.param(
            "(s (wrd who t (hold * 'np) (to v)) (jump v t)) (v (wrd saw t (to o)))"
            "(o (vir np t (to e)) (wrd it t (to e))) (e (pop t t))",
            None,
            {"who saw", "saw it"},
            id="hold list",
        ),
        pytest.param(
            "(s (phrase ((please nil) {go} {.adv}) t (to e))) (e (pop t t))",
            "(go v irr) (went v (go)) (home adv *)",
            {"go home", "went home", "please go home", "please went home"},
            id="phrase",
        ),
        pytest.param(
            "(s (wrd a (eq (nextwrd) 'c) (to t))) (t (wrd (b c) t (to e))) (e (pop t t))",
            None,
            {"a c"},
            id="looking ahead",
        ),
        pytest.param(
            "(s (tst x (not (eq (pushatn n) 'fail)) (to e))) (e (pop t t))"
            "(n (and (wrd a) (wrd b) (wrd c t (to e))))",
            None,
            {"a b c"},
            id="pushatn",
        ),
        pytest.param(
            "(s (tst x (member * '(red 1977)) (to e))) (e (pop t t))",
            None,
            {"red", "1977"},
            id="words named in a test",
        ),
        pytest.param(
            "(s (select (wrd a t (to e)) (wrd (a b) t (to f)))) (f (wrd z t (to e))) (e (pop t t))",
            None,
            {"a", "b z"},
            id="select",
        ),
        pytest.param(
            "(s (cat q t (to e))) (e (pop t t))",
            "(howmuch q *) ((how much) howmuch)",
            {"how much"},
            id="compound",
        ),
        pytest.param(
            '(s (cat npr t (to t))) (t (wrd "." t (to e))) (e (pop t t))',
            '("Ann" ((ctgy . npr)))',
            {"Ann ."},
            id="gatn",
        ),
        pytest.param(
            "NET-DEF #START { { !a / !b } < EQ (LASTWRD) 'B > - { N } }\nEND-GRAMMAR",
            "(x n *)",
            {"b", "b x"},
            id="hgsl",
        ),
    ],
)
def test_a_small_language_is_found_whole(text, lexicon, language, little_effort):
    assert set(sentences(grammar_from(text, lexicon), 99)) == language


def test_a_rare_kind_of_word_in_a_large_lexicon():
    lexicon = "".join(f"(w{n} v *)" for n in range(3_000)) + "(rare v * features (odd))"
    grammar = grammar_from("(s (cat v (getf odd) (to e))) (e (pop t t))", lexicon)
    assert sentences(grammar, 1) == ["rare"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(s (wrd a t (to s)))", "no path leads from S to a POP"),
        ("(s (push s t (to e))) (e (pop t t))", "no path leads"),
        ("(s (cat n t (to e))) (e (pop t t))", "no word of category N"),
        (f"(s (phrase ({'a ' * 30}) t (to e))) (e (pop t t))", "at least 30 words"),
        ("(s (wrd a t (to s)) (pop t nil))", "found no sentence of 1 to 20 words"),
        ("(s (jump s t) (wrd a t (to e))) (e (pop t t))", "a loop that reads no word"),
        ("(defun f () (f)) (s (wrd a (f) (to e))) (e (pop t t))", "limit"),
        ("(s (wrd a (oops) (to e))) (e (pop t t))", "OOPS"),
    ],
)
def test_no_sentence_gives_a_reason(text, message, little_effort):
    with pytest.raises(NoSentenceError, match=re.escape(message)):
        next(generate(grammar_from(text)))

import pytest

from atn_core.examples.coverage import arc_coverage
from atn_core.examples.reader import grammar_examples, read_sentence_file
from atn_core.examples.runner import run_examples, updates
from atn_core.syntax.source import Source, apply_edits
from tests.support import grammar_from, parser_from

GRAMMAR = """
(s (wrd (a b) t (addr words (list 'w *)) (to s))
   (and (wrd x t) (wrd y t (to s)))
   (wrd boom t (no-such-function) (to s))
   (pop (cons 's (getr words)) (getr words)))
"""


def plain(examples):
    return [(e.title, e.parse and e.parse.text, e.output and e.output.text) for e in examples]


def results(examples, grammar=GRAMMAR, engine="compiled", **options):
    parser = parser_from(examples + grammar, engine=engine)
    return list(run_examples(parser, grammar_examples(parser.grammar), **options))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_notation(newline):
    lines = [
        ";>> one two  ",
        ";=> (S",
        ";=>   ONE)",
        ";-> hello",
        ";;>>* not this",
        ";>> three",
        "; a remark",
        ';=> (S ")"',
        ";     THREE)",
        "; not part of it",
        ";=> stray",
        ";>>>>>>>>>>>>",
        ";>>",
        '(s (pop ";>> in a string")) ;>> \\* star',
        "#| ;>> in a block |#",
    ]
    examples = grammar_examples(grammar_from(newline.join(lines)))
    assert plain(examples) == [
        ("one two", "(S\n  ONE)", "hello"),
        ("*not this", None, None),
        ("three", '(S ")"\n     THREE)', None),
        ("* star", None, None),
    ]
    assert [each.must_parse for each in examples] == [True, False, True, True]
    assert [each.sentence_span.text for each in examples] == [e.sentence for e in examples]
    assert examples[0].extent.text == newline.join(lines[:4])


def test_an_expectation_after_code_belongs_to_no_sentence():
    examples = grammar_examples(grammar_from(";>> a\n(s (pop t))\n;=> T"))
    assert plain(examples) == [("a", None, None)]


def test_a_sentence_file_needs_no_marks():
    text = "# heading\n\na b\n=> (S\n  A)\n; remark\n*b a\n\f\n;>> c\n;=> C\nd\xa0\x1a"
    assert plain(read_sentence_file(Source("s.txt", text))) == [
        ("a b", "(S\nA)", None),
        ("*b a", None, None),
        ("c", "C", None),
        ("d", None, None),
    ]


@pytest.mark.parametrize(
    ("example", "verdict"),
    [
        (";>> a", "passed"),
        (";>> a\n;=> ( s\n;=> (w  |A|))", "passed"),
        (";>> *c", "passed"),
        (";>> c", "rejected"),
        (";>> *a", "accepted"),
        (";>> a\n;=> (S (W B))", "different"),
        (';>> a\n;=> (S (W "A"))', "different"),
        (";>> a\n;=> (S (W A)", "different"),
        (";>> a\n;=>", "different"),
        (";>> a\n;-> words", "different"),
        (";>> *c\n;=> (S)", "different"),
        (";>> boom", "error"),
        (";>> *boom", "error"),
    ],
)
def test_verdicts(example, verdict, engine):
    assert [result.verdict for result in results(example, engine=engine)] == [verdict]


def test_a_diff_shows_only_the_constituent_that_differs():
    (result,) = results(";>> a b\n;=> (s (w a))")
    assert result.details == ["  (S", "    (W A)", "+   (W B)"]
    assert (result.expected, result.actual) == ("(S (W A))", "(S (W A) (W B))")


def test_a_rejection_says_why():
    (result,) = results(";>> a zebra")
    assert "zebra" in "".join(result.details).lower()


def test_examples_are_one_dialogue_even_when_only_some_are_wanted(engine):
    counter = "\n(setq n 0) (s (wrd a t (to e))) (e (pop (setq n (1+ n))))"
    parser = parser_from(";>> a\n;=> 1\n;>> a\n;=> 2\n;>> a" + counter, engine=engine)
    examples = grammar_examples(parser.grammar)
    assert [r.actual for r in run_examples(parser, examples)] == ["1", "2", "3"]
    assert [r.actual for r in run_examples(parser, examples, only=examples[1:2])] == ["2"]


def updated(examples, grammar=GRAMMAR, record=False):
    found = results(examples, grammar)
    text = apply_edits(found[0].example.span.source.text, updates(found, record))
    return text.removesuffix(grammar)


def test_update_rewrites_only_what_is_wrong():
    kept = ";>> a\r\n;=> (s (w a))\r\n;>> b\r\n;>> *a\r\n;>> c\r\n;=> C\r\n"
    assert updated(f"{kept}  ;>> b\r\n  ;=> (OLD\r\n  ;=> ONE)") == (
        f"{kept}  ;>> b\r\n  ;=> (S (W B))"
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (";=> (OLD) ; why", ";=> (S (W A)) ; why"),
        (";=> (OLD ; one (\n;=> X) ; two", ";=> (S (W A)) ; one ( ; two"),
        (';=> (OLD "a ; b")', ";=> (S (W A))"),
        (";=> (S (NP B)\n;; A remark.\n;; Another.", ";=> (S (W A))\n;; A remark.\n;; Another."),
        (";=> (S (NP B)\n;; 1) is a remark", ";=> (S (W A))\n;; 1) is a remark"),
        (";=> (S\n;;    (NP B))\n;; A remark.", ";=> (S (W A))\n;; A remark."),
        (";=> (S\n;; A remark.\n;=> B)", ";=> (S (W A))\n;; A remark."),
        (";=> (S\n;->\n;=> B)", ";=> (S (W A))\n;->"),
        (";=> (S\n;; A remark.\n;-> old", ";=> (S (W A))\n;->\n;; A remark."),
    ],
)
def test_update_keeps_remarks(before, after):
    assert updated(f";>> a\n{before}") == f";>> a\n{after}"
    assert [result.verdict for result in results(f";>> a\n{after}")] == ["passed"]


def test_an_unclosed_parse_does_not_swallow_the_next_sentences():
    examples = read_sentence_file(Source("s.txt", "a\n=> (S (W A)\nb\na b\n"))
    assert [example.sentence for example in examples] == ["a", "b", "a b"]


def test_record_adds_what_is_missing_and_it_reads_back():
    grammar = (
        '\n(s (to s t (princ "hi") (addr w (list \'|a b| "x\n y" *))) (pop (getr w) (getr w)))'
    )
    text = updated(";>> " + "word " * 12, grammar, record=True)
    assert text.count(";=>") > 12 and ";-> hihi" in text
    assert [result.verdict for result in results(text, grammar)] == ["passed"]


def counts(text, **options):
    parser = parser_from(text, **options)
    found = run_examples(parser, grammar_examples(parser.grammar))
    taken = [arc for result in found for arc in result.arcs]
    return [(each.arc.span.text[:7], each.times) for each in arc_coverage(parser.grammar, taken)]


def test_coverage_counts_the_arcs_of_parses_and_not_of_dead_ends(engine):
    assert counts(";>> a b\n;>> x a" + GRAMMAR, engine=engine) == [
        ("(wrd (a", 2),
        ("(wrd x ", 0),
        ("(wrd y ", 0),
        ("(wrd bo", 0),
        ("(pop (c", 1),
    ]


def test_hgsl_coverage_is_of_terms_as_written():
    text = ";>> a c\n;>> c\nNET-DEF #START { - { !a / !b } #C }\nNET-DEF #C !c\nEND-GRAMMAR"
    assert counts(text) == [("!a", 1), ("!b", 0), ("#C", 2), ("!c", 2)]

"""`;?>` lines: a number of parses, and known failures."""

from xml.etree import ElementTree

import pytest

from atn_core.examples.junit import Suite, junit_xml
from atn_core.examples.reader import grammar_examples, read_sentence_file
from atn_core.examples.runner import run_examples, updates
from atn_core.syntax.source import Source, apply_edits
from tests.support import parser_from

# n a's have 2ⁿ parses.
GRAMMAR = """
(s (wrd a t (to s)) (wrd (a b) t (to s)) (wrd boom t (car 'x) (to s)) (pop '(s (a)) t))
"""


def results(examples, grammar=GRAMMAR, engine="compiled"):
    parser = parser_from(examples + "\n" + grammar, engine=engine)
    return list(run_examples(parser, grammar_examples(parser.grammar)))


def updated(examples, record=False):
    text = apply_edits(examples + "\n" + GRAMMAR, updates(results(examples), record))
    return text.removesuffix("\n" + GRAMMAR)


@pytest.mark.parametrize(
    ("example", "verdict", "summary"),
    [
        (";>> a a\n;?> 4 parses", "passed", ""),
        (";>> b\n;?> 1 Parse, as b has one arc", "passed", ""),
        (";>> " + "a " * 10 + "\n;?> 1,024", "passed", ""),
        (";>> a\n;?> 1 parse", "different", "has 2 parses, not 1"),
        (";>> a\n;=> (s (a))\n; a remark\n;?> 3", "different", "has 2 parses, not 3"),
        (";>> a\n;?> 2\n;=> (t)", "different", "has a different parse (- expected, + actual)"),
        (
            ";>> a\n;=> (s\n;?> known to fail :(\n; (a))",
            "fixed",
            "is marked as known to fail, but passes",
        ),
        (";>> c\n;?> known to fail: no c yet", "known", "is known to fail: no c yet"),
        (";>> *a\n;?> known to fail", "known", "is known to fail"),
        (";>> boom\n;?> known to fail", "known", "is known to fail"),
        (";>> a\n;?> 1 parse\n;?> known to fail", "known", "is known to fail"),
        (";>> a\n(setq x 1)\n;?> 7 parses", "passed", ""),
        (";>> a\n;?> 7 things to ask", "passed", ""),
    ],
)
def test_verdicts(example, verdict, summary, engine):
    (result,) = results(example, engine=engine)
    assert (result.verdict, result.summary) == (verdict, summary)
    assert result.passed == (verdict in ("passed", "known"))


def test_a_sentence_file_keeps_every_unmarked_line_as_a_sentence():
    examples = read_sentence_file(Source("s", "a\n;?> 2 parses\n?> 2 parses\n;?> why"))
    assert [each.sentence for each in examples] == ["a", "?> 2 parses"]
    assert examples[0].parse_count.text == "2"
    assert [note.text for note in examples[1].unread_notes] == [";?> why"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (";>> a\n;?> 1 parse ; why", ";>> a\n;?> 2 parses ; why"),
        (";>> b\n;?> parses", ";>> b\n;?> 1 parse"),
        (";>> a\n;=> (old)\n;?> 9", ";>> a\n;=> (S (A))\n;?> 2 parses"),
        (";>> a\n;?> known to fail\n;=> (s (a))", ";>> a\n;=> (s (a))"),
        (";>> *c\n;?> known to fail: why\n;>> a", ";>> *c\n;>> a"),
        (";>> a\n;=> (wanted)\n;?> known to fail", ";>> a\n;=> (wanted)\n;?> known to fail"),
    ],
)
def test_updating(before, after):
    assert updated(before) == after
    assert all(result.passed for result in results(after))


def test_recording_keeps_the_notes_with_their_example():
    after = updated(";>> a\n; remark\n;?> 2 parses", record=True)
    (result,) = results(after)
    assert (result.verdict, result.expected, result.parse_count) == ("passed", "(S (A))", 2)


def test_a_counted_turn_has_the_same_effects_when_only_a_later_one_is_run():
    grammar = "(setq n 0) (s (wrd a t (incf n) (to e)) (wrd a t (incf n) (to e))) (e (pop n t))"
    parser = parser_from(";>> a\n;?> 2\n;>> a\n;=> 3\n" + grammar)
    examples = grammar_examples(parser.grammar)
    for only in (None, examples[1:]):
        assert {each.verdict for each in run_examples(parser, examples, only=only)} == {"passed"}


def test_junit_skips_a_known_failure_and_fails_one_that_passes():
    found = results(";>> c\n;?> known to fail: soon\n;>> a\n;?> known to fail")
    root = ElementTree.fromstring(junit_xml([Suite("g", found)]))
    assert [root.get(name) for name in ("tests", "failures", "skipped")] == ["2", "1", "1"]
    assert root.find(".//skipped").get("message") == "is known to fail: soon"
    assert root.find(".//failure").get("type") == "fixed"

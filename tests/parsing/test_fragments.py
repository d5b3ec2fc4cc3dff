"""A rejected sentence is covered by the fewest phrases and lone words."""

import json
from functools import cache

import pytest

import atn_core
from atn_core.base.limits import Limits
from tests.compiler.random_grammars import sample
from tests.support import GRAMMARS, parser_from, run

GRAMMAR = """
(s (push np t (setr subject *) (to s/np)))
(s/np (cat v (eq $number (getf number)) (setr verb *) {action} (to s/v)))
(s/v (pop (buildq (s + +) subject verb) t))
(np (cat det t (to np/det)) (jump np/det t))
(np/det (cat n t (setr noun lex) (liftr number (getf number)) (to np/n)))
(np/n (pop (buildq (np +) noun) t))
(defvar heard 0)
"""
WORDS = """
(the det *) (dog n -s) (bark v (bark (number pl))) (barks v (bark (number sg)))
((hot dog) hotdog) (hotdog n -s)
"""


def fragments(parser, sentence):
    record = parser.run(sentence, fragments=True).to_json()
    assert (record["status"], record["parses"]) == ("rejected", [])
    return record["fragments"]


@pytest.mark.parametrize("action", ["", "(print 'x)", "(setq heard 1)", "(weight 1)"])
@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("the dog barks ( the dogs", ["(S (NP DOG) BARK)", "|(|", "(NP DOGS)"]),
        ("the dogs barks", ["(NP DOGS)", "BARKS"]),
        ("the hot dog the", ["(NP HOTDOG)", "THE"]),
        ("", []),
    ],
)
def test_a_cover(engine, action, sentence, expected):
    parser = parser_from(GRAMMAR.format(action=action), WORDS, engine=engine)
    assert fragments(parser, sentence) == expected
    assert parser.run("the dog barks the").status == "rejected"


def test_they_leave_nothing_behind():
    parser = parser_from(GRAMMAR.format(action="(print (setq heard (+ heard 1)))"), WORDS)
    assert parser.run("barks dog barks", fragments=True).printed == ""
    assert parser.run("dog barks").printed.split() == ["1"]


def test_the_fewest_beat_the_longest_first_and_the_lightest_break_ties():
    grammar = """
    NET-DEF #START { !never #X #Y #Z }
    NET-DEF #X { !a - { !b } }
    NET-DEF #Y { <2> !b !c !d }
    NET-DEF #Z { <1> !b !c !d }
    """
    assert fragments(parser_from(grammar, None, "hgsl"), "a b c d") == ["(#X A)", "(#Z B C D)"]


def test_a_network_that_goes_wrong_by_itself_is_passed_over():
    grammar = """
    (s (and (wrd go t) (push x t (sendr n 1) (to e)))) (e (pop t t)) (x (wrd a (> $n 0) (to e)))
    """
    assert fragments(parser_from(grammar), "b a") == ["B", "A"]


def test_no_cover_has_fewer_pieces():
    compared = 0
    for seed in range(12):
        _, text, _, sentences = sample("hgsl", seed)
        if "LASTWRD" in text:
            continue  # a stretch parsed alone would have no word before it
        parser = parser_from(text.replace("CAT X", "T"), "(a x * y *) (b y *) (c x * z *)", "hgsl")
        parser.budget.limits = Limits(steps=20_000)
        networks = [str(network.name.value) for network in parser.grammar.networks]

        @cache
        def fewest(words, parser=parser, networks=tuple(networks)):
            lengths = [
                n
                for n in range(1, len(words) + 1)
                if n == 1 or any(parser.first(" ".join(words[:n]), name) for name in networks)
            ]
            return min((1 + fewest(words[n:]) for n in lengths), default=0)

        for sentence in sentences:
            sentence += " q a b"
            assert len(fragments(parser, sentence)) == fewest(tuple(sentence.split())), text
            compared += 1
    assert compared > 20


def test_from_the_command_line_and_from_python():
    path, sentence = GRAMMARS / "english.atn", "the pilot landed the the engine the"
    done = run("atn", "parse", path, "--fragments", "--format=json", sentence, "the pilot landed")
    rejected, parsed = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, rejected["status"], "fragments" in parsed) == (1, "rejected", False)
    assert rejected["fragments"][0] == parsed["parses"][0]
    grammar = atn_core.load(path)
    assert list(map(str, grammar.fragments(sentence))) == rejected["fragments"]
    assert list(map(str, grammar.fragments("the pilot landed"))) == parsed["parses"]

import pytest

from atn_core.lexicon.editing import entry_text, model_entry
from atn_core.lexicon.guessing import guess_entries
from tests.support import grammar_from


def guessed(word, category, lexicon="(the det *)", seen=()):
    grammar = grammar_from("(s (pop t t))", lexicon)
    new = guess_entries(word, category, grammar.lexicon, seen)[0]
    return entry_text(new, model_entry(grammar.dictionaries))


@pytest.mark.parametrize(
    ("word", "entry"),
    [
        ("mechanics", "(mechanic n -s)"),
        ("boxes", "(box n -es)"),
        ("cities", "(city n -es)"),
        ("houses", "(house n -s)"),
        ("status", "(status n -es)"),
        ("glass", "(glass n -es)"),
        ("men", "(men n (man (number pl)))"),
        ("man", "(man n irr)"),
        ("repaired", "(repair v s-ed)"),
        ("stopped", "(stop v s-ed)"),
        ("called", "(call v s-ed)"),
        ("decided", "(decide v s-d)"),
        ("creating", "(create v s-d)"),
        ("carried", "(carry v es-ed)"),
        ("need", "(need v s-ed)"),
        ("bring", "(bring v irr)"),
        ("flew", "(flew v (fly (tns past)))"),
        ("slept", "(slept v (sleep (tns past) pastpart))"),
        ("flies", "(flies v (fly (tns present) (number 3sg)))"),
        ("bigger", "(big adj er-est)"),
        ("widest", "(wide adj r-st)"),
        ("clever", "(clever adj *)"),
        ("better", "(better adj (good comparative))"),
        ("always", "(always adv *)"),
    ],
)
def test_root_and_paradigm(word, entry):
    assert guessed(word, entry.split()[1]) == entry


@pytest.mark.parametrize(
    ("word", "lexicon", "entry"),
    [
        ("sheeps", "(sheep n irr)", "(sheeps n (sheep (number pl)))"),
        ("jets", "(dw the det)", "(dw jets n ((number pl)) jet)"),
        ("jet", "(dw the det)", "(dw jet n ((number sg)))"),
        ("jets", '("the" ((ctgy . det)))', '("jet" ((ctgy . n)))'),
        ("men", '("the" ((ctgy . det)))', '("men" ((ctgy . n) (root . "man") (num . plur)))'),
    ],
)
def test_it_goes_by_what_the_lexicon_has(word, lexicon, entry):
    assert guessed(word, "n", lexicon) == entry


def test_a_root_that_is_in_use_wins():
    assert guessed("taxied", "v", seen={"taxi"}) == "(taxi v s-ed)"

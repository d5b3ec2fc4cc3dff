"""What the ANT manual describes."""

import pytest

from tests.support import grammar_from, parser_from

ENTRIES = [
    "a det",
    "I pronoun",
    "geese n (plural) goose",
    "walk (n v) (transitive intransitive)",
    "walked v (transitive pastpart) walk",
    "went v nil go",
]
LISTED = " ".join(f"({entry})" for entry in ENTRIES)
DW = " ".join(f"(dw {entry})" for entry in ENTRIES)
STATES = [
    """s (cat (det pronoun n v) t (addr x (list ** (getfeat plural) (getf pastpart))) (to* s))
         (jump end t)""",
    "end (pop (getr x) t)",
]
NETWORK = " ".join(f"({state})" for state in STATES)
DS = " ".join(f"(ds {state})" for state in STATES)
EXPECTED = ["((I NIL NIL) (WALK NIL T) (GOOSE T NIL) (GO NIL NIL))"]


@pytest.mark.parametrize(
    "words",
    [
        DW,
        f"(setf dictionary '({LISTED})) (loaddict dictionary)",
        f"(defparameter *words* '({LISTED})) (loaddict *words*)",
        f"(loaddict '({LISTED}))",
        f"(loaddict (append '({LISTED}) nil))",
        f"(defun set-up () {DW}) (set-up)",
    ],
)
@pytest.mark.parametrize(
    "states",
    [
        DS,
        f"(setq network '({NETWORK})) (definenetwork network)",
        f"(definenetwork '({NETWORK}))",
        f"(setq network '({NETWORK})) (defun start () (definenetwork network)) (start)",
    ],
)
def test_ways_to_define(engine, words, states):
    parser = parser_from(f"{words} {states}", engine=engine)
    assert parser.grammar.dialect.name == "ant"
    assert parser.warnings == []
    assert parser.run("I walked geese went", most=None).parses == EXPECTED


@pytest.mark.parametrize(
    "lexicon",
    [DW, f"(setf dictionary '({LISTED}))\n(loaddict dictionary)", f"(loaddict '({LISTED}))"],
)
def test_an_ant_dictionary_in_a_file_of_its_own(parses, lexicon):
    assert parses(DS, "I walked geese went", lexicon) == EXPECTED
    assert grammar_from(DS, lexicon).dictionaries[0].faults == []


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(list (nullr unset) (nullr word))", "(T NIL)"),
        ("(list (root (getr word)) (root 'geese) (root 'a) (root 'zork))", "(WALK GOOSE A ZORK)"),
        ("(list (root lex) (root walk) (root go))", "(WALK T NIL)"),
        ("(list (getf transitive (getr word)) (getfeat plural 'geese))", "(T T)"),
        ("(list (cat v) (cat (adv n)))", "(T NIL)"),
        ("(buildq (v + (@ (x) (+))) word word)", "(V WALKED (X WALKED))"),
    ],
)
def test_actions(parses, form, expected):
    grammar = f"""{DW}
        (ds s (cat v t (setr word lex) (setr x {form}) (to* end)))
        (ds end (pop (getr x) t))
    """
    assert parses(grammar, "walked") == [expected]


def test_ant_has_no_morphology(parses):
    assert parses(DW + DS, "walks") == []


def test_a_bare_register_name_is_not_its_value(engine):
    grammar = "(ds s (wrd a t (setr subject *) (setr object subject) (to* s)))"
    outcome = parser_from(grammar, engine=engine).run("a")
    assert "for the register, write (getr subject)" in str(outcome.error)

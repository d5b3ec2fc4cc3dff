import pytest

from atn_core.lint.runner import check_grammar
from atn_core.parsing.parser import Parser
from tests.support import all_parses, grammar_from, parser_from

LEXICON = """
(ship n -s v s-ed features (trans (case dative)))
(blew v (blow (tns past)))
(saw v (see (tns past)) (saw (tns present)))
(crash v es-ed (intransitive))
((how (much many)) howmuch)
((how come then) why)
(defsub aircraft plane)
(defsub aircraft (air plane))
(dw geese n (plural) goose)
"""


@pytest.mark.parametrize(
    ("form", "value"),
    [
        ("(get 'ship 'n)", "-S"),
        ("(get 'ship 'features)", "(TRANS (CASE DATIVE))"),
        ("(get 'ship 'adj)", "NIL"),
        ("(plist 'blew)", "(V (BLOW (TNS PAST)))"),
        ("(get 'saw 'v)", "((SEE (TNS PAST)) (SAW (TNS PRESENT)))"),
        ("(plist 'crash)", "(V ES-ED FEATURES (INTRANSITIVE))"),
        ("(get 'how 'compounds)", "((MUCH HOWMUCH) (MANY HOWMUCH) (COME NIL (THEN WHY)))"),
        ("(get 'aircraft 'substitute)", "((PLANE) (AIR PLANE))"),
        ("(get 'geese 'n)", "(GOOSE PLURAL)"),
        ("(car (get 'crashed 'v))", "CRASH"),
        ('(get (make-symbol "SHIP") \'n)', "NIL"),
        ("(progn (putprop 'ship 1 'size) (defw ship adj *) (get 'ship 'adj))", "*"),
        ("(progn (putprop 'ship 1 'size) (defw ship adj *) (get 'ship 'size))", "1"),
        ("(progn (putprop 'ship '(1 2) 'features) (get 'ship 'features))", "(1 2)"),
    ],
)
def test_entries_are_properties(parses, form, value):
    assert parses(f"(defstate s (wrd x t (to e))) (defstate e (pop {form}))", "x", LEXICON) == [
        value
    ]


WORD = "(defstate s (cat (n adv) t (setr r (list * (getf big))) (to e))) (defstate e (pop $r))"


@pytest.mark.parametrize(
    ("change", "sentence", "expected"),
    [
        ("(putprop 'glider '-s 'n)", "gliders", ["(GLIDER NIL)"]),
        ("(defprop fast * adv)", "fast", ["(FAST NIL)"]),
        ("(putprop 'ship '(boat) 'n)", "ship", ["(BOAT NIL)"]),
        ("(setf (get 'ship 'features) '(big))", "ships", ["(SHIP T)"]),
        ("(putprop 'boat '((ship)) 'substitute)", "boat", ["(SHIP NIL)"]),
        ("(putprop 'air '((boat ship)) 'compounds)", "air boat", ["(SHIP NIL)"]),
        ("(remprop 'ship 'n)", "ship", []),
        ("(setplist 'ship nil)", "ships", []),
        ("(putprop 'ship 'grey 'colour)", "ship", ["(SHIP NIL)"]),
    ],
)
def test_properties_are_entries(parses, change, sentence, expected):
    assert parses(WORD + change, sentence, LEXICON) == expected


def test_an_arc_gives_a_later_word_a_category(parses):
    grammar = "(defstate s (wrd mr t (putprop (nextwrd) '* 'npr) (to name)))"
    grammar += "(defstate name (cat npr t (setr r *) (to e))) (defstate e (pop $r))"
    assert parses(grammar, "mr finch", LEXICON) == ["FINCH"]


def test_a_change_stays_in_its_own_dialogue():
    grammar = grammar_from(
        "(defstate s (wrd x t (to e))) (defstate e (pop (nconc (get 'blew 'v) (list 'x))))", LEXICON
    )
    assert all_parses(Parser(grammar), "x") == ["(BLOW (TNS PAST) X)"]
    assert all_parses(Parser(grammar), "x") == ["(BLOW (TNS PAST) X)"]


def test_the_sneps_lexicon_is_no_property_list():
    grammar = "(s (to (e) t)) (e (pop (get 'dog 'n) t))"
    assert all_parses(parser_from(grammar, "(dog ((ctgy . n)))", "gatn"), "dog") == ["NIL"]


def test_a_category_that_putprop_gives_is_not_unknown():
    def rules(text):
        return [finding.rule for finding in check_grammar(grammar_from(text, LEXICON))]

    assert "unknown-category" in rules(WORD)
    assert "unknown-category" not in rules(WORD + "(defprop fast * adv)")

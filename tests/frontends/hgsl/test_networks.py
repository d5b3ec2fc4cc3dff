import pytest

from atn_core.engine.trace import Tracer, Tracing
from atn_core.lint.runner import check_grammar
from tests.support import all_parses, grammar_from, parser_from

LEXICON = """
    (the det *) (pump noun -s) (valve noun -s) (big adj *)
    (saw verb (see (tns past)) verb -s-ed noun -s) (say verb * features (takes-statement))
"""


def test_the_tree_has_networks_categories_and_bare_literals(parses):
    grammar = "NET-DEF #START { #NP !. } NET-DEF #NP { DET * { ADJ } NOUN }"
    assert parses(grammar, "The big Pumps.", LEXICON) == [
        "(#START (#NP (DET THE) (ADJ BIG) (NOUN PUMPS)) |.|)"
    ]


def test_a_loop_does_not_lead_back_into_another_alternative(parses):
    grammar = "NET-DEF #START { + { !a } / !b }"
    assert parses(grammar, "a b") == []
    assert parses(grammar, "a a") == ["(#START A A)"]


@pytest.mark.parametrize("prefix", "-+*")
def test_prefixes_are_greedy(parses, prefix):
    grammar = f"NET-DEF #START {{ {prefix} {{ #X }} * {{ !a }} }} NET-DEF #X !a"
    first, *_, last = parses(grammar, "a a")
    assert first.count("#X") > last.count("#X")


def test_alternatives_go_left_to_right(parses):
    assert parses("NET-DEF #START { NOUN / !saw / VERB }", "saw", LEXICON)[:3] == [
        "(#START (NOUN SAW))",
        "(#START SAW)",
        "(#START (VERB SAW))",
    ]


def test_two_senses_in_one_category_are_one_path(engine):
    parser = parser_from("NET-DEF #START VERB", LEXICON, engine=engine)
    assert all_parses(parser, "saw") == ["(#START (VERB SAW))"]
    assert parser.run("saw", count=True).count == 1


def test_start_may_be_recursive_and_need_not_come_first(parses):
    grammar = "NET-DEF #X !x NET-DEF #START { !( - { #START } !) }"
    assert parses(grammar, "(())") == ["(#START |(| (#START |(| |)|) |)|)"]
    assert parses(grammar, "x", start="x") == ["(#X X)"]


def test_a_network_that_matches_nothing_is_in_the_tree(parses):
    assert parses("NET-DEF #START { #E !a } NET-DEF #E * { !b }", "a") == ["(#START (#E) A)"]


@pytest.mark.parametrize("word", ["7", "2.50", "1,000", "nil", "t", "and/or", "c++", "naïve"])
def test_any_word_can_be_a_literal(parses, word):
    assert len(parses(f"NET-DEF #START {{ !x !{word} }}", f"x {word}")) == 1


def test_a_condition_sees_the_next_word_the_last_and_the_lexicon(parses):
    grammar = """
        NET-DEF #START { VERB < checkf takes-statement (lastwrd) > < eq lex 'valve > NOUN }
    """
    assert parses(grammar, "say valve", LEXICON)
    assert not parses(grammar, "say pump", LEXICON)
    assert not parses(grammar, "saw valve", LEXICON)


AGREEING = """
    (defun number-of (tree) (checkf number (cadr (cadr tree))))
    NET-DEF #START { + { #NP } !: #VP <EQUAL (NUMBER-OF NP) (NUMBER-OF #VP) > }
    NET-DEF #NP NOUN
    NET-DEF #VP { NOUN - { #NP } }
"""


@pytest.mark.parametrize(
    ("sentence", "count"),
    [("pumps : valves", 1), ("pump : valves", 0), ("pump pumps : valves pump", 1)],
)
def test_a_bare_name_is_that_networks_latest_tree_at_this_level(parses, sentence, count):
    assert len(parses(AGREEING, sentence, LEXICON)) == count


def test_a_network_not_matched_at_this_level_is_nil(parses):
    grammar = "NET-DEF #START { #A #B } NET-DEF #A !a NET-DEF #B { < null A > !b }"
    assert parses(grammar, "a b")


def test_a_bound_variable_hides_a_network(parses):
    grammar = "NET-DEF #START { #A < let ((a 1)) (eql a 1) > } NET-DEF #A !a"
    assert parses(grammar, "a")


def test_a_missing_end_grammar_is_a_finding_but_no_syntax_error():
    grammar = grammar_from("NET-DEF #START !a")
    assert [each.rule for each in check_grammar(grammar)] == ["missing-end-grammar"]
    assert (
        grammar.syntax_faults == check_grammar(grammar_from("NET-DEF #START !a END-GRAMMAR")) == []
    )


def test_an_error_points_at_the_condition(engine):
    parser = parser_from("NET-DEF #START { !a !b < car lex > !c }", engine=engine)
    error = parser.run("a b c").error
    assert error.span.text == "< car lex >"
    assert "#START" in error.message
    assert "#START/" not in error.message


def test_left_recursion_names_networks(engine):
    parser = parser_from("NET-DEF #START { !a #B } NET-DEF #B { < t > #B !b / !b }", engine=engine)
    outcome = parser.run("a b")
    assert outcome.status == "limit"
    assert "left recursion: #B → #B" in outcome.error.message


def test_a_trace_shows_the_source_and_nothing_generated():
    grammar = "NET-DEF #START { !a * { - { #N } } < null lex > } NET-DEF #N { DET NOUN }"
    lines = []
    tracer = Tracer(lines.append, Tracing({"*"}, {"*"}, {"*"}))
    assert parser_from(grammar, LEXICON).run("a the pump", observer=tracer).parses
    text = "\n".join(line.text for line in lines)
    for written in ("!a", "DET", "NOUN", "#N", "< null lex >"):
        assert written in text
    for generated in ("/", "CHILDREN", "LOOP", "JUMP"):
        assert generated not in text.upper()


def test_every_arc_points_at_an_expression():
    grammar = grammar_from("NET-DEF #START { !a / * { #START < f > } DET }")
    texts = {arc.span.text for arc in grammar.written_arcs}
    assert texts == {"!a", "#START", "< f >", "DET"}


def test_nesting_within_the_limit_runs(parses):
    assert parses("NET-DEF #START " + "{ !b / " * 900 + "!a" + " }" * 900, "a") == ["(#START A)"]


def test_a_long_run_of_optional_words_runs(parses):
    grammar = "NET-DEF #START { " + "".join(f"- {{ !w{n} }} " for n in range(600)) + "}"
    assert parses(grammar, "w3 w599") == ["(#START W3 W599)"]

import pytest

from atn_core.engine.trace import Tracer, usual_tracing
from atn_core.ide.features.hover import hover
from atn_core.ide.features.rename import rename
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.lexicon.signs import SHAPES
from atn_core.lexicon.sorting import sorted_text
from tests.ide.marked import Marked
from tests.lint.marks import findings, rules_in
from tests.support import grammar_from, parser_from

RULES = """
(the det *)
(defguess capitalized npr *)
(defguess (suffix ize) v s-ed features (transitive))
(defguess any n -s)
"""
CLAUSE = """
(s (cat det t (to s)) (cat (npr n) t (setr n *) (to s/n)))
(s/n (cat v (getf tns) (setr v *) (to end)))
(end (pop (list (getr n) (getr v)) (checkf transitive (getr v))))
"""
EACH_SHAPE = "".join(f"(defguess {shape} {shape} *)" for shape in SHAPES)


def tokens(sentence, lexicon=EACH_SHAPE, dialect=None):
    lexemes = parser_from("(s (pop t t))", lexicon, dialect).reader.split(sentence)
    return " ".join(
        f"{each.senses[0].category}={each.senses[0].root}" if each.guess else str(each.value)
        for each in lexemes
    ).replace("|", "")


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("(https://example.org/A?b=1).", "( URL=https://example.org/A?b=1 ) ."),
        ("me@example.org,", "EMAIL=me@example.org ,"),
        ("/usr/bin/ ~/a.txt src/Main.c.", "PATH=/usr/bin/ PATH=~/a.txt PATH=src/Main.c ."),
        ("2024-01-31 12/25/1973?", "DATE=2024-01-31 DATE=12/25/1973 ?"),
        ("10:30 9am 21st", "TIME=10:30 TIME=9AM ORDINAL=21ST"),
        ("2.5kg, 50%. $5 9km/h", "QUANTITY=2.5kg , QUANTITY=50% . QUANTITY=$5 QUANTITY=9km/h"),
        ("U.S.A. NASA. AT&T's", "ACRONYM=U.S.A. ACRONYM=NASA . ACRONYM=AT&T ' S"),
        (
            "max_size getName(). REQ-12",
            "IDENTIFIER=max_size IDENTIFIER=getName() . IDENTIFIER=REQ-12",
        ),
        ("notes.txt 1.2.3", "IDENTIFIER=notes.txt IDENTIFIER=1.2.3"),
        ("and/or well-known 3/4 1,250 2.5.", "AND / OR WELL KNOWN 3/4 1250 2.5 ."),
    ],
)
def test_a_declared_shape_stays_whole(sentence, expected):
    assert tokens(sentence) == expected


def test_a_shape_that_is_not_declared_or_is_listed_is_not_guessed():
    assert tokens("/usr/bin 9am", "(defguess date n *)") == "/ USR / BIN 9AM"
    assert tokens("notes.txt.", EACH_SHAPE + "(notes.txt n *)") == "NOTES.TXT ."


def test_shapes_stay_whole_where_case_counts():
    assert tokens("see /usr/Bin, now", dialect="gatn") == "see PATH=/usr/Bin , now"


def test_long_runs_of_marks_end():
    for text in ("a." * 900, "/a" * 900 + "\\\\//", "a_" * 900 + "-", "(" * 900):
        assert tokens(text)


def test_guessed_words_have_forms_and_features(parses):
    assert parses(CLAUSE, "the frobs zorbized", RULES) == ["(FROB ZORBIZE)"]
    assert parses(CLAUSE, "the quuxes zorbize", RULES) == ["(QUUX ZORBIZE)"]
    assert parses(CLAUSE, "the frobs zorbizing", RULES) == []
    assert parses(RULES.replace("(the", "(defw the") + CLAUSE, "Zed zorbizes")[0] == "(ZED ZORBIZE)"


def test_only_a_first_word_may_owe_its_capital_to_its_place(parses):
    assert parses(CLAUSE, "Frobs zorbize", RULES) == ["(FROBS ZORBIZE)", "(FROB ZORBIZE)"]
    assert parses(CLAUSE, "the Frobs zorbize", RULES) == ["(FROBS ZORBIZE)"]


def test_a_guess_may_have_a_weight(parses):
    text = "(s (cat n t (to n)) (cat v t (to v))) (n (pop 'noun t)) (v (pop 'verb t))"
    assert parses(text, "frob", "(defguess any n -s (:weight 2) v *)") == ["VERB", "NOUN"]


def test_own_entries_and_rules_come_first(parses):
    text = ";; atn: lexicon=english-guesses\n" + CLAUSE
    assert parses(text, "frobs quuxed", "(the det *)") == ["(FROB QUUX)"]
    assert parses(text, "frobs quuxed", "(defguess any n -s)") == []
    assert parses(text, "frobs quuxed", "(frob adj *) (frobs adj *)") == []


def test_guesses_show_in_traces_explanations_and_hover(engine):
    parser, lines = parser_from(CLAUSE, RULES, engine=engine), []
    tracer = Tracer(lambda line: lines.append(line.text), usual_tracing())
    outcome = parser.run("the zorbized", observer=tracer, explain=True)
    guess = "that ZORBIZED is V, as it ends in -ize"
    assert [line for line in lines if "guess" in line] == [f"guessing {guess}"]
    assert [
        r.text for r in outcome.explanation if "ZORBIZED is" in r.text or "unknown" in r.text
    ] == [f"guessed {guess}"]
    assert "guessed as it ends in" in hover(Marked(CLAUSE + ";>> zorb¦ized", RULES).cursor).text


def test_the_linter_counts_what_rules_give():
    own = RULES.replace("(the", "(defw the")
    assert rules_in(own + CLAUSE + ";>> the frobs zorbized") == []


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("(defguess capitalised n *)", "did you mean CAPITALIZED"),
        ("(defguess suffix n *)", "is written (SUFFIX …)"),
        ("(defguess (url x) n *)", "is written by itself"),
        ("(defguess any n)", "needs a sign, a category and its value"),
        ("(defguess ((a)) n *)", "is not a word"),
    ],
)
def test_a_faulty_rule(rule, message):
    (found,) = findings(rule + "(s (pop t t))")
    assert (found.rule, message in found.message) == ("malformed-entry", True)


def test_sorting_keeps_rules_in_order_and_renaming_reaches_them():
    assert sorted_text(grammar_from(CLAUSE, RULES).lexicon_documents[0]) == RULES
    marked = Marked(CLAUSE.replace("(npr", "(n¦pr"), RULES)
    after = marked.after(rename(marked.index, mention_at(marked.cursor), "name"))
    assert "(defguess capitalized name *)" in after["g.dic"]


def test_a_capital_within_a_sentence_adds_senses_to_a_known_word():
    lexicon = "(the det *) (find v s-ed) (defguess (titled v) npr *)"
    lexemes = parser_from("(s (pop t t))", lexicon).reader.split("Find The Find find Zork")
    categories = [" ".join(each.name for each in lexeme.by_category) for lexeme in lexemes]
    assert categories == ["V", "DET", "V NPR", "V", ""]


def test_a_hyphen_between_blanks_is_a_dash_where_the_lexicon_has_one():
    assert tokens("on - off on-off", "(– dash *)") == "ON – OFF ON OFF"
    assert tokens("on - off", "(on adv *)") == "ON - OFF"

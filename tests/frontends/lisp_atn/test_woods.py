"""Woods's notation, in its textbook form and as LUNAR's MacLisp has it."""

from pathlib import Path

import pytest

from atn_core.lint.runner import check_grammar
from atn_core.model.uses import Kind
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import all_parses, grammar_from

WORDS = "(dog n -s) (bark v s-ed) (is v (be (tns present)))"
STATES = "(s/ (wrd a t (setr x (quote one)) (to q1))) (q1 (pop (getr x) t))"


@pytest.mark.parametrize(
    "grammar",
    [
        STATES,
        f"({STATES})",
        f"'({STATES})",
        f"(defparameter *grammar* '({STATES}))",
        f"(setq table '((a (cat det)) (b (cat det)))) (putprop 'a (and t t) 'b) {STATES}",
        f"(in-package :atn) (declare (special x)) (comment (wrd a t (to b))) {STATES}",
    ],
)
def test_ways_to_write_states(parses, grammar):
    model = grammar_from(grammar)
    assert model.dialect.name == "woods"
    assert list(map(str, model.states)) == ["S/", "Q1"]
    assert parses(grammar, "a") == ["ONE"]


@pytest.mark.parametrize("name", ["when", "if", "list", "print", "definite", "parse", "1", "s/np"])
def test_a_state_may_have_any_name(parses, name):
    assert parses(f"(s (jump {name} t)) ({name} (wrd a t (to e))) (e (pop t t))", "a") == ["T"]


@pytest.mark.parametrize(
    ("arcs", "sentence", "expected"),
    [
        ("(mem (a b) t (setr x *) (to end))", "b", ["B"]),
        ("(tst any (mem (a b)) (setrq x (as is)) (to end))", "b", ["(AS IS)"]),
        ("(push end t (sendrq x rel) (setr x *) (to end))", "", ["REL"]),
        ("(wrd a t (setr x 1) (abort) (to end)) (wrd a t (to end))", "a", ["NIL"]),
        ("(push word t (verify (eq * 'a)) (setr x *) (to end))", "a", ["A"]),
        ("(push word t (verify (eq * 'a)) (setr x *) (to end))", "b", []),
        ("(spop 'placed t)", "", ["PLACED"]),
        (
            "(pop (list (nullr x) (nor nil nil) (nor nil t) (neq 'a 'b) (neq 1 1)) t)",
            "",
            ["(T T NIL T NIL)"],
        ),
        (
            "(comment 1) (wrd (comment) a (comment) (not nil) (comment 4) (to end) (comment))",
            "a",
            ["NIL"],
        ),
        ("(wrd a (and (comment why) t) (cond (t (comment so) (to end))))", "a", ["NIL"]),
        (
            "(pop (list (or (comment so) 1) (cond (2 (comment so))) '(or (comment))))",
            "",
            ["(1 2 (OR (COMMENT)))"],
        ),
        ("(tst any (wrd (a b) nil) (setr x (wrd b *)) (to end))", "a", ["NIL"]),
        (
            "(cat v t (setr v *) (setr x (list (wrd be v) (wrd (do go) v))) (to end))",
            "is",
            ["(T NIL)"],
        ),
        ("(wrd a t (setr x (wrd z (car '(z)))) (to end))", "a", ["T"]),
        (
            "(cat v t (setr x (list (checkf v pastpart) (checkf n pastpart))) (to end))",
            "barked",
            ["(T NIL)"],
        ),
        (
            "(cat v t (setr x (list (checkf tns past) (checkf tns present))) (to end))",
            "barked",
            ["(T NIL)"],
        ),
        ("(wrd a t (setr w 'dogs) (setr x (checkf number (getr w))) (to end))", "a", ["PL"]),
        ("(tst any t (setr x 'unseen) (push word))", "a", ["A"]),
        ("(push end t (! (push word)) (setr x (list *)) (to end))", "a", ["(A)"]),
        ("(push end t (setr x 'unseen) (push word))", "a", ["A"]),
        ("(push levels (setr x 'up) (setr x *) (to end))", "", ["(UP NIL T)"]),
    ],
)
def test_arcs_and_actions(parses, arcs, sentence, expected):
    grammar = f"""
        (s {arcs})
        (end (pop (getr x) t))
        (word (tst any t (setr x *) (to end)))
        (levels (pop (list (getr x 1) (nullr x 1) (nullr y top)) t))
    """
    assert parses(grammar, sentence, WORDS) == expected


@pytest.mark.parametrize(
    ("hold", "expected"),
    [
        ("(hold '(np dog))", "((NP DOG) NIL)"),
        ("(hold (buildq (np *)) '(plural))", "((NP A) (PLURAL))"),
        ("(hold 'np *)", "(A NIL)"),
        ("(hold 'np '(dog))", "((DOG) NIL)"),
        ("(hold * 'np)", "(A NIL)"),
    ],
)
def test_hold(parses, hold, expected):
    grammar = f"""
        (s (wrd a t {hold} (to gap)))
        (gap (vir np t (setr x (list * features)) (to end)))
        (end (pop (getr x) t))
    """
    assert parses(grammar, "a") == [expected]


@pytest.fixture
def lunar(tmp_path):
    """The fixtures, with the page breaks and padding that files from such systems have."""
    for suffix in (".atn", ".dic"):
        text = Path(__file__).with_name("samples" + suffix).read_text("ascii")
        padded = text.replace("\n\n(DEFINEG", "\n\f\n(DEFINEG").replace("\n", "\r\n") + "\f\3\3\0"
        (tmp_path / f"samples{suffix}").write_bytes(padded.encode())
    return load_grammar(str(tmp_path / "samples.atn"))


def test_a_maclisp_grammar_reads_whole(lunar):
    assert lunar.dialect.name == "woods"
    assert lunar.syntax_faults == []
    assert list(map(str, lunar.states)) == [
        *("S/", "S/NP", "S/V", "S/END", "NP/", "NP/DET", "NP/HEAD", "PP/", "PP/PREP", "PP/NP"),
    ]
    assert all(arc.type and not arc.fault for arc in lunar.written_arcs)
    assert {use.name for use in lunar.state_uses} <= set(lunar.states)
    assert list(map(str, lunar.functions)) == ["RFEAT", "BOTH", "SBUILD"]
    assert {",", ".", "AND/OR", '"', "("} <= {str(use.name) for use in lunar.uses[Kind.WORD]}


def test_a_maclisp_grammar_has_no_errors(lunar):
    assert [d.message for d in check_grammar(lunar) if d.severity.name == "ERROR"] == []


def test_a_bracketed_dictionary_reads_whole(lunar):
    [dictionary] = lunar.dictionaries
    assert dictionary.faults == []
    assert [entry.word for entry in dictionary.entries] == [
        *("%", "(", ",", ".", "?", "ANALYSES", "ANALYSIS", "BASALT", "CONTAIN", "DOESN'T", "FELL"),
        *("HOW", "HOWMANY", "IN", "IRON", "LUNAR", "MOON-ROCK", "S10046", "SAMPLE", "THE", "TWO"),
    ]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "How many samples contain iron?",
            "(S Q (NP HOWMANY (N SAMPLE) (NU PL)) (VP (V CONTAIN) (NP NIL (N IRON) (NU SG))))",
        ),
        (
            "The lunar rock in S10046 fell.",
            "(S DCL (NP THE (N MOON-ROCK) (NU SG) (PP IN (NP (NPR S10046)))) (VP (V FALL)))",
        ),
    ],
)
def test_a_maclisp_grammar_runs_where_it_needs_no_outside_helper(lunar, engine, sentence, expected):
    assert all_parses(Parser(lunar, engine), sentence) == [expected]


def test_a_push_action_goes_on_to_the_arcs_destination(parses):
    grammar = """
        (s (tst go t (sendrq kind sent) (push run) (setr x *) (to rest)))
        (rest (wrd a t (to end)))
        (end (pop (getr x) t))
        (run (wrd a t (addr as *) (to run)) (pop (buildq (+ +) kind as) (getr as)))
    """
    assert parses(grammar, "a a a") == ["(SENT (A A))"]
    assert parses(grammar, "a") == []
    assert check_grammar(grammar_from(grammar)) == []


def test_resume_takes_the_tag_that_was_held(parses):
    grammar = """
        (s (push np t (hold * (getr tag)) (to gap))
           (wrd it t (hold '(np it) nil) (to gap)))
        (gap (wrd came t (setr verb *) (to taken)))
        (taken (vir np (null (getf odd)) (resume verb) (setr x *) (to end)))
        (end (pop (getr x) (null hold)))
        (np (wrd men t (setr n *) (to np/n)))
        (np/n (wrd armed t (setr adj (list * (getr verb))) (to np/n))
              (pop (buildq (np + +) n adj) t (liftr tag (resumetag np/n))))
    """
    assert parses(grammar, "men came armed") == ["(NP MEN (ARMED CAME))"]
    assert parses(grammar, "it came") == ["(NP IT)"]
    assert "bare-register" not in {found.rule for found in check_grammar(grammar_from(grammar))}


def test_the_hold_list_is_a_variable(parses):
    grammar = """
        (s (jump seen t (hold 'x 'old) (hold 'x 'new) (setr x hold)))
        (seen (vir x t (to seen)) (pop (getr x) t))
    """
    assert parses(grammar, "")[0] == "(NEW OLD)"


def test_a_bracketed_entry_keeps_what_is_no_category(parses):
    lexicon = """
        [ORE N -S MARKERS (ROCK) NASA (3 ORE) ODDS (A NIL 2) FEATURES (HEAVY NIL)
             COMPOUNDS ((TO NIL ((DUST DUSTED) (GLASS GLAZED)))) ]
        [GLAZED N MASS]
        [HOW QWORD (((ADV (MANNER WHQ)) (FRONTED)))]
    """
    grammar = """
        (s (cat (n qword markers) t (setr x (list * (getf markers) (getf heavy) (getf fronted)))
             (to end)))
        (end (pop (getr x) t))
    """
    assert grammar_from(grammar, lexicon).dictionaries[0].faults == []
    assert parses(grammar, "ores", lexicon) == ["(ORE (ROCK) T NIL)"]
    assert parses(grammar, "ore to glass", lexicon) == ["(GLAZED NIL NIL NIL)"]
    assert parses(grammar, "how", lexicon) == ["((ADV (MANNER WHQ)) NIL NIL T)"]

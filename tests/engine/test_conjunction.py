"""Conjunction, turned on by a directive in grammars that have no arcs for it."""

import importlib.util
import os

import pytest

from atn_core.base.limits import Limits
from atn_core.engine.trace import Tracer, usual_tracing
from atn_core.lisp.printer import show
from atn_core.parsing.method_choice import Method
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.snapshot import snapshot_of
from atn_core.standalone import module_text
from tests.compiler.random_grammars import sample
from tests.support import all_parses, parser_from, starting_with

ON = ";; atn: conjunction=on\n"
LEXICON = """
(al n *) (bo n *) (cy n *) (who wh *) (ran v *) (saw v * features (takes))
(hit v * features (takes)) (to prep *) (from prep *) (but conj *) (plus coord (and))
"""
CLAUSES = """
(s (cat wh t (hold '(np who) 'np) (to s)) (push np t (setr subject *) (to s/subject)))
(s/subject (cat v t (setr verb *) (to s/verb)))
(s/verb (push np (getf takes $verb) (addr rest *) (to s/end))
        (vir np (getf takes $verb) (addr rest *) (to s/end))
        (jump s/end (not (getf takes $verb))))
(s/end (push pp t (sendr verb) (addr rest *) (to s/end))
       (pop (buildq (@ (s + +) +) subject verb rest) t))
(pp (cat prep t (setr prep *) (to pp/prep)))
(pp/prep (push np t (setr np *) (to pp/np)) (vir np t (setr np *) (to pp/np)))
(pp/np (pop (buildq (pp + + +) verb prep np) t))
(np (cat n t (setr noun *) (liftr last *) (to np/n)))
(np/n (pop (buildq (np +) noun) t))
"""


@pytest.mark.parametrize(
    ("sentence", "first"),
    [
        ("al and bo ran", "(S (NP AND (NP AL) (NP BO)) RAN)"),
        ("al and bo and cy ran", "(S (NP AND (NP AL) (NP BO) (NP CY)) RAN)"),
        ("al and bo or cy ran", "(S (NP AND (NP AL) (NP OR (NP BO) (NP CY))) RAN)"),
        ("al ran but bo ran", "(S BUT (S (NP AL) RAN) (S (NP BO) RAN))"),
        ("al saw and hit bo", "(S AND (S (NP AL) SAW (NP BO)) (S (NP AL) HIT (NP BO)))"),
        ("al saw and bo hit cy", "(S AND (S (NP AL) SAW (NP CY)) (S (NP BO) HIT (NP CY)))"),
        ("who al saw and hit", "(S AND (S (NP AL) SAW (NP WHO)) (S (NP AL) HIT (NP WHO)))"),
        (
            "al ran to and from bo",
            "(S (NP AL) RAN (PP AND (PP RAN TO (NP BO)) (PP RAN FROM (NP BO))))",
        ),
        (
            "al saw bo and cy and bo ran",
            "(S AND (S (NP AL) SAW (NP AND (NP BO) (NP CY))) (S (NP BO) RAN))",
        ),
        ("who al saw and ran", None),
        *[
            (each, None)
            for each in ("and al ran", "al ran and", "al and and bo ran", "al saw and ran")
        ],
    ],
)
def test_the_first_parse(parses, sentence, first):
    assert next(iter(parses(ON + CLAUSES, sentence, LEXICON)), None) == first


def test_a_shared_phrase_is_built_again_from_what_is_sent_to_it(parses):
    assert parses(ON + CLAUSES, "al ran and hit bo to cy", LEXICON) == [
        "(S AND (S (NP AL) RAN) (S (NP AL) HIT (NP BO) (PP HIT TO (NP CY))))",
        "(S AND (S (NP AL) RAN (PP RAN TO (NP CY))) (S (NP AL) HIT (NP BO) (PP HIT TO (NP CY))))",
    ]


def test_a_shared_phrase_may_hold_the_gap(parses):
    assert parses(ON + CLAUSES, "who al ran and ran to", LEXICON) == [
        "(S AND (S (NP AL) RAN (PP RAN TO (NP WHO))) (S (NP AL) RAN (PP RAN TO (NP WHO))))"
    ]


def test_conjuncts_take_the_same_from_the_hold_list(parses):
    grammar = """
        (s (jump s2 t (hold '(np)))) (s2 (push low t (setr r *) (to s3)))
        (s3 (vir np t (to s3)) (pop (list 'top $r) t))
        (low (wrd a t (to end)) (wrd b t (to gap))) (gap (vir np t (to end))) (end (pop 'low t))
    """
    assert parses(ON + grammar, "b and b")[0] == "(TOP (AND LOW LOW))"
    assert set(parses(ON + grammar, "a and b")) == {"(TOP AND (TOP LOW) (TOP LOW))"}


@pytest.mark.parametrize(
    ("setting", "sentence", "count"),
    [
        ("", "al and bo ran", 0),
        ("off", "al and bo ran", 0),
        ("on", "al plus bo ran", 0),
        ("coord", "al plus bo ran", 1),
        ("coord", "al but bo ran", 0),
    ],
)
def test_the_setting(parses, setting, sentence, count):
    directive = f";; atn: conjunction={setting}" if setting else ""
    assert len(parses(directive + CLAUSES, sentence, LEXICON)) == count


def test_the_grammars_own_arcs_come_first_and_a_cat_arc_keeps_it_out(parses):
    grammar = """
        (s (push np t (to s2))) (s2 (wrd and t (to s3)) (pop 'one t)) (s3 (push np t (to s4)))
        (s4 (pop 'own t)) (np (cat n t (to np2))) (np2 (pop 'np t) {})
    """
    assert parses(ON + grammar.format(""), "al and bo", LEXICON) == ["OWN", "ONE", "(AND ONE ONE)"]
    barred = grammar.format("(cat conj nil)")
    assert parses(ON + barred, "al but bo", LEXICON) == ["(BUT ONE ONE)"]


def test_the_grammar_may_build_refuse_and_lift(parses):
    grammar = CLAUSES.replace("subject verb rest", "subject last rest")
    assert parses(ON + grammar, "al and bo ran", LEXICON) == ["(S (NP AND (NP AL) (NP BO)) BO)"]
    grammar += "(defun join-conjuncts (c a b) (liftr last 'both) (unless (equal a b) (list c a b)))"
    assert parses(ON + grammar, "al or bo ran", LEXICON) == ["(S (OR (NP AL) (NP BO)) BOTH)"]
    assert parses(ON + grammar, "al or al ran", LEXICON) == []


@pytest.mark.parametrize(
    "verb_arcs",
    [
        "(and (wrd to) (push np t (setr r *) (to end)))",
        "(select (phrase (to bo) t (setr r '(np bo)) (to end)) (wrd to t (to end)))",
        "(wrd to t (to more))) (more (tst it t (setr r (pushatn np)) (to end))",
        "(do it t (setr r '(np bo))) (tst it t (jump more))) (more (phrase (to bo) t (to end))",
    ],
)
def test_other_kinds_of_arc_are_shared(parses, verb_arcs):
    grammar = f"""
        (s (cat v t (setr verb *) (to verb))) (verb {verb_arcs}) (end (pop (list 'vp $verb $r) t))
        (np (cat n t (setr noun *) (to np2))) (np2 (pop (list 'np $noun) t))
    """
    expected = "(VP OR (VP RAN (NP BO)) (VP HIT (NP BO)))"
    assert parses(ON + grammar, "ran or hit to bo", LEXICON) == [expected]


def test_on_an_input_buffer(parses):
    grammar = """
        (s (jump s1 t (setq *parse-trees* t)))
        (s1 (push np t (setr subject *) (to s2))) (s2 (wrd ("saw" "hit") t (setr verb *) (to s3)))
        (s3 (push np t (setr object *) (to s4))) (s4 (pop (buildq (s + + +) subject verb object) t))
        (np (wrd ("al" "bo") t (setr noun *) (to np2))) (np2 (pop (buildq (np +) noun) t))
    """
    assert parses(ON + grammar, "al saw and hit al or bo", dialect="gatn")[0] == (
        '(S "and" (S (NP "al") "saw" (NP "or" (NP "al") (NP "bo")))'
        ' (S (NP "al") "hit" (NP "or" (NP "al") (NP "bo"))))'
    )


def test_a_conjunction_that_a_substitute_or_an_interrupt_puts_in(parses):
    rewriting = (
        "(defsub also (bo and)) (definterrupt with (lambda (words) (cons 'and (cdr words))))"
    )
    assert parses(ON + CLAUSES + rewriting, "also al ran", LEXICON)
    assert parses(ON + CLAUSES + rewriting, "al with bo ran", LEXICON)


@pytest.mark.parametrize("method", Method)
def test_only_a_sentence_without_a_conjunction_is_pruned(method):
    """Unpruned, the rejection would try 2**40 paths."""
    grammar = "(s (wrd a t (to s)) (wrd a t (to s)) (wrd b t (to e))) (e (pop 'it t))"
    parser = starting_with(method, parser_from(ON + grammar))
    assert parser.run("a " * 40).status == "rejected"
    assert parser.run("a b and b", count=True).count == 4
    assert [*map(show, [*parser.values("b or b"), *parser.first("b or b")])] == ["(OR IT IT)"] * 2


def test_a_trace_shows_each_stage():
    lines = []
    parser_from(ON + CLAUSES, LEXICON).run(
        "al saw and hit bo", observer=Tracer(lines.append, usual_tracing())
    )
    assert [line.text for line in lines if "conjunct" in line.text] == [
        "parsing a second conjunct after AND, from state S",
        "parsing a second conjunct after AND, from state S/SUBJECT",
        "finishing the first conjunct from state S/VERB, sharing nothing",
        "finishing the first conjunct from state S/VERB, sharing (BO)",
        "joining the conjuncts as (S AND (S (NP AL) SAW (NP BO)) (S (NP AL) HIT (NP BO)))",
    ]


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("al and to", "after word 2, AND, no second conjunct could be parsed from NP or S"),
        ("al saw and ran", "but the first could not be finished from S/VERB"),
        ("al and bo", "conjuncts were joined, as in (NP AND (NP AL) (NP BO)), but"),
        ("al ran and ran to bo", "parse 2 takes (TO BO) as shared by the conjuncts"),
    ],
)
def test_explanations(engine, sentence, reason):
    outcome = parser_from(ON + CLAUSES, LEXICON, engine=engine).run(sentence, most=2, explain=True)
    texts = "\n".join(each.text for each in outcome.explanation)
    assert reason in texts and "unknown word" not in texts


def test_the_setting_of_atn_toml_goes_into_snapshots_and_modules(tmp_path):
    (tmp_path / "atn.toml").write_text("conjunction = true")
    (tmp_path / "g.atn").write_text("(s (wrd a t (to e))) (e (pop 'it t))")
    grammar = load_grammar(str(tmp_path / "g.atn"))
    (tmp_path / "atn.toml").unlink()
    assert all_parses(Parser(snapshot_of(grammar).load()), "a or a") == ["(OR IT IT)"]
    (tmp_path / "g.py").write_text(module_text(Parser(grammar)), "utf-8")
    spec = importlib.util.spec_from_file_location("g", tmp_path / "g.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    assert len(list(module.parses("a or a"))) == 1


def test_a_grammar_without_it_is_told_of_it():
    def reasons(grammar):
        outcome = parser_from(grammar, LEXICON).run("al and bo ran", explain=True)
        return "\n".join(each.text for each in outcome.explanation)

    assert "conjunction=on" in reasons(CLAUSES)
    assert "conjunction=on" not in reasons(CLAUSES + "(other (wrd and t (to other)))")


def test_in_grahams_notation(parses):
    grammar = """
        (defun types (word) (case word ((al bo) '(n)) ((ran) '(v))))
        (defnode s (down np s/subject (setr subject *)))
        (defnode s/subject (cat v s/verb (setr verb *)))
        (defnode s/verb (up (list 's (getr subject) (getr verb))))
        (defnode np (cat n np/n (setr noun *)))
        (defnode np/n (up (list 'np (getr noun))))
    """
    assert parses(ON + grammar, "al or bo ran") == ["(S (NP OR (NP AL) (NP BO)) RAN)"]


@pytest.mark.parametrize("dialect", ["planes", "ant", "woods", "gatn"])
def test_random_grammars_join_what_they_parse(dialect):
    """Whatever the arcs do, a conjunction brings a parse or a rejection, and never a crash."""
    joined = 0
    for seed in range(int(os.environ.get("ATN_SEEDS", "6"))):
        _, text, lexicon, sentences = sample(dialect, seed)
        parser = parser_from(ON + text, lexicon, dialect, limits=Limits(steps=3_000))
        for first, second in zip(sentences, reversed(sentences), strict=True):
            outcome = parser.run(f"{first} and {second}", most=5)
            joined += any("and" in parse.lower() for parse in outcome.parses)
    assert joined

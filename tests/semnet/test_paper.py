"""The SNePS of Shapiro's paper, and telling it from SNePS 2.8."""

import runpy

import pytest

from atn_core.base.errors import AtnError
from atn_core.lint.runner import check_grammar
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.snapshot import snapshot_of
from atn_core.project.store import Store
from atn_core.standalone import module_text
from tests.support import CORPUS, GRAMMARS, grammar_from, needs_corpus, parser_from

PAPER = ";; atn: edition=1982\n"
LEXICON = """
(FLY ((CTGY . V) (PAST . FLEW)) ((CTGY . N)))
(BAT ((CTGY . N) (ROOT . BAT1)) ((CTGY . N) (ROOT . BAT2)))
(BAT1 ((CTGY . N) (ROOT . BAT)))
"""


@needs_corpus
def test_the_papers_dialogue(engine):
    grammar = load_grammar(str(CORPUS / "gatn" / "paper.atn"))
    assert check_grammar(grammar) == []
    parser = Parser(grammar, engine)
    for said, reply in [
        ("YOUNG LUCY SAW A SAW", ["(I UNDERSTAND THAT YOUNG LUCY SAW A SAW)"]),
        ("WHO SAW A SAW", ["(YOUNG LUCY SAW A SAW)"]),
        ("LUCY IS SWEET", ["(I UNDERSTAND THAT YOUNG LUCY IS SWEET)"]),
        ("WHAT WAS SEEN BY LUCY", ["(A SAW WAS SEEN BY SWEET YOUNG LUCY)"]),
        ("Who saw a dog", []),
        ("A dog sees Lucy", ["(I UNDERSTAND THAT A DOG SEES SWEET YOUNG LUCY)"]),
    ]:
        assert parser.run(said, explain=True).parses == reply


@pytest.mark.parametrize(
    ("forms", "value"),
    [
        ("(build a x b y) (deduce a %q)", "M1!"),
        ("(build says (build a x)) (deduce a %q)", "NIL"),
        ("(setr r (build a x)) (build says (^ r)) (deduce a %q)", "NIL"),
        ("(build a x) (build says (build a x)) (deduce a %q)", "M1!"),
        ("(build a x) (findorbuild a x)", "M1!"),
        ("(build member- (build class x)) (geta member (deduce member %q class x))", "B1"),
        ("(build a x) (build a y) (deduce a (x y z))", "(M2! M1!)"),
        ("(build a x) (build a x b y) (deduce a x b (^ nil))", "M1!"),
        ("(build c (build a x)) (deduce c (tbuild a x))", "M2!"),
        ("#now (list *now $v *v (overlap *now *now))", "(B1 V1 V1 B1)"),
        ("#now (let ((now 2) (*x* 3)) (list *now (* now *x*)))", "(B1 6)"),
        ("#now (eq (car *now) (car (geta lex (build lex (^ 'b1)))))", "NIL"),
        ("(> (a c) kept) (build a x) (build b x) (_ (find (or a b) x) *kept)", "M2!"),
        ("(verbize 'pl 'past 'pass 'fly)", "(WERE FLEW)"),
        ("(list (verbize 'sing 'fly) (verbize 'be) (wrdize 'pl 'bat1))", "(FLIES IS BATS)"),
    ],
)
def test_commands(parses, forms, value):
    grammar = f"{PAPER}(s (to (e) t)) (e (pop (progn {forms}) t))"
    assert parses(grammar, "x", LEXICON, "gatn") == [value]


def test_words_are_symbols_and_senses_come_in_order(parses):
    grammar = f"{PAPER}(s (cat n (eq lex 'bat) (setr r * (getf ctgy)) (to e)))"
    grammar += "(e (to (f) (endofsentence))) (f (pop r t))"
    assert parses(grammar, "Bat.", LEXICON, "gatn") == ["(BAT1 N)", "(BAT2 N)"]


@pytest.mark.parametrize(
    ("edition", "arc"),
    [
        ("1982", '(wrd "who" t (setr r %x) (to s))'),
        ("1982", "(wrd (! ?) t (setr r %x) (to s))"),
        ("1982", "(to (s) (overlap * *now))"),
        ("1982", "(pop (build a (^ (first *now))) t)"),
        ("1982", "(pop (or (deduce a %x) (build a b)) t)"),
        ("1982", "(pop (wrdize 'pl *) t)"),
        ("2.8", "(pop (build a %x before *now) t)"),
        ("2.8", "(pop (or (deduce a %x) (assert a (build b c))) t)"),
        ("2.8", "(pop (or (deduce a %x) (! (build b c))) t)"),
        ("2.8", '(pop (or (deduce a %x) (build a "b")) t)'),
        ("2.8", "(pop (list *count* '(a %x)) t) ; %y"),
        ("2.8", "(pop (progn (setq *n 1) (let ((%y 2)) (list *n %y))) t)"),
        ("2.8", "(pop (mapcar (lambda (a %b) (list %b)) nil) t)"),
        ("2.8", "(wrd (a %b) t (to s))"),
    ],
)
def test_the_file_shows_its_edition_and_a_directive_overrides_it(edition, arc):
    text = f"(^^ define a)\n(s {arc}\n)"
    assert grammar_from(text).dialect.edition == edition
    other = "2.8" if edition == "1982" else "1982"
    assert grammar_from(f";; atn: edition={other}\n{text}").dialect.edition == other


def test_the_shipped_dialogue_is_for_2_8():
    assert load_grammar(str(GRAMMARS / "dialogue.atn")).dialect.edition == "2.8"


def test_an_edit_changes_the_edition():
    store, text = Store(), "(^^ . #now)\n(s (to (e) t))\n(e (pop *now t))"
    for directive, value in [("", "B1"), (";; atn: edition=2.8\n", "NIL"), ("", "B1")]:
        store.set_text("g.atn", directive + text.replace(". #now", "# 'now"))
        assert Parser(load_grammar("g.atn", store=store)).run("x").parses == [value]


def test_an_edition_from_atn_toml_goes_with_the_grammar(tmp_path):
    (tmp_path / "g.atn").write_text("(s (to (e) t (setr r *))) (e (pop r t))")
    (tmp_path / "atn.toml").write_text('edition = "1982"')
    grammar = load_grammar(str(tmp_path / "g.atn"))
    (tmp_path / "g.py").write_text(module_text(Parser(grammar)), "utf-8")
    (tmp_path / "atn.toml").write_text('edition = "1983"')
    with pytest.raises(AtnError, match="no edition is named 1983"):
        load_grammar(grammar.path)
    (tmp_path / "atn.toml").unlink()
    assert Parser(snapshot_of(grammar).load()).run("dog").parses == ["DOG"]
    assert str(runpy.run_path(str(tmp_path / "g.py"))["parse"]("dog")) == "DOG"


@pytest.mark.parametrize(
    ("form", "value"),
    [
        ("(verbize 'sing 'pres \"BE\")", '"is"'),
        ('(verbize \'past "Have")', '"had"'),
        ('(verbize \'past "CAN" "DO")', '("could" "do")'),
        ('($ (gensym "slot"))', "V1"),
        ("(let ((name 'a)) ($ name) (list (* 'a) (* name) (* (car '(a)))))", "(V1 V1 V1)"),
        ("(let ((a 'b)) #a (* 'a))", "B1"),
        ("(let ((n 3)) (* n))", "3"),
        ("(progn (= (build a b) (^ 'x)) (* 'x))", "M1"),
        ("(list 1 k (null k))", "(1 T)"),
        ("(sneps::pathfrom '(a b) (first-atom (build a (build b c))))", "C"),
        ("(list (var (car ($ 'x))) (var 'v1) (var 'x) (var 1) (var '(? y)))", "(V1 V1 ? Y)"),
    ],
)
def test_sneps_2_8(parses, form, value):
    grammar = f"(s (wrd y t (setr k 1) (to e)) (to (e) t)) (e (pop {form} t))"
    assert parses(grammar, "x", dialect="gatn") == [value]


def test_a_name_that_is_no_register_is_still_an_error(engine):
    parser = parser_from("(s (to (e) t)) (e (pop (list k) t))", None, "gatn", engine)
    assert "the variable K has no value" in parser.run("x").error.message


@pytest.mark.parametrize(
    ("arc", "where"),
    [
        ("(cat n t (car 1) (to e))", 'the word "dogs"'),
        ("(cat n t (setr r (car 1)) (jump e))", 'the word "dogs"'),
        ("(vir h t (car 1) (to e))", 'the word "dogs"'),
        ("(push n t (car 1) (to e))", 'the word "bark"'),
    ],
)
def test_an_error_names_the_word_as_typed(engine, arc, where):
    grammar = f"(s (jump m t (hold 'h 1))) (m {arc}) (n (to (e) t)) (e (pop 2 t))"
    parser = parser_from(grammar, '("dog" ((ctgy . n)))', "gatn", engine)
    assert parser.run("dogs bark").error.message.endswith(f"at {where})")

"""A wrong word does not make the search explode. Limits on steps stand in for a clock."""

import pytest

from atn_core.base.limits import Limits
from atn_core.lisp.printer import show
from tests.support import all_parses, parser_from

LEXICON = """
(the det *) (pilot n -s) (wing n -s) (of prep *) (near prep *) (land v s-ed) (that rel *)
"""
GRAMMAR = """
(defatn sentence
  ((s (push np t (setr subject *) (to s/np)))
   (s/np (cat v AGREEMENT (setr verb *) (to s/v)))
   (s/v (push np (nullr-object) (setr object *) (to s/v))
        (vir np (nullr-object) (setr object *) (to s/v))
        (pop (buildq (s + + +) subject verb object)))
   (np (cat det t (to np/det)))
   (np/det (cat n t (setr noun *) (liftr number (getf number)) ACTION (to np/n)))
   (np/n (push pp (cat prep) (addr modifiers *) (to np/n))
         (and (cat rel t (hold $noun 'np)) (push s t (addr modifiers *) (to np/n)))
         (pop (buildq (@ (np +) +) noun modifiers)))
   (pp (cat prep t (setr prep *) (to pp/prep)))
   (pp/prep (push np t (setr np *) (to pp/np)))
   (pp/np (pop (buildq (pp + +) prep np)))))
(defun nullr-object () (not $object))
"""
AGREES = "(eq (eq $number 'sg) (eq (getf number) '3sg))"
MODIFIERS = " of the wing" * 30
FEW_STEPS = Limits(steps=400_000)


def parser(action="", agreement=AGREES, engine="compiled", limits=FEW_STEPS):
    text = GRAMMAR.replace("AGREEMENT", agreement).replace("ACTION", action)
    return parser_from(text, LEXICON, engine=engine, limits=limits)


def test_plain_search_does_explode():
    slow = parser(engine="interpreted", limits=Limits(steps=20_000))
    assert slow.run(f"the pilot{MODIFIERS} lands the").status == "limit"


@pytest.mark.parametrize(
    "sentence",
    [
        f"the pilot{MODIFIERS} lands the",
        f"the pilot{MODIFIERS} the lands",
        f"the pilot{MODIFIERS} zork lands",
        f"the pilots{MODIFIERS} lands",
        f"the pilot that the wing{MODIFIERS} lands the wing lands",
    ],
    ids=["stray at the end", "stray inside", "unknown", "agreement", "left on hold"],
)
def test_a_wrong_sentence_is_rejected(sentence):
    assert parser().run(sentence).status == "rejected"


def test_an_interrupt_does_not_stop_the_pruning_of_sentences_without_its_word():
    text = GRAMMAR.replace("AGREEMENT", AGREES).replace("ACTION", "") + "(definterrupt please cdr)"
    polite = parser_from(text, LEXICON, limits=FEW_STEPS)
    assert polite.run(f"the pilot{MODIFIERS} lands the").status == "rejected"
    assert polite.run(f"the pilots{MODIFIERS} lands").status == "rejected"
    assert all_parses(polite, "the pilot please lands") == all_parses(polite, "the pilot lands")
    assert all_parses(polite, "the pilot lands") == ["(S (NP PILOT) LAND NIL)"]


def test_a_parse_behind_an_exponential_dead_end_is_found():
    grammar = GRAMMAR.replace("AGREEMENT", "(eq $try 2)").replace("ACTION", "")
    grammar = grammar.replace(
        "((s (push", "((s (jump s1 t (setr try 1)) (jump s1 t (setr try 2))) (s1 (push"
    )
    [first] = (
        parser_from(grammar, LEXICON, limits=FEW_STEPS).run(f"the pilot{MODIFIERS} lands").parses
    )
    assert first == "(S (NP PILOT" + " (PP OF (NP WING" * 30 + "))" * 30 + ") LAND NIL)"


@pytest.mark.parametrize("look", ["(eq (car $subject) 'np)", "(listp $subject)"])
def test_bad_agreement_is_rejected_where_a_test_looks_at_the_label_of_a_tree(look):
    looking = parser(agreement=f"(and {look} {AGREES})")
    assert looking.run(f"the pilots{MODIFIERS} lands").status == "rejected"


def test_bad_agreement_is_rejected_where_a_tree_is_held_under_its_own_label():
    text = GRAMMAR.replace("AGREEMENT", f"{AGREES} (hold $subject)").replace("ACTION", "")
    passive = parser_from(text, LEXICON, limits=FEW_STEPS)
    assert passive.run(f"the pilots{MODIFIERS} lands").status == "rejected"
    assert all_parses(passive, "the pilot lands") == ["(S (NP PILOT) LAND (NP PILOT))"]


@pytest.mark.parametrize(
    "hold", ["(hold 'x $kind)", "(hold (buildq (+ x) kind))", "(hold (list $kind))"]
)
def test_the_count_tells_apart_what_gives_a_held_item_its_category(hold, engine):
    grammar = f"""
        (defstate s (jump s1 t (setr kind 'np)) (jump s1 t (setr kind 'pp)))
        (defstate s1 (jump s2 t {hold}))
        (defstate s2 (vir np t (to end)))
        (defstate end (pop t t))
    """
    assert parser_from(grammar, engine=engine).run("", count=True).count == 1


@pytest.mark.parametrize(
    "store", ["(setr tree (list '{} 'x))", "(setr tree (buildq ({} x)))", "(addl tree '({}))"]
)
def test_the_count_tells_apart_trees_with_different_heads(store, engine):
    wanted = "(np)" if "addl" in store else "np"
    grammar = f"""
        (defstate s (jump end t {store.format("np")}) (jump end t {store.format("pp")}))
        (defstate end (pop t (equal (car $tree) '{wanted})))
    """
    assert parser_from(grammar, engine=engine).run("", count=True).count == 1


def test_a_stray_word_is_rejected_even_where_tests_dig_into_trees():
    digging = parser(agreement="(< (length $subject) 99)")
    assert digging.run(f"the pilot{MODIFIERS} lands the").status == "rejected"


def test_a_stray_word_is_rejected_even_where_the_grammar_cuts():
    cutting = parser(action="(and (wrd that) (fail 'push))")
    assert cutting.run(f"the pilot{MODIFIERS} lands the").status == "rejected"


def test_parses_are_counted_without_being_listed(engine):
    outcome = parser(engine=engine).run(f"the pilot{MODIFIERS} lands", count=True)
    assert outcome.count == 3_814_986_502_092_304  # the 30th Catalan number


def test_the_count_respects_registers(engine):
    assert (
        parser(engine=engine).run("the pilots of the wing of the wing lands", count=True).count == 0
    )
    assert (
        parser(engine=engine).run("the pilots of the wing of the wing land", count=True).count == 2
    )


@pytest.mark.parametrize("action", ["(princ 'x)", "(setq seen (cons * seen))"])
def test_a_grammar_with_effects_keeps_the_plain_search(action):
    sentence = "the pilot" + " of the wing" * 6 + " lands the"
    text = GRAMMAR.replace("AGREEMENT", "t").replace("ACTION", action) + "(defvar seen nil)"
    text += "(defstate ask (pop (length seen)))"
    results = []
    for engine in ("compiled", "interpreted"):
        each = parser_from(text, LEXICON, engine=engine)
        results.append((each.run(sentence).printed, all_parses(each, "", "ask")))
    assert results[0] == results[1]
    assert len(results[0][0]) + int(results[0][1][0]) > 100


def test_later_parses_are_found_only_when_asked_for():
    found = parser().values(f"the pilot{MODIFIERS} lands")
    assert len({show(next(found)) for _ in range(100)}) == 100


def test_runaway_lisp_meets_its_limit_even_on_a_hopeless_path(engine):
    grammar = "(defun spin () (spin)) (defstate s (wrd a (spin) (to s)))"
    assert parser_from(grammar, engine=engine).run("a").status == "limit"


@pytest.mark.parametrize(
    "action", ["(keep last *)", "(and (wrd that) (suspend))", '(setr x (format nil "~a" *))']
)
def test_a_stray_word_is_rejected_despite_code_that_cannot_show(action):
    text = GRAMMAR.replace("AGREEMENT", "t").replace("ACTION", action)
    text += "(defmacro keep (register value) `(setr ,register (list ,value)))"
    each = parser_from(text, LEXICON, limits=FEW_STEPS)
    assert each.run(f"the pilot{MODIFIERS} lands the").status == "rejected"


@pytest.mark.parametrize(
    ("macro", "call"),
    [
        ("(defmacro finish () `(to end))", "(finish)"),
        ("(defmacro finish (how) `(,how end))", "(finish to)"),
        ("(defmacro finish (how) (list how 'end))", "(finish to)"),
        ("(defmacro choose (&rest clauses) `(cond ,@clauses))", "(choose ((wrd a) (to end)))"),
        ("(defmacro twice (form) `(progn ,form ,form))", "(twice (to end))"),
    ],
)
def test_a_destination_in_a_macro_is_not_pruned_away(parses, macro, call):
    grammar = f"{macro} (s (push x t (to end))) (x (wrd a t {call})) (end (pop t t))"
    assert parses(grammar, "a") == ["T"]

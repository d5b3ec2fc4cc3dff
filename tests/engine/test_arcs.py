"""Each type of arc, as section 3.2 of the PLANES manual and Augmenting ATNs describe it."""

import pytest

WORDS = """
    (the det *) (a det *) (big adj er-est) (in prep *) (on prep *)
    (cook n -s v s-ed features (transitive))
    (wound v ((wind (tns past)) (wound (tns present) untensed)) n -s)
    (hand v s-ed) (gave v (give (tns past))) (is v (be (tns present))) (has v (have))
"""


@pytest.fixture
def arcs(parses):
    """The parses when state S has these arcs. END pops register X; WORD pops the next word."""

    def parse(text, sentence, more=""):
        return parses(
            f"""
            (defstate s {text})
            (defstate end (pop $x))
            (defstate word (tst any t (setr x *) (to end)))
            {more}
            """,
            sentence,
            WORDS,
        )

    return parse


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("(wrd the t (setr x *) (to end))", "The", ["THE"]),
        ("(wrd (the a) t (setr x *) (to end))", "a", ["A"]),
        ("(wrd (the a) t (to end))", "big", []),
        ("(wrd the nil (to end))", "the", []),
        ("(wrd cook t (to end))", "cooks", []),
        ("(wrd 'the t (setr x *) (to end))", "the", ["THE"]),
        ('(wrd "the" t (setr x *) (to end))', "THE", ["THE"]),
        ("(wrd unlisted t (setr x *) (to end))", "unlisted", ["UNLISTED"]),
        ("(wrd 1973 t (setr x (+ * 1)) (to end))", "1973", ["1974"]),
        ("(wrd (/. /, /; /') t (setr x *) (to end))", ";", ["|;|"]),
        ("(wrd (comment remark) t (setr x *) (to end))", "remark", ["REMARK"]),
        ("(cat v t (setr x (list * lex)) (to end))", "cooking", ["(COOK COOKING)"]),
        (
            "(cat v t (setr x (list * (getf tns))) (to end))",
            "wound",
            ["(WIND PAST)", "(WOUND PRESENT)"],
        ),
        ("(cat v (getf untensed) (setr x *) (to end))", "wound", ["WOUND"]),
        ("(cat (v n) t (setr x (getf number)) (to end))", "cooks", ["PL", "3SG"]),
        ("(cat n t (to end))", "the", []),
        ("(cat n t (to end))", "", []),
        ("(cat number t (setr x (* * 2)) (to end))", "21", ["42"]),
        ("(root be t (setr x (list * lex)) (to end))", "is", ["(BE IS)"]),
        ("(root (be have) t (setr x *) (to end))", "has", ["HAVE"]),
        ("(root wind t (setr x (getf tns)) (to end))", "wound", ["PAST"]),
        ("(root be t (to end))", "has", []),
        ("(root unlisted t (setr x *) (to end))", "unlisted", ["UNLISTED"]),
    ],
)
def test_arcs_that_test_the_word(arcs, text, sentence, expected):
    assert arcs(text, sentence) == expected


@pytest.mark.parametrize(
    ("phrase", "sentence", "left"),
    [
        ("(by and large)", "by and large so", ["SO"]),
        ("(by and large)", "by and small so", []),
        ("(by and large)", "by and", []),
        ("({give} {.det})", "gave the so", ["SO"]),
        ("({give} {.det})", "gave big so", []),
        ("((kindly please) ({give} {hand}))", "please handed so", ["SO"]),
        ("(give (me nil))", "give me so", ["SO"]),
        ("(give (me nil))", "give me", ["ME"]),
        ("(give (me {}) it)", "give it so", ["SO"]),
        ("((please nil) give)", "give so", ["SO"]),
        ("((please nil))", "so", ["SO"]),
    ],
)
def test_phrase(arcs, phrase, sentence, left):
    assert arcs(f"(phrase {phrase} t (to word))", sentence) == left


def test_a_phrase_may_end_the_sentence(arcs):
    assert arcs("(phrase (a b (c nil)) t (setr x (list * lex)) (to end))", "a b") == ["(A A)"]


def test_jump_after_a_phrase_consumes_nothing(arcs):
    more = "(defstate two (tst any t (to word)))"
    assert arcs("(phrase (a b) t (jump two))", "a b", more) == ["B"]


def test_a_phrase_sees_compounds_substitutes_and_interrupts(arcs):
    more = "(defp (new york) nyc) (defsub um nil) (definterrupt please cdr)"
    sentence = "fly um please to new york so"
    assert arcs("(phrase (fly to nyc) t (to word))", sentence, more) == ["SO"]


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("(jump word)", "a", ["A"]),
        ("(jump word nil)", "a", []),
        ("(jump end t (setr x lex))", "", ["NIL"]),
        ("(to word)", "a b", ["B"]),
        ("(to end t (setr x *))", "a", ["A"]),
        ("(to end)", "", []),
        ("(tst any t (to end))", "", []),
        ("(tst last (and (null *) (null string)) (setr x 'ended) (jump end))", "", ["ENDED"]),
        ("(wrd a t (setr x 1) (jump word))", "a", ["A"]),
        ("(wrd a t (setr x 1) (to end) (setr x 2))", "a", ["1"]),
        ("(wrd a t (cond ((null lex) (jump word)) ((setr x 3) (to end))))", "a", ["3"]),
        ("(wrd a t (mapc #'(lambda (n) (setr x n) (to end)) '(1 2)))", "a", ["1"]),
        ("(wrd a t (setr x 'lost)) (wrd a t (to end))", "a", ["NIL"]),
        ("(wrd a (setr x 'test) (to end))", "a", ["TEST"]),
        ("(wrd a (setr x nil) (to end))", "a", []),
        ("(wrd a (progn (setr x 'lost) nil) (to end)) (to end)", "a", ["NIL"]),
        ("(wrd a t (setr next 'end) (setr x 5) (to $next))", "a", ["5"]),
        ("(wrd a t (to nowhere)) (to end t (setr x 'second))", "a", ["SECOND"]),
        ("(to end t (setr x 1)) (to end t (setr x 2))", "a", ["1", "2"]),
    ],
)
def test_destinations(arcs, text, sentence, expected):
    assert arcs(text, sentence) == expected


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("(push word t (setr x (list * lex)) (to end))", "a", ["(A NIL)"]),
        ("(push word t (jump word))", "a b", ["B"]),
        ("(push word (cat det) (setr x *) (to end))", "big", []),
        ("(push end (setr x 'mine) (setr x (list * $x)) (to end))", "", ["(NIL MINE)"]),
        ("(push end t (setr x *) (sendr x 'sent) (to end))", "", ["SENT"]),
        ("(push end t (! (or nil (sendr x *))) (setr x *) (to word))", "a", ["A"]),
        ("(push end t (setr y *) (! (sendr x lex)) (setr x $y) (to end) )", "", ["NIL"]),
        ("(push word t (! (setr x *)) (setr x (list $x lex)) (to end))", "a", ["(A NIL)"]),
        ("(pop 'done)", "", ["DONE"]),
        ("(pop 'done)", "a", []),
        ("(pop 'done nil)", "", []),
        ("(pop $x t (setr x 'first))", "", ["FIRST"]),
        ("(pop nil)", "", ["NIL"]),
        ("(wrd a t (popatn 'early))", "a", []),
        ("(tst any t (popatn 'early) (jump end))", "", ["EARLY"]),
    ],
)
def test_push_and_pop(arcs, text, sentence, expected):
    assert arcs(text, sentence) == expected


RUN = "(defstate run (wrd a t (addr as *) (to run)) ({pop} (length $as)))"
TWO_RUNS = "(and (push run t (setr x *)) (push run t (setr x (list $x *)) (to end)))"


def test_search_backs_up_into_a_network_that_has_popped(arcs):
    assert arcs(TWO_RUNS, "a a", RUN.format(pop="pop")) == ["(2 0)", "(1 1)", "(0 2)"]


def test_search_does_not_back_up_past_a_final_pop(arcs):
    text = TWO_RUNS + " (jump s2)"
    more = RUN.format(pop="pop!") + "(defstate s2 (phrase (a a) t (setr x 'other) (to end)))"
    assert arcs(text, "a a", more) == ["(2 0)", "OTHER"]


def test_a_final_pop_cuts_the_networks_that_its_level_pushed_to(arcs):
    more = RUN.format(pop="pop") + "(defstate once (push run t (setr n *) (to got)))"
    more += "(defstate got (pop! $n))"
    assert arcs("(push once t (to word))", "a a", more) == []


def test_a_final_pop_at_the_top_gives_one_parse(arcs):
    assert arcs("(to last t (setr x 1)) (to last)", "a", "(defstate last (pop! $x))") == ["1"]


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("(do it t (setr x 'kept)) (to end)", "a", ["KEPT"]),
        ("(do it nil (setr x 'kept)) (to end)", "a", ["NIL"]),
        (
            "(to end) (do it t (setr x 1)) (to end) (do it t (setr x 2)) (to end)",
            "a",
            ["NIL", "1", "2"],
        ),
        ("(do it t (setr x 'lost) (fail 'arc)) (to end)", "a", ["NIL"]),
        ("(do it t (setr x 'gone) (to end)) (to end)", "a", ["GONE", "NIL"]),
        ("(do it t (hold 'held 'np)) (vir np t (setr x *) (to end))", "", ["HELD"]),
    ],
)
def test_do(arcs, text, sentence, expected):
    assert arcs(text, sentence) == expected


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("(and (wrd more) (cat adj t (setr x *) (to end)))", "more big", ["BIG"]),
        ("(and (wrd more t) (cat adj t (setr x *)) (to end))", "more big", ["BIG"]),
        ("(and (wrd more t) (jump word))", "more big", ["BIG"]),
        ("(and (wrd more t (setr x 1)) (cat adj t (to end))) (to word)", "more the", ["THE"]),
        ("(and (wrd more t) (wrd so t (to end)))", "more", []),
        ("(and (tst any t) (and (wrd b) (wrd c)) (jump word))", "a b c d", ["D"]),
        ("(and (push word t (setr x *)) (wrd b t (to end)))", "a b", ["A"]),
        ("(and (wrd a t (hold * 'np)) (vir np t (setr x *)) (wrd b t (to end)))", "a b", ["A"]),
        ("(and (cat v t (setr x *)) (wrd b t (to end)))", "wound b", ["WIND", "WOUND"]),
        ("(and (wrd a t (setr x 'last)) (pop $x))", "a", ["LAST"]),
        ("(and (phrase (a b)) (jump word))", "a b c", ["C"]),
        ("(and (wrd a) (wrd b))", "a b", []),
    ],
)
def test_and(arcs, text, sentence, expected):
    assert arcs(text, sentence) == expected


ONE, TWO = "(wrd a t (setr x 1) (to end))", "(wrd a t (setr x 2) (to end))"


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        (f"(select {ONE} {TWO})", "a", ["1"]),
        (f"(select (wrd b t (to end)) (wrd a nil (to end)) {TWO})", "a", ["2"]),
        (f"(select (wrd a t (to word)) {TWO})", "a", []),
        (f"(select {ONE}) {TWO}", "a", ["1", "2"]),
        (f"(select (wrd a t (fail 'arc)) {TWO})", "a", ["2"]),
        (f"(select (and (wrd a) (wrd b t (to end))) {TWO})", "a", ["2"]),
        (f"(select (push word t (setr x *) (to end)) {TWO})", "a", ["A"]),
        (f"(select (push never t (to end)) {TWO})", "a", ["2"]),
        ("(select (cat v t (setr x *) (to end)) (to end))", "wound", ["WIND", "WOUND"]),
        ("(select (pop 1) (pop 2))", "", ["1"]),
        ("(and (select (wrd a) (phrase (a b))) (wrd c t (to end)))", "a b c", []),
        ("(and (select (wrd z) (phrase (a b))) (wrd c t (to end)))", "a b c", ["NIL"]),
        (f"(select (wrd a t (suspend) (setr x 1) (to end)) {TWO})", "a", ["2", "1"]),
    ],
)
def test_select(arcs, text, sentence, expected):
    assert arcs(text, sentence, "(defstate never (wrd never t (to end)))") == expected


HOLDS = "(do hold t (hold 'old 'np '(animate (case dative))) (hold 'new 'np) (hold 'here 'pp))"
TAKE_ALL = "(defstate all (vir (np pp) t (to all)) (pop $x))"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("(vir np t (setr x *) (to all))", ["NEW"]),
        ("(vir pp t (setr x *) (to all))", ["HERE"]),
        ("(vir np (eq * 'old) (setr x features) (to all))", ["(ANIMATE (CASE DATIVE))"]),
        ("(vir np (getf animate) (setr x (getf case)) (to all))", ["DATIVE"]),
        ("(vir adj t (to all))", []),
        ("(vir np t (to end))", []),
        ("(tst any t (popatn 'early))", []),
    ],
)
def test_vir(arcs, text, first):
    assert arcs(f"{HOLDS} {text}", "", TAKE_ALL)[:1] == first


@pytest.mark.parametrize(
    ("label", "expected"), [("np", ["IT"]), ("(np 2)", ["IT"]), ("(np 1)", []), ("(np 0)", [])]
)
def test_vir_reaches_only_so_many_levels_up(arcs, label, expected):
    more = f"""
        (defstate one (push two t (setr x *) (to end)))
        (defstate two (vir {label} t (setr x *) (to end)))
    """
    assert arcs("(push one (hold 'it 'np) (setr x *) (to end))", "", more) == expected


def test_a_lower_level_may_pop_while_a_higher_one_holds(arcs):
    text = "(and (push word (hold 'it 'np)) (vir np t (setr x *) (to end)))"
    assert arcs(text, "a") == ["IT"]


def test_backtracking_puts_a_held_item_back(arcs):
    text = "(do hold t (hold 'it 'np)) (vir np t (to word)) (vir np t (setr x *) (to end))"
    assert arcs(text, "") == ["IT"]

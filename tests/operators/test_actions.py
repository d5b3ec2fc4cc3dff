"""Registers, BUILDQ, the tests of words, and the engine's variables."""

import pytest

WORDS = """
    (the det *) (crash n -es v es-ed features (intransitive (class motion)))
    (is v (be (tense present) (number 3sg) (copula))) (lay v ((lie (tns past)) (lay untensed)))
    (see v irr features (transitive)) (seen v (see pastpart))
    ((as well) also) (as substitute ((like)))
"""


@pytest.fixture
def value(parses):
    """The value of the last form, two levels down, at the first word. Each level sets WHO."""

    def evaluate(forms, sentence="", arc="tst any"):
        grammar = f"""
            (defstate s (push middle t (! (setr who 'top) (setr verb 'see)) (setr x *) (to rest)))
            (defstate middle
              (push low t (! (setr who 'middle) (setr verb 'crash) (setr empty nil))
                (setr x *) (to rest)))
            (defstate low ({arc} t (setr who 'low) (setr x (progn {forms})) (jump rest)))
            (defstate rest (to rest) (pop! $x (null lex)))
        """
        return parses(grammar, sentence, WORDS)[0]

    return evaluate


@pytest.mark.parametrize(
    ("forms", "expected"),
    [
        ("(setr r 1)", "1"),
        ("(setr r 1) (setr r 2) (list $r (getr r))", "(2 2)"),
        ("$never-set", "NIL"),
        ("$verb", "NIL"),
        ("(addr r 'a) (addr r '(b c)) $r", "(A (B C))"),
        ("(addl r 'a) (addl r '(b c)) $r", "((B C) A)"),
        ("(setr r 'a) (addr r 'b) $r", "(A B)"),
        ("(setr r '(a)) (setr q $r) (addr r 'b) $q", "(A)"),
        ("(setrq r (a b)) $r", "(A B)"),
        ("(list (getr who 0) (getr who 1) (getr who 2) (getr who 3))", "(LOW MIDDLE TOP NIL)"),
        ("(list (getr who 'top) (getr who top))", "(TOP TOP)"),
        ("(list (getr who 'nearest) (getr verb nearest) (getr none nearest))", "(LOW CRASH NIL)"),
        ("(getr verb 'nearest '(getf transitive *))", "SEE"),
        ("(getr verb 'nearest (eq * 'none))", "NIL"),
        ("(list (nullr r) (progn (setr r nil) (nullr r)) (nullr who))", "(NIL T NIL)"),
        ("(nullr empty 1)", "T"),
    ],
)
def test_registers(value, forms, expected):
    assert value(forms) == expected


def test_the_test_of_nearest_sees_the_candidate_and_not_the_arcs_sense(value):
    forms = "(list (getr verb 'nearest '(getf transitive *)) * (getf copula))"
    assert value(forms, "is", "cat v") == "(SEE BE T)"


@pytest.mark.parametrize(
    ("lift", "expected"),
    [
        ("(liftr r 'up)", "(NIL UP LOW)"),
        ("(liftr r)", "(NIL LOW LOW)"),
        ("(liftr r 'up 2)", "(UP NIL LOW)"),
        ("(liftr r 'up 'top)", "(UP NIL LOW)"),
        ("(liftr r 'up top)", "(UP NIL LOW)"),
        ("(liftr r 'up 0)", "(NIL NIL UP)"),
        ("(liftr r 'up 3)", "(NIL NIL LOW)"),
        ("(liftr r 'first) (liftr r 'last)", "(NIL LAST LOW)"),
        ("(liftr r 'up) (setr r (getr r 1))", "(NIL UP NIL)"),
    ],
)
def test_liftr_takes_effect_on_popping(parses, lift, expected):
    grammar = f"""
        (defstate s (push middle t (setr below *) (to end)))
        (defstate middle (push low t (setr below *) (to end)))
        (defstate low (jump end t (liftr r 'undone) (fail 'arc)) (jump end t (setr r 'low) {lift}))
        (defstate end (pop (cons $r $below)))
    """
    assert parses(grammar, "") == [expected]


def test_liftr_to_the_nearest_level_that_has_the_register(parses):
    grammar = """
        (defstate s (push middle (setr r 'old) (to end)))
        (defstate middle (push low t (to end)))
        (defstate low (pop t t (liftr r 'new nearest)))
        (defstate end (pop $r))
    """
    assert parses(grammar, "") == ["NEW"]


def test_a_sendr_waits_for_the_next_push_and_reaches_one_level(parses):
    grammar = """
        (defstate s (wrd a t (setr r 'copied) (sendr r) (sendrq q (as is)) (to s2)))
        (defstate s2 (and (push low t (addr x *)) (push low t (addr x *) (to end))))
        (defstate low (push lower t (popatn (list $r $q *))))
        (defstate lower (pop $r))
        (defstate end (pop $x))
    """
    assert parses(grammar, "a") == ["((COPIED (AS IS) NIL) (NIL NIL NIL))"]


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(buildq (np (n +) (det +)) noun det)", "(NP (N CAT) (DET THE))"),
        ("(buildq (np # (n +)) (+ 1 2) noun)", "(NP 3 (N CAT))"),
        ("(buildq (word * **))", "(WORD THE THE)"),
        ("(buildq (@ (mod) + +) before after)", "(MOD BIG GREY (PP IN))"),
        ("(buildq (np (@ (mod) + (x +)) +) unset det noun)", "(NP (MOD X THE) CAT)"),
        ("(buildq (a +) unset)", "(A NIL)"),
        ("(buildq (a . +) before)", "(A BIG GREY)"),
        ("(buildq + noun)", "CAT"),
        ("(buildq (a @ b))", "(A @ B)"),
        ("(buildq (a +) $noun)", "(A CAT)"),
        ("(progn (setr marks '(+ * #)) (buildq (a +) marks))", "(A (+ * #))"),
        ("(progn (buildq (@ + +) before after) $before)", "(BIG GREY)"),
    ],
)
def test_buildq(value, form, expected):
    registers = "(setr det 'the) (setr noun 'cat) (setr before '(big grey)) (setr after '((pp in)))"
    assert value(f"{registers} {form}", "the") == expected


@pytest.mark.parametrize(
    ("form", "sentence", "expected"),
    [
        ("(list (wrd the) (wrd (a the)) (wrd a))", "the", "(T T NIL)"),
        ("(list (cat n) (cat (det v)) (cat det))", "crashes", "(T T NIL)"),
        ("(list (cat n) (wrd the) (root be) (getf tns))", "", "(NIL NIL NIL NIL)"),
        ("(list (root lie) (root lay) (root (be see)))", "lay", "(T T NIL)"),
        ("(list (root crash v) (root crash n) (root crash 'v))", "crashed", "(T NIL T)"),
        (
            "(list (getf tense) (getf tns) (getf copula) (getf other))",
            "is",
            "(PRESENT PRESENT T NIL)",
        ),
        ("(list (getf tns) (getf pastpart) (getf class))", "crashed", "(PAST T MOTION)"),
        ("(list (getf transitive) (getf pastpart))", "seen", "(T T)"),
        ("(list (getf intransitive (getr verb 1)) (getf number 'is))", "the", "(T 3SG)"),
        ("(list (getf transitive $unset) (getf transitive '(a list)))", "the", "(NIL NIL)"),
        (
            "(list (checkf number * 'n) (checkf number * 'v) (checkf tns * 'n))",
            "crashes",
            "(PL 3SG NIL)",
        ),
        ("(checkf transitive (getr verb 2))", "the", "T"),
        ("(let ((plist '(:a 1 b 2))) (list (getf plist :a) (getf plist 'b)))", "the", "(1 2)"),
        ("(list (nextwrd) (nextwrds))", "the as well", "(AS (ALSO LIKE AS))"),
        ("(list (nextwrd) (nextwrds) (lastwrd))", "the", "(NIL NIL NIL)"),
        ("(list * ** lex string)", "the crash is", "(THE THE THE (CRASH IS))"),
        ("(list * lex string)", "", "(NIL NIL NIL)"),
        ("(list state stack popstack)", "", "(LOW (LOW MIDDLE) (MIDDLE S))"),
        ("(list alist (cdr (assoc 'who (car alist-stack))))", "", "(((WHO . LOW)) MIDDLE)"),
        ("(list (car arc) (car arc-stack))", "", "(TST ((SETR X *) (TO REST)))"),
        ("(let ((seen nil)) (push 1 seen) (push 2 seen) (list (pop seen) seen))", "", "(2 (1))"),
    ],
)
def test_words_and_variables(value, form, sentence, expected):
    assert value(form, sentence) == expected


def test_features_on_a_cat_arc_are_those_of_its_sense(value):
    assert value("(list (getf tns *) (getf untensed) features)", "lay", "cat v") == (
        "(PAST NIL ((TNS PAST)))"
    )


def test_lastwrd_follows_the_reading_taken(parses):
    grammar = "(defstate s (to s t (addr x (lastwrd))) (pop $x))"
    assert parses(grammar, "as the", WORDS) == ["(NIL LIKE)", "(NIL AS)"]

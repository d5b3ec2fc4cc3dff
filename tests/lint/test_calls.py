from tests.lint.marks import check, rules_in


def test_buildq_counts_pluses_and_hashes():
    check("""
        (s (cat n t (setr n *) (to s))
           (pop (buildq (np + # * (@ (a) +)) n (getf x) n) t)
           (pop (buildq (np *) n) (getr n)))
        ;       ^^^^^^^^^^^^^^^^^ buildq-mismatch: no marks to fill but 1 filler
    """)


def test_a_hash_is_no_mark_in_gatn():
    assert rules_in("(s (pop (buildq (a # +) 1) t))", dialect="gatn") == []


def test_argument_counts():
    check("""
        (defun pair (a &optional b) (cons a b))
        (defun many (a &rest b) (cons a b))
        (s (pop (list (pair 1) (pair 1 2) (many 1 2 3)
                      (pair)
        ;             ^^^^^^ wrong-argument-count: 1 to 2 arguments, not 0
                      (car 1 2))))
        ;             ^^^^^^^^^ wrong-argument-count: takes 1 argument, not 2
    """)


def test_a_destination_inside_setr_is_one_finding():
    check("""
        (s (cat n t (setr head * (to s/end))))
        ;           ^^^^^^^^^^^^^^^^^^^^^^^^ wrong-argument-count
        (s/end (pop (getr head) t))
    """)


def test_a_definition_replaces_a_built_in_and_a_macro_may_take_anything():
    check("""
        (defun last (a b c) (list a b c))
        (defmacro table (&rest rows) `',rows)
        (s (pop (last 1 2 (table (car) (no such function))) t))
    """)


def test_an_unknown_function_is_reported_once():
    check("""
        (s (cat n (agree 1) (to s))
        ;          ^^^^^ undefined-function: (also in 2 other places)
           (cat v (agree 2) (to s))
           (pop (mapcar #'agree nil) t))
    """)


def test_functions_defined_in_other_ways():
    check("""
        (let ((count 0)) (defun next-count () (setq count (+ count 1))))
        (s (pop (flet ((twice (x) (list x x))) (twice (next-count))) t))
    """)


def test_a_misspelt_special_form_hides_its_clauses():
    check("""
        (s (pop (condd ((getf x) 1) (t 2)) t))
        ;        ^^^^^ undefined-function: did you mean cond?
    """)


def test_a_grammar_in_the_style_of_lunar():
    text = """
        (DECLARE (SPECIAL STACK))
        \f
        (DEFUN TYPEQ FEXPR (L) (EQ (CAR L) TYPE))
        (DEFINEG
         (S// (JUMP S//Q (QSTART) (SETRQ TYPE Q))
              (PUSH NP// T (SENDRQ CASE SUBJ) (SETR SUBJ *) (TO S//Q)))
         (S//Q (CAT V (RFEAT TRANS (V NOUN)) (SUSPEND 1.) (GOTO S//POP))
               (VIR NP (CHECKF V PASSIVE) (TO S//POP)))
         (S//POP (POP (SBUILD) (NULLR OBJ)))
         (NP// (MEM (IT THEY) (TYPEQ (A B)) (SETRQ V N) (TO NP//END)))
         (NP//END (SPOP (BUILDQ (NP +) HEAD) T)))
        \x03\x03"""
    assert rules_in(text) == ["undefined-function"] * 4

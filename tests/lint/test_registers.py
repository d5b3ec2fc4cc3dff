from tests.lint.marks import check, fixed, rules_in
from tests.support import all_parses, parser_from

NP = """
        (np (cat n t {} (to np/end)))
        (np/end (pop {} t))
"""


def test_registers_follow_sendr_and_liftr():
    upper = "(s (push np t (sendr case 'nom) (to s/end))) (s/end (pop (getr number) t))"
    assert rules_in(upper + NP.format("(liftr number 'sg)", "(getr case)")) == []


def test_each_level_has_its_own_registers():
    check("""
        (s (push np t (setr subj *) (to s/end)))
        (s/end (pop (list (getr subj) (getr number)) t))
        ;                                   ^^^^^^ unset-register: another level
        (np (cat n t (setr number 'sg) (to np/end)))
        (np/end (pop (list (getr number) (getr subj)) t))
        ;                                      ^^^^ unset-register: another level
    """)


def test_a_register_that_is_set_only_later():
    check("""
        (s (cat n (getr head) (setr head *) (to s/end)))
        ;               ^^^^ unset-register: no path to here
        (s/end (pop t t))
    """)


def test_one_path_is_enough():
    check("""
        (s (cat n (nullr head) (setr head *) (to s))
           (do note t (setr mood 'plain))
           (and (cat a t (setr a *)) (cat b (getr a) (to s)))
           (pop (getr mood) t))
    """)


def test_helper_functions_set_and_read():
    check("""
        (s (cat n t (keep) (to s/end)))
        (s/end (pop (build) t))
        (defun keep () (keep-really))
        (defun keep-really () (setr head *))
        (defun build () (buildq (np + +) head det))
        ;                                     ^^^ unset-register: nothing sets
    """)


def test_other_levels_defaults_and_interrupts():
    check("""
        (definterrupt please (lambda () (setr polite t)))
        (defatn sentence
          (default-registers (mood 'plain))
          ((s (cat v t (setr verb *) (to s/v)))
           (s/v (push np t (to s/end)))
           (s/end (pop (list $mood $polite $deep)))))
        (defstate np (push n (getr verb 1) (to end)))
        (defstate n (cat n t (liftr deep * 2) (to end)))
        (defstate end (pop t))
    """)


def test_macros_and_eval_may_set_and_read_what_they_name():
    check("""
        (defmacro copy (from to) `(setr ,to (getr ,from)))
        (s (cat n t (setr one *) (copy one two) (eval '(setr three (getr four)))
                    (setr four 4) (to s/end)))
        (s/end (pop (list (getr two) (getr three)) t))
    """)


def test_a_misspelling_is_one_finding_wherever_it_is():
    check("""
        (s (cat n t (setr sbuj *) (to s/end)))
        (s/end (pop (list (getr subj) (getr subj)) t))
        ;                       ^^^^ unset-register: did you mean sbuj?
    """)
    check("""
        (s (cat n t (setr subj *) (to s/end))
           (cat v t (setr sbuj *) (to s/end)))
        ;                 ^^^^ unused-register: did you mean subj?
        (s/end (pop (getr subj) t))
    """)


def test_an_unknown_function_may_be_what_reads_a_register():
    check("""
        (s (cat n t (setr head *) (to s/end)))
        (s/end (pop (build-np) (agree subj)))
        ;            ^^^^^^^^ undefined-function
        ;                       ^^^^^ undefined-function
    """)


def test_gatn_reads_bare_names_as_registers_or_variables():
    check("""
        (^^ defvar default 'it)
        (s (cat n t (setr head * lex default *now) (to s/end))
           (call s/end 'x t ignored (to s/end)))
        (s/end (pop head missing)
        ;                ^^^^^^^ unset-register
               (pop (list head) t))
    """)


def test_a_bare_register_is_one_finding():
    text = """
        (ds s (cat n t (setr head *) (to* s2)))
        (ds s2 (pop head t))
        ;           ^^^^ bare-register
    """
    check(text)
    assert "(pop (getr head) t)" in fixed(text)


def test_variables_that_share_a_registers_name():
    check("""
        (defun wrap (head) (list head))
        (s (cat n t (setr head *) (to s/end)))
        (s/end (pop (let ((head (getr head))) (wrap head)) t))
    """)


def test_nullr_in_planes():
    check("""
        (defatn sentence
          (default-registers (aux nil))
          ((s (cat a (nullr aux) (setr aux *) (setr tns (getf tns)) (to s))
              (cat b (nullr tns) (to s))
              (push np (nullr subj) (setr subj *) (to s))
        ;              ^^^^^^^^^^^^ nullr-never-true
              (pop t (nullr never)))
        ;            ^^^^^^^^^^^^^ nullr-never-true
           (np (cat n t (to end)))
           (end (pop 'np))))
    """)


def test_nullr_elsewhere_is_true_of_an_unset_register():
    check("(s (cat det (nullr det) (setr det *) (to s)) (pop t t))", dialect="woods")


def test_a_misspelt_hold_category_is_one_finding():
    check("""
        (s (cat wh t (hold * 'noun) (to s))
           (vir nuon t (to s))
        ;       ^^^^ vir-without-hold: did you mean noun?
           (pop t t))
    """)


def test_a_computed_hold_category_may_be_any():
    check("(s (cat wh t (hold *) (to s)) (vir np t (to s)) (pop t t))")
    assert rules_in("(s (cat wh t (hold *) (to s)) (pop t t))") == ["hold-without-vir"]


def test_woods_holds_under_the_first_element():
    check("""
        (s (cat wh t (hold (buildq (np *))) (to s))
        ;                           ^^ hold-without-vir
           (vir pp t (to s))
        ;       ^^ vir-without-hold
           (pop t t))
    """)


def test_an_unknown_function_hides_only_the_registers_that_it_can_see():
    check("""
        (s (push np t (sendr case 1) (setr subject *) (to s/np)))
        ;                                  ^^^^^^^ unused-register
        (s/np (push vp t (to s/end)))
        (s/end (pop t t))
        (np (cat n t (setr head *) (to np/n)))
        (np/n (push vp t (to np/end)))
        (np/end (pop (build-np) t))
        ;             ^^^^^^^^ undefined-function
        (vp (cat v (tense) (liftr number 1) (to vp/end)))
        (vp/end (pop t t))
        (defun tense () (getr mood))
        ;                     ^^^^ unset-register
    """)


def test_an_unknown_function_may_set_registers_only_for_what_follows():
    check("""
        (defstate s (cat det (nullr seen) (setr seen t) (to s))
        ;                    ^^^^^^^^^^^^ nullr-never-true
                    (cat n t (note-head) (to s/end)))
        ;                     ^^^^^^^^^ undefined-function
        (defstate s/end (pop (head) (nullr seen)))
        (defun head () (getr noun))
    """)


def test_an_unknown_form_that_never_runs_on_an_arc_hides_nothing():
    check("""
        (initialize-parser)
        (s (cat n t (setr head *) (to s)) (pop t t))
        ;                 ^^^^ unused-register
    """)


def test_an_unknown_function_under_a_quoted_one_may_read_any_register():
    check("""
        (s (cat n t (setr head *) (to s)) (pop (funcall 'result) t))
        (defun result () (build-np))
        ;                 ^^^^^^^^ undefined-function
    """)


def test_helpers_in_other_files_hide_only_their_own_level():
    check("""
        (DEFINEG
         (S- (PUSH NP- T (SETR SUBJECT *) (TO S-END)))
        ;                      ^^^^^^^ unused-register
         (S-END (POP T T))
         (NP- (CAT N T (SETR HEAD *) (TO NP-END)))
         (NP-END (POP (NPBUILD 1) T)))
        ;              ^^^^^^^ undefined-function
    """)


def test_registers_in_a_quoted_lambda_or_function():
    check("""
        (s (cat n t (setr head *) (mapc 'note '(1)) (to s/end))
           (cat v t (note 1) (to s)))
        (s/end (pop (mapcar '(lambda (x) (list x (getr head))) (getr notes)) t))
        (defun note (x) (addr notes x))
    """)


def test_what_gatn_runs_by_its_evident_meaning_is_no_finding():
    text = "(s (cat (v n) t (setr k *) (to e))) (e (pop (length (list k k)) t))"
    assert all_parses(parser_from(text, '("a" ((ctgy . n)))', "gatn"), "a") == ["2"]
    check(text, dialect="gatn")

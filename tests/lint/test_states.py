import pytest

from tests.lint.marks import check, fixed, rules_in


def test_a_misspelt_destination():
    check("""
        (s (cat n t (setr head *) (to s/ned)))
        ;                             ^^^^^ undefined-state: did you mean s/end?
        (s/end (pop (getr head) t))
    """)


def test_every_place_that_names_a_state():
    check("""
        (s (push alpha t (to s))
        ;        ^^^^^ undefined-state
           (jump beta t)
        ;        ^^^^ undefined-state
           (cat n t (cond ((getf x) (jump gamma)) (t (leave))))
        ;                                 ^^^^^ undefined-state
           (fail delta t)
        ;        ^^^^^ undefined-state
           (fail push t)
           (pop t t))
        (defun leave () (to epsilon))
        ;                   ^^^^^^^ undefined-state
    """)


def test_a_lost_destination_does_not_orphan_what_follows():
    check("""
        (s (cat det t (setr det *) (to somewhere)))
        ;                              ^^^^^^^^^ undefined-state
        (s/det (cat n t (to s/end)))
        (s/end (pop (getr det) t))
    """)


def test_a_misspelt_push_keeps_what_is_sent_and_lifted():
    check("""
        (s (push npp t (sendr case 'subject) (to s/end)))
        ;        ^^^ undefined-state: did you mean np?
        (s/end (pop (getr number) t))
        (np (cat n (getr case) (liftr number 'sg) (to np/end)))
        (np/end (pop t t))
    """)


def test_a_misspelt_definition_is_one_finding():
    text = """
        (s (cat n t (to s/end))
        ;               ^^^^^ undefined-state: (also in 1 other place); did you mean s/ned?
           (cat v t (to s/end)))
        (s/ned (pop t t))
    """
    check(text)
    assert "(s/end (pop t t))" in fixed(text, "Rename")


def test_a_destination_in_a_variable_is_no_name():
    check("""
        (defvar next 'two)
        (defun go-on (where) (to where))
        (s (cat n t (go-on 'one))
           (cat v t (to next))
           (cat p t (to (getf state))))
        (one (pop t t))
        (two (pop t t))
    """)


def test_a_state_is_created_beside_the_one_that_names_it():
    assert fixed("(defstate s (cat n t (to done)))\r\n", "Create") == (
        "(defstate s (cat n t (to done)))\r\n\r\n(defstate done (pop t t))\r\n"
    )
    assert fixed("(DEFATN A\n  ((S (CAT N T (TO DONE)))))", "Create") == (
        "(DEFATN A\n  ((S (CAT N T (TO DONE)))\n   (DONE (POP T T))))"
    )


def test_a_start_that_is_no_state():
    check("""
        ;; atn: start=sentense
        ;       ^^^^^^^^^^^^^^ undefined-state: did you mean sentence?
        (sentence (pop t t))
    """)


def test_an_initial_state_that_is_no_state():
    check("""
        (setq @initialstate 'begin)
        ;                    ^^^^^ undefined-state
        (s (pop t t))
    """)


def test_only_the_head_of_an_unreachable_group_is_reported():
    check("""
        (s (cat n t (to s/end)))
        (later (cat n t (to s/end)))
        (lost (cat n t (to later)) (cat v t (to lost)))
        ;^^^^ unreachable-state: nor 1 more
        (s/end (pop t t))
    """)


def test_independent_networks_are_not_unreachable():
    check("""
        ;; atn: start=date
        (defatn date ((date: (cat month t (to date:end))) (date:end (pop t))))
        (defatn time ((time: (cat hour t (to time:end))) (time:end (pop t))
                      (time:lost (pop t))))
        ;              ^^^^^^^^^ unreachable-state
    """)


def test_a_guessed_start_that_leaves_a_network_out():
    text = """
        (np (cat n t (to np/end)))
        (np/end (pop t t))
        (pp (cat prep t (to pp/prep)))
        ;^^ unreachable-state(warning): from the guessed start NP leads to the network PP
        (pp/prep (push np t (to pp/end)))
        (pp/end (pop t t))
    """
    check(text)
    assert rules_in(fixed(text, "start=pp")) == []
    check("""
        (defatn noun ((np: (cat n t (to np:end))) (np:end (pop t))))
        (defatn clause ((clause: (push np: t (to clause:end))) (clause:end (pop t))))
        ;                ^^^^^^^ unreachable-state: guessed start NP:
    """)


@pytest.mark.parametrize(
    ("action", "definition"),
    [
        ("(parse1 '(a) 'inner)", ""),
        ("(parse (a) inner)", ""),
        ("(again)", "(defun again () (parse1 string 'inner 'all))"),
        ("(again 'inner)", "(defun again (where) (parse1 string where))"),
        ("(setq @initialstate 'inner)", ""),
        ("", "(parse1 '(a) 'inner)"),
        ("", "(parse (a) inner)"),
    ],
)
def test_a_state_where_code_starts_a_parse_is_reachable(action, definition):
    check(f"""
        (s (wrd a t {action} (to s/end)))
        (s/end (pop t t))
        (inner (wrd a t (to s/end)))
        (lost (wrd a t (to s/end)))
        ;^^^^ unreachable-state
        {definition}
    """)


def test_a_network_with_no_way_out():
    check("""
        (s (push a t (to end)) (pop t t))
        (a (wrd very t (to a/more)))
        ;^ dead-end-state: A has no way out
        (a/more (push b t (to end)))
        (b (wrd much t (to b/more)))
        (b/more (push a t (to end)))
        (end (pop t t))
    """)
    assert rules_in("NET-DEF #START { 'very #START }\nEND-GRAMMAR") == ["dead-end-state"]


def test_recursions_that_have_a_way_out():
    check("(s (wrd a t (to more))) (more (push s t (to end)) (jump end t)) (end (pop t t))")
    check("(s (wrd a t (to more))) (more (wrd b t (if string (pushatn s)) (to e))) (e (pop t t))")


def test_pushing_to_a_dead_end_is_one_finding():
    check("""
        (s (push np t (to end)))
        (np (cat n t (to np)))
        ;^^ dead-end-state: no path
        (end (pop t t))
    """)


def test_states_reached_through_named_and_default_arcs_and_macros():
    check("""
        (defarc comma (wrd /, t (to s:comma)))
        (defmacro finish (state) `(to ,state))
        (defatn sentence
          (default-arcs (wrd um t) (wrd never t (to s:never)))
          ((s: comma (cat n t (finish s:end)))
           (s:comma (pop t))
           (s:never (pop t))
           (s:end (pop t))))
    """)


def test_a_dead_end_is_reported_at_the_end_of_the_road():
    check("""
        (s (cat n t (to one)) (cat v t (to empty)) (cat p t (to stop)) (pop t t))
        (one (cat n t (to two)))
        (two (cat n t (to three)))
        ;^^^ dead-end-state: no path
        (three (cat n t (to two)))
        (empty)
        ;^^^^^ dead-end-state: no arcs
        (stop (fail top t))
    """)


def test_a_second_definition_does_not_orphan_what_the_first_leads_to():
    check("""
        (s (cat n t (to one)))
        (s (cat v t (to two)))
        ;^ duplicate-state: line 2
        (one (pop t t))
        (two (pop t t))
    """)


def test_forms_of_other_systems_are_passed_over():
    check("""
        (in-package :parser)
        (initialize-parser)
        (set-options (list 1 2) (verbose))
        (register-grammar 'english (latest-version))
        (s (pop t t))
    """)


def test_a_form_with_a_syntax_error_gets_no_other_finding():
    check("""
        (s (cat n t (setr head * (to nowhere))
        ;                      ^ syntax-error
           (catt v t (to s/end)))
        (s/end (pop t t) (jump missing t))
        ;                      ^^^^^^^ undefined-state
    """)

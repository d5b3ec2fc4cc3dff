import pytest

from tests.lint.marks import check, findings, fixed, rules_in


def test_arcs_that_need_no_destination():
    check("""
        (defarc skip (wrd um t))
        (defstate s
          skip
          (do note t (setr seen t))
          (cat n t (cond ((getr seen) (to end))))
          (and (wrd a t) (cat n t (to end)))
          (and (wrd a t) (cat n t) (to end))
          (wrd never t (fail 'top))
          (wrd all t (popatn 'all))
          (to end)
          (jump end)
          (fail state))
        (defstate end (pop t))
    """)


def test_the_last_arc_of_an_and_needs_one():
    check("""
        (s (and (wrd a t) (cat n t)) (pop t t))
        ;                 ^^^^^^^^^ missing-destination
    """)


def test_a_missing_destination_is_one_finding():
    text = """
        (s (cat n t (setr head *)))
        ;  ^^^^^^^^^^^^^^^^^^^^^^^ missing-destination
        (s/end (pop (getr head) t))
    """
    check(text)
    assert "(cat n t (setr head *) (to s/end))" in fixed(text)


def test_a_destination_that_a_parenthesis_shut_out():
    text = """
        (s (cat n t (setr head *))
        ;  ^^^^^^^^^^^^^^^^^^^^^^^ missing-destination: closes it before (to s/end)
                (to s/end))
        (s/end (pop (getr head) t))
    """
    check(text)
    assert rules_in(fixed(text)) == []


def test_gatn_goes_to_the_value_of_the_last_action():
    check(
        """
        (^^ defun choose () (if (getf x) 'one 'two))
        (s (cat n t (choose))
           (cat v t (if (getf x) (to one) (to two)))
           (cat p t (setr word *)))
        ;  ^^^^^^^^^^^^^^^^^^^^^^^ missing-destination
        (one (pop word t))
        (two (pop t t))
        """
    )


def test_a_misspelt_to_is_an_unknown_function_only():
    check("""
        (s (cat n t (too s/end)))
        ;            ^^^ undefined-function: did you mean to?
        (s/end (pop t t))
    """)


def test_unknown_arcs():
    check("""
        (defarc skip (wrd um t))
        (defstate s (psuh np t (setr subj *) (to s/end))
        ;            ^^^^ unknown-arc: did you mean push?
           skpi
        ;  ^^^^ unknown-arc: did you mean skip?
           (mem (a b) t (to s/end)))
        ;   ^^^ unknown-arc: dialect=woods
        (defstate np (cat n t (to np/end)))
        (defstate np/end (pop t))
        (defstate s/end (popp (getr subj) t))
        ;                ^^^^ unknown-arc: did you mean pop?
    """)


def test_an_arc_closed_before_its_actions():
    check("""
        (s (cat n t) (setr head *) (to s/end))
        ;             ^^^^ unknown-arc: closed the arc before it too soon
        (s/end (pop (getr head) t))
    """)


def test_a_state_inside_another():
    check("""
        (s (cat n t (to s/end))
        (s/end (pop t t)))
        ;^^^^^ unknown-arc: looks like a state
    """)


def test_an_arc_inside_another():
    check("""
        (s (cat n t (to s)
           (pop (list 1) t)))
        ;  ^^^^^^^^^^^^^^^^ unreachable-action: inside another arc
    """)


def test_malformed_arcs():
    check("""
        (s (cat)
        ;  ^^^^^ malformed-arc
           (cat t (setr head *) (to s))
        ;       ^ malformed-arc: no categories
           (jump (to s))
        ;        ^^^^^^ malformed-arc: name of a state
           (cat n t setr head * (to s))
        ;           ^^^^ malformed-arc: parentheses
           (wrd (to from) t (to s))
           (pop (getr head) t))
    """)


def test_gatn_needs_a_test():
    text = """
        (s (jump end))
        ;  ^^^^^^^^^^ malformed-arc: never taken
        (end (pop t t))
    """
    check(text, dialect="gatn")
    assert "(jump end t)" in fixed(text, dialect="gatn")


def test_a_destination_as_the_test_is_one_finding():
    check("""
        (s (cat n (to s)) (pop t t))
        ;         ^^^^^^ action-as-test
    """)


def test_adding_a_test_is_safe_only_if_the_action_was_always_true():
    def is_safe(arc):
        (finding,) = findings(f"(s {arc} (pop (getr x) t))")
        return finding.fixes[0].is_safe

    assert is_safe("(cat n (setr x *) (to s))")
    assert not is_safe("(cat n (setr x (getf number)) (to s))")


def test_unexpected_destinations():
    check("""
        (s (jump a t (to a))
        ;            ^^^^^^ unexpected-destination
           (jump a t (cond ((getf x) (to a))))
           (and (wrd x t (to a)) (wrd y t (to a))))
        ;                ^^^^^^ unexpected-destination: ends the AND
        (a (pop t t))
    """)


def test_actions_after_a_destination():
    check("""
        (s (cat n t (cond ((getf x) (to s) (setr a 1)) (t (to s))))
        ;                                  ^^^^^^^^^^ unreachable-action
           (cat v t (if (getf x) (to s) (jump end)) (setr a 2))
        ;                                           ^^^^^^^^^^ unreachable-action
           (cat p t (cond ((getf x) (to s))) (setr a 3) (to s) (comment done))
           (push end t (to end) (sendr a 4)))
        (end (pop (getr a) t))
    """)


def test_duplicate_arcs_differ_in_nothing_but_case_and_layout():
    check("""
        (s (cat n t (to s))
           (cat n (getf x) (to s))
           (wrd "a" t (to s))
           (wrd "A" t (to s))
           (CAT N T  (TO S))
        ;  ^^^^^^^^^^^^^^^^^ duplicate-arc: line 2
           (pop t t))
    """)


@pytest.mark.parametrize(
    ("arc", "rule"),
    [
        ("(cat n t (setr head *) (s/end))", "missing-destination"),
        ("(cat n t (setr head *) to s/end)", "malformed-arc"),
        ("cat n t (setr head *) (to s/end)", "unknown-arc"),
        ("(cat n t (setr head (buildq np (n *))) (to s/end))", "buildq-mismatch"),
    ],
)
def test_a_lost_word_or_pair_of_parentheses_is_one_finding(arc, rule):
    assert rules_in(f"(s {arc} (pop t t))\n(s/end (pop (getr head) t))") == [rule]

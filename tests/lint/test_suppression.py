import pytest

from atn_core.lint.suppression import suppression_fix
from atn_core.syntax.source import apply_edits
from tests.lint.marks import check, findings, fixed, rules_in


def test_a_comment_after_code_covers_its_line_only():
    check("""
        (s (cat conj nil) ; atn: ignore missing-destination
           (cat v
                t) ; atn: ignore missing-destination, since it is not written yet
           (cat n t)
        ;  ^^^^^^^^^ missing-destination
           (pop t t))
    """)


def test_a_comment_by_itself_covers_the_next_form():
    check("""
        (s ;; Not written yet.
           ;; atn: ignore undefined-state, unused-register
           (cat n t (setr head *)
                (to later))
           (cat v t (to never))
        ;               ^^^^^ undefined-state
           (pop t t))
    """)


def test_a_whole_file_and_every_rule():
    check(";; atn: ignore-file undefined-state\n(s (jump a t))\n(t2 (jump b t)) ; atn: ignore")


def test_a_string_is_no_comment_and_a_syntax_error_stays():
    assert rules_in('(s (wrd "; atn: ignore" t))') == ["missing-destination"]
    assert rules_in("(s (pop t t) ; atn: ignore syntax-error") == ["syntax-error"]


def test_unused_and_unknown_rules():
    text = """
        (s (jump a t)) ; atn: ignore undefined-state, empty-loop, empty-lop
        ;                                             ^^^^^^^^^^ unused-ignore
        ;                                                         ^^^^^^^^^ unused-ignore: mean
    """
    check(text)
    assert "; atn: ignore undefined-state, empty-lop\n" in fixed(text, "Stop")


@pytest.mark.parametrize(
    "text",
    [
        "(s (jump a t)) ; a note\r\n",
        "(s (jump a (foo 1))) ; atn: ignore undefined-function -- elsewhere\n",
        '(s (jump a (list "two\nlines")))\n',
        "(s (jump a t)) #| two\nlines |#",
    ],
)
def test_silencing_a_finding_whatever_ends_its_line(text):
    (finding,) = findings(text)
    assert rules_in(apply_edits(text, list(suppression_fix(finding).edits))) == []

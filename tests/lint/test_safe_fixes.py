import pytest

from tests.lint.marks import findings, fixed

END = "\n(defstate e (pop 'ok t))"


def safety(rule, text, lexicon=None):
    return [each.fixes[0].is_safe for each in findings(text, lexicon) if each.rule == rule]


@pytest.mark.parametrize(
    ("between", "is_safe"),
    [
        ("", True),
        ("(wrd y t (setr f t) (to e))", True),
        ("(do d t (setr f t))", False),
        ("(do d t (flag)))\n(defun flag () (setr f t)", False),
        ("(wrd y t (setq n 1) (to e))", False),
        ("(wrd y (mapc 'print '(1)) (to e))", False),
    ],
)
def test_a_repeated_arc_may_see_what_its_first_did_not(between, is_safe):
    arc, _, helper = between.partition(")\n")
    text = f"(defstate s (wrd x $f (to e)) {arc} (wrd x $f (to e)))\n{helper}{')' * bool(helper)}"
    assert safety("duplicate-arc", text + END) == [is_safe]


@pytest.mark.parametrize(
    ("value", "is_safe"),
    [
        ("(list r)", True),
        ("(car r r)", False),
        ("(ignore-errors r)", False),
        ("(progn (set (car '(r)) 1) r)", False),
    ],
)
def test_a_bare_register_is_wrapped_only_where_it_surely_fails(value, is_safe):
    text = f"(defstate s (wrd x t (setr r 1) (setr q {value}) (to e))){END}"
    assert is_safe == any(safety("bare-register", text))


def test_a_call_that_is_an_error_gets_a_suggestion_and_no_safe_fix():
    text = f"(defstate s (cat n t (setr gender (getp gender)) (to e))){END}"
    found = findings(text, "(ship n (ship (gender f)))")
    assert "did you mean GETF?" in next(e for e in found if e.severity == "error").message
    assert not any(fix.is_safe for each in found for fix in each.fixes)


def test_a_copy_of_an_entry_may_restore_a_feature():
    copy = "(a n * features ((f 1)))\n"
    assert safety("duplicate-entry", "(s (pop t t))", copy * 2) == [True]
    assert safety("duplicate-entry", "(s (pop t t))", f"{copy}(a features ((f 2)))\n{copy}") == [
        False
    ]


def test_an_added_test_does_not_join_the_label():
    assert "(wrd a t (setr" in fixed(f"(defstate s (wrd a(setr r *) (to e))){END}", "Add the test")

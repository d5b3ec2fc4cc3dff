from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_grammar
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store
from tests.lint.marks import check, rules_in


def test_left_recursion_through_a_jump_and_another_network():
    check("""
        (np (cat det t (to np/det)) (jump np/det t))
        (np/det (push poss t (to np/det)) (cat n t (to np/end)))
        ;             ^^^^ left-recursion(error): POSS → NP → NP/DET → POSS
        (np/end (pop t t))
        (poss (push np t (to poss/np)))
        (poss/np (wrd s t (to np/end)))
    """)


def test_left_recursion_after_a_network_that_can_be_empty():
    check("""
        (s (push mods t (to s/mods)))
        (s/mods (push s t (to s/end)) (cat v t (to s/end)))
        ;             ^ left-recursion(error)
        (s/end (pop t t))
        (mods (cat adv t (to mods)) (pop t t))
    """)


def test_recursion_after_a_word_is_fine():
    check("""
        (s (push np t (to s/np)) (and (wrd that t) (push s t (to s/end))))
        (s/np (push s t (to s/end)) (pop t t))
        (s/end (pop t t))
        (np (cat n t (to s/end)))
    """)


def test_a_test_makes_it_a_warning():
    check("""
        (s (push s (nullr inner) (sendr inner t) (to s/end)) (cat v t (to s/end)))
        ;        ^ left-recursion(warning)
        (s/end (pop t t))
    """)


def test_a_register_that_only_a_word_sets_shows_that_a_word_was_read():
    check("""
        (s (push adjs t (to s)) (pop t t))
        (adjs (cat adj t (addr found *) (to adjs))
              (push adjs (getr found) (to s))
              (pop (getr found) (getr found)))
    """)


def test_a_circle_of_jumps():
    check("""
        (s (jump a t) (pop t t))
        (a (jump s t))
        ;  ^^^^^^^^^^ empty-loop(error): S → A → S
    """)


def test_a_guarded_circle_is_a_warning():
    check("""
        (s (jump s (nullr done) (setr done t)) (pop t t))
        ;  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ empty-loop(warning)
    """)


def test_a_loop_over_a_network_that_can_be_empty():
    check("""
        (s (push mods t (to s)) (pop t t))
        ;  ^^^^^^^^^^^^^^^^^^^^ empty-loop(error)
        (mods (cat adv t (to mods)) (pop t t))
    """)


def test_loops_that_make_progress():
    check("""
        (s (cat wh t (hold * 'np) (to s))
           (vir np t (jump s))
           (tst any t (to s))
           (do note t (print *))
           (to s)
           (pop t t))
    """)


def test_a_call_on_another_value_is_progress():
    recursive = "(g (call g {} t * (to end)) (to (end) t)) (end (pop t t))"
    assert rules_in(recursive.format("(geta object)")) == []
    assert rules_in(recursive.format("*")) == ["left-recursion"]


def test_a_long_chain_needs_no_deep_recursion():
    states = [f"(s{n} (jump s{n + 1} t))" for n in range(3000)]
    assert rules_in("\n".join([*states, "(s3000 (jump s0 t) (pop t t))"])) == ["empty-loop"]


def test_a_recursion_that_is_set_aside_is_a_warning():
    check("""
        (s (jump again t (suspend)) (cat v t (to s/end)))
        (again (push s t (to s/end)))
        ;            ^ left-recursion(warning)
        (s/end (pop t t))
    """)


def test_left_recursion_through_an_optional_phrase():
    check("""
        (s (phrase ((very nil)) t (to s/1)))
        (s/1 (push s t (to s/end)) (cat n t (to s/end)))
        ;          ^ left-recursion(error): S → S/1 → S
        (s/end (pop t t))
    """)
    check("""
        (s (phrase ((very nil) big) t (to s/1)))
        (s/1 (push s t (to s/end)) (cat n t (to s/end)))
        (s/end (pop t t))
    """)


def test_a_register_that_is_lifted_before_any_word_opens_the_way():
    check("""
        (s (push flag t (to s/1)))
        (s/1 (push s (getr again) (to s/end)) (cat n t (to s/end)))
        ;          ^ left-recursion(warning): unless a test stops it
        (s/end (pop t t))
        (flag (pop t t (liftr again t)))
    """)


def test_a_fail_arc_may_bar_the_loop_after_it():
    check("""
        (s (fail state (cat n)) (pop t t)
           (jump s t))
        ;  ^^^^^^^^^^ empty-loop(warning): unless a test stops it
    """)


def test_a_loop_of_vir_arcs_uses_up_the_hold_list():
    check("(s (cat n t (hold * 'np) (to s)) (vir np t (to s)) (pop t t))")


def test_a_loop_of_calls_is_trusted_if_it_has_a_test():
    loop = "(s (call one 'x {} r (jump s)) (pop r t)) (one (pop 1 t))"
    assert rules_in(loop.format("(nullr r)"), dialect="gatn") == []
    assert rules_in(loop.format("t"), dialect="gatn") == ["empty-loop"]


def test_editing_the_helper_of_a_default_arc_renews_the_edges():
    store, found = Store(), []
    network = "(defatn n ((s (pop t t))) (default-arcs (tst x t (go-on))))\n"
    for move in ("to", "jump"):
        store.set_text("test.atn", f"{network}(defun go-on () ({move} s))")
        findings = check_grammar(load_grammar("test.atn", store=store), LintOptions())
        found.append([each.rule for each in findings])
    assert found == [[], ["empty-loop"]]

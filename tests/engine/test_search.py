"""Steering the search: FAIL, SUSPEND, PUSHATN and RESUME."""

import pytest

# Each parse lists the choices made: in S, in the lower network's two states, and after it pops.
CHOICES = """
    (defstate s (jump call t (addr way 1)) (jump call t (addr way 2)))
    (defstate call (push low t (addr way *) {after_push} (to last)) (pop (list $way 'no-push)))
    (defstate low (jump low2 t (setr way 'a)) (jump low2 t (setr way 'b)))
    (defstate low2 {in_low} (pop $way) (pop 'z))
    (defstate last {in_last} (pop $way))
    (defstate nothing (pop t))
"""
FIRST_TIME = "(equal (getr way 1) '(1))"


def ways(parses, after_push="", in_low="", in_last=""):
    text = CHOICES.format(after_push=after_push, in_low=in_low, in_last=in_last)
    return " ".join("".join(filter(str.isalnum, parse)) for parse in parses(text, ""))


SECOND = "2A 2Z 2B 2Z 2NOPUSH"


def test_without_fail_every_way_is_found_depth_first(parses):
    assert ways(parses) == f"1A 1Z 1B 1Z 1NOPUSH {SECOND}"


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("arc", f"1A 1Z 1B 1Z 1NOPUSH {SECOND}"),
        ("state", f"1B 1Z 1NOPUSH {SECOND}"),
        ("*", f"1B 1Z 1NOPUSH {SECOND}"),
        ("push", f"1NOPUSH {SECOND}"),
        ("low", f"1NOPUSH {SECOND}"),
        ("call", SECOND),
        ("s", ""),
        ("top", ""),
    ],
)
@pytest.mark.parametrize(
    "arc",
    [
        "(fail {where} {test})",
        "(tst any {test} (fail '{where}))",
        "(select (tst any {test} (fail {where})))",
        "(and (push nothing) (fail {where} {test}))",
    ],
)
def test_failing_from_a_lower_level(parses, arc, where, expected):
    arc = arc.format(where=where, test=f"(and (eq $way 'a) {FIRST_TIME})")
    assert ways(parses, in_low=arc) == expected


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("arc", f"1Z 1B 1Z 1NOPUSH {SECOND}"),
        ("state", SECOND),
        ("call", SECOND),
        ("push", ""),
        ("top", ""),
    ],
)
def test_failing_after_a_push_has_popped(parses, where, expected):
    action = f"(when (equal $way '(1 a)) (fail '{where}))"
    assert ways(parses, after_push=action) == expected


def test_a_state_inside_a_network_that_has_popped_is_not_failed_from(parses):
    assert ways(parses, in_last="(fail low (equal $way '(1 a)))") == f"1Z 1B 1Z 1NOPUSH {SECOND}"


def test_fail_goes_to_the_latest_entry_of_a_state(parses):
    grammar = """
        (defstate s (wrd a t (to s)) (jump check) (phrase (a b) t (setr x 'earlier) (to end))
                    (wrd b t (setr x 'latest) (to end)))
        (defstate check (fail s (wrd b)))
        (defstate end (pop $x))
    """
    assert parses(grammar, "a b") == ["EARLIER"]


def test_parses_found_before_failing_from_the_top_stand(parses):
    assert parses("(defstate s (pop 1) (fail top) (pop 2))", "") == ["1"]


def test_the_actions_of_a_fail_arc_run(parses):
    grammar = """
        (setq note nil)
        (defstate s (jump t1) (pop note))
        (defstate t1 (fail state t (setq note 'seen)) (pop 'never))
    """
    assert parses(grammar, "") == ["SEEN"]


def test_failing_from_an_arc_tries_the_next_sense(parses):
    grammar = """
        (defstate s (cat v t (when (eq * 'see) (fail 'arc)) (setr x *) (to end)))
        (defstate end (pop $x))
    """
    assert parses(grammar, "saw", "(saw v ((see (tns past)) (saw)))") == ["SAW"]


def test_fail_takes_a_computed_target(parses):
    grammar = """
        (defun give-up (where) (fail where))
        (defstate s (pop 1) (tst any t (give-up 'state)) (pop 2))
    """
    assert parses(grammar, "") == ["1"]


def test_suspended_paths_come_last_in_the_order_set_aside(parses):
    grammar = """
        (defstate s
          (wrd a t (setr x 1) (suspend) (to end))
          (push low t (setr x *) (to end))
          (wrd a t (setr x 4) (to end)))
        (defstate low (wrd a t (suspend) (setr x 2) (to end)) (wrd a t (setr x 3) (to end)))
        (defstate end (pop $x))
    """
    assert parses(grammar, "a") == ["3", "4", "1", "2"]


def test_a_push_can_be_suspended_before_it_descends(parses):
    grammar = """
        (defstate s (push low t (! (suspend)) (setr x *) (to end)) (pop 'quick))
        (defstate low (pop 'slow))
        (defstate end (pop $x))
    """
    assert parses(grammar, "") == ["QUICK", "SLOW"]


def test_failing_from_the_top_drops_suspended_paths(parses):
    assert parses("(defstate s (pop 1 t (suspend)) (pop 2) (fail top))", "") == ["2"]


RUN = """
    (defstate run (wrd a t (addr as *) (to run)) (pop (length $as) t (liftr lifted (length $as))))
    (defstate never (wrd never t (to never)))
    (defstate echo (pop $x))
    (defstate end (pop $x))
"""


@pytest.mark.parametrize(
    ("actions", "sentence", "expected"),
    [
        ("(setr x (pushatn run)) (to end)", "a a", ["2"]),
        ("(setr x (pushatn 'run)) (jump end)", "a a", ["2"]),
        (
            "(pushatn run) (setr x (list * lex string $lifted)) (to rest)",
            "a b c",
            ["(1 B (C) 1)", "(0 A (B C) 0)"],
        ),
        (
            "(setr x (list (pushatn run) (pushatn run))) (to end)",
            "a a",
            ["(2 0)", "(1 1)", "(0 2)"],
        ),
        ("(setr x (pushatn never)) (to end)", "a", ["FAIL"]),
        ("(sendr x 'sent) (setr x (list (pushatn echo))) (jump end)", "", ["(SENT)"]),
        ("(addr x 'once) (pushatn run) (addr x *) (to rest)", "a", ["(ONCE 1)", "(ONCE 0)"]),
        ("(when (= (pushatn run) 2) (fail 'state)) (setr x *) (to rest)", "a a", []),
        ("(when (= (pushatn run) 2) (fail 'arc)) (setr x *) (to rest)", "a a", ["1", "0"]),
    ],
)
def test_pushatn(parses, actions, sentence, expected):
    grammar = f"(defstate s (tst any t {actions})) (defstate rest (to rest) (pop $x)) {RUN}"
    assert parses(grammar, sentence) == expected


@pytest.mark.parametrize(
    ("where", "expected"), [("push", ["FAIL", "NEXT"]), ("s", []), ("top", [])]
)
def test_failing_out_of_pushatn(parses, where, expected):
    grammar = f"""
        (defstate s (tst any t (popatn (pushatn low))) (pop 'next))
        (defstate low (fail {where}) (pop 'never))
    """
    assert parses(grammar, "") == expected


EXTRAPOSED = """
    (defstate s (push np t (setr subj *) (to s/np)))
    (defstate s/np (wrd came t (setr verb *) (to s/v)))
    (defstate s/v
      (tst relative (wrd who) (setr subj (resume $tag verb)) (to s/end))
      (jump s/end))
    (defstate s/end (to s/end (wrd today)) (pop $subj))
    (defstate np (wrd men t (setr noun *) (to np/n)))
    (defstate np/n
      (wrd who t (to np/relative))
      (pop (list $noun $verb $words) t (liftr tag (resumetag{state}))))
    (defstate np/relative (tst any t (addr words *) (to np/relative)) (jump np/n $words))
"""


@pytest.mark.parametrize("state", ["", " np/n"])
def test_resume_goes_on_with_saved_registers_and_can_be_backed_into(parses, state):
    assert parses(EXTRAPOSED.format(state=state), "men came who sang today") == [
        "(MEN CAME (SANG TODAY))",
        "(MEN CAME (SANG))",
    ]


def test_with_use_all_words_off_a_parse_may_stop_early(parses):
    grammar = "(setq use-all-words? nil) (defstate s (wrd a t (addr x *) (to s)) (pop $x))"
    assert parses(grammar, "a a b") == ["(A A)", "(A)", "NIL"]


def test_an_arc_may_turn_use_all_words_off(parses):
    grammar = """
        (defstate s (wrd stop t (setq use-all-words? nil) (to end)))
        (defstate end (pop string))
    """
    assert parses(grammar, "stop a b") == ["(B)"]

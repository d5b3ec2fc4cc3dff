import pytest

from tests.ls.debug.grammars import CLAUSE, RESULT

PUSH = ("S", "(push np t")


def test_with_no_sentence_the_first_example_runs_to_the_end(client):
    client.launch(CLAUSE)
    client.ask("configurationDone")
    assert client.event("exited")["exitCode"] == 0
    client.event("terminated")
    assert client.output == "Parsing: the dog chased the big cat\n" + RESULT


def test_stepping_in_and_out_of_a_push(client):
    client.launch(CLAUSE, stopOnEntry=True)
    assert client.start()["reason"] == "entry"
    assert client.here() == ("S", "s")
    assert client.go("stepIn")["reason"] == "step"
    assert client.here() == PUSH
    client.go("stepIn")
    assert [client.here(0), client.here(1)] == [("NP", "np"), PUSH]
    assert client.go("stepOut")["description"] == "NP popped (DOG)"
    assert client.here() == PUSH and len(client.frames()) == 1
    assert client.values() == {
        "*": "(DOG)",
        "input": "(CHASED THE BIG CAT)",
        "hold": "NIL",
        "popped": "(DOG)",
    }
    client.go("next")
    assert client.here() == ("S/SUBJ", "s/subj")
    assert client.values()["SUBJ"] == "(DOG)"


def test_stepping_over_stays_at_its_level_and_ends_on_the_parse(client):
    client.launch(CLAUSE, stopOnEntry=True)
    stop, seen = client.start(), []
    while stop["event"] == "stopped":
        seen.append(stop["description"])
        assert len(client.frames()) == 1
        stop = client.go("next")
    assert seen[:3] == ["Entered S", "Trying (PUSH NP …)", "Entered S/SUBJ"]
    assert seen[-1] == f"Parsed as {RESULT.strip()}"


def test_stepping_back_retraces_the_steps_and_shows_old_values(client):
    client.launch(CLAUSE, stopOnEntry=True)
    client.start()
    seen = []
    for motion in ["next", "stepIn", "stepIn", "stepOut", "next", "next", "next"]:
        seen.append((client.here(), client.values()))
        client.go(motion)
    for earlier in reversed(seen):
        client.go("stepBack")
        assert (client.here(), client.values()) == earlier
    client.go("stepBack")
    assert client.here() == ("S", "s")
    assert client.go()["event"] == "terminated"
    assert client.output.count(RESULT) == 1


def test_stepping_back_from_a_breakpoint_and_running_backwards(client):
    client.launch(CLAUSE)
    client.break_at("(s/end")
    client.start()
    assert client.go("stepBack")["description"] == "NP popped (CAT BIG)"
    client.break_at("(cat det")
    inputs = []
    while client.go("reverseContinue")["reason"] == "breakpoint":
        inputs.append(client.values()["input"])
    assert inputs == ["(THE BIG CAT)", "(THE DOG CHASED THE BIG CAT)"]
    assert client.here() == ("S", "s")
    assert client.go()["reason"] == "breakpoint"


@pytest.mark.parametrize(
    "runaway",
    [
        "(s (jump s1 t)) (s1 (tst a t (to s1)) (tst b t (to s1)) (pop t nil))",
        "(s (jump e t (dotimes (i 2000000) (length (list i))))) (e (pop t t))",
    ],
    ids=["search", "lisp"],
)
def test_pausing_a_runaway_parse(client, runaway):
    client.launch(runaway, "a " * 60, stopOnEntry=True)
    client.start()
    client.go("next")
    client.ask("continue")
    assert client.go("pause")["reason"] == "pause"
    assert client.evaluate("lex") in ("A", "NIL")
    client.ask("continue")
    assert client.go("terminate")["event"] == "terminated"


def test_a_run_time_error_stops_at_the_form_and_can_be_stepped_back_from(client):
    client.launch("(s (wrd a t (setr x 'one) (setr y (+ 1 (getr x))) (to s)))", "a")
    stop = client.start()
    assert stop["reason"] == "exception" and "ONE" in stop["text"]
    assert client.ask("exceptionInfo", threadId=1)["description"] == stop["text"]
    assert client.here() == ("S", "(+ 1 (getr x))")
    assert client.values()["X"] == "ONE"
    client.go("stepBack")
    assert "X" not in client.values()
    assert client.go()["reason"] == "exception"
    client.ask("continue")
    assert client.event("exited")["exitCode"] == 2


def test_errors_need_not_stop(client):
    client.launch("(s (wrd a (nonesuch) (to s)))", "a")
    client.ask("setExceptionBreakpoints", filters=[])
    assert client.start()["event"] == "terminated"
    assert "no function named NONESUCH" in client.output


def test_a_rejection_can_stop_where_the_parse_came_furthest(client):
    client.launch(CLAUSE, "the dog chased big cat")
    client.ask("setExceptionBreakpoints", filters=["rejection"])
    assert client.start()["reason"] == "exception"
    assert client.values()["input"] == "(BIG CAT)"
    client.ask("continue")
    assert client.event("exited")["exitCode"] == 1
    assert "No parse." in client.output


def test_what_the_grammar_prints_comes_as_it_is_printed(client):
    client.launch(
        '(s (wrd a t (princ "one") (to e)))\n(e (pop (princ "two") t) (pop 2 t))', "a", all=True
    )
    client.break_at("(e ")
    client.start()
    assert client.output == "Parsing: a\none"
    client.go()
    assert client.output == 'Parsing: a\nonetwo\n"two"\n2\n'


def test_running_without_debugging_never_stops(client):
    client.launch(CLAUSE, noDebug=True, stopOnEntry=True)
    client.break_at("(np\n")
    assert client.start()["event"] == "terminated"


def test_long_lisp_that_was_paused_runs_to_its_end_and_prints_once(client):
    text = '(s (jump e t (princ "x") (dotimes (i 150000) (list i)) (princ "y"))) (e (pop 7 t))'
    client.launch(text, "a", stopOnEntry=True)
    client.start()
    assert client.go("next")["description"].startswith("Trying")
    assert client.go("next")["description"] == "Entered E"
    assert client.go("stepBack")["description"].startswith("Trying")
    client.go()
    assert client.output.startswith("Parsing: a\nxy\nNo parse.")

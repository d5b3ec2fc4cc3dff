import pytest

from tests.ls.debug.grammars import CLAUSE, RESULT


def stops(client, look):
    """What `look` sees at each stop, up to the end."""
    seen, stop = [], client.start()
    while stop["event"] == "stopped":
        seen.append(look())
        stop = client.go()
    return seen


def words(client):
    return stops(client, lambda: client.evaluate("lex"))


def test_a_state_and_an_arc(client):
    client.launch(CLAUSE)
    state, arc = client.break_at("(s/verb", "(cat v")
    assert (state["verified"], state["line"]) == (True, client.line("(s/verb"))
    stop = client.start()
    assert (stop["reason"], stop["hitBreakpointIds"]) == ("breakpoint", [arc["id"]])
    assert client.here() == ("S/SUBJ", "(cat v t (setr verb *) (to s/verb))")
    assert client.go()["hitBreakpointIds"] == [state["id"]]
    assert client.go()["event"] == "terminated"


def test_an_action_line_stops_only_when_the_arc_is_taken(client):
    client.launch(CLAUSE)
    [point] = client.break_at("(to np/n)))")
    assert point["line"] == client.line("(setr noun")
    seen = stops(client, lambda: (client.here()[1], client.evaluate("(list * noun)")))
    assert seen == [("(setr noun *)", "(DOG NIL)"), ("(setr noun *)", "(CAT NIL)")]


def test_an_action_line_of_a_push_stops_on_the_return(client):
    client.launch(CLAUSE)
    client.break_at("(setr subj")
    assert stops(client, lambda: client.evaluate("*")) == ["(DOG)"]


def test_lines_without_a_state_or_arc(client):
    client.launch(CLAUSE)
    comment, function = client.break_at("; noun", "(defun")
    assert comment["line"] == client.line("(np\n")
    assert not function["verified"] and "state or an arc" in function["message"]


def test_a_column_picks_among_the_places_on_a_line(client):
    client.launch("(😀 (wrd b t (to e)) (wrd a t (to e)))\n(e (pop t t))", "a")
    source = {"path": str(client.path)}
    found = client.ask("breakpointLocations", source=source, line=1)["breakpoints"]
    assert [place["column"] for place in found] == [2, 5, 14, 22, 31]
    client.break_at("(wrd a", column=22)
    assert client.start()["description"] == "Trying (WRD A …)"


def test_breakpoints_set_before_the_launch(client):
    client.write(CLAUSE)
    client.ask("initialize")
    client.event("initialized")
    assert client.break_at("(s/verb")[0]["verified"]
    client.ask("setFunctionBreakpoints", breakpoints=[{"name": "s/end"}])
    client.ask("configurationDone")
    client.ask("launch", program=str(client.path))
    assert client.event("breakpoint")["breakpoint"]["line"] == client.line("(s/end")
    assert [client.event("stopped")["reason"], client.go()["reason"]] == [
        "breakpoint",
        "function breakpoint",
    ]


def test_breakpoints_in_an_included_file_and_in_a_stranger(client):
    client.write("(np (wrd a t (to e)))\n(e (pop t t))", "np.atn")
    included = client.path
    client.launch(";; atn: include=np.atn\n(s (push np t (to e)))", "a")
    ask = lambda path: client.ask("setBreakpoints", source={"path": path}, lines=[1])  # noqa: E731
    assert "no part of" in ask("other.atn")["breakpoints"][0]["message"]
    ask(included.as_uri())
    client.start()
    assert [frame["source"]["name"] for frame in client.frames()] == ["np.atn", "test.atn"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["DOG", "BIG", "CAT"]),
        ({"condition": "(eq * 'big)"}, ["BIG"]),
        ({"hitCondition": "2"}, ["BIG"]),
        ({"hitCondition": ">= 2"}, ["BIG", "CAT"]),
        ({"hitCondition": "2", "condition": "(cat n)"}, ["CAT"]),
    ],
)
def test_conditions_and_hit_counts(client, options, expected):
    client.launch(CLAUSE)
    client.break_at("(cat adj", **options)
    assert words(client) == expected


def test_on_entering_a_state_star_is_the_next_word(client):
    client.launch(CLAUSE)
    client.break_at("(np/det", condition="(eq * 'big)")
    assert stops(client, lambda: client.values()["*"]) == ["BIG"]


def test_a_hit_count_means_the_same_moment_going_backwards(client):
    client.launch(CLAUSE)
    client.break_at("(s/end")
    client.start()
    client.break_at("(cat adj", hitCondition="2")
    client.go("reverseContinue")
    assert client.evaluate("lex") == "BIG"


def test_faulty_conditions(client):
    client.launch(CLAUSE)
    assert "syntax error" in client.break_at("(s/end", condition="(eq")[0]["message"]
    assert "hit count" in client.break_at("(s/end", hitCondition="often")[0]["message"]
    client.break_at("(s/end", condition="(nonesuch)")
    assert client.start()["reason"] == "breakpoint"
    assert "condition went wrong: no function named NONESUCH" in client.output


def test_a_log_point_writes_and_does_not_stop(client):
    client.launch(CLAUSE)
    client.break_at("(np/n", logMessage="{(getr noun)} before {lex} {nonesuch}")
    assert client.start()["event"] == "terminated"
    assert "DOG before CHASED <the variable NONESUCH has no value" in client.output
    assert client.output.endswith(RESULT)


def test_states_by_name(client):
    client.launch(CLAUSE)
    wanted = [{"name": "np"}, {"name": "np/dte"}]
    points = client.ask("setFunctionBreakpoints", breakpoints=wanted)["breakpoints"]
    assert points[1]["message"].startswith("no state is named np/dte; did you mean NP/DET?")
    assert words(client) == ["THE", "THE"]


def test_a_register_being_set(client):
    client.launch(CLAUSE)
    assert client.ask("dataBreakpointInfo", name="nuon")["dataId"] is None
    data = client.ask("dataBreakpointInfo", name="noun")["dataId"]
    client.ask("setDataBreakpoints", breakpoints=[{"dataId": data, "condition": "(eq noun 'cat)"}])
    stop = client.start()
    assert (stop["reason"], stop["description"]) == ("data breakpoint", "Set NOUN to CAT")
    assert client.here() == ("NP/DET", "(setr noun *)")
    registers, parse = client.ask("scopes", frameId=1)["scopes"]
    for scope, name, expected in [(registers, "NOUN", "NOUN"), (parse, "input", None)]:
        reference = scope["variablesReference"]
        info = client.ask("dataBreakpointInfo", variablesReference=reference, name=name)
        assert info["dataId"] == expected


def test_the_grammar_can_ask_for_breaks(client):
    breaks = "(trace-state (np/det break (eq lex 'cat))) (trace-reg (verb break t))"
    client.launch(CLAUSE + breaks)
    assert [client.start()["description"], client.go()["description"]] == [
        "Set VERB to CHASE",
        "Entered NP/DET",
    ]
    assert client.evaluate("lex") == "CAT"
    assert client.go()["event"] == "terminated"
    assert "setting register VERB to CHASE" in client.output

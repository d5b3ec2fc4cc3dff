import pytest

GRAMMARS = {
    "planes": """
        (defatn s ((s (push np t (setr it *) (to end))) (end (pop $it t))))
        (defatn np ((np
          (wrd dog t (setr n *) (to np/n)))
          (np/n (pop $n t))))
    """,
    "ant": """
        (ds s (push np t (setr it *) (to end))) (ds end (pop (getr it) t))
        (ds np
          (wrd dog t (setr n *) (to* np/n)))
        (ds np/n (pop (getr n) t))
    """,
    "woods": """
        (s (push np t (setr it *) (to end))) (end (pop (getr it) t))
        (np
          (wrd dog t (setr n *) (to np/n)))
        (np/n (pop (getr n) t))
    """,
    "gatn": """
        (s (call np * t it (to end))) (end (pop it t))
        (np (group
          (wrd dog t (setr n *) (to np/n))))
        (np/n (pop n t))
    """,
}
HGSL = """
    NET-DEF #START
      { #NP * { !and #NP } }
    NET-DEF #NP
      { - !big
        { !cat / !dog } }
    END-GRAMMAR
"""


@pytest.mark.parametrize("dialect", GRAMMARS)
def test_the_lisp_dialects(client, dialect):
    client.launch(GRAMMARS[dialect], "dog", dialect=dialect)
    client.break_at("(wrd dog")
    client.start()
    assert [frame["name"] for frame in client.frames()] == ["NP", "S"]
    assert client.here()[1].startswith("(wrd dog")
    client.go("stepOut")
    client.go("next")
    assert client.values()["IT"].strip('"').upper() == "DOG"


def test_grahams_nodes(client):
    text = """
        (defun types (w) (case w (dog '(n))))
        (defnode s (down np end (setr it *)))
        (defnode end (up (getr it)))
        (defnode np
          (cat n np/n (pushr n *) (pushr n 'big)))
        (defnode np/n
          (up (getr n)))
    """
    client.launch(text, "dog")
    client.break_at("(up (getr n")
    client.start()
    assert [frame["name"] for frame in client.frames()] == ["NP/N", "S"]
    assert client.here()[1].startswith("(up (getr n")
    assert client.values()["N"] == "(DOG BIG)"


def test_named_and_bundled_arcs(client):
    text = """
        (defarc animal (wrd dog t (to end)))
        (defstate s
          (and
            (wrd the t)
            (wrd big t (to s2))))
        (defstate s2
          animal)
        (defstate end (pop t t))
    """
    client.launch(text, "the big dog")
    client.break_at("(and", "(wrd big", "  animal)")
    stops = [client.start(), client.go(), client.go()]
    assert [stop["description"][12:15] for stop in stops] == ["THE", "BIG", "DOG"]
    assert client.here() == ("S2", "animal")


def test_hgsl_shows_its_source_and_no_generated_state(client):
    client.launch(HGSL, "dog and big cat", "test.hgsl", stopOnEntry=True)
    stop, seen = client.start(), []
    while stop["event"] == "stopped":
        seen.append(client.here())
        assert "/1" not in stop["description"] and "/2" not in stop["description"]
        stop = client.go("stepIn")
    assert seen[:6] == [
        *[("#START", "#START"), ("#START", "#NP"), ("#NP", "#NP")],
        *[("#NP", "!big"), ("#NP", "!cat"), ("#NP", "!dog")],
    ]
    assert {name for name, _ in seen} == {"#START", "#NP"}


def test_hgsl_breakpoints(client):
    client.launch(HGSL, "dog and big cat", "test.hgsl")
    client.ask("setFunctionBreakpoints", breakpoints=[{"name": "np", "hitCondition": "2"}])
    client.break_at("!cat", condition="(eq lex 'cat)")
    assert client.start()["reason"] == "function breakpoint"
    assert client.values()["input"] == "(BIG CAT)"
    client.go()
    assert (client.here(), client.values()["CHILDREN"]) == (("#NP", "!cat"), "(BIG)")


def test_several_sentences_are_one_dialogue(client):
    text = "(s (tst a t (assert word (^ (getr *))) (to e))) (e (pop (geta word #!(*assertions)) t))"
    client.launch(text, ["one", "two"])
    client.start()
    assert client.output == "Parsing: one\none\nParsing: two\n(two one)\n"


def test_the_sneps_of_shapiros_paper(client):
    grammar = """
        (^^ # 'now)
        (s (call np * t it (setr asked %x)
             (to end)))
        (np (wrd dog t (setr n (build lex (^ *) at *now)) (to np/n)))
        (np/n (pop n t))
        (end
          (pop it t))
    """
    client.launch(grammar, "dog")
    client.break_at("(pop it")
    client.start()
    assert {"IT": "M1!", "ASKED": "TV1"}.items() <= client.values().items()


@pytest.mark.parametrize("dialect", ["woods", "lunar"])
def test_conjunction_is_stepped_through(client, dialect):
    text = f"""
        ;; atn: dialect={dialect} conjunction=on
        (s (mem (saw hit) t (setr verb *) (to object)))
        (object (wrd it t (to end)))
        (end (pop (list 'vp (getr verb)) t))
    """
    client.launch(text, "saw and hit it", stopOnEntry=True)
    stop, stages = client.start(), []
    while stop["event"] == "stopped":
        if "conjunct" in stop["description"]:
            stages.append((client.here()[0], stop["description"]))
        if "sharing (IT)" in stop["description"]:
            parts = client.expand(client.variables()["conjunction"])
        stop = client.go("stepIn")
    assert stages[0] == ("S", "Parsing a second conjunct after AND, from state S")
    assert stages[-1] == ("END", "Joining the conjuncts as (VP AND (VP SAW) (VP HIT))")
    assert (parts["second conjunct"]["value"], parts["still to share"]["value"]) == (
        "(VP HIT)",
        "(IT)",
    )

from tests.ls.debug.grammars import CLAUSE

STATEFUL = """
    (^^ defvar *count* 0)
    (^^ defvar *table* (make-hash-table))
    (^^ defun bump () (setf *count* (+ *count* 1)))
    (s (tst a t (setr items 'a 'b) (setr fact #!((assert class "dog"))) (to end)))
    (end
      (pop (list (getr items) *count* (hash-table-count *table*) (length #!(*nodes))) t))
"""


def test_each_level_has_its_registers_and_lists_expand(client):
    client.launch(CLAUSE)
    client.break_at("(vir adj", condition="(eq noun 'cat)")
    client.start()
    assert client.values() == {"NOUN": "CAT", "*": "NIL", "input": "NIL", "hold": "ADJ: BIG"}
    assert client.expand(client.variables()["hold"])["ADJ"]["value"] == "BIG"
    above = client.variables(1)
    assert {name: v["value"] for name, v in client.expand(above["SUBJ"]).items()} == {"0": "DOG"}
    assert client.evaluate(above["VERB"]["evaluateName"], frameId=2) == "CHASE"
    assert client.evaluate("(getr verb)", frameId=1) == "NIL"
    page = client.ask("stackTrace", threadId=1, startFrame=1, levels=5)
    assert (page["totalFrames"], [f["name"] for f in page["stackFrames"]]) == (2, ["S/VERB"])


def test_evaluating_does_not_disturb_the_parse(client):
    client.launch(STATEFUL, "x")
    client.break_at("(pop")
    client.start()
    for expression, result in [
        ("(bump)", "1"),
        ("(bump)", "1"),
        ("(setr items 'z)", "Z"),
        ("(rplaca (getr items) 'z)", "(Z B)"),
        ("(setf (gethash 1 *table*) 2)", "2"),
        ('#!((assert class "cat") (find class ("cat" "dog")))', "(M2! M1!)"),
        ("(defun bump () 0)", "BUMP"),
        ('(princ "aside")', '"aside"'),
        ("(to s)", "S"),
    ]:
        assert client.evaluate(expression) == result
    assert client.values()["*COUNT*"] == "0"
    assert client.expand(client.variables()["FACT"])["CLASS"]["value"] == "(dog)"
    client.go()
    assert client.output == "Parsing: x\naside\n(A B 0 0 2)\n"


def test_expressions_that_go_wrong(client):
    client.launch(CLAUSE, stopOnEntry=True)
    client.start()
    for expression, message in [
        ("(car", "syntax error"),
        ("", "one Lisp form"),
        ("(to np)", "leaves the arc"),
        ("(pushatn np)", "cannot be run from the debugger"),
        ("(do () (nil))", "limit"),
        ("#.(car nil)", "never done"),
    ]:
        assert message in client.refusal("evaluate", expression=expression)
    assert client.go()["event"] == "terminated"
    assert "CHASE" in client.output


def test_a_circular_value_is_cut_short(client):
    client.launch(CLAUSE, stopOnEntry=True)
    client.start()
    result = client.ask("evaluate", expression="(let ((x (list 1))) (rplacd x x))", context="watch")
    assert result["result"].endswith("1 ...)")
    assert "rest" in client.expand(result)


def test_a_stop_comes_before_the_effects_of_the_arc_and_they_happen_once(client):
    text = """
        (setq n 0)
        (s
          (tst a (< n 3) (setq n (+ n 1)) (princ n) (putprop 'k n 'p) (to s))
          (pop n t))
    """
    client.launch(text, ["one", "two three"])
    client.break_at("(tst a", condition="lex")
    stop, seen = client.start(), []
    while stop["event"] == "stopped":
        seen.append((client.evaluate("n"), client.evaluate("(get 'k 'p)")))
        stop = client.go()
    assert seen == [("0", "NIL"), ("2", "2"), ("3", "3")]  # the arc runs at the end of "one" too
    assert client.output.startswith("Parsing: one\n1")
    assert client.output.count("Parsing") == 2


def test_what_an_arc_prints_waits_until_it_has_been_stepped_past(client):
    client.launch('(s\n (wrd a t (princ "one") (to e)))\n(e (pop t t))', "a")
    client.break_at("(wrd a")
    client.start()
    assert client.output == "Parsing: a\n"
    client.go("next")
    assert client.output == "Parsing: a\none"

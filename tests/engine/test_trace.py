import textwrap

import pytest

from atn_core.engine.trace import Tracer, Tracing, usual_tracing
from atn_core.lisp.printer import show
from tests.support import parser_from

GRAMMAR = """
    (defstate s: (push np: t (sendr role 'subject) (setr subj *) (to s:np)))
    (defstate s:np (wrd sleep t (to s:end)))
    (defstate s:end (pop (buildq (s (verb sleep) (subj +)) subj)))
    (defstate np: (wrd the t (to np:)) (jump np:n))
    (defstate np:n (wrd cats t (setr noun *) (to np:n)) (wrd cats t (setr n *) (to np:end)))
    (defstate np:end (pop (buildq (np (n +) (det nil) (modifiers)) n) t (liftr number 'pl)))
"""


def trace(requests=None):
    parser, lines = parser_from(GRAMMAR + (requests or "")), []
    tracing = usual_tracing() if requests is None else parser.runtime.service(Tracing)
    parser.run("cats sleep", observer=Tracer(lambda line: lines.append(str(line)), tracing))
    return lines


def test_a_trace_has_the_form_of_the_manuals():
    assert trace() == (
        textwrap.dedent("""\
            in state S:
            sending register ROLE to SUBJECT
            pushing to state NP:
              in state NP:
              jump to state NP:N
              in state NP:N
              setting register NOUN to CATS
              in state NP:N
              failing from state NP:N
              setting register N to CATS
              in state NP:END
              lifting register NUMBER to PL
              pop from state NP: with value (NP (N CATS) ...)
            setting register SUBJ to (NP (N CATS) ...)
            jump to state S:NP
            in state S:NP
            in state S:END
            pop from state TOPLEVEL with value (S (VERB SLEEP) ...)
        """).splitlines()
    )


@pytest.mark.parametrize(
    ("requests", "expected"),
    [
        ("(trace-state np:n)", ["  in state NP:N", "  in state NP:N", "  failing from state NP:N"]),
        ("(trace-states (s:np break t))", ["in state S:NP"]),
        ("(trace-state s:np np:n) (untrace-state np:n)", ["in state S:NP"]),
        ("(trace-state *) (untrace-state s: s:end np: np:n np:end)", ["in state S:NP"]),
        ("(trace-states *) (untrace-state *)", []),
        (
            "(trace-reg n role)",
            ["sending register ROLE to SUBJECT", "  setting register N to CATS"],
        ),
        ("(trace-reg *) (untrace-reg role noun number subj)", ["  setting register N to CATS"]),
        ("(traceall t) (traceall nil)", []),
    ],
)
def test_a_grammar_chooses_what_is_traced(requests, expected):
    assert trace(requests) == expected


def test_ant_switches():
    assert trace("(tracestate t) (tracereg t)") == trace()
    assert trace("(traceall t) (tracestate nil) (tracereg nil)")[:5] == [
        "trying arc (PUSH NP: …)",
        "taking arc (PUSH NP: …)",
        "  trying arc (WRD THE …)",
        "  arc (WRD THE …) fails: its word or category does not match",
        "  trying arc (JUMP NP:N …)",
    ]


def test_break_tests_are_kept_for_the_debugger():
    requests = "(trace-state (s: break (null lex)) (np: break)) (untrace-state np:)"
    tracing = parser_from(GRAMMAR + requests).runtime.service(Tracing)
    assert {name: show(test) for name, test in tracing.state_breaks.items()} == {"S:": "(NULL LEX)"}

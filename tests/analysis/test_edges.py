import pytest

from atn_core.analysis.edges import BROKEN, COMPUTED, FAILS, POPS, Edges, edges_along
from atn_core.analysis.topology import Topology
from atn_core.base.graph_search import reach
from atn_core.engine.program import Program
from atn_core.lisp.values import sym
from tests.support import grammar_from

S, A, B = map(sym, "SAB")


def edges_of(arcs, more="", dialect="planes"):
    grammar = grammar_from(f"(s {arcs}) (a (pop t t)) (b (pop t t)) {more}", dialect=dialect)
    return edges_along(grammar.arcs[S], S, Topology(grammar))


@pytest.mark.parametrize(
    ("arc", "expected"),
    [
        ("(cat n t (to a))", [(A, None, "ALWAYS")]),
        ("(cat n t (jump a))", [(A, None, "NEVER")]),
        ("(to a t)", [(A, None, "ALWAYS")]),
        ("(jump a t)", [(A, None, "NEVER")]),
        ("(vir np t (to a))", [(A, None, "NEVER")]),
        ("(push b t (to a))", [(A, B, "NEVER")]),
        ("(pop! t t)", [(POPS, None, "NEVER")]),
        ("(tst x t (popatn 1))", [(POPS, None, "NEVER")]),
        ("(phrase ((very nil) (big {})) t (to a))", [(A, None, "MAYBE")]),
        ("(phrase ((very nil) big) t (to a))", [(A, None, "ALWAYS")]),
        ("(tst x t (pushatn b) (to a))", [(A, B, "MAYBE")]),
        ("(cat n t (and (getr x) (abort)) (to a))", [(FAILS, None, "NEVER"), (A, None, "ALWAYS")]),
        ("(cat n t (to (getr next)))", [(COMPUTED, None, "ALWAYS")]),
        ("(cat n t (funcall (getr next)))", [(COMPUTED, None, "ALWAYS")]),
        ("(cat n t (setr x *))", [(BROKEN, None, "ALWAYS")]),
        ("(cta n t (to a))", [(A, None, "ALWAYS"), (BROKEN, None, "ALWAYS")]),
    ],
)
def test_where_an_arc_leads(arc, expected):
    assert [(e.target, e.callee, e.consumes.name) for e in edges_of(arc)] == expected


def test_an_arc_fails_if_none_of_its_destinations_is_chosen():
    edges = edges_of("(cat n t (cond ((getr x) (to a)) ((getr y) (to b))))")
    assert [edge.target for edge in edges] == [A, B, FAILS]


def test_an_arc_that_has_slipped_into_another_may_lead_anywhere():
    edges = edges_of("(jump a t (pop (getr x) t))")
    assert [edge.target for edge in edges] == [BROKEN, A]


def test_a_marked_state_is_led_to():
    edges = edges_of("(pop t t (setr tag (resumetag b)))")
    assert [edge.target for edge in edges] == [B, POPS]


def test_a_push_action_pops_unless_a_move_follows_it():
    edges = edges_of("(tst x t (push b)) (tst x t (push b) (to a))", dialect="woods")
    assert [(edge.target, edge.callee) for edge in edges] == [(POPS, B), (A, B)]


def test_a_destination_in_the_helper_of_a_helper():
    (edge,) = edges_of("(cat n t (f))", "(defun f () (g)) (defun g () (f) (to b))")
    assert edge.target is B


@pytest.mark.parametrize(
    ("arcs", "is_sure"),
    [
        ("(jump a t)", True),
        ("(jump a (getr x))", False),
        ("(fail state (getr x)) (pop t t) (jump a t)", False),
        ("(select (pop t t) (jump a t))", False),
        ("(jump a t (suspend))", False),
        ("(jump a t (unknown 1))", False),
        ("(tst x t (and (getr x) (jump a)))", False),
        ("(cat n t (jump a))", False),
        ("(cat n t (jump s))", True),
        ("(phrase ((very nil)) t (to a))", True),
    ],
)
def test_whether_a_test_can_stand_in_the_way(arcs, is_sure):
    assert edges_of(arcs)[-1].is_sure is is_sure


def test_a_call_enters_in_place_only_with_the_current_word():
    edges = edges_of("(call a * t r (to b)) (call a 'x t r (to b))", dialect="gatn")
    assert [edge.enters_in_place for edge in edges] == [True, False]


def test_the_engine_has_a_state_at_each_place_inside_an_and():
    grammar = grammar_from("""
        (defarc two (and (wrd x t) (wrd y t)))
        (defstate s (and two (select two (wrd z t)) two (pop t t)))
    """)
    edges, program = Edges(Topology(grammar)), Program(grammar)
    places = reach([S], lambda place: [edge.target for edge in edges.leaving(place)], {POPS})
    assert len(places) == 7
    for place in places:
        for edge in edges.leaving(place):
            assert program.arc_at(place, edge.arc).onward is program.at(edge.target)


def test_a_named_arc_inside_itself_is_broken():
    edges = edges_of("(select loop)", "(defarc loop (and (wrd x t) loop))")
    assert len(edges) == 2
    assert edges[-1].target is BROKEN

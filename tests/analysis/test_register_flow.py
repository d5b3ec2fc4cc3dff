from atn_core.analysis.arc_code import register_bits
from atn_core.analysis.edges import Edges
from atn_core.analysis.register_flow import may_be_lifted, may_be_set
from atn_core.analysis.topology import Topology
from tests.support import grammar_from


def set_in(text):
    """The registers that may be set at each state, and under "anywhere" those out of sight."""
    grammar = grammar_from(text)
    edges = Edges(Topology(grammar))
    leaving, earlier = {state: edges.leaving(state) for state in grammar.states}, {}
    for edge in (edge for each in leaving.values() for edge in each):
        earlier.setdefault(edge.target, []).append(edge.source)
    known, anywhere = may_be_set(leaving, may_be_lifted(leaving, earlier), {})
    bits = register_bits(grammar)
    return {
        str(place): "".join(sorted(str(name) for name in bits if bits[name] & registers))
        for place, registers in (known | {"anywhere": anywhere}).items()
        if registers
    }


def test_only_what_is_sent_or_lifted_changes_level():
    assert set_in("""
        (s (push np t (sendr d 1) (setr a *) (to s/end)))
        (s/end (pop t t))
        (np (cat n t (setr b *) (to np/end)))
        (np/end (pop t t (liftr u 1)))
    """) == {"S/END": "AU", "NP": "D", "NP/END": "BD"}


def test_registers_go_round_a_loop_and_on():
    assert set_in("""
        (end (pop t t))
        (s (jump end t) (cat n t (to more)))
        (more (cat n t (addr a *) (to s)))
    """) == {"END": "A", "S": "A", "MORE": "A"}


def test_a_level_that_goes_out_of_sight_may_lift_anything_that_is_lifted():
    assert set_in("""
        (s (push np t (to s/end)))
        (s/end (pop t t))
        (np (cat n t (to (getr next))))
        (np/end (pop t t (liftr u 1)))
    """) == {"S/END": "U"}


def test_what_goes_out_of_sight_may_be_anywhere():
    assert set_in("(s (cat n t (setr a *) (to (getr a))))") == {"anywhere": "A"}
    assert set_in("(s (cat n t (sendr d *) (to s)))") == {"anywhere": "D"}

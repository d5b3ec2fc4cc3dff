from atn_core.analysis.topology import Topology
from atn_core.lisp.values import sym
from tests.support import grammar_from

GRAMMAR = """
    (s (push np t (to s/np)) (jump nowhere t))
    (s/np (and (cat v t) (cat adv t (to end))))
    (np (cat n t (to end)))
    (end (pop t t))
"""


def test_a_network_is_the_defined_states_of_one_level():
    members = Topology(grammar_from(GRAMMAR)).members(sym("S"))
    assert list(map(str, members)) == ["S", "S/NP", "END"]


def test_a_shared_state_belongs_to_the_nearest_entry():
    assert Topology(grammar_from(GRAMMAR)).entry_of(sym("END")) is sym("NP")

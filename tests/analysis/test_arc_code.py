from atn_core.analysis.arc_code import EVERY_REGISTER, read_code, register_bits
from atn_core.analysis.topology import Topology
from atn_core.lisp.values import sym
from tests.support import grammar_from


def code_of(actions):
    """What an arc with these actions does, and the bit of the register A."""
    grammar = grammar_from(f"(s (cat n t {actions} (to s))) (defun keep (x) (setr a x))")
    code = read_code(grammar.written_arcs[0], Topology(grammar))
    return code, register_bits(grammar)[sym("A")]


def test_a_read_counts_only_before_the_arc_sets_the_register():
    code, a = code_of("(print (getr a)) (setr a 1)")
    assert code.reads == a
    assert code_of("(setr a 1) (print (getr a))")[0].reads == 0


def test_a_function_that_is_passed_on_counts_as_called():
    code, a = code_of("(mapc #'keep '(1))")
    assert code.sets == a


def test_an_unknown_function_of_no_arguments_may_set_anything():
    assert code_of("(unknown)")[0].sets == EVERY_REGISTER
    assert code_of("(unknown 1)")[0].sets == 0

import pytest

from atn_core.lisp.values import sym
from atn_core.pruning.skeleton import NoSkeletonError, Skeleton
from tests.support import parser_from

OTHERS = "(end (pop t t)) (word (wrd w t (to end))) (defun leave () (jump end))"


def skeleton_of(text, dialect="planes"):
    parser = parser_from(f"{text} {OTHERS}", dialect=dialect)
    return Skeleton(parser.program, parser.traits)


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("(s (wrd a t (to (getr next))))", "planes"),
        ("(s (wrd a t (to next))) (setq next 'end)", "planes"),
        ("(s (wrd a t (pushatn word) (to end)))", "planes"),
        ("(s (wrd a t (push word)))", "woods"),
        ("(defarc more (and (wrd a t) more)) (defstate s more)", "planes"),
        ("(s (call word * t r (to end)))", "gatn"),
        ("(s (wrd a t (to end 'w)))", "gatn"),
        ("(s (cat n t (jump end)))", "gatn"),
        ("(s (push word t (jump end)))", "gatn"),
        ("(s (wrd a t (to end) (setr next *)))", "gatn"),
        ("(s (wrd a t (setr next *)))", "gatn"),
    ],
)
def test_there_is_none_where_code_decides(text, dialect):
    with pytest.raises(NoSkeletonError):
        skeleton_of(text, dialect)


@pytest.mark.parametrize(
    ("arcs", "first"),
    [
        ("(push word t (to end)) (wrd a t (to nowhere))", ["w"]),
        ("(do x t (setr a 1)) (wrd a t (to end))", ["a"]),
        ("(push word t)", ["w"]),
        ("(phrase ((a nil)) t (to word))", ["((a nil))", "w"]),
        ("(push word (or (getr a) (jump end)) (to end))", None),
        ("(push word (leave) (to end))", None),
        ("(push s t (to end)) (wrd a t (to end))", None),
    ],
)
def test_the_arcs_that_can_read_the_first_word(arcs, first):
    found = skeleton_of(f"(s {arcs})").first_arcs(sym("S"))
    assert (found and [arc.source.label.text for arc in found]) == first

"""The bridge and the table take a Configuration apart, and must each answer for every field."""

import pytest

from atn_core.compiler.bridge import Bridge, _regs_of
from atn_core.engine.configuration import Configuration, Held, Level, Lift
from atn_core.lisp.values import T, sym
from atn_core.pruning.table import Table
from tests.support import parser_from

X = sym("X")
#: Why a field may be lost when a state is entered. A new field is either kept, or explained here.
LOST_BY_BOTH = {
    **dict.fromkeys(["arc", "sense", "held", "phrase_end"], "the next arc sets it"),
    **dict.fromkeys(["has_consumed", "pops_on_return"], "it lasts for one arc"),
    "weight": "compiled states never run with weights, and a weighted table counts from its entry",
    "commitments": "arriving at a state ends them",
    "record": "a sentence with a conjunction is neither compiled nor pruned",
    "suspends": "the bridge acts on it first, and a grammar that suspends has no table",
    **dict.fromkeys(["idle", "frame", "trail"], "the interpreter's record of its own search"),
}
LOST_BY_TABLE = {**LOST_BY_BOTH, "star": "a grammar whose POPs see it has no table"}


@pytest.fixture
def parser():
    return parser_from(
        "(s (push e t (sendr x t) (hold t 'n) (to e)))"
        "(e (wrd a (eq $x 'b) (liftr x t) (to e)) (vir n t (to e)) (pop t t))"
    )


@pytest.fixture
def first(parser):
    state = parser.start_state()
    return Configuration(
        state, parser.reader.link(parser.reader.split("a"))[0], Level(0, state, None)
    )


def changed(field, at, parser):
    values = {
        "state": parser.start_state("e"),
        "word": at.word.next[0],
        "level": Level(1, at.state, at),
        "registers": {X: T},
        "sends": {X: T},
        "hold": (Held(sym("N"), T, None, 0),),
        "lifts": (Lift(X, T, 1),),
        "star": X,
    }
    assert field in values, f"bridge.py and table.py must keep {field}, or it must be explained"
    other = at.copy()
    setattr(other, field, values[field])
    return other


@pytest.mark.parametrize("field", sorted({*Configuration.__slots__} - {*LOST_BY_BOTH}))
def test_a_field_passes_through_a_compiled_state(field, first, parser):
    at = changed(field, first, parser)
    level = (None, at.level, None, at.level.depth, -1)
    back = Bridge._configuration(None, at.state, at.word, _regs_of(at), at.hold, level)
    assert getattr(back, field) == getattr(at, field) != getattr(first, field)


@pytest.mark.parametrize("field", sorted({*Configuration.__slots__} - {*LOST_BY_TABLE}))
def test_a_field_tells_entries_of_the_table_apart(field, first, parser):
    table = Table(None, parser.searcher.compiled._relevance, sees_levels=False)
    assert (
        table._key(changed(field, first, parser)) != table._key(first) == table._key(first.copy())
    )


def test_a_copy_has_every_field(first):
    for field in Configuration.__slots__:
        setattr(first, field, object())
    twin = first.copy()
    assert all(getattr(twin, field) is getattr(first, field) for field in Configuration.__slots__)

from collections.abc import Iterator, Sequence

from atn_core.analysis.topology import Topology
from atn_core.lint.action_shapes import is_never_nil
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import in_case_of, replace
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registers import SETTING, Registers
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Operator, Role
from atn_core.lisp.values import STAR, Value
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind, Use

_MATCHING = WORD_LABELS | {Label.HELD}


@rule("nullr-never-true", Severity.WARNING)
def nullr_never_true(grammar: Grammar) -> Iterator[Finding]:
    """In PLANES, NULLR tests a register that is never set to NIL, so it is never true.

    There NULLR is true only of a register that has been set to NIL, not of one that was never set.
    Write `(null (getr name))`, or give the register a default of NIL.

    Bad:

    ```lisp
    (defstate s (cat det (nullr det) (setr det *) (to s))
                (pop (getr det)))
    ```

    Good:

    ```lisp
    (defstate s (cat det (null (getr det)) (setr det *) (to s))
                (pop (getr det)))
    ```
    """
    registers = analysis(Registers, grammar)
    if grammar.dialect.nullr_when_unset or not registers.can_tell:
        return
    tests = [use for use in grammar.uses[Kind.READ] if use.logic is Logic.IS_EMPTY]
    tests = [use for use in tests if use not in registers.after_opaque_calls]
    if not tests:
        return
    unset = set(registers.unset_reads)
    excused = _may_be_nil({use.name for use in tests}, grammar) | survey(grammar).hidden
    for use in tests:
        if use in unset and use.name in registers.misspellings:
            continue
        if use.call and (use in unset or use.name not in excused):
            arguments = use.call.span.source.text[use.call.items[0].end : use.call.end]
            text = in_case_of(use.call.text, "(null (getr") + arguments + ")"
            message = f"NULLR is never true here, as {use.name} is never set to NIL; write {text}"
            yield Finding(
                use.call.span, message, (replace(f"Change to {text}", use.call.span, text),)
            )


def _may_be_nil(names: set[Value], grammar: Grammar) -> set[Value]:
    found = set()
    for piece in survey(grammar).pieces.values():
        arcs: Sequence[Arc | None] = piece.arcs or [None]
        for arc in arcs:
            for use in arc.uses if arc else piece.uses:
                is_new = use.name in names and use.name not in found
                if is_new and use.kind in SETTING and _may_set_nil(use, arc, grammar):
                    found.add(use.name)
    defaults = (pair for network in grammar.networks for pair in network.default_registers)
    return found | {
        name for name, value in defaults if not (value.symbol or is_never_nil(value, grammar))
    }


def _may_set_nil(use: Use, arc: Arc | None, grammar: Grammar) -> bool:
    if use.kind is Kind.UPDATE or use.by is None:
        return False
    if use.call is None or len(use.call.items) < 3:
        return True
    value = use.call.items[2]
    if isinstance(use.by, Operator) and use.by.role(1) is Role.DATUM:
        return value.value is None and not value.items
    if arc and arc.control is Control.DESCEND and not arc.form and value.symbol is STAR:
        return _may_pop_nil(arc.target, grammar)
    star_is_set = bool(arc and arc.type and arc.type.label in _MATCHING)
    return not is_never_nil(value, grammar, star_is_set)


def _may_pop_nil(entry: Value, grammar: Grammar) -> bool:
    """A register or `*` that is popped is taken to hold what the network matched."""
    topology = analysis(Topology, grammar)
    arcs = (arc for state in topology.members(entry) for arc in topology.arcs_of(state))
    values = (arc.label for arc in arcs if arc.control is Control.POP and arc.label)
    return any(value.value is None and not value.items for value in values)

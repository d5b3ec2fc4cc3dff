"""What a fix must know of the rest of the grammar before it may call itself safe."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

from atn_core.analysis.topology import Topology
from atn_core.lint.diagnostic import Diagnostic, Fix, Severity
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Effect, Role
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.indirect import Indirection
from atn_core.model.uses import Kind, Use
from atn_core.syntax.source import Source

_LASTING = Effect.PRINTS | Effect.PERSISTS | Effect.STEERS
_CALLING = (Kind.CALL, Kind.FUNCTION)


class Safety:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._indirection = Indirection(grammar)
        self._topology = Topology(grammar)

    @cached_property
    def is_repeatable(self) -> bool:
        """Whether searching on from one configuration twice must go the same way twice."""
        grammar, indirection = self._grammar, self._indirection
        if indirection.opening(Kind.FUNCTION) or not grammar.has_all_parts:
            return False
        once = {code.node for code in grammar.code}
        uses = [use for use in indirection.calls if use.node not in once]
        effects = self._effects(uses + grammar.uses[Kind.FUNCTION])
        for node, kind in indirection.quoted.items():
            effects |= self._effect_of(node.value) if kind is Kind.FUNCTION else Effect.NONE
        return not effects & _LASTING

    def may_change_path(self, arc: Arc) -> bool:
        """Whether the arcs after this one may see other registers than it saw."""
        arcs = [self._grammar.resolve(each) for each in self._grammar.resolve(arc).walk()]
        if all(each.type and each.type.needs_destination for each in arcs):
            return False
        uses = [use for each in arcs for use in self._topology.uses_of(each)]
        is_hidden = any(use.node in self._indirection.macro_calls for use in uses)
        return is_hidden or bool(self._effects(uses) & (Effect.PATH | Effect.CALLS))

    def is_surely_unbound(self, name: Value) -> bool:
        """Whether reading this variable, which nothing is seen to set, must stop the parse."""
        return self._sees_every_error and name not in self._bound_unseen

    @cached_property
    def _sees_every_error(self) -> bool:
        indirection = self._indirection
        operators = filter(None, {use.operator for use in indirection.calls})
        catches = any(each.logic is Logic.CATCHES or each.takes(Role.HANDLER) for each in operators)
        return self._grammar.has_all_parts and not (catches or indirection.opening(Kind.VARIABLE))

    @cached_property
    def _bound_unseen(self) -> set[Value]:
        indirection = self._indirection
        names = {node.value for node, kind in indirection.quoted.items() if kind is Kind.VARIABLE}
        uses = (use for each in indirection.macro_calls.values() if each for use in each[1])
        return names | {use.name for use in uses if use.kind is Kind.ASSIGN}

    def _effects(self, uses: Iterable[Use]) -> Effect:
        effects = Effect.NONE
        for use in uses:
            if use.kind in _CALLING:
                effects |= use.operator.effects if use.operator else self._effect_of(use.name)
        return effects

    def _effect_of(self, name: Value) -> Effect:
        """The grammar's own functions count by the calls in them. An unknown may do anything."""
        if name in self._grammar.functions:
            return Effect.NONE
        operator = find_operator(str(name), self._grammar.dialect.operators)
        return operator.effects if operator else ~Effect.NONE


def distrusting_errors(found: list[Diagnostic]) -> list[Diagnostic]:
    """No fix is safe inside a form that is itself an error, since its meaning is not known."""
    spans: dict[Source, list[tuple[int, int]]] = {}
    for each in found:
        if each.severity is Severity.ERROR and not any(fix.is_safe for fix in each.fixes):
            spans.setdefault(each.span.source, []).append((each.span.start, each.span.end))
    # For each start in order, the furthest end so far.
    reach = {
        source: list(accumulate(sorted(own), lambda a, b: (b[0], max(a[1], b[1]))))
        for source, own in spans.items()
    }

    def judged(fix: Fix) -> Fix:
        for (source, start, end), _ in fix.edits if fix.is_safe else ():
            index = bisect_right(reach.get(source, []), start, key=lambda pair: pair[0])
            if index and end < reach[source][index - 1][1]:
                return fix._replace(is_safe=False)
        return fix

    return [each._replace(fixes=tuple(map(judged, each.fixes))) for each in found]

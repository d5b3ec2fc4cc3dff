"""What is known of a whole grammar before any state is compiled."""

from __future__ import annotations

from functools import cached_property

from atn_core.analysis.effects import Trait, Traits
from atn_core.compiler import action_rules, lisp_rules
from atn_core.compiler.expressions import Language
from atn_core.compiler.helpers import Helpers
from atn_core.compiler.source import Names
from atn_core.engine.program import RunState
from atn_core.engine.runtime import Runtime
from atn_core.lisp.values import Symbol
from atn_core.model.uses import Kind
from atn_core.pruning.skeleton import NoSkeletonError, Skeleton


class Plan:
    """Features that a grammar does not use get no code."""

    def __init__(self, runtime: Runtime, traits: Traits) -> None:
        self.program = runtime.program
        self.dialect = runtime.dialect
        self.traits = traits
        self.names = Names()
        self.helpers = Helpers(traits)
        uses = self.program.grammar.uses
        is_unknown = Trait.UNKNOWN in traits.whole
        self.holds = Trait.HOLDS in traits.whole
        self.language = Language(
            runtime,
            lisp_rules.VALUES | action_rules.VALUES,
            lisp_rules.TESTS | action_rules.TESTS,
            self.helpers.call,
            None if is_unknown else {use.name for use in uses[Kind.ASSIGN]},
            traits.keeps_state,
        )

    @cached_property
    def skeleton(self) -> Skeleton | None:
        """None also where the grammar has effects, since nothing may then be cut off."""
        if self.traits.has_effects:
            return None
        try:
            return Skeleton(self.program, self.traits)
        except NoSkeletonError:
            return None

    @cached_property
    def descends_directly(self) -> bool:
        """Whether a PUSH needs no record of its caller, and no SENDR can be waiting for it."""
        grammar = self.program.grammar
        direct = {action for arc in grammar.written_arcs for action in arc.before}
        # On a buffer, what is sent and not taken down at once becomes a register.
        waiting = not self.dialect.input.rewrites and any(
            use.call not in direct for use in grammar.uses[Kind.SEND]
        )
        return not waiting and Trait.SEES_LEVELS not in self.traits.whole

    def lifted_from(self, callee: RunState) -> list[Symbol]:
        """The registers that a network may lift."""
        uses, topology = self.program.grammar.uses[Kind.LIFT], self.traits.topology
        if uses and self.skeleton:
            arcs = [a for state in topology.members(callee.name) for a in topology.arcs_of(state)]
            uses = [use for arc in arcs for use in topology.uses_of(arc) if use.kind is Kind.LIFT]
        return list(dict.fromkeys(use.name for use in uses))

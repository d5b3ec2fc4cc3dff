"""What a grammar's code can do, which decides how freely its search may be rearranged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from enum import Flag, auto
from functools import cache, cached_property
from itertools import pairwise

from atn_core.analysis.topology import Topology
from atn_core.engine.runtime import PARSE_TREES, VARIABLES
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.function_types import FUNCTION_TYPES
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import (
    BACKQUOTE,
    FUNCTION,
    LAMBDA,
    QUOTE,
    SPLICE,
    STAR,
    UNQUOTE,
    T,
    Value,
    sym,
)
from atn_core.model.grammar import JOINER, Arc, Grammar
from atn_core.model.indirect import designators, given_for
from atn_core.model.uses import Kind, Use
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Node


class Trait(Flag):
    NONE = 0
    LOOKS = auto()  # at the word, the registers or anything else of the path
    CHANGES_PATH = auto()  # sets a register, holds something, or ends the arc
    HOLDS = auto()
    PRINTS = auto()
    PERSISTS = auto()
    CUTS = auto()  # FAIL beyond the arc, POP!, or a SELECT that waits on another state
    DIVERTS = auto()  # PUSHATN, RESUME, SUSPEND and Woods's PUSH action
    SEES_BACK = auto()
    SEES_LEVELS = auto()
    SEES_ALL_REGISTERS = auto()
    UNKNOWN = auto()  # EVAL, macros and computed functions, which could do anything
    REDEFINES = auto()  # a function that it calls may not be the one that is written


EFFECTS = Trait.PRINTS | Trait.PERSISTS | Trait.UNKNOWN
STARS = (STAR, sym("**"))
_OF_EFFECT = {
    Effect.LOOKS: Trait.LOOKS,
    Effect.SEES_BACK: Trait.SEES_BACK,
    Effect.PATH: Trait.CHANGES_PATH,
    Effect.LEAVES: Trait.CHANGES_PATH,
    Effect.PRINTS: Trait.PRINTS,
    Effect.PERSISTS: Trait.PERSISTS,
    Effect.DEFINES: Trait.REDEFINES,
}
_OF_VARIABLE = {
    **dict.fromkeys(VARIABLES, Trait.LOOKS),
    **dict.fromkeys(["STACK", "POPSTACK", "ARC-STACK"], Trait.LOOKS | Trait.SEES_LEVELS),
    **dict.fromkeys(["ALIST", "HOLD"], Trait.LOOKS | Trait.SEES_ALL_REGISTERS),
    "ALIST-STACK": Trait.LOOKS | Trait.SEES_ALL_REGISTERS | Trait.SEES_LEVELS,
}
# Taken for granted of any code that cannot be seen through.
_OF_UNKNOWN = Trait.HOLDS | Trait.SEES_BACK | Trait.SEES_LEVELS
# Too costly to take for granted, so such code has them only if the grammar names what it needs.
_IF_MENTIONED = Trait.CUTS | Trait.DIVERTS | Trait.SEES_ALL_REGISTERS | Trait.REDEFINES
_SATISFIES = sym("SATISFIES")


class Traits:
    """Errs on the safe side: code that cannot be seen through has every trait.

    `redefined` names the functions that loading has made other than as they are written.
    """

    def __init__(
        self,
        grammar: Grammar,
        redefined: Set[Value] = frozenset(),
        meets_interrupts: bool = True,
        leaves_arcs: bool = False,
    ) -> None:
        self.grammar = grammar
        self.redefined = redefined
        #: Empty for sentences that have none of their words.
        self.interrupts = grammar.interrupts if meets_interrupts else []
        #: The search makes moves that no arc declares, as it does at a conjunction.
        self.leaves_arcs = leaves_arcs or grammar.dialect.interpreter is not None
        self.topology = Topology(grammar)
        self._walker = Walker(grammar.dialect.operators, grammar.dialect.bare_registers)
        self._of_functions: dict[Value, Trait] = {}

    @cached_property
    def whole(self) -> Trait:
        """Of all that can run during a parse."""
        grammar, traits = self.grammar, Trait.NONE
        for arc in grammar.written_arcs:
            traits |= self.of_uses(u for u in arc.uses if not self._only_chooses_trees(u, arc))
            if arc.control is Control.FAIL or (arc.type and arc.type.is_final) or self.waits(arc):
                traits |= Trait.CUTS
        for owners in (grammar.networks, self.interrupts):
            traits |= self.of_uses(use for owner in owners for use in owner.uses)
        if grammar.conjunction and JOINER in grammar.functions:
            traits |= self.of_function(JOINER) & (EFFECTS | Trait.SEES_BACK)
        if self.leaves_arcs:
            traits |= Trait.DIVERTS
        if Trait.UNKNOWN in traits:
            traits |= _OF_UNKNOWN | (self._of_mentions() & _IF_MENTIONED)
        return traits

    @property
    def has_effects(self) -> bool:
        """Whether searching differently, or twice, could show."""
        return bool(self.whole & EFFECTS)

    @property
    def keeps_state(self) -> bool:
        """Whether one sentence can change what a later one gives."""
        return bool(self.whole & (Trait.PERSISTS | Trait.UNKNOWN))

    @property
    def may_prune(self) -> bool:
        """Whether a path that cannot end in a parse may be left untried."""
        steers = self.whole & (Trait.CUTS | Trait.DIVERTS)
        return not (self.has_effects or steers or self.interrupts)

    def waits(self, arc: Arc) -> bool:
        """Whether it is a choice that is known to be made only after other states have run."""
        if arc.control is not Control.CHOOSE:
            return False
        slow = {Control.SEQUENCE}
        if not self.grammar.dialect.input.arrives_on_descent:
            slow.add(Control.DESCEND)
        inner = [self.grammar.resolve(each) for each in arc.walk() if each is not arc]
        return any(each.control in slow or (each.name and each.inner) for each in inner)

    def of_form(self, form: Node) -> Trait:
        return self.of_uses(self._uses_in(form))

    def of_uses(self, uses: Iterable[Use]) -> Trait:
        traits = Trait.NONE
        for use in uses:
            traits |= self._of_use(use)
            if self.topology.is_helper(use):
                traits |= self.of_function(use.name)
        return traits

    def of_function(self, name: Value) -> Trait:
        if name not in self._of_functions:
            traits = Trait.NONE
            for code in self.topology.functions_under(name):
                traits |= self._of_expansions(code.node) if code.is_macro else Trait.NONE
                for use in code.uses:
                    traits |= Trait.NONE if use.node is code.node else self._of_use(use)
            self._of_functions[name] = traits
        return self._of_functions[name]

    def mentions(self, form: Node) -> Iterator[Value]:
        """The registers that evaluating `form` may read, and `*` if it may read that."""
        uses, nodes = self._uses_in(form), [form]
        for name in {use.name for use in uses if self.topology.is_helper(use)}:
            for code in self.topology.functions_under(name):
                uses += code.uses
                nodes.append(code.node)
        # What an arc has put in front of the input is both `*` and the current word.
        rewrites = self.grammar.dialect.input.rewrites
        sees_star = Effect.SEES_STAR | (Effect.SEES_WORD if rewrites else Effect.NONE)
        for use in uses:
            operator = use.operator
            if use.kind is Kind.FUNCTION:
                operator = self.grammar.dialect.operator(use.name)
            if use.kind in (Kind.READ, Kind.UPDATE, Kind.VARIABLE):
                yield use.name
            elif operator and operator.takes(Role.MIXED):
                yield from (node.symbol for node in use.node.walk() if node.symbol)
            if operator and operator.effects & sees_star:
                yield STAR
        yield from (STAR for node in nodes for each in node.walk() if each.symbol in STARS)

    @cached_property
    def pops_see_star(self) -> bool:
        """On a buffer, a POP arc finds in `*` whatever the arc before it left there."""
        if not self.grammar.dialect.input.rewrites:
            return False
        pops = [arc for arc in self.grammar.written_arcs if arc.control is Control.POP]
        forms = [form for arc in pops for form in (arc.label, arc.test, *arc.actions) if form]
        is_unseen = bool(self.whole & (Trait.UNKNOWN | Trait.SEES_ALL_REGISTERS))
        return is_unseen or any(STAR in self.mentions(form) for form in forms)

    def _uses_in(self, form: Node) -> list[Use]:
        self._walker.form(form, None, form)
        return self._walker.take()

    def _of_use(self, use: Use) -> Trait:
        """Without those of the function, if it is one of the grammar's."""
        if use.kind is Kind.CALL or use.kind is Kind.FUNCTION:
            return self._of_calling(use)
        if use.kind is Kind.ASSIGN:
            return Trait.CHANGES_PATH if use.name is STAR else Trait.PERSISTS
        if use.kind is Kind.VARIABLE:
            may_be_register = Trait.LOOKS if self.grammar.dialect.bare_registers else Trait.NONE
            return _OF_VARIABLE.get(use.name.name, may_be_register)
        return Trait.LOOKS if use.kind is Kind.READ else Trait.NONE

    def _of_calling(self, use: Use) -> Trait:
        if use.name in self.redefined:
            return Trait.UNKNOWN | Trait.REDEFINES
        if code := self.grammar.functions.get(use.name):
            # The uses inside a macro's arguments are known only where those look like calls.
            is_notation = code.is_macro and any(n.items and not n.head for n in use.node.walk())
            return Trait.UNKNOWN if is_notation else Trait.NONE
        if use.kind is Kind.FUNCTION:
            return self._of_function_value(use.name)
        return self._of_call(use.operator, use.node) if use.operator else Trait.UNKNOWN

    def _of_function_value(self, name: Value) -> Trait:
        operator = self.grammar.dialect.operator(name)
        if operator is None or name in self.redefined or Effect.CALLS in operator.effects:
            return Trait.UNKNOWN
        return _of_operator(operator)

    def _of_call(self, operator: Operator, call: Node) -> Trait:
        """What its operator could do, less what these arguments rule out."""
        traits, arguments = _of_operator(operator), call.items[1:]
        if not operator.effects and not operator.special:
            return traits
        roles = [operator.role(index) for index in range(len(arguments))]
        if operator.logic is Logic.ASSIGNS and _are_variables(arguments, roles):
            traits &= ~Trait.PERSISTS  # a global variable shows as a use of its own
        if operator.logic is Logic.PRINTS_UNLESS_NIL and arguments and _is_nil(arguments[0]):
            traits &= ~Trait.PRINTS
        if operator.logic is Logic.PUTS_PROPERTY and _is_plain_indicator(arguments, roles):
            traits &= ~Trait.REDEFINES
        if operator.control is Control.FAIL and all(
            str(where.unquoted.value) == "ARC" for where in arguments
        ):
            traits &= ~Trait.CUTS
        if operator.control is Control.SUSPEND and not any(a.unquoted.symbol for a in arguments):
            traits &= ~Trait.CUTS
        if Role.LEVEL in roles:
            traits |= Trait.SEES_LEVELS
        if operator.logic is Logic.READS and len(arguments) > 2:
            traits |= Trait.UNKNOWN  # the test that follows a level is quoted
        if Role.MIXED in roles:
            traits |= self._of_notation(call)
        if Role.LOOP in roles and any(map(_may_step_by_function, pairwise(arguments))):
            traits |= Trait.UNKNOWN
        if operator.logic is Logic.TESTS_TYPES:
            traits |= Trait.UNKNOWN if any(n.head is _SATISFIES for n in call.walk()) else traits
        elif Effect.CALLS in operator.effects:
            traits |= self._of_functions_given(operator, call)
        return traits

    def _of_notation(self, call: Node) -> Trait:
        """Variables inside a notation of its own are not among the uses."""
        traits = Trait.LOOKS if self.grammar.dialect.bare_registers else Trait.NONE
        for node in call.walk():
            traits |= _OF_VARIABLE.get(str(node.symbol), Trait.NONE)
        return traits

    def _of_functions_given(self, operator: Operator, call: Node) -> Trait:
        if not given_for(Role.CALLED, operator, call) and not operator.keywords:
            return Trait.UNKNOWN
        arguments = call.items[1:]
        keys = arguments[len(operator.parameters) :: 2] if operator.keywords else ()
        if not all(str(key.symbol).startswith(":") for key in keys):
            return Trait.UNKNOWN
        traits = Trait.NONE
        for _, node in designators(operator, call):
            name = node.unquoted.symbol if node.head is QUOTE else None
            if name in self.grammar.functions:
                # Nothing else that looks into functions would follow a quoted name.
                is_plain = not self.grammar.functions[name].uses[1:] and name not in self.redefined
                traits |= Trait.NONE if is_plain else Trait.UNKNOWN
            elif name:
                is_blind = not self._of_function_value(name)
                traits |= Trait.NONE if is_blind else Trait.UNKNOWN
            elif node.head is not FUNCTION and node.head is not LAMBDA:
                traits |= Trait.UNKNOWN
        return traits

    def _of_expansions(self, macro: Node) -> Trait:
        """What a macro's expansions can do, judged by every name that its template mentions."""
        if not _is_template(macro):
            return Trait.UNKNOWN
        traits = Trait.LOOKS | Trait.CHANGES_PATH | Trait.SEES_ALL_REGISTERS | Trait.SEES_LEVELS
        for name in {node.symbol for node in macro.items[-1].walk() if node.symbol}:
            operator = self.grammar.dialect.operator(name)
            if name in self.grammar.functions or name in self.redefined:
                return Trait.UNKNOWN
            if operator and operator.effects & _BEYOND_A_TEMPLATE:
                return Trait.UNKNOWN
            traits |= _of_operator(operator) if operator else Trait.NONE
        heads = {node.head for node in macro.items[-1].walk() if node.head} - {UNQUOTE, SPLICE}
        return traits if all(map(self.grammar.dialect.operator, heads)) else Trait.UNKNOWN

    def _of_mentions(self) -> Trait:
        """Of all that unseen code could come to run: any call, and any other name in the files."""
        grammar, traits = self.grammar, Trait.NONE
        loaded = {code.node for code in grammar.code}
        judged = {arc.node.items[0] for arc in grammar.written_arcs if arc.node.items}
        for use in grammar.uses[Kind.CALL]:
            if use.operator and Effect.NAMES not in use.operator.effects:
                judged.add(use.node.items[0])
                traits |= Trait.NONE if use.node in loaded else self._of_calling(use)
        nodes = (node for d in grammar.documents for form in d.forms for node in form.walk())
        for name in {node.symbol for node in nodes if node not in judged}:
            traits |= _OF_VARIABLE.get(str(name), Trait.NONE)
            if operator := grammar.dialect.operator(name):
                makes_any = Effect.NAMES in operator.effects
                traits |= _IF_MENTIONED if makes_any else _of_operator(operator)
        return traits

    def _only_chooses_trees(self, use: Use, arc: Arc) -> bool:
        """GATN grammars turn tree mode on with their very first arc, which every search takes."""
        if use.name is not PARSE_TREES or use.kind is not Kind.ASSIGN:
            return False
        is_sure = arc.test is not None and arc.test.symbol is T and use.call in arc.actions
        is_on = use.call is not None and use.call.items[-1].symbol is T
        is_first = self.grammar.arcs.get(self.grammar.start, [])[:1] == [arc]
        return is_sure and is_on and is_first and arc.control is Control.STAY


_BEYOND_A_TEMPLATE = (
    Effect.LEAVES | Effect.STEERS | Effect.PRINTS | Effect.PERSISTS | Effect.CALLS | Effect.NAMES
)


@cache
def _of_operator(operator: Operator) -> Trait:
    """All that any call of it could do, apart from the functions that it is given."""
    traits = Trait.HOLDS if operator.takes(Role.HELD) else Trait.NONE
    for effect, trait in _OF_EFFECT.items():
        if effect in operator.effects:
            traits |= trait
    if Effect.STEERS in operator.effects:
        traits |= Trait.CUTS if operator.control is Control.FAIL else Trait.DIVERTS
    if operator.control is Control.SUSPEND:
        traits |= Trait.CUTS  # given a PUSH, it takes that level's choices off the stack
    return traits


def _are_variables(arguments: Sequence[Node], roles: Sequence[Role]) -> bool:
    return all(
        node.symbol
        for index, (node, role) in enumerate(zip(arguments, roles, strict=True))
        if role is Role.PLACE or (role is Role.ASSIGNMENTS and index % 2 == 0)
    )


def _is_plain_indicator(arguments: Sequence[Node], roles: Sequence[Role]) -> bool:
    is_constant = bool(arguments) and (roles[-1] is Role.DATUM or arguments[-1].head is QUOTE)
    return is_constant and arguments[-1].unquoted.symbol not in FUNCTION_TYPES


def _may_step_by_function(words: tuple[Node, Node]) -> bool:
    word, step = words
    is_seen = step.head is FUNCTION or step.head is LAMBDA or type(step.value) is int
    return str(word.symbol).lstrip(":") == "BY" and not is_seen


def _is_nil(form: Node) -> bool:
    return form.value is None and not form.items


def _is_template(macro: Node) -> bool:
    """Whether a macro is one backquote that only has its parameters put in, and never as a head."""
    parameters, *body = macro.items[2:]
    body = [form for form in body if type(form.value) is not str]
    if len(body) != 1 or body[0].head is not BACKQUOTE or any(p.is_list for p in parameters.items):
        return False
    return not any(
        (node.items and node.items[0].head in (UNQUOTE, SPLICE))
        or (node.head in (UNQUOTE, SPLICE) and node.items[-1].symbol is None)
        for node in body[0].walk()
    )

"""What a grammar's code can do, which decides how freely its search may be rearranged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from enum import Flag, auto
from functools import cached_property
from itertools import pairwise

from atn_core.engine.runtime import PARSE_TREES, VARIABLES
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import BACKQUOTE, FUNCTION, LAMBDA, QUOTE, SPLICE, STAR, UNQUOTE, T, Value
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.topology import Topology
from atn_core.model.uses import Kind, Use
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Node


class Trait(Flag):
    NONE = 0
    LOOKS = auto()  # at the word, the registers or anything else of the path
    CHANGES_PATH = auto()  # sets a register, holds something, or ends the arc
    PRINTS = auto()
    PERSISTS = auto()
    CUTS = auto()  # FAIL beyond the arc, POP!, or a SELECT that waits on another state
    DIVERTS = auto()  # PUSHATN, RESUME, SUSPEND and Woods's PUSH action
    SEES_LEVELS = auto()
    SEES_ALL_REGISTERS = auto()
    UNKNOWN = auto()  # EVAL, macros and computed functions, which could do anything


EFFECTS = Trait.PRINTS | Trait.PERSISTS | Trait.UNKNOWN
_OF_EFFECT = {
    Effect.LOOKS: Trait.LOOKS,
    Effect.PATH: Trait.CHANGES_PATH,
    Effect.LEAVES: Trait.CHANGES_PATH,
    Effect.PRINTS: Trait.PRINTS,
}
_OF_VARIABLE = {
    **dict.fromkeys(VARIABLES, Trait.LOOKS),
    **dict.fromkeys(["STACK", "POPSTACK", "ARC-STACK"], Trait.LOOKS | Trait.SEES_LEVELS),
    **dict.fromkeys(["ALIST", "HOLD"], Trait.LOOKS | Trait.SEES_ALL_REGISTERS),
    "ALIST-STACK": Trait.LOOKS | Trait.SEES_ALL_REGISTERS | Trait.SEES_LEVELS,
}
_OF_MENTION = {
    "FAIL": Trait.CUTS,
    **dict.fromkeys(["PUSHATN", "RESUME", "SUSPEND"], Trait.DIVERTS),
    **_OF_VARIABLE,
}
STARS = ("*", "**")
_BLIND_TO_STAR = {
    *("GETR", "NULLR", "CAT", "GETF", "GETFEAT", "CHECKF", "BUILDQ", "OVERLAP", "DISJOINT"),
    *("NEXTWRD", "NEXTWRDS", "LASTWRD", "INPUT-MARK", "ENDOFSENTENCE"),
}
# The compiler must know of each use of the first two, and the others could make any name.
_UNSEEN_IN_MACROS = {"HOLD", "SENDR", "INTERN", "READ-FROM-STRING", "IMPLODE", "READLIST", "PACK"}
_FUNCTION_PARAMETERS = ("function", "predicate", "test", "key")
_FUNCTION_KEYWORDS = (":TEST", ":TEST-NOT", ":KEY")


class Traits:
    """Errs on the safe side: code that cannot be seen through has every trait."""

    def __init__(self, grammar: Grammar, meets_interrupts: bool = True) -> None:
        self.grammar = grammar
        #: Empty for sentences that have none of their words.
        self.interrupts = grammar.interrupts if meets_interrupts else []
        self.topology = Topology(grammar)
        self._walker = Walker(grammar.dialect.operators, grammar.dialect.bare_registers)
        self._functions: dict[Value, list[Value]] = {}
        self._own: dict[Value, Trait] = {}

    @cached_property
    def whole(self) -> Trait:
        """Of all that can run during a parse."""
        grammar, traits = self.grammar, Trait.NONE
        for arc in grammar.written_arcs:
            traits |= self.of_uses(u for u in arc.uses if not self._only_chooses_trees(u, arc))
            if arc.kind in ("POP!", "FAIL") or (arc.kind == "SELECT" and self.waits(arc)):
                traits |= Trait.CUTS
        for owners in (grammar.networks, self.interrupts):
            traits |= self.of_uses(use for owner in owners for use in owner.uses)
        if Trait.UNKNOWN in traits:
            traits |= Trait.SEES_LEVELS
            for name in self._mentioned_names() & _OF_MENTION.keys():
                traits |= _OF_MENTION[name]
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

    def waits(self, select: Arc) -> bool:
        """Whether a SELECT knows that it has committed only after other states have run."""
        inner = [self.grammar.resolve(arc) for arc in select.walk() if arc is not select]
        kinds = ("AND",) if self.grammar.dialect.has_buffer else ("AND", "PUSH")
        return any(arc.kind in kinds or (arc.name and arc.inner) for arc in inner)

    def of_function(self, name: Value) -> Trait:
        traits = Trait.NONE
        for each in self.functions_under(name):
            if each not in self._own:
                code = self.grammar.functions[each]
                own = self._of_expansions(code.node) if code.is_macro else Trait.NONE
                for use in code.uses:
                    if use.node is not code.node:
                        own |= self._of_use(use)
                self._own[each] = own
            traits |= self._own[each]
        return traits

    def _of_expansions(self, macro: Node) -> Trait:
        """What a macro's expansions can do, judged by every name that its definition mentions."""
        traits = Trait.LOOKS | Trait.CHANGES_PATH | Trait.SEES_ALL_REGISTERS
        if str(macro.head) != "DEFMACRO" or macro.items[-1].head is not BACKQUOTE:
            return Trait.UNKNOWN
        for node in (node for form in macro.items[2:] for node in form.walk()):
            # A call whose operator is filled in could be of anything.
            is_built = node.items and node.items[0].head in (UNQUOTE, SPLICE)
            if node.symbol is None and not is_built:
                continue
            name = str(node.symbol)
            operator = find_operator(name, self.grammar.dialect.operators)
            if is_built or node.symbol in self.grammar.functions or name in _UNSEEN_IN_MACROS:
                return Trait.UNKNOWN
            if operator and operator.effects & ~(Effect.LOOKS | Effect.PATH):
                return Trait.UNKNOWN
            traits |= _OF_VARIABLE.get(name, Trait.NONE)
        return traits | Trait.SEES_LEVELS

    def functions_under(self, name: Value) -> list[Value]:
        """A function of the grammar's, and all of them that it can call."""
        if name not in self._functions:
            names = self._functions[name] = [name]
            for each in names:
                called = [u.name for u in self.grammar.functions[each].uses if self._is_helper(u)]
                names += [callee for callee in dict.fromkeys(called) if callee not in names]
        return self._functions[name]

    def of_uses(self, uses: Iterable[Use]) -> Trait:
        traits = Trait.NONE
        for use in uses:
            traits |= self._of_use(use)
            if self._is_helper(use):
                traits |= self.of_function(use.name)
        return traits

    def uses_in(self, form: Node) -> list[Use]:
        self._walker.form(form, "", form)
        return self._walker.take()

    def mentions(self, form: Node) -> Iterator[Value]:
        """The registers that evaluating `form` may read, and `*` if it may read that."""
        uses, nodes = self.uses_in(form), [form]
        for helper in {use.name for use in uses if self._is_helper(use)}:
            for name in self.functions_under(helper):
                uses += self.grammar.functions[name].uses
                nodes.append(self.grammar.functions[name].node)
        for use in uses:
            if use.kind in (Kind.READ, Kind.UPDATE, Kind.VARIABLE):
                yield use.name
            elif use.operator and any(p.role is Role.MIXED for p in use.operator.parameters):
                yield from (node.symbol for node in use.node.walk() if node.symbol)
            looks = use.operator and Effect.LOOKS in use.operator.effects
            if looks and use.name.name not in _BLIND_TO_STAR:
                yield STAR
        yield from (STAR for node in nodes for each in node.walk() if str(each.symbol) in STARS)

    @cached_property
    def pops_see_star(self) -> bool:
        """In GATN a POP arc finds in `*` whatever the arc before it left there."""
        if not self.grammar.dialect.has_buffer:
            return False
        pops = [arc for arc in self.grammar.written_arcs if arc.kind == "POP"]
        forms = [form for arc in pops for form in (arc.label, arc.test, *arc.actions) if form]
        is_unseen = bool(self.whole & (Trait.UNKNOWN | Trait.SEES_ALL_REGISTERS))
        return is_unseen or any(STAR in self.mentions(form) for form in forms)

    def _is_helper(self, use: Use) -> bool:
        return use.kind in (Kind.CALL, Kind.FUNCTION) and use.name in self.grammar.functions

    def _of_use(self, use: Use) -> Trait:
        """Without those of the function, if it is one of the grammar's."""
        if self._is_helper(use):
            # The uses inside a macro's arguments are known only where those look like calls.
            is_macro = self.grammar.functions[use.name].is_macro
            is_notation = is_macro and any(n.items and not n.head for n in use.node.walk())
            return Trait.UNKNOWN if is_notation else Trait.NONE
        if use.kind is Kind.CALL:
            return self._of_call(use.operator, use.node) if use.operator else Trait.UNKNOWN
        if use.kind is Kind.FUNCTION:
            return self._of_function_value(use.name)
        if use.kind is Kind.ASSIGN:
            return Trait.CHANGES_PATH if use.name.name == "*" else Trait.PERSISTS
        if use.kind is Kind.VARIABLE:
            may_be_register = Trait.LOOKS if self.grammar.dialect.bare_registers else Trait.NONE
            return _OF_VARIABLE.get(use.name.name, may_be_register)
        return Trait.LOOKS if use.kind is Kind.READ else Trait.NONE

    def _of_function_value(self, name: Value) -> Trait:
        operator = find_operator(name.name, self.grammar.dialect.operators)
        if operator is None:
            return Trait.UNKNOWN
        calls_its_arguments = Effect.CALLS in operator.effects and not operator.keywords
        return Trait.UNKNOWN if calls_its_arguments else self._of_effects(operator)

    def _of_effects(self, operator: Operator) -> Trait:
        traits = Trait.PERSISTS if Effect.PERSISTS in operator.effects else Trait.NONE
        for effect, trait in _OF_EFFECT.items():
            if effect in operator.effects:
                traits |= trait
        return traits

    def _of_call(self, operator: Operator, call: Node) -> Trait:
        traits, name, arguments = self._of_effects(operator), operator.name, call.items[1:]
        if not operator.effects and not operator.special:
            return traits
        roles = [operator.role(index) for index in range(len(arguments))]
        places = [
            node
            for index, (node, role) in enumerate(zip(arguments, roles, strict=True))
            if role is Role.PLACE or (role is Role.ASSIGNMENTS and index % 2 == 0)
        ]
        if places and all(place.symbol for place in places) and name[:3] not in ("DEF", "REM"):
            traits &= ~Trait.PERSISTS  # a global variable shows as a use of its own
        if name == "FORMAT" and arguments and arguments[0].text.upper() == "NIL":
            traits &= ~Trait.PRINTS
        if name == "FAIL":
            is_local = not arguments or str(arguments[0].unquoted.value) == "ARC"
            traits |= Trait.NONE if is_local else Trait.CUTS
        elif Effect.STEERS in operator.effects:
            traits |= Trait.DIVERTS
        if Role.LEVEL in roles or (name == "GETR" and len(arguments) > 1):
            traits |= Trait.SEES_LEVELS
            # The test of NEAREST is quoted, so its uses are not known.
            traits |= Trait.UNKNOWN if name == "GETR" and len(arguments) > 2 else Trait.NONE
        if Role.MIXED in roles:
            traits |= self._of_notation(call)
        if Effect.CALLS in operator.effects:
            traits |= self._of_functions_given(operator, arguments)
        return traits

    def _of_notation(self, call: Node) -> Trait:
        """Variables inside LOOP and its like are not among the uses."""
        traits = Trait.LOOKS if self.grammar.dialect.bare_registers else Trait.NONE
        for node in call.walk():
            traits |= _OF_VARIABLE.get(node.symbol.name, traits) if node.symbol else traits
        return traits

    def _of_functions_given(self, operator: Operator, arguments: Sequence[Node]) -> Trait:
        positional = [
            node
            for node, parameter in zip(arguments, operator.parameters, strict=False)
            if parameter.name in _FUNCTION_PARAMETERS
        ]
        if not positional and not operator.keywords:
            return Trait.UNKNOWN
        pairs = pairwise(arguments)
        traits = Trait.NONE
        for node in positional + [v for key, v in pairs if str(key.symbol) in _FUNCTION_KEYWORDS]:
            name = node.unquoted.symbol if node.head is QUOTE else None
            if name in self.grammar.functions:
                # Nothing else that looks into functions would follow a quoted name.
                is_plain = not self.grammar.functions[name].uses[1:]
                traits |= Trait.NONE if is_plain else Trait.UNKNOWN
            elif name:
                traits |= self._of_function_value(name)
            elif node.head is not FUNCTION and node.head is not LAMBDA:
                traits |= Trait.UNKNOWN
        return traits

    def _only_chooses_trees(self, use: Use, arc: Arc) -> bool:
        """GATN grammars turn tree mode on with their very first arc, which every search takes."""
        if use.name is not PARSE_TREES or use.kind is not Kind.ASSIGN or arc.kind != "JUMP":
            return False
        is_sure = arc.test is not None and arc.test.symbol is T and use.call in arc.actions
        is_on = use.call is not None and use.call.items[-1].symbol is T
        return is_sure and is_on and self.grammar.arcs.get(self.grammar.start, [])[:1] == [arc]

    def _mentioned_names(self) -> set[str]:
        forms = [form for document in self.grammar.documents for form in document.forms]
        return {node.symbol.name for form in forms for node in form.walk() if node.symbol}

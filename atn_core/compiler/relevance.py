"""Which values can decide whether a path succeeds.

Most registers only collect a tree. Two paths that differ in nothing else will fare alike, so the
work done for one serves the other.
"""

from __future__ import annotations

from enum import IntEnum

from atn_core.compiler.traits import STARS, Trait, Traits
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc
from atn_core.syntax.tree import Node

#: The place that stands for every held item. The other places are registers and popping arcs.
HELD = "the hold list"
_STORES = {"SETR", "SENDR", "LIFTR", "ADDR", "ADDL"}


class Need(IntEnum):
    NOTHING = 0
    TRUTH = 1  # only whether it is NIL
    VALUE = 2


class Relevance:
    def __init__(self, traits: Traits) -> None:
        self._traits = traits
        self._grammar = grammar = traits.grammar
        self.needs: dict[object, Need] = {}
        #: The forms whose values reach each place, each with the arc whose `*` it sees.
        self._sources: dict[object, list[tuple[Node, Arc | None]]] = {}
        self._pending: list[tuple[Node, Need, Arc | None]] = []
        for arc in grammar.written_arcs:
            self._read_arc(arc)
        for network in grammar.networks:
            self._pending += [(form, Need.VALUE, None) for _, form in network.default_registers]
        while self._pending:
            self._follow(*self._pending.pop())

    def _read_arc(self, arc: Arc) -> None:
        if arc.test:
            self._pending.append((arc.test, Need.TRUTH, arc if arc.kind == "VIR" else None))
        for action in arc.before:
            self._read_action(action, None)
        for action in arc.actions:
            self._read_action(action, arc)
        if arc.kind in ("POP", "POP!") and arc.label:
            self._flow(arc, arc.label, None)

    def _read_action(self, action: Node, arc: Arc | None) -> None:
        name, arguments = self._built_in(action), action.items[1:]
        if name in _STORES and arguments and arguments[0].symbol and arguments[0].text != "*":
            for argument in arguments[1:]:
                self._flow(arguments[0].symbol, argument, arc)
            if len(arguments) > 2 and not self._grammar.dialect.has_buffer:
                self._pending.append((arguments[2], Need.VALUE, arc))
        elif name == "HOLD" and (held := self._held_form(action)):
            self._flow(HELD, held, arc)
            self._pending += [(other, Need.VALUE, arc) for other in arguments if other is not held]
        elif name in ("PROGN", "!") and all(argument.is_list for argument in arguments):
            for argument in arguments:
                self._read_action(argument, arc)
        elif name in ("IF", "WHEN", "UNLESS", "COND"):
            for clause in [c.items for c in arguments] if name == "COND" else [arguments]:
                self._pending += [(test, Need.TRUTH, arc) for test in clause[:1]]
                for consequence in clause[1:]:
                    self._read_action(consequence, arc)
        elif name in ("AND", "OR") and arguments:
            self._pending += [(test, Need.TRUTH, arc) for test in arguments[:-1]]
            self._read_action(arguments[-1], arc)
        else:
            self._pending.append((action, Need.VALUE, arc))

    def _held_form(self, hold: Node) -> Node | None:
        """The constituent of a HOLD whose category is given as a quoted name."""
        first_two = hold.items[1:3]
        forms = [node for node in first_two if node.unquoted is node or not node.unquoted.symbol]
        return forms[0] if len(first_two) == 2 and len(forms) == 1 else None

    def _flow(self, place: object, form: Node, arc: Arc | None) -> None:
        if Trait.CHANGES_PATH in self._traits.of_uses(self._traits.uses_in(form)):
            self._pending.append((form, Need.VALUE, arc))
        else:
            self._sources.setdefault(place, []).append((form, arc))

    def _require(self, place: object, need: Need) -> None:
        if need > self.needs.get(place, Need.NOTHING):
            self.needs[place] = need
            self._pending += [(form, need, arc) for form, arc in self._sources.get(place, ())]

    def _follow(self, form: Node, need: Need, arc: Arc | None) -> None:
        """The value of `form` matters this much; so, then, does what it is made from."""
        name, arguments = self._built_in(form), form.items[1:]
        if name in ("GETR", "NULLR") and 0 < len(arguments) < 3 and arguments[0].symbol:
            self._pending += [(level, Need.VALUE, arc) for level in arguments[1:]]
            self._read(arguments[0].symbol, Need.TRUTH if name == "NULLR" else need, arc)
        elif form.symbol:
            self._read(form.symbol, need, arc)
        elif name in ("NOT", "NULL") or (name in ("AND", "OR") and need is Need.TRUTH):
            self._pending += [(argument, Need.TRUTH, arc) for argument in arguments]
        elif need is Need.VALUE or not self._is_never_nil(form):
            for symbol in self._traits.mentions(form):
                self._read(symbol, Need.VALUE, arc)

    def _read(self, symbol: Value, need: Need, arc: Arc | None) -> None:
        if str(symbol) not in STARS:
            self._require(symbol, need)
        elif arc and arc.kind == "VIR":
            self._require(HELD, need)
        elif arc and arc.kind == "PUSH":
            topology = self._traits.topology
            for state in topology.members(arc.target):
                for popping in topology.arcs_of(state):
                    self._require(popping, need)

    def _is_never_nil(self, form: Node, depth: int = 0) -> bool:
        if Trait.CHANGES_PATH in self._traits.of_uses(self._traits.uses_in(form)):
            return False
        if form.head in self._grammar.functions and depth < 5:
            definition = self._grammar.functions[form.head].node
            return len(definition.items) == 4 and self._is_never_nil(definition.items[3], depth + 1)
        name, first = self._built_in(form), form.items[1] if form.items[1:] else form
        if name == "BUILDQ":
            return first.head is not None and first.head.name not in ("@", "+", "#", *STARS)
        # GATN's flat mode makes NIL of a list of NILs.
        return (
            name in ("LIST", "CONS") and first is not form and not self._grammar.dialect.has_buffer
        )

    def _built_in(self, form: Node) -> str:
        return form.head.name if form.head and form.head not in self._grammar.functions else ""

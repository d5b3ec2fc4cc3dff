"""Which values can decide whether a path succeeds.

Most registers only collect a tree. Two paths that differ in nothing else will fare alike, so the
work done for one serves the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

from atn_core.compiler.traits import STARS, Trait, Traits
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code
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
        self._entered: set[tuple[Code | Node, Need, Arc | None]] = set()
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
        elif (body := self._body(action, Need.NOTHING, arc)) is not None:
            for statement in body:
                self._read_action(statement, arc)
        else:
            self._pending.append((action, Need.VALUE, arc))

    def _held_form(self, hold: Node) -> Node | None:
        """The constituent of a HOLD whose category is given as a quoted name."""
        first_two = hold.items[1:3]
        forms = [node for node in first_two if node.unquoted is node or not node.unquoted.symbol]
        return forms[0] if len(first_two) == 2 and len(forms) == 1 else None

    def _flow(self, place: object, form: Node, arc: Arc | None) -> None:
        if self._changes_path(form):
            self._pending.append((form, Need.VALUE, arc))
        else:
            self._sources.setdefault(place, []).append((form, arc))
            self._pending += [(form, self.needs[place], arc)] if place in self.needs else []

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
        elif name in ("AND", "OR", "IF", "WHEN", "UNLESS", "COND"):
            for clause in [c.items for c in arguments] if name == "COND" else [arguments]:
                # A test's own value is the result where nothing follows it, and always in OR.
                decides = len(clause) > 1 and name != "OR"
                self._pending += [
                    (test, Need.TRUTH if decides else need, arc) for test in clause[:1]
                ]
                self._pending += [(rest, need, arc) for rest in clause[1:]]
        elif (body := self._body(form, need, arc)) is not None:
            self._pending += [(statement, need, arc) for statement in body]
        elif need is Need.VALUE or self._changes_path(form):
            self._read_all(form, arc)
        elif self._is_never_nil(form):
            pass
        elif name in ("BUILDQ", "APPEND") and not self._grammar.dialect.has_buffer:
            stars = [node for node in form.walk() if str(node.symbol) in STARS]
            parts = arguments[name == "BUILDQ" :]
            self._pending += [(part, Need.TRUTH, arc) for part in (*parts, *stars)]
        else:
            self._read_all(form, arc)

    def _read_all(self, form: Node, arc: Arc | None) -> None:
        for symbol in self._traits.mentions(form):
            self._read(symbol, Need.VALUE, arc)

    def _body(self, call: Node, need: Need, arc: Arc | None) -> Sequence[Node] | None:
        """The forms of a plain function that `call` calls; none if they have been gone through."""
        code = self._grammar.functions.get(call.head)
        parameters = code.node.items[2] if code else call
        names = [each.symbol for each in parameters.items]
        is_plain = all(name and name.name[:1] != "&" for name in names) and not parameters.tail
        if code is None or parameters.symbol or not is_plain:
            return None
        # A parameter is a place like a register of the same name.
        for name, argument in zip(names, call.items[1:], strict=False):
            if (argument, Need.NOTHING, arc) not in self._entered:
                self._entered.add((argument, Need.NOTHING, arc))
                self._flow(name, argument, arc)
        is_new = (code, need, arc) not in self._entered
        self._entered.add((code, need, arc))
        return code.node.items[3:] if is_new else ()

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

    def _is_never_nil(self, form: Node) -> bool:
        name, first = self._built_in(form), form.items[1] if form.items[1:] else form
        if name == "BUILDQ":
            return _has_fixed_element(first)
        # GATN's flat mode makes NIL of a list of NILs.
        is_flat = self._grammar.dialect.has_buffer
        return name in ("LIST", "CONS") and first is not form and not is_flat

    def _changes_path(self, form: Node) -> bool:
        return Trait.CHANGES_PATH in self._traits.of_uses(self._traits.uses_in(form))

    def _built_in(self, form: Node) -> str:
        return form.head.name if form.head and form.head not in self._grammar.functions else ""


def _has_fixed_element(template: Node) -> bool:
    if template.head and template.head.name == "@":
        return any(map(_has_fixed_element, template.items[1:]))
    return template.head is not None and template.head.name not in ("+", "#", *STARS)

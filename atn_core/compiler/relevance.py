"""Which values can decide whether a path succeeds.

Most registers only collect a tree. Two paths that differ in nothing else will fare alike, so the
work done for one serves the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from atn_core.compiler.traits import STARS, Trait, Traits
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code
from atn_core.syntax.tree import Node

#: The place that stands for every held item. The other places are registers and popping arcs.
HELD = "the hold list"
_STORES = {"SETR", "SENDR", "LIFTR", "ADDR", "ADDL"}
_SEE_ONLY_THE_HEAD = {"CAR", "FIRST", "ATOM", "CONSP", "LISTP"}
_COMPARISONS = {"EQ", "EQL", "EQUAL", "NEQ", "MEMQ", "MEMBER"}
_MARKS = ("+", "#", *STARS)


class Need(IntEnum):
    NOTHING = 0
    TRUTH = 1  # only whether it is NIL
    HEAD = 2  # a list's first element, or the whole of an atom
    VALUE = 3


class _Source(NamedTuple):
    """A form whose value reaches a place."""

    form: Node
    #: The arc whose `*` it sees.
    arc: Arc | None
    #: It becomes one element of the list there, and so may be its head.
    is_element: bool = False

    def needed(self, need: Need) -> tuple[Node, Need, Arc | None]:
        return self.form, Need.VALUE if self.is_element and need is Need.HEAD else need, self.arc


class Relevance:
    def __init__(self, traits: Traits) -> None:
        self._traits = traits
        self._grammar = grammar = traits.grammar
        self.needs: dict[object, Need] = {}
        self._sources: dict[object, list[_Source]] = {}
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
                self._flow(arguments[0].symbol, argument, arc, name in ("ADDR", "ADDL"))
            if len(arguments) > 2 and not self._grammar.dialect.has_buffer:
                self._pending.append((arguments[2], Need.VALUE, arc))
        elif name == "HOLD" and arguments:
            self._read_hold(arguments, arc)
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

    def _read_hold(self, arguments: Sequence[Node], arc: Arc | None) -> None:
        dialect, held = self._grammar.dialect, arguments[0]
        may_name_first = dialect.name == "woods" and len(arguments) == 2
        if dialect.has_buffer or (may_name_first and _is_quoted_name(held)):
            held = arguments[:2][-1]
        elif not any(map(_is_quoted_name, arguments[1:2])):
            self._pending.append((held, Need.HEAD, arc))  # which may be its category
        self._flow(HELD, held, arc)
        self._pending += [(other, Need.VALUE, arc) for other in arguments if other is not held]

    def _flow(self, place: object, form: Node, arc: Arc | None, is_element: bool = False) -> None:
        if self._changes_path(form):
            self._pending.append((form, Need.VALUE, arc))
        else:
            source = _Source(form, arc, is_element)
            self._sources.setdefault(place, []).append(source)
            self._pending += [source.needed(self.needs[place])] if place in self.needs else []

    def _require(self, place: object, need: Need) -> None:
        if need > self.needs.get(place, Need.NOTHING):
            self.needs[place] = need
            self._pending += [source.needed(need) for source in self._sources.get(place, ())]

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
        elif name in _SEE_ONLY_THE_HEAD and not self._grammar.dialect.has_buffer:
            self._pending += [(argument, Need.HEAD, arc) for argument in arguments]
        elif name in _COMPARISONS and len(arguments) == 2:
            self._pending += [(argument, Need.VALUE, arc) for argument in arguments]
        elif need is Need.HEAD and not self._changes_path(form):
            self._follow_head(form, arc)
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

    def _follow_head(self, form: Node, arc: Arc | None) -> None:
        """Not for GATN, where storing a list may flatten it."""
        name, arguments = self._built_in(form), form.items[1:]
        if name in ("LIST", "CONS") and arguments:
            self._pending.append((arguments[0], Need.VALUE, arc))
        elif not (name == "BUILDQ" and arguments and _has_fixed_head(arguments[0])):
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
    return template.head is not None and template.head.name not in _MARKS


def _has_fixed_head(template: Node) -> bool:
    if template.head and template.head.name == "@":
        return any(map(_has_fixed_head, template.items[1:2]))
    return _has_fixed_element(template)


def _is_quoted_name(form: Node) -> bool:
    return form.unquoted is not form and form.unquoted.symbol is not None

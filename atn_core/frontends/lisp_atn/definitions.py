"""Reads the top-level forms of the Lisp dialects. Any of them may define states in any way."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from atn_core.frontends.front_end import Defines, DefiningForm
from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES
from atn_core.frontends.lisp_atn.arcs import ArcReader, without_comments
from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.frontends.parts import Parts
from atn_core.lexicon.formats import DEFINERS, EVALUATING_DEFINERS
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.values import QUOTE
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import Code, Interrupt, Network, State
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Document, Fault, Form, Node

# Forms that may hold a call of PUSH, POP or AND without being a state.
_CONTAINERS = {"PROGN", "LET", "LET*", "WHEN", "UNLESS", "IF", "COND", "DOLIST", "PROG", "MAPC"}
# Those of every dialect, since a file may be read before its dialect is known.
_DESTINATIONS = {"TO", "TO*", "JUMP"}
_FUNCTION_KINDS = ("EXPR", "FEXPR", "MACRO")
_PASSED_OVER = {
    *("IN-PACKAGE", "DEFPACKAGE", "USE-PACKAGE", "EXPORT", "IMPORT", "SHADOW", "PROVIDE"),
    *("DECLARE", "EVAL-WHEN", "REQUIRE", "LOAD", "FASLOAD", "INCLUDE"),
    *("COMMENT", "SSTATUS", "DOLLARMACRO", "PARSE", "PARSE1", "SHOWATN", "SHOWSTATE", "SHOWWORD"),
    *("PRINT", "PRINC", "PPRINT", "TERPRI", "FORMAT", "GRINDDIC", "EDITATN", "EDITSTATE"),
}


def read_definitions(
    documents: Sequence[Document],
    dialect: Dialect,
    forms: Mapping[str, DefiningForm] = DEFINING_FORMS,
) -> list[Parts]:
    """What a form defines is kept with its block until that is edited."""
    reader, parts = DefinitionReader(dialect, forms), []
    for document in documents:
        for block in document.blocks:
            if block.node:
                if dialect.name not in block.memo:
                    block.memo[dialect.name] = reader.read(block.node)
                parts.append(block.memo[dialect.name])
    return parts


class DefinitionReader:
    def __init__(
        self, dialect: Dialect, forms: Mapping[str, DefiningForm] = DEFINING_FORMS
    ) -> None:
        self._defines = {name: form.defines for name, form in forms.items()}
        self._dialect = dialect
        self._arcs = ArcReader(dialect)
        self._walker = self._arcs.walker

    def read(self, node: Node) -> Parts:
        parts = Parts()
        self._read(node, parts)
        return parts

    def _read(self, node: Node, parts: Parts, may_guess: bool = True) -> None:
        name = node.head.name if node.head else ""
        if name in EVALUATING_DEFINERS and not all(map(_is_constant, node.items[1:])):
            self.code(node, parts)
        elif name in DEFINERS:
            parts.entries.append(node)
        elif reader := _READERS.get(self._defines.get(name)):
            reader(self, node, parts)
        elif name in ("DEFUN", "DEFMACRO"):
            self.code(node, parts)
        elif name in ("SETQ", "SETF", "DEFVAR", "DEFPARAMETER"):
            self._assignment(node, parts)
        elif not node.items or node.items[0].value is None or _is_prefixed(node):
            # Woods's paper puts a whole network in one list.
            if _are_states(node.unquoted.items):
                self._states(node.unquoted.items, parts)
        elif self._is_state(node, name):
            self._state(node, node.items, parts)
        elif name in ("PROGN", "EVAL-WHEN"):
            for item in node.items[1 if name == "PROGN" else 2 :]:
                self._read(item, parts, may_guess=False)
        elif name in _PASSED_OVER:
            parts.passed_over.append(node)
        else:
            is_call = not may_guess or find_operator(name, self._dialect.operators)
            if not is_call and (
                _has_arcs(node) or all(i.head and not _is_prefixed(i) for i in node.items[1:])
            ):
                self._state(node, node.items, parts)
                parts.is_guess = True
            self.code(node, parts)

    def _is_state(self, node: Node, name: str) -> bool:
        """A state may be named WHEN or LIST, and Lisp has a PUSH, a POP and an AND of its own."""
        if name == "COMMENT" or not _has_arcs(node):
            return False
        if any(map(_goes_somewhere, node.items[1:])):
            return True
        if name in _CONTAINERS or name in _PASSED_OVER or name.startswith("DEF"):
            return False
        is_operator = find_operator(name, self._dialect.operators)
        return not is_operator or all(map(_is_arc, without_comments(node.items[1:])))

    def code(self, node: Node, parts: Parts) -> None:
        self._walker.value(node)
        code = Code(node, self._walker.take())
        name, items = node.head.name if node.head else "", node.items
        if name in ("DEFUN", "DEFMACRO") and len(items) > 2:
            code.defines = items[1].items[0] if items[1].items else items[1]
            kinds = {item.text.upper() for item in (items[2], *items[1].items[1:2]) if item.symbol}
            code.is_macro = name == "DEFMACRO" or bool(kinds & {"FEXPR", "MACRO"})
        elif name == "DEFPROP" and len(items) == 4 and items[3].text.upper() in _FUNCTION_KINDS:
            code.defines, code.is_macro = items[1], items[3].text.upper() != "EXPR"
        parts.code.append(code)

    def _state(
        self, node: Node, items: Sequence[Node], parts: Parts, network: Network | None = None
    ) -> None:
        if not items or items[0].unquoted.value is None:
            parts.faults.append(
                ("malformed-arc", Fault(node, "a state needs a name, then its arcs"))
            )
            return
        name = items[0].unquoted
        state = State(name.value, name, node, self._arcs.read_all(items[1:]), network)
        parts.states.append(state)
        if network:
            network.states.append(state)

    def _states(self, nodes: Sequence[Node], parts: Parts, network: Network | None = None) -> None:
        for node in without_comments(nodes):
            is_defined = self._defines.get(str(node.head)) is Defines.STATE
            if node.items and node.items[0].is_list and not _is_prefixed(node.items[0]):
                self._states(node.items, parts, network)
            elif node.head is QUOTE:
                self._states(node.unquoted.items, parts, network)
            elif node.items or node.value is not None:
                self._state(node, node.items[1:] if is_defined else node.items, parts, network)

    def _defstate(self, node: Node, parts: Parts) -> None:
        self._state(node, node.items[1:], parts)

    def _defineg(self, node: Node, parts: Parts) -> None:
        items = node.items[1:]
        if items and items[0].symbol and _has_arcs(Form(node.block, 0, 0, list(items))):
            self._state(node, items, parts)
        else:
            self._states([item for item in items if item.is_list], parts)

    def _defatn(self, node: Node, parts: Parts) -> None:
        if len(node.items) < 2 or node.items[1].value is None:
            parts.faults.append(("malformed-arc", Fault(node.items[0], "DEFATN needs a name")))
            self._states(node.items[1:], parts)
            return
        network = Network(node.items[1], node)
        parts.networks.append(network)
        states = []
        for item in node.items[2:]:
            option = str(item.items[0].value).upper().rstrip("S") if item.items else ""
            if option == "DEFAULT-ARC":
                network.default_arcs += self._arcs.read_all(item.items[1:], may_fall_through=True)
            elif option == "DEFAULT-REGISTER":
                self._default_registers(item, network, parts)
            else:
                states.append(item)
        self._states(states, parts, network)

    def _default_registers(self, option: Node, network: Network, parts: Parts) -> None:
        for pair in option.items[1:]:
            if pair.head is None or len(pair.items) != 2:
                message = "a default register is written (name value)"
                parts.faults.append(("malformed-arc", Fault(pair, message)))
                continue
            name, value = pair.items
            network.default_registers.append((pair.head, value))
            self._walker.note(Kind.SET, pair.head, name, None, pair)
            if not value.symbol:
                self._walker.value(value, None, pair)
        network.uses = [*network.uses, *self._walker.take()]

    def _defarc(self, node: Node, parts: Parts) -> None:
        if len(node.items) != 3 or not node.items[1].symbol:
            parts.faults.append(("malformed-arc", Fault(node.items[0], "write (defarc name arc)")))
            return
        arc = self._arcs.read(node.items[2].unquoted, may_fall_through=True)
        arc.name = node.items[1]
        parts.arcs.append(arc)

    def _definterrupt(self, node: Node, parts: Parts) -> None:
        if len(node.items) != 3:
            message = "write (definterrupt words function)"
            parts.faults.append(("wrong-argument-count", Fault(node.items[0], message)))
            return
        words, function = node.items[1], node.items[2].unquoted
        self._walker.listed(Kind.WORD, words, None, node)
        if function.symbol:
            self._walker.note(Kind.FUNCTION, function.symbol, function, None, node)
        else:
            self._walker.value(function, None, node)
        parts.interrupts.append(Interrupt(words, function, self._walker.take()))

    def _assignment(self, node: Node, parts: Parts) -> None:
        for name, value in zip(node.items[1::2], node.items[2::2], strict=False):
            if name.symbol and value.head is QUOTE:
                parts.constants[name.symbol] = value.unquoted
                if _are_states(value.unquoted.items):
                    self._states(value.unquoted.items, parts)
        self.code(node, parts)

    def _definenetwork(self, node: Node, parts: Parts) -> None:
        # The states that a variable holds are read where it is set.
        self._states([item for item in node.items[1:] if item.head is QUOTE], parts)

    def _loaddict(self, node: Node, parts: Parts) -> None:
        if len(node.items) == 2 and (node.items[1].symbol or node.items[1].head is QUOTE):
            parts.entry_lists.append(node.items[1])
        else:
            self.code(node, parts)

    def _loaddic(self, node: Node, parts: Parts) -> None:
        parts.dictionary_files.append(node)

    def _at_load_time(self, node: Node, parts: Parts) -> None:
        items = list(node.items[1:])
        if len(items) == 1 and items[0].is_list:
            form = items[0]
        else:
            form = Form(node.block, node.read_start, node.read_end, items)
        if form.head and form.head.name == "LEXIN" and form.items[1:2] and form.items[1].value:
            parts.dictionary_files.append(form)
        elif form.head and form.head.name not in _PASSED_OVER:
            self.code(form, parts)


_READERS: dict[Defines | None, Callable[[DefinitionReader, Node, Parts], None]] = {
    Defines.STATE: DefinitionReader._defstate,
    Defines.STATES: DefinitionReader._defineg,
    Defines.STATE_OR_STATES: DefinitionReader._defineg,
    Defines.LISTED_STATES: DefinitionReader._definenetwork,
    Defines.NETWORK: DefinitionReader._defatn,
    Defines.ARC: DefinitionReader._defarc,
    Defines.INTERRUPT: DefinitionReader._definterrupt,
    Defines.LISTED_ENTRIES: DefinitionReader._loaddict,
    Defines.LEXICON_FILE: DefinitionReader._loaddic,
    Defines.CODE: DefinitionReader._at_load_time,
}


def _is_arc(node: Node) -> bool:
    return bool(node.head and node.head.name in ALL_ARC_NAMES)


def _has_arcs(node: Node) -> bool:
    return any(map(_is_arc, node.items[1:]))


def _goes_somewhere(node: Node) -> bool:
    """An arc that ends in TO or JUMP, which no call in Lisp does."""
    last = node.items[-1].head if _is_arc(node) else None
    return bool(last and last.name in _DESTINATIONS)


def _are_states(nodes: Sequence[Node]) -> bool:
    """A table such as `((a (cat det)) (the (cat det)))` has nothing longer than that."""
    states = [node for node in nodes if _has_arcs(node)]
    arcs = (item for state in states for item in state.items[1:] if _is_arc(item))
    return 2 * len(states) >= len(nodes) and any(
        len(arc.items) > 2 or str(arc.head) in ("POP", "JUMP") for arc in arcs
    )


def _is_constant(node: Node) -> bool:
    return node.head is QUOTE or not (node.items or node.symbol)


def _is_prefixed(node: Node) -> bool:
    return isinstance(node, Form) and node.is_prefixed

"""Tells a grammar's own Lisp from the book's compiler, other chapters' code and trial calls."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from atn_core.base.graph_search import reach
from atn_core.frontends.graham.dialect import FORMS, GRAHAM
from atn_core.frontends.graham.word_types import TYPES
from atn_core.lisp.operator import Effect
from atn_core.lisp.values import QUOTE, Value, sym
from atn_core.model.uses import Kind
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Node

#: What the engine does itself, however the file defines it.
_BUILT_IN = {*map(sym, [*FORMS, *GRAHAM.arc_types, *GRAHAM.operators])} - {sym("TO")}
#: Code with one of these runs the book's compiler, or is part of it.
_OF_THE_BOOK = {*map(sym, [*FORMS, "*CONT*", "*PATHS*", "*SENT*", "=BIND", "=VALUES", "CHOOSE"])}
_FUNCTIONS = {*map(sym, ["DEFUN", "DEFMACRO"])}
_VARIABLES = {*map(sym, ["DEFVAR", "DEFPARAMETER", "DEFCONSTANT", "SETQ", "SETF"])}
_DEFSTRUCT = sym("DEFSTRUCT")
#: Property lists are a place that functions share, as a variable is.
_PROPERTIES = {*map(sym, ["GET", "SYMBOL-PLIST"])}


def needed_code(forms: Sequence[Node], nodes: Iterable[Node]) -> set[Node]:
    """The definitions that the nodes or TYPES lead to, and the statements that fill their tables.

    In a file without the book's compiler, a definition that nothing uses yet counts too, unless it
    calls something that lives elsewhere.
    """
    holds_compiler = any(_defined(form) in _BUILT_IN for form in forms)
    forms = [
        f for f in forms if _defined(f) not in _BUILT_IN and _OF_THE_BOOK.isdisjoint(_names(f))
    ]
    definitions: dict[Value, list[Node]] = {}
    for form in forms:
        definitions.setdefault(_defined(form), []).append(form)
    statements = definitions.pop(None, [])

    def led_to(names: Iterable[Value]) -> set[Value]:
        return set(reach(names, lambda n: [m for f in definitions.get(n, ()) for m in _names(f)]))

    names = led_to([TYPES, *(name for node in nodes for name in _names(node))])
    functions = {_defined(form) for form in forms if form.head in _FUNCTIONS}
    tables = names & (definitions.keys() - functions | _PROPERTIES)
    needed = set()
    for form in statements:
        reached = led_to(_names(form))
        fills = not tables.isdisjoint(reached) and any(map(_changes_things, reached))
        if (fills and TYPES not in reached) or _defines_accessors(form, names):
            needed.add(form)
            names |= reached
    if not holds_compiler:
        lacking = {n for n, each in definitions.items() if any(_calls(f) - functions for f in each)}
        names |= {name for name in definitions.keys() - names if lacking.isdisjoint(led_to([name]))}
    return needed.union(*(definitions.get(name, ()) for name in names))


def _calls(form: Node) -> set[Value]:
    """The functions that it names and that are not built in."""
    if (_calls, form) not in form.block.memo:
        walker = Walker(GRAHAM.operators)
        walker.value(form)
        named = (use.name for use in walker.take() if use.kind in (Kind.CALL, Kind.FUNCTION))
        form.block.memo[_calls, form] = {name for name in named if not GRAHAM.operator(name)}
    found: set[Value] = form.block.memo[_calls, form]
    return found


def _defined(form: Node) -> Value:
    is_definition = form.head in _FUNCTIONS or form.head in _VARIABLES
    return form.items[1].symbol if is_definition and form.items[1:] else None


def _names(form: Node) -> set[Value]:
    """The symbols in a form, less its own head and those in quoted lists."""
    if (_names, form) not in form.block.memo:
        names = form.block.memo[_names, form] = set()
        pending = list(form.items[_defined(form) is not None :])
        while pending:
            node = pending.pop()
            names.add(node.symbol)
            if node.head is not QUOTE or node.unquoted.symbol:
                pending += node.items
        names.discard(None)
    found: set[Value] = form.block.memo[_names, form]
    return found


def _changes_things(name: Value) -> bool:
    operator = GRAHAM.operator(name)
    return operator is not None and (Effect.PERSISTS in operator.effects or name in _VARIABLES)


def _defines_accessors(form: Node, names: set[Value]) -> bool:
    if form.head is not _DEFSTRUCT or not form.items[1:]:
        return False
    structure = str(form.items[1].head or form.items[1].symbol)
    return any(f"-{structure}-" in f"-{name}-" for name in names)

"""The places that keep a rename from being sure that it has found every use of a name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from atn_core.base.errors import AtnError
from atn_core.engine.matching import spelling
from atn_core.ide.symbols.grammar_names import sort_of
from atn_core.ide.symbols.index import Index, Owner, defined_name
from atn_core.ide.symbols.mention import Mention, Sort
from atn_core.lexicon.formats import CTGY, feature_name
from atn_core.lisp.operator import LISP, Effect, Operator, Role
from atn_core.lisp.values import LAMBDA, QUOTE, Value, sym
from atn_core.model.uses import Kind
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document, Node

#: What data can come to name. Any data may be compared with a word.
_KINDS = {
    Sort.STATE: Kind.STATE,
    Sort.REGISTER: Kind.READ,
    Sort.FUNCTION: Kind.FUNCTION,
    Sort.VARIABLE: Kind.VARIABLE,
    Sort.CATEGORY: Kind.CATEGORY,
    Sort.FEATURE: Kind.FEATURE,
}
_SORTS = {kind: sort for sort, kind in _KINDS.items()}
#: The parser's variables that give names to the grammar as data.
_REVEALING = {
    "STATE": [Sort.STATE],
    "STACK": [Sort.STATE],
    "POPSTACK": [Sort.STATE],
    "ALIST": [Sort.REGISTER],
    "ALIST-STACK": [Sort.REGISTER],
    "FEATURES": [Sort.FEATURE],
    "ARC": [*_KINDS, Sort.WORD],
    "ARC-STACK": [*_KINDS, Sort.WORD],
}
_ENTRY_PARTS = {"properties", "definition", "entries"}
#: The parameters that hold such names as data, somewhere inside.
_HOLDERS = {
    Sort.FEATURE: {"feature", "features", *_ENTRY_PARTS},
    Sort.CATEGORY: {"category", "categories", *_ENTRY_PARTS},
    Sort.FUNCTION: {"type"},
}
# What these uses match or hold goes on as a value.
_ALSO_DATA = (Kind.WORD, Kind.ROOT, Kind.HOLD)


class Doubts:
    """`found` are the mentions that are to be respelt."""

    def __init__(self, index: Index, sort: Sort, found: Sequence[Mention]) -> None:
        self._index, self._grammar, self._sort = index, index.grammar, sort
        self._indirection = index.indirection
        self._found = {mention.span for mention in found}
        self._nodes = _nodes_of(index.grammar.documents)
        self._kinds = [_KINDS[sort]] if sort in _KINDS else []
        if sort is Sort.REGISTER and index.grammar.dialect.bare_registers:
            self._kinds.append(Kind.VARIABLE)  # a bare name reads either

    def check(self, old: Value, new: Value) -> None:
        """Raises AtnError at the first. Data spelt as the new name could begin to mean it."""
        for name in (old, new):
            for node, reason in self._places(name):
                raise AtnError(f"{name} may be meant here, but {reason}", node.span)
        for node in self._keywords(old):
            raise AtnError(f"{node.value} may stand for a parameter named {old}", node.span)
        for node in self._revealing():
            raise AtnError(f"this may give the name {old} to the grammar as data", node.span)
        for call in self._indirection.calls:
            if call.operator and Effect.NAMES in call.operator.effects and self._opening:
                message = f"the name {old} may be put together here, and {_use_of(self._opening)}"
                raise AtnError(message, call.node.span)

    def _places(self, name: Value) -> Iterator[tuple[Node, str]]:
        grammar = self._grammar
        reads_data = self._opening or self._sort is Sort.WORD
        listed = _nodes_of(grammar.lexicon_documents) if reads_data else []
        nodes = {node: None for node in self._nodes + listed if self._is(node, name)}
        if not nodes:
            return
        for node in self._misread_by_macros(nodes):
            yield node, "a macro decides what it is"
        uses = [use for each in grammar.uses.values() for use in each if use.name == name]
        known = self._found | self._syntax() | {use.span for use in uses}
        unknown = {node: None for node in nodes if node.span not in known}
        for node in self._suspect_parts():
            if node in unknown:
                yield node, "only running the grammar could tell"
        if self._sort is Sort.STATE:
            # A state is preferred to a variable of its name.
            variables = {use.node for use in uses if use.kind is Kind.LOCAL}
            for operator, index, argument in self._arguments():
                if argument in variables and operator.role(index) is Role.STATE:
                    yield argument, "so may a variable"
        if self._sort is Sort.WORD:
            yield from ((node, "it may also be other data") for node in unknown)
        elif self._opening:
            data = [u.node for u in uses if u.kind in _ALSO_DATA and u.span not in self._found]
            reason = f"only a run could tell, as {_use_of(self._opening)}"
            yield from ((node, reason) for node in [*unknown, *data])

    def _is(self, node: Node, name: Value) -> bool:
        if node.value is None:
            return False
        if self._sort is Sort.WORD:
            return spelling(node.value) == spelling(name)
        return bool(
            name == (feature_name(node.value) if self._sort is Sort.FEATURE else node.value)
        )

    @cached_property
    def _opening(self) -> Node | None:
        """A form through which data may come to name a thing of this sort."""
        if not self._kinds:
            return None
        for node in filter(None, map(self._indirection.opening, self._kinds)):
            return node
        for operator, index, argument in self._arguments():
            is_computed = argument.head is not QUOTE and (argument.symbol or argument.items)
            is_holder = operator.role(index) is Role.VALUE and self._holds(operator, index)
            if is_computed and is_holder:
                return argument
        # A list that begins with LAMBDA is a function, however it was made.
        callers = self._indirection.computed.get(Kind.FUNCTION)
        is_made = any(n.head is QUOTE and n.unquoted.symbol is LAMBDA for n in self._nodes)
        return callers[0] if callers and is_made else None

    def _syntax(self) -> set[Span]:
        """The names in definitions, and the words that begin forms which are not calls."""
        grammar = self._grammar
        owners: list[Owner] = [*grammar.definitions, *grammar.networks]
        owners += [*grammar.arc_definitions, *grammar.code]
        nodes = [defined_name(owner) for owner in owners]
        nodes += [arc.node.items[0] for arc in grammar.written_arcs if arc.node.items]
        return {node.span for node in nodes if node}

    def _arguments(self) -> Iterator[tuple[Operator, int, Node]]:
        for call in self._indirection.calls:
            if call.operator and call.operator.parameters:
                for index, argument in enumerate(call.node.items[1:]):
                    yield call.operator, index, argument

    def _holds(self, operator: Operator, index: int) -> bool:
        name = _parameter_name(operator, index)
        is_run = name != "type" or Effect.CALLS in operator.effects
        return is_run and name in _HOLDERS.get(self._sort, ())

    def _suspect_parts(self) -> Iterator[Node]:
        """The nodes that may be code or names, although they are not read as such."""
        grammar, sort, parts = self._grammar, self._sort, list[Node]()
        parts += [code.node for code in grammar.code if code.is_macro]
        parts += [n for n, kind in self._indirection.quoted.items() if kind in self._kinds]
        if sort is Sort.VARIABLE:
            parts += [value for net in grammar.networks for _, value in net.default_registers]
        for operator, index, argument in self._arguments():
            role, is_lisp = operator.role(index), operator.shadows in LISP
            is_defined = role is Role.DATUM and Effect.PERSISTS in operator.effects and is_lisp
            is_test = _parameter_name(operator, index) == "test" and not is_lisp
            if (
                self._holds(operator, index)
                or (is_defined and sort in (Sort.FUNCTION, Sort.VARIABLE))
                or (is_test and argument.head is QUOTE)
                or (role is Role.STATEMENT and argument.symbol and sort is Sort.VARIABLE)
            ):
                parts.append(argument)
        called = {call.node for call in self._indirection.calls}
        for node in self._nodes:
            if node.head is LAMBDA and node.items[2:] and node not in called:
                may_run = node.block.node in called or Kind.FUNCTION in self._indirection.computed
                parts += [node] * may_run
        return (node for part in parts for node in part.walk())

    def _misread_by_macros(self, nodes: dict[Node, None]) -> Iterator[Node]:
        """The arguments that are not in the expansion what they seem to be in the call."""
        for call, known in self._indirection.macro_calls.items():
            given = [node for item in call.items[1:] for node in item.walk() if node in nodes]
            if known is None or not given:
                yield from given
                continue
            copies = Counter(known[0].walk())
            for node in given:
                sorts = [
                    sort_of(self._index, use)
                    for use in known[1]
                    if node is (use.node.items[0] if use.kind is Kind.CALL else use.node)
                ]
                sorts += [_SORTS[kind]] if (kind := self._indirection.quoted.get(node)) else []
                count = sorts.count(self._sort)
                if count < copies[node] if node.span in self._found else count:
                    yield node

    def _keywords(self, name: Value) -> list[Node]:
        """A parameter after &KEY gives its name to the keyword that callers pass."""
        is_bound = any(use.span in self._found for use in self._grammar.uses[Kind.LOCAL])
        keyword = sym(f":{name}")
        return [node for node in self._nodes if node.symbol is keyword] if is_bound else []

    def _revealing(self) -> Iterator[Node]:
        uses, index = self._grammar.uses, self._index
        own = index.variables | (index.registers if self._grammar.dialect.bare_registers else set())
        for use in uses[Kind.VARIABLE]:
            if self._sort in _REVEALING.get(str(use.name), ()) and use.name not in own:
                yield use.node
        if self._sort is Sort.CATEGORY:
            yield from (use.node for use in uses[Kind.FEATURE] if use.name is CTGY)


def _nodes_of(documents: Sequence[Document]) -> list[Node]:
    return [node for document in documents for form in document.forms for node in form.walk()]


def _parameter_name(operator: Operator, index: int) -> str:
    last = operator.parameters[-1]
    if index < len(operator.parameters):
        return operator.parameters[index].name
    return last.name if last.repeats else ""


def _use_of(node: Node) -> str:
    return f"{node.span} takes names from data"

"""Finds the names that a piece of a grammar mentions."""

from __future__ import annotations

import re
from collections.abc import Iterator

from atn_core.examples.reader import examples_in
from atn_core.frontends.front_end import Defines
from atn_core.frontends.registry import front_end_of
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.index import Index, Owner, defined_name
from atn_core.ide.symbols.lexicon_names import contents, entries_in, entry_mentions
from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.lexicon.formats import feature_name
from atn_core.lisp.operator import Role
from atn_core.lisp.values import QUOTE, Value
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import INITIAL_STATE, Arc, Code, Network, State
from atn_core.model.indirect import designators
from atn_core.model.state_names import state_named
from atn_core.model.uses import REGISTER_KINDS, Kind, Use
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document, Node

_SORTS = {
    **dict.fromkeys(REGISTER_KINDS, Sort.REGISTER),
    Kind.STATE: Sort.STATE,
    Kind.VARIABLE: Sort.VARIABLE,
    Kind.ASSIGN: Sort.VARIABLE,
    Kind.LOCAL: Sort.VARIABLE,
    Kind.CALL: Sort.FUNCTION,
    Kind.FUNCTION: Sort.FUNCTION,
    Kind.WORD: Sort.WORD,
    Kind.ROOT: Sort.WORD,
    Kind.CATEGORY: Sort.CATEGORY,
    Kind.FEATURE: Sort.FEATURE,
    Kind.HOLD: Sort.HELD,
    Kind.VIR: Sort.HELD,
    Kind.ARC: Sort.ARC,
}
#: What each of `Index.naming_calls` names.
MENTIONED = {
    Role.STATE: Sort.STATE,
    Role.READ: Sort.REGISTER,
    Role.WORDS: Sort.WORD,
    Role.FUNCTION: Sort.FUNCTION,
}
_WRITING = (REGISTER_KINDS - {Kind.READ}) | {Kind.ASSIGN, Kind.HOLD}
_START = re.compile(r"""(?i)^[; \t]*atn:.*?(?<![\w-])start[ \t]*=[ \t]*["“]?([^\s"”]+)""")
_EXAMPLE_WORD = re.compile(r"\w+(?:['’./-]\w+)*")


def mention_at(cursor: Cursor) -> Mention | None:
    offset = cursor.offset
    for node in cursor.nodes[-2:]:
        # On the mark of `$name`, `'name` or `!word`, the name is meant.
        if len(node.items) == 2 and node.start == offset and node.text[0] in "$'!":
            offset = node.items[1].start
    found = [m for m in _mentions_near(cursor) if m.span.start <= offset <= m.span.end]
    # Where two names touch, the cursor is on the second; `(sendr x)` is first of all a write.
    return max(found, key=lambda mention: mention.span.start, default=None)


def _mentions_near(cursor: Cursor) -> Iterator[Mention]:
    index, nodes = cursor.index, cursor.nodes
    if cursor.comment:
        yield from directive_mentions(cursor.comment)
        if ">>" in cursor.comment.text:
            yield from example_mentions(cursor.document, cursor.offset)
    elif index.is_lexicon(cursor.document):
        for entry in filter(cursor.is_in, entries_in(nodes[0]) if nodes else ()):
            yield from entry_mentions(entry)
    elif nodes:
        for node in nodes:
            if any(node in each.nodes for each in contents(cursor.grammar)):
                yield from entry_mentions(node)
        for row in (e.node for d in cursor.grammar.dictionaries if d.function for e in d.entries):
            if row and row.block is nodes[0].block and cursor.is_in(row):
                yield from entry_mentions(row)
        yield from loader_mentions(index, nodes[0])
        yield from (m for m in declared_mentions(index) if m.span.source is nodes[0].block.source)
        for owner in cursor.owners:
            yield from mentions_in(index, owner)


def mentions_in(index: Index, owner: Owner, only: Value = None) -> Iterator[Mention]:
    """Those of this owner alone, not of the arcs in it; perhaps only those of one name."""
    name = defined_name(owner)
    if name and only in (None, name.value):
        yield Mention(defined_sort(owner), name.value, name.span, Access.DEFINES, owner)
    for use in () if isinstance(owner, State) else owner.uses:
        if use.name is not None and only in (None, use.name) and use.node is not name:
            if mention := _mention(index, owner, use):
                yield mention
            if use.kind is Kind.CALL and use.name in index.naming_calls:
                yield from _named_as_data(index, owner, use)
            if use.kind is Kind.CALL and use.name in index.taking_names:
                yield from _quoted(index, owner, use)


def defined_sort(owner: Owner) -> Sort:
    if isinstance(owner, Code):
        return Sort.FUNCTION if owner.defines else Sort.VARIABLE
    return {State: Sort.STATE, Network: Sort.NETWORK, Arc: Sort.ARC}[type(owner)]


def _mention(index: Index, owner: Owner, use: Use) -> Mention | None:
    span, sort, name = use.span, sort_of(index, use), use.name
    if use.kind is Kind.LOCAL and not (name in index.variables and name in index.specials):
        return None
    if isinstance(owner, Arc) and owner.is_lowered:
        if use.kind is Kind.READ and name in index.grammar.states and use.call:
            span, sort = use.call.span, Sort.STATE  # a network's bare name, in a condition
        elif span.start == span.end:
            return None
    elif span.start == span.end or (use.kind is Kind.CALL and use.node.text[0] != "("):
        return None  # the GETR that `$` stands for, and its like
    elif (
        isinstance(use.by, ArcType)
        and use.by.label is Label.PHRASE
        and span.text[0] + span.text[-1] == "{}"
        and len(span.text) > 2
    ):
        span = Span(span.source, span.start + 1 + (span.text[1] == "."), span.end - 1)
    access = Access.WRITES if use.kind in _WRITING else Access.READS
    name = feature_name(name) if sort is Sort.FEATURE else name
    return Mention(sort, name, span, access, owner, use)


def sort_of(index: Index, use: Use) -> Sort:
    """A bare symbol is a variable, unless a macro gets it or the dialect says otherwise."""
    grammar, name = index.grammar, use.name
    if use.kind is Kind.VARIABLE:
        callee = grammar.functions.get(use.under)
        may_be_quoted = use.under and (callee is None or callee.is_macro)
        if may_be_quoted and name in grammar.states and name not in index.registers:
            return Sort.STATE
        if (may_be_quoted or grammar.dialect.bare_registers) and name in index.registers:
            return Sort.REGISTER
    elif use.kind is Kind.READ and not use.by and name not in index.registers:
        return Sort.VARIABLE if name in index.variables else Sort.REGISTER
    elif use.kind is Kind.STATE and name not in grammar.states and name in index.variables:
        return Sort.VARIABLE
    return _SORTS[use.kind]


def _quoted(index: Index, owner: Owner, call: Use) -> Iterator[Mention]:
    """The function in `(mapcar 'f …)`, the variable in `(boundp 'x)`, and their like."""
    operator = None if call.name in index.grammar.functions else call.operator
    for kind, argument in designators(operator, call.node) if operator else ():
        if argument.head is QUOTE and (name := argument.unquoted.symbol):
            named = feature_name(name) if kind is Kind.FEATURE else name
            yield Mention(_SORTS[kind], named, argument.unquoted.span, owner=owner)


def _named_as_data(index: Index, owner: Owner, call: Use) -> Iterator[Mention]:
    grammar, arguments = index.grammar, call.node.items[1:]
    sort = MENTIONED[index.naming_calls[call.name]]
    if call.operator and call.operator.takes(Role.ASSIGNMENTS):
        pairs = zip(arguments[::2], arguments[1::2], strict=False)
        nodes = [v.unquoted for k, v in pairs if k.symbol is INITIAL_STATE and v.head is QUOTE]
    elif sort is Sort.WORD:
        data = [a.unquoted for a in arguments if a.head is QUOTE or type(a.value) is str]
        members = [m for datum in data for m in datum.members if m.symbol or type(m.value) is str]
        nodes = [m for m in members if m.value and grammar.lexicon.entries(str(m.value))]
    elif sort is Sort.FUNCTION:
        defined = owner.defines if isinstance(owner, Code) else None
        nodes = [node for node in arguments[:1] if defined and node.value is defined.value]
    else:
        known = grammar.states if sort is Sort.STATE else index.registers
        nodes = [n for argument in arguments for n in argument.walk() if n.value in known]
    return (Mention(sort, n.value, n.span, owner=owner) for n in nodes if n.value is not None)


def loader_mentions(index: Index, form: Node) -> Iterator[Mention]:
    """The variable in `(loaddict words)`, which is read without being run."""
    known = front_end_of(index.grammar.dialect).forms.get(str(form.head))
    is_listed = known and known.defines in (Defines.LISTED_STATES, Defines.LISTED_ENTRIES)
    for node in form.items[1:] if is_listed else ():
        if node.symbol:
            yield Mention(Sort.VARIABLE, node.symbol, node.span)


def declared_mentions(index: Index) -> Iterator[Mention]:
    return (Mention(Sort.VARIABLE, node.value, node.span) for node in index.declared if node.symbol)


def directive_mentions(comment: Node) -> Iterator[Mention]:
    """The state in `;; atn: start=…`."""
    if match := _START.match(comment.text):
        start, end = (comment.start + edge for edge in match.span(1))
        yield Mention(Sort.STATE, state_named(match[1]), Span(comment.block.source, start, end))


def example_mentions(document: Document, offset: int | None = None) -> Iterator[Mention]:
    """The words of all the example sentences, or of the one at `offset`."""
    for example in examples_in(document):
        source, start, end = example.sentence_span
        if offset is None or start <= offset <= end:
            for word in _EXAMPLE_WORD.finditer(source.text, start, end):
                yield Mention(Sort.WORD, word[0], Span(source, *word.span()))

"""Where the name under the cursor is defined."""

from __future__ import annotations

from atn_core.engine.matching import spelling
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.lexicon_names import entries_naming, entry_mentions
from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.ide.symbols.references import grammar_mentions, references
from atn_core.lexicon.entries import Entry
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.project.settings import file_key, read_directives
from atn_core.syntax.source import Span

# A category may have tens of thousands of entries, which no list of places can show.
_MOST_PLACES = 50


def definition(cursor: Cursor) -> list[Span]:
    """A register is defined wherever it is set, and a category by the entries that have it."""
    grammar, mention = cursor.grammar, mention_at(cursor)
    if mention is None:
        return _file_named(cursor) if cursor.comment else _by_spelling(cursor)
    sort, name = mention.sort, mention.name
    if sort is Sort.STATE:
        return _states(grammar, name)
    if sort in (Sort.WORD, Sort.CATEGORY, Sort.FEATURE):
        return _in_lexicon(grammar, mention)
    if sort is Sort.REGISTER:
        found = references(cursor.index, mention)
        return [m.span for m in found if m.access is Access.WRITES][:_MOST_PLACES]
    found = list(grammar_mentions(cursor.index, sort, name))
    defining = [m.span for m in found if m.access is Access.DEFINES]
    return defining or [m.span for m in found if m.access is Access.WRITES] or _by_spelling(cursor)


def entries_of_word(grammar: Grammar, word: Value) -> list[Entry]:
    """Its own, or for an inflected form, those of its roots."""
    lexicon = grammar.lexicon
    own = lexicon.entries(word if type(word) is str else spelling(word))
    roots = dict.fromkeys(str(sense.root) for sense in lexicon.lookup_value(word).senses)
    return own or [entry for root in roots for entry in lexicon.entries(root)]


def _states(grammar: Grammar, name: Value) -> list[Span]:
    if grammar.dialect.merges_states:
        return [state.name_node.span for state in grammar.definitions if state.name == name]
    state = grammar.states.get(name)
    return [state.name_node.span] if state else []


def _in_lexicon(grammar: Grammar, mention: Mention) -> list[Span]:
    is_word = mention.sort is Sort.WORD
    if is_word:
        entries = entries_of_word(grammar, mention.name)
    else:
        entries = entries_naming(grammar, mention.sort, mention.name)[:_MOST_PLACES]
    spans = []
    for node in dict.fromkeys(entry.node for entry in entries if entry.node):
        named = (m for m in entry_mentions(node) if m.sort is mention.sort)
        spans += [m.span for m in named if is_word or m.name == mention.name][:1]
    return spans


def _by_spelling(cursor: Cursor) -> list[Span]:
    """A symbol in quoted data or a macro's body may well mean the state or function so named."""
    name = cursor.nodes[-1].symbol if cursor.nodes else None
    function = cursor.grammar.functions.get(name)
    if name is None or cursor.index.is_lexicon(cursor.document):
        return []
    return (
        [function.defines.span] if function and function.defines else _states(cursor.grammar, name)
    )


def _file_named(cursor: Cursor) -> list[Span]:
    """The files that `lexicon=` or `include=` names."""
    settings, _ = read_directives(cursor.source, [])
    keys = {
        file_key(path)
        for path, span in settings.lexicons + settings.includes
        if span and span.start <= cursor.offset <= span.end
    }
    documents = cursor.grammar.documents + cursor.grammar.lexicon_documents
    return [Span(d.source, 0, 0) for d in documents if file_key(d.source.path) in keys]

"""Offers to add the word under the cursor to the lexicon, if it is not there."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.lexicon_names import contents
from atn_core.ide.symbols.mention import Sort
from atn_core.lexicon.editing import NewWord, add_word
from atn_core.lint.diagnostic import Fix
from atn_core.model.uses import Kind

_MOST_CATEGORIES = 4


def word_fixes(cursor: Cursor) -> Iterator[Fix]:
    """For a word of an example. A new word is likeliest to be of the largest categories."""
    grammar, mention = cursor.grammar, mention_at(cursor) if cursor.comment else None
    if mention is None or mention.sort is not Sort.WORD:
        return
    if grammar.lexicon.lookup_value(mention.name).is_known:
        return
    sizes = Counter(dict.fromkeys((use.name for use in grammar.uses[Kind.CATEGORY]), 0))
    for each in contents(grammar):
        sizes.update({name: len(each.by_category.get(name, ())) for name in sizes})
    for category, _ in sizes.most_common(_MOST_CATEGORIES):
        word = NewWord(mention.name, str(category))
        if edit := add_word(grammar.dictionaries, grammar.lexicon_documents, word):
            yield Fix(f"Add {mention.name} to the lexicon as {category}", (edit,))

"""The mentions to mark in one file. An editor asks at each move of the cursor."""

from __future__ import annotations

from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.lexicon_names import entries_naming
from atn_core.ide.symbols.mention import Mention, Sort
from atn_core.ide.symbols.references import grammar_mentions, references

_MOST = 1_000


def highlights(cursor: Cursor, mention: Mention) -> list[Mention]:
    """Of very many, those nearest the cursor."""
    index, sort, name = cursor.index, mention.sort, mention.name
    if sort is Sort.FUNCTION and name not in cursor.grammar.functions:
        return []
    if (
        sort in (Sort.CATEGORY, Sort.FEATURE)
        and len(entries_naming(cursor.grammar, sort, name)) > _MOST
    ):
        found = list({m.span: m for m in [mention, *grammar_mentions(index, sort, name)]}.values())
    else:
        found = references(index, mention)
    here = [each for each in found if each.span.source is cursor.source]
    nearest = sorted(here, key=lambda each: abs(each.span.start - cursor.offset))[:_MOST]
    return sorted(nearest, key=lambda each: each.span.start)

"""What to say about the place under the pointer, in Markdown."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.frontends.registry import front_end_of
from atn_core.ide.english.arcs import read_arc
from atn_core.ide.english.descriptions import describe
from atn_core.ide.english.forms import Phraser
from atn_core.ide.english.markdown import block, code, plain
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.model.dialect import ArcType
from atn_core.syntax.source import Span

_LONGEST_READING = 1_500


class Hover(NamedTuple):
    span: Span
    text: str


def hover(cursor: Cursor) -> Hover | None:
    """Anywhere in an arc, the arc's reading is part of the answer."""
    mention, arc = mention_at(cursor), None if cursor.comment else cursor.arc
    reading = plain(read_arc(arc, cursor.grammar.dialect)[:_LONGEST_READING]) if arc else ""
    if mention and (paragraphs := describe(cursor.index, mention)):
        return _hover(mention.span, [*paragraphs, *(["---", reading] if reading else [])])
    if arc and arc.type:
        return _hover(arc.span, [block(arc.type.signature), reading, "---", *arc_manual(arc.type)])
    if cursor.comment or not cursor.nodes or cursor.index.is_lexicon(cursor.document):
        return None
    front_end, say = front_end_of(cursor.grammar.dialect), Phraser(cursor.grammar.dialect)
    if front_end.explain and (found := front_end.explain(cursor.nodes, say.test)):
        signature, reading = block(found.signature, front_end.name), found.reading
        return _hover(
            found.node.span, [signature, plain(reading[:_LONGEST_READING]), "---", found.doc]
        )
    keyword, *outer = cursor.nodes[:-3:-1]
    form = front_end.forms.get(str(keyword.symbol))
    if form and outer and outer[0].items[0] is keyword:
        return _hover(keyword.span, [block(form.signature), form.doc])
    return None


def arc_manual(arc_type: ArcType) -> list[str]:
    return [f"**{arc_type.name} arc.** {arc_type.doc}", f"For example: {code(arc_type.example)}"]


def _hover(span: Span, paragraphs: list[str]) -> Hover:
    return Hover(span, "\n\n".join(filter(None, paragraphs)))

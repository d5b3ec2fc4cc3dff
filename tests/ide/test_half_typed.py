"""No check or query fails on a file that is being typed."""

import contextlib
import os
import random

import pytest

from atn_core.base.errors import AtnError
from atn_core.ide.completion.complete import complete
from atn_core.ide.features.call_hierarchy import callees, callers, network_at
from atn_core.ide.features.code_lenses import counted_names, runnables
from atn_core.ide.features.definition import definition
from atn_core.ide.features.folding import folds
from atn_core.ide.features.highlights import highlights
from atn_core.ide.features.hover import hover
from atn_core.ide.features.indentation import indentation
from atn_core.ide.features.inlay_hints import hints
from atn_core.ide.features.new_words import word_offers
from atn_core.ide.features.outline import outline
from atn_core.ide.features.rename import rename
from atn_core.ide.features.selection import selections
from atn_core.ide.features.semantic_tokens import tokens
from atn_core.ide.features.sentence_here import entry_at, sentence_at
from atn_core.ide.features.signature_help import signature_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.index import Index
from atn_core.lint.runner import check_grammar
from atn_core.project.loader import load_grammar, load_lexicon
from atn_core.project.store import Store
from atn_core.syntax.files import read_source
from atn_core.syntax.source import Span
from tests.support import GRAMMARS

FILES = sorted(p for p in GRAMMARS.rglob("*") if p.suffix in (".atn", ".hgsl", ".dic", ".lex"))


def index_of(path, text, store):
    store.set_text(str(path), text)
    is_lexicon = path.suffix in (".dic", ".lex")
    return Index(
        load_lexicon(str(path), store) if is_lexicon else load_grammar(str(path), store=store)
    )


def prefix_lengths(text, path):
    """All of a short file's. All of every grammar's take minutes, so ATN_THOROUGH asks for them."""
    if len(text) < 1_000 or (os.environ.get("ATN_THOROUGH") and path.suffix in (".atn", ".hgsl")):
        return range(len(text) + 1)
    return sorted(random.Random(1).sample(range(min(len(text), 20_000)), 25))


def ask_at(cursor):
    """Gives every span in the answers."""
    found, completion = hover(cursor), complete(cursor)
    spans = [*definition(cursor), *selections(cursor), completion.typed, completion.whole]
    for query in (signature_at, sentence_at, entry_at, indentation):
        query(cursor)
    if mention := mention_at(cursor):
        spans += [each.span for each in highlights(cursor, mention)]
    return spans + ([found.span] if found else [])


def ask_about_all(cursor):
    index, document, end = cursor.index, cursor.document, len(cursor.source.text)
    spans = [each.span for each in (*tokens(index, document, 0, end), *runnables(index, document))]
    spans += [hint.slot for hint in hints(index, document, 0, end)] + counted_names(index, document)
    spans += [
        offer.span for offer in word_offers(cursor.grammar, document, Span(cursor.source, 0, end))
    ]
    for item in outline(index, document):
        assert item.name
        assert item.span.start <= item.name_span.start <= item.name_span.end <= item.span.end
    assert all(fold.first < fold.last for fold in folds(document))
    if entry := network_at(cursor):
        spans += [
            s for find in (callers, callees) for at in find(index, entry).values() for s in at
        ]
    with contextlib.suppress(AtnError):
        mention = mention_at(cursor)
        spans += [edit.span for edit in rename(index, mention, "zork")] if mention else []
    return spans


def assert_sound(spans):
    assert all(0 <= start <= end <= len(source.text) for source, start, end in spans)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_end_of_a_prefix(path):
    text, store = read_source(str(path)).text, Store()
    for end in prefix_lengths(text, path):
        index = index_of(path, text[:end], store)
        assert_sound(each.span for each in check_grammar(index.grammar))
        assert_sound(ask_at(Cursor(index, index.document(str(path)), end)))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_around_a_slip(path):
    text, store, chance = read_source(str(path)).text[:6_000], Store(), random.Random(1)
    for _ in range(6):
        at = chance.randrange(len(text))
        slipped = (
            text[:at] + chance.choice(["", *"()'\"|$#{}<; ."]) + text[at + chance.randrange(9) :]
        )
        index = index_of(path, slipped, store)
        cursor = Cursor(index, index.document(str(path)), at)
        assert_sound(ask_at(cursor) + ask_about_all(cursor))

"""Offers to add the unknown words of examples to the lexicon, and to start a lexicon."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from atn_core.analysis.literals import literal_words
from atn_core.base.casing import downcase
from atn_core.examples.reader import examples_in, grammar_examples
from atn_core.examples.words import unknown_in
from atn_core.lexicon.editing import NewWord
from atn_core.lexicon.sentence import SentenceReader
from atn_core.model.grammar import Grammar
from atn_core.netedi.guesser import Guesser
from atn_core.project.settings import LEXICON_EXTENSIONS, beside
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document


class WordOffer(NamedTuple):
    title: str
    words: list[NewWord]
    #: The word of the example that it is for.
    span: Span
    features: list[str]


def word_offers(grammar: Grammar, document: Document, selection: Span) -> Iterator[WordOffer]:
    """For the first unknown word in the selection, or else on its line. The likeliest is first."""
    guesser = Guesser(grammar)
    for example in examples_in(document):
        if not (example.span.start <= selection.end and selection.start <= example.span.end):
            continue
        unknown = unknown_in(example, guesser.reader)
        touched = (
            u for u in unknown if u.span.start <= selection.end and selection.start <= u.span.end
        )
        if word := next(touched, unknown[0] if unknown else None):
            guess = guesser.guesses(example)[word]
            (best, *other_roots), *others = (
                guesser.entries(word.span.text, category) for category in guess.categories
            )
            for new in [best, *(entries[0] for entries in others), *other_roots]:
                form = f", a form of {new.root}" if new.root else ""
                title = f"Add {new.word} to the lexicon as {new.category}{form}"
                features = guess.features if new.category == best.category else []
                yield WordOffer(title, guesser.with_features(new, features), word.span, features)
            return


def unknown_count(grammar: Grammar) -> int:
    """How many different words the examples that must parse lack."""
    reader = SentenceReader(grammar.lexicon, literal_words(grammar))
    examples = (example for example in grammar_examples(grammar) if example.must_parse)
    return len({downcase(u.span.text) for each in examples for u in unknown_in(each, reader)})


def new_lexicon_path(grammar: Grammar) -> str | None:
    """Where the grammar would find a lexicon. None if it has one."""
    if grammar.lexicon_documents or not all(each.built_in for each in grammar.dictionaries):
        return None
    for problem in grammar.problems:
        if problem.rule == "missing-file" and problem.span.text.endswith(LEXICON_EXTENSIONS):
            return beside(problem.span.source.path, problem.span.text.rpartition("=")[2])
    return os.path.splitext(grammar.path)[0] + LEXICON_EXTENSIONS[grammar.dialect.keeps_case]

"""The words of example sentences that the lexicon lacks, and where they stand."""

from __future__ import annotations

import re
from typing import NamedTuple

from atn_core.base.errors import LimitError
from atn_core.examples.reader import Example
from atn_core.lexicon.describing import unknown_words
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lisp.printer import show
from atn_core.syntax.source import Source, Span


class UnknownWord(NamedTuple):
    span: Span
    #: Which of the sentence's tokens it is, counted from 0.
    position: int


def as_example(sentence: str) -> Example:
    """For a sentence that stands in no file."""
    span = Span(Source("sentence", sentence), 0, len(sentence))
    return Example(sentence, True, span, span)


def unknown_in(example: Example, reader: SentenceReader) -> list[UnknownWord]:
    """Leaves out punctuation, which is for the grammar to take and not for the lexicon."""
    try:
        unknown = set(unknown_words(reader, example.sentence))
    except LimitError:
        return []
    source, offset, end = example.sentence_span
    found = []
    for position, lexeme in enumerate(reader.split(example.sentence) if unknown else ()):
        text = show(lexeme.value, escape=False)
        if place := re.compile(re.escape(text), re.IGNORECASE).search(source.text, offset, end):
            offset = place.end()
            if text in unknown and any(map(str.isalpha, text)):
                found.append(UnknownWord(Span(source, *place.span()), position))
    return found

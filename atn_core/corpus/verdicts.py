"""What is kept of one sentence's outcome. It is small, and can be sent between processes."""

from __future__ import annotations

import time
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.corpus.scoring import Score, score
from atn_core.corpus.texts import Sentence
from atn_core.lexicon.describing import unknown_words
from atn_core.lexicon.formats import word_text
from atn_core.parsing.outcome import Status
from atn_core.parsing.parser import Parser


class Verdict(NamedTuple):
    sentence: Sentence
    status: Status
    #: The first parse as printed, or the cause of a limit or an error.
    result: str
    parses: int
    seconds: float
    words: list[str]
    #: Those that the lexicon lacks, and those of them that it cannot even guess.
    unlisted: list[str]
    unknown: list[str]
    score: Score | None

    @property
    def is_parsed(self) -> bool:
        return self.status == "parsed"

    @property
    def is_right(self) -> bool:
        score = self.score
        return self.is_parsed and score is not None and not (score.missed or score.crosses)


def judge(parser: Parser, sentence: Sentence, most: int) -> Verdict:
    """Looks for `most` parses. Trouble after the first leaves the sentence parsed."""
    has_gold = any(word.head for word in sentence.gold)
    began = time.process_time()
    outcome = parser.run(sentence.text, most=most, fragments=has_gold)
    seconds = time.process_time() - began
    try:
        lexemes = parser.reader.split(sentence.text)
        unlisted = unknown_words(parser.reader, sentence.text)
    except AtnError:  # the outcome has it too
        lexemes, unlisted = [], []
    guessed = {
        word_text(lexeme.value) for lexeme in lexemes if lexeme.guess and not lexeme.is_known
    }
    trees = outcome.values[:1] or outcome.fragments or []
    return Verdict(
        sentence,
        "parsed" if outcome.parses else outcome.status,
        outcome.parses[0] if outcome.parses else str(outcome.error or ""),
        len(outcome.parses),
        seconds,
        [word_text(lexeme.value) for lexeme in lexemes],
        unlisted,
        [word for word in unlisted if word not in guessed],
        score(trees, sentence.gold) if has_gold else None,
    )

"""Word interrupts: functions that rewrite the rest of the input when it reaches a word."""

from __future__ import annotations

from collections.abc import Sequence

from atn_core.engine.matching import spelling
from atn_core.engine.runtime import Runtime
from atn_core.errors import LimitError
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word
from atn_core.limits import MAX_WORDS
from atn_core.lisp.values import FUNCTION, Cons, Value, elements, make_list, one_or_many, unquoted


class Interrupts:
    def __init__(self, runtime: Runtime, reader: SentenceReader) -> None:
        self._runtime = runtime
        self._reader = reader
        self.functions: dict[str, Value] = {}
        program = runtime.program
        for interrupt in program.grammar.interrupts:
            function = unquoted(program.value(interrupt.function))
            if type(function) is Cons and function.car is FUNCTION:
                function = elements(function)[-1]
            for word in one_or_many(unquoted(program.value(interrupt.words))):
                self.functions[spelling(word)] = function

    def readings(self, word: Word) -> Sequence[Word]:
        """What the input becomes on advancing to `word`."""
        if not self.functions:
            return (word,)
        readings, pending = [], [word]
        while pending:
            word = pending.pop()
            function = self.functions.get(spelling(word.value)) if word.next else None
            if function is None:
                readings.append(word)
                continue
            rewritten = self._rewrite(word, function)
            # A function that leaves its own word in front has seen it already.
            if rewritten[-1].value == word.value:
                readings += rewritten
            else:
                pending += reversed(rewritten)
        return readings

    def _rewrite(self, word: Word, function: Value) -> tuple[Word, ...]:
        before = [each.value for each in word.remaining()]
        self._runtime.budget.spend(1 + len(before))
        after = elements(self._runtime.call(function, [make_list(before)]))
        if len(after) > MAX_WORDS:
            raise LimitError(f"an interrupt made the sentence longer than {MAX_WORDS:,} words")
        lexemes = [self._runtime.lexicon.lookup_value(value) for value in after]
        return self._reader.link(lexemes, word.position + len(before) - len(after))

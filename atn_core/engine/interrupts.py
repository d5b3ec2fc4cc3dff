"""Word interrupts: functions that rewrite the rest of the input when it reaches a word."""

from __future__ import annotations

from collections.abc import Sequence

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_WORDS
from atn_core.engine.matching import spelling
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word, all_words
from atn_core.lisp.printer import brief
from atn_core.lisp.values import FUNCTION, Cons, Value, elements, make_list, one_or_many, unquoted
from atn_core.syntax.tree import Node


class Interrupts:
    def __init__(self, runtime: Runtime, reader: SentenceReader) -> None:
        self._runtime = runtime
        self._reader = reader
        self.functions: dict[str, Value] = {}
        self._sources: dict[str, Node] = {}
        program = runtime.program
        for interrupt in program.grammar.interrupts:
            function = unquoted(program.value(interrupt.function))
            if type(function) is Cons and function.car is FUNCTION:
                function = elements(function)[-1]
            for word in one_or_many(unquoted(program.value(interrupt.words))):
                self.functions[spelling(word)] = function
                self._sources[spelling(word)] = interrupt.function

    def are_met(self, first: tuple[Word, ...]) -> bool:
        """Whether any reading of the sentence has a word with an interrupt."""
        return any(spelling(word.value) in self.functions for word in all_words(first) if word.next)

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
            front = rewritten[-1]
            if front.value == word.value and front.position <= word.position:
                # The function has left its own word in front, and need not see it again.
                readings.append(front)
            else:
                pending += reversed(rewritten)
        return readings

    def _rewrite(self, word: Word, function: Value) -> tuple[Word, ...]:
        before = [each.value for each in word.remaining()]
        self._runtime.budget.spend(1 + len(before))
        with self._runtime.between_arcs("an interrupt", self._sources[spelling(word.value)].span):
            result = self._runtime.call(function, [make_list(before)])
            if result is not None and type(result) is not Cons:
                raise LispError(f"an interrupt must give a list of words, not {brief(result)}")
        after = elements(result)
        if len(after) > MAX_WORDS:
            raise LimitError(f"an interrupt made the sentence longer than {MAX_WORDS:,} words")
        lexemes = [self._runtime.lexicon.lookup_value(value) for value in after]
        return self._reader.link(lexemes, word.position + len(before) - len(after))

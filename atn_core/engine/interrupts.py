"""Word interrupts: functions that rewrite the rest of the input when it reaches a word."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_WORDS
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.configuration import Configuration
from atn_core.engine.matching import spelling
from atn_core.engine.replay import Replay
from atn_core.engine.runtime import Runtime
from atn_core.engine.search import Search
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word, all_words
from atn_core.lisp.printer import brief
from atn_core.lisp.values import FUNCTION, Cons, Value, elements, make_list, one_or_many, unquoted
from atn_core.syntax.tree import Node

#: A reading, the path that leads to it, and whether its own interrupt has run.
_Rewritten: TypeAlias = tuple[Word, Configuration, bool]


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

    def readings(self, word: Word) -> Iterable[Word]:
        """What the input becomes on advancing to `word`.

        As each is given, the current path has what the interrupts did on the way to it.
        """
        return self._interrupted(word) if self._is_interrupt(word) else (word,)

    def _is_interrupt(self, word: Word) -> bool:
        return bool(self.functions and word.next) and spelling(word.value) in self.functions

    def _interrupted(self, word: Word) -> Iterator[Word]:
        path = self._runtime.path
        pending = [self._rewritten(word, path.copy())]
        while pending:
            found = next(pending[-1], None)
            if found is None:
                pending.pop()
                continue
            reading, at, is_seen = found
            if not is_seen and self._is_interrupt(reading):
                pending.append(self._rewritten(reading, at))
                continue
            path.registers, path.sends, path.lifts = at.registers, at.sends, at.lifts
            path.hold, path.trail, path.suspends = at.hold, at.trail, at.suspends
            self._runtime.current = path
            yield reading

    def _rewritten(self, word: Word, path: Configuration) -> Iterator[_Rewritten]:
        """The function runs once, or once for each way that its PUSHATNs can go."""
        runtime, key = self._runtime, spelling(word.value)
        before = [each.value for each in word.remaining()]
        interpreter, replay = interpreter_for(runtime, self.readings), Replay()
        search = Search(interpreter, len(before))

        @contextmanager
        def running() -> Iterator[None]:
            with runtime.between_arcs("an interrupt", self._sources[key].span):
                runtime.descend, interpreter.replay = search.descend, replay
                yield

        has_more = True
        while has_more:
            runtime.budget.spend(1 + len(before))
            at = runtime.current = path.copy()
            at.word = word
            with running():
                result = runtime.call(self.functions[key], [make_list(before)])
                if result is not None and type(result) is not Cons:
                    raise LispError(f"an interrupt must give a list of words, not {brief(result)}")
            after = elements(result)
            if len(after) > MAX_WORDS:
                raise LimitError(f"an interrupt made the sentence longer than {MAX_WORDS:,} words")
            lexemes = [runtime.lexicon.lookup_value(value) for value in after]
            readings = self._reader.link(lexemes, word.position + len(before) - len(after))
            front = readings[-1]
            if front.value == word.value and front.position <= word.position:
                # The function has left its own word in front, and need not see it again.
                yield front, at, True
            else:
                yield from ((reading, at, False) for reading in readings)
            with running():
                has_more = runtime.budget.nested(replay.advance)

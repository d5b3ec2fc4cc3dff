"""Random sentences that a grammar accepts.

A sentence grows a word at a time. Each word is a guess, which the interpreter then reads with all
the arcs' tests and actions, so a wrong guess costs one word and not a whole sentence.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import inf
from random import Random

from atn_core.base.errors import AtnError, LimitError, LispError
from atn_core.base.limits import Limits
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.configuration import Configuration
from atn_core.engine.search import Search
from atn_core.generation.continuations import END, Guess, Guesser
from atn_core.lexicon.words import Word, end_of_input
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Effect
from atn_core.lisp.values import sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.parsing.parser import Parser
from atn_core.parsing.steps import Steps

#: How much to spend on one new sentence. Effort is counted, so that a seed gives the same
#: sentences on any machine; the clock only stops grammars whose Lisp is very slow.
MAX_EFFORT = 120_000
MAX_SECONDS = 30

_READING = Limits(steps=20_000, seconds=2)
_CHECKING = Limits(steps=300_000, seconds=5)
_EFFORT_OF_A_SENTENCE, _EFFORT_OF_A_LIMIT = 100, 4_000
_REST_OF_SENTENCE = sym("STRING")
_MOST_IDLE, _MOST_READINGS = 100, 12


class NoSentenceError(AtnError):
    """Not one sentence was found."""


def generate(
    grammar: Grammar,
    seed: int = 0,
    shortest: int = 1,
    longest: int = 20,
    start: str | None = None,
) -> Iterator[str]:
    """Different sentences until no more are found. Each is accepted alone, and in this order."""
    steps = generate_in_steps(grammar, seed, shortest, longest, start)
    return (sentence for sentence in steps if sentence is not None)


def generate_in_steps(
    grammar: Grammar,
    seed: int,
    shortest: int,
    longest: int,
    start: str | None,
    should_stop: Callable[[], bool] | None = None,
) -> Iterator[str | None]:
    """`generate`, with None wherever it can be put aside. `should_stop` ends Lisp early."""
    generator = _Generator(grammar, Random(seed), shortest, longest, start, should_stop)
    while (sentence := (yield from generator.another())) is not None:
        yield sentence
    if not generator.found:
        raise NoSentenceError(generator.why_none())


class _Reader(Search):
    """Takes a path on through the words decided so far."""

    def __init__(self, parser: Parser) -> None:
        self.interpreter = interpreter_for(parser.runtime, lambda word: (word,))
        super().__init__(self.interpreter, 0, self._goes_on)
        self._budget = parser.budget
        self._open: Word | None = None
        self.arrived: list[Configuration] = []
        self.effort = 0

    def _goes_on(self, at: Configuration) -> bool:
        self.effort += 1
        # A path inside PUSHATN cannot be taken up again later.
        if at.word is self._open and not self._nesting:
            self.arrived.append(at)
        is_wanted = len(self.arrived) < _MOST_READINGS and at.idle < _MOST_IDLE + at.word.position
        return at.word is not self._open and is_wanted

    def read(self, at: Configuration, undecided: Word | None) -> bool:
        """True if there is a parse. `arrived` gets the paths that reach the `undecided` word."""
        self._open, self.arrived = undecided, []
        self._budget.restart()
        self.begin([at.copy()])
        try:
            return self.step(sys.maxsize) is not None
        finally:
            self._runtime.take_output()


@dataclass
class _Place:
    """A path that has read `words` and waits at a word that is yet to be decided."""

    at: Configuration
    words: tuple[str, ...]
    #: What tests can tell of each word, short of its spelling.
    kinds: tuple[object, ...] = ()
    tries: int = 0
    #: How many guesses running have been made here before.
    repeats: int = 0
    is_spent: bool = False
    guessed: set[Guess] = field(default_factory=set)


class _Generator:
    def __init__(
        self,
        grammar: Grammar,
        random: Random,
        shortest: int,
        longest: int,
        start: str | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._grammar, self._should_stop = grammar, should_stop
        self._random = random
        self._shortest, self._longest, self._start_name = shortest, longest, start
        self._parser = Parser(grammar, "interpreted", _READING, should_stop)
        self._program = self._parser.program
        self._dialogue = Parser(grammar, limits=_CHECKING, should_stop=should_stop)
        self._remembers = self._parser.traits.keeps_state
        self._start = self._parser.start_state(start)
        self._guesser = Guesser(self._program, self._parser.runtime.lexicon, self._start, random)
        # Arcs may also consume what other arcs put on the buffer, so words cannot be counted.
        self._can_count = not grammar.dialect.input.rewrites
        self._looks_ahead = _looks_ahead(grammar)
        self._seen: set[str] = set()
        self._effort = 0
        self._error: AtnError | None = None
        self.found: list[str] = []

    def another(self) -> Steps[str | None]:
        fewest = self._guesser.distances.of(self._start)
        if fewest == inf or (self._can_count and fewest > self._longest):
            return None
        self._effort, deadline, attempt = 0, time.monotonic() + MAX_SECONDS, 0
        while self._effort < MAX_EFFORT and time.monotonic() < deadline:
            attempt += 1
            # Mostly short searches, since a sentence that began badly is best begun again;
            # but ever longer ones between them, for grammars that test only at the end.
            patience = attempt & -attempt
            self._guesser.relish = self._random.choice([1, 3, 8]) if attempt > 1 else 1
            until = min(self._effort + 1_500 * patience, MAX_EFFORT)
            if (sentence := (yield from self._search(until, deadline, patience))) is not None:
                self.found.append(sentence)
                return sentence
        return None

    def _search(self, until: int, deadline: float, patience: int) -> Steps[str | None]:
        usual = min(self._longest, max(self._shortest + 4, self._longest * 2 // 3))
        target = self._random.randint(self._shortest, self._longest if patience > 1 else usual)
        if self._remembers:
            self._parser.reset()
            self._parser.runtime.program = self._program  # whose states the guesser has measured
        reader = _Reader(self._parser)
        try:
            first = next(reader.interpreter.start(self._start, [end_of_input(0)]))
        except LispError as error:
            self._error, self._effort = error, MAX_EFFORT
            return None
        assert isinstance(first, Configuration)
        places, followed = [_Place(first, ())], set[object]()
        until += 20 * target
        while places and self._effort < until and time.monotonic() < deadline:
            yield
            place = places[-1]
            if place.is_spent:
                places.pop()
                continue
            guess = self._guess(place, target, patience)
            words = place.words + guess.words
            self._effort += 1 + len(guess.words) // 2
            place.repeats = place.repeats + 1 if guess in place.guessed else 0
            place.guessed.add(guess)
            is_too_short = guess.is_last and len(words) < self._shortest
            if place.repeats or is_too_short or len(words) > self._longest:
                continue
            if self._read(reader, place, guess):
                if (sentence := self._accepted(words)) is not None:
                    return sentence
                continue
            kinds = place.kinds + tuple(map(self._guesser.vocabulary.kind_of, guess.words))
            for at in self._worth_following(reader.arrived, len(words), target):
                way = (at.state, at.level.depth, words if patience == 2 else kinds)
                if way not in followed:
                    followed.add(way)
                    places.append(_Place(at, words, kinds))
        return None

    def _guess(self, place: _Place, target: int, patience: int) -> Guess:
        room = target - len(place.words)
        place.tries += 1
        place.is_spent = place.tries >= 10 + 4 * patience or place.repeats > 4
        if place.is_spent or (room <= 0 and place.tries == 1):
            return END
        wanted = 1
        if self._looks_ahead and place.tries > 1:
            wanted = self._random.choice([1, 1, 2, 2, 3, 5, self._longest + 1])
        return self._guesser.guess(place.at, place.words, wanted, room, 3 / place.tries)

    def _read(self, reader: _Reader, place: _Place, guess: Guess) -> bool:
        # Paths share the undecided word, so it is filled in where it stands.
        word, lexicon = place.at.word, self._parser.runtime.lexicon
        for text in guess.words:
            following = end_of_input(word.position + 1)
            _become(word, Word(lexicon.lookup(text), word.position, (following,)))
            following.previous, word = word.value, following
        _become(word, end_of_input(word.position))
        reader.effort = 0
        try:
            return reader.read(place.at, None if guess.is_last else word) and guess.is_last
        except (LispError, LimitError) as error:
            self._note(error)
        except RecursionError:
            self._note(LimitError("grammar code is nested past the limit of the stack"))
        finally:
            self._effort += reader.effort
        return False

    def _worth_following(
        self, arrived: list[Configuration], used: int, target: int
    ) -> list[Configuration]:
        """The best two, the better last. Those that overshoot the target tend to be worse."""
        ranked = []
        for at in arrived:
            length = used + self._guesser.words_needed(at)
            if length <= self._longest or not self._can_count:
                ranked.append((max(0, length - target) + 2 * self._random.random(), at))
        return [at for _, at in sorted(ranked, key=lambda pair: -pair[0])[-2:]]

    def _accepted(self, words: tuple[str, ...]) -> str | None:
        """The sentence, if it is new and the parser itself takes it as it would be typed."""
        pieces = " ".join(map(self._guesser.vocabulary.written, words)).split()
        sentence = " ".join(pieces)
        self._effort += _EFFORT_OF_A_SENTENCE
        if sentence in self._seen or not self._shortest <= len(pieces) <= self._longest:
            return None
        self._seen.add(sentence)
        if not self._remembers:
            return sentence if self._parses(self._dialogue, sentence) else None
        alone = Parser(self._grammar, "interpreted", _CHECKING, self._should_stop)
        if not self._parses(alone, sentence):
            return None
        if self._parses(self._dialogue, sentence):
            return sentence
        self._dialogue.reset()
        for earlier in self.found:
            self._effort += _EFFORT_OF_A_SENTENCE
            self._parses(self._dialogue, earlier)
        return None

    def _parses(self, parser: Parser, sentence: str) -> bool:
        outcome = parser.run(sentence, self._start_name)
        if outcome.error:
            self._note(outcome.error)
        return outcome.status == "parsed"

    def _note(self, error: AtnError) -> None:
        self._error = self._error or error
        self._effort += _EFFORT_OF_A_LIMIT if isinstance(error, LimitError) else 10

    def why_none(self) -> str:
        fewest = self._guesser.distances.of(self._start)
        if fewest == inf:
            known = self._parser.runtime.lexicon.categories()
            uses = self._grammar.uses[Kind.CATEGORY]
            empty = ", ".join(sorted({str(use.name) for use in uses if use.name not in known}))
            cause = f"; the lexicon has no word of category {empty}" if empty else ""
            return f"no path leads from {self._start.source.title} to a POP{cause}"
        if self._can_count and fewest > self._longest:
            return f"the shortest sentence has at least {fewest:.0f} words; raise --max-words"
        cause = f"; grammar code went wrong on the way: {self._error}" if self._error else ""
        return f"found no sentence of {self._shortest} to {self._longest} words{cause}"


def _looks_ahead(grammar: Grammar) -> bool:
    """Whether its code needs more of the sentence to be there than the current word."""
    operators = [use.operator for use in grammar.uses[Kind.CALL]]
    operators += [grammar.dialect.operator(use.name) for use in grammar.uses[Kind.FUNCTION]]
    return any(use.name is _REST_OF_SENTENCE for use in grammar.uses[Kind.VARIABLE]) or any(
        Effect.SEES_AHEAD in each.effects or each.control is Control.DESCEND
        for each in filter(None, operators)
    )


def _become(word: Word, other: Word) -> None:
    word.lexeme, word.value, word.senses = other.lexeme, other.value, other.senses
    word.next = other.next

"""The input as arcs see it: words that each know what may follow."""

from __future__ import annotations

from collections.abc import Iterator

from atn_core.lexicon.lexicon import Lexeme, Senses
from atn_core.lisp.values import Value

_NOTHING = Lexeme(None, (), {}, {}, (), (), True)


class Word:
    """One reading of the input at one place.

    `next` holds the readings of what follows, in the order to try them, with the word as typed
    last. It is empty only on the word that stands for the end of the input.
    """

    __slots__ = ("lexeme", "next", "position", "previous", "senses", "value")

    def __init__(self, lexeme: Lexeme, position: int, following: tuple[Word, ...]) -> None:
        self.lexeme = lexeme
        self.value: Value = lexeme.value
        self.senses: Senses = lexeme.by_category
        #: Which of the sentence's tokens this came from, counted from 0.
        self.position = position
        self.next = following
        #: The word before this one, once `link_backwards` has run.
        self.previous: Value = None

    def remaining(self) -> Iterator[Word]:
        """This word and those after it, as typed."""
        word = self
        while word.next:
            yield word
            word = word.next[-1]

    def __repr__(self) -> str:
        return f"<Word {self.value!r} at {self.position}>"


def end_of_input(position: int) -> Word:
    return Word(_NOTHING, position, ())


def all_words(first: tuple[Word, ...]) -> list[Word]:
    """Every word reachable from `first`, each before all that can follow it."""
    finished: list[Word] = []
    seen: set[Word] = set()
    pending = [(word, False) for word in first]
    while pending:
        word, is_done = pending.pop()
        if is_done:
            finished.append(word)
        elif word not in seen:
            seen.add(word)
            pending.append((word, True))
            pending.extend((following, False) for following in word.next)
    return finished[::-1]


def has_weights(first: tuple[Word, ...]) -> bool:
    groups = (senses for word in all_words(first) for senses in word.senses.values())
    return any(sense.weight for senses in groups for sense in senses)


def link_backwards(first: tuple[Word, ...]) -> None:
    """Sets `previous`, copying a word where different readings lead to it."""
    # Most words have one reading, and up to the first that has more there is nothing to copy.
    while len(first) == 1 and len(first[0].next) == 1:
        first[0].next[0].previous = first[0].value
        first = first[0].next
    copies: dict[tuple[Word, Value], Word] = {}
    claimed = set(first)
    pending = list(first)
    original = {word: word.next for word in all_words(first)}
    while pending:
        word = pending.pop()
        readings = []
        for following in original[word]:
            key = (following, word.value)
            if key not in copies:
                copy = following
                if following in claimed:
                    copy = Word(following.lexeme, following.position, ())
                    original[copy] = original[following]
                claimed.add(copy)
                copy.previous = word.value
                copies[key] = copy
                pending.append(copy)
            readings.append(copies[key])
        word.next = tuple(readings)

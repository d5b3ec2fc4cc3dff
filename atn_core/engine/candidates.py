"""The ways in which an arc's label can match: one for each sense, phrase or held item."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias

from atn_core.engine.configuration import Configuration, Held
from atn_core.engine.matching import is_one_of, lightest, phrase_ends, senses_in, senses_with_root
from atn_core.engine.program import RunArc
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Cons
from atn_core.model.dialect import Label

#: Gives the path as the arc's test and actions should see it, once for each match.
Matcher: TypeAlias = Callable[[Runtime, RunArc, Configuration], Iterator[Configuration]]


def _word(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    if is_one_of(at.word.value, arc.labels):
        yield at


def _category(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    senses = senses_in(at.word, arc.labels)
    for sense in lightest(senses) if arc.type.first_sense_only else senses:
        match = at.copy()
        match.sense, match.star = sense, sense.root
        yield match


def _root(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    senses = senses_with_root(at.word, arc.labels)
    for sense in senses[:1] if arc.type.first_sense_only else senses:
        match = at.copy()
        match.sense, match.star = sense, sense.root if sense else at.star
        yield match


def _phrase(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    #: The path as each word finds it, with what interrupts have done on the way.
    paths = {at.word: at}

    def readings(before: Word, word: Word) -> Iterator[Word]:
        path = runtime.current = paths[before].copy()
        path.word = word
        for reading in runtime.readings(word):
            paths[reading] = path.copy()
            yield reading

    for last, matched_any in phrase_ends(at.word, arc.labels, readings):
        match = paths[last].copy()
        match.word = at.word
        match.phrase_end, match.has_consumed = last, not matched_any
        yield match


def _held(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    for held, rest in take_held(arc, at.hold, at.level.depth):
        match = at.copy()
        match.held, match.hold, match.star, match.has_consumed = held, rest, held.value, True
        yield match


def take_held(
    arc: RunArc, hold: tuple[Held, ...], depth: int
) -> Iterator[tuple[Held, tuple[Held, ...]]]:
    """Each item that the arc could take, newest first, with the hold list that would remain."""
    labels = arc.labels
    is_bounded = type(arc.label) is Cons and len(labels) == 2 and type(labels[1]) is int
    for index in reversed(range(len(hold))):
        held = hold[index]
        if is_bounded:
            fits = held.category is labels[0] and depth - held.depth <= labels[1]
        else:
            fits = held.category in labels
        if fits:
            yield held, hold[:index] + hold[index + 1 :]


#: For the labels that choose. The others match anything.
MATCHERS: dict[Label, Matcher] = {
    Label.WORDS: _word,
    Label.CATEGORIES: _category,
    Label.ROOTS: _root,
    Label.PHRASE: _phrase,
    Label.HELD: _held,
}

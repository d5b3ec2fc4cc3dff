"""What a path records for conjunction, and the choices that are read off that record."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from atn_core.engine.matching import same_word, spelling
from atn_core.engine.program import RunArc
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word, all_words
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value
from atn_core.model.grammar import USUAL_CONJUNCTIONS, Grammar

if TYPE_CHECKING:
    from atn_core.engine.configuration import Configuration, Held
    from atn_core.engine.signals import Popped

#: GATN's words are strings.
_USUAL = frozenset(
    form for each in USUAL_CONJUNCTIONS for form in (each, each.name, each.name.lower())
)
_OPENERS = {"AND": "BOTH", "OR": "EITHER"}


class Step(NamedTuple):
    """An arc that was followed, with what it took."""

    arc: RunArc
    word: Word
    #: The path as it entered the state that the arc leaves.
    left: Configuration
    before: Step | None
    sense: Sense | None
    held: Held | None
    below: Popped | None
    pops: bool = False


#: Steps of a second conjunct for the first to take too. The last is a POP.
Ending: TypeAlias = tuple[Step, ...]


class Join(NamedTuple):
    """A conjunction under way. It stands as a frame above one level, and gets that level's POPs."""

    conjunction: Value
    #: The path that met the conjunction.
    first: Configuration
    depth: int
    #: Set once the second conjunct has popped.
    second: Popped | None = None


class Record(NamedTuple):
    #: The latest step at this level.
    last: Step | None = None
    #: Innermost last.
    joins: tuple[Join, ...] = ()
    #: The conjunction that this path has had its chance to conjoin at.
    offered: Word | None = None
    #: The steps still to be shared, while a first conjunct is being finished.
    ending: Ending | None = None
    #: This level is a shared phrase, built again along the very same arcs.
    is_redone: bool = False
    #: This level is a shared phrase, which pops this at once.
    recalled: Popped | None = None
    #: This level pops joined conjuncts. Its steps are those of the first.
    is_joined: bool = False

    # The rest last for one arc.

    entered: Configuration | None = None
    below: Popped | None = None
    #: It has descended in the same search and on the same input, which PUSHATN and CALL do not.
    is_open: bool = False
    #: How many of its actions had run when one of them descended.
    actions_done: int = 0


NOTHING_RECORDED = Record()


def conjunction_at(word: Word, grammar: Grammar) -> Value:
    """The root of the word as a conjunction, or NIL."""
    if grammar.conjunction is None or not word.next:
        return None
    if senses := word.senses.get(grammar.conjunction):
        return senses[0].root
    return word.value if word.value in _USUAL else None


def may_conjoin(first: tuple[Word, ...], grammar: Grammar) -> bool:
    """Whether any reading of a sentence has a conjunction."""
    # Every sentence is asked, and most have one reading, so that case is kept quick.
    category = grammar.conjunction
    while len(first) == 1:
        word = first[0]
        if category in word.senses or word.value in _USUAL:
            return True
        first = word.next
    return bool(first) and any(conjunction_at(word, grammar) for word in all_words(first))


def steps_of(at: Configuration) -> Ending:
    """Those at its level, in order."""
    steps, step = [], at.record.last
    while step:
        steps.append(step)
        step = step.before
    return tuple(reversed(steps))


def join_at(at: Configuration) -> Join | None:
    """The conjunction that a POP from this level would go to."""
    joins = at.record.joins
    return joins[-1] if joins and joins[-1].depth == at.level.depth else None


def restart_points(
    first: Configuration, conjunction: Value, is_taken_again: Callable[[RunArc], bool]
) -> list[Configuration]:
    """The places on the path from which a second conjunct may be parsed, the likeliest first.

    A place is left out if the arc that led there can be taken again from the place before.
    """
    opener, following = _OPENERS.get(spelling(conjunction)), first.word.next[-1].value
    likely: list[Configuration | None] = [None, None, None]
    others = []
    for point, before in _earlier_points(first, is_taken_again):
        signs = (
            before is not None and same_word(before.word.value, opener),
            same_word(point.word.value, following),
            point.record.last is None,
        )
        rank = next((rank for rank, sign in enumerate(signs) if sign and not likely[rank]), None)
        if rank is None:
            others.append(point)
        else:
            likely[rank] = point
    return [*filter(None, likely), *others]


def _earlier_points(
    first: Configuration, is_taken_again: Callable[[RunArc], bool]
) -> Iterator[tuple[Configuration, Configuration | None]]:
    """Newest first, each with the one before it."""
    is_at_conjunction = True
    at: Configuration | None = first
    while at:
        step, caller = at.record.last, at.level.caller
        if step:
            before: Configuration | None = step.left
        else:
            goes_up = caller and caller.record.is_open and not join_at(at)
            before = caller.record.entered if caller and goes_up else None
        has_jumped = step is not None and is_taken_again(step.arc)
        if is_at_conjunction:
            is_at_conjunction = step is None or has_jumped
        elif not has_jumped:
            yield at, before
        at = before


def endings(second: Popped, is_free: Callable[[RunArc], bool]) -> list[Ending]:
    """The second conjunct's own, longest first; then those of its last phrase, and so on down."""
    levels: list[Ending] = []
    phrase: Popped | None = second
    while phrase:
        steps = tuple(step for step in steps_of(phrase.at) if step.pops or not is_free(step.arc))
        if len(steps) == 1:
            break
        levels.append(steps)
        pushes = (step.below for step in reversed(steps) if step.arc.control is Control.DESCEND)
        phrase = next(filter(None, pushes), None)
    found = [steps[start:] for steps in levels for start in range(1, len(steps) - 1)]
    return found + [steps[-1:] for steps in levels[-1:]]


def shared_words(ending: Ending) -> list[Value]:
    end = ending[-1].word
    words = []
    for word in ending[0].word.remaining():
        if word is end or word.position > end.position:
            break
        words.append(word.value)
    return words

"""Woods's way of parsing "and" and "or" with no arcs for them.

The path that meets a conjunction is set aside, and what follows is parsed from an earlier point of
that path. When that level pops, the first conjunct is finished by replaying an ending of the
second, and the level pops both. All of it is ordinary moves, so any search can make them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from atn_core.engine.configuration import Configuration, Lift
from atn_core.engine.conjuncts import (
    Ending,
    Join,
    Record,
    Step,
    conjunction_at,
    endings,
    join_at,
    restart_points,
    shared_words,
    steps_of,
)
from atn_core.engine.events import Block, Happening
from atn_core.engine.interpreter import Body, Interpreter
from atn_core.engine.matching import same_word
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.signals import Move, Popped
from atn_core.lexicon.words import Word
from atn_core.lisp.behaviour import Control
from atn_core.lisp.equality import equal
from atn_core.lisp.values import Cons, Symbol, T, Value, elements, make_list
from atn_core.model.dialect import Label
from atn_core.model.grammar import JOINER, USUAL_CONJUNCTIONS

#: Arcs that only lead to others of their state.
_SCAFFOLDING = (Control.PREPARE, Control.CHOOSE)
_ENDS_OF_AN_ARC = {Control.ADVANCE, Control.STAY, Control.POP}


class ConjoiningInterpreter(Interpreter):
    """Records each step of a path, which only a sentence with a conjunction has to pay for."""

    def moves(self, at: Configuration) -> Iterator[Move]:
        if at.record.recalled:
            return self._recall(at, at.record.recalled)
        inside = at.copy()
        inside.record = at.record._replace(entered=at)
        return self._moves_from(inside)

    def _moves_from(self, at: Configuration) -> Iterator[Move]:
        """The grammar's own arcs keep their parses, and those come first."""
        if at.record.offered is at.word or not self._meets_conjunction(at):
            return self._own_moves(at)
        at.record = at.record._replace(offered=at.word)
        own, conjoined = self._own_moves(at), self._conjoin(at)
        # In "A and B and C", C is to join B before B is closed.
        return chain(conjoined, own) if at.record.joins else chain(own, conjoined)

    def _own_moves(self, at: Configuration) -> Iterator[Move]:
        return super().moves(at)

    def _meets_conjunction(self, at: Configuration) -> bool:
        grammar = self.runtime.program.grammar
        if at.record.ending is not None or conjunction_at(at.word, grammar) is None:
            return False
        return not any(
            arc.control and arc.type.label is Label.CATEGORIES and grammar.conjunction in arc.labels
            for arc in at.state.arcs
        )

    # The three stages.

    def _conjoin(self, at: Configuration) -> Iterator[Move]:
        first, conjunction = (
            at.record.entered,
            conjunction_at(at.word, self.runtime.program.grammar),
        )
        assert first is not None
        for point in restart_points(first, conjunction, self._is_taken_again):
            self.runtime.budget.step()
            second = _going_on(at, point)
            second.word, second.commitments = at.word, ()
            join = Join(conjunction, first, point.level.depth)
            second.record = Record(joins=(*at.record.joins, join))
            self.runtime.emit(Happening.CONJOINING, second, conjunction)
            yield from self._at_readings(second, self.first_words(at.word.next))

    def _is_taken_again(self, arc: RunArc) -> bool:
        return self._is_free(arc)

    def _finish_first(self, join: Join, second: Popped) -> Iterator[Move]:
        joins = (*second.at.record.joins[:-1], join._replace(second=second))
        for ending in self._endings(join, second):
            self.runtime.budget.step()
            at = _going_on(second.at, join.first)
            at.word, at.star = ending[0].word, ending[0].word.value
            at.record = at.record._replace(joins=joins, ending=ending)
            if self.runtime.observer:
                words = make_list(shared_words(ending))
                self.runtime.emit(Happening.SHARING, at, join.conjunction, words)
            yield at

    def _endings(self, join: Join, second: Popped) -> list[Ending]:
        """As little is shared as will do."""
        return endings(second, self._is_free)[::-1]

    def _join(self, join: Join, first: Popped, second: Popped) -> Iterable[Move]:
        at, record, runtime = first.at, first.at.record, self.runtime
        holds = (make_list([held.value for held in each.at.hold]) for each in (first, second))
        if not equal(next(holds), next(holds), runtime.budget):
            return self._blocked(at, Block.UNEVEN)
        assert record.last is not None
        at.word, at.lifts = second.at.word, self._joined_lifts(join, at, second.at)
        at.record = Record(record.last._replace(word=at.word), record.joins[:-1], is_joined=True)
        value: Value = T
        if JOINER in runtime.functions:
            with runtime.between_arcs(JOINER.name, None):
                value = runtime.call(JOINER, [join.conjunction, first.value, second.value])
        if value is None:
            return self._blocked(at, Block.REFUSED)
        if value is T:
            label = self._label(join.conjunction, second.value)
            value = _joined(label, join.conjunction, first.value, second.value)
        runtime.emit(Happening.JOINED, at, join.conjunction, value)
        return self._leave_level(Popped(at, value, first.is_final))

    def _joined_lifts(
        self, join: Join, first: Configuration, second: Configuration
    ) -> tuple[Lift, ...]:
        return first.lifts + second.lifts

    def _label(self, conjunction: Value, tree: Value) -> list[Value]:
        """The first element of a tree, if that names a kind of phrase."""
        has_label = type(tree) is Cons and type(tree.car) is Symbol
        return [tree.car] if has_label and not same_word(tree.car, conjunction) else []

    # Recording steps, and using up those of an ending.

    def _enter(self, at: Configuration, state: RunState, advances: bool) -> Sequence[Move]:
        ending = at.record.ending
        if not self._record_step(at, advances):
            return self._blocked(at, Block.UNSHARED)
        record = at.record
        at.record = Record(
            record.last, record.joins, record.offered, record.ending, record.is_redone
        )
        moves = super()._enter(at, state, advances)
        is_rewritten = self.runtime.dialect.input.rewrites and not advances
        if not record.ending or record.ending is ending or is_rewritten:
            return moves
        for move in moves[:1]:
            assert isinstance(move, Configuration)
            move.word, move.idle = record.ending[0].word, 0
        return moves[:1]

    def _record_step(self, at: Configuration, advances: bool) -> bool:
        """False if the arc has read something other than the next step of the ending."""
        record, arc = at.record, at.arc
        left, ending = record.entered, record.ending
        assert arc is not None and left is not None
        reads = (advances or record.below is not None) and not self._is_free(arc)
        # An arc that descended before the replay began has read none of the ending.
        if ending and left.record.ending and (reads or record.is_redone):
            if ending[0].pops or _end_of(record.below) != _end_of(ending[0].below):
                return False
            ending = ending[1:]
        step = Step(arc, left.word, left, record.last, at.sense, at.held, record.below)
        at.record = record._replace(last=step, ending=ending, below=None)
        return True

    def _may_pop(self, at: Configuration) -> bool:
        """The words after a replay have been read already, by the second conjunct."""
        is_replaying = at.record.ending is not None and not at.holds_own
        return is_replaying or at.record.is_redone or super()._may_pop(at)

    def _popped(self, at: Configuration, value: Value, is_final: bool = False) -> Iterable[Move]:
        fits = at.record.below is None or self._record_step(at, advances=False)
        record = at.record
        if not fits or (record.ending and not record.ending[0].pops):
            return self._blocked(at, Block.UNSHARED)
        if record.is_redone and not self._take_recorded_items(at):
            return self._blocked(at, Block.UNEVEN)
        assert at.arc is not None and record.entered is not None
        step = Step(at.arc, at.word, record.entered, record.last, at.sense, at.held, None, True)
        at.record = record._replace(last=step)
        return self._leave_level(Popped(at, value, is_final))

    def _leave_level(self, popped: Popped) -> Iterable[Move]:
        at, join = popped.at, join_at(popped.at)
        if join is None:
            return super()._popped(*popped)
        self._commit(at)
        if join.second:
            return self._join(join, popped, join.second)
        if steps_of(at)[0].word is at.word:
            return self._blocked(at, Block.EMPTY)
        return self._finish_first(join, popped)

    # Which arcs a replay may take.

    def _try(self, arc: RunArc, at: Configuration, body: Body | None = None) -> Iterator[Move]:
        ending = at.record.ending
        if not ending or arc.control is None or arc.control in _SCAFFOLDING:
            yield from super()._try(arc, at, body)
        elif at.record.is_redone:
            if arc is ending[0].arc:
                yield from super()._try(arc, at, body)
        elif self._is_free(arc) or _fits(arc, ending[0]):
            yield from super()._try(arc, at, body)
        else:
            self._blocked(self._on_arc(arc, at), Block.UNSHARED)

    def _is_free(self, arc: RunArc) -> bool:
        """Whether it reads no input, and so is no part of an ending."""
        if arc.type.label is Label.HELD or arc.control in (Control.STAY, Control.FAIL):
            return True
        ends = {use.operator.control for use in arc.source.uses if use.operator} & _ENDS_OF_AN_ARC
        return arc.control is Control.ACT and bool(ends) and Control.ADVANCE not in ends

    def _matches(self, arc: RunArc, at: Configuration) -> Iterable[Configuration]:
        ending = at.record.ending
        sense = ending[0].sense if ending else None
        if sense and arc.type.label is Label.CATEGORIES and sense.category in arc.labels:
            match = at.copy()
            match.sense, match.star = sense, sense.root
            return (match,)
        return super()._matches(arc, at)

    # Going down a level, and coming back.

    def lower(self, at: Configuration, state: RunState, word: Word) -> Configuration:
        below = super().lower(at, state, word)
        below.record = Record(joins=at.record.joins, offered=at.record.offered)
        return below

    def _descend(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        moves = super()._descend(arc, at)
        return moves if arc.type.hands_down else self._open(at, moves)

    def _hand_over(self, at: Configuration, name: Value) -> Iterable[Move]:
        return self._open(at, super()._hand_over(at, name))

    def _open(self, at: Configuration, descents: Iterable[Move]) -> Iterable[Move]:
        """A shared phrase is not parsed again, but registers sent to it may change its value."""
        at.record, ending = at.record._replace(is_open=True), at.record.ending
        for below in descents if ending else ():
            assert ending and isinstance(below, Configuration)
            phrase = ending[0].below
            if phrase is None or phrase.at.level.entry is not below.state:
                return self._blocked(at, Block.UNSHARED)
            if at.sends and not phrase.at.record.is_joined:
                below.record = below.record._replace(ending=steps_of(phrase.at), is_redone=True)
                below.hold = _caller_of(phrase.at).hold
            else:
                below.record = below.record._replace(recalled=phrase)
        return descents

    def _recall(self, start: Configuration, phrase: Popped) -> Iterator[Move]:
        at = self.runtime.current = start.copy()
        at.word, at.arc, at.record = phrase.at.word, phrase.at.arc, phrase.at.record
        at.lifts = self._recalled_lifts(phrase)
        if self._take_recorded_items(at):
            yield from super()._popped(at, phrase.value)
        else:
            self._blocked(at, Block.UNEVEN)

    def _recalled_lifts(self, phrase: Popped) -> tuple[Lift, ...]:
        return phrase.at.lifts

    def _take_recorded_items(self, at: Configuration) -> bool:
        """A shared phrase takes as much from the hold list as it did for the second conjunct."""
        caller = _caller_of(at)
        phrase = caller.record.ending[0].below if caller.record.ending else None
        assert phrase is not None
        hold = list(reversed(caller.hold))
        for taken in _caller_of(phrase.at).hold:
            if not any(taken is kept for kept in phrase.at.hold):
                categories = [held.category for held in hold]
                if taken.category not in categories:
                    return False
                del hold[categories.index(taken.category)]
        at.hold = tuple(reversed(hold))
        return True

    def receive(self, at: Configuration, popped: Popped) -> None:
        super().receive(at, popped)
        record, below = at.record, popped.at.record
        if record.is_open and record.ending is None:
            record = record._replace(joins=below.joins, offered=below.offered, ending=below.ending)
        at.record = record._replace(below=popped, is_open=False)


def _going_on(latest: Configuration, point: Configuration) -> Configuration:
    """An earlier point of the path, as the search's next move after `latest`."""
    at = point.copy()
    at.frame, at.trail, at.arc, at.idle = latest.frame, latest.trail, latest.arc, 0
    at.weight = latest.weight
    return at


def _caller_of(at: Configuration) -> Configuration:
    assert at.level.caller is not None
    return at.level.caller


def _end_of(phrase: Popped | None) -> int | None:
    return phrase.at.word.position if phrase else None


def _fits(arc: RunArc, step: Step) -> bool:
    """Whether the arc can read what the step read."""
    if step.pops or arc.control is Control.POP:
        return step.pops and arc.control is Control.POP
    label = arc.type.label
    if arc.control is not step.arc.control or label is not step.arc.type.label:
        return False
    if label is Label.CATEGORIES:
        return step.sense is not None and step.sense.category in arc.labels
    is_compared_anyway = label in (Label.WORDS, Label.ROOTS) or arc.control is Control.ADVANCE
    return is_compared_anyway or list(arc.labels) == list(step.arc.labels)


def _joined(label: list[Value], conjunction: Value, first: Value, second: Value) -> Value:
    """A chain of ANDs, or of ORs, makes one node."""
    rest = elements(second)[len(label) :]
    is_associative = any(same_word(conjunction, each) for each in USUAL_CONJUNCTIONS)
    is_chain = is_associative and bool(rest) and same_word(rest[0], conjunction)
    return make_list([*label, conjunction, first, *(rest[1:] if is_chain else [second])])

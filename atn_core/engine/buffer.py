"""GATN's input buffer, as section 4 of Shapiro's paper has it and as SNePS runs it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from atn_core.base.limits import Budget
from atn_core.engine.candidates import take_held
from atn_core.engine.configuration import Configuration
from atn_core.engine.conjunction import ConjoiningInterpreter
from atn_core.engine.events import Block, Happening
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.runtime import PARSE_TREES, Runtime
from atn_core.engine.signals import Move
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word, end_of_input
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import STAR, Cons, Symbol, Value, make_list, one_or_many, sym
from atn_core.model.dialect import ArcType, Handed, Label
from atn_core.model.input_policy import BUFFER

_LEX = sym("LEX")
# Looking a member up in its enum is slow enough to show here.
_POP, _STAY, _ADVANCE = Control.POP, Control.STAY, Control.ADVANCE
_WORDS, _CATEGORIES, _HELD = Label.WORDS, Label.CATEGORIES, Label.HELD


def interpreter_for(
    runtime: Runtime, readings: Callable[[Word], Iterable[Word]], conjoins: bool = False
) -> Interpreter:
    """With `conjoins`, for a sentence that may have a conjunction."""
    kind: type[Interpreter] = ConjoiningInterpreter if conjoins else Interpreter
    if runtime.dialect.input is BUFFER:
        kind = _ConjoiningOnBuffer if conjoins else BufferInterpreter
    return (runtime.dialect.interpreter or kind)(runtime, readings)


class Put(Word):
    """A root, held item or popped value that an arc has put in front of the input."""

    __slots__ = ("arc", "met")

    def __init__(self, word: Word, arc: RunArc | None, met: Word) -> None:
        super().__init__(word.lexeme, word.position, word.next)
        self.value, self.arc, self.met = word.value, arc, met


def word_met(at: Configuration) -> Word:
    """Where the input stands, without what the current arc has put there."""
    word = at.word
    return word.met if isinstance(word, Put) and word.arc is at.arc else word


class BufferInterpreter(Interpreter):
    """Each method is one way in which arcs on a buffer differ from arcs on a sentence."""

    def first_words(self, first: Sequence[Word]) -> Sequence[Word]:
        return first[:1]

    def result(self, value: Value) -> Value:
        return stored(self.runtime, value)

    def _on_arc(self, arc: RunArc, at: Configuration) -> Configuration:
        on_arc = super()._on_arc(arc, at)
        if arc.control is _POP:
            on_arc.star = at.star  # whatever the arc before left there
        return on_arc

    def _matches(self, arc: RunArc, at: Configuration) -> Iterable[Configuration]:
        if arc.type.label is _HELD:
            return _unseen_held(arc, at)
        if at.word.value is None and is_empty(at.word) and needs_input(arc.type):
            return ()
        matches = list(super()._matches(arc, at))
        if arc.type.label is _WORDS and not matches:
            self.runtime.form(arc.test)  # SNePS runs it before it compares the word
        return matches

    def _test(self, arc: RunArc, at: Configuration) -> bool:
        registers = at.registers
        if not super()._test(arc, at):
            return False
        if at.registers is not registers and not keeps_what_test_sets(arc.type):
            at.registers = registers
        if at.sense or at.held:
            at.registers = {_LEX: at.word.value, **at.registers}
        if at.sense:
            word = at.word
            self._put(at, at.sense.root, after_item(word, at.sense), word)
            at.word.position = word.position
        if at.held:
            at.star = at.held.value
            self._put(at, at.star, at.word, at.word)
        return True

    def _put(self, at: Configuration, value: Value, rest: Word, met: Word) -> None:
        at.word = Put(in_front(self.runtime, [value], rest), at.arc, met)

    def _act(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        front = at.word
        last = self.runtime.evaluate_all(arc.actions)
        state = None if last is None else self.runtime.program.state(last)
        if state is None and arc.onward:
            state, at.word = arc.onward, without_front(at.word)
        if state is None:
            return self._blocked(at, Block.NO_DESTINATION)
        return self._enter(at, state, advances=at.word is not front)

    def _move(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        runtime, advances = self.runtime, arc.control is _ADVANCE
        runtime.evaluate_all(arc.actions)
        if advances:
            at.word = in_front(runtime, one_or_many(runtime.form(arc.form)), without_front(at.word))
        return self._go(at, arc.label, advances)

    def _enter(self, at: Configuration, state: RunState, advances: bool) -> Sequence[Move]:
        """The buffer has been advanced already, and may have grown again."""
        self._arrive(at, state, Happening.ADVANCED if advances else Happening.JUMPED)
        if at.sends or _LEX in at.registers:
            at.registers = {r: v for r, v in at.registers.items() if r is not _LEX} | at.sends
            at.sends = {}
        at.idle += 1
        return [at]

    def _leave_for_callee(self, arc: RunArc, at: Configuration) -> Word:
        runtime, word = self.runtime, at.word
        if arc.type.hands_down:
            is_alone = arc.type.hands_down is Handed.ALONE
            rest = end_of_input(word.position) if is_alone else without_front(word)
            items = [stored(runtime, item) for item in one_or_many(runtime.form(arc.form))]
            word = in_front(runtime, items, rest)
        self._commit(at)
        return word

    def _take_result(self, at: Configuration, value: Value, unread: Word) -> None:
        assert at.arc is not None
        runtime, handed, register = self.runtime, at.arc.type.hands_down, at.arc.register
        value = stored(runtime, value)
        # `lex` stays what it was when the state was entered.
        at.registers = {_LEX: at.word.value, **at.registers}
        if not handed or register is STAR:
            at.star = value
            rest = at.word if handed is Handed.ALONE else unread
            self._put(at, value, rest, rest)
            return
        if handed is Handed.IN_FRONT:
            at.word = in_front(runtime, [at.word.value], unread)
        if register:
            runtime.set_register(register, value)


class _ConjoiningOnBuffer(ConjoiningInterpreter, BufferInterpreter):
    pass


def _unseen_held(arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    """SNePS runs the test before it puts the item in `*`."""
    for held, rest in take_held(arc, at.hold, at.level.depth):
        match = at.copy()
        match.held, match.hold = held, rest
        yield match


def needs_input(arc_type: ArcType) -> bool:
    """The other arcs are tried even when the buffer is empty."""
    return arc_type.control not in (_STAY, _POP) and arc_type.label is not _HELD


def keeps_what_test_sets(arc_type: ArcType) -> bool:
    return arc_type.control is _POP or arc_type.label in (_CATEGORIES, _HELD)


def is_empty(buffer: Word) -> bool:
    """For arcs that consume, a buffer of nothing but NILs is empty."""
    while buffer.value is None and buffer.next:
        buffer = buffer.next[-1]
    return buffer.value is None


def without_front(buffer: Word) -> Word:
    """The buffer has no choice points, so where a word has several readings it takes the first."""
    return buffer.next[0] if buffer.next else buffer


def after_item(buffer: Word, sense: Sense) -> Word:
    """The buffer without its front word, or the item of several words that begins there."""
    for _ in range(sense.extra_words + 1):
        buffer = without_front(buffer)
    return buffer


def in_front(runtime: Runtime, values: list[Value], rest: Word) -> Word:
    for value in reversed(values):
        is_word = isinstance(value, str | Symbol)
        rest = Word(
            runtime.lexicon.lookup_value(value if is_word else None), rest.position, (rest,)
        )
        rest.value = value
    return rest


def stored(runtime: Runtime, value: Value) -> Value:
    """A value as a register or the buffer keeps it: flattened, unless trees are asked for."""
    is_flat = type(value) is Cons and runtime.globals[PARSE_TREES] is None
    return flatten(value, runtime.budget) if is_flat else value


def flatten(value: Value, budget: Budget) -> Value:
    """The atoms of a list, without NILs; a single atom stands for itself."""
    atoms, pending = [], [value]
    while pending:
        item = pending.pop()
        if type(item) is Cons:
            budget.spend()
            pending += (item.cdr, item.car)
        elif item is not None:
            atoms.append(item)
    return atoms[0] if len(atoms) == 1 else make_list(atoms)

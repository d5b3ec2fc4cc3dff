"""GATN's input buffer, as section 4 of Shapiro's paper has it."""

from __future__ import annotations

from atn_core.engine.configuration import Configuration
from atn_core.engine.program import RunArc
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word, end_of_input
from atn_core.lisp.values import STAR, Value, one_or_many, sym

_LEX = sym("LEX")


def without_front(buffer: Word) -> Word:
    """The buffer has no choice points, so where a word has several readings it takes the first."""
    return buffer.next[0] if buffer.next else buffer


def with_root(runtime: Runtime, buffer: Word, sense: Sense) -> Word:
    """The buffer with its front word, or multi-word item, replaced by the root."""
    rest = buffer
    for _ in range(sense.extra_words + 1):
        rest = without_front(rest)
    root = runtime.in_front([sense.root], rest)
    root.position = buffer.position
    return root


def for_callee(runtime: Runtime, arc: RunArc, buffer: Word, value: Value) -> Word:
    """What a CALL or RCALL gives the lower level to read."""
    rest = without_front(buffer) if arc.kind == "CALL" else end_of_input(buffer.position)
    return runtime.in_front([runtime.stored(item) for item in one_or_many(value)], rest)


def after_return(
    runtime: Runtime, arc: RunArc, at: Configuration, left: Word, value: Value
) -> None:
    """Gives `at`, a copy of the caller, the popped value and what the lower level left unread."""
    value = runtime.stored(value)
    # `lex` stays what it was when the state was entered.
    at.registers = {_LEX: at.word.value, **at.registers}
    if arc.kind == "PUSH" or arc.register is STAR:
        at.star = value
        at.word = runtime.in_front([value], at.word if arc.kind == "RCALL" else left)
        return
    if arc.kind == "CALL":
        at.word = runtime.in_front([at.word.value], left)
    if arc.register:
        runtime.set_register(arc.register, value)

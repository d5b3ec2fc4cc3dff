"""Events as the lines of a trace, in the form of sections 7.4 and 7.5 of the PLANES manual."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from atn_core.base.casing import upcase
from atn_core.engine.configuration import Configuration
from atn_core.engine.events import Block, Event, Happening
from atn_core.lexicon.describing import describe_guess
from atn_core.lexicon.words import Word
from atn_core.lisp.behaviour import Control
from atn_core.lisp.printer import abbreviate, bare, brief
from atn_core.lisp.values import Value
from atn_core.model.dialect import WORD_LABELS
from atn_core.model.grammar import Arc

_DEEPEST_INDENT = 40
_REGISTER_VERBS = {Happening.SET: "setting", Happening.SENT: "sending", Happening.LIFTED: "lifting"}
CONJUNCTION_STAGES = (Happening.CONJOINING, Happening.SHARING, Happening.JOINED)
_ARC_VERBS = {Happening.TRIED: "trying", Happening.TAKEN: "taking"}


@dataclass
class Tracing:
    """What to trace. In each set of upper-case names, "*" stands for all."""

    states: set[str] = field(default_factory=set)
    registers: set[str] = field(default_factory=set)
    #: The states whose arcs are traced.
    arcs: set[str] = field(default_factory=set)
    #: The unevaluated test of each `(name BREAK test)`, at which the debugger stops.
    state_breaks: dict[str, Value] = field(default_factory=dict)
    register_breaks: dict[str, Value] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.states or self.registers or self.arcs)


def usual_tracing() -> Tracing:
    return Tracing(states={"*"}, registers={"*"})


class TraceLine(NamedTuple):
    text: str
    event: Event

    def __str__(self) -> str:
        return "  " * min(self.event.depth, _DEEPEST_INDENT) + self.text


class Tracer:
    """An observer that passes each line on to `write`."""

    def __init__(self, write: Callable[[TraceLine], object], tracing: Tracing) -> None:
        self._write = write
        self._tracing = tracing
        self._guessed: set[Word] = set()

    def __call__(self, event: Event) -> None:
        word = event.at.word
        if word.lexeme.guess and self._tracing and word not in self._guessed:
            self._guessed.add(word)
            self._write(TraceLine(f"guessing that {describe_guess(word.lexeme)}", event))
        if text := describe(event, self._tracing):
            self._write(TraceLine(text, event))


def path_at(event: Event) -> Configuration:
    """The path to show for an event. Between arcs, `*` is as the state's arcs will see it."""
    if event.happening not in (Happening.ENTERED, Happening.FAILED):
        return event.at
    at = event.at.copy()
    at.star = at.word.value
    return at


def describe(event: Event, tracing: Tracing) -> str | None:
    """The line for an event, or None if it is not traced."""
    happening, state = event.happening, event.at.state.source
    if happening in _REGISTER_VERBS:
        if state.is_lowered or not _selects(tracing.registers, str(event.name)):
            return None
        verb = _REGISTER_VERBS[happening]
        return f"{verb} register {brief(event.name)} to {abbreviate(event.value)}"
    if happening is Happening.HELD:
        is_traced = "*" in tracing.registers
        return f"holding {abbreviate(event.value)} as {brief(event.name)}" if is_traced else None
    if event.arc and happening in (*_ARC_VERBS, Happening.BLOCKED):
        if state.is_lowered:
            return _describe_match(event, event.arc, tracing)
        if not _selects(tracing.arcs, state.title):
            return None
        if happening is Happening.BLOCKED:
            return f"arc {arc_title(event.arc)} fails: {event.value.value}"
        return f"{_ARC_VERBS[happening]} arc {arc_title(event.arc)}"
    return _describe_move(event) if _selects(tracing.states, state.title) else None


def _describe_move(event: Event) -> str | None:
    happening, state = event.happening, event.at.state.source
    if happening is Happening.PUSHED:
        return f"pushing to state {brief(event.name)}"
    if happening is Happening.POPPED:
        name = brief(event.name) if event.depth else "TOPLEVEL"
        return f"pop from state {name} with value {abbreviate(event.value)}"
    if happening in CONJUNCTION_STAGES:
        return describe_conjunction(event)
    if happening is Happening.JUMPED and not state.is_lowered:
        return f"jump to state {brief(event.name)}"
    if happening is Happening.ENTERED and not state.is_synthetic:
        return f"in state {brief(state.name)}"
    if happening is Happening.FAILED and not state.is_synthetic:
        return f"failing from state {brief(state.name)}"
    return None


def describe_conjunction(event: Event) -> str:
    state = event.at.state.source.title
    if event.happening is Happening.CONJOINING:
        return f"parsing a second conjunct after {brief(event.name)}, from state {state}"
    if event.happening is Happening.SHARING:
        shared = abbreviate(event.value) if event.value else "nothing"
        return f"finishing the first conjunct from state {state}, sharing {shared}"
    return f"joining the conjuncts as {brief(event.value)}"


def _describe_match(event: Event, arc: Arc, tracing: Tracing) -> str | None:
    """A lowered network has no states to follow, so it shows what words and conditions match."""
    is_word = arc.type and arc.type.label in WORD_LABELS
    is_condition = arc.control is Control.STAY and not arc.is_synthetic
    title, word = event.at.state.source.title, bare(event.at.word.value)
    if event.happening is Happening.TAKEN and _selects(tracing.states | tracing.arcs, title):
        if is_word:
            return f"matching {arc_title(arc)} to {word}"
        return f"condition {arc_title(arc)} holds" if is_condition else None
    if event.happening is Happening.BLOCKED and _selects(tracing.arcs, title):
        if is_word and event.value is Block.LABEL:
            return f"{arc_title(arc)} does not match {word}"
        return f"condition {arc_title(arc)} is false" if is_condition else None
    return None


def arc_title(arc: Arc) -> str:
    """An arc in a few words, such as `(CAT DET …)`; if it is not Lisp, its source text."""
    if not arc.node.text.startswith("(") or arc.type is None:
        return " ".join(arc.node.text[:60].split())
    label = " ".join(upcase(arc.label.text[:200]).split()) if arc.label else ""
    return f"({arc.type.name} {label} …)" if 0 < len(label) <= 30 else f"({arc.type.name} …)"


def _selects(names: set[str], name: str) -> bool:
    return "*" in names or name in names

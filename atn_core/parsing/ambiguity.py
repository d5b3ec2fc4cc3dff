"""Where two parses of a sentence part."""

from __future__ import annotations

from atn_core.engine.events import Event, Happening
from atn_core.engine.trace import arc_title
from atn_core.lisp.behaviour import Control
from atn_core.lisp.printer import brief
from atn_core.parsing.explanation import at_word
from atn_core.parsing.outcome import Reason

_CHOICES = (Happening.TAKEN, Happening.CONJOINING, Happening.SHARING)


def explain_parting(first: list[Event], second: list[Event], number: int = 2) -> list[Reason]:
    """The first arc, sense or reading in which a later path, parse `number`, differs."""
    for one, other in zip(_choices(first), _choices(second), strict=False):
        if _choice(one) != _choice(other):
            state = one.at.state.source.title
            return [
                Reason(f"parses {number - 1} and {number} part in {state}, {at_word(one)}"),
                Reason(f"parse {number - 1} takes {_describe(one, other)}", one.span),
                Reason(f"parse {number} takes {_describe(other, one)}", other.span),
            ]
    return []


def _choices(path: list[Event]) -> list[Event]:
    return [event for event in path if event.happening in _CHOICES]


def _choice(event: Event) -> tuple[object, ...]:
    at = event.at
    if event.happening is not Happening.TAKEN:
        return event.happening, at.state, event.depth, at.word.position
    sense = at.sense and (at.sense.category, at.sense.root, at.sense.features)
    held = [(each.category, brief(each.value, 400)) for each in at.hold]
    return event.arc, at.word.position, brief(at.word.value), sense, held


def _describe(event: Event, other: Event) -> str:
    at, arc = event.at, event.arc
    if event.happening is Happening.CONJOINING:
        return f"what follows {brief(event.name)} as a conjunct from {at.state.source.title}"
    if event.happening is Happening.SHARING:
        return f"{brief(event.value) if event.value else 'no words'} as shared by the conjuncts"
    assert arc is not None
    leaves = arc.is_synthetic and arc.control is Control.POP
    text = f"the end of {at.state.source.title}" if leaves else f"arc {arc_title(arc)}"
    if brief(at.word.value) != brief(other.at.word.value):
        return f"{text}, reading {brief(at.word.value) if at.word.next else 'nothing'} there"
    if arc is not other.arc:
        return text
    if at.sense is None:
        return f"{text} with {brief(at.star)}"
    features = " ".join(f"({brief(name)} {brief(v)})" for name, v in at.sense.features.items())
    return f"{text} with the sense {brief(at.sense.root)} {features}".rstrip()

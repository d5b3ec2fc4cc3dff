"""Why one parse came before the next, in a grammar with weights."""

from __future__ import annotations

from collections import Counter

from atn_core.base.weights import as_written
from atn_core.engine.events import Event, Happening
from atn_core.engine.trace import arc_title
from atn_core.lisp.printer import brief
from atn_core.parsing.explanation import at_word
from atn_core.parsing.outcome import Reason

_MOST_WEIGHTS = 6


def explain_preference(first: list[Event], second: list[Event], number: int) -> list[Reason]:
    """What each weighs, and the weights that only one of them has. `second` is parse `number`."""
    light, heavy = (as_written(path[-1].at.weight) for path in (first, second))
    if not heavy:
        return []
    if light == heavy:
        tie = f"parses {number - 1} and {number} both weigh {light}"
        return [Reason(f"{tie}, so they come in the order of the grammar")]
    reasons = [Reason(f"parse {number - 1} weighs {light}, and parse {number} weighs {heavy}")]
    one, other = _weights(first), _weights(second)
    for owner, own in ((number - 1, one - other), (number, other - one)):
        heaviest = sorted(own.elements(), key=lambda each: -each[0])
        for weight, (text, span, *_) in heaviest[:_MOST_WEIGHTS]:
            reasons.append(Reason(f"only parse {owner} has {as_written(weight)} for {text}", span))
        if more := heaviest[_MOST_WEIGHTS:]:
            rest = as_written(sum(weight for weight, _ in more))
            reasons.append(Reason(f"only parse {owner} has {rest} for {len(more)} others"))
    return reasons


def _weights(path: list[Event]) -> Counter[tuple[float, Reason]]:
    found: Counter[tuple[float, Reason]] = Counter()
    for event in path:
        arc, sense = event.at.arc, event.at.sense
        if event.happening is not Happening.TAKEN or arc is None:
            continue
        if arc.weight:
            what = "the way taken" if arc.source.is_synthetic else f"arc {arc_title(arc.source)}"
            text = f"{what} in {event.at.state.source.title}, {at_word(event)}"
            found[arc.weight, Reason(text, event.span)] += 1
        if sense and sense.weight:
            text = f"the {brief(sense.category)} sense {brief(sense.root)}, {at_word(event)}"
            found[sense.weight, Reason(text)] += 1
    return found

"""Recognising a search that goes round without reading a word, and naming its loop."""

from __future__ import annotations

from atn_core.base.errors import LimitError
from atn_core.engine.configuration import Configuration


def repeats_of_push(at: Configuration) -> int:
    """How many levels above were entered just as this one: same state, word, sends and holds."""
    caller, count = at.level.caller, 0
    if caller is None or at.state is not at.level.entry:
        return 0
    level = caller.level
    while (above := level.caller) and above.word is caller.word:
        is_same = above.sends == caller.sends and len(above.hold) <= len(caller.hold)
        count += is_same and level.entry is at.state
        level = above.level
    return count


def endless_loop(at: Configuration) -> LimitError:
    """Names the states that keep leading to each other without reading a word."""
    visits = _last_round(at) or [at, at]
    names = [visit.state.source.title for visit in reversed(visits)]
    if at.state.source.is_synthetic:
        names = [name for index, name in enumerate(names) if not index or name != names[index - 1]]
    is_recursion = visits[0].level.depth > visits[-1].level.depth
    what = "left recursion" if is_recursion else "a loop that reads no word"
    span = visits[0].arc.source.span if visits[0].arc else None
    return LimitError(f"{what}: {' → '.join(names * 2 if len(names) == 1 else names)}", span)


def is_looping(at: Configuration) -> bool:
    """Whether the way here has been round a loop more than once since the input last advanced."""
    visits = _last_round(at)
    return bool(visits) and at.idle > 2 * len(visits)


def _last_round(at: Configuration) -> list[Configuration]:
    """The latest stretch of the path that ends in the state where it began, last first."""
    visits, seen = [at], {at.state: 0}
    frame = at.frame.before if at.frame else None
    while frame and len(visits) <= at.idle:
        visits.append(frame.at)
        if frame.at.state in seen:
            return visits[seen[frame.at.state] :]
        seen[frame.at.state] = len(visits) - 1
        frame = frame.before
    return []

"""What is kept of one parse, for paging through its trace and looking at any step."""

from __future__ import annotations

from atn_core.base.errors import AtnError
from atn_core.engine.events import Event, Happening
from atn_core.engine.trace import TraceLine, Tracing, describe, path_at
from atn_core.lisp.printer import bare, brief
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome
from atn_ls.jobs.messages import PAGE_LINES, Json
from atn_ls.jobs.origins import origins
from atn_ls.positions import Places

MAX_TRACE_LINES = 200_000
_VALUE_ROOM = 4_000


class Record:
    """An observer of the interpreter. A step is the index of a line."""

    def __init__(self, grammar: Grammar, places: Places, tracing: Tracing) -> None:
        self.grammar = grammar
        #: The event that completed each parse.
        self.accepted: list[Event] = []
        #: The sentence and its parses, which may have come from the other engine.
        self.outcome: Outcome | None = None
        self.is_truncated = False
        self.total = 0
        self._places = places
        self._tracing = tracing
        #: The trace, then the lines of successful paths that lie beyond its end.
        self._lines: list[TraceLine] = []
        self._steps: dict[int, int] = {}

    def __call__(self, event: Event) -> None:
        if event.happening is Happening.ACCEPTED:
            self.accepted.append(event)
        if self.total < MAX_TRACE_LINES:
            self._keep(event)
            self.total = len(self._lines)
        else:
            self.is_truncated = True

    def _keep(self, event: Event) -> int | None:
        if id(event) not in self._steps and (text := describe(event, self._tracing)):
            self._steps[id(event)] = len(self._lines)
            self._lines.append(TraceLine(text, event))
        return self._steps.get(id(event))

    def path(self, parse: int) -> list[Event]:
        """Empty if there is no such parse."""
        return self.accepted[parse].path() if parse < len(self.accepted) else []

    def page(self, parse: int | None = None, offset: int = 0, limit: int = PAGE_LINES) -> Json:
        """Lines of the whole trace, or of the path to one parse."""
        steps: range | list[int] = range(self.total)
        if parse is not None:
            steps = [step for step in map(self._keep, self.path(parse)) if step is not None]
        return {"lines": [self._line(s) for s in steps[offset:][:limit]], "total": len(steps)}

    def _line(self, step: int) -> Json:
        text, event = self._lines[step]
        return {
            "text": text,
            "depth": event.depth,
            "step": step,
            "happening": event.happening.name.lower(),
            "state": event.at.state.source.title,
            "position": event.at.word.position,
            "word": as_typed(event.at.word.value) if event.at.word.next else "",
            **self._places.place(event.span),
        }

    def origins(self, parse: int) -> list[Json]:
        """For each node of a parse's tree: the step that made it, and its level's extent."""
        path = self.path(parse)
        kept = list(map(self._keep, path))
        following = max((step for step in kept if step is not None), default=None)
        if following is None:
            return []
        # An event that has no line of its own goes with the next that has.
        steps = []
        for step in reversed(kept):
            steps.append(following := following if step is None else step)
        steps.reverse()
        return [
            {
                "step": steps[made],
                "pushed": steps[pushed],
                "popped": steps[popped],
                "words": [path[index].at.word.position for index in (pushed, popped)],
            }
            for made, pushed, popped in origins(path)
        ]

    def up_to(self, step: int) -> list[Event]:
        """The events of the lines as far as this one."""
        if step >= len(self._lines):
            raise AtnError(f"this trace has no step {step}")
        return [line.event for line in self._lines[: step + 1]]

    def step(self, step: int) -> Json:
        at = path_at(self.up_to(step)[-1])
        registers = at.registers if self.grammar.dialect.has_registers else {}
        return {
            "state": at.state.source.title,
            "star": bare(at.star, _VALUE_ROOM),
            "registers": [{"name": str(n), "value": _printed(v)} for n, v in registers.items()],
            "hold": [
                {"category": _printed(held.category), "value": _printed(held.value)}
                for held in at.hold
            ],
            "input": [bare(word.value, _VALUE_ROOM) for word in at.word.remaining()],
            "stack": [level.state.source.title for level in at.levels()],
        }


def as_typed(word: Value) -> str:
    return bare(word).removeprefix('"').removesuffix('"') if type(word) is str else bare(word)


def _printed(value: Value) -> str:
    return brief(value, _VALUE_ROOM)

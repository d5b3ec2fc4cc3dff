"""What is to be seen at one stop: the levels as frames, with their scopes and variables."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from atn_core.base.errors import AtnError, LimitError
from atn_core.engine.configuration import Configuration
from atn_core.engine.conjuncts import shared_words
from atn_core.engine.runtime import SWITCHES, Runtime
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import Cons, Value, cells, make_list
from atn_core.semnet.network import Node
from atn_ls.debug.coordinates import Coordinates
from atn_ls.debug.messages import Json
from atn_ls.debug.moments import Phase
from atn_ls.debug.sandbox import configuration
from atn_ls.debug.session import Stop

_ROOM = 300
_MOST_CHILDREN = 10_000


class Variable(NamedTuple):
    name: str
    value: Value
    #: Lisp that gives the value, for "add to watch" and "copy".
    expression: str | None = None
    is_register: bool = False


class Group(NamedTuple):
    """A value with named parts."""

    variables: Sequence[Variable]


class View:
    """Frames and references are numbered from 1, and are good until the parse moves."""

    def __init__(self, stop: Stop, runtime: Runtime, coordinates: Coordinates) -> None:
        self.stop = stop
        self._runtime = runtime
        self._coordinates = coordinates
        self._levels = configuration(stop.moment, runtime).levels()
        self._expandable: list[Value] = []

    def level(self, frame: int | None) -> Configuration:
        if not 0 <= (frame or 0) <= len(self._levels):
            raise AtnError(f"there is no frame {frame}")
        return self._levels[(frame or 1) - 1]

    def frames(self, start: int, count: int) -> Json:
        numbers = range(1, len(self._levels) + 1)[start:][: count or None]
        return {"stackFrames": list(map(self._frame, numbers)), "totalFrames": len(self._levels)}

    def _frame(self, number: int) -> Json:
        at = self.level(number)
        is_caller = number > 1 and at.arc
        span = (
            at.arc.source.span if is_caller and at.arc else self.stop.span or self.stop.moment.span
        )
        return {"id": number, "name": at.state.source.title, **self._coordinates.location(span)}

    def scopes(self, frame: int) -> list[Json]:
        at = self.level(frame)
        own = {n: v for n, v in self._runtime.globals.items() if SWITCHES.get(n, n) is not v}
        groups = {
            "Registers": self._registers(at),
            "Parse": self._parse(at),
            "Globals": [Variable(str(name), value, show(name)) for name, value in own.items()],
        }
        hints = {"Registers": {"presentationHint": "locals"}}
        return [
            {
                "name": name,
                "variablesReference": self._reference(Group(variables)),
                "expensive": False,
                **hints.get(name, {}),
            }
            for name, variables in groups.items()
            if variables or name != "Globals"
        ]

    def _registers(self, at: Configuration) -> list[Variable]:
        network = at.state.source.network
        return [
            Variable(str(name), value, f"(getr {show(name)})", is_register=True)
            for name, value in at.registers.items()
            if not (network and name in network.synthetic_registers)
        ]

    def _parse(self, at: Configuration) -> list[Variable]:
        moment = self.stop.moment
        variables = [
            Variable("*", at.star, "*"),
            Variable("input", make_list([word.value for word in at.word.remaining()])),
            Variable("hold", _group([(held.category, held.value) for held in at.hold[::-1]])),
        ]
        if at.sense:
            variables.append(Variable("features", _group(list(at.sense.features.items()))))
        if at.sends:
            variables.append(Variable("sent down", _group(list(at.sends.items()))))
        if at.lifts:
            variables.append(Variable("lifted", _group([(x.register, x.value) for x in at.lifts])))
        if at.record.joins:
            variables.append(Variable("conjunction", _conjunction(at)))
        if moment.phase in (Phase.RETURN, Phase.PARSE) and at is self._levels[0]:
            variables.append(Variable("popped", moment.event.value))
        return variables

    def _reference(self, value: Value) -> int:
        is_group = type(value) is Group
        if not is_group and type(value) is not Cons and not isinstance(value, Node):
            return 0
        self._expandable.append(value)
        return len(self._expandable)

    def parts(self, reference: int) -> Sequence[Variable]:
        if not 1 <= reference <= len(self._expandable):
            raise AtnError(f"there is no variable {reference}; the parse may have moved on")
        value = self._expandable[reference - 1]
        if isinstance(value, Group):
            return value.variables
        if isinstance(value, Node):
            return [
                Variable(str(relation), make_list(ends)) for relation, ends in value.arcs.items()
            ]
        pairs = list(islice(cells(value), _MOST_CHILDREN))
        parts = [Variable(str(index), pair.car) for index, pair in enumerate(pairs)]
        return parts if pairs[-1].cdr is None else [*parts, Variable("rest", pairs[-1].cdr)]

    def variables(self, reference: int, start: int, count: int) -> list[Json]:
        return [
            {
                "name": part.name,
                "value": _summary(part.value),
                "variablesReference": self._reference(part.value),
                **({"evaluateName": part.expression} if part.expression else {}),
            }
            for part in self.parts(reference)[start:][: count or None]
        ]

    def result(self, value: Value, is_whole: bool) -> Json:
        try:
            text = show(value) if is_whole else _summary(value)
        except LimitError:
            text = _summary(value)
        return {"result": text, "variablesReference": self._reference(value)}


def _conjunction(at: Configuration) -> Group:
    """The innermost one under way."""
    join, ending = at.record.joins[-1], at.record.ending
    variables = [Variable("word", join.conjunction), Variable("met in", join.first.state.name)]
    if join.second:
        variables.append(Variable("second conjunct", join.second.value))
    if ending:
        variables.append(Variable("still to share", make_list(shared_words(ending))))
    return Group(variables)


def _group(pairs: list[tuple[Value, Value]]) -> Group | None:
    return Group([Variable(brief(name), value) for name, value in pairs]) if pairs else None


def _summary(value: Value) -> str:
    if not isinstance(value, Group):
        return brief(value, _ROOM)
    return ", ".join(f"{part.name}: {brief(part.value)}" for part in value.variables[:10])

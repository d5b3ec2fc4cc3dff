"""Which paths will fare alike from here to the end of the sentence, on every level."""

from __future__ import annotations

from collections.abc import Hashable

from atn_core.analysis.relevance import Relevance
from atn_core.engine.configuration import Configuration
from atn_core.engine.interpreter import Interpreter
from atn_core.pruning.table import Table


class Likeness:
    """`shallow` serves a level whose value no test can see, and `full` serves the others.

    So a test of one phrase's tree does not make every other phrase's tree matter.
    """

    def __init__(self, interpreter: Interpreter, shallow: Relevance, full: Relevance) -> None:
        self._tables = [Table(interpreter, each, sees_levels=False) for each in (shallow, full)]
        self._seeing = shallow.seeing_results
        # On a buffer, an arc still knows its first word when the level below has popped.
        self._keeps_word = interpreter.runtime.dialect.input.rewrites
        #: By a level's caller: a number for all that waits above, and whether its value is seen.
        self._levels: dict[Configuration | None, tuple[int, bool]] = {None: (-1, False)}
        self._numbers: dict[Hashable, int] = {}

    def __call__(self, at: Configuration) -> Hashable:
        above, is_seen = self._level(at.level.caller)
        return above, at.word, self._tables[is_seen].essence(at)

    def _level(self, caller: Configuration | None) -> tuple[int, bool]:
        if caller and caller not in self._levels:
            assert caller.arc is not None
            above, is_seen = self._level(caller.level.caller)
            word = caller.word if self._keeps_word else None
            key = (above, caller.arc, word, self._tables[is_seen].essence(caller))
            number = self._numbers.setdefault(key, len(self._numbers))
            self._levels[caller] = number, is_seen or caller.arc.source in self._seeing
        return self._levels[caller]

"""Arcs on GATN's input buffer as Python: the counterpart of `engine/buffer.py`.

Only arcs that leave nothing of their own on the buffer are written out, so generated code always
stands at a word of the sentence, or at one that the interpreter has put there.
"""

from __future__ import annotations

from atn_core.analysis.effects import EFFECTS
from atn_core.compiler.action_rules import stored
from atn_core.compiler.arcs import ArcCompiler
from atn_core.compiler.expressions import Place, arguments_of, joined_tests
from atn_core.compiler.plan import Plan
from atn_core.compiler.source import UntranslatableError
from atn_core.engine.buffer import keeps_what_test_sets, needs_input
from atn_core.engine.program import RunArc, RunState
from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.operators import gatn


class BufferArcCompiler(ArcCompiler):
    @staticmethod
    def is_plain_word_arc(arc: RunArc, plan: Plan) -> bool:
        """Its test is run whatever the word, which shows if the test has effects."""
        test = arc.source.test
        has_effects = test is not None and plan.traits.of_form(test) & EFFECTS
        return ArcCompiler.is_plain_word_arc(arc, plan) and not has_effects

    def _begin(self, place: Place) -> None:
        super()._begin(place)
        self._onward, self._onward_is_one = "word.next[0]", True

    def _match(self) -> tuple[str, str]:
        arc = self._arc
        if arc.type.label is Label.WORDS and not self.is_plain_word_arc(arc, self._plan):
            raise UntranslatableError
        condition, loop = super()._match()
        if arc.type.label is Label.HELD:
            self._place.star, self._place.sense = "word.value", "None"
        elif arc.control is Control.POP:
            self._place.star = None
        elif needs_input(arc.type) and arc.type.label not in WORD_LABELS:
            has_input = "(word.value is not None or not is_empty(word))"
            condition = joined_tests("and", [condition, has_input])
        return condition, loop

    def _after_test(self) -> None:
        """The buffer changes here. TO takes that back at once, so it is never done."""
        label = self._arc.type.label
        if self._place.changes and not keeps_what_test_sets(self._arc.type):
            raise UntranslatableError
        if label is Label.CATEGORIES:
            self._place.word = self._here = None
            self._onward = "(after_item(word, sense) if sense.extra_words else word.next[0])"
        elif label is Label.HELD:
            self._place.word = self._place.lex = self._here = None
            self._place.star = "held.value"

    def _after_return(self) -> None:
        self._place.word = self._place.lex = self._here = None
        self._writer.write(f"star = {stored(self._to, 'star')}")

    def _act(self) -> None:
        *others, last = self._arc.actions or [None]
        self._statements.perform(others)
        operator = self._to.operator(last)
        if not operator or operator.run not in (gatn.to, gatn.jump) or len(arguments_of(last)) != 1:
            raise UntranslatableError
        state = self._plan.program.state(self._name(arguments_of(last)[0]))
        if state is None:
            raise UntranslatableError
        self._go(state, advances=operator.control is Control.ADVANCE)

    def _go(self, state: RunState | None, advances: bool) -> None:
        if state and self._plan.traits.pops_see_star:
            self._writer.write(f'{self._place.to_write()}["*"] = {self._place.need("star")}')
        super()._go(state, advances)

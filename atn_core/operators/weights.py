"""Preferences among parses."""

from atn_core.base.errors import LispError
from atn_core.base.weights import WHAT_A_WEIGHT_IS
from atn_core.engine.matching import lightest
from atn_core.engine.runtime import Runtime
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Value, truth

ACTIONS = Table()


@ACTIONS.special("weight", "number:datum", logic=Logic.WEIGHS, does="add {n1} to the weight")
def weight(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Gives the arc a weight. Parses come lightest first.

    It must be one of the arc's own actions, with the number written out.

    `(cat n t (weight 1.5) (addr modifiers *) (to np/adj))`
    """
    raise LispError(
        f"WEIGHT stands among an arc's own actions, after its test, and {WHAT_A_WEIGHT_IS}"
    )


@ACTIONS.special(
    "lightest-sense", "", Effect.LOOKS, asks="this <is/is not> the word's lightest such sense"
)
def lightest_sense(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True of one sense in each category: the first of those that weigh least.

    `(cat n (lightest-sense) (setr noun lex) (to np/n))`
    """
    sense, word = lisp.path.sense, lisp.path.word
    return truth(sense is not None and sense in lightest(word.senses.get(sense.category, ())))

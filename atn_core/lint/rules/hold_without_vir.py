from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, and_others, respell
from atn_core.lint.hold_list import HoldList
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("hold-without-vir", Severity.WARNING)
def hold_without_vir(grammar: Grammar) -> Iterator[Finding]:
    """Something is put on the hold list that no VIR arc takes off.

    A level cannot POP while something that it held remains, so every parse that comes this way
    fails. Each category is reported once.

    Bad:

    ```lisp
    (s (cat wh t (hold * 'np) (to s))
       (pop t t))
    ```

    Good:

    ```lisp
    (s (cat wh t (hold * 'np) (to s))
       (vir np t (to s))
       (pop t t))
    ```
    """
    hold_list = analysis(HoldList, grammar)
    speller = Speller(hold_list.taken)
    for name, uses in hold_list.never_taken.items():
        near = speller.near(name) if name else []
        what = f"takes {name}" if name else "takes this"
        message = f"no VIR arc {what} off the hold list, so this level can never POP"
        message += and_others(len(uses), "place") + did_you_mean(near)
        yield Finding(uses[0].span, message, respell([use.span for use in uses], near))

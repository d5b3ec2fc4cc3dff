from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import and_others, respell
from atn_core.lint.hold_list import HoldList
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("vir-without-hold", Severity.WARNING)
def vir_without_hold(grammar: Grammar) -> Iterator[Finding]:
    """A VIR arc asks for a category that nothing puts on the hold list, so it is never taken.

    Each category is reported once. Nothing is reported if some HOLD works its category out while
    parsing.

    Bad:

    ```lisp
    (s (cat wh t (to s))
       (vir np t (to s))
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
    for name, uses in hold_list.never_held.items():
        near = hold_list.misspellings.get(name, [])
        message = (
            f"nothing holds {name}, so this VIR is never taken{and_others(len(uses), 'place')}"
        )
        fixes = respell([use.span for use in uses], near)
        yield Finding(uses[0].span, message + did_you_mean(near), fixes)

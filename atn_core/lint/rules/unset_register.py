from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import and_others, respell
from atn_core.lint.pieces import analysis
from atn_core.lint.registers import Registers
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Use


@rule("unset-register", Severity.WARNING)
def unset_register(grammar: Grammar) -> Iterator[Finding]:
    """A register is read where no path has set it, so it is always NIL.

    Each level has registers of its own: SENDR passes one down, and LIFTR passes one up. Paths are
    followed through both, and through the grammar's functions. Each register is reported once.

    Bad:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (list (getr head) (getr det)) t))
    ```

    Good:

    ```lisp
    (s (cat det t (setr det *) (to s))
       (cat n t (setr head *) (to s/end)))
    (s/end (pop (list (getr head) (getr det)) t))
    ```
    """
    registers = analysis(Registers, grammar)
    places: dict[Value, list[Use]] = {}
    for use in registers.unset_reads:
        is_misspelt = use.name in registers.misspellings
        if use.logic is not Logic.IS_EMPTY or grammar.dialect.nullr_when_unset or is_misspelt:
            places.setdefault(use.name, []).append(use)
    for name, uses in places.items():
        near = [registers.misspellings[name]] if name in registers.misspellings else []
        if name not in registers.set:
            message = f"nothing sets the register {name}"
        else:
            message = f"no path to here sets the register {name}"
        hint = did_you_mean(near)
        if not near and name in registers.set:
            hint = "; it is set only later, or at another level (see SENDR and LIFTR)"
        message += and_others(len(uses), "place") + hint
        yield Finding(uses[0].span, message, respell([use.span for use in uses], near))

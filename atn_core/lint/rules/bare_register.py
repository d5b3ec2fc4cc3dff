from collections.abc import Iterator

from atn_core.analysis.destinations import symbols_in
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import in_case_of, replace
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registers import Registers
from atn_core.lint.registry import rule
from atn_core.lint.safety import Safety
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind


@rule("bare-register", Severity.WARNING)
def bare_register(grammar: Grammar) -> Iterator[Finding]:
    """A register's name stands by itself where Lisp takes it for a variable, which has no value.

    Write `(getr name)`. BUILDQ's fillers are bare names, but the arguments of a Lisp function are
    not. GATN gets no such finding, since there a register's bare name works anywhere.

    Bad:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (list 'np head) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (list 'np (getr head)) t))
    ```
    """
    surveyed = survey(grammar)
    names = (surveyed.names(Kind.VARIABLE) & analysis(Registers, grammar).set) - surveyed.variables
    if not names or grammar.dialect.bare_registers or not grammar.dialect.has_registers:
        return
    # Older Lisps let a function see the variables of its caller.
    bound = [code.node.items[2] for code in grammar.functions.values()]
    seen_by_callees = set().union(*map(symbols_in, bound))
    in_functions = {use for code in grammar.code for use in code.uses}
    for use in surveyed.uses(Kind.VARIABLE, names):
        around = surveyed.calls_around(use)
        if around or (use.under is not None and use.under not in grammar.functions):
            continue
        if use in in_functions and (use.name in seen_by_callees or grammar.has_outside_helpers):
            continue
        text = in_case_of(use.node.text, "(getr ") + f"{use.node.text})"
        is_safe = use not in in_functions and analysis(Safety, grammar).is_surely_unbound(use.name)
        fix = replace(f"Change to {text}", use.span, text, is_safe)
        message = f"{use.name} is a register, but here it is read as a variable; write {text}"
        yield Finding(use.span, message, (fix,))

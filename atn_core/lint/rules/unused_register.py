from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, respell
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registers import SETTING, Registers
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Use


@rule("unused-register", Severity.WARNING)
def unused_register(grammar: Grammar) -> Iterator[Finding]:
    """A register is set, but nothing reads it.

    Its name may be misspelt, or it may have been left out of a BUILDQ. Each register is reported
    once.

    Bad:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop 'np t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (buildq (np +) head) t))
    ```
    """
    registers, surveyed = analysis(Registers, grammar), survey(grammar)
    names = registers.never_read - set(registers.misspellings.values())
    if not names:
        return
    uses = [use for kind in SETTING for use in surveyed.uses(kind, names)]
    places: dict[Value, list[Use]] = {}
    for use in sorted(uses, key=lambda use: surveyed.place(use.node)):
        places.setdefault(use.name, []).append(use)
    speller = Speller(registers.read)
    for name, uses in places.items():
        # A CALL must name a register, whether or not its result is wanted.
        if any(use.control is not Control.DESCEND for use in uses):
            near = speller.near(name)
            message = f"the register {name} is set but never read{did_you_mean(near)}"
            yield Finding(uses[0].span, message, respell([use.span for use in uses], near))

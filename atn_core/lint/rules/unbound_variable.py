from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import Speller, and_others, in_case_of, replace, respell, written
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registers import Registers
from atn_core.lint.registry import rule
from atn_core.lint.variables import unbound_variables
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Use
from atn_core.syntax.source import Edit


@rule("unbound-variable", Severity.WARNING)
def unbound_variable(grammar: Grammar) -> Iterator[Finding]:
    """A name is evaluated as a variable, but nothing gives it a value.

    The arc stops on an error if it gets that far. Most often the name itself was meant, and its
    quote is missing. Each variable is reported once.

    Bad:

    ```lisp
    (s (cat n t (setr mood statement) (to s/end)))
    (s/end (pop (getr mood) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr mood 'statement) (to s/end)))
    (s/end (pop (getr mood) t))
    ```
    """
    places = unbound_variables(grammar)
    if not places:
        return
    variables = Speller(survey(grammar).variables)
    registers = Speller(analysis(Registers, grammar).set)
    tests = {arc.test for arc in grammar.written_arcs}
    for name, uses in places.items():
        first, spans = uses[0], [use.span for use in uses]
        text = first.node.text
        fixes: tuple[Fix, ...] = (_quote(uses),)
        hint = f"; for the symbol itself, write '{text}"
        if near := variables.near(name):
            hint, fixes = did_you_mean(near), respell(spans, near) + fixes
        elif near := registers.near(name):
            read = in_case_of(text, "(getr ") + written(near[0], text) + ")"
            hint = f"; did you mean {read}?"
            fixes = (Fix(f"Change to {read}", tuple(Edit(span, read) for span in spans)), *fixes)
        elif first.node in tests:
            hint = "; a test that is always true is written T"
            fixes = (replace("Change to T", first.span, in_case_of(text, "t")),)
        message = f"the variable {name} has no value{and_others(len(uses), 'place')}{hint}"
        yield Finding(first.span, message, fixes)


def _quote(uses: list[Use]) -> Fix:
    edits = tuple(Edit(use.span, f"'{use.node.text}") for use in uses)
    return Fix(f"Change to '{uses[0].node.text}", edits)

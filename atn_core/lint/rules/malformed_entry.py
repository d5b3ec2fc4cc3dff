from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("malformed-entry", Severity.WARNING)
def malformed_entry(grammar: Grammar) -> Iterator[Finding]:
    """A lexicon entry cannot be understood, so its word stays unknown.

    In a PLANES dictionary each category needs a value after it: a paradigm such as `-s`, a root
    with its features, or `*`.

    Bad:

    ```lisp
    (defw the det)
    ```

    Good:

    ```lisp
    (defw the det *)
    ```
    """
    yield from problems(grammar, "malformed-entry")
    for dictionary in grammar.dictionaries:
        for fault in dictionary.faults:
            yield Finding(fault.node.span, fault.message)

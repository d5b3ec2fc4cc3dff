from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import replace
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar
from atn_core.syntax.tree import Fault


@rule("syntax-error", Severity.ERROR)
def syntax_error(grammar: Grammar) -> Iterator[Finding]:
    """The file cannot be read as it stands, so the grammar will not run.

    A missing or extra parenthesis is reported where the indentation says that it belongs. Nothing
    else is reported in that top-level form until it is mended.

    Bad:

    ```lisp
    (s (cat n t (to s/end))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    for fault in grammar.syntax_faults:
        yield Finding(fault.node.span, fault.message, _mend(fault))


def _mend(fault: Fault) -> tuple[Fix, ...]:
    old, new = fault.node.text, fault.replacement
    if new is None:
        return ()
    if new.startswith(old):
        title = f"Add the missing {new[len(old) :].strip()}"
    elif new == f"({old}":
        title = "Add the missing ("
    else:
        title = f"Change to {new}" if new else f"Remove this {old}"
    return (replace(title, fault.node.span, new),)

from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("bad-directive", Severity.ERROR)
def bad_directive(grammar: Grammar) -> Iterator[Finding]:
    """An `atn:` comment has a setting that does not exist, or a value that cannot be used.

    The settings are `dialect`, `lexicon`, `include`, `start` and `edition`.

    Bad:

    ```lisp
    ;; atn: dialect=plains
    (s (pop t t))
    ```

    Good:

    ```lisp
    ;; atn: dialect=planes
    (s (pop t t))
    ```
    """
    yield from problems(grammar, "bad-directive")

from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("missing-file", Severity.ERROR)
def missing_file(grammar: Grammar) -> Iterator[Finding]:
    """A file that the grammar names cannot be read.

    Paths are taken from the folder of the file that names them. Until it is found, nothing is
    reported that the file might have defined.

    Bad:

    ```lisp
    ;; atn: lexicon=nowhere.dic
    (s (pop t t))
    ```

    Good:

    ```lisp
    (s (pop t t))
    ```
    """
    yield from problems(grammar, "missing-file")

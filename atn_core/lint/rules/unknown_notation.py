from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.model.grammar import UNKNOWN_NOTATION, Grammar


@rule(UNKNOWN_NOTATION, Severity.ERROR)
def unknown_notation(grammar: Grammar) -> Iterator[Finding]:
    """The file is written for another system, in a notation that is none of the dialects.

    Nothing else in the file is checked or fixed, and the grammar does not run. The message names
    Gazdar and Mellish's networks, a DEFATN that is not that of PLANES, Prolog's
    networks and grammar rules, and context-free rules as in NLTK, Lisp or BNF.

    Bad:

    ```lisp
    (setq network '((Initial (0)) (Final (1)) (From 0 to 1 by n)))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```
    """
    yield from problems(grammar, UNKNOWN_NOTATION)

from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import insert
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.lint.survey import survey
from atn_core.model.grammar import Grammar


@rule("missing-end-grammar", Severity.WARNING)
def missing_end_grammar(grammar: Grammar) -> Iterator[Finding]:
    """An HGSL grammar does not end with END-GRAMMAR.

    It runs here as it is, but the original compiler needs the word, and its absence may mean that
    the file was cut short.

    Bad:

    ```hgsl
    NET-DEF #START { NOUN VERB }
    ```

    Good:

    ```hgsl
    NET-DEF #START { NOUN VERB }
    END-GRAMMAR
    ```
    """
    for finding in problems(grammar, "missing-end-grammar"):
        text = finding.span.source.text
        end = len(text.rstrip("\x1a"))
        gap = "" if text[end - 1] in "\r\n" else "\n"
        fix = insert("Add END-GRAMMAR", finding.span, end, f"{gap}END-GRAMMAR\n", is_safe=True)
        if survey(grammar).is_sound:
            yield finding._replace(fixes=(fix,))

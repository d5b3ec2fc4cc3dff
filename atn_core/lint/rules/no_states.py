from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.pieces import survey
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Span


@rule("no-states", Severity.ERROR)
def no_states(grammar: Grammar) -> Iterator[Finding]:
    """The grammar defines no states, so it can parse nothing.

    Its networks may be in a notation that is none of the dialects, so nothing else in the file is
    reported or fixed. If the file holds the helpers of a grammar, name it there with
    `;; atn: include=FILE`. A file that only defines words is checked as a lexicon.

    Bad:

    ```lisp
    (defun sentence () '(s))
    ```

    Good:

    ```lisp
    (defun sentence () '(s))
    (s (pop (sentence) t))
    ```
    """
    if grammar.states or not grammar.documents or grammar.problems or not survey(grammar).is_sound:
        return
    elsewhere = len(grammar.lexicon_documents) + len(grammar.built_in_lexicons)
    if len(grammar.dictionaries) > elsewhere and not grammar.functions:
        return
    source, forms = grammar.documents[0].source, grammar.documents[0].forms
    span = [*forms[0].items, forms[0]][0].span if forms else Span(source, 0, 0)
    noun = grammar.dialect.terms.state + "s"
    hint = "; if it is part of another, name it there with include=" * bool(grammar.functions)
    whole = Span(source, 0, len(source.text))
    yield Finding(span, f"this grammar defines no {noun}{hint}", explains=whole)

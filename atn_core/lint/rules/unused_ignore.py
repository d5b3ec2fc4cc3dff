from collections.abc import Iterator

from atn_core.base.spelling import closest, did_you_mean
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import remove, replace
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import all_rules, rule
from atn_core.lint.suppression import Suppression, Suppressions
from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Span


@rule("unused-ignore", Severity.WARNING)
def unused_ignore(grammar: Grammar) -> Iterator[Finding]:
    """An `atn: ignore` comment silences nothing, or names a rule that does not exist.

    Left in place, it would hide the next real slip on its line.

    Bad:

    ```lisp
    (s (cat n t (to s/end))) ; atn: ignore undefined-state
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    can_tell = not grammar.syntax_faults and grammar.has_all_parts and grammar.has_all_lexicons
    for comment in analysis(Suppressions, grammar).comments:
        if not comment.rules and not comment.used and can_tell:
            fix = remove("Remove the comment", comment.span, is_safe=not comment.has_reason)
            yield Finding(comment.span, "this comment silences nothing", (fix,))
        for name, span in comment.rules.items():
            if name not in all_rules():
                near = closest(name, all_rules())
                fixes = tuple(replace(f"Change to {each}", span, each) for each in near)
                yield Finding(span, f"no rule is named {name}{did_you_mean(near)}", fixes)
            elif name not in comment.used and name != "unused-ignore" and can_tell:
                yield Finding(span, f"there is no {name} here to ignore", (_drop(name, comment),))


def _drop(name: str, comment: Suppression) -> Fix:
    kept = [each for each in comment.rules if each in comment.used or each not in all_rules()]
    if not kept:
        return remove("Remove the comment", comment.span, is_safe=not comment.has_reason)
    spans = sorted(comment.rules.values(), key=lambda span: span.start)
    names = Span(spans[0].source, spans[0].start, spans[-1].end)
    return replace(f"Stop ignoring {name}", names, ", ".join(kept), is_safe=True)

from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, add_word, and_others, did_you_mean, respell
from atn_core.lint.registry import rule
from atn_core.lint.survey import survey
from atn_core.lint.vocabulary import unknown_to_lexicon
from atn_core.lisp.values import sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind


@rule("unknown-category", Severity.WARNING)
def unknown_category(grammar: Grammar) -> Iterator[Finding]:
    """No word in the lexicon has this category, so it never matches.

    Each category is reported once. A grammar with no lexicon gets no such finding.

    Bad:

    ```lisp
    (defw plane n -s)
    (s (cat noun t (to s/end)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (defw plane n -s)
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    known = grammar.lexicon.categories()
    names = survey(grammar).names(Kind.CATEGORY) - known
    places = unknown_to_lexicon(Kind.CATEGORY, names, grammar)
    speller = Speller(known if places else ())
    for name, uses in places.items():
        near, network = speller.near_or_abbreviated(name), sym(f"#{name}")
        hint = did_you_mean(near)
        if grammar.dialect.is_generated and network in grammar.states:
            near, hint = [network], f"; did you mean the network {network}?"
        message = f"no word in the lexicon has the category {name}{and_others(len(uses), 'place')}"
        added = add_word(grammar, "new-word", name)
        fixes = respell([use.span for use in uses], near) + ((added,) if added else ())
        yield Finding(uses[0].span, message + hint, fixes)

from collections.abc import Iterator

from atn_core.analysis.destinations import symbols_in
from atn_core.base.spelling import did_you_mean
from atn_core.lexicon.formats import feature_name
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, and_others, respell
from atn_core.lint.pieces import survey
from atn_core.lint.registry import rule
from atn_core.lint.vocabulary import unknown_to_lexicon
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind


@rule("unknown-feature", Severity.WARNING)
def unknown_feature(grammar: Grammar) -> Iterator[Finding]:
    """No word in the lexicon has this feature, so it is always NIL.

    Features that regular inflection supplies count, as do those given to HOLD. Each feature is
    reported once. A grammar with no lexicon gets no such finding.

    Bad:

    ```lisp
    (defw see v irr features (transitive))
    (s (cat v (getf transative) (to s/end)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (defw see v irr features (transitive))
    (s (cat v (getf transitive) (to s/end)))
    (s/end (pop t t))
    ```
    """
    surveyed, known = survey(grammar), grammar.lexicon.features()
    names = {name for name in surveyed.names(Kind.FEATURE) if feature_name(name) not in known}
    for use in grammar.uses[Kind.HOLD] if names else ():
        names -= symbols_in(use.call or use.node)
    if grammar.has_outside_helpers:
        # LUNAR's dictionary is property lists, where a category is one more property.
        names -= grammar.lexicon.categories()
    places = unknown_to_lexicon(Kind.FEATURE, names, grammar)
    speller = Speller(known if places else ())
    for name, uses in places.items():
        near = speller.near_or_abbreviated(name)
        message = f"no word in the lexicon has the feature {name}{and_others(len(uses), 'place')}"
        fixes = respell([use.span for use in uses], near)
        yield Finding(uses[0].span, message + did_you_mean(near), fixes)

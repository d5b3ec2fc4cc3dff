from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import Speller, and_others, respell
from atn_core.lint.pieces import survey
from atn_core.lint.registry import rule
from atn_core.lint.vocabulary import unknown_to_lexicon
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind

# Finding the place for a word means a pass over the lexicon.
_MOST_OFFERS = 5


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
    names = survey(grammar).names(Kind.CATEGORY) - known - {grammar.conjunction}
    places = unknown_to_lexicon(Kind.CATEGORY, names, grammar)
    speller, mark = Speller(known if places else ()), grammar.dialect.network_mark
    for name, uses in places.items():
        near, network = speller.near_or_abbreviated(name), sym(f"{mark}{name}")
        hint = did_you_mean(near)
        if mark and network in grammar.states:
            near, hint = [network], f"; did you mean the network {network}?"
        message = f"no word in the lexicon has the category {name}{and_others(len(uses), 'place')}"
        fixes = respell([use.span for use in uses], near)
        if not near and len(places) <= _MOST_OFFERS:
            fixes += _add_a_word(name, grammar)
        yield Finding(uses[0].span, message + hint, fixes)


def _add_a_word(category: Value, grammar: Grammar) -> tuple[Fix, ...]:
    from atn_core.lexicon.editing import NewWord, add_word

    new = NewWord("new-word", str(category))
    edit = add_word(grammar.dictionaries, grammar.lexicon_documents, new)
    title = f"Add a word of the category {category} to the lexicon"
    return (Fix(title, (edit,), needs_editing=True),) if edit else ()

from collections.abc import Iterator
from fractions import Fraction

from atn_core.lexicon.entries import Entry
from atn_core.lexicon.files import is_torn_off
from atn_core.lexicon.formats import MULTI_REST, word_text
from atn_core.lexicon.lexicon import number_in
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import replace
from atn_core.lint.registry import rule
from atn_core.lisp.printer import show
from atn_core.lisp.values import Symbol, one_or_many
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Span


@rule("unmatchable-word", Severity.WARNING)
def unmatchable_word(grammar: Grammar) -> Iterator[Finding]:
    """An arc or entry has a word that no sentence can hold.

    Lisp reads `1e3` as a number and `o'brien` as two things, unless they are in bars. A sentence
    splits at blanks, so a word with a blank in it can only be what a compound or substitute gives.

    Bad:

    ```lisp
    (s (wrd 1e3 t (to s)) (pop t t))
    ```

    Good:

    ```lisp
    (s (wrd |1E3| t (to s)) (pop t t))
    ```
    """
    words = [
        use
        for use in grammar.uses[Kind.WORD]
        if use.by and not (isinstance(use.by, ArcType) and use.by.label is Label.PHRASE)
    ]
    if not grammar.dialect.name_pattern:  # so words are read as Lisp reads them
        yield from filter(None, map(_misread, words))
    # In GATN, quotation marks make one word of several.
    if not grammar.lexicon.keeps_case:
        yield from _with_blanks(grammar, words)


def _misread(use: Use) -> Finding | None:
    node = use.node
    if type(use.name) in (int, float, Fraction) and number_in(node.text) is None:
        return _needs_bars(node.span, f"the number {word_text(use.name)}")
    if use.call and node.block.source.text.startswith("'", node.end):
        for rest in use.call.walk():
            if is_torn_off(rest, node):
                span = Span(node.block.source, node.start, rest.end)
                return _needs_bars(span, f"{node.text} and then {rest.text}")
    return None


def _needs_bars(span: Span, reading: str) -> Finding:
    barred = f"|{fold(span.text)}|"
    fix = replace(f"Write {barred}", span, barred)
    return Finding(span, f"{span.text} is read as {reading}; for the word, write {barred}", (fix,))


def _with_blanks(grammar: Grammar, uses: list[Use]) -> Iterator[Finding]:
    dictionaries = grammar.dictionaries
    entries = [e for d in dictionaries for word in d.index if " " in word for e in d.index[word]]
    uses = [use for use in uses if type(use.name) in (Symbol, str) and " " in str(use.name)]
    # The test `(wrd word register)` does not look at the sentence.
    uses = [use for use in uses if not use.call or len(use.call.items) != 3]
    named = [(use.node, word_text(use.name)) for use in uses]
    named += [(entry.node, entry.word) for entry in entries if entry.node and entry.readings]
    given = {fold(w) for d in dictionaries for e in d.entries for w in _given(e)} if named else ()
    for node, word in named:
        if fold(word) not in given and len(word.split()) > 1:
            yield Finding(
                node.span,
                f"a sentence splits at blanks, so it never has the word |{word}|; "
                f"make a compound give it: (({word}) |{word}|)",
            )


def _given(entry: Entry) -> Iterator[str]:
    """The words that an entry puts in place of what was typed."""
    yield from (compound.result for compound in entry.compounds)
    yield from (word for phrase in entry.substitutes for word in phrase)
    for reading in entry.readings:
        yield reading.root or ""
        if rest := reading.features.get(MULTI_REST):
            yield " ".join([entry.word, *(show(w, escape=False) for w in one_or_many(rest))])

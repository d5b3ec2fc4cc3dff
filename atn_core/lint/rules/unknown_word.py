from collections.abc import Iterator

from atn_core.analysis.destinations import symbols_in
from atn_core.analysis.literals import literal_words
from atn_core.analysis.walks import Walks
from atn_core.examples.reader import grammar_examples
from atn_core.examples.words import unknown_in
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.pieces import survey
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.values import sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.atoms import fold


@rule("unknown-word", Severity.WARNING)
def unknown_word(grammar: Grammar) -> Iterator[Finding]:
    """An example that must parse has a word that neither the lexicon nor any arc knows.

    An editor offers to add it. There is no finding where an arc that takes any word could read it,
    where the lexicon guesses it, or in a grammar that has interrupts or defines words in code.

    Bad:

    ```lisp
    ;>> jets
    (defw plane n -s)
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    ;>> planes
    (defw plane n -s)
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    examples = [e for e in grammar_examples(grammar) if e.must_parse and not e.known_failure]
    if not examples or not _is_lexicon_all(grammar):
        return
    reader, walks = SentenceReader(grammar.lexicon, literal_words(grammar)), Walks(grammar)
    unread = [fault.node for dictionary in grammar.dictionaries for fault in dictionary.faults]
    unread += [f.node.block.node or f.node for d in grammar.lexicon_documents for f in d.faults]
    half_written = {symbol for node in unread for symbol in symbols_in(node)}
    has_lexicon = grammar.lexicon_documents or not grammar.lexicon.is_empty
    lack = "is not in the lexicon" if has_lexicon else "is unknown, as there is no lexicon yet"
    for example in examples:
        unknown = unknown_in(example, reader)
        lexemes = reader.split(example.sentence) if unknown else []
        unknown = [word for word in unknown if not lexemes[word.position].guess]
        lexemes = reader.split(example.sentence) if unknown else []
        unknown = [word for word in unknown if not lexemes[word.position].guess]
        points = walks.points(grammar.start, reader.read(example.sentence)) if unknown else ()
        read = max((point.position for point in points), default=0)
        for span, position in unknown:
            if position >= read and sym(fold(span.text)) not in half_written:
                yield Finding(span, f"the word {span.text} {lack}")


def _is_lexicon_all(grammar: Grammar) -> bool:
    """Whether the grammar goes by a lexicon, and nothing but its files adds to that."""
    surveyed = survey(grammar)
    if not (grammar.has_all_lexicons and grammar.has_all_parts) or grammar.interrupts:
        return False
    if not grammar.lexicon.is_listed:
        return False
    if surveyed.having(Logic.DEFINES_WORDS, {*surveyed.called, *surveyed.hidden}):
        return False
    return bool(surveyed.names(Kind.CATEGORY)) or not grammar.lexicon.is_empty

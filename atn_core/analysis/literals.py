"""The words that a grammar names itself."""

from atn_core.lexicon.formats import word_text
from atn_core.model.grammar import USUAL_CONJUNCTIONS, Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.atoms import fold


def literal_words(grammar: Grammar) -> list[str]:
    """They count as known."""
    uses = grammar.uses[Kind.WORD] + grammar.uses[Kind.ROOT]
    texts = ((word_text(use.name), use.node.text) for use in uses if use.name != "")
    # As written, since KIR may spell more words than kir.
    words = [written if fold(written) == name else name for name, written in texts]
    return words + [word.name for word in USUAL_CONJUNCTIONS if grammar.conjunction]

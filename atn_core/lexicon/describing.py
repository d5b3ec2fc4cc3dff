"""What a lexicon knows of a word, as text, and which words of a sentence it does not know."""

from atn_core.lexicon.formats import CTGY, ROOT
from atn_core.lexicon.lexicon import Lexeme, Lexicon, Sense
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import all_words
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import T


def describe_word(lexicon: Lexicon, text: str) -> list[str]:
    """The word, then a line for each sense in the order tried, each compound and substitute."""
    lexeme = SentenceReader(lexicon).word(text)
    return [line for each in (lexeme, *lexeme.rivals) for line in _describe(each)]


def _describe(lexeme: Lexeme) -> list[str]:
    name = show(lexeme.value)
    if not (lexeme.is_known or lexeme.guess):
        return [f"{name} is not in the lexicon"]
    rows = [(sense.category.name, _sense_text(sense)) for sense in lexeme.senses]
    for compound in lexeme.compounds:
        rest = " ".join("/".join(options) for options in compound.rest)
        rows.append(("compound", f"{name} {rest} → {compound.result}"))
    rows += [("substitute", " ".join(phrase) or "(nothing)") for phrase in lexeme.substitutes]
    if lexeme.features and not lexeme.senses:
        rows.append(("features", " ".join(name.name for name in lexeme.features)))
    width = max((len(label) for label, _ in rows), default=0)
    name += f" is guessed, as {lexeme.guess}" * bool(lexeme.guess)
    return [name, *(f"  {label:<{width}}  {text}" for label, text in rows)]


def describe_guess(lexeme: Lexeme) -> str:
    """Such as "FROB is N or V, as any unknown word is"."""
    categories = " or ".join(category.name for category in lexeme.by_category)
    return f"{brief(lexeme.value)} is {categories}, as {lexeme.guess}"


def _sense_text(sense: Sense) -> str:
    features = [
        show(name) if value is T else f"({show(name)} {show(value)})"
        for name, value in sense.features.items()
        if name is not CTGY and name is not ROOT
    ]
    return "  ".join([show(sense.root), " ".join(features)]).rstrip()


def unknown_words(reader: SentenceReader, sentence: str) -> list[str]:
    """In order, with repeats. A word that arcs name, or that is inside a compound, is known."""
    lexemes = reader.split(sentence)
    covered: set[int] = set()
    for word in all_words(reader.link(lexemes)):
        if word.next:
            extra = max((s.extra_words for group in word.senses.values() for s in group), default=0)
            covered.update(range(word.position + 1, word.next[-1].position + extra))
    texts = [show(lexeme.value, escape=False) for lexeme in lexemes]
    return [
        text
        for position, (text, lexeme) in enumerate(zip(texts, lexemes, strict=True))
        if not (lexeme.is_known or position in covered or reader.is_listed(text))
    ]

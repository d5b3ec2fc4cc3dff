"""Comparing the input with an arc's label. Both engines and the word predicates share this."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word
from atn_core.lisp.printer import show
from atn_core.lisp.values import Cons, Symbol, Value, elements, sym
from atn_core.syntax.atoms import fold


def same_word(word: Value, wanted: Value) -> bool:
    """Case counts only between two strings, which is to say only in GATN."""
    are_strings = isinstance(word, str) and isinstance(wanted, str)
    if are_strings or (type(word) is type(wanted) and type(word) is not Symbol):
        return bool(word == wanted)
    if word is None or type(word) is Cons or wanted is None or type(wanted) is Cons:
        return False
    return word is wanted or spelling(word) == spelling(wanted)


def spelling(word: Value) -> str:
    """A word's text without regard to case."""
    return fold(word.name if type(word) is Symbol else show(word, escape=False))


def is_one_of(word: Value, wanted: Sequence[Value]) -> bool:
    return any(same_word(word, each) for each in wanted)


def senses_in(word: Word, categories: Sequence[Value]) -> Sequence[Sense]:
    """In dictionary order, whatever the order of the categories."""
    if len(categories) == 1:
        return word.senses.get(categories[0], ())
    phrases = [s for c in categories for s in word.senses.get(c, ()) if s.extra_words]
    return phrases + [sense for sense in word.lexeme.senses if sense.category in categories]


def lightest(senses: Sequence[Sense]) -> Sequence[Sense]:
    """The first of those that weigh least, if there are any."""
    return [min(senses, key=lambda sense: sense.weight)] if senses[1:] else senses


def senses_with_root(word: Word, roots: Sequence[Value]) -> Sequence[Sense | None]:
    """A word with no senses is its own root, and gives one None."""
    if not word.lexeme.senses:
        return [None] if is_one_of(word.value, roots) else []
    return [sense for sense in word.lexeme.senses if is_one_of(sense.root, roots)]


def phrase_ends(
    word: Word,
    phrase: Sequence[Value],
    readings: Callable[[Word, Word], Iterable[Word]] = lambda before, word: (word,),
) -> Iterator[tuple[Word, bool]]:
    """For each way that a PHRASE matches from `word`: its last word, and if it matched any.

    `readings` applies word interrupts to a word after the first, given the one before it.
    """
    pending: list[tuple[Word, int, Word | None]] = [(word, 0, None)]
    seen = set()
    while pending:
        current, index, last = state = pending.pop()
        key = (last, index) if index == len(phrase) else state
        if key in seen:
            continue
        seen.add(key)
        if index == len(phrase):
            yield last or word, last is not None
            continue
        options = elements(phrase[index]) if type(phrase[index]) is Cons else [phrase[index]]
        if is_optional(phrase[index]):
            pending.append((current, index + 1, last))
        if any(_matches_element(current, option) for option in options):
            following = current.next
            if index + 1 < len(phrase):
                following = tuple(each for after in following for each in readings(current, after))
            pending += [(after, index + 1, current) for after in reversed(following)]


_EMPTY = sym("{}")


def is_optional(element: Value) -> bool:
    """Whether this element of a PHRASE can match no word."""
    options = elements(element) if type(element) is Cons else [element]
    return any(option is None or option is _EMPTY for option in options)


def phrase_element(element: Value) -> tuple[str, Value]:
    """("CATEGORY", PREP) for `{.prep}`, ("ROOT", EAT) for `{eat}`, else ("WORD", element)."""
    name = element.name if type(element) is Symbol else ""
    if len(name) < 3 or name[0] != "{" or name[-1] != "}":
        return "WORD", element
    return ("CATEGORY", sym(name[2:-1])) if name[1] == "." else ("ROOT", sym(name[1:-1]))


def _matches_element(word: Word, element: Value) -> bool:
    kind, name = phrase_element(element)
    if kind == "CATEGORY":
        return name in word.senses
    return bool(senses_with_root(word, [name])) if kind == "ROOT" else same_word(word.value, name)

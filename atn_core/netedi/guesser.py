"""Guesses the entries that the unknown words of a sentence need. No grammar code is run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from atn_core.analysis.literals import literal_words
from atn_core.analysis.walks import Walks
from atn_core.base.casing import downcase, upcase
from atn_core.examples.reader import Example, grammar_examples
from atn_core.examples.words import UnknownWord, unknown_in
from atn_core.lexicon.editing import NewWord, entries_of, model_entry
from atn_core.lexicon.english import CLASS_NAMES
from atn_core.lexicon.guessing import guess_entries, unlikeliness, word_class
from atn_core.lexicon.lexicon import NUMBER_CATEGORIES
from atn_core.lexicon.morphology import implied_features
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind

#: What a category loses by the grammar's not having it, and how far behind the best it may be.
_NOT_IN_GRAMMAR, _FAR_FETCHED = 25, 42


class Guess(NamedTuple):
    #: All that a word could be given, the one for the likeliest parse first.
    categories: list[str]
    #: What the tests of that parse ask of it.
    features: list[str]


def all_new_words(grammar: Grammar, examples: Sequence[Example] | None = None) -> list[NewWord]:
    """An entry for each unknown word of the examples that must parse. Each helps with the next."""
    guesser, words = Guesser(grammar), []
    for example in grammar_examples(grammar) if examples is None else examples:
        for word, guess in guesser.guesses(example).items() if example.must_parse else ():
            if not guesser.knows(word.span.text):
                best = guesser.entries(word.span.text, guess.categories[0])[0]
                for new in guesser.with_features(best, guess.features):
                    guesser.lexicon.define(entries_of(new, guesser.lexicon))
                    words.append(new)
    return words


class Guesser:
    """Weighs a word's spelling against what the grammar's arcs could take in its place."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._walks = Walks(grammar)
        #: A copy, so that words can be tried out in it.
        self.lexicon = grammar.dialect.lexicon(grammar.dictionaries, grammar.dialect.keeps_case)
        self.reader = SentenceReader(self.lexicon, literal_words(grammar))
        sentences = [example.sentence for example in grammar_examples(grammar)]
        self._seen = set(re.findall(r"\w+", downcase(" ".join(sentences))))
        self._are_capitalised = 2 * sum(each[:1].islower() for each in sentences) <= len(sentences)
        own = {use.name for use in grammar.uses[Kind.CATEGORY]} | self.lexicon.categories()
        self._own = sorted(map(str, own - {None, *NUMBER_CATEGORIES}))
        classes = set(map(word_class, self._own))
        self._lacking = [n.split()[0] for kind, n in CLASS_NAMES.items() if kind not in classes]

    def knows(self, text: str) -> bool:
        return self.reader.knows(text) or self.reader.knows(downcase(text))

    def entries(self, text: str, category: str) -> list[NewWord]:
        keeps_capital = self.lexicon.keeps_case and word_class(category) == "name"
        word = text if keeps_capital else downcase(text)
        return guess_entries(word, upcase(category), self.lexicon, self._seen)

    def with_features(self, new: NewWord, names: Sequence[str]) -> list[NewWord]:
        """A form's root gets them too, since a test may ask them of a register that holds it."""
        words, model = [new], model_entry(self.lexicon.dictionaries)
        if names and new.root and not (self.knows(new.root) or (model and model.is_ant)):
            words.append(self.entries(new.root, new.category)[-1])
        return [w._replace(features=[*w.features, *((name,) for name in names)]) for w in words]

    def guesses(self, example: Example) -> dict[UnknownWord, Guess]:
        unknown = unknown_in(example, self.reader)
        if not unknown:
            return {}
        costs = {word.position: self._costs(word) for word in unknown}
        fitting: set[tuple[int, str]] = set()

        def supposing(word: Word, category: Value) -> int | None:
            known = costs.get(word.position, {}) if not word.lexeme.is_known else {}
            cost = known.get(str(category))
            # `on` is a preposition even where the grammar has room only for a noun.
            if cost is None or (word_class(str(category)) and _is_far_fetched(cost, known)):
                return None
            fitting.add((word.position, str(category)))
            return cost

        # What the lexicon guesses is set aside, so that each category is weighed alike.
        lexemes = self.reader.split(example.sentence)
        for position in costs:
            lexemes[position] = lexemes[position]._replace(senses=(), by_category={})
        words = self.reader.link(lexemes)
        best = None
        for point in self._walks.points(self._grammar.start, words, supposing):
            if best is None or point.position > best.position or point.is_parse:
                best = point
            if point.is_parse:
                break
        way = list(best.whole_way()) if best else []
        chosen = {(point.before.position, str(point.supposed)) for point in way if point.before}
        needed = {pair for point in way for pair in self._walks.features_needed(point)}

        def guess(at: int) -> Guess:
            def rank(category: str) -> tuple[bool, bool, int]:
                pair = (at, category)
                return pair not in chosen, pair not in fitting, costs[at][category]

            features = {name for position, name in needed if position == at} - implied_features()
            return Guess(sorted(costs[at], key=rank), sorted(map(str, features)))

        return {word: guess(word.position) for word in unknown}

    def _costs(self, word: UnknownWord) -> dict[str, int]:
        costs, is_first = {}, word.position == 0 and self._are_capitalised
        for category in [*self._own, *self._lacking]:
            cost = unlikeliness(word.span.text, category, is_first)
            costs[category] = cost + _NOT_IN_GRAMMAR * (category in self._lacking and cost > 0)
        return costs


def _is_far_fetched(cost: int, costs: dict[str, int]) -> bool:
    return cost > min(costs.values()) + _FAR_FETCHED

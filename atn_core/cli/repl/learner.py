"""The New Word Learner, which asks about an unknown word and offers to save it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from atn_core.base.casing import downcase, upcase
from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.cli.repl.session import Session
from atn_core.cli.terminal import one_line, say
from atn_core.lexicon.editing import NewWord, model_entry
from atn_core.lexicon.formats import read_features, word_text
from atn_core.lexicon.guessing import guess_entries
from atn_core.lexicon.morphology import regular_roots
from atn_core.lisp.printer import show
from atn_core.lisp.values import T, make_list
from atn_core.model.uses import Kind
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value

_MOST_EXAMPLES = 4


class Learner:
    """`ask` shows a question and gives the answer; it raises EOFError when there is none."""

    def __init__(self, session: Session, ask: Callable[[str], str]) -> None:
        self._session = session
        self._ask = ask

    def learn(self, word: str) -> bool:
        """False if the person passes."""
        grammar = self._session.parser.grammar
        word = word if grammar.lexicon.keeps_case else downcase(word)
        category = self._category(word)
        if category is None:
            return False
        model = model_entry(grammar.dictionaries)
        regular = [] if model and model.is_ant else regular_roots(word, category)
        best = guess_entries(word, category, grammar.lexicon)[0]
        guess = best.root or best.word
        root = self._ask(one_line(f"Its dictionary form? [{guess}] ")) or guess
        is_guessed = fold(root) == fold(guess)
        is_irregular = (
            bool(best.root) if is_guessed else fold(root) not in map(fold, [word, *regular])
        )
        features = self._features(self._usual_features(category, is_irregular))
        if is_guessed:
            named = {fold(feature[0]) for feature in features}
            implied = [each for each in best.features if fold(each[0]) not in named]
            new = best._replace(features=[*implied, *features])
        elif is_irregular:
            new = NewWord(word, category, root=root, features=features)
        else:
            new = NewWord(root, category, features=features)
        text, path = self._session.entry_for(new)
        if path and self._ask(one_line(f"Save {text} to {path}? [y/N] ")).lower() in ("y", "yes"):
            try:
                self._session.save(new)
            except AtnError as error:
                say(one_line(f"error: {error}"))
            else:
                say(one_line(f"saved to {path}"))
                return True
        self._session.learn(new)
        say(one_line(f"{text} holds until you quit"))
        return True

    def _category(self, word: str) -> str | None:
        grammar = self._session.parser.grammar
        used = {use.name for use in grammar.uses[Kind.CATEGORY]}
        listed = set().union(*(dictionary.categories for dictionary in grammar.dictionaries))
        names = sorted(downcase(str(category)) for category in used or listed)
        say(one_line(f"{word} is a new word. The categories are: {' '.join(names)}"))
        while answer := downcase(self._ask("Its category? [skip] ")):
            if answer in names or upcase(answer) in map(str, listed):
                return answer
            hint = did_you_mean(closest(answer, names))
            say(one_line(f"there is no category {answer}{hint}"))
        return None

    def _usual_features(self, category: str, of_forms: bool) -> str:
        """The commonest in this category: of irregular forms, or of words that are roots."""
        common: Counter[str] = Counter()
        for dictionary in self._session.parser.grammar.dictionaries:
            for entry in dictionary.entries:
                if {reading.category.name for reading in entry.readings} != {upcase(category)}:
                    continue
                for reading in entry.readings:
                    if (reading.root is not None) == of_forms:
                        common.update(
                            name.name if value is T else f"({name} {show(value)})"
                            for name, value in (entry.features | reading.features).items()
                        )
        return " ".join(downcase(name) for name, _ in common.most_common(_MOST_EXAMPLES))

    def _features(self, examples: str) -> list[tuple[str, ...]]:
        question = f"Its features, such as {examples}?" if examples else "Its features?"
        while True:
            answer = self._ask(one_line(f"{question} [none] "))
            document = read(Source("input", answer), lexer.DICTIONARY)
            try:
                for fault in document.faults:
                    raise AtnError(fault.message)
                features = read_features(make_list([to_value(form) for form in document.forms]))
                return [
                    (name.name,) if value is T else (name.name, word_text(value))
                    for name, value in features.items()
                ]
            except AtnError as error:
                say(one_line(error.message))

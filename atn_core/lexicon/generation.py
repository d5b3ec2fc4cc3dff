"""English inflection, done: from a root to the forms that a generated sentence needs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from atn_core.base.casing import downcase
from atn_core.lexicon.formats import NOUN, VERB, word_text
from atn_core.lexicon.lexicon import Lexicon, Sense
from atn_core.lisp.values import Symbol, Value, one_or_many, sym

_SYNONYMS = {
    "past": "p",
    "future": "futr ftr fut",
    "plur": "pl plural",
    "p1": "firstperson person1",
    "p2": "secondperson person2",
    "pass": "passive",
    "prog": "progr prgr prg progress progressive",
    "perf": "pft prft prfct perfect perfective",
    "neg": "nega negative not negated",
    "imp": "imper imperative impr command request req",
    "inf": "infinitive infin root",
    "gnd": "gerund ing grnd",
    "int": "ynq interrogative interrog intrg ques question q",
}
_SPECS = {name: spec for spec, others in _SYNONYMS.items() for name in (spec, *others.split())}
_PAST_MODALS = {"may": "might", "can": "could", "will": "would", "shall": "should", "must": "must"}
#: What stands in for a modal where English allows none, as after another.
_PARAPHRASES = {"can": ["be", "able", "to"], "must": ["have", "to"], "may": ["possibly"]}
_BUILT_IN = {
    "be": {"PASTP": "been", "PRESP": "being"},
    "have": {"PAST": "had", "PASTP": "had", "PRESF": "has"},
    "do": {"PAST": "did", "PASTP": "done", "PRESF": "does"},
}
#: The features that `Inflector` looks for in a SNePS lexicon.
FORM_FEATURES = frozenset(
    map(sym, ["PLUR", "PAST", "PASTP", "PPTF", "PRESP", "PRPTF", "MODAL", "STATIVE"])
)
_SHORT_ENDING = r"(?:qu|[^aeiou])[aeiou][^aeiouwxy]"
# A last consonant doubles after a stressed short vowel: in one syllable, or in a Latin verb.
_DOUBLES = re.compile(
    rf"[^aeiouy]*{_SHORT_ENDING}|(?:ad|com|e|o|per|re|sub|trans)mit|(?:con|de|in|pre|re|trans)fer"
    r"|.+(?:cur|pel|trol|gret|quip)|begin|forget"
)


def with_s(word: str) -> str:
    if re.search("[^aeiou]y$", word):
        return word[:-1] + "ies"
    return word + ("es" if re.search("(?:[sxz]|[cs]h|[^aeiou]o)$", word) else "s")


def regular_plural(noun: str) -> str:
    if re.search("[^f]f$", noun):
        return noun[:-1] + "ves"
    return noun[:-2] + "es" if noun.endswith("sis") else with_s(noun)


def with_ed(verb: str) -> str:
    if re.search("[^aeiou]y$", verb):
        return verb[:-1] + "ied"
    return _stem(verb.removesuffix("e"), verb) + "ed"


def with_ing(verb: str) -> str:
    if verb.endswith("ie"):
        return verb[:-2] + "ying"
    return _stem(verb if re.search("[eoy]e$", verb) else verb.removesuffix("e"), verb) + "ing"


def _stem(stem: str, verb: str) -> str:
    return stem + stem[-1] if _DOUBLES.fullmatch(verb) else stem


class Inflector:
    """The lexicon's irregular forms come before the rules."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def _senses(self, word: str, category: Symbol) -> Sequence[Sense]:
        """In the order written: those of the category, or if it has none, all."""
        senses = self._lexicon.senses_as_written(self._lexicon.lookup(word))
        return [sense for sense in senses if sense.category is category] or senses

    def _root(self, word: str, category: Symbol) -> str:
        roots = [self._text(sense.root) for sense in self._senses(word, category)]
        root = word if word in roots or not roots else roots[0]
        is_built_in = category is VERB and downcase(root) in (*_BUILT_IN, *_PAST_MODALS)
        return downcase(root) if is_built_in else root

    def _text(self, word: Value) -> str:
        """The rules are written in lower case."""
        return word_text(word) if self._lexicon.keeps_case else downcase(word_text(word))

    def _listed(self, word: str, category: Symbol, *features: str) -> str | None:
        senses = self._senses(word, category)
        values = (sense.features.get(sym(name)) for name in features for sense in senses)
        value = next((value for value in values if value is not None), None)
        return None if value is None else self._text(one_or_many(value)[0])

    def noun(self, word: str, is_plural: bool) -> str:
        root = self._root(word, NOUN)
        if not is_plural:
            return root
        listed = self._listed(word, NOUN, "PLUR") or self._listed(root, NOUN, "PLUR")
        return listed or regular_plural(root)

    def _form(self, verb: str, *features: str) -> str | None:
        return _BUILT_IN.get(verb, {}).get(features[0]) or self._listed(verb, VERB, *features)

    def _past_participle(self, verb: str) -> str:
        return self._form(verb, "PASTP", "PPTF", "PAST") or with_ed(verb)

    def _present_participle(self, verb: str) -> str:
        return self._form(verb, "PRESP", "PRPTF") or with_ing(verb)

    def _is_modal(self, word: str) -> bool:
        senses = self._lexicon.lookup(word).senses
        return word in _PAST_MODALS or any(sense.features.get(sym("MODAL")) for sense in senses)

    def verb_group(self, before: Sequence[str], verb: str, subject: str) -> list[str]:
        """`before` holds the specs and then the modals. `subject` goes into a question."""
        words, modals = [downcase(word) for word in before], []
        while words and (self._is_modal(words[-1]) or words[-1] == "do"):
            modals.append(self._root(words.pop(), VERB))
        specs = {_SPECS[word] for word in words if word in _SPECS}
        group = self._untensed(
            self._root(verb, VERB), specs, modals + ["will"] * ("future" in specs)
        )
        negation = ["not"] * ("neg" in specs)
        if "imp" in specs:
            return ["please", *["do not"] * len(negation), *_without_modal(group)]
        if "gnd" in specs:
            first, *rest = _without_modal(group)
            return [*negation, self._present_participle(first), *rest]
        if "inf" in specs:
            return [*negation, "to", *_without_modal(group)]
        is_bare = group[1:2] in ([], ["to"]) and group[0] != "be" and not self._is_modal(group[0])
        first, *rest = ["do", *group] if is_bare and specs & {"neg", "int"} else group
        first = self._conjugated(first, specs)
        if "int" in specs:
            return [first, subject, *negation, *rest, "?"]
        return [first, *negation, *rest]

    def _untensed(self, verb: str, specs: set[str], modals: Iterable[str]) -> list[str]:
        """Built outwards from the main verb. `modals` has the innermost first."""
        group = [verb]
        if "pass" in specs:
            group[:1] = ["be", self._past_participle(group[0])]
        if "prog" in specs and not self._listed(verb, VERB, "STATIVE"):
            group[:1] = ["be", self._present_participle(group[0])]
        if "perf" in specs:
            group[:1] = ["have", self._past_participle(group[0])]
        for modal in modals:
            group = [modal, *_without_modal(group)]
        return group

    def _conjugated(self, verb: str, specs: set[str]) -> str:
        is_past, is_many = "past" in specs, bool(specs & {"plur", "p2"})
        if verb == "be":
            present = "are" if is_many else "am" if "p1" in specs else "is"
            return ("were" if is_many else "was") if is_past else present
        if self._is_modal(verb):
            return (_PAST_MODALS.get(verb) or self._form(verb, "PAST") or verb) if is_past else verb
        if is_past:
            return self._form(verb, "PAST") or with_ed(verb)
        if is_many or "p1" in specs:
            return verb
        return _BUILT_IN.get(verb, {}).get("PRESF") or with_s(verb)


def _without_modal(group: list[str]) -> list[str]:
    if len(group) == 1 or group[0] not in _PAST_MODALS:
        return group
    return [*_PARAPHRASES.get(group[0], []), *group[1:]]

"""Extends a grammar from a sentence: proposes changes without running it, then tries them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from atn_core.analysis.literals import literal_words
from atn_core.base.casing import upcase
from atn_core.base.errors import AtnError
from atn_core.examples.reader import examples_in, grammar_examples
from atn_core.examples.words import as_example, unknown_in
from atn_core.frontends.front_end import Join, Part
from atn_core.lexicon.editing import Insertions, NewWord, entries_of
from atn_core.lexicon.english import CLOSED_CLASSES
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.guessing import word_class
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word
from atn_core.lint.runner import check_grammar
from atn_core.lisp.values import Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Grammar
from atn_core.model.state_names import state_meant
from atn_core.netedi.bridges import bridge, network_of, phrase_name
from atn_core.netedi.extend import entry_name, require_extendable
from atn_core.netedi.gaps import Gaps
from atn_core.netedi.guesser import Guesser
from atn_core.project.snapshot import Snapshot, snapshot_of
from atn_core.syntax.source import Edit, Source, apply_edits

#: Runs the examples with these numbers. For each it gives whether it passed, and its first parse.
Tester: TypeAlias = Callable[[Grammar, list[int]], Awaitable[list[tuple[bool, str | None]]]]

_PATTERN_MARKS = re.compile(r"^\s*\(.*\)\s*$|(?:^|\s)&\w|\(:|\|", re.DOTALL)
_MOST_TRIED = 4


class Repair(NamedTuple):
    edits: list[Edit]
    #: Such as "PREP and NP in S".
    summary: str
    #: A name for the new parts, if they are enough for a network of their own.
    network: str | None = None


def edited_texts(edits: list[Edit]) -> dict[Source, str]:
    sources = dict.fromkeys(edit.span.source for edit in edits)
    return {s: apply_edits(s.text, [e for e in edits if e.span.source is s]) for s in sources}


def has_pattern_marks(text: str) -> bool:
    return bool(_PATTERN_MARKS.search(text))


def is_sentence(grammar: Grammar, text: str) -> bool:
    """Bare words are a pattern, unless most of them have categories."""
    if has_pattern_marks(text):
        return False
    lexemes = SentenceReader(grammar.lexicon, literal_words(grammar)).split(text)
    return 2 * sum(bool(lexeme.senses) for lexeme in lexemes) > len(lexemes)


def proposals(
    grammar: Grammar, sentence: str, start: Value = None, network: str | None = None
) -> Iterator[Repair]:
    """The likeliest first. With `network`, the new parts become a network of that name.

    Raises AtnError, with the reason, where it is plain that no arcs would help.
    """
    require_extendable(grammar)
    guesser = Guesser(grammar)
    word_edits = _function_words(grammar, guesser, sentence)
    words = guesser.reader.read(sentence)
    if not words[-1].next:
        raise AtnError("the sentence has no words")
    if not grammar.states:
        name = network or ("start" if grammar.dialect.network_mark else "s")
        parts = [_as_part(word) for word in words[-1].remaining()]
        edits = network_of(grammar, entry_name(grammar, name), parts)
        yield Repair(edits + word_edits, f"a new network {upcase(name)}")
        return
    gaps = Gaps(grammar, grammar.start if start is None else start, words)
    if gaps.has_way and word_edits:
        raise AtnError("no arc is lacking; add the sentence's unknown words to the lexicon")
    if gaps.has_way:
        raise AtnError("no arc is lacking, so a test rejects the sentence; parse it to see which")
    for gap in islice(gaps, _MOST_TRIED):
        summary = " ".join(upcase(part.name) for part in gap.parts)
        is_phrase = gap.parts[1:] and gap.join is not Join.WHOLE
        usual, edits = phrase_name(gap.parts), []
        is_free = is_phrase and not state_meant(grammar, usual)
        if network:
            name = entry_name(grammar, network)
            edits = network_of(grammar, name, gap.parts)
            summary = f"a new network {upcase(network)} for {summary}"
            gap = gap._replace(parts=(Part(Label.STATE, name),))
        if joining := bridge(grammar, gap):
            summary = f"{summary} in {gap.entry.title}"
            yield Repair(joining + edits + word_edits, summary, usual if is_free else None)


async def repair(
    grammar: Grammar, sentence: str, start: Value, network: str | None, test: Tester
) -> tuple[Repair, str] | None:
    """The first proposal that parses the sentence and makes nothing worse, and the parse.

    None if the sentence parses already. Raises AtnError if there is nothing sensible to do.
    """
    require_extendable(grammar)
    if not (sentence := " ".join(sentence.split())):
        raise AtnError("the sentence has no words")
    snapshot, examples = snapshot_of(grammar), grammar_examples(grammar)
    numbers = list(range(len(examples)))
    if grammar.states and await _first_parse(snapshot, sentence, start, test) is not None:
        return None
    before = await test(grammar, numbers) if numbers and grammar.states else []
    errors = _errors(snapshot.load())
    objection = "it is too far from what the grammar takes"
    for proposal in proposals(grammar, sentence, start, network):
        edited = snapshot.edited(proposal.edits)
        repaired = edited.load()
        if slips := _errors(repaired) - errors:
            objection = f"adding {proposal.summary} would be an error ({min(slips)})"
            continue
        if (parse := await _first_parse(edited, sentence, start, test)) is None:
            continue
        after = await test(repaired, numbers) if before else []
        results = zip(examples, before, after, strict=False)
        changed = (each for each, old, new in results if old[0] and new != old)
        if broken := next((each for each in changed if not each.known_failure), None):
            objection = f"adding {proposal.summary} would break the example {broken.title}"
        else:
            return proposal, parse
    raise AtnError(f"nothing sensible can be added for this sentence: {objection}")


def _errors(grammar: Grammar) -> Counter[str]:
    return Counter(each.rule for each in check_grammar(grammar) if each.severity == "error")


async def _first_parse(snapshot: Snapshot, sentence: str, start: Value, test: Tester) -> str | None:
    """It is tried as one more example, so that it takes no turn in a dialogue."""
    line = "\\" * sentence.startswith("*") + sentence
    texts = snapshot.texts | {snapshot.path: f"{snapshot.texts[snapshot.path]}\n\n;>> {line}\n"}
    settings = snapshot.settings._replace(start=str(start)) if start else snapshot.settings
    grammar = snapshot._replace(texts=texts, settings=settings).load()
    examples = examples_in(grammar.documents[0])
    if not (examples and examples[-1].must_parse and examples[-1].sentence == sentence):
        raise AtnError(f"this cannot be tried as an example: {sentence}")
    ((passed, parse),) = await test(grammar, [len(examples) - 1])
    return parse if passed else None


def _function_words(grammar: Grammar, guesser: Guesser, sentence: str) -> list[Edit]:
    """Entries for unknown words such as `on`, whose category is in no doubt."""
    example, words = as_example(sentence), list[NewWord]()
    closed = {word for each in CLOSED_CLASSES.values() for word in each.split()}
    for span, _ in unknown_in(example, guesser.reader):
        if span.text.lower() not in closed:
            raise AtnError(f"{span.text} is not in the lexicon; add it first")
    for word, guess in guesser.guesses(example).items():
        text = word.span.text
        own = [c for c in guess.categories if text.lower() in _closed_class(c)]
        if not guesser.knows(text):
            words.append(guesser.entries(text, (own or guess.categories)[0])[0])
            guesser.lexicon.define(entries_of(words[-1], guesser.lexicon))
    places = Insertions(grammar.dictionaries, grammar.lexicon_documents, grammar.dialect.keeps_case)
    if words and not places.edits(words):
        raise AtnError(f"{words[0].word} is unknown, as the grammar has no lexicon")
    return places.edits(words)


def _closed_class(category: str) -> Sequence[str]:
    return CLOSED_CLASSES.get(word_class(category) or "", "").split()


def _as_part(word: Word) -> Part:
    if word.senses:
        return Part(Label.CATEGORIES, str(next(iter(word.senses))))
    return Part(Label.WORDS, word_text(word.value))

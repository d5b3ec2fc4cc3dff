"""Why a sentence has no parse, from what the search met at its furthest."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from atn_core.analysis.topology import Topology
from atn_core.base.casing import downcase, upcase
from atn_core.base.spelling import closest
from atn_core.engine.events import Block, Event, Happening
from atn_core.engine.matching import is_one_of
from atn_core.engine.trace import arc_title
from atn_core.lexicon.describing import describe_guess
from atn_core.lexicon.formats import feature_name, word_text
from atn_core.lexicon.lexicon import Lexeme
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import abbreviate, bare, brief
from atn_core.model.dialect import Label
from atn_core.model.grammar import USUAL_CONJUNCTIONS, Arc, Grammar, State
from atn_core.model.uses import Kind
from atn_core.parsing.outcome import Reason
from atn_core.parsing.suspects import WORD_KINDS, has_matched_word, is_suspect, uses_in
from atn_core.syntax.files import NAME_THE_ENCODING

_MOST_OF_A_KIND = 4
_MOST_BLAMED = 2
_MOST_EXPECTED = 20
_MOST_UNKNOWN = 10
_WORDS_OF_CONTEXT = 8
_FAULTS = (Block.NO_DESTINATION, Block.UNDEFINED, Block.FAULTY)


class Obstacles:
    """An observer that keeps, for each arc and kind of obstacle, the furthest that it was met."""

    def __init__(self) -> None:
        self.furthest = 0
        self.joined: Event | None = None
        self.blocks: dict[tuple[Arc | None, Block], Event] = {}
        #: By the position of a conjunction: the first event of each stage in each state.
        self.conjunctions: dict[int, dict[tuple[Happening, str], Event]] = {}

    def __call__(self, event: Event) -> None:
        position = event.at.word.position
        if event.happening is Happening.ENTERED or event.happening is Happening.TRIED:
            self.furthest = max(self.furthest, position)
        elif event.happening is Happening.BLOCKED:
            known = self.blocks.get((event.arc, event.value))
            if known is None or position > known.at.word.position:
                self.blocks[event.arc, event.value] = event
        elif event.happening in (Happening.CONJOINING, Happening.SHARING):
            stages = self.conjunctions.setdefault(event.at.record.joins[-1].first.word.position, {})
            stages.setdefault((event.happening, event.at.state.source.title), event)
        elif event.happening is Happening.JOINED:
            self.joined = event

    def of_kind(self, *kinds: Block) -> list[Event]:
        """Furthest first."""
        events = [event for event in self.blocks.values() if event.value in kinds]
        return sorted(events, key=lambda event: -event.at.word.position)


def explain_unknown_words(
    unknown: Sequence[str], lexemes: Sequence[Lexeme], reader: SentenceReader
) -> list[Reason]:
    texts = [word_text(lexeme.value) for lexeme in lexemes]
    guessed = {text: lexeme for text, lexeme in zip(texts, lexemes, strict=True) if lexeme.guess}
    reasons = [Reason(f"guessed that {describe_guess(each)}") for each in guessed.values()]
    del reasons[_MOST_UNKNOWN:]
    for text in unknown[:_MOST_UNKNOWN]:
        near = _near_inflections(text, reader) or closest(text, reader.lexicon.words(), 3)
        hint = f"; did you mean {_either([_as_typed(each, reader) for each in near])}?"
        place = f" (word {texts.index(text) + 1})" if text in texts else ""
        reasons.append(Reason(f"unknown word: {_as_typed(text, reader)}{place}{hint * bool(near)}"))
    if unknown and reader.lexicon.is_empty:
        reasons.append(Reason("the grammar has no lexicon", setting="lexicon"))
    if not all(map(str.isascii, unknown)):
        nodes = (d.entries[0].node for d in reader.lexicon.dictionaries if d.entries)
        for source in {node.block.source: None for node in nodes if node}:
            if source.is_guessed:
                guess = f"{source.path} was read as Windows-1252"
                reasons.append(Reason(f"{guess}; if it is not, {NAME_THE_ENCODING}"))
    return reasons


def _near_inflections(text: str, reader: SentenceReader) -> list[str]:
    for suffix in ("ing", "ed", "es", "s"):
        if text.lower().endswith(suffix) and len(text) > len(suffix) + 2:
            roots = closest(text[: -len(suffix)], reader.lexicon.words(), 5)
            forms = [r + suffix.removeprefix("e" if r[-1:] in "eE" else "") for r in roots]
            if known := [form for form in forms if reader.knows(form)]:
                return known[:3]
    return []


def _as_typed(text: str, reader: SentenceReader) -> str:
    if reader.lexicon.keeps_case:
        return f'"{text[:40]}"'
    shown = upcase(text)[:40]
    return shown if shown[:1].isalnum() else f'"{shown}"'


def explain_rejection(
    obstacles: Obstacles, lexemes: Sequence[Lexeme], topology: Topology, unknown: Collection[str]
) -> Iterator[Reason]:
    furthest = obstacles.furthest
    # No test can be blamed for turning away a word that nobody knows.
    is_unknown = furthest < len(lexemes) and word_text(lexemes[furthest].value) in unknown
    yield Reason(_progress(furthest, lexemes))
    tests = obstacles.of_kind(Block.TEST, Block.FAIL)
    if expected := _expected(obstacles, [e for e in tests if _asks_for_word(e)]):
        more = f" or {len(expected) - _MOST_EXPECTED} more" * (len(expected) > _MOST_EXPECTED)
        shown = expected[:_MOST_EXPECTED]
        listed = ", ".join(shown) + more if more else _either(shown)
        yield Reason(f"it could have gone on with: {listed}", is_detail=is_unknown and bool(more))
    holding = [e for e in obstacles.of_kind(Block.HOLD) if e.at.word.position >= furthest - 1]
    for event in holding[:2]:
        own = [held for held in event.at.hold if held.depth >= event.depth]
        items = ", ".join(f"{brief(h.category)} {abbreviate(h.value)}" for h in own[:5])
        text = f"{_where(event)}, cannot pop {at_word(event)}: the hold list still has {items}"
        yield Reason(text, event.span, is_detail=is_unknown)
    tests = [e for e in tests if e.arc and not e.arc.is_synthetic and not _asks_for_word(e)]
    blamed = [] if is_unknown else _blamed(tests, furthest, topology, bool(holding))
    for event in blamed:
        yield _blocked_test(event, topology)
    for event in _telling_tests(tests, furthest):
        if event not in blamed:
            yield _blocked_test(event, topology)._replace(is_detail=True)
    for event in obstacles.of_kind(*_FAULTS)[:2]:
        yield Reason(f"{_where(event)}, failed {at_word(event)}: {event.value.value}", event.span)
    yield from _explain_conjunction(obstacles)
    if furthest < len(lexemes) and _lacks_conjunction(lexemes[furthest], topology.grammar):
        yield Reason('to parse "and" and "or" with no arcs, add the line ;; atn: conjunction=on')


def _lacks_conjunction(lexeme: Lexeme, grammar: Grammar) -> bool:
    """Whether it is "and" or "or", in a grammar that makes no provision for it."""
    named = [use.name for use in grammar.uses[Kind.WORD] + grammar.uses[Kind.ROOT]]
    has_arcs = is_one_of(lexeme.value, named) or grammar.categories & lexeme.by_category.keys()
    may_be_set = grammar.dialect.has_registers and not grammar.conjunction
    return may_be_set and is_one_of(lexeme.value, USUAL_CONJUNCTIONS) and not has_arcs


def _explain_conjunction(obstacles: Obstacles) -> Iterator[Reason]:
    """How far the last conjunction that was met came."""
    if not obstacles.conjunctions:
        return
    position = max(obstacles.conjunctions)
    stages = obstacles.conjunctions[position]
    first = next(iter(stages.values()))
    starts = _either([title for stage, title in stages if stage is Happening.CONJOINING])
    subject = f"after word {position + 1}, {brief(first.at.word.value)},"
    sharing = next((e for e in stages.values() if e.happening is Happening.SHARING), None)
    second = sharing.at.record.joins[-1].second if sharing else None
    if sharing is None or second is None:
        yield Reason(f"{subject} no second conjunct could be parsed from {starts}", first.span)
    elif obstacles.joined and obstacles.joined.at.word.position > position:
        joined = abbreviate(obstacles.joined.value)
        yield Reason(f"conjuncts were joined, as in {joined}, but the parse could not go on")
    else:
        refusal = next(iter(obstacles.of_kind(Block.UNEVEN, Block.REFUSED)), None)
        why = f"the first could not be finished from {sharing.at.state.source.title}"
        text = f"{subject} a second conjunct was parsed as {abbreviate(second.value)}, but "
        yield Reason(text + (refusal.value.value if refusal else why), (refusal or sharing).span)


def explain_start(start: State, grammar: Grammar) -> list[Reason]:
    if not grammar.is_start_guessed or start.name != grammar.start:
        return []
    why = "which comes first, as no start is named"
    return [Reason(f"the parse began at {start.title}, {why}", setting="start")]


def _blamed(tests: list[Event], furthest: int, topology: Topology, is_holding: bool) -> list[Event]:
    """The suspects where the parse stopped, or else a test that refused the word before."""
    here = (event for event in tests if event.at.word.position == furthest)
    suspects = [event for event in sorted(here, key=_rank) if is_suspect(event, topology)]
    if is_holding:
        return list(filter(has_matched_word, suspects))[:_MOST_BLAMED]
    before = (event for event in tests if event.at.word.position == furthest - 1)
    return suspects[:_MOST_BLAMED] or list(filter(has_matched_word, before))[:1]


def _rank(event: Event) -> int:
    declared = event.arc.type if event.arc else None
    if has_matched_word(event):
        return 0
    return 2 if declared and declared.control is Control.DESCEND and not declared.hands_down else 1


def _telling_tests(tests: list[Event], furthest: int) -> list[Event]:
    """Those where the parse stopped, a PUSH last; then the latest before that."""
    here = sorted((event for event in tests if event.at.word.position == furthest), key=_rank)
    if any(_rank(event) < 2 for event in here):
        here = [event for event in here if _rank(event) < 2 or event.at.word.next]
    earlier = [event for event in tests if event.at.word.position < furthest and _rank(event) < 2]
    return here[:_MOST_OF_A_KIND] + earlier[: 2 if len(here) < 3 else 1]


def _progress(furthest: int, lexemes: Sequence[Lexeme]) -> str:
    words = [word_text(lexeme.value)[:40] for lexeme in lexemes]
    if not words:
        return "the sentence is empty"
    if furthest >= len(words):
        return f"the parse read every word, as far as {words[-1]}, but could not end there"
    before = " ".join(words[max(0, furthest - _WORDS_OF_CONTEXT) : furthest])
    cut = "… " * (furthest > _WORDS_OF_CONTEXT)
    categories = ", ".join(map(brief, lexemes[furthest].by_category))
    stop = f"word {furthest + 1}, {words[furthest]}" + f" ({categories})" * bool(categories)
    return f"the parse stopped at {stop}" + f', after "{cut}{before}"' * bool(before)


def _expected(obstacles: Obstacles, look_aheads: list[Event]) -> list[str]:
    found: dict[str, None] = {}
    for event in obstacles.of_kind(Block.LABEL) + look_aheads:
        if event.arc is None or event.at.word.position != obstacles.furthest:
            continue
        if event.arc.type and event.arc.type.label is Label.PHRASE and event.arc.label:
            found[f"the phrase {event.arc.label.text[:60]}"] = None
            continue
        place = event.arc.test if event.value is Block.TEST else event.arc.label
        for use in uses_in(event.arc, place):
            if use.kind in WORD_KINDS:
                text = word_text(use.name) if use.name != "" else ""
                word = f'"{text if type(use.name) is str else downcase(text)}"'
                forms = {Kind.CATEGORY: text, Kind.WORD: word, Kind.ROOT: f"a form of {word}"}
                found[forms[use.kind]] = None
    ends = [e for e in obstacles.of_kind(Block.INPUT) if e.at.word.position == obstacles.furthest]
    expected = sorted(found, key=lambda text: (text.startswith('"'), text))
    return ["the end of the sentence"] * bool(ends) + expected


def _asks_for_word(event: Event) -> bool:
    """A test such as `(cat prep)` says what word is wanted, as a label does."""
    arc = event.arc
    if not (arc and arc.test and event.value is Block.TEST and len(arc.test.items) == 2):
        return False
    called = (use.operator for use in arc.uses if use.node is arc.test)
    return any(each and each.role(0) in (Role.WORDS, Role.CATEGORIES) for each in called)


def _blocked_test(event: Event, topology: Topology) -> Reason:
    arc, at = event.arc, event.at
    assert arc is not None
    if event.value is Block.FAIL or arc.test is None:
        why = event.value.value if arc.test else "it has no test"
        place = arc.node
    else:
        why, place = f"the test {' '.join(arc.test.text[:300].split())[:100]} is false", arc.test
    uses = list(topology.uses_of(Arc(arc.node, None, uses=uses_in(arc, place))))
    facts = [
        f"{brief(use.name)} = {abbreviate(at.registers.get(use.name))}"
        for use in uses
        if use.kind is Kind.READ
    ]
    facts += [
        f"the word's {brief(use.name)} = {brief(at.sense.features.get(feature_name(use.name)))}"
        for use in uses
        if at.sense and use.kind is Kind.FEATURE and use.call and not use.call.items[2:]
    ]
    values = ", with " + ", ".join(list(dict.fromkeys(facts))[:8]) if facts else ""
    return Reason(f"{_where(event)}, was blocked {at_word(event)}: {why}{values}", place.span)


def _where(event: Event) -> str:
    title = arc_title(event.arc) if event.arc else ""
    return f"arc {title}, in {event.at.state.source.title}"


def at_word(event: Event) -> str:
    word = event.at.word
    return f"at word {word.position + 1}, {bare(word.value)}" if word.next else "at the end"


def _either(items: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))

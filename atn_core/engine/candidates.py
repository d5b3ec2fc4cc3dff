"""The ways in which an arc's label can match: one for each sense, phrase or held item."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from atn_core.engine.configuration import Configuration, Held
from atn_core.engine.matching import is_one_of, phrase_ends, senses_in, senses_with_root
from atn_core.engine.program import RunArc
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Cons, make_list

_Matcher = Callable[[Runtime, RunArc, Configuration], Iterator[Configuration]]

#: In GATN these are tried even when the buffer is empty.
NEED_NO_INPUT = ("JUMP", "POP", "VIR")


def candidates(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    """`at` as the arc's test and actions should see it, once for each match."""
    if runtime.dialect.has_buffer and arc.kind not in NEED_NO_INPUT and is_empty(at.word):
        return iter(())
    return _MATCHERS.get(arc.kind, _always)(runtime, arc, at)


def is_empty(buffer: Word) -> bool:
    """For arcs that consume, a buffer of nothing but NILs is empty."""
    while buffer.value is None and buffer.next:
        buffer = buffer.next[-1]
    return buffer.value is None


def _always(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    yield at


def _word(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    if is_one_of(at.word.value, arc.labels):
        yield at


def _category(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    for sense in senses_in(at.word, arc.labels):
        match = at.copy()
        match.sense, match.star = sense, sense.root
        yield match
        if runtime.dialect.is_generated:
            # An HGSL parse is a path through the expressions, whichever sense a word has.
            return


def _root(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    for sense in senses_with_root(at.word, arc.labels):
        match = at.copy()
        match.sense, match.star = sense, sense.root if sense else at.star
        yield match


def _phrase(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    def readings(word: Word) -> Sequence[Word]:
        runtime.current = at.copy()
        runtime.current.word = word
        return runtime.readings(word)

    for last, matched_any in phrase_ends(at.word, arc.labels, readings):
        match = at.copy()
        match.phrase_end, match.has_consumed = last, not matched_any
        yield match


def _virtual(runtime: Runtime, arc: RunArc, at: Configuration) -> Iterator[Configuration]:
    for index in reversed(range(len(at.hold))):
        held = at.hold[index]
        if vir_accepts(arc, held, at.level.depth):
            match = at.copy()
            match.hold = at.hold[:index] + at.hold[index + 1 :]
            match.features = held.features
            if runtime.dialect.has_buffer:
                # SNePS runs the test first, so the item waits here until the arc is taken.
                match.features = make_list([held.value])
            else:
                match.star, match.has_consumed = held.value, True
            yield match


def vir_accepts(arc: RunArc, held: Held, depth: int) -> bool:
    if type(arc.label) is Cons and len(arc.labels) == 2 and type(arc.labels[1]) is int:
        return held.category is arc.labels[0] and depth - held.depth <= arc.labels[1]
    return held.category in arc.labels


_MATCHERS: dict[str, _Matcher] = {
    "WRD": _word,
    "CAT": _category,
    "ROOT": _root,
    "PHRASE": _phrase,
    "VIR": _virtual,
}

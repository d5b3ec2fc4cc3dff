"""A parse against a treebank's dependencies. Spans count letters, so tokens need not agree."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeAlias

from atn_core.corpus.texts import Dependent
from atn_core.lisp.printer import show
from atn_core.lisp.values import Cons, Value, elements

_Span: TypeAlias = tuple[int, int]
#: Subjects, objects, modifiers and clauses.
_PHRASES = ("nsubj", "csubj", "obj", "iobj", "obl", "nmod", "acl", "advcl", "ccomp", "xcomp")
_POSSESSOR = "nmod:poss"


class Score(NamedTuple):
    phrases: int
    #: The words of each gold phrase that is no node of the parse.
    missed: tuple[str, ...]
    crosses: bool


def score(trees: Sequence[Value], gold: Sequence[Dependent]) -> Score:
    """`trees` is a parse, or fragments. A list's first item is its label; other atoms are words."""
    offsets = [0]
    for word in gold:
        offsets.append(offsets[-1] + len(_letters(word.text)))
    nodes = _nodes(trees, "".join(_letters(word.text) for word in gold))
    subtrees, phrases = set(), {}
    for head, words in zip(gold, _yields(gold), strict=True):
        if len(words) < 2:
            continue
        first, last = words[0], words[-1]
        if sum(offsets[n + 1] - offsets[n] for n in words) < offsets[last + 1] - offsets[first]:
            continue  # it has a gap, so no node could match it
        span = offsets[first], offsets[last + 1]
        subtrees.add(span)
        if head.relation.partition(":")[0] in _PHRASES and head.relation != _POSSESSOR:
            phrases[span] = " ".join(word.text for word in gold[first : last + 1])
    missed = tuple(text for span, text in phrases.items() if span not in nodes)
    return Score(len(phrases), missed, any(_cross(a, b) for a in nodes for b in subtrees))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def _cross(one: _Span, other: _Span) -> bool:
    (start, end), (later_start, later_end) = sorted((one, other))
    return start < later_start < end < later_end


def _yields(gold: Sequence[Dependent]) -> list[list[int]]:
    """For each word, itself and those under it, in order and without punctuation."""
    under: list[list[int]] = [[] for _ in gold]
    for index, word in enumerate(gold):
        above = index if _letters(word.text) else -1
        while above >= 0 and under[above][-1:] != [index]:  # faulty heads may go round in a circle
            under[above].append(index)
            above = gold[above].head - 1
    return under


def _nodes(trees: Sequence[Value], sentence: str) -> set[_Span]:
    """A tree may respell or leave out words, so its letters are aligned with the sentence's."""
    pieces: list[str] = []
    spans, length = [], 0
    pending: list[tuple[Value, int | None]] = [(tree, None) for tree in reversed(trees)]
    while pending:
        value, start = pending.pop()
        if start is not None:
            spans.append((start, length))
        elif type(value) is Cons:
            items = list(elements(value))[type(value.car) is not Cons :]
            pending += [(None, length), *((item, None) for item in reversed(items))]
        else:
            pieces.append(_letters(show(value, escape=False)))
            length += len(pieces[-1])
    written = "".join(pieces)
    if written == sentence:
        return set(spans)
    blocks = SequenceMatcher(None, written, sentence, autojunk=False).get_matching_blocks()
    moved = {block.a + n: block.b + n for block in blocks for n in range(block.size + 1)}
    return {(moved[start], moved[end]) for start, end in spans if start in moved and end in moved}

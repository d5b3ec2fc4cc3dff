"""Sentences from lines of text, with their places. Only a paragraph is in memory at a time."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain, islice
from typing import NamedTuple, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.lexicon.tags import Token, tagged_sentence

_Numbered: TypeAlias = Iterable[tuple[int, str]]
_LINES_TO_JUDGE_BY = 200
_LONGEST_PARAGRAPH = 20_000
_COLUMNS = 10
_INNER_END = re.compile(r"[a-z)\"”][.?!][\"”)]?\s+[A-Z]")
_FINAL_STOP = re.compile(r"[.?!][\"”')]*\s*$")
#: A heading, a list's item or a quotation, as plain text and Markdown mark them.
_MARKER = re.compile(r"\s*(?:(?P<heading>#{1,6})|[-*+•]|\d{1,3}[.)]|(?P<quote>>))\s+")
_RULE = re.compile(r"\s*(?:[-=*_~]\s*){3,}$")
_FENCE = re.compile(r"\s*```")
_TEXT_COMMENT = re.compile(r"#\s*text\s*=\s*(.*\S)")


class Dependent(NamedTuple):
    """A word of a treebank. `head` counts from 1, and is 0 for the root."""

    text: str
    head: int
    relation: str


class Sentence(NamedTuple):
    text: str
    path: str
    #: Where it begins and ends, counted from 1 and from 0, and the lines that it lies on.
    line: int
    column: int
    end_column: int
    lines: tuple[str, ...]
    gold: tuple[Dependent, ...] = ()

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}"

    @property
    def length(self) -> int:
        return len(self.gold or self.text.split())


def read_text(path: str, lines: Iterable[str], kind: str | None) -> Iterator[Sentence]:
    """`kind` is among KINDS, or None to go by the look of the text."""
    lines = iter(lines)
    sample = [] if kind else list(islice(lines, _LINES_TO_JUDGE_BY))
    return KINDS[kind or _kind_of(sample)](path, enumerate(chain(sample, lines), 1))


def _kind_of(sample: list[str]) -> str:
    filled = [line for line in sample if line.strip()]
    if any(line.count("\t") == _COLUMNS - 1 and line[0].isdigit() for line in filled):
        return "conllu"
    gaps = "\n".join(sample).strip().count("\n\n")
    crowded = sum(bool(_INNER_END.search(line) or _MARKER.match(line)) for line in filled)
    stops = sum(bool(_FINAL_STOP.search(line)) for line in filled)
    is_telling = len(filled) >= 10 or stops in (0, len(filled))
    return "lines" if is_telling and max(gaps, crowded) * 10 < len(filled) else "text"


def _whole_line(path: str, number: int, line: str, text: str) -> Sentence:
    return Sentence(text, path, number, len(line) - len(line.lstrip()), len(line.rstrip()), (line,))


def _lines(path: str, lines: _Numbered) -> Iterator[Sentence]:
    return (_whole_line(path, n, line, line.strip()) for n, line in lines if line.strip())


def _tagged(path: str, lines: _Numbered) -> Iterator[Sentence]:
    for sentence in _lines(path, lines):
        parts = [(piece, *piece.rpartition("/")) for piece in sentence.text.split()]
        tokens = [
            Token(word.replace("\\/", "/"), (tag,)) if word and tag else Token(piece)
            for piece, word, _, tag in parts
        ]
        yield sentence._replace(text=tagged_sentence(" ".join(t.text for t in tokens), tokens))


def _conllu(path: str, lines: _Numbered) -> Iterator[Sentence]:
    block: list[tuple[int, str]] = []
    for number, line in chain(lines, [(0, "")]):
        if line.strip():
            block.append((number, line))
            continue
        if rows := [(n, text) for n, text in block if not text.startswith("#")]:
            yield _conllu_sentence(path, block, rows)
        block = []


def _conllu_sentence(
    path: str, block: list[tuple[int, str]], rows: list[tuple[int, str]]
) -> Sentence:
    tokens, gold = [], []
    for number, line in rows:
        columns = line.split("\t")
        if len(columns) != _COLUMNS:
            raise AtnError(
                f"{path}:{number}: a word of CoNLL-U has {_COLUMNS} columns parted by tabs, "
                f"and this line has {len(columns)}"
            )
        index, text, lemma, universal, own, features, head, relation = columns[:8]
        if index.isdecimal():  # the others are ranges and empty nodes
            tags = tuple(tag for tag in (universal, own) if tag != "_")
            tokens.append(Token(text, tags, None if lemma == "_" else lemma, features))
            is_number = head.isdecimal() and len(head) < _COLUMNS
            gold.append(Dependent(text, int(head) if is_number else 0, relation))
    for number, line in block:
        if written := _TEXT_COMMENT.match(line):
            sentence = Sentence(written[1], path, number, *written.span(1), (line,))
            break
    else:
        sentence = _whole_line(path, *rows[0], " ".join(token.text for token in tokens))
    if any(word.head > len(gold) for word in gold):
        raise AtnError(f"{sentence.place}: a head is past the end of this sentence")
    return sentence._replace(text=tagged_sentence(sentence.text, tokens), gold=tuple(gold))


class _Line(NamedTuple):
    number: int
    text: str
    #: Where the paragraph's part of it begins.
    start: int


def _running_text(path: str, lines: _Numbered) -> Iterator[Sentence]:
    paragraph: list[_Line] = []
    size, is_code = 0, False
    for number, line in chain(lines, [(0, "")]):
        is_fence, marker = _FENCE.match(line), _MARKER.match(line)
        is_code ^= bool(is_fence)
        is_gap = is_code or is_fence or not line.strip() or _RULE.match(line)
        if is_gap or (marker and not marker["quote"]):
            yield from _split(path, paragraph)
            paragraph, size = [], 0
        if is_gap:
            continue
        paragraph.append(_Line(number, line, marker.end() if marker else 0))
        size += len(line)
        if size > _LONGEST_PARAGRAPH or (marker and marker["heading"]):
            sentences, size = _split(path, paragraph), 0
            if len(sentences) > 1 and not marker:
                # The last may go on in the next line.
                last = sentences.pop()
                first, *others = paragraph[-len(last.lines) :]
                paragraph = [first._replace(start=last.column), *others]
            else:
                paragraph = []
            yield from sentences


def _split(path: str, paragraph: list[_Line]) -> list[Sentence]:
    from sentencex import segment

    parts = [line.text[line.start :] for line in paragraph]
    text, starts = " ".join(parts), [0, *accumulate(len(part) + 1 for part in parts)]
    sentences, end = [], 0
    for piece in filter(None, map(str.strip, segment("en", text) if text else ())):
        start = max(end, text.find(piece, end))
        end = min(start + len(piece), len(text))
        first, last = (bisect_right(starts, offset) - 1 for offset in (start, end - 1))
        sentences.append(
            Sentence(
                " ".join(piece.split()),
                path,
                paragraph[first].number,
                start - starts[first] + paragraph[first].start,
                end - starts[last] + paragraph[last].start,
                tuple(line.text for line in paragraph[first : last + 1]),
            )
        )
    return sentences


KINDS: dict[str, Callable[[str, _Numbered], Iterator[Sentence]]] = {
    "lines": _lines,
    "text": _running_text,
    "tagged": _tagged,
    "conllu": _conllu,
}

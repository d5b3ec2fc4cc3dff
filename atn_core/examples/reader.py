"""Reads the `;>>` examples of a grammar, and sentence files in the same notation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Source, Span
from atn_core.syntax.tree import Document

SENTENCE, PARSE, OUTPUT = ">>", "=>", "->"

# A row of arrows is a decoration, not an example.
_MARKED = re.compile(r"(;*)(>>|=>|->)(?!>)[^\S\f]?(.*)", re.DOTALL)
# A note needs its semicolon even in a sentence file, where any other line is a sentence.
_NOTE = re.compile(r";+\?>\s*")
_COUNT = re.compile(r"(\d{1,100}(?:,\d{3})*)(?:\s*parses?\b|\s*(?=;|$))|parses\s*(?=;|$)", re.I)
_KNOWN_TO_FAIL = re.compile(r"known to fail\b[\s:,;.-]*(.*)", re.I | re.DOTALL)
_LINE = re.compile(r"[^\s\x00-\x1f\x7f\ufeff\u200b](?:[^\r\n]*[^\s\x00-\x1f\x7f])?")
_NEXT_LINE = re.compile(r"[^\S\r\n]*(?:\r\n?|\n)\s*")
_QUOTED = re.compile(r'\\.|"(?:[^"\\]|\\.)*+"|\|(?:[^|\\]|\\.)*+\|', re.DOTALL)
_STARS = ("*", "∗")


class Expectation(NamedTuple):
    """The text of a run of `;=>` or `;->` lines. The span includes their marks."""

    text: str
    span: Span
    #: The lines that are its own. A remark or the other expectation may stand between them.
    lines: tuple[Span, ...] = ()


class Example(NamedTuple):
    sentence: str
    #: False for a sentence marked with `*`, which must be rejected.
    must_parse: bool
    #: The sentence's line, from its mark on; and the sentence alone.
    span: Span
    sentence_span: Span
    #: The first parse, and what the grammar prints on the way to it.
    parse: Expectation | None = None
    output: Expectation | None = None
    #: The number in `;?> 2 parses`, which is empty until one is filled in. The span is the words.
    parse_count: Expectation | None = None
    #: The reason in `;?> known to fail: reason`. The span is the line.
    known_failure: Expectation | None = None
    #: Other `;?>` lines, which are only remarks.
    unread_notes: tuple[Span, ...] = ()

    @property
    def title(self) -> str:
        return self.sentence if self.must_parse else f"*{self.sentence}"

    @property
    def extent(self) -> Span:
        """The sentence's line and those of its expectations."""
        parts = (self.parse, self.output, self.parse_count, self.known_failure)
        ends = [line.end for each in parts if each for line in each.lines]
        return self.span._replace(end=max([self.span.end, *ends]))


def grammar_examples(grammar: Grammar) -> list[Example]:
    """Those of the main file, then of each file that it includes."""
    return [example for document in grammar.documents for example in examples_in(document)]


def example_number(examples: Sequence[Example], sentence: str, near: int = 0) -> int | None:
    """Which example has this sentence. Edits move examples, so `near` need not be exact."""
    numbers = [number for number, each in enumerate(examples) if each.sentence == sentence]
    return min(numbers, key=lambda number: abs(number - near), default=None)


def examples_in(document: Document) -> list[Example]:
    if ";" + SENTENCE not in document.source.text:
        return []
    text = document.source.text
    lines = (_LINE.match(text, node.start, node.end) for node in document.comments)
    comments = [Span(document.source, *line.span()) for line in lines if line and line[0][0] == ";"]
    return _read(sorted(comments, key=lambda comment: comment.start))


def read_sentence_file(source: Source) -> list[Example]:
    """Here the semicolons are optional, and an unmarked line is a sentence."""
    return _read(Span(source, *line.span()) for line in _LINE.finditer(source.text))


def _read(spans: Iterable[Span]) -> list[Example]:
    examples: list[Example] = []
    # The lines under each mark, for each example.
    found: list[dict[str, list[tuple[str, Span]]]] = []
    lines, previous = list(spans), None
    wrapped_until = depth = 0
    is_under_example = False
    for index, line in enumerate(lines):
        mark, text = _marked(line)
        follows = previous and _follows(previous, line)
        is_under_example = is_under_example and _follows(lines[index - 1], line)
        if is_under_example and (note := _NOTE.match(line.text)):
            example = examples[-1] = _noted(examples[-1], line, note.end())
            if line not in example.unread_notes:
                previous = previous and line
                continue
        if not mark and index < wrapped_until:
            mark, text = PARSE, text.lstrip(";")
        previous = line
        if mark in (PARSE, OUTPUT) and follows:
            if mark == PARSE and not found[-1][PARSE]:
                wrapped_until = _end_of_parse(lines, index)
            found[-1][mark].append((text, line))
            depth += _opened(text) * (mark == PARSE)
        elif text.strip() and (mark == SENTENCE or not (mark or text.startswith((";", "# ")))):
            examples.append(_example(line, text.lstrip()))
            found.append({PARSE: [], OUTPUT: []})
            depth, is_under_example = 0, True
        elif not (follows and found and (depth > 0 or not found[-1][PARSE]) and mark != SENTENCE):
            # A remark may stand before the parse is complete, but nothing else.
            previous = None
    return [
        example._replace(parse=_joined(marks[PARSE]), output=_joined(marks[OUTPUT]))
        for example, marks in zip(examples, found, strict=True)
    ]


def _marked(line: Span) -> tuple[str, str]:
    marked = _MARKED.match(line.text)
    return (marked[2], marked[3]) if marked else ("", line.text)


def _noted(example: Example, line: Span, start: int) -> Example:
    if not example.parse_count and (count := _COUNT.match(line.text, start)):
        words = Span(line.source, line.start + start, line.start + start + len(count[0].rstrip()))
        number = (count[1] or "").replace(",", "")
        return example._replace(parse_count=Expectation(number, words, (line,)))
    if not example.known_failure and (known := _KNOWN_TO_FAIL.match(line.text, start)):
        return example._replace(known_failure=Expectation(known[1], line, (line,)))
    return example._replace(unread_notes=(*example.unread_notes, line))


def _follows(previous: Span, line: Span) -> bool:
    return bool(_NEXT_LINE.fullmatch(line.source.text, previous.end, line.start))


def _opened(text: str) -> int:
    bare = _QUOTED.sub("", text).partition(";")[0]
    return bare.count("(") - bare.count(")")


def _end_of_parse(lines: list[Span], first: int) -> int:
    """A parse may go on over unmarked lines, but only if they close it."""
    depth = 0
    for index in range(first, len(lines)):
        mark, text = _marked(lines[index])
        if mark == SENTENCE or (index > first and not _follows(lines[index - 1], lines[index])):
            break
        depth += _opened(text.lstrip(";")) * (mark != OUTPUT and not _NOTE.match(text))
        if depth <= 0:
            return index + 1
    return first


def _example(line: Span, text: str) -> Example:
    must_parse = not text.startswith(_STARS)
    sentence = text if must_parse else text[1:].lstrip()
    # `\*` begins a sentence whose first word is a star.
    sentence = sentence[1:] if sentence.startswith("\\*") else sentence
    return Example(sentence, must_parse, line, line._replace(start=line.end - len(sentence)))


def _joined(lines: list[tuple[str, Span]]) -> Expectation | None:
    if not lines:
        return None
    span = lines[0][1]._replace(end=lines[-1][1].end)
    return Expectation("\n".join(text for text, _ in lines), span, tuple(line for _, line in lines))

"""Compares a parse with the one expected, shows how they differ, and writes it in its place."""

from __future__ import annotations

import re
from collections.abc import Iterator

from atn_core.examples.reader import OUTPUT, PARSE, Example, Expectation
from atn_core.lisp.printer import show
from atn_core.syntax.lexer import Notation
from atn_core.syntax.reader import read
from atn_core.syntax.source import LINE_BREAK, Edit, Source, Span
from atn_core.syntax.tree import Node, to_value

_WIDTH = 100
_DEEPEST_INDENT = 60
_MOST_LINES_COMPARED = 2_000
_CONTEXT = 3
# Marked, or else laid out as a tree is. Any other line may be a remark that happens to close one.
_SURELY_EXPECTED = re.compile(r";*+(?:[=-]>|\s*+(?:\(|[^a-z]*$)|\s\s)|\S+$")


def _read(text: str) -> Node | None:
    document = read(Source("", text), Notation())
    return document.forms[0] if len(document.forms) == 1 and not document.faults else None


def normal_form(text: str) -> str | None:
    """`text` as Lisp would print it, so case and layout do not count. None if it is no value."""
    node = _read(text)
    return show(to_value(node)) if node else None


def same_parse(expected: str, actual: str) -> bool:
    if same_output(expected, actual) and '"' not in actual and "|" not in actual:
        return True
    wanted = normal_form(expected)
    return expected == actual or (wanted is not None and wanted == normal_form(actual))


def same_output(expected: str, actual: str) -> bool:
    return expected.split() == actual.split()


def tree_diff(expected: str, actual: str) -> list[str]:
    """Lines that begin `- `, `+ ` or two blanks, with a constituent on each."""
    import difflib

    old, new = (_outline(normal_form(text) or text) for text in (expected, actual))
    pairs = zip(old, new, strict=False)
    same = next((i for i, (left, right) in enumerate(pairs) if left != right), 0)
    first = max(0, same - _MOST_LINES_COMPARED // 2)
    old, new = (each[first : first + _MOST_LINES_COMPARED] for each in (old, new))
    lines = list(difflib.unified_diff(old, new, n=_CONTEXT if len(old) > 30 else 30))[3:]
    return ["  ..." if line[0] == "@" else f"{line[0]} {line[1:]}" for line in lines]


def _outline(text: str) -> list[str]:
    """Closing parentheses are left out, or one new child would change its sibling's line too."""
    root = _read(text)
    if root is None:
        return text.splitlines()
    lines, pending = [], [(root, 0)]
    while pending:
        node, depth = pending.pop()
        indent = "  " * min(depth, _DEEPEST_INDENT)
        if node.tail or not any(item.is_list for item in node.items):
            lines.append(indent + node.text)
            continue
        has_label = not node.items[0].is_list
        lines.append(f"{indent}({node.items[0].text if has_label else ''}")
        pending += [(item, depth + 1) for item in reversed(node.items[has_label:])]
    return lines


def expectation_edits(example: Example, parse: str | None, output: str | None) -> list[Edit]:
    """Edits that make the example expect this parse and this output. None leaves one as it is."""
    source = example.span.source
    line, column = source.position(example.span.start)
    margin = re.sub(r"[^\t]", " ", source.line(line)[:column].lstrip("\f"))
    lead = ";" * (len(example.span.text) - len(example.span.text.lstrip(";")))
    room = _WIDTH - len(margin.expandtabs()) - len(lead) - 3
    edits: list[Edit] = []
    if parse is not None and example.parse and example.output and _is_parted(example):
        # After a whole parse a remark ends the example, so the output has to move up.
        moved = example.output.text if output is None else output
        lines = [f"{lead}{OUTPUT} {line}".rstrip() for line in LINE_BREAK.split(moved.strip())]
        first, *rest = expectation_edits(example._replace(output=None), parse, None)
        joined = first._replace(text=(source.newline + margin).join([first.text, *lines]))
        return [joined, *rest, *map(removed, example.output.lines)]
    for mark, old, text in ((PARSE, example.parse, parse), (OUTPUT, example.output, output)):
        if text is None:
            continue
        node = _read(text) if mark == PARSE else None
        wrapped = "".join(_wrapped(node, 0, room, 0)) if node else text.strip()
        lines = [f"{lead}{mark} {line}".rstrip() for line in LINE_BREAK.split(wrapped)]
        new = (source.newline + margin).join(lines)
        if old:
            edits += _rewritten(old, new, mark)
        else:
            is_first = mark == PARSE or (example.parse and _is_parted(example))
            end = example.span.end if is_first else _end_of_results(example)
            edits.append(Edit(Span(source, end, end), source.newline + margin + new))
    return edits


def _rewritten(old: Expectation, new: str, mark: str) -> Iterator[Edit]:
    """Remarks stay, whether beside the lines or between them."""
    remarks = read(Source("", old.text), Notation()).comments if mark == PARSE else []
    lines = [line for line in old.lines if _SURELY_EXPECTED.match(line.text)]
    kept = "\n".join(line.text for line in old.lines if line not in lines)
    beside = [each.text.strip() for each in remarks if each.text.strip() not in kept]
    yield Edit(lines[0], " ".join([new, *" ".join(beside).splitlines()]))
    yield from map(removed, lines[1:])


def _end_of_results(example: Example) -> int:
    """Unlike a note, a parse or an output may not stand just anywhere under its sentence."""
    return example._replace(parse_count=None, known_failure=None).extent.end


def removed(line: Span) -> Edit:
    start = line.start
    while line.source.text[start - 1].isspace():
        start -= 1
    return Edit(line._replace(start=start), "")


def _is_parted(example: Example) -> bool:
    """Whether a remark stands among its expectations."""
    lines = [line for each in (example.parse, example.output) if each for line in each.lines]
    text = example.span.source.text[min(line.start for line in lines) : _end_of_results(example)]
    own = sum(bool(_SURELY_EXPECTED.match(line.text)) for line in lines)
    written = (line.strip() for line in LINE_BREAK.split(text))
    notes = [each.lines[0].text for each in (example.parse_count, example.known_failure) if each]
    return own < sum(bool(line) and line not in notes for line in written)


def _wrapped(node: Node, column: int, room: int, closers: int) -> Iterator[str]:
    fits = column + node.end - node.start + closers <= room
    if fits or node.tail or len(node.items) < 2 or column > _DEEPEST_INDENT:
        yield node.text
        return
    inner = column + (1 if node.items[0].is_list else 2)
    yield "("
    used = None
    for index, item in enumerate(node.items):
        width = item.end - item.start
        if index and used is not None and not item.is_list and used + 1 + width < room:
            yield " "
            used += 1 + width
        else:
            yield "\n" + " " * inner if index else ""
            used = None if item.is_list else inner + width
        yield from _wrapped(item, inner, room, closers + 1 if item is node.items[-1] else 0)
    yield ")"

"""NETEDI for HGSL: the pattern becomes an alternative, after whatever beginning it shares."""

from __future__ import annotations

import re
from collections.abc import Sequence

from atn_core.base.casing import downcase, upcase
from atn_core.base.errors import AtnError
from atn_core.frontends.front_end import Join, Part, PatternArc
from atn_core.frontends.hgsl.reader import ALTERNATION, LITERAL, SEQUENCE
from atn_core.lexicon.formats import word_text
from atn_core.lisp.values import T
from atn_core.model.dialect import Label
from atn_core.model.grammar import State
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Document, Node

_SPELLABLE = {
    Label.WORDS: r"\w[^\s{};/<]*|\S",
    Label.CATEGORIES: r"\w[^\s{};/<>()!]*",
    Label.STATE: r"#.+",
}
_COMMENT = re.compile(r"[ \t]*;[^\r\n]*")
_NOT_NAMES = re.compile(r";[^\r\n]*|<[^>]*>")


def extend_expression(entry: State, elements: Sequence[PatternArc]) -> list[Edit]:
    return splice(entry, Join.WHOLE, None, list(map(_part, elements)))


def splice(entry: State, join: Join, term: Node | None, parts: Sequence[Part]) -> list[Edit]:
    assert entry.network is not None
    body = entry.network.node.items[2]
    terms = [_term(part, _is_upper(body)) for part in parts]
    new, is_braced = " ".join(terms), body.head in (SEQUENCE, ALTERNATION)
    if join is Join.WHOLE:
        edits = _add(body, terms)
        return edits if is_braced or not edits else _braced(body, edits)
    if term is None:
        last = body.items[-1] if body.head is SEQUENCE else body
        edits = [_after(last, f" - {{ {new} }}")]
        return edits if body.head is SEQUENCE else _braced(body, edits)
    if join is Join.BESIDE:
        return _braced(term, [_after(term, f" / {new}")])
    edits = [_before(term, f"- {{ {new} }} ")]
    is_operand = term.span.source.text[: term.start].rstrip().endswith(("-", "*", "+"))
    return _braced(term, edits) if is_operand or term is body else edits


def define(document: Document, name: str, parts: Sequence[Part]) -> Edit:
    """After the last network, and so ahead of END-GRAMMAR."""
    source = document.source
    last = next((f for f in reversed(document.forms) if fold(f.text[:7]) == "NET-DEF"), None)
    is_upper = last is None or _is_upper(last)
    terms = " ".join(_term(part, is_upper) for part in parts)
    text = f"NET-DEF #{upcase(name.removeprefix('#'))}{source.newline}  {{ {terms} }}"
    end = last.end if last else len(source.text)
    if last is None:
        text = source.newline.join(["", text, "", "END-GRAMMAR", ""])
    elif rest := _COMMENT.match(source.text, end):
        end = rest.end()
    return Edit(Span(source, end, end), source.newline * 2 * bool(last) + text)


def _is_upper(expression: Node) -> bool:
    """Comments and conditions are often in lower case where names are not."""
    return not any(map(str.islower, _NOT_NAMES.sub("", expression.text)))


def _braced(node: Node, edits: list[Edit]) -> list[Edit]:
    return [_before(node, "{ "), *edits, _after(node, " }")]


def _part(element: PatternArc) -> Part:
    kind, label = element.type.label, element.label
    has_test = element.test and element.test.symbol is not T
    is_simple = element.type.needs_destination and not (element.actions or has_test)
    text = "" if label.is_list or element.value is None else word_text(element.value)
    if not (is_simple and kind in _SPELLABLE and re.fullmatch(_SPELLABLE[kind], text)):
        raise AtnError(
            f"HGSL has no term for the {element.type.name} arc on {label.text}; "
            "use words, (:cat category) and &network, without tests or actions"
        )
    return Part(kind, text)


def _term(part: Part, is_upper: bool) -> str:
    mark = {Label.WORDS: "!", Label.STATE: "#" * (part.name[0] != "#")}.get(part.label, "")
    return mark + (upcase(part.name) if is_upper else downcase(part.name))


def _sequence(node: Node) -> list[Node]:
    """The terms of an expression, without braces that only group."""
    items = [node]
    while len(items) == 1 and items[0].head is SEQUENCE:
        items = list(items[0].items[1:])
    return items


def _shared(items: Sequence[Node], terms: Sequence[str]) -> int:
    count = 0
    for item, term in zip(items, terms, strict=False):
        if (item.is_list and item.head is not LITERAL) or fold(item.text) != fold(term):
            break
        count += 1
    return count


def _add(expression: Node, terms: list[str]) -> list[Edit]:
    items = _sequence(expression)
    count = _shared(items, terms)
    old, terms = items[count:], terms[count:]
    new = " ".join(terms)
    if not old:
        return [_after(items[-1], f" - {{ {new} }}")] if terms else []
    if not terms:
        return [_before(old[0], "- { "), _after(old[-1], " }")]
    if len(old) == 1 and old[0].head is ALTERNATION:
        branches = old[0].items[1:]
        best = max(branches, key=lambda branch: _shared(_sequence(branch), terms))
        if _shared(_sequence(best), terms):
            return _add(best, terms)
        return [_after(branches[-1], f" /{_gap(branches)}{new}")]
    if count == 0:
        return [_after(old[-1], f" / {new}")]
    return [_before(old[0], "{ "), _after(old[-1], f" / {new} }}")]


def _gap(branches: Sequence[Node]) -> str:
    """A new line, if the last alternative begins one."""
    source = branches[-1].span.source
    line, column = source.position(branches[-1].start)
    margin = source.line(line)[:column]
    return " " if margin.strip() else source.newline + margin


def _before(node: Node, text: str) -> Edit:
    return Edit(Span(node.span.source, node.start, node.start), text)


def _after(node: Node, text: str) -> Edit:
    return Edit(Span(node.span.source, node.end, node.end), text)

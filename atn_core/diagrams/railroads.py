"""Networks that were written as expressions, as railroad diagrams in SVG."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import railroad  # type: ignore[import-untyped]

from atn_core.base.escaping import columns, shortened, visible, xml_text
from atn_core.base.stack import allow_deep_recursion
from atn_core.diagrams.diagram import (
    BLUE,
    FAINT,
    INK,
    LINE,
    ORANGE,
    PALE,
    PALE_BLUE,
    PALE_ORANGE,
    PAPER,
    RED,
    Diagram,
    View,
    text_of,
    wrapped,
)
from atn_core.engine.events import Event, Happening
from atn_core.frontends.front_end import Expression, Shape
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar, Network
from atn_core.syntax.source import Span

_Item: TypeAlias = Any
_FONT_SIZE, _COLUMN, _ROW = 12, 7.25, 14
_MARGIN, _HEADING = 10, 24
#: The room that the library's rails take at the sides of a part.
_GAP = 20
#: Turning back more often than this is harder to follow than scrolling.
_SHORTEST_ROW = 320
_RAILS = {Shape.CHOICE: 40, Shape.OPTIONAL: 40, Shape.SOME: 20, Shape.ANY: 60}
_TEST_COLUMNS, _TEST_LINES = 22, 3
_WORD = {"rx": "12", "fill": PALE, "stroke": INK}
_CALL = {"fill": PALE_BLUE, "stroke": BLUE}
_TEST = {"rx": "3", "fill": PAPER, "stroke": FAINT, "stroke-dasharray": "3 2"}
#: A term that makes no arc, such as a weight.
_NOTE = {"rx": "3", "fill": PAPER, "stroke": FAINT}
_UNDEFINED = {"fill": PAPER, "stroke": RED, "stroke-dasharray": "4 2"}
_END = {"rx": "6", "fill": PAPER, "stroke": INK, "stroke-width": "2"}
_TAKEN = {"fill": PALE_ORANGE, "stroke": ORANGE, "stroke-width": "2"}


def railroad_diagram(
    title: str,
    grammar: Grammar,
    expressions: dict[Network, Expression],
    path: Sequence[Event],
    view: View,
) -> Diagram:
    """The networks one under another, each under its name if there are several."""
    allow_deep_recursion()
    drawing, parts, width, height = _Drawing(grammar, path, view), [], 0.0, 0.0
    for network, expression in expressions.items():
        if len(expressions) > 1:
            height += _HEADING
            name = xml_text(shortened(str(network.name.value), 60))
            parts.append(f'<text x="{_MARGIN}" y="{height}" font-weight="bold">{name}</text>')
        drawn = drawing.network(network, expression)
        parts.append(f'<g fill="none" stroke="{LINE}">')
        drawn.format(_MARGIN, height + _MARGIN + drawn.up, drawn.width).writeSvg(parts.append)
        parts.append("</g>")
        width = max(width, drawn.width + 2 * _MARGIN)
        height += drawn.up + drawn.height + drawn.down + 2 * _MARGIN
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}"><title>{xml_text(title)}</title>\n'
        f'<g class="graph" font-family="monospace" font-size="{_FONT_SIZE}">'
        f'<polygon fill="white" points="0,0 {width},0 {width},{height} 0,{height}"/>\n'
        f"{''.join(parts)}</g></svg>\n"
    )
    entry = next(iter(drawing.links))
    return Diagram(title, "", drawing.links, drawing.opens, drawing.ids, entry, svg)


class _Drawing:
    def __init__(self, grammar: Grammar, path: Sequence[Event], view: View) -> None:
        self.links: dict[str, Span] = {}
        self.opens: dict[str, Span] = {}
        self.ids: dict[Hashable, str] = {}
        self._grammar = grammar
        self._view = view
        self._arcs: dict[Span, Arc] = {}
        self._taken: set[Hashable] = {event.at.state.name for event in path}
        self._taken |= {e.arc.span for e in path if e.arc and e.happening is Happening.TAKEN}

    def network(self, network: Network, expression: Expression) -> _Item:
        arcs = [arc for state in network.states for arc in state.arcs]
        self._arcs = {arc.span: arc for arc in arcs if not arc.is_synthetic}
        name, span = network.states[0].name, network.name.span
        pops = [arc.span for arc in arcs if arc.control is Control.POP]
        start = self._box([name], span, [], str(name), _END | {"fill": PALE_BLUE})
        body = self._item(expression, self._view.width - 2 * _MARGIN - 2 * (start.width + 10))
        return railroad.Sequence(start, body, self._box(pops, span, [], "the end", _END))

    def _item(self, expression: Expression, room: float) -> _Item:
        shape = expression.shape
        if shape is None:
            return self._term(expression)
        if len(expression.parts) > 1 and shape is Shape.SEQUENCE:
            return _rows([self._item(part, room - _GAP) for part in expression.parts], room)
        parts = [self._item(part, room - _RAILS.get(shape, 0)) for part in expression.parts]
        if not parts:
            return railroad.Skip()
        if shape is Shape.CHOICE:
            return _choice(0, parts)
        item = railroad.OneOrMore(parts[0]) if shape in (Shape.SOME, Shape.ANY) else parts[0]
        is_optional = shape in (Shape.OPTIONAL, Shape.ANY)
        return _choice(1, [railroad.Skip(), item]) if is_optional else item

    def _term(self, term: Expression) -> _Item:
        span, arc = term.node.span, self._arcs.get(term.node.span)
        lines, look, callee = [text_of(term.node, 40)], _WORD if arc else _NOTE, None
        if arc and arc.control is Control.DESCEND:
            callee = self._grammar.states.get(arc.target)
            look = _CALL if callee else _UNDEFINED
        elif arc and arc.control is Control.STAY:
            test = wrapped(text_of(term.node, 200), _TEST_COLUMNS, _TEST_LINES)
            lines, look = test if self._view.has_tests else ["?"], _TEST
        box = self._box([span], span, lines, text_of(term.node, 300), look)
        if callee:
            self.opens[box.id] = callee.name_node.span
        return box

    def _box(
        self, keys: list[Any], span: Span, lines: list[str], tooltip: str, look: dict[str, str]
    ) -> _Box:
        name = f"t{len(self.links) + 1}"
        self.links[name] = span
        self.ids |= dict.fromkeys(keys, name)
        return _Box(name, lines, tooltip, look, is_taken=not self._taken.isdisjoint(keys))


def _choice(straight: int, branches: list[_Item]) -> _Item:
    choice = railroad.Choice(straight, *branches)
    # The library leaves out the height of a last branch that has several rows.
    choice.down += branches[-1].height
    return choice


def _rows(items: list[_Item], room: float) -> _Item:
    room = max(room, _SHORTEST_ROW)
    if (whole := railroad.Sequence(*items)).width <= room:
        return whole
    rows, width = [items[:1]], items[0].width
    for item in items[1:]:
        width += item.width + _GAP
        if width > room - 2 * _GAP:
            rows.append([])
            width = item.width
        rows[-1].append(item)
    stacked = [railroad.Sequence(*row) for row in rows]
    for row in stacked:
        row.needsSpace = False
    return railroad.Stack(*stacked)


class _Box(railroad.DiagramItem):  # type: ignore[misc]
    """The library's own boxes have one line of text, no id, and a style sheet's colours."""

    def __init__(
        self, name: str, lines: list[str], tooltip: str, look: dict[str, str], is_taken: bool
    ) -> None:
        super().__init__("g")
        self.id, self._lines, self._tooltip = name, list(map(visible, lines)), visible(tooltip)
        self._look, self._is_taken = look, is_taken
        self.width = 12 + (4 + _COLUMN * max(map(columns, self._lines)) if lines else 0)
        self.up = self.down = 5 + _ROW * max(1, len(lines)) / 2
        self.needsSpace = True

    def format(self, x: float, y: float, width: float) -> _Box:
        left, half = x + (width - self.width) / 2, self.up if self._lines else self.width / 2
        railroad.Path(x, y).h(width).addTo(self)
        attributes = {"id": self.id, "class": "node taken" if self._is_taken else "node"}
        node = railroad.DiagramItem("g", attributes).addTo(self)
        railroad.DiagramItem("title", {}, self._tooltip).addTo(node)
        frame = {"x": left, "y": y - half, "width": self.width, "height": 2 * half} | self._look
        railroad.DiagramItem("rect", frame | (_TAKEN if self._is_taken else {})).addTo(node)
        ink = {"fill": self._look["stroke"].replace(FAINT, LINE), "stroke": "none"}
        for number, line in enumerate(self._lines, 1):
            at = {"x": left + self.width / 2, "y": y - half + 2 + _ROW * number}
            railroad.DiagramItem("text", at | ink | {"text-anchor": "middle"}, line).addTo(node)
        return self

"""Nodes and edges as DOT text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

from atn_core.base.errors import LimitError
from atn_core.base.escaping import dot_string, shortened, xml_text
from atn_core.base.graph_search import postorder
from atn_core.diagrams.diagram import (
    INK,
    LINE,
    ORANGE,
    PALE,
    PALE_ORANGE,
    Diagram,
    View,
    wrapped,
)
from atn_core.syntax.source import Span

Look: TypeAlias = dict[str, str]
TAKEN = {"class": "taken", "color": ORANGE, "penwidth": "2.5"}

_DEFAULTS = f"""\
  graph [fontname="Helvetica", fontsize=14, labelloc=t, labeljust=l, pad=0.1, nslimit=20,
    color="#d0d7de", style=rounded];
  node [fontname="Helvetica", fontsize=12, shape=box, style="rounded,filled", height=0.3,
    margin="0.08,0.03", color="{INK}", fontcolor="{INK}", fillcolor="{PALE}"];
  edge [fontname="Helvetica", fontsize=10, color="{LINE}", fontcolor="{INK}", arrowsize=0.7];"""
_LABEL_FILL = "#eceff3"
_LINE_ATTRIBUTES = ("color", "style", "penwidth")
_COLUMNS, _MOST_LINES = 18, 2
# Graphviz puts this before the id of a table's cell.
_CELL = "a_"


class _Edge(NamedTuple):
    id: str
    tail: str
    head: str
    look: Look


class DotWriter:
    """With `boxes_labels`, each edge's line runs through a node that holds its label.

    Graphviz keeps nodes apart and leads lines round them, which it does not do for edge labels.
    """

    def __init__(self, view: View, most: int, boxes_labels: bool = False) -> None:
        self.ids: dict[Hashable, str] = {}
        self.opens: dict[str, Span] = {}
        self._view = view
        self._most = most
        self._boxes_labels = boxes_labels
        self._has_tables = boxes_labels and view.has_tables
        self._links: dict[str, Span] = {}
        #: Nodes, and the clusters that hold them. An edge inside a cluster would pull its ends in.
        self._lines: list[str] = []
        self._edges: list[_Edge] = []
        self._cluster: int | None = None
        self._clusters: dict[str, int | None] = {}

    def cluster(self, number: int, title: str) -> None:
        """Begins or goes on with the frame that the next nodes go into."""
        self._cluster = number
        label = dot_string(shortened(title, 60))
        self._lines.append(f"  subgraph cluster_{number} {{ label={label}; margin=16 }}")

    def node(self, span: Span, look: Look) -> str:
        name = self._new_id("n", span)
        self._clusters[name] = self._cluster
        self._lines.append(_within(self._cluster, f"{name} [{_listed({'id': name} | look)}];"))
        return name

    def edge(self, tail: str, head: str, span: Span, look: Look) -> str:
        """A label's second line is its test."""
        name = self._new_id(f"{_CELL}e" if self._has_tables else "e", span)
        self._edges.append(_Edge(name, tail, head, look))
        return name

    def _new_id(self, prefix: str, span: Span) -> str:
        if len(self._links) >= self._most:
            raise LimitError(f"the diagram is past the limit of {self._most:,} states and arcs")
        name = f"{prefix}{len(self._links) + 1}"
        self._links[name] = span
        return name

    def diagram(self, title: str, entry: str | None) -> Diagram:
        apart = "nodesep=0.06; ranksep=0.2" if self._has_tables else "nodesep=0.2; ranksep=0.35"
        if self._has_tables and self._view.runs_down:
            # Straight lines are given up, if need be, to fit the width at a point to the pixel.
            apart += f'; ratio=compress; size="{self._view.width / 72:.2f},100000"'
        lines = [
            f"digraph {dot_string(shortened(title, 200))} {{",
            f"  rankdir={'TB' if self._view.runs_down else 'LR'}; {apart};",
            _DEFAULTS,
            *self._lines,
            *(self._boxed_edges(entry) if self._boxes_labels else self._plain_edges()),
            "}\n",
        ]
        return Diagram(title, "\n".join(lines), self._links, self.opens, self.ids, entry)

    def _plain_edges(self) -> Iterator[str]:
        side = "w" if self._view.runs_down else "s"
        loops: Counter[str] = Counter()
        for name, tail, head, look in self._edges:
            # Loops on one side of a state run through each other's labels.
            loops[tail] += tail == head
            if tail == head and loops[tail] % 2 == 0:
                look = look | {"tailport": side, "headport": side}
            yield f"  {tail} -> {head} [{_listed({'id': name} | look)}];"

    def _boxed_edges(self, entry: str | None) -> Iterator[str]:
        bundles: dict[Hashable, list[_Edge]] = {}
        heads: dict[str, list[str]] = {name: [] for name in filter(None, [entry, *self._clusters])}
        for edge in self._edges:
            key = (edge.tail, edge.head) if self._has_tables else edge.id
            bundles.setdefault(key, []).append(edge)
            heads[edge.tail].append(edge.head)
        finished = {name: index for index, name in enumerate(postorder(heads).nodes)}
        for edges in bundles.values():
            (name, tail, head, _), look = edges[0], _line_look(edges)
            box, label = f"b{name}", _table(edges) if self._has_tables else _label(edges[0])
            node = f'{box} [shape=plain, style="", fontsize=11, height=0, {label}];'
            yield _within(self._clusters[tail], node)
            # An edge that leads back is written backwards, which puts its box between its ends.
            into, back = _listed(look | {"dir": "none"}), _listed(look | {"dir": "back"})
            is_back = finished[head] > finished[tail]
            yield f"  {box} -> {tail} [{into}];" if is_back else f"  {tail} -> {box} [{into}];"
            if is_back or head == tail:
                yield f"  {head} -> {box} [{back}];"
            else:
                yield f"  {box} -> {head} [{_listed(look)}];"


def _listed(look: Look) -> str:
    return ", ".join(f"{name}={dot_string(value)}" for name, value in look.items())


def _within(cluster: int | None, line: str) -> str:
    return f"  {line}" if cluster is None else f"  subgraph cluster_{cluster} {{ {line} }}"


def _line_look(edges: list[_Edge]) -> Look:
    """What the edges agree on. Its classes are their ids, by which a page can light it up."""
    first = edges[0].look
    shared = (name for name in _LINE_ATTRIBUTES if name in first)
    look = {n: first[n] for n in shared if all(e.look.get(n) == first[n] for e in edges)}
    look |= TAKEN if any("class" in edge.look for edge in edges) else {}
    classes = [*look.get("class", "").split(), *(edge.id for edge in edges)]
    return look | {"class": " ".join(classes), "tooltip": " "}


def _lines(edge: _Edge) -> tuple[list[str], list[str]]:
    """Those of its label, and those of its test."""
    label, _, test = edge.look["label"].partition("\n")
    return wrapped(label, _COLUMNS, _MOST_LINES) or [" "], wrapped(test, _COLUMNS, _MOST_LINES)


def _label(edge: _Edge) -> str:
    label, test = _lines(edge)
    look = {"id": edge.id, "class": f"arc {edge.look.get('class', '')}".strip()}
    look |= {name: edge.look[name] for name in ("tooltip", "fontcolor") if name in edge.look}
    look |= {"shape": "plaintext", "width": "0", "margin": "0.03,0.02"}
    look |= {"style": "filled", "fillcolor": _fill(edge), "label": "\n".join(label + test)}
    return _listed(look)


def _table(edges: list[_Edge]) -> str:
    rows = "".join(map(_row, edges))
    return f'class=labels, label=<<table border="0" cellspacing="1" cellpadding="1">{rows}</table>>'


def _row(edge: _Edge) -> str:
    label, test = _lines(edge)
    fonts = [(f'color="{edge.look.get("fontcolor", INK)}"', line) for line in label]
    fonts += [(f'color="{LINE}" point-size="10"', line) for line in test]
    text = "<br/>".join(f"<font {font}>{_cell_text(line)}</font>" for font, line in fonts)
    tooltip = _cell_text(edge.look["tooltip"].replace("&", "&amp;"))
    return (
        f'<tr><td id="{edge.id.removeprefix(_CELL)}" href="#" tooltip="{tooltip}" '
        f'bgcolor="{_fill(edge)}">{text}</td></tr>'
    )


def _fill(edge: _Edge) -> str:
    return PALE_ORANGE if "class" in edge.look else _LABEL_FILL


def _cell_text(text: str) -> str:
    return xml_text(text).replace("\\", "\\\\")

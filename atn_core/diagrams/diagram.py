"""What a diagram is, whoever lays it out, and how one is asked for."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from atn_core.base.escaping import shortened
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Node

INK, LINE, FAINT, BLUE, RED = "#1f2328", "#57606a", "#8c959f", "#0b4f9e", "#cf222e"
PAPER, PALE, PALE_BLUE = "#ffffff", "#f6f8fa", "#ddf4ff"
ORANGE, PALE_ORANGE = "#d9620a", "#ffe7d1"
DIRECTIONS = ("across", "down")
_SCRAP = 2


class View(NamedTuple):
    #: For eyes: labels are boxes that nothing crosses, and an expression is a railroad.
    #: Otherwise it is for programs, and each arc is one edge of the DOT.
    is_picture: bool = False
    runs_down: bool = False
    has_tests: bool = True
    #: In a picture, arcs with the same ends share a line and a table of labels, which makes it
    #: narrow. The Graphviz of `layout.py` is built without tables.
    has_tables: bool = False
    #: In pixels. A railroad, or a network with tables, is made to fit as far as it can be.
    width: int = 900


FOR_PROGRAMS = View()


class Diagram(NamedTuple):
    title: str
    dot: str
    #: The source of each state and arc, by its `id` in the SVG.
    links: dict[str, Span]
    #: The name of the state that each PUSH descends to.
    opens: Mapping[str, Span] = {}
    #: What stands for a state's name; a state's name and an arc; or a lowered arc's span.
    ids: Mapping[Hashable, str] = {}
    #: What to look at first.
    entry: str | None = None
    #: Set in place of `dot` for a picture that is not Graphviz's.
    svg: str = ""


def text_of(node: Node, room: int) -> str:
    """Its source on one line."""
    end = min(node.end, node.start + 20 * room)
    return shortened(" ".join(node.span._replace(end=end).text.split()), room)


def wrapped(text: str, room: int, most_lines: int) -> list[str]:
    """A scrap such as "if" or a closing bracket is not left on a line by itself."""
    lines: list[str] = []
    for word in text.split():
        joins = lines and (len(lines[-1]) + len(word) < room or len(lines) == most_lines)
        if joins or (lines and min(len(lines[-1]), len(word)) <= _SCRAP):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines[:-1] + [shortened(line, max(room + _SCRAP, len(lines[0]))) for line in lines[-1:]]

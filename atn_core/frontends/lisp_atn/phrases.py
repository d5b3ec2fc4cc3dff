"""The braces of a PHRASE arc, which Lisp's reader takes for parts of words."""

import re
from collections.abc import Iterator

from atn_core.lisp.values import sym
from atn_core.syntax.atoms import fold
from atn_core.syntax.tree import Atom, Fault, Form, Node

_PIECE = re.compile(r"\{[^{}]*\}|[{}]|[^{}]+")


def read_phrase(label: Node) -> Node | Fault:
    """The phrase with `{{give} {show}}` as a list, and no list inside a list of alternatives."""
    if not label.items:
        return label
    phrase: list[Node] = []
    opened: list[Node] = []
    options: list[Node] = []
    for node in (piece for item in label.items for piece in _pieces(item)):
        if node.text in ("{", "(") and node.symbol:
            opened.append(node)
        elif node.text in ("}", ")") and node.symbol:
            if not opened or opened[-1].text + node.text not in ("{}", "()"):
                stray = node if node.text == "}" else opened[-1]
                return Fault(stray, f"this {stray.text} has no partner")
            first = opened.pop()
            if not opened:
                phrase.append(_list(first, node, options))
                options = []
        else:
            (options if opened else phrase).append(node)
    if opened:
        return Fault(opened[-1], "this { has no partner")
    # The editor finds its way by the file's own nodes, so those stay wherever they will do.
    is_same = [[*e.members] for e in phrase] == [[*e.members] for e in label.items]
    return label if is_same else _list(label, label, phrase)


def _pieces(node: Node) -> Iterator[Node]:
    """Its atoms, with one for each parenthesis and each brace that stands for one."""
    block, start, end = node.block, node.read_start, node.read_end
    if node.items and node.text[0] + node.text[-1] == "()":
        yield Atom(block, start, start + 1, sym("("))
        for item in node.items:
            yield from _pieces(item)
        yield Atom(block, end - 1, end, sym(")"))
    elif node.symbol and re.search("[{}]", node.text) and not re.search(r"[|\\]", node.text):
        pieces = list(_PIECE.finditer(node.text))
        if len(pieces) == 1:
            yield node
        else:
            yield from (
                Atom(block, start + p.start(), start + p.end(), sym(fold(p[0]))) for p in pieces
            )
    else:
        yield node


def _list(first: Node, last: Node, items: list[Node]) -> Form:
    form = Form(first.block, first.read_start, last.read_end, items)
    form.head = items[0].symbol if items else None
    return form

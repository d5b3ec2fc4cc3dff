"""Lets a front end spell out arcs in Lisp, with every node pointing at what the author wrote."""

from atn_core.lisp.values import intern
from atn_core.syntax.tree import Atom, Form, Node


def lisp_at(text: object, at: Node) -> Node:
    """From nested lists of names, values and nodes. An atom that nobody wrote has no width."""
    if isinstance(text, Node):
        return text
    if isinstance(text, list):
        return Form(at.block, at.read_start, at.read_end, [lisp_at(item, at) for item in text])
    value = intern(text) if isinstance(text, str) else text
    return Atom(at.block, at.read_start, at.read_start, value)

"""Expands, without running anything, the macros that only fill in a template."""

from __future__ import annotations

from atn_core.lisp.values import BACKQUOTE, QUOTE, SPLICE, UNQUOTE
from atn_core.model.grammar import Grammar
from atn_core.syntax.tree import Form, Node

_MOST_FORMS = 5_000
_DEEPEST = 100


class _NotATemplateError(Exception):
    pass


def expansion(call: Node, grammar: Grammar) -> Node | None:
    """Its atoms are those of the call and the templates. None if only running it could tell."""
    try:
        return _Expander(grammar).expand(call, 0)
    except _NotATemplateError:
        return None


class _Expander:
    def __init__(self, grammar: Grammar) -> None:
        self._functions = grammar.functions
        self._forms = 0

    def expand(self, node: Node, depth: int) -> Node:
        if not node.items or node.head is QUOTE:
            return node
        self._forms += 1
        if self._forms > _MOST_FORMS or depth > _DEEPEST:
            raise _NotATemplateError
        code = self._functions.get(node.head)
        if not (code and code.is_macro):
            return _like(node, [self.expand(item, depth + 1) for item in node.items])
        parameters, *body = (item for item in code.node.items[2:] if type(item.value) is not str)
        if parameters.symbol or parameters.tail or [form.head for form in body] != [BACKQUOTE]:
            raise _NotATemplateError
        filled = _filled(body[0].items[-1], _arguments(parameters, node))
        return self.expand(filled[0] if len(filled) == 1 else _like(node, filled), depth + 1)


def _arguments(parameters: Node, call: Node) -> dict[object, Node]:
    arguments: dict[object, Node] = {}
    given, takes_rest = list(call.items[1:]), False
    for parameter in parameters.items:
        name = str(parameter.symbol)
        if name in ("&REST", "&BODY"):
            takes_rest = True
        elif not parameter.symbol or (name[:1] == "&" and name != "&OPTIONAL"):
            raise _NotATemplateError
        elif name != "&OPTIONAL":
            is_one = given and not takes_rest
            arguments[parameter.symbol] = given.pop(0) if is_one else _like(call, given)
    return arguments


def _filled(template: Node, arguments: dict[object, Node]) -> list[Node]:
    if template.head in (UNQUOTE, SPLICE):
        if (argument := arguments.get(template.items[-1].symbol)) is None:
            raise _NotATemplateError
        return [argument] if template.head is UNQUOTE else list(argument.members)
    if template.head is BACKQUOTE or (template.tail and template.tail.is_list):
        raise _NotATemplateError
    items = [each for item in template.items for each in _filled(item, arguments)]
    return [_like(template, items) if template.is_list else template]


def _like(node: Node, items: list[Node]) -> Node:
    form = Form(node.block, node.read_start, node.read_end, items)
    form.tail = node.tail
    return form

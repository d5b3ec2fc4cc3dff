"""Which argument of an operator goes on the hold list, and which names its category."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.lisp.operator import Operator, Role
from atn_core.syntax.tree import Node


class Holding(NamedTuple):
    item: Node
    #: The category, if a quoted name gives it. Otherwise it may be the item's first element.
    category: Node | None


def holding(operator: Operator, arguments: Sequence[Node]) -> Holding | None:
    """None unless the operator holds something. A quote tells a category from an item."""
    if not arguments or not operator.takes(Role.HELD):
        return None
    may_name = [index for index in range(len(arguments[:2])) if operator.role(index) is Role.HELD]
    if len(may_name) == 2 and not (len(arguments) == 2 and _is_quoted_name(arguments[0])):
        may_name = [1]
    if not may_name or len(arguments) == 1:
        return Holding(arguments[0], None)
    category, item = arguments[may_name[0]], arguments[1 - may_name[0]]
    return Holding(item, category.unquoted if _is_quoted_name(category) else None)


def _is_quoted_name(form: Node) -> bool:
    return form.unquoted is not form and form.unquoted.symbol is not None

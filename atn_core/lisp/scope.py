"""Lexical scopes, and the functions that close over them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from atn_core.lisp.values import Opaque, Symbol, Value

if TYPE_CHECKING:
    from atn_core.lisp.lambda_list import LambdaList


class Scope:
    """Variables by symbol. Blocks, tags and local functions are here too, by (kind, name)."""

    __slots__ = ("parent", "variables")

    def __init__(self, variables: dict[Value, Value], parent: Scope | None) -> None:
        self.variables = variables
        self.parent = parent


def scope_of(name: Value, scope: Scope | None) -> Scope | None:
    """The innermost scope that binds `name`."""
    while scope is not None and name not in scope.variables:
        scope = scope.parent
    return scope


class Closure(Opaque):
    """A function or macro written in Lisp."""

    __slots__ = ("body", "is_macro", "name", "parameters", "pattern", "scope")

    def __init__(
        self,
        name: Symbol,
        parameters: Value,
        body: list[Value],
        scope: Scope | None,
        is_macro: bool = False,
    ) -> None:
        self.name = name
        self.parameters = parameters
        self.body = body
        self.scope = scope
        self.is_macro = is_macro
        #: The parameters, taken apart at the first call.
        self.pattern: LambdaList | None = None

    def describe(self) -> str:
        return f"#<FUNCTION {self.name.name}>"

    def type_name(self) -> str:
        return "FUNCTION"

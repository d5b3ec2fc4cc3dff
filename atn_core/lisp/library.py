"""Gathers every special form and built-in function into `LISP`."""

# ruff: noqa: F401 (each module declares its operators as it is imported)
from atn_core.lisp.builtins import (
    characters,
    functions,
    lists,
    names,
    numbers,
    pairs,
    predicates,
    searching,
    sequences,
    sets,
    strings,
    symbols,
    tables,
    trees,
    vectors,
)
from atn_core.lisp.format import printing
from atn_core.lisp.forms import (
    assignment,
    backquote,
    conditions,
    control,
    definitions,
    exits,
    iteration,
    loop,
    structures,
    variables,
)
from atn_core.lisp.operator import LISP

__all__ = ["LISP"]

"""Gathers every special form and built-in function into `LISP`."""

from atn_core.lisp.builtins import everyday, lists
from atn_core.lisp.forms import control, definitions
from atn_core.lisp.operator import LISP

__all__ = ["LISP", "control", "definitions", "everyday", "lists"]

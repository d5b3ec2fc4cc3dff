"""Lisp's built-in functions."""

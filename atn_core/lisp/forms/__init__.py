"""Lisp's special forms."""

"""Formats one file of a grammar. Only the blanks between tokens change."""

from atn_core.frontends.lisp_atn.formatter import format_lisp
from atn_core.frontends.registry import front_end_of
from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Edit
from atn_core.syntax.tree import Document


def format_edits(grammar: Grammar, document: Document) -> list[Edit]:
    """None for a file with a syntax error, or in a notation that no front end reads."""
    if document.faults or grammar.is_foreign(document):
        return []
    is_lexicon = document not in grammar.documents
    return format_lisp(document) if is_lexicon else front_end_of(grammar.dialect).format(document)

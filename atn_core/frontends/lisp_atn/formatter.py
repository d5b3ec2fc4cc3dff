"""Formats a grammar or lexicon. Only the blanks between tokens change."""

from __future__ import annotations

from atn_core.frontends.hgsl.formatter import lay_out_hgsl
from atn_core.frontends.lisp_atn.layout import LispLayout
from atn_core.syntax.format_page import Page
from atn_core.syntax.lexer import COMMENT, Notation, scan
from atn_core.syntax.source import Edit, apply_edits
from atn_core.syntax.tree import Document


def format_document(document: Document) -> str:
    """The formatted text. With a syntax error, the text as it is."""
    return apply_edits(document.source.text, format_edits(document))


def format_edits(document: Document) -> list[Edit]:
    """One edit for each run of blanks that is out of place, in order."""
    if document.faults:
        return []
    text, notation, page = document.source.text, document.notation, Page(document.source)
    if not isinstance(notation, Notation):
        lay_out_hgsl(page, document)
        return page.finish()
    # Interlisp has comments only at the margin, where a word may not be put if it begins with `;`.
    LispLayout(page, list(scan(text, notation))).run(comments_at_margin=notation.brackets)
    edits = page.finish()
    if edits and _spellings(apply_edits(text, edits), notation) != _spellings(text, notation):
        return []
    return edits


def _spellings(text: str, notation: Notation) -> list[str]:
    return [
        text[start:end].rstrip(" \t") if kind == COMMENT else text[start:end]
        for kind, start, end in scan(text, notation)
    ]

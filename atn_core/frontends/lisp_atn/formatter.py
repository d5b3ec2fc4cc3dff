"""Formats a grammar or lexicon that is written in Lisp. Only the blanks between tokens change."""

from __future__ import annotations

from collections.abc import Mapping

from atn_core.frontends.front_end import DefiningForm
from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.frontends.lisp_atn.layout import LispLayout
from atn_core.syntax.format_page import Page
from atn_core.syntax.lexer import COMMENT, Notation, scan
from atn_core.syntax.source import Edit, apply_edits
from atn_core.syntax.tree import Document


def format_lisp(
    document: Document, forms: Mapping[str, DefiningForm] = DEFINING_FORMS
) -> list[Edit]:
    """One edit for each run of blanks that is out of place, in order. None if it has faults."""
    text, notation, page = document.source.text, document.notation, Page(document.source)
    if document.faults or not isinstance(notation, Notation):
        return []
    # Interlisp has comments only at the margin, where a word may not be put if it begins with `;`.
    LispLayout(page, list(scan(text, notation)), forms).run(comments_at_margin=notation.brackets)
    edits = page.finish()
    if edits and _spellings(apply_edits(text, edits), notation) != _spellings(text, notation):
        return []
    return edits


def _spellings(text: str, notation: Notation) -> list[str]:
    return [
        text[start:end].rstrip(" \t") if kind == COMMENT else text[start:end]
        for kind, start, end in scan(text, notation)
    ]

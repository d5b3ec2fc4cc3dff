"""Snippets for whole lines: examples, directives and the entries of a lexicon."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count

from atn_core.frontends.registry import DIALECTS
from atn_core.ide.completion.candidates import Offer
from atn_core.lexicon.editing import entry_text, model_entry
from atn_core.lexicon.guessing import guess_entries, word_class
from atn_core.lexicon.lexicon import Lexicon
from atn_core.model.grammar import Grammar

COMMENT_TEMPLATES = tuple(
    Offer(label, "snippet", detail, snippet=snippet)
    for label, detail, snippet in [
        ("example", "A sentence that must parse", ";>> ${1:sentence}"),
        ("example-parse", "An example with its parse", ";>> ${1:sentence}\n;=> ${2:(S)}"),
        ("reject", "Rejected example", ";>> *${1:sentence}"),
        (
            "directive",
            "The grammar's dialect and lexicon",
            f";; atn: dialect=${{1|{','.join(DIALECTS)}|}} lexicon=${{2:words.dic}}",
        ),
    ]
)
_ENTRIES = [
    ("noun", "A regular noun", "plane", "n"),
    ("verb", "A regular verb", "repair", "v"),
    ("irregular", "An inflected form, with its root", "flew", "v"),
    ("word", "A word that does not inflect", "the", "det"),
]
_PHRASES = [
    ("compound", "Several words read as one", "((${1:how many}) ${2:howmany})"),
    ("substitute", "A word read as other words", "(${1:aircraft} substitute ((${2:plane})))"),
]
_PLACEHOLDER = re.compile(r"\$\{\d+(?::([^}]*)|\|([^,|]*)[^}]*)\}")


def entry_templates(grammar: Grammar) -> Iterator[Offer]:
    """In the format, and with the categories, of the lexicon's own entries."""
    lexicon = grammar.lexicon
    model = model_entry(lexicon.dictionaries, lexicon.keeps_case)
    own = {word_class(str(name)): str(name) for name in sorted(lexicon.categories(), key=str)}
    for label, detail, word, usual in _ENTRIES:
        category = own.get(word_class(usual), usual)
        new = guess_entries(word, category, Lexicon([], bool(model and model.is_exact)))[0]
        parts = filter(None, (new.word, new.root, new.paradigm, category * (label == "word")))
        yield Offer(label, "snippet", detail, snippet=_to_fill(entry_text(new, model), [*parts]))
    if not (model and (model.is_exact or model.is_ant)):
        yield from (Offer(label, "snippet", detail, "", text) for label, detail, text in _PHRASES)


def _to_fill(text: str, parts: list[str]) -> str:
    numbers, any_part = count(1), "|".join(map(re.escape, parts))
    return re.sub(
        rf"(?i)(?<![\w-])(?:{any_part})(?![\w-])", lambda m: f"${{{next(numbers)}:{m[0]}}}", text
    )


def with_defaults(snippet: str) -> str:
    """The text that a snippet gives if nothing is filled in."""
    return _PLACEHOLDER.sub(lambda match: match[1] or match[2] or "", snippet)

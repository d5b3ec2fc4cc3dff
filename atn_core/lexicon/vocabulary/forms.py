"""What an English word may be a form of, whatever a grammar calls its categories and features."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from importlib.util import find_spec
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.lexicon.generation import with_ed, with_ing, with_s
from atn_core.lexicon.vocabulary import closed_words as closed

_PACKAGE = "lemminflect"
#: Its tables, whose lines are `form,class,roots` and `root,class,forms,…`.
_ROOTS, _FORMS = "lemma_lu", "infl_lu"
_CLASSES = {"noun": "noun", "verb": "verb", "adj": "adjective", "adv": "adverb"}
_ALSO_OPEN, _UNCHANGED = set(closed.ALSO_OPEN.split()), set(closed.UNCHANGED_PLURALS.split())
_COMPLEMENTS = {name: set(verbs.split()) for name, verbs in closed.COMPLEMENTS.items()}
_ORDER = [*_CLASSES.values(), "name"]


class Form(NamedTuple):
    kind: str
    root: str
    #: Each a feature's name, perhaps with a value, as in "tns past".
    features: tuple[str, ...] = ()
    #: What is true of the root in all its forms.
    lexical: tuple[str, ...] = ()
    #: Those of a root's forms that SNePS generates from.
    parts: tuple[tuple[str, str], ...] = ()


@cache
def is_installed() -> bool:
    return find_spec(_PACKAGE) is not None


def forms_of(word: str, keeps_case: bool = False) -> list[Form]:
    """Closed classes first, and names last. In small letters it is a name only if nothing else."""
    lower = word if keeps_case else word.lower()
    forms = list(closed_forms().get("i" if word == "I" else lower, ()))
    is_closed = word.lower() in closed_forms()
    if is_closed and word.lower() not in _ALSO_OPEN:
        return forms
    forms += _open_forms(lower)
    if not keeps_case and (word != lower or not forms):
        for spelling in dict.fromkeys([word, lower.capitalize(), word.upper()]):
            forms += _open_forms(spelling) if spelling != lower else ()
    # Where case counts, a first word is lowered only if unknown, and "Will" is seldom a name.
    return [] if keeps_case and is_closed and word not in closed_forms() else forms


@cache
def closed_forms() -> dict[str, list[Form]]:
    table: dict[str, list[Form]] = {}
    for kind, features, words in closed.CLOSED_WORDS:
        for word, _, root in (each.partition("=") for each in words.split()):
            form = Form(kind, root or word, tuple(filter(None, features.split(", "))))
            table.setdefault(word, []).append(form)
            if kind == "be":
                table[word].append(form._replace(kind="verb", lexical=("transitive", "linking")))
    return table


def _open_forms(word: str) -> list[Form]:
    forms: list[Form] = []
    for kind, roots in _rows(_ROOTS, word):
        for root in roots.split("/") if kind in _CLASSES else ():
            for _, *inflected in (row for row in _rows(_FORMS, root) if row[0] == kind):
                columns = [column.split("/") if column else [] for column in inflected]
                forms += _READERS.get(kind, _compared)(word, Form(_CLASSES[kind], root), *columns)
    return sorted(forms, key=lambda form: _ORDER.index(form.kind))


def _noun(word: str, root: Form, plurals: list[str]) -> Iterator[Form]:
    """The table marks a noun that need not be counted by giving it itself as a plural."""
    is_unchanged = root.root in _UNCHANGED or (plurals[1:] and plurals[0] == word)
    if root.root[0].isupper():
        yield root._replace(
            kind="name", features=(f"number {'sg' if word == root.root else 'pl'}",)
        )
        return
    if word == root.root:
        mass = ("mass",) * (word in plurals and not is_unchanged)
        parts = tuple(("plur", plural) for plural in plurals[:1])
        yield root._replace(features=("number sg", *mass), parts=parts)
    if word in plurals and (word != root.root or is_unchanged):
        yield root._replace(features=("number pl",))


def _verb(
    word: str,
    root: Form,
    pasts: list[str],
    participles: list[str],
    ing: list[str],
    third: list[str],
) -> Iterator[Form]:
    taken = (name for name, verbs in _COMPLEMENTS.items() if root.root in verbs)
    root = root._replace(lexical=("transitive", "intransitive", *taken))
    participles = [*(participles or pasts), *(p for p in pasts if p.endswith("ed"))]
    if word == root.root:
        parts = zip(("past", "pastp", "presp"), (pasts, participles, ing), strict=True)
        listed = tuple((name, forms[0]) for name, forms in parts if forms)
        yield root._replace(features=("tns present", "untensed"), parts=listed)
    if word in third:
        yield root._replace(features=("tns present", "number 3sg"))
    if past := ("tns past",) * (word in pasts) + ("pastpart",) * (word in participles):
        yield root._replace(features=past)
    if word in ing:
        yield root._replace(features=("prespart",))


def _compared(word: str, root: Form, more: list[str], most: list[str]) -> Iterator[Form]:
    if word == root.root:
        yield root
    elif word in more or word in most:
        yield root._replace(features=("comparative" if word in more else "superlative",))


_READERS: dict[str, Callable[..., Iterator[Form]]] = {"noun": _noun, "verb": _verb}


def _rows(table: str, word: str) -> Iterator[list[str]]:
    """Only the lines that are asked for are ever taken apart."""
    lines, key = _lines(table), f"{word},"
    index = bisect_left(lines, key) if "," not in word else len(lines)
    while index < len(lines) and lines[index].startswith(key):
        yield lines[index].split(",")[1:]
        index += 1


@cache
def _lines(table: str) -> list[str]:
    """The package is never imported, since that would load NumPy, which the extension lacks."""
    import gzip

    spec = find_spec(_PACKAGE)
    folder = os.path.dirname(spec.origin) if spec and spec.origin else ""
    if not folder:
        raise AtnError(f"the english lexicon needs the package {_PACKAGE}; install it with pip")
    with open(os.path.join(folder, "resources", f"{table}.csv.gz"), "rb") as file:
        lines = gzip.decompress(file.read()).decode("utf-8").splitlines()
    return sorted([*lines, *_more_lines(table)])


def _more_lines(table: str) -> Iterator[str]:
    for kind, roots in closed.MORE_WORDS.items():
        for root in roots.split():
            with_ending = root + "s" if root.endswith("o") else with_s(root)
            verb = [with_ed(root), "", with_ing(root), with_ending]
            forms = {"noun": [with_ending], "verb": verb}.get(kind, ["", ""])
            if table == _FORMS:
                yield ",".join([root, kind, *forms])
            else:
                yield from (f"{form},{kind},{root}" for form in (root, *forms) if form)

"""All that the rest of the toolchain knows of a notation, and the plain data that it answers in."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from atn_core.frontends.parts import Parts
from atn_core.lisp.values import Value
from atn_core.model.dialect import ArcType, Dialect, Label
from atn_core.model.grammar import Grammar, Network, State
from atn_core.syntax.source import Edit, Source, Span
from atn_core.syntax.tree import Document, Node


class Defines(Enum):
    """What follows the name of a defining form."""

    STATE = auto()  # a name and arcs
    STATES = auto()
    STATE_OR_STATES = auto()
    LISTED_STATES = auto()  # a quoted list, or a variable that holds one
    NETWORK = auto()
    ARC = auto()
    INTERRUPT = auto()
    ENTRY = auto()  # of the lexicon
    LISTED_ENTRIES = auto()
    LEXICON_FILE = auto()
    CODE = auto()
    START = auto()  # the state to start at, a sentence, and code


class DefiningForm(NamedTuple):
    """A top-level form that a front end reads, and no evaluator runs."""

    #: None for a keyword of a notation that is not Lisp.
    defines: Defines | None
    signature: str
    doc: str
    #: The dialects in which completion offers it. Any dialect reads it.
    dialects: tuple[str, ...] = ()
    #: What follows its name, with `${n:…}` for each thing to fill in.
    snippet: str = ""


class Wanted(Enum):
    """What completion may offer in a notation that is not Lisp."""

    KEYWORDS = auto()
    WORDS = auto()
    CATEGORIES = auto()
    NETWORKS = auto()
    UNDEFINED_NETWORKS = auto()


class Explanation(NamedTuple):
    """For hover: a piece of notation, how such pieces are written, and what this one matches."""

    node: Node
    signature: str
    doc: str
    reading: str = ""


class Advice(NamedTuple):
    """A warning from a notation's own lint rule, perhaps with a safe fix."""

    span: Span
    message: str
    fix_title: str = ""
    edits: tuple[Edit, ...] = ()


class PatternArc(NamedTuple):
    """One element of a pattern that a network is to be extended with."""

    type: ArcType
    label: Node
    #: The label's value; for `&name`, the state that is meant.
    value: Value
    test: Node | None = None
    actions: Sequence[Node] = ()
    #: For `&name`, the register that takes the result.
    register: str = ""
    #: It pops, or says itself where it goes.
    ends_pattern: bool = False


class Part(NamedTuple):
    """One step of what a grammar lacks: a category, a network or a word, by its name."""

    label: Label
    name: str


class Join(Enum):
    """How new parts stand to what a network has."""

    BESIDE = auto()  # in place of one arc
    BEFORE = auto()  # ahead of an arc, if they are there
    AFTER = auto()  # where it would have popped
    WHOLE = auto()  # in place of all of it


class Shape(Enum):
    """How an expression is made of its parts. The last three have one part."""

    SEQUENCE = auto()
    CHOICE = auto()
    OPTIONAL = auto()
    SOME = auto()
    ANY = auto()


class Expression(NamedTuple):
    """For diagrams. With no shape it is a term, whose span is that of the arcs made from it."""

    node: Node
    shape: Shape | None = None
    parts: Sequence[Expression] = ()


class FrontEnd(NamedTuple):
    #: Also the editors' name for the language, and that of its code blocks in Markdown.
    name: str
    title: str
    #: Those of the files that a folder is searched for. New files get the first.
    extensions: tuple[str, ...]
    dialects: tuple[Dialect, ...]
    #: The dialect that a file's text or path shows signs of. Either may be empty.
    detect: Callable[[str, str], Dialect | None]
    #: Never fails. It may take over parts of the document that the file last had.
    read: Callable[[Source, Dialect, Document | None], Document]
    #: From all of a grammar's files, the main one first, to states and arcs.
    lower: Callable[[Sequence[Document], Dialect], list[Parts]]
    #: By upper-case name.
    forms: Mapping[str, DefiningForm] = {}
    #: For a document without syntax errors: one edit for each run of blanks that is out of place.
    format: Callable[[Document], list[Edit]] = lambda document: []
    #: Those of a whole programming language, such as `.lisp`. Only `claims` makes such a file ours.
    shared_extensions: tuple[str, ...] = ()
    #: Whether a file found by its extension is a grammar, and not some other program's.
    claims: Callable[[Source], bool] = lambda source: True
    #: The folder that `atn init` copies from, in which each file is named for its dialect.
    starters: str = ""
    #: Given the names of a folder's files: the `[[grammar]]` for a system that it knows.
    recognise: Callable[[Sequence[str]], Mapping[str, str | list[str]] | None] = lambda names: None
    #: Lint rules by name, for grammars without syntax errors. A docstring is a rule's manual page.
    rules: Mapping[str, Callable[[Grammar], Iterable[Advice]]] = {}
    #: Every version of the dialects that have several, each under its dialect's name.
    editions: tuple[Dialect, ...] = ()
    #: The version of a dialect that the texts of a grammar's files show signs of.
    evident_edition: Callable[[Dialect, Sequence[str]], Dialect] = lambda dialect, texts: dialect

    # The rest are for a notation whose states and arcs are lowered from something else.

    #: The grammar as states and arcs, with a directive that names these lexicons.
    export: Callable[[Grammar, Sequence[str]], str] | None = None
    #: What a network was lowered from, which is drawn as a railroad diagram.
    expression: Callable[[Network], Expression | None] = lambda network: None
    #: Edits that make the network with this entry accept a pattern.
    extend: Callable[[State, Sequence[PatternArc]], list[Edit]] | None = None
    #: Edits that join parts to the network with this entry, perhaps at one of its terms.
    splice: Callable[[State, Join, Node | None, Sequence[Part]], list[Edit]] | None = None
    #: The edit that adds to a file a network with this name and these parts.
    define: Callable[[Document, str, Sequence[Part]], Edit] | None = None
    #: Given the nodes around the cursor, outermost first, and a way to put a Lisp test into words.
    explain: Callable[[Sequence[Node], Callable[[Node], str]], Explanation | None] | None = None
    #: Given the line before the name that is being typed, and that name so far.
    complete: Callable[[str, str], Sequence[Wanted]] | None = None
    #: The width for a new line that starts at an offset, in or after a top-level form.
    indent: Callable[[Node, int], int] | None = None
    #: Where a Lisp call opens in a stretch of text, each with the mark that will close it.
    lisp_calls: Callable[[str, int, int], Iterable[tuple[int, str]]] | None = None


def lazily(module: str, function: str) -> Callable[..., Any]:
    """A hook that is imported at its first call, so that a command loads only what it uses."""
    return lambda *arguments: getattr(importlib.import_module(module), function)(*arguments)

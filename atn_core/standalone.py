"""A grammar as a Python module: writing one, and what such a module calls when it is imported."""

from __future__ import annotations

import os
import re
import sys
import zlib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from atn_core import __version__
from atn_core.api import Grammar
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.settings import Reference, Settings
from atn_core.project.store import Store
from atn_core.syntax.tree import Document

# Where the files stand while they are read: away from any atn.toml, and deep enough that a file
# some folders above the grammar keeps its place.
_FOLDER = os.path.join(os.sep, "compiled", *["_"] * 4)
_HEADER = '''"""A grammar compiled by `atn compile`. It needs atn_core, and no other file.

Import it and call `parse(sentence)` or `parses(sentence)`, or run it with sentences as arguments.

Each state is a function of the current word, the registers, the hold list and the level. It
returns True once the search is over, and otherwise fails by returning. A level is the tuple
(resume, caller's registers, caller's level, depth, goal), and a POP calls its `resume`.
"""

from atn_core.standalone import Module'''
_FOOTER = """grammar = module.finish(globals())
parse = grammar.parse
parses = grammar.parses

if __name__ == "__main__":
    module.main()"""


class Module:
    """The grammar inside a generated module. Its text is there for messages and for the lexicon."""

    def __init__(
        self,
        version: str,
        dialect: str,
        start: str,
        grammars: Mapping[str, str],
        lexicons: Mapping[str, str],
        edition: str | None = None,
        conjunction: str | None = None,
        built_in: tuple[str, ...] = (),
    ) -> None:
        store = Store()
        for name, text in {**grammars, **lexicons}.items():
            store.set_text(_place(name), text)
        main, *parts = (Reference(_place(name)) for name in grammars)
        settings = Settings(dialect, tuple(Reference(_place(n)) for n in lexicons), tuple(parts))
        settings = settings._replace(edition=edition, conjunction=conjunction, built_in=built_in)
        model = load_grammar(main.path, settings, store)
        model.chosen_start = next(name for name in model.states if str(name) == start)
        names = {_place(name): name for name in (*grammars, *lexicons)}
        for document in (*model.documents, *model.lexicon_documents):
            document.source.path = names.get(document.source.path, document.source.path)
        model.path = names[main.path]
        self._parser = Parser(model)
        self._is_current = version == _compiler_version()
        #: What the module's functions expect to find defined.
        self.names = self._parser.searcher.compiled.machine.bindings

    def finish(self, namespace: dict[str, Any]) -> Grammar:
        """A module from another release is compiled afresh from its text."""
        if self._is_current:
            self._parser.searcher.compiled.machine.adopt(namespace)
        return Grammar(self._parser)

    def main(self) -> None:
        from atn_core.cli.reports import Request, print_reports, reports_of
        from atn_core.cli.sentences import sentences_from
        from atn_core.cli.terminal import run_command

        sentences = sentences_from(sys.argv[1:])
        run_command(lambda: print_reports(reports_of(self._parser, sentences, Request())))


@cache
def _compiler_version() -> str:
    """Changes with any change to the compiler, so that no module keeps a mended fault."""
    package = Path(__file__).parent
    files = sorted(
        f for name in ("analysis", "compiler", "pruning") for f in package.glob(f"{name}/*.py")
    )
    return f"{__version__}+{zlib.crc32(b''.join(file.read_bytes() for file in files)):08x}"


def _place(name: str) -> str:
    return os.path.normpath(os.path.join(_FOLDER, name))


def module_text(parser: Parser, start: str | None = None) -> str:
    grammar, machine = parser.grammar, parser.searcher.compiled.machine
    states = [machine.unit_of(name) for name in grammar.states]
    units = [*states, *machine.plan.helpers.units]
    symbols = [f"{name} = sym({each.name!r})" for each, name in machine.plan.names.symbols.items()]
    module = [
        "module = Module(",
        f"    version={_compiler_version()!r},",
        f"    dialect={grammar.dialect.name!r},",
        f"    edition={grammar.dialect.edition!r},",
        f"    built_in={grammar.built_in_lexicons!r},",
        f"    start={str(parser.start_state(start).name)!r},",
        f"    conjunction={str(grammar.conjunction or 'off')!r},",
        *_files("grammars", grammar.documents, grammar.path),
        *_files("lexicons", grammar.lexicon_documents, grammar.path),
        ")",
        "globals().update(module.names)",
    ]
    sections = [
        _HEADER,
        *(function for unit in units for function in unit.function_texts),
        "\n".join(module),
        "\n".join(symbols),
        "\n".join(line for unit in units for line in unit.constant_lines),
        _FOOTER,
    ]
    return "\n\n\n".join(filter(None, sections)) + "\n"


def _files(keyword: str, documents: Sequence[Document], main: str) -> list[str]:
    lines = [f"    {keyword}={{"]
    for document in documents:
        lines.append(f"        {relative_name(document.source.path, main)!r}: (")
        text = re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", document.source.text) or [""]
        lines += [*(f"            {line!r}" for line in text), "        ),"]
    return [*lines, "    },"]


def relative_name(path: str, beside: str) -> str:
    """How the file `beside` would name `path`, with forward slashes."""
    try:
        name = os.path.relpath(path, os.path.dirname(os.path.abspath(beside)))
    except ValueError:  # another drive
        name = os.path.abspath(path)
    return name.replace(os.sep, "/")

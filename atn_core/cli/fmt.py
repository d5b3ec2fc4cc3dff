"""`atn fmt`."""

from __future__ import annotations

import os
import sys

import click

from atn_core.base.errors import AtnError
from atn_core.cli.diff import show_diff
from atn_core.cli.options import DIALECT_NAMES
from atn_core.cli.streams import read_standard_input
from atn_core.cli.terminal import one_line, say, warn
from atn_core.model.grammar import Grammar
from atn_core.project.discovery import Failures, find_files
from atn_core.project.formatting import format_edits
from atn_core.project.loader import load_grammar, load_lexicon, settings_from
from atn_core.project.owners import Owners, is_lexicon
from atn_core.project.settings import file_key, named_encoding
from atn_core.project.store import Store
from atn_core.syntax.source import apply_edits
from atn_core.syntax.tree import Document
from atn_core.syntax.writing import write_source


@click.command("fmt")
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("--check", is_flag=True, help="Change nothing; name the files that would change.")
@click.option("--diff", is_flag=True, help="Change nothing; show what would change.")
@click.option("--stdin-filename", default="<stdin>", metavar="NAME", help="What `-` stands for.")
@click.option(
    "--dialect",
    type=click.Choice(DIALECT_NAMES, case_sensitive=False),
    help="Read grammars as this dialect instead of guessing.",
)
def command(
    paths: tuple[str, ...], check: bool, diff: bool, stdin_filename: str, dialect: str | None
) -> int:
    """Format grammars and lexicons in place.

    A PATH is a file, a folder to search (by default the current one), or `-` to format standard
    input onto standard output. Only blanks change. A file with a syntax error is left alone.

    Exits 1 if --check or --diff finds a file to change, and 2 if one cannot be formatted.
    """
    store, failures = Store(), Failures()
    files = find_files([p for p in paths if p != "-"] if paths else [os.curdir], store, failures)
    for failure in failures:
        warn(f"error: {one_line(failure)}")
    documents = _Documents(dialect, store, Owners(store, files))
    changed = failed = 0
    for path in [*files, *["-"] * ("-" in paths)]:
        piped = None
        if path == "-":
            piped = read_standard_input(stdin_filename, named_encoding(stdin_filename))
            store.set_text(piped.path, piped.text)
            documents = _Documents(dialect, store, Owners(store, files))
        try:
            grammar, document = documents.take(piped.path if piped else path)
            source = document.source
            text = apply_edits(source.text, format_edits(grammar, document))
            if piped and not (check or diff):
                sys.stdout.buffer.write(piped.mark + text.encode(piped.encoding))
            for fault in document.faults:
                raise AtnError(
                    f"not formatted, for a syntax error: {fault.message}", fault.node.span
                )
            if text == source.text:
                continue
            if diff:
                show_diff(source, text)
            elif check:
                say(f"would reformat {one_line(source.path)}")
            elif not piped:
                write_source(source, text)
                say(f"reformatted {one_line(source.path)}")
            changed += 1
        except AtnError as error:
            warn(f"error: {one_line(str(error))}")
            failed += 1
    if "-" not in paths:
        verb = "would be reformatted" if check or diff else "reformatted"
        counts = {verb: changed, "unchanged": len(files) - changed - failed, "skipped": failed}
        parts = [f"{n} file{'s' * (n != 1)} {what}" for what, n in counts.items() if n]
        (warn if diff else say)(", ".join(parts) or "no grammars or lexicons found")
    return 2 if failed or failures else int(changed > 0 and (check or diff))


class _Documents:
    """Files read as the grammars that they belong to read them. A grammar is loaded once."""

    def __init__(self, dialect: str | None, store: Store, owners: Owners) -> None:
        self._settings = settings_from(dialect=dialect)
        self._store = store
        self._owners = owners
        self._waiting: dict[tuple[str, str], tuple[Grammar, Document]] = {}

    def take(self, path: str) -> tuple[Grammar, Document]:
        if is_lexicon(path, self._store):
            lexicon = load_lexicon(path, self._store)
            return lexicon, lexicon.lexicon_documents[0]
        main = [*self._owners.of(path), path][0]
        key, source = (file_key(main), file_key(path)), self._store.source(path)
        if key not in self._waiting or self._waiting[key][1].source is not source:
            grammar = load_grammar(main, self._settings, self._store)
            grammar.require_known_notation()
            for document in grammar.lexicon_documents + grammar.documents:
                self._waiting[key[0], file_key(document.source.path)] = grammar, document
        return self._waiting.pop(key)

"""`atn lexicon`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import click

from atn_core.analysis.literals import literal_words
from atn_core.base.casing import downcase
from atn_core.base.errors import AtnError, LimitError
from atn_core.base.spelling import closest, counted, did_you_mean
from atn_core.cli.diff import show_diff
from atn_core.cli.options import grammar_options
from atn_core.cli.sentences import sentences_from
from atn_core.cli.streams import read_standard_input
from atn_core.cli.terminal import one_line, say, warn
from atn_core.frontends.lisp_atn.formatter import format_lisp
from atn_core.frontends.registry import dialect_named
from atn_core.lexicon.describing import describe_word, unknown_words
from atn_core.lexicon.entries import ENGLISH
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.sorting import sorted_text
from atn_core.lint.rules.unknown_encoding import unknown_encoding
from atn_core.model.grammar import Grammar
from atn_core.parsing.parser import Parser, require_files
from atn_core.project.linking import add_built_in
from atn_core.project.loader import load_grammar, load_lexicon, settings_from
from atn_core.project.owners import is_lexicon
from atn_core.project.settings import file_key, named_encoding
from atn_core.project.store import Store, lexicon_notation
from atn_core.syntax.files import read_source
from atn_core.syntax.lexer import Notation
from atn_core.syntax.reader import read
from atn_core.syntax.source import LINE_BREAK, Source, apply_edits
from atn_core.syntax.tree import Document
from atn_core.syntax.writing import require_writable, write_source

_MOST_WARNINGS = 5


class _ShowsByDefault(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_file = args and args[0] not in self.commands and ("." in args[0] or ENGLISH in args[0])
        return super().parse_args(ctx, ["show", *args] if is_file else args)


@click.group("lexicon", cls=_ShowsByDefault)
def command() -> None:
    """Look words up, sort a lexicon, or find a text's unknown words.

    FILE is a lexicon, or a grammar whose lexicon is meant. `atn lexicon FILE WORD…` is short for
    `atn lexicon show FILE WORD…`.
    """


@command.command()
@click.argument("file")
@click.argument("words", nargs=-1, metavar="[WORD]...")
@grammar_options
def show(file: str, words: tuple[str, ...], lexicons: tuple[str, ...], dialect: str | None) -> int:
    """Show each WORD's senses, or with none, count the words in each category.

    A sense is a category, a root and features, listed in the order that arcs try them. Exits 1 if
    a word is unknown.
    """
    lexicon = _lexicon_of(_usable(_load(file, lexicons, dialect)))
    if not words:
        entries = [entry for dictionary in lexicon.dictionaries for entry in dictionary.entries]
        pairs = {(r.category.name, entry.word) for entry in entries for r in entry.readings}
        counts = Counter(category for category, _ in pairs)
        width = max(map(len, counts), default=0)
        for category in sorted(counts):
            say(f"{one_line(category):<{width}}  {counts[category]:>6,}")
        say(counted(len(list(lexicon.words())), "word"))
        for each in filter(None, (dictionary.built_in for dictionary in lexicon.dictionaries)):
            say(f"and the built-in lexicon {each}")
        return 0
    status = 0
    for word in filter(None, map(str.strip, sentences_from(words, named_encoding(file)))):
        lines = describe_word(lexicon, word)
        reader = SentenceReader(lexicon)
        if not (reader.knows(word) or reader.word(word).guess):
            status = 1
            lines[0] += did_you_mean(closest(word, lexicon.words()))
        for line in lines:
            say(one_line(line))
    return status


@command.command()
@click.argument("file")
@click.argument("texts", nargs=-1, metavar="[TEXT_FILE]...")
@click.option("--count", is_flag=True, help="Say how often each occurs.")
@grammar_options
def unknown(
    file: str, texts: tuple[str, ...], count: bool, lexicons: tuple[str, ...], dialect: str | None
) -> int:
    """List the words of a text that the lexicon lacks, commonest first.

    With no TEXT_FILE, or `-`, it reads standard input. Regular forms, numbers and the words that a
    grammar's arcs name count as known. Exits 1 if any word is unknown.
    """
    grammar = _usable(_load(file, lexicons, dialect))
    reader = SentenceReader(_lexicon_of(grammar), literal_words(grammar))
    counts: Counter[str] = Counter()
    for path in texts or ["-"]:
        if path == "-":
            source = read_standard_input("standard input", named_encoding(file))
        else:
            source = read_source(path, named_encoding(path, file))
        counts.update(_unknown_in(source, reader))
    for word, times in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
        shown = one_line(word if grammar.lexicon.keeps_case else downcase(word))
        say(f"{times:>7}  {shown}" if count else shown)
    return int(bool(counts))


def _unknown_in(source: Source, reader: SentenceReader) -> Iterator[str]:
    for number, line in enumerate(LINE_BREAK.split(source.text), 1):
        try:
            yield from unknown_words(reader, line)
        except LimitError as error:
            raise AtnError(f"{source.path}:{number}: {error.message}") from None


@command.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--sections", is_flag=True, help="Sort under each heading comment separately.")
@click.option("--check", is_flag=True, help="Change nothing; name the files that would change.")
@click.option("--diff", is_flag=True, help="Change nothing; show what would change.")
def sort(files: tuple[str, ...], sections: bool, check: bool, diff: bool) -> int:
    """Sort and tidy lexicon files in place, as GRINDDIC did.

    Each entry moves with the comments above and beside it, and the entries of one word keep their
    order. Exits 1 if --check or --diff finds a file to change.
    """
    documents: dict[str, Document] = {}
    for file in files:
        grammar = _load(file)
        if not grammar.lexicon_documents:
            raise AtnError(f"{file} has no lexicon file to sort")
        documents |= {file_key(each.source.path): each for each in grammar.lexicon_documents}
    changes = [(each.source, _tidied(each, sections)) for each in documents.values()]
    for source, text in changes:
        if text != source.text and not (check or diff):
            require_writable(source.path)
    for source, text in changes:
        name = one_line(source.path)
        if text == source.text:
            (warn if diff else say)(f"{name} is already sorted")
        elif diff:
            show_diff(source, text)
        elif check:
            say(f"would sort {name}")
        else:
            write_source(source, text)
            say(f"sorted {name}")
    return int((check or diff) and any(text != source.text for source, text in changes))


def _tidied(document: Document, keep_sections: bool) -> str:
    for fault in document.faults:
        raise AtnError(f"not sorted, for a syntax error: {fault.message}", fault.node.span)
    source = Source(document.source.path, sorted_text(document, keep_sections))
    assert isinstance(document.notation, Notation)
    text = apply_edits(source.text, format_lisp(read(source, document.notation)))
    if lexicon_notation(Source(source.path, text)) != document.notation:
        raise AtnError(
            f"{source.path} is not sorted: it mixes formats, and in another order would be misread"
        )
    return text


def _load(file: str, lexicons: tuple[str, ...] = (), dialect: str | None = None) -> Grammar:
    store = Store()
    if built_in := settings_from(file.split(",")).built_in:
        grammar = Grammar(file, dialect_named(dialect or "woods"), [])
        add_built_in(grammar, set(built_in))
        return grammar
    if is_lexicon(file, store):
        return load_lexicon(file, store)
    grammar = load_grammar(file, settings_from(lexicons, dialect), store)
    require_files(grammar)
    # A lexicon may have any extension, and then shows itself by defining nothing as a grammar.
    has_code = grammar.functions or any(arc.type for arc in grammar.written_arcs)
    return grammar if has_code or grammar.dictionaries else load_lexicon(file, store)


def _lexicon_of(grammar: Grammar) -> Lexicon:
    """One that is a function has to be run."""
    return grammar.lexicon if grammar.lexicon.is_listed else Parser(grammar).runtime.lexicon


def _usable(grammar: Grammar) -> Grammar:
    """Refuses what cannot be read, and names the entries that are left out."""
    grammar.require_sound_syntax()
    if grammar.lexicon.is_empty:
        warn(one_line(f"warning: {grammar.path} has no words"))
    for finding in unknown_encoding(grammar):
        warn(one_line(f"warning: {finding.span}: {finding.message}"))
    for dictionary in grammar.dictionaries:
        for fault in dictionary.faults[:_MOST_WARNINGS]:
            warn(one_line(f"warning: {fault.node.span}: {fault.message}"))
    return grammar

"""A dialogue with a grammar whose files may change under it."""

from __future__ import annotations

import os
from contextlib import suppress

from atn_core.base.errors import AtnError, LimitError
from atn_core.cli.output import files_read
from atn_core.engine.events import Observer
from atn_core.engine.signals import Signal
from atn_core.lexicon.editing import NewWord, add_word, entry_text, model_entry
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.files import read_ant_entries, read_dictionary
from atn_core.lexicon.formats import read_entries
from atn_core.lisp.printer import show
from atn_core.lisp.values import make_list, sym
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.settings import CONFIG_NAME, LEXICON_EXTENSIONS, Settings, beside, find_config
from atn_core.syntax import lexer
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source, apply_edits
from atn_core.syntax.tree import to_value
from atn_core.syntax.writing import write_source


class Session:
    """What has been said is said again after a reload, so a dialogue lasts until `reset`."""

    def __init__(self, path: str, settings: Settings, engine: str) -> None:
        self._path = path
        self._settings = settings
        self._engine = engine
        #: Each sentence that parsed, with its start state and number of parses; and Lisp.
        self._said: list[tuple[str, str | None, int | None] | str] = []
        self._learned: list[Dictionary] = []
        self._stamps: dict[str, tuple[int, int] | None] = {}
        self.reload()

    def reload(self) -> None:
        """Raises AtnError, and keeps the grammar that it had, if the files do not load."""
        self._stamps = {path: _stamp(path) for path in self._stamps}
        grammar = load_grammar(self._path, self._settings)
        self._stamps = {path: _stamp(path) for path in _files_of(grammar)}
        grammar.dictionaries += self._learned
        self.parser = Parser(grammar, self._engine)
        for said in self._said:
            with suppress(AtnError):
                if isinstance(said, str):
                    self._evaluate(said)
                elif self.parser.traits.keeps_state:
                    self.parser.run(*said)
        self.parser.runtime.take_output()

    def changed_files(self) -> list[str]:
        return [path for path, stamp in self._stamps.items() if _stamp(path) != stamp]

    def reset(self) -> None:
        self._said.clear()
        self.parser.reset()

    def parse(
        self, sentence: str, start: str | None, most: int | None, observer: Observer | None
    ) -> Outcome:
        outcome = self.parser.run(sentence, start, most, observer=observer, explain=True)
        if outcome.status == "parsed":
            self._said.append((sentence, start, most))
            words = [lexeme.value for lexeme in self.parser.reader.split(sentence)]
            self.parser.runtime.globals[sym("AGAIN")] = make_list(words)
        return outcome

    def evaluate(self, text: str) -> str:
        """The value of Lisp forms, printed. What they write waits in the runtime's output."""
        value = self._evaluate(text)
        self._said.append(text)
        return value

    def _evaluate(self, text: str) -> str:
        parser, value = self.parser, None
        document = read(Source("input", text), parser.grammar.dialect.notation)
        for fault in document.faults:
            raise AtnError(f"syntax error: {fault.message}")
        parser.budget.restart()
        try:
            for form in document.forms:
                value = parser.evaluate(to_value(form))
        except RecursionError:
            raise LimitError("this is nested past the limit of the stack") from None
        except Signal:
            raise AtnError("this needs a parse in progress, so it belongs on an arc") from None
        return show(value)

    def entry_for(self, new: NewWord) -> tuple[str, str | None]:
        """A word's entry as the lexicon would have it, and the file that it would go in."""
        grammar = self.parser.grammar
        own = [each for each in grammar.dictionaries if each not in self._learned]
        edit = add_word(own, grammar.lexicon_documents, new)
        return entry_text(new, model_entry(own)), edit.span.source.path if edit else None

    def learn(self, new: NewWord) -> None:
        """Defines a word until the REPL is left, without saving it."""
        model = model_entry(self.parser.grammar.dictionaries)
        like = model if model and (model.is_exact or model.is_ant) else None
        text = entry_text(new, like)
        is_listed = like and like.is_ant and not text.lower().startswith("(dw ")
        forms = read(Source("input", text), lexer.DICTIONARY).forms
        reader = read_ant_entries if is_listed else read_entries
        self._learned.append(read_dictionary(forms, reader))
        self.reload()

    def save(self, new: NewWord) -> None:
        """Adds a word to the lexicon's file, as that stands now."""
        grammar = load_grammar(self._path, self._settings)
        for fault in grammar.syntax_faults:
            raise AtnError(f"not saved, for a syntax error: {fault.message}", fault.node.span)
        edit = add_word(grammar.dictionaries, grammar.lexicon_documents, new)
        if edit is None:
            raise AtnError(f"{self._path} has no lexicon to save to")
        write_source(edit.span.source, apply_edits(edit.span.source.text, [edit]))
        self.reload()


def _files_of(grammar: Grammar) -> list[str]:
    """Those that it was read from, and those that would count if they were there."""
    config = find_config(grammar.path)
    return [
        *files_read(grammar),
        *(os.path.splitext(grammar.path)[0] + extension for extension in LEXICON_EXTENSIONS),
        config.path if config else beside(grammar.path, CONFIG_NAME),
    ]


def _stamp(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size

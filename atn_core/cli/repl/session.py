"""A dialogue with a grammar whose files may change under it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from atn_core.base.errors import AtnError, LimitError
from atn_core.cli.dialogue_file import load_network, read_network
from atn_core.cli.output import files_read
from atn_core.cli.repl.definitions import Definition, definition_in, with_definitions
from atn_core.engine.events import Observer
from atn_core.engine.signals import Signal
from atn_core.engine.trace import Tracing
from atn_core.engine.user import User
from atn_core.lexicon.editing import NewWord, add_word, entry_text, model_entry
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.files import read_ant_entries, read_dictionary
from atn_core.lexicon.formats import read_entries
from atn_core.lisp.printer import show
from atn_core.lisp.values import Value, make_list, sym
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.settings import CONFIG_NAME, LEXICON_EXTENSIONS, Settings, beside, find_config
from atn_core.syntax import lexer
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source, apply_edits
from atn_core.syntax.tree import Node, to_value
from atn_core.syntax.writing import write_source


class Session:
    """What has been said is said again after a reload, so a dialogue lasts until `reset`."""

    def __init__(self, path: str, settings: Settings, engine: str) -> None:
        self._path = path
        self._settings = settings
        self._engine = engine
        #: Who is asked for a break or an editor, though never while things are said again.
        self.user = User()
        #: The sentences that parsed, the Lisp, and the networks that were loaded.
        self._said: list[Callable[[], object]] = []
        self.definitions: list[Definition] = []
        self._has_dollar = True
        self._learned: list[Dictionary] = []
        self._stamps: dict[str, tuple[int, int] | None] = {}
        self.reload()

    def reload(self) -> None:
        """Raises AtnError, and keeps the grammar that it had, if the files do not load."""
        self._stamps = {path: _stamp(path) for path in self._stamps}
        grammar = load_grammar(self._path, self._settings)
        grammar = with_definitions(grammar, self.definitions)
        self._stamps = {path: _stamp(path) for path in _files_of(grammar)}
        grammar.dictionaries += self._learned
        self.parser = Parser(grammar, self._engine)
        for said in self._said:
            with suppress(AtnError):
                said()
        self.parser.runtime.take_output()
        self.parser.runtime.provide(self.user)

    def changed_files(self) -> list[str]:
        return [path for path, stamp in self._stamps.items() if _stamp(path) != stamp]

    def reset(self) -> None:
        self._said.clear()
        self.parser.reset()
        self.parser.runtime.provide(self.user)

    def untrace(self) -> None:
        """Undoes what the grammar and the Lisp typed have asked to be traced."""
        self._said.append(lambda: self.parser.runtime.provide(Tracing()))
        self._said[-1]()

    def load_network(self, path: str) -> None:
        text = read_network(path)
        load_network(self.parser, path, text)
        self._said.append(lambda: load_network(self.parser, path, text))

    def parse(
        self, sentence: str, start: str | None, most: int | None, observer: Observer | None
    ) -> Outcome:
        outcome = self.parser.run(sentence, start, most, observer=observer, explain=True)
        if outcome.status == "parsed":
            self._said.append(
                lambda: self.parser.traits.keeps_state and self.parser.run(sentence, start, most)
            )
            words = [lexeme.value for lexeme in self.parser.reader.split(sentence)]
            self.parser.runtime.globals[sym("AGAIN")] = make_list(words)
        return outcome

    @property
    def notation(self) -> lexer.Notation:
        notation = self.parser.grammar.dialect.notation
        return notation._replace(dollar=notation.dollar and self._has_dollar)

    def evaluate_at_break(self, text: str) -> str:
        value = None
        for form in self._forms(text):
            if definition_in(self._as_read(form), self.parser.grammar):
                raise AtnError("the grammar cannot change at a break; type :continue or :abort")
            value = self._guarded(partial(self.parser.runtime.form, to_value(form)))
        return show(value)

    def evaluate(self, text: str, observer: Observer | None = None) -> str:
        """The value of Lisp forms, printed. What they write waits in the runtime's output."""
        value = None
        for form in self._forms(text):
            if definition := definition_in(self._as_read(form), self.parser.grammar):
                value = self._define(definition)
            else:
                value = self._evaluate(form, observer)
                self._said.append(partial(self._evaluate, form))
        return show(value)

    def _forms(self, text: str) -> Sequence[Node]:
        document = read(Source("input", text), self.notation)
        for fault in document.faults:
            raise AtnError(f"syntax error: {fault.message}")
        for is_on in lexer.dollar_switches(text).values():
            self._has_dollar = is_on
        return document.forms

    def _as_read(self, form: Node) -> str:
        return form.text if self._has_dollar else f"(dollarmacro nil) {form.text}"

    def _define(self, definition: Definition) -> Value:
        self.definitions.append(definition)
        try:
            self.reload()
        except AtnError:
            self.definitions.pop()
            raise
        return definition.name

    def _evaluate(self, form: Node, observer: Observer | None = None) -> Value:
        parser = self.parser
        parser.budget.restart()
        parser.runtime.observer = observer
        try:
            return self._guarded(partial(parser.evaluate, to_value(form)))
        finally:
            parser.runtime.observer = parser.runtime.current = None

    @staticmethod
    def _guarded(evaluate: Callable[[], Value]) -> Value:
        try:
            return evaluate()
        except RecursionError:
            raise LimitError("this is nested past the limit of the stack") from None
        except Signal:
            raise AtnError("this belongs on an arc") from None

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
        grammar = with_definitions(load_grammar(self._path, self._settings), self.definitions)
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

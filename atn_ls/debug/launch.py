"""The arguments of a launch request, checked and made ready to run."""

from __future__ import annotations

import os
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.examples.reader import example_number, grammar_examples
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_ls.debug.coordinates import local_path
from atn_ls.debug.messages import Json, optional, required, several
from atn_ls.project import Project
from atn_ls.settings import read_settings


class Launch(NamedTuple):
    parser: Parser
    #: Parsed in order, as one dialogue.
    sentences: list[str]
    #: The dialogue so far, which is heard without stopping. With each, whether it is counted.
    before: list[tuple[str, bool]]
    start: str | None
    finds_all: bool
    stops_on_entry: bool
    #: False for "run without debugging".
    may_stop: bool


def read_launch(arguments: Json) -> Launch:
    folder = optional(arguments, "cwd", str) or ""

    def path(name: str) -> str:
        return os.path.abspath(os.path.join(folder, local_path(name)))

    program = path(required(arguments, "program", str))
    lexicons = [path(name) for name in several(arguments, "lexicon", str) if name]
    given = settings_from(lexicons, optional(arguments, "dialect", str))
    # The editor's own settings are weighed by the code that weighs them for the language server.
    project = Project()
    project.settings = read_settings(optional(arguments, "settings", dict))[0]
    project.folders = list(map(path, several(arguments, "workspaceFolders", str) or ["."]))
    if optional(arguments, "findMain", bool):
        program = next(iter(project.mains(program)), program)
    grammar = load_grammar(program, given.over(project.settings_for(program)))
    parser = Parser(grammar, "interpreted", Limits(seconds=project.settings.seconds))
    start = optional(arguments, "start", str) or None
    parser.start_state(start)
    sentences = [text for text in several(arguments, "sentence", str) if text.strip()]
    sentences = sentences or [example.sentence for example in grammar_examples(grammar)[:1]]
    if not sentences:
        raise AtnError(
            f'there is no sentence to parse; give "sentence" in the launch configuration, '
            f"or write a ;>> example in {os.path.basename(program)}"
        )
    return Launch(
        parser,
        sentences,
        _before(arguments, parser, sentences, start) if parser.traits.keeps_state else [],
        start,
        bool(optional(arguments, "all", bool)),
        bool(optional(arguments, "stopOnEntry", bool)),
        not optional(arguments, "noDebug", bool),
    )


def _before(
    arguments: Json, parser: Parser, sentences: list[str], start: str | None
) -> list[tuple[str, bool]]:
    if arguments.get("before") is not None:
        return [(sentence, False) for sentence in several(arguments, "before", str)]
    if sentences[1:] or parser.start_state(start) is not parser.start_state():
        return []
    examples = grammar_examples(parser.grammar)
    number = example_number(examples, sentences[0], optional(arguments, "example", int) or 0)
    return [(each.sentence, bool(each.parse_count)) for each in examples[: number or 0]]

"""The loop of `atn repl`, and its commands."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from inspect import cleandoc

from atn_core.analysis.topology import Topology
from atn_core.base.casing import downcase
from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest
from atn_core.cli.dialogue_file import network_text
from atn_core.cli.output import Output, files_read
from atn_core.cli.repl.breaks import Breaks
from atn_core.cli.repl.editor import open_editor
from atn_core.cli.repl.learner import Learner
from atn_core.cli.repl.lines import Console
from atn_core.cli.repl.session import Session
from atn_core.cli.reports import warn_of_faults
from atn_core.cli.terminal import one_line, say, warn
from atn_core.diagrams.groups import group_states
from atn_core.diagrams.trees import tree_lines
from atn_core.engine.events import Event, Observer
from atn_core.engine.trace import Tracer, Tracing, usual_tracing
from atn_core.lexicon.describing import describe_word, unknown_words
from atn_core.model.grammar import Grammar, State
from atn_core.model.state_names import find_state
from atn_core.parsing.outcome import Outcome, Reason
from atn_core.syntax.source import LINE_BREAK
from atn_core.syntax.tree import Node

#: As in Shapiro's paper: `(: Lucy is sweet)`, and `#now` or `*now` alone on a line.
_PARSE_CALL = re.compile(r"\(\s*:\s(.*)\)")
_SNEPSUL = re.compile(r"([#*$%])([^\W\d][^\s()]*)|#\d?!.*")
_TRACES: dict[str, Tracing | None] = {
    "on": usual_tracing(),
    "off": None,
    "states": Tracing(states={"*"}),
    "registers": Tracing(registers={"*"}),
    "arcs": Tracing({"*"}, {"*"}, {"*"}),
}


class Repl:
    """Each `do_` method is a command, and its docstring is that command's line in :help."""

    def __init__(self, session: Session, console: Console, start: str | None, asks: bool) -> None:
        self._session = session
        self._console = console
        self._learner = Learner(session, console.ask)
        self._breaks = Breaks(session, console, partial(self._lisp, session.evaluate_at_break))
        session.user.pause = self._breaks.pause
        self._start = start
        self._asks = asks
        self._passed_over: set[str] = set()
        self._history: list[str] = []
        self._most: int | None = 1
        self._tracing: Tracing | None = None
        self._draws_trees = False
        self._explanation: list[Reason] = []
        self._commands: dict[str, Callable[[str], None]] = {
            name[3:]: getattr(self, name) for name in vars(Repl) if name.startswith("do_")
        }

    def run(self) -> None:
        is_terminal, grammar = self._console.is_terminal, self._session.parser.grammar
        if is_terminal:
            self._console.start_editing(self._choices)
            say(one_line(f"{grammar.path} ({grammar.dialect.title}). Type a sentence, or :help."))
        warn_of_faults(self._session.parser)
        while True:
            try:
                line = self._console.read(">> ")
            except EOFError:
                print(end="\n" * is_terminal)
                return
            except KeyboardInterrupt:
                if not is_terminal:
                    raise
                print()
                continue
            try:
                self._obey(line)
            except EOFError:
                return
            except AtnError as error:
                warn(one_line(f"error: {error}"))
            except KeyboardInterrupt:
                if not is_terminal:
                    raise
                self._session.parser.runtime.take_output()
                warn("\ninterrupted")

    def _obey(self, line: str) -> None:
        if not line and not (self._console.is_terminal and self._history):
            return
        if changed := self._session.changed_files():
            self._reload(", ".join(changed))
        if not line:
            self.do_again("")
        elif line.startswith(":") and line[1:2].isalpha():
            name, *rest = line[1:].split(maxsplit=1)
            self._command(name.lower())("".join(rest))
        elif sentence := _PARSE_CALL.fullmatch(line):
            self.do_parse(sentence[1].strip())
        elif line.startswith("("):
            self._evaluate(self._console.read_form(line, self._session.notation))
        elif self._session.notation.snepsul and (variable := _SNEPSUL.fullmatch(line)):
            self._evaluate(f"({variable[1]} '{variable[2]})" if variable[1] else line)
        else:
            self.do_parse(line)

    def _evaluate(self, text: str) -> None:
        session, before = self._session, self._session.parser
        self._lisp(partial(session.evaluate, observer=self._observer()), text)
        if session.parser is not before:
            warn_of_faults(session.parser)
        elif changed := session.changed_files():
            self._reload(", ".join(changed))

    def _lisp(self, evaluate: Callable[[str], str], text: str) -> None:
        """Only what is typed may open an editor, since a grammar is not trusted."""
        user = self._session.user
        outer, user.edit = user.edit, open_editor
        try:
            value = evaluate(text)
        finally:
            user.edit = outer
            _show_printed(self._session.parser.runtime.take_output())
        say(value)

    def _observer(self) -> Observer | None:
        own = self._session.parser.runtime.service(Tracing)
        if not (tracing := self._tracing or own):
            return None
        tracer = Tracer(lambda line: say(one_line(str(line))), tracing)

        def observe(event: Event) -> None:
            tracer(event)
            self._breaks(event)

        return observe

    def _command(self, name: str) -> Callable[[str], None]:
        names = [each for each in self._commands if each.startswith(name)]
        if name in names or len(names) == 1:
            return self._commands[name if name in names else names[0]]
        near = " or ".join(f":{each}" for each in names or closest(name, self._commands))
        hint = f"did you mean {near}?" if near else "try :help"
        raise AtnError(f"there is no :{name}; {hint}")

    def _choices(self, before: str) -> Iterable[str]:
        grammar, words = self._session.parser.grammar, before.split()
        if words[:1] in ([":state"], [":start"], [":network"], [":edit"]):
            names = [s.name for s in grammar.states.values() if not s.is_synthetic]
            names += [n.name.value for n in grammar.networks if words[0] == ":network"]
            return (downcase(str(name)) for name in names)
        if words[:1] == [":trace"]:
            return _TRACES
        known = [w if grammar.lexicon.keeps_case else downcase(w) for w in grammar.lexicon.words()]
        return known if words else [*known, *(f":{name}" for name in self._commands)]

    def _reload(self, what: str) -> None:
        try:
            self._session.reload()
        except AtnError as error:
            warn(one_line(f"error: {error}"))
            warn("still using the grammar as it last loaded")
        else:
            warn(one_line(f"reloaded {what}"))
            if self._session.definitions:
                warn("what you defined at the prompt still holds; :reload forgets it")
            warn_of_faults(self._session.parser)

    def _parse(self, sentence: str) -> None:
        outcome = self._session.parse(sentence, self._start, self._most, self._observer())
        self._show(outcome)
        if outcome.status == "rejected" and self._asks and self._learn_words_of(sentence):
            self._parse(sentence)

    def _show(self, outcome: Outcome) -> None:
        _show_printed(outcome.printed)
        for value, printed in zip(outcome.values, outcome.parses, strict=True):
            for line in tree_lines(value) if self._draws_trees else [printed]:
                say(line)
        if outcome.error:
            warn(one_line(f"{outcome.status}: {outcome.error}"))
        elif not outcome.parses:
            say("no parse")
        self._explanation = outcome.explanation
        for reason in outcome.reasons(":why"):
            say(one_line(f"  {reason.advised}"))

    def _learn_words_of(self, sentence: str) -> bool:
        """True if every unknown word has been learnt, and there was one."""
        learnt = False
        while words := unknown_words(self._session.parser.reader, sentence):
            if words[0] in self._passed_over:
                return False
            # A word is asked about once, whatever the answers came to.
            self._passed_over.add(words[0])
            if not self._learner.learn(words[0]):
                return False
            learnt = True
        return learnt

    def do_parse(self, sentence: str) -> None:
        """SENTENCE | parse a sentence, even one that begins with ( or :"""
        self._history.append(sentence)
        self._parse(sentence)

    def do_why(self, _: str) -> None:
        """| explain the last sentence in full"""
        if not self._explanation:
            raise AtnError("there is no rejection or ambiguity to explain")
        for reason in self._explanation:
            say(one_line(f"  {reason.advised}"))

    def do_again(self, number: str) -> None:
        """[N] | parse the last sentence again, or number N of the history; so does Enter"""
        if not self._history:
            raise AtnError("there is no sentence yet to parse again")
        index = _number(number, "a number from :history") if number else len(self._history)
        if index > len(self._history):
            raise AtnError(f"the history ends at {len(self._history)}")
        say(one_line(self._history[index - 1]))
        self._parse(self._history[index - 1])

    def do_history(self, _: str) -> None:
        """| list the sentences typed"""
        for number, sentence in enumerate(self._history, 1):
            say(one_line(f"{number:>3}  {sentence}"))

    def do_parses(self, how_many: str) -> None:
        """N|all | how many parses to show"""
        self._most = None if how_many.lower() == "all" else _number(how_many, "a number, or all")

    def do_tree(self, switch: str) -> None:
        """[on|off] | draw parses as trees"""
        self._draws_trees = _choice(switch, ["on", "off"], self._draws_trees) == "on"

    def do_trace(self, what: str) -> None:
        """[on|off|states|registers|arcs] | trace states and registers, one of them, or arcs too"""
        own = self._session.parser.runtime.service(Tracing)
        self._tracing = _TRACES[_choice(what, list(_TRACES), bool(self._tracing or own))]
        if self._tracing is None:
            self._session.untrace()

    def do_start(self, name: str) -> None:
        """[STATE] | begin parses at this state, or at the usual one"""
        state = self._session.parser.start_state(name or None)
        self._start = name or None
        say(one_line(f"starting at {state.name}"))

    def do_state(self, name: str) -> None:
        """STATE | show a state"""
        state = _state_named(self._session.parser.grammar, name)
        _show_source([state.network.node if state.network and state.is_lowered else state.node])

    def do_network(self, name: str) -> None:
        """[NAME] | show a network, or the one that holds a state; with no name, list them"""
        grammar = self._session.parser.grammar
        groups = group_states(grammar, Topology(grammar))
        if not name:
            width = min(40, max(len(group.title) for group in groups))
            for group in groups:
                say(one_line(f"{group.title:<{width}}  {group.span}"))
        elif (state := _state_named(grammar, name)).network:
            _show_source([state.network.node])
        else:
            group = next(group for group in groups if state.name in group.states)
            _show_source([grammar.states[each].node for each in group.states])

    def do_word(self, words: str) -> None:
        """WORD… | show a word's senses"""
        if not words:
            raise AtnError("name the word to show")
        for word in words.split():
            for line in describe_word(self._session.parser.runtime.lexicon, word):
                say(one_line(line))

    def do_learn(self, word: str) -> None:
        """WORD | define a word, or give it another sense"""
        if len(word.split()) != 1:
            raise AtnError("name one word to learn")
        self._learner.learn(word)

    def do_edit(self, name: str) -> None:
        """[STATE] | open your editor at a state, or at the start"""
        parser = self._session.parser
        state = _state_named(parser.grammar, name) if name else parser.start_state().source
        open_editor(state.span)
        if changed := self._session.changed_files():
            self._reload(", ".join(changed))

    def do_export(self, path: str) -> None:
        """FILE | write the semantic network to a .json, .dot or .svg file"""
        parser, path = self._session.parser, _file_named(path)
        Output(path, files_read(parser.grammar)).write(network_text(parser, path))
        say(one_line(f"wrote {path}"))

    def do_import(self, path: str) -> None:
        """FILE | go on from a semantic network that was written to a .json file"""
        self._session.load_network(_file_named(path))
        say(one_line(f"loaded {path}"))

    def do_reset(self, _: str) -> None:
        """| start a new dialogue: forget global variables and the semantic network"""
        self._session.reset()
        say("new dialogue")

    def do_reload(self, _: str) -> None:
        """| read the files again, and forget the states defined at the prompt"""
        self._session.definitions.clear()
        self._reload(self._session.parser.grammar.path)

    def do_help(self, _: str) -> None:
        """| show this"""
        say("Type a sentence to parse it, a Lisp form in parentheses to evaluate it, or:")
        for name, method in self._commands.items():
            arguments, _, purpose = f" {cleandoc(method.__doc__ or '')}".partition(" | ")
            usage = f"  :{name}{arguments}"
            say(f"{usage:<22}{purpose}" if len(usage) < 22 else f"{usage}\n{'':22}{purpose}")

    def do_quit(self, _: str) -> None:
        """| leave; so does Ctrl-D"""
        raise EOFError


def _state_named(grammar: Grammar, name: str) -> State:
    if not name:
        raise AtnError("name the state to show")
    return grammar.states[find_state(grammar, name)]


def _file_named(path: str) -> str:
    if not path:
        raise AtnError("name the file")
    return os.path.expanduser(path.strip('"'))


def _show_source(nodes: list[Node]) -> None:
    say(one_line(f"; {nodes[0].span}"))
    for node in nodes:
        margin = node.block.source.position(node.start)[1]
        for line in LINE_BREAK.split(node.text):
            say(line[min(margin, len(line) - len(line.lstrip(" "))) :])


def _show_printed(text: str) -> None:
    if text:
        say(text.removesuffix("\n"))


def _number(text: str, wanted: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text)):
        raise AtnError(f"this needs {wanted}")
    return int(text)


def _choice(text: str, choices: list[str], is_on: bool) -> str:
    """With nothing typed, it switches over and says so."""
    if not text:
        say(text := "off" if is_on else "on")
    if text.lower() not in choices:
        raise AtnError(f"choose one of {', '.join(choices)}")
    return text.lower()

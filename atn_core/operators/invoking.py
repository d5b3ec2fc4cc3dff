"""Running the parser from Lisp, and showing and editing states."""

from itertools import islice

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_WORDS
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.lightest_first import ListedThenSorted
from atn_core.engine.runtime import Runtime
from atn_core.engine.search import Search
from atn_core.engine.user import User
from atn_core.lexicon.describing import describe_word
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import has_weights, link_backwards
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Effect, NamedState, Role, Table
from atn_core.lisp.printer import brief, show
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import STAR, Symbol, Value, make_list, one_or_many, sym, unquoted
from atn_core.model.grammar import Network, State

ACTIONS = Table()
AGAIN, PARSE, INITIAL_STATE = sym("AGAIN"), sym("PARSE"), sym("@INITIALSTATE")
_ALL, _FAIL = sym("ALL"), sym("FAIL")
_PARSES = Effect.CALLS | Effect.PERSISTS | Effect.STEERS
_DEEPEST_PARSE = 50


class _Nesting:
    depth = 0


@ACTIONS.function("parse1", _PARSES, control=Control.PARSE)
def parse1(lisp: Runtime, words: Value, state: NamedState = None, how_many: Value = None) -> Value:
    """Parses a list of words from a state, and gives the value popped, or the symbol FAIL.

    With a number above 1, or ALL, it gives a list of that many values. AGAIN is set to the words.

    `(parse1 '(show me the list) 's:start 'all)`
    """
    if how_many not in (None, _ALL) and (type(how_many) is not int or how_many < 1):
        raise LispError(f"the number of parses is 1 or more, or ALL, not {brief(how_many)}")
    if state is None:
        state = lisp.globals[INITIAL_STATE] or lisp.program.grammar.start
    lisp.globals[AGAIN] = words
    values = _parses(lisp, words, state, None if how_many is _ALL else how_many or 1)
    if not values:
        return _FAIL
    return values[0] if how_many in (None, 1) else make_list(values)


def _parses(lisp: Runtime, words: Value, name: Value, most: int | None) -> list[Value]:
    state, nesting = lisp.program.state(name), lisp.service(_Nesting)
    if state is None:
        raise LispError(f"no state named {brief(name)} to start from")
    if nesting.depth >= _DEEPEST_PARSE:
        raise LimitError(f"PARSE1 calls itself past the limit of {_DEEPEST_PARSE} levels")
    reader = SentenceReader(lisp.lexicon)
    if isinstance(words, str):
        lexemes = reader.split(str(words))
    else:
        lexemes = [lisp.lexicon.lookup_value(word) for word in one_or_many(words)]
    if len(lexemes) > MAX_WORDS:
        raise LimitError(f"the sentence is past the limit of {MAX_WORDS:,} words")
    lisp.budget.spend(len(lexemes))
    conjoins = lisp.program.grammar.conjunction is not None
    first = reader.link(lexemes)
    is_weighted = lisp.program.grammar.has_weighted_arcs or has_weights(first)
    interpreter = interpreter_for(lisp, Interrupts(lisp, reader).readings, conjoins)
    search = (ListedThenSorted if is_weighted else Search)(interpreter, len(lexemes))
    link_backwards(first)
    outer = lisp.current, lisp.descend, lisp.observer, lisp.readings
    if lisp.current:
        lisp.observer = None  # It follows one sentence, so it is not told of another.
    nesting.depth += 1
    try:
        return lisp.budget.nested(lambda: list(islice(search.parses(state, first), most)))
    finally:
        nesting.depth -= 1
        lisp.current, lisp.descend, lisp.observer, lisp.readings = outer


@ACTIONS.special(
    "parse",
    "[words:datum] [state:state] [how-many:datum]",
    _PARSES | Effect.PRINTS,
    control=Control.PARSE,
)
def parse(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As PARSE1, but nothing is evaluated, and the result is printed and left in PARSE.

    The words are a list, a variable that holds one, or NIL for those of the last parse. At the top
    level of a grammar file it is passed over.

    `(parse (which planes required repairs) s:start 3)`
    """
    words, state, how_many = [*map(unquoted, forms), None, None, None][:3]
    if words is None or type(words) is Symbol:
        words = lisp.evaluate(words or AGAIN, scope)
    lisp.globals[PARSE] = value = parse1(lisp, words, state, how_many)
    lisp.write(show(value) + "\n")
    return STAR


@ACTIONS.special("showword", "word:datum", Effect.PRINTS)
def showword(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Prints the senses, compounds and substitutes of a word.

    `(showword repairs)`
    """
    word = unquoted(forms[0])
    lisp.write("".join(f"{line}\n" for line in describe_word(lisp.lexicon, word_text(word))))
    return word


@ACTIONS.special("showstate", "[state:datum]", Effect.LOOKS | Effect.PRINTS)
def showstate(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Prints a state as it was written; with `*`, the current one; with no name, that or the last.

    `(showstate np:det)`
    """
    state = _state(lisp, forms)
    lisp.write(state.node.text + "\n")
    return state.name


@ACTIONS.special("showatn", "[name:datum]", Effect.LOOKS | Effect.PRINTS)
def showatn(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Prints the network of this name, or the one that holds this state, as it was written.

    `(showatn noun-phrase)`
    """
    name, network = _network(lisp, forms)
    lisp.write(network.node.text + "\n")
    return name


@ACTIONS.special("editstate", "[state:datum]", Effect.LOOKS | Effect.PRINTS, mentions=Role.STATE)
def editstate(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """At the prompt of `atn repl`, opens your editor at a state, named as for SHOWSTATE.

    `(editstate np:det)`
    """
    state = _state(lisp, forms)
    _edit(lisp, state)
    return state.name


@ACTIONS.special("editatn", "[name:datum]", Effect.LOOKS | Effect.PRINTS)
def editatn(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """At the prompt of `atn repl`, opens your editor at a network, named as for SHOWATN.

    `(editatn noun-phrase)`
    """
    name, network = _network(lisp, forms)
    _edit(lisp, network)
    return name


def _edit(lisp: Runtime, what: State | Network) -> None:
    if (edit := lisp.service(User).edit) is None:
        raise LispError("an editor is opened only for what is typed in atn repl")
    edit(what.node.span)


def _network(lisp: Runtime, forms: list[Value]) -> tuple[Value, Network | State]:
    """With its name. A state that is in no network stands for itself."""
    name = unquoted(forms[0]) if forms else None
    for network in reversed(lisp.program.grammar.networks):
        if network.name.value == name:
            lisp.service(User).last_named = network.states[0].name if network.states else None
            return name, network
    state = _state(lisp, forms)
    return (state.network.name.value, state.network) if state.network else (state.name, state)


def _state(lisp: Runtime, forms: list[Value]) -> State:
    user = lisp.service(User)
    name = unquoted(forms[0]) if forms else STAR if lisp.current else user.last_named
    if name is None:
        raise LispError("name a state, since none has been shown or edited yet")
    state = lisp.path.state.source if name is STAR else lisp.program.grammar.states.get(name)
    if state is None:
        raise LispError(f"no state named {brief(name)}")
    user.last_named = state.name
    return state


@ACTIONS.special(
    "dollarmacro definenetwork compileatn compilestate", "arguments:datum...", Effect.NONE
)
def settled_on_reading(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Does nothing while running: `$`, states and compiling are settled when a file is read.

    `(dollarmacro nil)` makes `$` an ordinary character from there to the end of its file, or to
    `(dollarmacro t)`.
    """
    return None

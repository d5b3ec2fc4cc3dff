"""What is known about a named thing, as paragraphs of Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import islice

from atn_core.base.casing import downcase
from atn_core.base.spelling import counted
from atn_core.engine.runtime import VARIABLES
from atn_core.engine.trace import arc_title
from atn_core.frontends.registry import front_end_of
from atn_core.ide.english.arcs import read_arc
from atn_core.ide.english.first_words import Starters
from atn_core.ide.english.markdown import block, code, plain
from atn_core.ide.symbols.index import Index, Owner, defined_name
from atn_core.ide.symbols.lexicon_names import contents, entries_naming
from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.ide.symbols.references import grammar_mentions, references
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Operator
from atn_core.lisp.printer import brief
from atn_core.lisp.values import T, Value
from atn_core.model.grammar import Arc, Code, Network, State
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Node

_MOST_LISTED = 10
_MOST_LINES = 16
_NOT_PROSE = re.compile(r";*\s*(?:>>|=>|->|\?>|atn:|\W*$)")


def describe(index: Index, mention: Mention) -> list[str]:
    return list(filter(None, _DESCRIBERS[mention.sort](index, mention)))


def comment_above(node: Node) -> str:
    """The run of comment lines just above a form, without examples and directives."""
    source = node.block.source
    number, column = source.position(node.start)
    if source.line(number)[:column].strip("( \t\f'"):
        return ""
    lines: list[str] = []
    while number and len(lines) < _MOST_LINES:
        number -= 1
        if not (line := source.line(number).strip()).startswith(";"):
            break
        lines += [] if _NOT_PROSE.match(line) else [line.lstrip("; \t")]
    return " ".join(reversed(lines))


def operator_manual(operator: Operator) -> list[str]:
    return [block(operator.signature), operator.doc]


def signature_of(function: Code) -> str:
    name, *rest = function.node.items[1:4]
    parameters = next((each for each in rest if each.is_list or each.value is None), rest[0])
    return f"({' '.join(' '.join(n.text.split()) for n in (name, *parameters.members))})"


def _some(items: Iterable[str]) -> str:
    unique: dict[str, None] = {}
    for item in items:
        unique[item] = None
        if len(unique) > _MOST_LISTED:
            break
    shown = list(unique)
    return ", ".join(shown[:_MOST_LISTED] + ["…"] * (len(shown) > _MOST_LISTED))


def _labelled(label: str, items: Iterable[str]) -> str:
    text = _some(items)
    return text and f"{label}: {text}"


def _where(index: Index, owner: Owner | None) -> str:
    state = index.state_of.get(owner) if isinstance(owner, Arc) else None
    name = defined_name(owner) if owner else None
    return code(state.title) if state else code(name.value) if name else "a shared arc or form"


def _state(index: Index, mention: Mention) -> list[str]:
    state = index.grammar.states.get(mention.name)
    if state is None:
        return []
    users = (owner for owner in index.by_name[state.name] if not isinstance(owner, State))
    incoming = [(use, user) for user in users for use in user.uses if use.name == state.name]
    pushers = (_where(index, owner) for use, owner in incoming if use.descends)
    starts = " Parsing starts here." * (state.name == index.grammar.start)
    if state.is_lowered:
        lines = state.node.text[:2_000].splitlines()
        excerpt = "\n".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES))
        language = front_end_of(index.grammar.dialect).name
        heading = [block(excerpt, language), plain(comment_above(state.node) + starts)]
        return [*heading, _labelled("Used by", pushers), _starters(index, state)]
    network = f" of network {code(state.network.name.value)}" if state.network else ""
    is_entry = state.network and state.network.states[0] is state
    comment = comment_above(state.node)
    if state.network and is_entry and not comment:
        comment = comment_above(state.network.node)
    arcs = index.grammar.arcs[state.name]
    outgoing = [f"- {_arc_out(index, arc)}" for arc in arcs[:_MOST_LINES]]
    return [
        f"**State** {code(state.name)}{network}.{starts}",
        plain(comment),
        _labelled("Arcs in, from", (_where(index, o) for use, o in incoming if use.moves)),
        _labelled("Pushed to from", pushers),
        "\n".join(["Arcs out:", *outgoing, *["- …"] * (len(arcs) > _MOST_LINES)]) if arcs else "",
        _starters(index, state),
    ]


def _arc_out(index: Index, arc: Arc) -> str:
    uses = (use for inner in arc.walk() for use in index.topology.uses_of(inner))
    ends = _some(code(use.name) for use in uses if use.moves)
    return code(arc_title(arc)) + (f" → {ends}" if ends else "")


def _starters(index: Index, state: State) -> str:
    starters = Starters(index, state.name)
    items = ["any word"] * starters.takes_any_word
    for kind, name in starters.labels:
        if kind is Kind.CATEGORY:
            entries = (e for c in contents(index.grammar) for e in c.by_category.get(name, ()))
            words = ", ".join(plain(downcase(entry.word)) for entry in islice(entries, 3))
            items.append(code(name) + (f" ({words})" if words else ""))
        else:
            word = name if type(name) is str else downcase(str(name))
            items.append("a form of " * (kind is Kind.ROOT) + f"“{plain(word)}”")
    text = _labelled("Can start with", items + ["…"] * (not starters.is_complete))
    return f"{text}{'. ' * bool(text)}It can end without a word." if starters.can_be_empty else text


def _network(index: Index, mention: Mention) -> list[str]:
    network = mention.owner
    if not isinstance(network, Network):
        return []
    return [
        f"**Network** {code(mention.name)}, with {counted(len(network.states), 'state')}.",
        plain(comment_above(network.node)),
        _labelled("States", (code(state.name) for state in network.states)),
        _starters(index, network.states[0]) if network.states else "",
    ]


def _register(index: Index, mention: Mention) -> list[str]:
    if str(mention.name) in VARIABLES and mention.name not in index.registers:
        return _variable(index, mention)
    found = references(index, mention)
    writes = [m for m in found if m.access is Access.WRITES]
    lines = [
        f"- {code(m.use.call.text[:70])} in {_where(index, m.owner)}"
        for m in writes[:_MOST_LISTED]
        if m.use and m.use.call
    ]
    more = [f"- and {len(writes) - len(lines):,} more"] * (len(writes) > len(lines))
    readers = (_where(index, m.owner) for m in found if m.access is Access.READS)
    return [
        f"**Register** {code(mention.name)}",
        "\n".join(["Set by:", *lines, *more]) if writes else "Nothing sets it at this level.",
        _labelled("Read in", readers),
    ]


def _named_arc(index: Index, mention: Mention) -> list[str]:
    arc = index.grammar.named_arcs.get(mention.name)
    if arc is None:
        return []
    return [
        f"**Named arc** {code(mention.name)}",
        block(arc.node.text[:1_000]),
        plain(comment_above(arc.node.block.node or arc.node)),
        plain(read_arc(arc, index.grammar.dialect)),
    ]


def _function(index: Index, mention: Mention) -> list[str]:
    if function := index.grammar.functions.get(mention.name):
        body = function.node.items[3:]
        doc = body[0].value if body[1:] and type(body[0].value) is str else ""
        return [block(signature_of(function)), plain(comment_above(function.node)), plain(doc)]
    operator = mention.use.operator if mention.use else None
    operator = operator or find_operator(str(mention.name), index.grammar.dialect.operators)
    return operator_manual(operator) if operator else []


def _variable(index: Index, mention: Mention) -> list[str]:
    heading = f"**Variable** {code(mention.name)}"
    if str(mention.name) in VARIABLES:
        return [heading, VARIABLES[str(mention.name)][0]]
    owners = (m.owner for m in grammar_mentions(index, Sort.VARIABLE, mention.name))
    form = next((o.node for o in owners if isinstance(o, Code) and not o.defines), None)
    if mention.name not in index.variables:
        return []
    return [heading, *([block(form.text[:300]), plain(comment_above(form))] if form else [])]


def _word(index: Index, mention: Mention) -> list[str]:
    lexeme = index.grammar.lexicon.lookup_value(mention.name)
    if type(mention.name) is str and mention.owner is None and not lexeme.is_known:
        lexeme = SentenceReader(index.grammar.lexicon).word(mention.name)  # in an example
    lines = [f"- {_sense(sense, lexeme.value)}" for sense in lexeme.senses[:_MOST_LINES]]
    for compound in lexeme.compounds[:_MOST_LISTED]:
        rest = " ".join("/".join(choice) for choice in compound.rest)
        lines.append(f"- followed by {code(rest)}, read as {code(compound.result)}")
    lines += [f"- also read as {code(' '.join(p))}" for p in lexeme.substitutes[:_MOST_LISTED]]
    unknown = "" if lexeme.is_known else "The lexicon does not have it."
    guess = f", guessed as {plain(lexeme.guess)}" * bool(lexeme.guess)
    return [f"**Word** {code(lexeme.value)}{guess}", "\n".join(lines) or unknown]


def _sense(sense: Sense, word: Value) -> str:
    features = (
        code(name if value is T else f"{name} {brief(value)}")
        for name, value in sense.features.items()
        if str(name) not in ("CTGY", "ROOT")
    )
    root = "" if sense.root == word else f", a form of {code(sense.root)}"
    return ": ".join(filter(None, [code(sense.category) + root, _some(features)]))


def _in_lexicon(index: Index, mention: Mention) -> list[str]:
    entries = entries_naming(index.grammar, mention.sort, mention.name)
    words = (plain(e.word if e.is_exact else downcase(e.word)) for e in entries[: 3 * _MOST_LISTED])
    listed = _labelled(counted(len(entries), "word"), words)
    others = [
        f"The lexicon {code(each.built_in)} gives it."
        for each in index.grammar.dictionaries
        if each.built_in and mention.name in each.categories | each.features
    ]
    heading = f"**{mention.sort.value.capitalize()}** {code(mention.name)}"
    return [
        heading,
        *([listed, *others] if listed else others or ["No entry in the lexicon lists it."]),
    ]


def _held(index: Index, mention: Mention) -> list[str]:
    found = list(grammar_mentions(index, Sort.HELD, mention.name))
    holders, takers = (
        (_where(index, m.owner) for m in found if m.access is access)
        for access in (Access.WRITES, Access.READS)
    )
    heading = f"**Hold-list category** {code(mention.name)}"
    return [heading, _labelled("Held in", holders), _labelled("Taken in", takers)]


_DESCRIBERS: dict[Sort, Callable[[Index, Mention], list[str]]] = {
    Sort.STATE: _state,
    Sort.NETWORK: _network,
    Sort.REGISTER: _register,
    Sort.ARC: _named_arc,
    Sort.FUNCTION: _function,
    Sort.VARIABLE: _variable,
    Sort.WORD: _word,
    Sort.CATEGORY: _in_lexicon,
    Sort.FEATURE: _in_lexicon,
    Sort.HELD: _held,
}

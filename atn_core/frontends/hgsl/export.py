"""Writes an HGSL grammar as states and arcs, in Woods's notation."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from atn_core.base.casing import upcase
from atn_core.base.errors import AtnError
from atn_core.base.weights import as_written, in_units
from atn_core.lexicon.morphology import INFLECTIONS, spellings
from atn_core.lisp.printer import show
from atn_core.lisp.values import QUOTE, Symbol, Value, sym
from atn_core.model.grammar import Arc, Grammar, Network
from atn_core.syntax.source import LINE_BREAK
from atn_core.syntax.tree import Block, Node

_DIRECTIVE = re.compile(r";+[ \t]*atn:", re.IGNORECASE)
_WIDTH = 100
_LONGEST_ENDING = 40


class _Step(NamedTuple):
    """An arc as text, apart from the state of this network that it goes on to."""

    kind: str
    labels: tuple[str, ...]
    rest: tuple[str, ...]
    destination: Value


def to_atn(grammar: Grammar, lexicons: Sequence[str] = ()) -> str:
    """A grammar that gives the same trees in the same order. Its directive names `lexicons`."""
    grammar.require_sound_syntax()
    if not grammar.states:
        raise AtnError(f"{grammar.path} defines no networks")
    networks = {n.node: n for n in grammar.networks if grammar.states[n.name.value].network is n}
    if grammar.has_weighted_arcs and sym("WEIGHT") in grammar.functions:
        raise AtnError("the function WEIGHT would hide the weights of arcs; rename it")
    ambiguous = _ambiguous_categories(grammar)
    paragraphs = [_directive(grammar, lexicons)]
    for block in (block for document in grammar.documents for block in document.blocks):
        lines, node = list(_comments(block)), block.node
        if node in networks:
            lines += [f";; {line}".rstrip() for line in LINE_BREAK.split(_code_of(node))]
            lines += _states(networks[node], ambiguous)
        elif node and _is_lisp(node) and not (lexicons and str(node.head) == "LOADDIC"):
            lines += LINE_BREAK.split(node.text)
        paragraphs.append("\n".join(lines))
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def _directive(grammar: Grammar, lexicons: Sequence[str]) -> str:
    start = str(grammar.start)
    if grammar.start not in grammar.states and not start.startswith("#"):
        start = f"#{start}"
    pairs = ["dialect=woods", f"start={_setting(start)}"]
    pairs += [f"lexicon={_setting(path.replace(chr(92), '/'))}" for path in lexicons]
    return f";; atn: {' '.join(pairs)}"


def _setting(value: str) -> str:
    if re.search(r'["\r\n]', value):
        raise AtnError(f"{value!r} cannot be written in an atn: directive")
    return f'"{value}"' if re.search(r"[\s,“]", value) else value


def _is_lisp(node: Node) -> bool:
    return node.text.startswith("(")


def _comments(block: Block) -> Iterator[str]:
    """Those that the text of the block's Lisp does not carry. Examples are among them."""
    node = block.node
    for comment in block.comments:
        is_carried = node and _is_lisp(node) and comment.start > node.start
        if not is_carried and not _DIRECTIVE.match(comment.text):
            yield from LINE_BREAK.split(comment.text)


def _code_of(definition: Node) -> str:
    text, start, pieces = definition.block.source.text, definition.start, []
    for comment in definition.block.comments:
        if comment.start >= start:
            pieces.append(text[start : comment.start].rstrip())
            start = comment.end
    return "".join([*pieces, text[start : definition.end]])


def _ambiguous_categories(grammar: Grammar) -> dict[Value, bool]:
    """Those in which a word may have several senses, each of which a CAT arc would take.

    With each, whether senses have weights, which only a CAT arc counts.
    """
    words = set()
    for entry in (entry for dictionary in grammar.dictionaries for entry in dictionary.entries):
        suffixes = {i.suffixes.get(r.paradigm or "") for r in entry.readings for i in INFLECTIONS}
        words.add(entry.word)
        words.update(*(spellings(upcase(entry.word), suffix) for suffix in suffixes if suffix))
    senses = (grammar.lexicon.lookup(word).by_category for word in words)
    found = {category for each in senses for category in each if len(each[category]) > 1}
    unlisted = (d.categories for d in grammar.dictionaries if d.built_in or d.guesses)
    return dict.fromkeys(found.union(*unlisted), grammar.lexicon.has_met_weights)


def _states(network: Network, ambiguous: dict[Value, bool]) -> Iterator[str]:
    steps = {s.name: [_step(arc, ambiguous) for arc in s.arcs] for s in network.states}
    classes = _equivalence_classes(steps)
    entry = network.name.value
    names = {
        state: _name(Symbol(f"{entry}/{number}") if number else entry)
        for state, number in classes.items()
    }
    merged = {
        names[state]: tuple(step._replace(destination=names.get(step.destination)) for step in arcs)
        for state, arcs in steps.items()
    }
    owners = {arcs: name for name, arcs in merged.items()}
    for name, arcs in merged.items():
        shortened = _with_words_joined(_with_shared_ending(arcs, owners))
        yield "\n  ".join([f"({name}", *map(_arc_text, shortened)]) + ")"


def _with_shared_ending(
    steps: Sequence[_Step], owners: dict[tuple[_Step, ...], str]
) -> list[_Step]:
    """Last arcs that are all of another state's become one JUMP to it."""
    for start in range(max(1, len(steps) - _LONGEST_ENDING), len(steps) - 1):
        if owner := owners.get(tuple(steps[start:])):
            return [*steps[:start], _Step("jump", (), ("t",), owner)]
    return list(steps)


def _equivalence_classes(steps: dict[Value, list[_Step]]) -> dict[Value, int]:
    """States are alike if their arcs are, in order. The entry's class is number 0.

    A state's successors mostly come after it, so going backwards merges a whole chain in one pass.
    """
    alike = {state: state for state in steps}

    def leader(state: Value) -> Value:
        while state is not None and alike[state] is not state:
            state = alike[state]
        return state

    has_merged = True
    while has_merged:
        has_merged = False
        seen: dict[tuple[_Step, ...], Value] = {}
        for state in reversed(steps):
            if alike[state] is state:
                arcs = tuple(s._replace(destination=leader(s.destination)) for s in steps[state])
                alike[state] = seen.setdefault(arcs, state)
                has_merged |= alike[state] is not state
    numbers: dict[Value, int] = {}
    return {state: numbers.setdefault(leader(state), len(numbers)) for state in steps}


def _step(arc: Arc, ambiguous: dict[Value, bool]) -> _Step:
    head, label, *rest = arc.node.items
    kind = str(head.value).lower()
    weight = [f"(weight {show(as_written(in_units(arc.weight)))})"] if arc.weight else []
    if kind == "pop":
        return _Step("pop", (_lisp(label),), ("t", *weight), None)
    if kind == "jump":
        return _Step("jump", (), (*map(_lisp, rest), *weight), label.value)
    test, *actions = map(_lisp, rest[:-1])
    name = _lisp(label)
    if kind == "cat" and label.value in ambiguous:
        kind, test = (
            ("cat", "(lightest-sense)") if ambiguous[label.value] else ("tst", f"(cat {name})")
        )
    if kind == "wrd" and name in ("nil", "quote"):
        name = f'"{name}"'
    return _Step(kind, (name,), (test, *weight, *actions), rest[-1].items[1].value)


def _with_words_joined(steps: list[_Step]) -> list[_Step]:
    """At most one of several different words can match, so one arc does for them all."""
    joined: list[_Step] = []
    for step in steps:
        last = joined[-1] if joined else None
        is_like = last and step.kind == "wrd" and last._replace(labels=step.labels) == step
        if last and is_like and step.labels[0] not in last.labels and last.labels[0] != "getr":
            joined[-1] = last._replace(labels=last.labels + step.labels)
        else:
            joined.append(step)
    return joined


def _arc_text(step: _Step) -> str:
    label = f"({' '.join(step.labels)})" if len(step.labels) > 1 else "".join(step.labels)
    if step.kind == "jump":
        pieces = [f"jump {step.destination}", *step.rest]
    else:
        onward = [f"(to {step.destination})"] if step.destination else []
        pieces = [f"{step.kind} {label} {step.rest[0]}", *step.rest[1:], *onward]
    fits = sum(len(piece) + 1 for piece in pieces) + 4 <= _WIDTH
    return "(" + (" " if fits else "\n    ").join(pieces) + ")"


def _lisp(node: Node) -> str:
    if not node.is_list:
        return _name(node.value)
    if node.head is QUOTE and len(node.items) == 2 and not node.tail:
        return f"'{_lisp(node.items[1])}"
    tail = [".", _lisp(node.tail)] if node.tail else []
    return f"({' '.join([_lisp(item) for item in node.items] + tail)})"


def _name(value: Value) -> str:
    text = show(value)
    is_plain = (value is None or type(value) is Symbol) and text.isascii() and "|" not in text
    return text.lower() if is_plain else text

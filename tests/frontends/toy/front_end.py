"""A tiny notation. After the line `rules`, each line is `Name : item…`, of names and "words"."""

import os
import re

from atn_core.frontends.front_end import Advice, Explanation, FrontEnd
from atn_core.frontends.lisp_atn.arc_types import PLANES_ARCS
from atn_core.frontends.lisp_atn.arcs import ArcReader
from atn_core.frontends.lisp_atn.dialects import FININ_OPERATORS
from atn_core.frontends.lowering import lisp_at
from atn_core.frontends.parts import Parts
from atn_core.lisp.values import sym
from atn_core.model.dialect import Dialect, Terms
from atn_core.model.grammar import Network, State
from atn_core.syntax import lexer
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Atom, Block, Document, Form

TOY = Dialect(
    "toy",
    "Toy",
    lexer.PLANES,
    PLANES_ARCS,
    FININ_OPERATORS,
    terms=Terms(state="rule", leads_to="uses", recurs="uses"),
    has_registers=False,
    network_stub="{name} :",
)


def read(source, dialect, old):
    blocks = []
    for line in re.finditer(r".*:.*", source.text):
        blocks.append(block := Block(source))
        tokens = re.compile(r"\S+").finditer(source.text, *line.span())
        items = [Atom(block, *t.span(), sym(t[0].strip('"').upper())) for t in tokens]
        block.node = Form(block, *line.span(), items)
    return Document(source, blocks, "toy")


def lower(documents, dialect):
    return [_rule(form, ArcReader(dialect)) for document in documents for form in document.forms]


def _rule(form, reader):
    name, _, *items = form.items
    names = [name.value, *(sym(f"{name.value}/{n + 1}") for n in range(len(items)))]
    texts = [
        ["WRD" if item.text[0] == '"' else "PUSH", item, "T", ["ADDR", "KIDS", "*"], ["TO", after]]
        for item, after in zip(items, names[1:], strict=True)
    ]
    texts.append(["POP", ["CONS", ["QUOTE", name.value], ["GETR", "KIDS"]], "T"])
    network = Network(name, form, is_lowered=True)
    for state, text, at in zip(names, texts, [*items, name], strict=True):
        arc, is_inner = reader.read(lisp_at(text, at)), bool(network.states)
        arc.is_lowered, arc.is_synthetic = True, at is name
        network.states.append(State(state, name, form, [arc], network, is_inner))
    return Parts(states=network.states, networks=[network])


def format_toy(document):
    gaps = re.finditer(r"  +", document.source.text)
    return [Edit(Span(document.source, *gap.span()), " ") for gap in gaps]


def explain(nodes, say_test):
    return Explanation(nodes[0], "Name : item…", "A toy rule.")


def empty_rule(grammar):
    """A rule has no items."""
    for network in grammar.networks:
        if len(network.states) == 1:
            yield Advice(network.name.span, "this rule is empty")


FRONT_END = FrontEnd(
    name="toy",
    title="Toy",
    extensions=(".toy",),
    dialects=(TOY,),
    detect=lambda text, path: TOY if path.endswith(".toy") else None,
    read=read,
    lower=lower,
    format=format_toy,
    claims=lambda source: source.text.startswith("rules\n"),
    starters=os.path.join(os.path.dirname(__file__), "starters"),
    rules={"empty-rule": empty_rule},
    explain=explain,
)

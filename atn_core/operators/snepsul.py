"""The operators with which a GATN grammar builds and queries its semantic network."""

import re
from collections.abc import Callable

from atn_core.base.errors import LispError
from atn_core.engine.runtime import Runtime
from atn_core.lisp.operator import LISP, Claim, Effect, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    QUOTE,
    STAR,
    Cons,
    Symbol,
    Value,
    elements,
    make_list,
    one_or_many,
    sym,
    truth,
    unquoted,
)
from atn_core.semnet import meaning
from atn_core.semnet.network import Kind, Node, SemanticNetwork
from atn_core.semnet.paper import PaperSnepsul
from atn_core.semnet.snepsul import UNSUPPORTED, Snepsul
from atn_core.syntax.builder import INSERT, INSERT_ALL, SNEPSUL

ACTIONS = Table()
#: The edition of GATN that has the SNePS of Shapiro's paper.
PAPER = "1982"
# Even a FIND reads what other paths have built, and may set a variable.
_EFFECTS = Effect.LOOKS | Effect.PERSISTS | Effect.CALLS


def _snepsul(lisp: Runtime, scope: Scope | None) -> Snepsul:
    network = lisp.service(SemanticNetwork)

    def evaluate(form: Value) -> Value:
        return lisp.evaluate(form, scope)

    kind = PaperSnepsul if lisp.dialect.edition == PAPER else Snepsul
    return kind(network, lisp.budget, lisp.operators, evaluate, lisp.write)


def _command(
    names: str, shape: str, doc: str, claims: Claim | None = None, effects: Effect = _EFFECTS
) -> None:
    for name in names.upper().split():
        run = _runner(name)
        run.__doc__ = doc
        ACTIONS.special(name, shape, effects, claims)(run)


def _runner(name: str) -> Callable[[Runtime, list[Value], Scope | None], Value]:
    def run(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
        return make_list(_snepsul(lisp, scope).run(name, forms))

    return run


_ARCS = "relation:snepsul nodes:snepsul more:snepsul..."
_command(
    "define",
    "relations:snepsul...",
    "Declares the relations that label arcs. One that is used is declared by its use.\n\n"
    "`(^^ define agent act object)`",
)
_command(
    "build",
    _ARCS,
    "The node with exactly these arcs, made if there is none. It is not asserted.\n\n"
    "`(build lex (^ (getr *)))`",
)
_command(
    "tbuild",
    _ARCS,
    "As BUILD, but a new node is temporary: it is for a question, and nothing finds it.\n\n"
    "`(deduce member %x class (tbuild lex (^ (getr *))))`",
)
_command(
    "assert",
    _ARCS,
    "Builds a node and asserts it, so that DEDUCE will find it. With a test, it is Lisp's.\n\n"
    '`(assert member #dog class (build lex "dog"))`',
    meaning.means_assert,
)
_command(
    "findorbuild",
    _ARCS,
    "The nodes that FIND gives, or if there are none, the one that BUILD does.\n\n"
    "`(findorbuild lex (^ (getr *)))`",
)
_command(
    "find",
    "path:snepsul nodes:snepsul more:snepsul...",
    "The nodes from which each path leads to one of its nodes. With an item and a sequence, it "
    'is Lisp\'s.\n\n`(find (compose object- ! propername) "Lucy")`',
    meaning.means_find,
)
for _name, _what in {
    "findassert": "asserted nodes",
    "findbase": "base nodes",
    "findconstant": "nodes with no free variable",
    "findvariable": "variable nodes",
    "findpattern": "molecular nodes with a free variable",
}.items():
    _command(
        _name, "path:snepsul nodes:snepsul more:snepsul...", f"As FIND, but gives only {_what}."
    )
_command(
    "deduce deducetrue",
    _ARCS,
    "The instances of a question that asserted nodes hold. Rules are not applied.\n\n"
    '`(deduce agent $who act (build lex "sleep"))`',
)
_command("!", "nodes:snepsul...", "Asserts nodes.\n\n`(! (build which *x adj *y))`")
_command(
    "describe full-describe dump",
    "nodes:snepsul...",
    "Prints each node with all that its arcs lead to, and gives the nodes.",
    effects=_EFFECTS | Effect.PRINTS,
)
_command("resetnet", "[all:snepsul]", "Empties the semantic network and forgets its variables.")
_command("clear-infer clear-infer-all", "", "Does nothing, since DEDUCE leaves nothing pending.")


def _variable_command(mark: str, doc: str, claims: Claim | None = None) -> None:
    def run(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
        [name] = forms
        # The reader makes `(# x)` of `#x`, and for the paper `(* x)` of `*x`, whatever X holds.
        is_written = mark == "#" or lisp.dialect.notation.node_variables
        if type(name) is Cons or (not is_written and lisp.is_bound(name, scope)):
            name = lisp.evaluate(name, scope)
            if mark == "*" and type(name) is not Symbol:
                return lisp.call(LISP[mark], [name])
        return make_list(_snepsul(lisp, scope).run(mark, [make_list([QUOTE, name])]))

    run.__doc__ = doc
    ACTIONS.special(mark, "variable:statement", _EFFECTS, claims, escapes=True)(run)


_variable_command(
    "*",
    "The nodes that a SNePSUL variable holds, also written `*x` in a command. With numbers, it "
    "is Lisp's product.\n\n`(* 'now)`",
    meaning.means_variable,
)
_variable_command("#", "A new base node, which the variable is set to. Also written `#x`.")
_variable_command(
    "$",
    "A new variable node, which the variable is set to. Also written `$x`. The name may be "
    'computed.\n\n`($ (gensym "slot"))`',
)
_variable_command("%", "As `$`, but the node is temporary. Also written `%x`.")
_command(
    "=",
    "nodes:snepsul variable:snepsul",
    "Sets a SNePSUL variable to the nodes, and gives them. With numbers, it is Lisp's.\n\n"
    '`(= (build lex "now") now)`',
    meaning.means_nodes,
)
_command(
    "+",
    "nodes:snepsul others:snepsul",
    "The nodes in either set. With numbers, Lisp's sum.",
    meaning.means_nodes,
)
_command(
    "-",
    "nodes:snepsul others:snepsul",
    "The nodes that are not among the others. With numbers, Lisp's difference.",
    meaning.means_nodes,
)
_command("&", "nodes:snepsul others:snepsul", "The nodes in both sets.")
_command(
    "_", "nodes:snepsul relations:snepsul", "The nodes that have no arc of any of the relations."
)
_command(
    ">",
    "relations:snepsul variable:snepsul",
    "Sets a SNePSUL variable to a list of relations, for `_`. With numbers, it is Lisp's.",
    meaning.means_names,
)
_command(
    " ".join(UNSUPPORTED),
    "arguments:snepsul...",
    "Part of SNePS's inference, belief revision or acting. To call it is an error here.",
)


@ACTIONS.special("with-snepsul", "commands:snepsul", _EFFECTS | Effect.PRINTS, escapes=True)
def with_snepsul(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Runs SNePSUL commands and gives the last one's nodes. It is written `#!`.

    Inside it, `~form` inserts the value of a Lisp form and `~@form` splices one.

    `#!((assert agent ~(getr agent) act (build lex ~(getr *))))`
    """
    return make_list(_snepsul(lisp, scope).run_all(_filled(lisp, forms[0], scope)))


def _filled(lisp: Runtime, form: Value, scope: Scope | None) -> Value:
    if type(form) is not Cons or form.car is SNEPSUL:
        return form
    lisp.budget.spend()
    if form.car is INSERT:
        return lisp.evaluate(form, scope)
    items: list[Value] = []
    for item in elements(form):
        is_splice = type(item) is Cons and item.car is INSERT_ALL
        items += (
            one_or_many(lisp.evaluate(item, scope)) if is_splice else [_filled(lisp, item, scope)]
        )
    return make_list(items)


@ACTIONS.function("snepsul-insert")
def snepsul_insert(lisp: Runtime, value: Value) -> Value:
    """Puts a Lisp value into a `#!` command. It is written `~form`."""
    return value


@ACTIONS.function("snepsul-splice")
def snepsul_splice(lisp: Runtime, values: Value) -> Value:
    """Puts the elements of a Lisp list into a `#!` command. It is written `~@form`."""
    return values


@ACTIONS.function("^", escapes=True)
def escape(lisp: Runtime, *values: Value) -> Value:
    """Escapes from a SNePSUL command to Lisp. A word or symbol stands for the node of its name.

    `(build lex (^ (getr *)))`
    """
    return values[-1] if values else None


@ACTIONS.special(
    "geta",
    "relation:datum [nodes:form]",
    Effect.LOOKS | Effect.PERSISTS,
    gives="the node's {n1}|the {n1} of {v2}",
    asks="the node <has/has no> {n1}",
    escapes=True,
)
def geta(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The nodes that arcs of a relation lead to from the nodes given, or from `*`.

    With a trailing `-`, the nodes that such arcs come from.

    `(geta lex (geta class (geta member-)))`
    """
    value = lisp.form(forms[1] if forms[1:] else STAR, scope)
    return make_list(_snepsul(lisp, scope).over_arc(unquoted(forms[0]), value))


@ACTIONS.function("pathfrom", Effect.PERSISTS)
def pathfrom(lisp: Runtime, path: Value, nodes: Value) -> Value:
    """The nodes at the end of a path from a node. As GETA, with the path evaluated.

    `(pathfrom '(member- class lex) (getr *))`
    """
    return make_list(_snepsul(lisp, None).over_arc(path, nodes))


@ACTIONS.function("var", Effect.PERSISTS)
def var(lisp: Runtime, value: Value) -> Value:
    """Its argument, if that is a variable node, the name of one, or `(? name)`."""
    if type(value) is Cons:
        return value if value.car is sym("?") else None
    node = lisp.service(SemanticNetwork).named(value.name) if type(value) is Symbol else value
    return value if isinstance(node, Node) and node.kind is Kind.VARIABLE else None


@ACTIONS.function("node-p is.n")
def node_p(lisp: Runtime, value: Value) -> Value:
    """True of a node of the semantic network."""
    return truth(isinstance(value, Node))


@ACTIONS.function("isassert.n", Effect.PERSISTS)
def is_asserted(lisp: Runtime, node: Value) -> Value:
    """True of a node that is asserted."""
    return truth(_node(node).is_asserted)


@ACTIONS.function("node-na")
def node_name(lisp: Runtime, node: Value) -> Value:
    """A node's name, as a symbol."""
    return sym(_node(node).name)


@ACTIONS.function("node-to-lisp-object")
def node_to_lisp_object(lisp: Runtime, node: Value) -> Value:
    """The number that a node's name spells, or else its name as a symbol."""
    name = _node(node).name
    return int(name) if re.fullmatch(r"-?[0-9]{1,18}", name) else sym(name)


@ACTIONS.function("choose.ns")
def choose(lisp: Runtime, nodes: Value) -> Value:
    """The first of a set of nodes."""
    return nodes.car if type(nodes) is Cons else nodes


def _node(value: Value) -> Node:
    if not isinstance(value, Node):
        raise LispError(f"{brief(value)} is not a node")
    return value

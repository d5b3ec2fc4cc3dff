"""The operators with which a GATN grammar builds and queries its semantic network."""

from collections.abc import Callable, Sequence

from atn_core.engine.runtime import Runtime
from atn_core.errors import LispError
from atn_core.lisp.operator import LISP, Claim, Effect, Role, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    QUOTE,
    STAR,
    Cons,
    Symbol,
    T,
    Value,
    elements,
    is_keyword,
    make_list,
    one_or_many,
    sym,
    truth,
    unquoted,
)
from atn_core.semnet.network import Node, SemanticNetwork
from atn_core.semnet.paths import PATH_OPERATORS
from atn_core.semnet.snepsul import COMMANDS, LISP_ESCAPES, UNSUPPORTED, Snepsul, variable_mark
from atn_core.syntax.builder import INSERT, INSERT_ALL, SNEPSUL

ACTIONS = Table()
_NOTATION = "snepsul" if "SNEPSUL" in Role.__members__ else "mixed"
# Even a FIND reads what other paths have built, and may set a variable.
_EFFECTS = Effect.LOOKS | Effect.PERSISTS | Effect.CALLS
_SHARED_WITH_LISP = ("+", "-", "*", "=", ">", "FIND", "ASSERT")
_IsVariable = Callable[[Symbol], bool]


def _snepsul(lisp: Runtime, scope: Scope | None) -> Snepsul:
    network = lisp.service(SemanticNetwork)
    return Snepsul(network, lisp.budget, lambda form: lisp.evaluate(form, scope), lisp.write)


def _head(form: Value) -> str:
    return str(form.car.name) if type(form) is Cons and type(form.car) is Symbol else ""


def _is_name(form: Value, is_variable: _IsVariable) -> bool:
    """A symbol that Lisp could not evaluate."""
    if type(form) is not Symbol or form is T or is_keyword(form):
        return False
    return not form.name.endswith("*") and not is_variable(form)


def _gives_nodes(form: Value, is_variable: _IsVariable) -> bool:
    head = _head(form)
    if head in _SHARED_WITH_LISP:
        claims = ACTIONS[head].claims
        return claims is not None and claims(elements(form.cdr), is_variable)
    if head:
        return head in COMMANDS or head in ("^", SNEPSUL.name)
    return isinstance(form, Node) or (bool(variable_mark(form)) and not is_variable(form))


def _is_path(form: Value, is_variable: _IsVariable) -> bool:
    head, items = _head(form), elements(form)
    if head in PATH_OPERATORS and head not in ("AND", "OR"):
        return True
    if not head or head in LISP_ESCAPES or form.car is QUOTE:
        return _is_name(form, is_variable)
    return len(items) > 1 and all(_is_path(item, is_variable) for item in items[1:])


def _means_nodes(forms: Sequence[Value], is_variable: _IsVariable) -> bool:
    return any(_gives_nodes(form, is_variable) for form in forms)


def _means_variable(forms: Sequence[Value], is_variable: _IsVariable) -> bool:
    if len(forms) != 1:
        return False
    return _head(forms[0]) == QUOTE.name or _is_name(forms[0], is_variable)


def _means_names(forms: Sequence[Value], is_variable: _IsVariable) -> bool:
    is_list = len(forms) == 2 and _head(forms[0]) not in ("", *LISP)
    return is_list and all(_is_path(form, is_variable) for form in forms)


def _means_find(forms: Sequence[Value], is_variable: _IsVariable) -> bool:
    if len(forms) < 2 or any(is_keyword(form) for form in forms[2::2]):
        return False
    if len(forms) > 2:
        return True
    if _head(forms[1]) == QUOTE.name:
        return False
    is_symbol = type(forms[0]) is Symbol and forms[0] is not STAR
    is_name = is_symbol and forms[0].name[-1] != "*" and _gives_nodes(forms[1], is_variable)
    return is_name or _is_path(forms[0], is_variable)


def _means_assert(forms: Sequence[Value], is_variable: _IsVariable) -> bool:
    """Lisp's second argument is a list of places, usually empty."""
    if len(forms) < 2 or type(forms[0]) is not Symbol:
        return False
    is_places = forms[1] is None or type(forms[1]) is Cons
    return _is_name(forms[0], is_variable) or not is_places or _gives_nodes(forms[1], is_variable)


def _command(
    names: str, shape: str, doc: str, claims: Claim | None = None, effects: Effect = _EFFECTS
) -> None:
    for name in names.upper().split():
        run = _runner(name)
        run.__doc__ = doc
        ACTIONS.special(name, shape.replace("@", f":{_NOTATION}"), effects, claims)(run)


def _runner(name: str) -> Callable[[Runtime, list[Value], Scope | None], Value]:
    def run(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
        return make_list(_snepsul(lisp, scope).run(name, forms))

    return run


_ARCS = "relation@ nodes@ more@..."
_command(
    "define",
    "relations@...",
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
    _means_assert,
)
_command(
    "findorbuild",
    _ARCS,
    "The nodes that FIND gives, or if there are none, the one that BUILD does.\n\n"
    "`(findorbuild lex (^ (getr *)))`",
)
_command(
    "find",
    "path@ nodes@ more@...",
    "The nodes from which each path leads to one of its nodes. With an item and a sequence, it "
    'is Lisp\'s.\n\n`(find (compose object- ! propername) "Lucy")`',
    _means_find,
)
for _name, _what in {
    "findassert": "asserted nodes",
    "findbase": "base nodes",
    "findconstant": "nodes with no free variable",
    "findvariable": "variable nodes",
    "findpattern": "molecular nodes with a free variable",
}.items():
    _command(_name, "path@ nodes@ more@...", f"As FIND, but gives only {_what}.")
_command(
    "deduce deducetrue",
    _ARCS,
    "The instances of a question that asserted nodes hold. Rules are not applied.\n\n"
    '`(deduce agent $who act (build lex "sleep"))`',
)
_command("!", "nodes@...", "Asserts nodes.\n\n`(! (build which *x adj *y))`")
_command(
    "describe full-describe dump",
    "nodes@...",
    "Prints each node with all that its arcs lead to, and gives the nodes.",
    effects=_EFFECTS | Effect.PRINTS,
)
_command("resetnet", "[all@]", "Empties the semantic network and forgets its variables.")
_command("clear-infer clear-infer-all", "", "Does nothing, since DEDUCE leaves nothing pending.")
_command(
    "*",
    "variable@",
    "The nodes that a SNePSUL variable holds, also written `*x` in a command. With numbers, it "
    "is Lisp's product.\n\n`(* 'now)`",
    _means_variable,
)
_command("#", "variable@", "A new base node, which the variable is set to. Also written `#x`.")
_command("$", "variable@", "A new variable node, which the variable is set to. Also written `$x`.")
_command("%", "variable@", "As `$`, but the node is temporary. Also written `%x`.")
_command(
    "=",
    "nodes@ variable@",
    "Sets a SNePSUL variable to the nodes, and gives them. With numbers, it is Lisp's.\n\n"
    '`(= (build lex "now") now)`',
    _means_nodes,
)
_command("+", "nodes@ others@", "The nodes in either set. With numbers, Lisp's sum.", _means_nodes)
_command(
    "-",
    "nodes@ others@",
    "The nodes that are not among the others. With numbers, Lisp's difference.",
    _means_nodes,
)
_command("&", "nodes@ others@", "The nodes in both sets.")
_command("_", "nodes@ relations@", "The nodes that have no arc of any of the relations.")
_command(
    ">",
    "relations@ variable@",
    "Sets a SNePSUL variable to a list of relations, for `_`. With numbers, it is Lisp's.",
    _means_names,
)
_command(
    " ".join(UNSUPPORTED),
    "arguments@...",
    "Part of SNePS's inference, belief revision or acting. To call it is an error here.",
)


@ACTIONS.special("with-snepsul", f"commands:{_NOTATION}", _EFFECTS | Effect.PRINTS)
def with_snepsul(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Runs SNePSUL commands and gives the last one's nodes. It is written `#!`.

    Inside it, `~form` inserts the value of a Lisp form and `~@form` splices one.

    `#!((assert agent ~(getr agent) act (build lex ~(getr *))))`
    """
    commands = one_or_many(_filled(lisp, forms[0], scope))
    if _head(forms[0]) in (*COMMANDS, *UNSUPPORTED):
        commands = [make_list(commands)]
    snepsul, nodes = _snepsul(lisp, scope), []
    for command in commands:
        is_infix = any(type(item) is Symbol and item.name in "!=+-&_" for item in elements(command))
        if (head := _head(command)) and not is_infix and head not in (*COMMANDS, *UNSUPPORTED, "^"):
            raise LispError(f"{head} is not a SNePSUL command; for Lisp, write (^ form) or ~form")
        nodes = snepsul.nodes(command)
    return make_list(nodes)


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


@ACTIONS.function("^")
def escape(lisp: Runtime, *values: Value) -> Value:
    """Escapes from a SNePSUL command to Lisp. A word or symbol stands for the node of its name.

    `(build lex (^ (getr *)))`
    """
    return values[-1] if values else None


@ACTIONS.special("geta", "relation:datum [nodes:form]", Effect.LOOKS | Effect.PERSISTS)
def geta(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The nodes that arcs of a relation lead to from the nodes given, or from `*`.

    With a trailing `-`, the nodes that such arcs come from.

    `(geta lex (geta class (geta member-)))`
    """
    value = lisp.form(forms[1] if forms[1:] else STAR, scope)
    return make_list(_snepsul(lisp, scope).over_arc(unquoted(forms[0]), value))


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


def _node(value: Value) -> Node:
    if not isinstance(value, Node):
        raise LispError(f"{brief(value)} is not a node")
    return value

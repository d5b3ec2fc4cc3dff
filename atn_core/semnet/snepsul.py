"""SNePSUL, the command language of SNePS. Every expression's value is a set of nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget
from atn_core.lisp.operator import Operator, Operators
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import QUOTE, Cons, Symbol, Value, elements, one_or_many, sym, unquoted
from atn_core.semnet.description import description
from atn_core.semnet.matching import Matcher
from atn_core.semnet.network import Kind, Node, SemanticNetwork, newest_first
from atn_core.semnet.paths import Finder, Path, read_path, relation_name

Nodes: TypeAlias = list[Node]

#: Commands of SNePS's inference, belief revision and acting.
UNSUPPORTED = (
    *(
        "ADD",
        "ADD*",
        "ACTIVATE",
        "DEDUCE*",
        "DEDUCEFALSE",
        "DEDUCEWH",
        "DEDUCEWHNOT",
        "DEFINE-PATH",
    ),
    *("PERFORM", "DEFINE-PRIMACTION", "ATTACH-PRIMACTION", "ADOPT", "UNADOPT", "ERASE"),
    *("SET-CONTEXT", "ADD-TO-CONTEXT", "REMOVE-FROM-CONTEXT", "SET-DEFAULT-CONTEXT"),
)
_CONTEXT = sym(":CONTEXT")
_ALL_NODES = ("NODES", "ASSERTIONS")
_INFIX = ("=", "+", "-", "&", "_")
_FRESH = {"#": (Kind.BASE, False), "$": (Kind.VARIABLE, False), "%": (Kind.VARIABLE, True)}


def unsupported(name: str) -> LispError:
    return LispError(
        f"{name} is not supported: SNePS's rule-based inference, belief revision and acting are "
        "not part of this semantic network"
    )


def head_name(form: Value) -> str:
    return str(form.car.name) if type(form) is Cons and type(form.car) is Symbol else ""


def is_escape_mark(operator: Operator | None) -> bool:
    """True of `^`, and not of the special forms that need no `^` before them."""
    return operator is not None and operator.escapes and not operator.special


def variable_mark(form: Value) -> str:
    """The mark of `$x`, `%x`, `*x` or `?x`. A name like `*x*` is Lisp's."""
    name = form.name if type(form) is Symbol else ""
    return name[0] if len(name) > 1 and name[0] in "$%*?" and name[-1] != "*" else ""


class Snepsul:
    """`lisp` evaluates the Lisp that a command escapes to, and `write` prints."""

    def __init__(
        self,
        network: SemanticNetwork,
        budget: Budget,
        operators: Operators,
        lisp: Callable[[Value], Value],
        write: Callable[[str], None],
    ) -> None:
        self.network = network
        self._budget = budget
        self._operators = operators
        self._lisp = lisp
        self._write = write
        self._finder = Finder(network, budget)
        #: False inside a FIND, where to mention a name is not to make its node.
        self._makes_names = True
        self._is_after_hash_bang = False

    def run_all(self, commands: Value) -> Nodes:
        """What follows `#!`: a list of commands, or one alone."""
        self._is_after_hash_bang, nodes = True, []
        for command in [commands] if self._command(commands) else one_or_many(commands):
            head = head_name(command)
            is_known = self._command(command) or is_escape_mark(self._operators.get(head))
            if head and not is_known and head_name(command.cdr) not in ("!", *_INFIX):
                raise LispError(f"{head} is not a SNePSUL command; for Lisp, write (^ form)")
            nodes = self.nodes(command)
        return nodes

    def _command(self, form: Value) -> str:
        """SNePSUL's own name for the command that a form calls, if it calls one."""
        operator = self._operators.get(head_name(form))
        name = operator.shadows if operator else ""
        return name if name in COMMANDS or name in UNSUPPORTED else ""

    def run(self, command: str, forms: Sequence[Value]) -> Nodes:
        if command in UNSUPPORTED or _CONTEXT in forms:
            raise unsupported(command if command in UNSUPPORTED else ":CONTEXT")
        outer, self._makes_names = self._makes_names, command not in _ONLY_LOOK
        try:
            return newest_first(COMMANDS[command](self, command, forms))
        finally:
            self._makes_names = outer

    def nodes(self, form: Value) -> Nodes:
        self._budget.spend()
        if type(form) is not Cons:
            mark = variable_mark(form)
            if mark == "*" and not (self._is_after_hash_bang or self._has_value(form.name[1:])):
                mark = ""  # To SNePS it is only a name here, and a grammar may count on that.
            return self._variable(mark, form.name[1:]) if mark else self.as_nodes(form)
        operator, items = self._operators.get(head_name(form)), elements(form)
        if command := self._command(form):
            return self.run(command, items[1:])
        if operator and operator.escapes:
            return self._from_lisp(self._lisp(form))
        return self.as_nodes(unquoted(form)) if form.car is QUOTE else self._union("", items)

    def _from_lisp(self, value: Value) -> Nodes:
        return self.as_nodes(value)

    def as_nodes(self, value: Value, are_words: bool = False) -> Nodes:
        """The nodes that a Lisp value stands for."""
        self._budget.spend()
        if value is None or isinstance(value, Node):
            return [] if value is None else [value]
        if type(value) is Cons:
            return [node for item in elements(value) for node in self.as_nodes(item, are_words)]
        name = value.name if type(value) is Symbol else show(value, escape=False)
        lookup = self.network.base if self._makes_names else self.network.named
        node = lookup(name, are_words or isinstance(value, str))
        return [node] if node else []

    def over_arc(self, relation: Value, value: Value) -> Nodes:
        """GETA."""
        self._makes_names = False
        return newest_first(self._finder.follow(self._path(relation), self.as_nodes(value)))

    def _path(self, form: Value) -> Path:
        return read_path(form, self.nodes)

    def _take(self, forms: Sequence[Value], index: int) -> tuple[Nodes, int]:
        """The expression at `index` with the operators after it, and the index that follows."""
        nodes, index = self.nodes(forms[index]), index + 1
        while index < len(forms) and type(forms[index]) is Symbol:
            name = forms[index].name
            if name == "!":
                nodes, index = self._asserted(nodes), index + 1
            elif name in _INFIX and index + 1 < len(forms):
                nodes, index = self._combine(name, nodes, forms[index + 1]), index + 2
            else:
                break
        return nodes, index

    def _combine(self, operator: str, nodes: Nodes, form: Value) -> Nodes:
        if operator == "=":
            self.network.variables[self._name_given(form)] = newest_first(nodes)
            return nodes
        if operator == "_":
            unwanted = [self._path(sym(node.name)) for node in self._names(form)]
            return [n for n in nodes if not any(self._finder.follow(p, [n]) for p in unwanted)]
        others = set(self.nodes(form))
        if operator == "+":
            return [*nodes, *others]
        return [node for node in nodes if (node in others) == (operator == "&")]

    def _names(self, form: Value) -> Nodes:
        """A set of names, as nodes that belong to no network."""
        if variable_mark(form) == "*" or self._command(form) == "*":
            return self.nodes(form)
        names = [relation_name(item) for item in one_or_many(unquoted(form))]
        return [Node(name + "-" * back, Kind.BASE, 0, is_temporary=True) for name, back in names]

    def _has_value(self, name: str) -> bool:
        return name in self.network.variables or name in _ALL_NODES

    def _variable(self, mark: str, name: str) -> Nodes:
        network = self.network
        if mark in _FRESH:
            network.variables[name] = [network.fresh(*_FRESH[mark])]
        elif mark == "?":
            raise LispError(f"?{name.lower()} belongs in a FIND; elsewhere write ${name.lower()}")
        elif name not in network.variables and name in _ALL_NODES:
            self._budget.spend(len(network.nodes) // 4)
            return [node for node in network.nodes if node.is_asserted or name == "NODES"]
        nodes = list(network.variables.get(name, ()))
        self._budget.spend(len(nodes) // 4)
        return nodes

    def _pairs(self, command: str, forms: Sequence[Value]) -> list[tuple[Value, Nodes | str]]:
        """Each relation or path with its nodes, or with the name of a `?` variable."""
        pairs: list[tuple[Value, Nodes | str]] = []
        index = 0
        while index < len(forms):
            relation = forms[index]
            if index + 1 == len(forms):
                raise LispError(f"{command} has no nodes after {brief(relation)}")
            if command in _ONLY_LOOK and (unknown := _unknown_name(forms[index + 1])):
                index += 2
                pairs.append((relation, unknown))
            else:
                nodes, index = self._take(forms, index + 1)
                pairs.append((relation, nodes))
        return pairs

    def _arcs(self, command: str, forms: Sequence[Value]) -> list[tuple[Value, Nodes]]:
        return [(r, ends) for r, ends in self._pairs(command, forms) if isinstance(ends, list)]

    def _make(self, arcs: list[tuple[Value, Nodes]], is_temporary: bool = False) -> Nodes:
        """A relation whose set is empty is left out."""
        down: dict[str, Nodes] = {}
        up: list[tuple[str, Node]] = []
        for form, ends in arcs:
            relation, is_converse = relation_name(form)
            self._budget.spend(len(ends))
            if is_converse:
                up += [(relation, start) for start in ends]
            elif ends:
                down.setdefault(relation, []).extend(ends)
        if up and (is_temporary or not all(start.arcs for _, start in up)):
            raise LispError(
                f"{up[0][0]}- can be built only from a molecular node, and not in a question"
            )
        if not down and not up:
            return []
        return [self._node_between(down, up, is_temporary)]

    def _node_between(
        self, down: dict[str, Nodes], up: list[tuple[str, Node]], is_temporary: bool
    ) -> Node:
        network = self.network
        node = self._built(down, is_temporary) if down else network.fresh(Kind.BASE)
        for relation, start in up:
            network.add_arc(network.permanent(start), relation, node)
        return node

    def _built(self, arcs: dict[str, Nodes], is_temporary: bool) -> Node:
        return self.network.build(arcs, is_temporary)

    def _asserted(self, nodes: Nodes) -> Nodes:
        nodes = list(map(self.network.permanent, nodes))
        for node in nodes:
            if not node.arcs:
                raise LispError(f"{node} has no arcs, so it cannot be asserted")
            node.is_asserted = True
        return nodes

    def _define(self, command: str, forms: Sequence[Value]) -> Nodes:
        self.network.relations.update(relation_name(form)[0] for form in forms)
        return []

    def _build(self, command: str, forms: Sequence[Value]) -> Nodes:
        nodes = self._make(self._arcs(command, forms), is_temporary=command == "TBUILD")
        return self._asserted(nodes) if command == "ASSERT" else nodes

    def _find_or_build(self, command: str, forms: Sequence[Value]) -> Nodes:
        arcs = self._arcs(command, forms)
        wanted = [(self._path(relation), ends) for relation, ends in arcs if ends]
        return (list(self._finder.find(wanted)) if wanted else []) or self._make(arcs)

    def _find(self, command: str, forms: Sequence[Value]) -> Nodes:
        pairs = [(self._path(form), ends) for form, ends in self._pairs(command, forms)]
        unknowns: dict[str, list[Path]] = {}
        for path, name in pairs:
            if isinstance(name, str):
                unknowns.setdefault(name, []).append(path)
        known = [(path, ends) for path, ends in pairs if not isinstance(ends, str)]
        everything = self.network.nodes if pairs else []
        candidates = self._finder.find(known) if known else everything
        found = [node for node in candidates if _ONLY_LOOK[command](node)]
        return self._bind(found, unknowns) if unknowns else found

    def _bind(self, candidates: Nodes, unknowns: dict[str, list[Path]]) -> Nodes:
        """Those from which all the paths to one `?` variable meet. The variable is set to where."""
        ends = {
            node: [
                set.intersection(*(self._finder.follow(path, [node]) for path in paths))
                for paths in unknowns.values()
            ]
            for node in candidates
        }
        found = [node for node in candidates if all(ends[node])]
        for index, name in enumerate(unknowns):
            self.network.variables[name] = newest_first(e for n in found for e in ends[n][index])
        return found

    def _deduce(self, command: str, forms: Sequence[Value]) -> Nodes:
        most = None
        if forms and type(forms[0]) is not Symbol:
            most, forms = next(iter(one_or_many(forms[0])), None), forms[1:]
        answers = self._answers(self._arcs(command, forms))
        return answers[:most] if type(most) is int and most > 0 else answers

    def _answers(self, arcs: list[tuple[Value, Nodes]]) -> Nodes:
        questions = self._make(arcs, is_temporary=True)
        return [a for q in questions for a in Matcher(self.network, self._budget).deduce(q)]

    def _union(self, command: str, forms: Sequence[Value]) -> Nodes:
        found, index = [], 0
        while index < len(forms):
            nodes, index = self._take(forms, index)
            found += nodes
        return self._asserted(found) if command == "!" else found

    def _prefix(self, command: str, forms: Sequence[Value]) -> Nodes:
        if len(forms) != 2:
            raise LispError(f"SNePS's {command} takes 2 arguments, not {len(forms)}")
        if command == ">":
            self.network.variables[self._name_given(forms[1])] = self._names(forms[0])
            return []
        return self._combine(command, self.nodes(forms[0]), forms[1])

    def _marked(self, command: str, forms: Sequence[Value]) -> Nodes:
        if len(forms) != 1:
            raise LispError(f"SNePS's {command} takes the name of one variable")
        return self._variable(command, self._name_given(forms[0]))

    def _name_given(self, form: Value) -> str:
        """A call is evaluated for the name, as in `($ (gensym))`."""
        return _variable_name(self._lisp(form) if type(form) is Cons else form)

    def _describe(self, command: str, forms: Sequence[Value]) -> Nodes:
        self._makes_names = False
        nodes = newest_first(self._union(command, forms))
        for node in nodes:
            self._write(description(node, self._budget) + "\n")
        return nodes

    def _reset(self, command: str, forms: Sequence[Value]) -> Nodes:
        self.network.clear()
        return []

    def _clear_inference(self, command: str, forms: Sequence[Value]) -> Nodes:
        return []


def _variable_name(form: Value) -> str:
    if type(name := unquoted(form)) is not Symbol:
        raise LispError(f"{brief(form)} stands where the name of a SNePSUL variable should")
    return name.name


def _unknown_name(form: Value) -> str:
    """X for `?x` and `(? x)`."""
    items = elements(form)
    if len(items) == 2 and type(items[0]) is Symbol and items[0].name == "?":
        return _variable_name(items[1])
    return str(form.name[1:]) if variable_mark(form) == "?" else ""


#: The kinds of FIND, each with the nodes that it may give.
_ONLY_LOOK: dict[str, Callable[[Node], bool]] = {
    "FIND": lambda node: True,
    "FINDASSERT": lambda node: node.is_asserted,
    "FINDBASE": lambda node: node.kind is Kind.BASE,
    "FINDCONSTANT": lambda node: not node.is_open,
    "FINDVARIABLE": lambda node: node.kind is Kind.VARIABLE,
    "FINDPATTERN": lambda node: node.kind is Kind.PATTERN,
}
COMMANDS: dict[str, Callable[[Snepsul, str, Sequence[Value]], Nodes]] = {
    "DEFINE": Snepsul._define,
    "FINDORBUILD": Snepsul._find_or_build,
    "!": Snepsul._union,
    "RESETNET": Snepsul._reset,
    **dict.fromkeys(["BUILD", "TBUILD", "ASSERT"], Snepsul._build),
    **dict.fromkeys(_ONLY_LOOK, Snepsul._find),
    **dict.fromkeys(["DEDUCE", "DEDUCETRUE"], Snepsul._deduce),
    **dict.fromkeys([*_INFIX, ">"], Snepsul._prefix),
    **dict.fromkeys("#$%*", Snepsul._marked),
    **dict.fromkeys(["DESCRIBE", "FULL-DESCRIBE", "DUMP"], Snepsul._describe),
    **dict.fromkeys(["CLEAR-INFER", "CLEAR-INFER-ALL"], Snepsul._clear_inference),
}

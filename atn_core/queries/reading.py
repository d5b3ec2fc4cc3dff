"""An arc in plain words: "If the word is a DET, set DET to it and go to NP:DET"."""

from __future__ import annotations

from atn_core.engine.matching import phrase_element
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import Arc
from atn_core.queries.phrases import Phraser, article, capitalised, listed, names, source_of
from atn_core.syntax.tree import Node

_FAILURES = {"STATE": "this state", "*": "this state", "PUSH": "this network", "TOP": "the parse"}


def read_arc(arc: Arc, dialect: Dialect) -> str:
    """Empty for an arc that is malformed."""
    return f"{capitalised(_clause(arc, Phraser(dialect)))}." if arc.type and not arc.fault else ""


def _clause(arc: Arc, say: Phraser) -> str:
    if arc.type is None or arc.fault:
        return f"follow {source_of(arc.node)}"
    if arc.inner:
        clauses = [_clause(inner, say) for inner in arc.inner]
        if arc.kind == "AND":
            return "; then, ".join(clauses)
        return "take only the first of these that works: " + "; or, ".join(clauses)
    assert arc.label is not None
    conditions = _label_conditions(arc, arc.label)
    if arc.test and not say.is_true(arc.test):
        conditions.append(say.test(arc.test, is_inner=bool(conditions)))
    steps = say.actions(arc.before) + _steps(arc, arc.label, say)
    body = listed(steps, "and") if steps else "go on" if arc.may_fall_through else "do nothing"
    return f"if {' and '.join(conditions)}, {body}" if conditions else body


def _label_conditions(arc: Arc, label: Node) -> list[str]:
    if arc.kind == "WRD":
        return [f"the word is {names(label)}"]
    if arc.kind == "CAT":
        return [f"the word is {names(label, article)}"]
    if arc.kind == "ROOT":
        return [f"the word is a form of {names(label)}"]
    if arc.kind == "PHRASE":
        return [f"the next words are {', then '.join(map(_element, label.members))}"]
    if arc.kind == "VIR":
        held = [article(source_of(member)) for member in label.members if member.symbol]
        return [f"{listed(held, 'or')} is on the hold list"]
    return []


def _element(node: Node) -> str:
    if node.is_list:
        choices = [item for item in node.items if item.value is not None and item.text != "{}"]
        optional = "perhaps " * (len(choices) < len(node.items))
        return optional + listed([_element(choice) for choice in choices], "or")
    kind, name = phrase_element(node.value)
    if kind == "WORD":
        return source_of(node)
    return article(str(name)) if kind == "CATEGORY" else f"a form of {name}"


def _steps(arc: Arc, label: Node, say: Phraser) -> list[str]:
    state, actions = source_of(label), say.actions(arc.actions)
    if arc.kind == "PUSH":
        return [f"parse a phrase from {state}", *actions]
    if arc.kind in ("CALL", "RCALL") and arc.form and arc.register:
        alone = " alone" * (arc.kind == "RCALL")
        result = "the input" if arc.register.text == "*" else source_of(arc.register)
        return [
            f"run {state} on {say.value(arc.form)}{alone}",
            f"put the result in {result}",
            *actions,
        ]
    if arc.kind == "VIR":
        return ["take it off", *actions]
    if arc.kind in ("POP", "POP!"):
        final = ", for good" * (arc.kind == "POP!")
        return [*actions, f"return {say.value(label)} to the level above{final}"]
    if arc.kind == "TO":
        put = [f"put {say.value(arc.form)} on the input"] if arc.form else []
        return [*actions, "consume the word", *put, f"go to {state}"]
    if arc.kind == "JUMP":
        return [*actions, f"go to {state} without consuming a word"]
    if arc.kind == "FAIL":
        return [*actions, f"give up {_FAILURES.get(state, f'back to {state}')}"]
    if arc.kind == "DO":
        return [*actions, "try the next arc"]
    return actions

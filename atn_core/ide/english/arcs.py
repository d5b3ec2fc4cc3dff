"""An arc in plain words: "If the word is a DET, set DET to it and go to NP:DET"."""

from __future__ import annotations

from atn_core.ide.english.forms import Phraser, capitalised, listed, source_of
from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import Arc


def read_arc(arc: Arc, dialect: Dialect) -> str:
    """Empty for an arc that is malformed."""
    return f"{capitalised(_clause(arc, Phraser(dialect)))}." if arc.type and not arc.fault else ""


def _clause(arc: Arc, say: Phraser) -> str:
    if arc.type is None or arc.fault:
        return f"follow {source_of(arc.node)}"
    if arc.inner:
        clauses = [_clause(inner, say) for inner in arc.inner]
        if arc.control is Control.SEQUENCE:
            return "; then, ".join(clauses)
        return "take only the first of these that works: " + "; or, ".join(clauses)
    parts = [node for node in (arc.label, arc.form, arc.register) if node]
    conditions = [say.fill(arc.type.asks, parts)] if arc.type.asks else []
    if arc.test and not say.is_true(arc.test):
        conditions.append(say.test(arc.test, is_inner=bool(conditions)))
    steps = say.actions(arc.before)
    for step in arc.type.does:
        steps += say.actions(arc.actions) if step == "…" else filter(None, [say.fill(step, parts)])
    body = listed(steps, "and") if steps else "go on" if arc.may_fall_through else "do nothing"
    return f"if {' and '.join(conditions)}, {body}" if conditions else body

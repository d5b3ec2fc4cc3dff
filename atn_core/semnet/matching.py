"""DEDUCE: the asserted nodes that answer a question."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TypeAlias

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget
from atn_core.semnet.network import Kind, Node, SemanticNetwork, newest_first

_Bindings: TypeAlias = dict[Node, Node]


class Matcher:
    def __init__(self, network: SemanticNetwork, budget: Budget) -> None:
        self._network = network
        self._budget = budget

    def deduce(self, question: Node) -> list[Node]:
        """Each instance of the question that an asserted node holds.

        A node may have more arcs than the question asks about. The answer is then a new node with
        just those, asserted in its turn: that Mary studied French tells us that Mary studied.
        """
        asserted = self._asserted(question)
        found = [b for node in asserted for b in self._match_arcs(question, node, {}, False)]
        if question.is_open or not found:
            self._refuse_rules(question)
        answers = newest_first(self._instance(question, bindings) for bindings in found)
        for answer in answers:
            answer.is_asserted = True
        return answers

    def whole_nodes(self, question: Node) -> list[Node]:
        """The paper's DEDUCE: the asserted nodes that hold an instance of the question."""
        found = [n for n in self._asserted(question) if self._match_arcs(question, n, {}, False)]
        if question.is_open or not found:
            self._refuse_rules(question)
        return found

    def _asserted(self, question: Node) -> list[Node]:
        candidates = self._candidates(question)
        self._budget.spend(len(candidates) // 4)
        return [node for node in newest_first(candidates)[::-1] if node.is_asserted]

    def _candidates(self, question: Node) -> Collection[Node]:
        """Those that have the rarest of the question's arcs."""
        network = self._network
        choices = [
            network.having(relation)
            if end.is_open or end.is_temporary
            else network.starts(relation, end)
            for relation, ends in question.arcs.items()
            for end in ends
        ]
        return min(choices, key=len)

    def _match(self, pattern: Node, node: Node, bindings: _Bindings) -> list[_Bindings]:
        self._budget.spend()
        if pattern.kind is Kind.VARIABLE:
            return [{**bindings, pattern: node}] if bindings.get(pattern, node) is node else []
        if pattern is node:
            return [bindings]
        if pattern.arcs and (pattern.is_open or pattern.is_temporary):
            return self._match_arcs(pattern, node, bindings, True)
        return []

    def _match_arcs(
        self, pattern: Node, node: Node, bindings: _Bindings, is_exact: bool
    ) -> list[_Bindings]:
        if is_exact and _shape(pattern) != _shape(node):
            return []
        found = [bindings]
        for relation, ends in pattern.arcs.items():
            others = node.arcs.get(relation, ())
            found = [more for b in found for more in self._match_ends(ends, others, b)]
        return found

    def _match_ends(
        self, patterns: Sequence[Node], nodes: Sequence[Node], bindings: _Bindings
    ) -> list[_Bindings]:
        """Each of `patterns` takes a different one of `nodes`."""
        if not patterns:
            return [bindings]
        found = []
        for node in nodes:
            for more in self._match(patterns[0], node, bindings):
                found += self._match_ends(patterns[1:], [n for n in nodes if n is not node], more)
        return found

    def _instance(self, pattern: Node, bindings: _Bindings) -> Node:
        self._budget.spend()
        if not pattern.arcs or not (pattern.is_open or pattern.is_temporary):
            return bindings.get(pattern, pattern)
        return self._network.build(
            {r: [self._instance(end, bindings) for end in ends] for r, ends in pattern.arcs.items()}
        )

    def _refuse_rules(self, question: Node) -> None:
        """To answer without a rule that bears on the question would be to answer wrongly."""
        for relation in ("CQ", "ARG"):
            for rule in self._network.having(relation):
                self._budget.spend()
                if rule.is_asserted and _is_rule(rule):
                    for conclusion in rule.arcs[relation]:
                        if _may_answer(conclusion, question):
                            raise LispError(
                                f"DEDUCE would need the rule {rule}, but SNePS's rule-based "
                                "inference is not supported: only asserted nodes are matched"
                            )


def _shape(node: Node) -> dict[str, int]:
    return {relation: len(ends) for relation, ends in node.arcs.items()}


def _is_rule(node: Node) -> bool:
    """A negation, whose MAX is 0, concludes nothing that a question asks for."""
    return (
        "CQ" in node.arcs
        or "THRESH" in node.arcs
        or any(end.name != "0" for end in node.arcs.get("MAX", ()))
    )


def _may_answer(conclusion: Node, question: Node) -> bool:
    return _is_rule(conclusion) or all(
        any(end is other or end.is_open or other.is_open for other in conclusion.arcs.get(r, ()))
        or (end.is_temporary and r in conclusion.arcs)
        for r, ends in question.arcs.items()
        for end in ends
    )

"""Where the SNePS of Shapiro's paper differs from SNePS 2.8."""

from itertools import product

from atn_core.lisp.values import Value
from atn_core.semnet.matching import Matcher
from atn_core.semnet.network import Node, newest_first
from atn_core.semnet.paths import relation_name
from atn_core.semnet.snepsul import Nodes, Snepsul


class PaperSnepsul(Snepsul):
    """It has no ASSERT: a node counts as asserted while nothing points to it."""

    def _from_lisp(self, value: Value) -> Nodes:
        """Words are symbols, and the word B1 is not the node B1."""
        return self.as_nodes(value, are_words=True)

    def _built(self, arcs: dict[str, Nodes], is_temporary: bool) -> Node:
        """Always a new node, which is what FINDORBUILD is there to avoid."""
        return self.network.build(arcs, is_temporary, is_new=True)

    def _node_between(
        self, down: dict[str, Nodes], up: list[tuple[str, Node]], is_temporary: bool
    ) -> Node:
        node = super()._node_between(down, up, is_temporary)
        if not is_temporary:
            node.is_asserted = bool(down) and not up and not node.is_open
            for ends in node.arcs.values():
                for end in ends:
                    end.is_asserted = False
        return node

    def _answers(self, arcs: list[tuple[Value, Nodes]]) -> Nodes:
        """Any of a relation's nodes will do, as in FIND. With none, an answer lacks that arc."""
        asked = [[(relation, [end]) for end in ends] for relation, ends in arcs if ends]
        absent = [relation_name(relation)[0] for relation, ends in arcs if not ends]
        matcher = Matcher(self.network, self._budget)
        return newest_first(
            answer
            for choice in product(*asked)
            for question in self._make(list(choice), is_temporary=True)
            for answer in matcher.whole_nodes(question)
            if answer.arcs.keys().isdisjoint(absent)
        )

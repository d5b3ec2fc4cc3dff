"""Reads the JSON that `export.py` writes. A ValueError says what is wrong with it."""

from __future__ import annotations

from typing import Any, TypeVar

from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.values import Cons, Value, intern, make_list, one_or_many, sym
from atn_core.semnet.export import FORMAT, VERSION
from atn_core.semnet.network import MAX_NODES, Kind, Node, SemanticNetwork

_Field = TypeVar("_Field")
_JSON_NAMES = {int: "a number", str: "text", bool: "true or false", list: "a list", dict: "a table"}


def restore(data: Any, network: SemanticNetwork, lisp: Lisp) -> None:
    """Puts the exported network in place of what `network` holds, once all of it has been read."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError(f'it is not an exported network, which has "format": "{FORMAT}"')
    if data.get("version") != VERSION:
        raise ValueError(f"it has version {data.get('version')}, and only {VERSION} can be read")
    records = _field(data, "nodes", list, "the network")
    if len(records) > MAX_NODES:
        raise ValueError(f"it is past the limit of {MAX_NODES:,} nodes")
    nodes = _nodes(records)
    for record, node in zip(records, nodes.values(), strict=True):
        arcs = _field(record, "arcs", dict, f"node {node.number}")
        node.arcs = {
            r: tuple(_ends(ends, nodes, f"{r} of {node.name}")) for r, ends in arcs.items()
        }
    variables = _field(data, "variables", dict, "the network")
    variables = {
        name: _ends(ends, nodes, f"the variable {name}") for name, ends in variables.items()
    }
    relations = {str(name) for name in _field(data, "relations", list, "the network")}
    saved = _field(data, "lisp", dict, "the network", {})
    values = _field(saved, "variables", dict, '"lisp"', {})
    values = {sym(name): _value(value, nodes) for name, value in values.items()}
    symbols_made = _field(saved, "symbols", int, '"lisp"', 0)

    network.replace(list(nodes.values()), _words(records, nodes), variables)
    network.relations |= relations
    lisp.symbols_made = max(lisp.symbols_made, symbols_made)
    lisp.globals.update(values)
    for name, value in lisp.globals.items():
        if name not in values:
            lisp.globals[name] = _with_namesakes(value, network)


def _with_namesakes(value: Value, network: SemanticNetwork) -> Value:
    """The nodes that the grammar made as it loaded have just been replaced."""
    items = one_or_many(value)
    if not items or not all(isinstance(item, Node) for item in items):
        return value
    namesakes = [network.named(node.name) or node for node in items]
    return make_list(namesakes) if type(value) is Cons else namesakes[0]


def _field(record: Any, key: str, kind: type[_Field], owner: str, absent: Any = None) -> _Field:
    value = record.get(key, absent) if isinstance(record, dict) else None
    if type(value) is not kind:
        raise ValueError(f'{owner} needs "{key}", as {_JSON_NAMES[kind]}')
    return value


def _nodes(records: list[Any]) -> dict[int, Node]:
    nodes: dict[int, Node] = {}
    for record in records:
        number = _field(record, "id", int, "each node")
        owner = f"node {number}"
        kind = _field(record, "kind", str, owner)
        if kind.upper() not in Kind.__members__:
            raise ValueError(f"{owner} is of no known kind: {kind}")
        if number in nodes:
            raise ValueError(f"two nodes have the id {number}")
        node = Node(_field(record, "name", str, owner), Kind[kind.upper()], number, False)
        node.is_asserted = _field(record, "asserted", bool, owner)
        nodes[number] = node
    return nodes


def _ends(numbers: Any, nodes: dict[int, Node], owner: str) -> list[Node]:
    if not isinstance(numbers, list):
        raise ValueError(f"{owner} needs a list of ids")
    for number in numbers:
        if type(number) is not int or number not in nodes:
            raise ValueError(f"{owner} leads to {number}, which is the id of no node")
    return [nodes[number] for number in numbers]


def _words(records: list[Any], nodes: dict[int, Node]) -> set[Node]:
    """The base nodes whose names were given. The network names its own B1, B2 and so on in turn."""
    words, made = set(), 0
    for record, node in zip(records, nodes.values(), strict=True):
        if node.kind is Kind.BASE:
            if node.name == f"B{made + 1}" and not record.get("word"):
                made += 1
            else:
                words.add(node)
    return words


def _value(data: Any, nodes: dict[int, Node]) -> Value:
    if isinstance(data, list):
        return make_list([_value(each, nodes) for each in data])
    if isinstance(data, dict) and "node" in data:
        return _ends([data["node"]], nodes, "a Lisp variable")[0]
    if isinstance(data, dict | bool):
        return intern(_field(data, "symbol", str, "a Lisp variable's value"))
    return data

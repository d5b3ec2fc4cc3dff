"""A dialogue's semantic network in a file: writing one, and going on from one."""

from __future__ import annotations

import json
import os
import stat
from pathlib import Path

from atn_core.base.errors import AtnError
from atn_core.engine.runtime import PARSE_TREES
from atn_core.lisp.values import Symbol
from atn_core.model.grammar import Arc, Code, Interrupt
from atn_core.model.uses import Kind
from atn_core.parsing.parser import Parser
from atn_core.semnet import export
from atn_core.semnet.network import SemanticNetwork
from atn_core.semnet.restoring import restore
from atn_core.syntax.files import reason_of

LOAD_HELP = "Go on from a semantic network that was written to a .json file."


def network_text(parser: Parser, path: str) -> str:
    """In the format that the file's extension asks for."""
    network = parser.runtime.service(SemanticNetwork)
    if path.lower().endswith(".svg"):
        from atn_core.diagrams.diagram import Diagram
        from atn_core.diagrams.dot import diagram_svg

        return diagram_svg(Diagram("semantic network", export.to_dot(network), {}))
    if path.lower().endswith((".dot", ".gv")):
        return export.to_dot(network)
    return json.dumps(export.to_json(network, parser.runtime, _changing(parser)), indent=2) + "\n"


def _changing(parser: Parser) -> set[Symbol]:
    """The variables that arcs and functions assign. The rest are the grammar's to decide."""
    grammar = parser.grammar
    owners: list[Arc | Interrupt | Code] = [
        *grammar.written_arcs,
        *grammar.interrupts,
        *grammar.functions.values(),
    ]
    uses = (use for owner in owners for use in owner.uses)
    return {use.name for use in uses if use.kind is Kind.ASSIGN} - {PARSE_TREES}


def read_network(path: str) -> str:
    """An export may be larger than any grammar, so it is not read as one."""
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise AtnError(f"cannot read {path}: it is not a regular file")
        data = Path(path).read_bytes()
        return data.decode(json.detect_encoding(data))
    except UnicodeError:
        raise AtnError(f"cannot load {path}: it is not a network in JSON") from None
    except (OSError, ValueError) as error:
        raise AtnError(f"cannot read {path}: {reason_of(error)}") from None


def load_network(parser: Parser, path: str, text: str) -> None:
    """Raises AtnError, and changes nothing, if the text is not an exported network."""
    try:
        restore(json.loads(text), parser.runtime.service(SemanticNetwork), parser.runtime)
    except json.JSONDecodeError as error:
        place = f"{path}:{error.lineno}:{error.colno}"
        raise AtnError(f"{place}: {error.msg}; only a network in JSON can be loaded") from None
    except ValueError as error:
        raise AtnError(f"cannot load {path}: {error}") from None
    except RecursionError:
        raise AtnError(f"cannot load {path}: it is nested too deeply") from None

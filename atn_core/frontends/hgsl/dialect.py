"""What HGSL's arcs can do, how messages speak of it, and its keywords."""

from atn_core.frontends.front_end import DefiningForm
from atn_core.frontends.lisp_atn.arc_types import CAT, PLANES_ARCS
from atn_core.frontends.lisp_atn.dialects import FININ_OPERATORS
from atn_core.model.dialect import Dialect, Terms
from atn_core.syntax import lexer

HGSL = Dialect(
    "hgsl",
    "HGSL",
    lexer.PLANES,
    # A parse is a path through the expressions, whichever sense a word has.
    PLANES_ARCS | {CAT.name: CAT._replace(first_sense_only=True)},
    FININ_OPERATORS,
    terms=Terms(state="network", leads_to="calls", recurs="calls"),
    network_mark="#",
    name_pattern=r"[^\s{};/<>()!+*#-][^\s{};/<>()!]*",
    has_registers=False,
    network_stub="NET-DEF {name}\n  {{ {bare} }}",
)
KEYWORDS = {
    "NET-DEF": DefiningForm(
        None,
        "NET-DEF #NAME expression",
        "Defines a network. Parsing begins at `#START`.",
        ("hgsl",),
        "#${1:NAME}\n  { $0 }",
    ),
    "END-GRAMMAR": DefiningForm(None, "END-GRAMMAR", "Ends the grammar.", ("hgsl",)),
}

"""Graham's arcs, operators and top-level forms."""

from atn_core.frontends.front_end import Defines, DefiningForm
from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import ArcType, Dialect, Label, Terms
from atn_core.operators import control, registers, stacks, weights
from atn_core.syntax.lexer import Notation

CAT = ArcType(
    "CAT",
    Control.ACT,
    Label.CATEGORIES,
    "(cat category next action…)",
    "Taken when TYPES gives this category for the current word, which is `*`. It consumes the "
    "word and goes to the node NEXT.",
    "(cat det np/det (setr det *))",
    first_sense_only=True,
    names_next=True,
    asks="the word is {c1}",
)
DOWN = ArcType(
    "DOWN",
    Control.DESCEND,
    Label.STATE,
    "(down node next action…)",
    "Runs the network that starts at the node, with registers of its own. For each value that "
    "comes up, which is `*`, it runs the actions and goes to the node NEXT.",
    "(down np s/subject (setr subject *))",
    names_next=True,
    does=("parse a phrase from {n1}", "…"),
)
JUMP = ArcType(
    "JUMP",
    Control.STAY,
    Label.STATE,
    "(jump next action…)",
    "Runs the actions and goes to the node NEXT without consuming a word.",
    "(jump np/det (setr det nil))",
    does=("…", "go to {n1} without consuming a word"),
)
UP = ArcType(
    "UP",
    Control.POP,
    Label.VALUE,
    "(up value)",
    "Returns the value to the DOWN arc above. At the top level it is a parse, if no word remains.",
    "(up `(np ,(getr det) ,(getr noun)))",
    does=("return {v1} to the level above",),
)

SETR, PUSHR, TO = registers.ACTIONS["SETR"], stacks.ACTIONS["PUSHR"], control.ACTIONS["TO"]
GRAHAM = Dialect(
    "graham",
    "Graham's notation",
    Notation(),
    {arc_type.name: arc_type for arc_type in (CAT, DOWN, JUMP, UP)},
    # An arc's NEXT is run as a TO.
    {SETR.name: SETR, TO.name: TO, "WEIGHT": weights.ACTIONS["WEIGHT"]} | stacks.ACTIONS,
    terms=Terms(state="node", recurs="is gone down to from"),
    network_stub="\n(defnode {name}\n  (up nil))",
)

_DEFNODE = DefiningForm(
    Defines.STATE,
    "(defnode name arcs…)",
    "Defines a node, which is a state. Its arcs are tried in order.",
    ("graham",),
    "${1:name}\n  (${2:up nil})",
)
FORMS = {
    "DEFNODE": _DEFNODE,
    "DEF-ATN-NODE": _DEFNODE._replace(signature="(def-atn-node name arcs…)", snippet=""),
    "WITH-PARSES": DefiningForm(
        Defines.START,
        "(with-parses node sentence forms…)",
        "Names the node where parsing starts. The sentence and the forms are passed over.",
        ("graham",),
        "${1:node} '(${2:words})\n  (print parse)",
    ),
}

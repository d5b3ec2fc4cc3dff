"""Each type of arc, declared once for the front ends, the linter, hover and the manual."""

from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import ArcType, Handed, Label

WRD = ArcType(
    "WRD",
    Control.ACT,
    Label.WORDS,
    "(wrd words test action… destination)",
    "Taken when the current word is this word, or one of this list, and the test is true.",
    "(wrd (the a) t (setr det *) (to np:det))",
    asks="the word is {w1}",
)
CAT = ArcType(
    "CAT",
    Control.ACT,
    Label.CATEGORIES,
    "(cat categories test action… destination)",
    "Taken when the current word can be of this category, or one of this list, and the test is "
    "true. `*` is the word's root. Each matching sense is tried in turn.",
    "(cat adj t (addr adjectives *) (to np:det))",
    asks="the word is {c1}",
)
ROOT = ArcType(
    "ROOT",
    Control.ACT,
    Label.ROOTS,
    "(root roots test action… destination)",
    "Taken when the current word is a form of this root, or of one of this list, and the test is "
    "true. `*` is the root. Each matching sense is tried in turn.",
    "(root (be have) t (setr aux *) (to s:aux))",
    asks="the word is a form of {w1}",
)
PHRASE = ArcType(
    "PHRASE",
    Control.ACT,
    Label.PHRASE,
    "(phrase elements test action… destination)",
    "Taken when the next words match the elements and the test is true. An element is a word, a "
    "`{root}`, a `{.category}`, or a list of these, in which NIL makes it optional. `*` is the "
    "first word, and TO consumes the whole phrase.",
    "(phrase (please ({give} {show}) (me nil)) t (to s:request))",
    asks="the next words are {p1}",
)
PUSH = ArcType(
    "PUSH",
    Control.DESCEND,
    Label.STATE,
    "(push state test action… destination)",
    "If the test is true, runs the network that starts at the state, one level down. SENDRs and "
    "`(! …)` actions run first. When that level pops, `*` is its value and the other actions run.",
    "(push np: t (setr subj *) (to s:subj))",
    does=("parse a phrase from {n1}", "…"),
)
POP = ArcType(
    "POP",
    Control.POP,
    Label.VALUE,
    "(pop value [test] action…)",
    "If the test is true, runs the actions and returns the value to the level above. It is not "
    "taken while something held at this level is unused, nor at the top level while words remain.",
    "(pop (buildq (pp + +) prep np))",
    does=("…", "return {v1} to the level above"),
)
POP_FINALLY = POP._replace(
    name="POP!",
    is_final=True,
    signature="(pop! value [test] action…)",
    doc="As POP, but a later failure does not back up into this level for another result.",
    example="(pop! $date)",
    does=("…", "return {v1} to the level above, for good"),
)
TO = ArcType(
    "TO",
    Control.ADVANCE,
    Label.STATE,
    "(to state [test] action…)",
    "If the test is true, runs the actions, consumes the current word and goes to the state.",
    "(to s:skip t (addr ignored *))",
    does=("…", "consume the word", "put {v2} on the input", "go to {n1}"),
)
JUMP = ArcType(
    "JUMP",
    Control.STAY,
    Label.STATE,
    "(jump state [test] action…)",
    "If the test is true, runs the actions and goes to the state without consuming a word.",
    "(jump s:end (getf intransitive $verb))",
    does=("…", "go to {n1} without consuming a word"),
)
FAIL = ArcType(
    "FAIL",
    Control.FAIL,
    Label.FAILURE,
    "(fail where [test] action…)",
    "If the test is true, gives up and backtracks: from this STATE, from this PUSH, from the TOP, "
    "or from the latest entry of a named state.",
    "(fail push (not (cat prep)))",
    does=("…", "give up {f1}"),
)
VIR = ArcType(
    "VIR",
    Control.ACT,
    Label.HELD,
    "(vir category test action… destination)",
    "Takes an item of this category off the hold list, newest first, as if it stood here in the "
    "input. `*` is the item. `(category n)` accepts only items held at most n levels up.",
    "(vir np t (setr obj *) (to s:obj))",
    asks="{h1} is on the hold list",
    does=("take it off", "…"),
)
TST = ArcType(
    "TST",
    Control.ACT,
    Label.NAME,
    "(tst label test action… destination)",
    "Taken when the test is true. The label is only a note to the reader.",
    "(tst year (numberp *) (setr year *) (to date:end))",
)
DO = ArcType(
    "DO",
    Control.PREPARE,
    Label.NAME,
    "(do label test action…)",
    "If the test is true, runs the actions. Their changes hold for the later arcs of this state.",
    "(do defaults t (setr mood 'declarative))",
    does=("…", "try the next arc"),
)
AND = ArcType(
    "AND",
    Control.SEQUENCE,
    Label.ARCS,
    "(and arc…)",
    "Follows its arcs one after another. Each but the last advances as if by TO, and the last "
    "gives the destination.",
    "(and (wrd more t) (cat adj t (setr adj *) (to np:adj)))",
)
SELECT = ArcType(
    "SELECT",
    Control.CHOOSE,
    Label.ARCS,
    "(select arc…)",
    "Follows the first of its arcs that reaches its destination. If the parse fails later, the "
    "others are not tried.",
    "(select (wrd yes t (to s:yes)) (cat adv t (to s:adv)))",
)

MEM = WRD._replace(
    name="MEM",
    signature="(mem words test action… destination)",
    doc="Taken when the current word is one of this list and the test is true.",
    example="(mem (which that who) t (to rel/wh))",
)
SPOP = POP._replace(
    name="SPOP",
    signature="(spop value [test] action…)",
    doc="As POP. LUNAR used it to choose among places for a modifier; here each place is a parse.",
    example="(spop (buildq (pp + +) prep np) t)",
)

GATN_CAT = CAT._replace(
    signature="(cat category test action… destination)",
    doc="Taken when the front of the input buffer can be of this category and the test is true. "
    "`*` is the root, which replaces the word. Senses are tried from the last in the lexicon.",
    example="(cat n t (setr head *) (to np/end))",
)
GATN_PUSH = PUSH._replace(
    doc="If the test is true, runs the network that starts at the state, one level down. Leading "
    "SENDRs run first. The value popped goes into `*` and onto the input buffer, where TO consumes "
    "it and JUMP leaves it.",
    example="(push np t (setr subj *) (to s/subj))",
)
GATN_POP = POP._replace(signature="(pop form test action…)", example="(pop head t)")
GATN_JUMP = JUMP._replace(signature="(jump state test action…)", example="(jump s/end t)")
GATN_TO = TO._replace(
    label=Label.STATE_AND_FORM,
    signature="(to (state [form]) test action…)",
    doc="If the test is true, runs the actions, consumes the front of the input buffer and goes to "
    "the state. The form's value, or each element of it, goes onto the buffer.",
    example="(to (gen/end) t (addr string *))",
)
GATN_VIR = VIR._replace(
    doc="If the test is true, takes an item of this category off the hold list, newest first, into "
    "`*` and onto the input buffer. The test cannot see the item.",
    example="(vir adj t (addr adjectives *) (to np/adj))",
)
CALL = ArcType(
    "CALL",
    Control.DESCEND,
    Label.STATE,
    "(call state form test pre-action… register action… destination)",
    "If the test is true, replaces the front of the input buffer with the form's value and runs "
    "the network that starts at the state. Its result goes into the register, and the front item "
    "comes back; with `*` for a register, the result takes that item's place.",
    "(call gen-np (geta agent) t words (addr string words) (jump gen/verb))",
    hands_down=Handed.IN_FRONT,
    does=("run {n1} on {v2}", "put the result in {r3}", "…"),
)
RCALL = CALL._replace(
    name="RCALL",
    hands_down=Handed.ALONE,
    signature="(rcall state form test pre-action… register action… destination)",
    doc="As CALL, but the lower level sees only the form's value and need not use it all, and the "
    "input buffer comes back as it was.",
    example="(rcall gen-np (geta object) t words (addr string words) (to gen/end))",
    does=("run {n1} on {v2} alone", "put the result in {r3}", "…"),
)
GROUP = SELECT._replace(
    name="GROUP",
    signature="(group arc…)",
    doc="Follows the first of its arcs that applies. If the parse fails later, the others are not "
    "tried, though the arcs after the group are.",
    example='(group (wrd "." t (to s/end)) (jump s/end t))',
)


def _by_name(*types: ArcType) -> dict[str, ArcType]:
    return {arc_type.name: arc_type for arc_type in types}


PLANES_ARCS = _by_name(
    WRD, CAT, ROOT, PHRASE, PUSH, POP, POP_FINALLY, TO, JUMP, FAIL, VIR, TST, DO, AND, SELECT
)
WOODS_ARCS = PLANES_ARCS | _by_name(MEM, SPOP, GROUP)
GATN_ARCS = _by_name(
    WRD, GATN_CAT, TST, GATN_JUMP, GATN_TO, GATN_PUSH, GATN_POP, CALL, RCALL, GATN_VIR, GROUP
)
ALL_ARC_NAMES = frozenset(WOODS_ARCS | GATN_ARCS)

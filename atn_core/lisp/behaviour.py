"""The words in which operators and arc types declare what they do.

Everything that reasons about a grammar without running it asks these, and never a name.
"""

from enum import IntEnum, auto


class Control(IntEnum):
    """Where an arc, or an operator on an arc, sends the search."""

    ADVANCE = auto()  # to a state of this level, past the current word
    STAY = auto()  # to a state of this level, at the same word
    DESCEND = auto()  # through a network one level down, and then on with the arc
    POP = auto()
    FAIL = auto()
    # Only arcs:
    ACT = auto()  # wherever its actions say
    PREPARE = auto()  # nowhere; the later arcs of its state see what it changed
    SEQUENCE = auto()  # along its inner arcs in turn
    CHOOSE = auto()  # along the first of its inner arcs that arrives
    # Only operators:
    CHECK = auto()  # fails the arc unless its argument is true
    HAND_OVER = auto()  # down to a network, to pop what that pops; as DESCEND if a move follows
    MARK = auto()  # nowhere, but a later DESCEND may enter the state that it names
    SUSPEND = auto()  # wherever the arc goes, once all else has failed
    PARSE = auto()  # into a parse of its own


MOVES = frozenset({Control.ADVANCE, Control.STAY})
#: The state that one of these names is entered one level down.
DESCENTS = frozenset({Control.DESCEND, Control.HAND_OVER, Control.MARK})


class Logic(IntEnum):
    """How a call's result follows from its arguments. With none declared, it could be any way."""

    REMARK = auto()  # it does nothing
    SEQUENCE = auto()  # each argument in turn, for the value of the last
    BEFORE_DESCENT = auto()  # a SEQUENCE, which a descending arc runs first
    ALL = auto()  # AND
    ANY = auto()  # OR
    NONE = auto()  # true if no argument is
    IF = auto()
    WHEN = auto()
    UNLESS = auto()
    COND = auto()
    CONSTRUCTS = auto()  # a list that begins with the first argument
    APPENDS = auto()  # NIL only if every argument is
    SEES_HEAD = auto()  # it looks at an atom, or at a list's first element, and no further
    READS = auto()  # the contents of the register named
    IS_EMPTY = auto()  # whether the register named holds NIL
    STORES = auto()  # the register named gets the value
    ADDS = auto()  # the register named gets the value as one more element
    STORES_CHANGED = auto()  # the register named gets something made from the value
    ASSIGNS = auto()  # nothing persists but the change to the places named
    PUTS_PROPERTY = auto()  # it defines a function only under one of MacLisp's indicators
    TESTS_TYPES = auto()  # it calls a function only where a type in the call says SATISFIES
    PRINTS_UNLESS_NIL = auto()  # with NIL for its first argument, it only gives the text
    EVALUATES = auto()  # that of the form that its argument gives
    APPLIES = auto()  # that of the function that its first argument gives
    CATCHES = auto()  # NIL if its arguments go wrong
    DECLARES = auto()  # its arguments are declarations
    WEIGHS = auto()  # as an arc's own action it is never run, but gives the arc a weight
    DEFINES_WORDS = auto()  # it adds to the lexicon


SEQUENCES = frozenset({Logic.SEQUENCE, Logic.BEFORE_DESCENT})
CONDITIONALS = frozenset({Logic.IF, Logic.WHEN, Logic.UNLESS, Logic.COND})

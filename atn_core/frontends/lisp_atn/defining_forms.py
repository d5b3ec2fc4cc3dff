"""The defining forms, declared once for reading, formatting, the editor and the manual."""

from atn_core.frontends.front_end import Defines, DefiningForm

_STATE = "${1:name}\n  (${2:pop t})"
_INTERRUPT = DefiningForm(
    Defines.INTERRUPT,
    "(definterrupt words function)",
    "Calls the function whenever the input advances to one of these words.",
    ("planes",),
    "${1:word} ${2:function}",
)

DEFINING_FORMS = {
    "DEFATN": DefiningForm(
        Defines.NETWORK,
        "(defatn name states…)",
        "Defines a network, entered at its first state. `(default-arcs arc…)` are tried in each "
        "of its states, and `(default-registers (name value)…)` are set when it is pushed to.",
        ("planes",),
        "${1:name}\n  ((${2:state}\n     (${3:pop t})))",
    ),
    "DEFSTATE": DefiningForm(
        Defines.STATE,
        "(defstate name arcs…)",
        "Defines a state. Its arcs are tried in order.",
        ("planes",),
        _STATE,
    ),
    "DS": DefiningForm(
        Defines.STATE,
        "(ds name arcs…)",
        "Defines a state. Its arcs are tried in order.",
        ("ant",),
        _STATE,
    ),
    "DEFARC": DefiningForm(
        Defines.ARC,
        "(defarc name arc)",
        "Names an arc, so that states can share it. With no destination, it returns to the state "
        "that it left.",
        ("planes",),
        "${1:name} (${2:arc})",
    ),
    "DEFINTERRUPT": _INTERRUPT,
    "DEFINTERUPT": _INTERRUPT._replace(dialects=()),
    "DEFW": DefiningForm(
        Defines.ENTRY,
        "(defw word properties…)",
        "Defines a word, with a paradigm or a root for each category: `(defw plane n -s)`.",
        ("planes", "woods"),
        "${1:word} ${2:n} ${3:-s}",
    ),
    "DEFP": DefiningForm(
        Defines.ENTRY,
        "(defp phrase word)",
        "Lets a phrase be read as one word.",
        ("planes",),
        "(${1:words}) ${2:word}",
    ),
    "DEFSUB": DefiningForm(
        Defines.ENTRY,
        "(defsub word phrase)",
        "Lets a word be read as a phrase.",
        ("planes",),
        "${1:word} (${2:words})",
    ),
    "DEFGUESS": DefiningForm(
        Defines.ENTRY,
        "(defguess sign properties…)",
        "Gives senses to the unknown words that have this sign: `(defguess (suffix ly) adv *)`.",
    ),
    "DW": DefiningForm(
        Defines.ENTRY,
        "(dw word categories [features] [root])",
        "Defines a word.",
        ("ant",),
        "${1:word} (${2:noun})",
    ),
    "LOADDIC": DefiningForm(
        Defines.LEXICON_FILE, "(loaddic name [extension])", "Names a lexicon file beside this one."
    ),
    "LOADDICT": DefiningForm(
        Defines.LISTED_ENTRIES, "(loaddict entries)", "Defines each word of a quoted list."
    ),
    "DEFINENETWORK": DefiningForm(
        Defines.LISTED_STATES, "(definenetwork states)", "Defines each state of a quoted list."
    ),
    "DEFINEG": DefiningForm(
        Defines.STATE_OR_STATES, "(defineg states…)", "Defines states, as in LUNAR."
    ),
    "DEFINEG-GRAMMAR": DefiningForm(
        Defines.STATES, "(defineg-grammar states…)", "Defines states, as in LUNAR."
    ),
    "^^": DefiningForm(
        Defines.CODE, "(^^ forms…)", "Runs Lisp when the grammar is loaded.", ("gatn",), "${1:form}"
    ),
}

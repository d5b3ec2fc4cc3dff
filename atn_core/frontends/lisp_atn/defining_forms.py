"""The defining forms, which front ends read and no evaluator runs, as an editor offers them."""

from typing import NamedTuple


class TopLevelForm(NamedTuple):
    signature: str
    doc: str
    #: The dialects in which completion offers it. Any dialect reads it.
    dialects: tuple[str, ...] = ()
    #: What follows its name, with `${n:…}` for each thing to fill in.
    snippet: str = ""


_STATE = "${1:name}\n  (${2:pop t})"
_INTERRUPT = TopLevelForm(
    "(definterrupt words function)",
    "Calls the function whenever the input advances to one of these words.",
    ("planes",),
    "${1:word} ${2:function}",
)

TOP_LEVEL = {
    "DEFATN": TopLevelForm(
        "(defatn name states…)",
        "Defines a network, entered at its first state. `(default-arcs arc…)` are tried in each "
        "of its states, and `(default-registers (name value)…)` are set when it is pushed to.",
        ("planes",),
        "${1:name}\n  ((${2:state}\n     (${3:pop t})))",
    ),
    "DEFSTATE": TopLevelForm(
        "(defstate name arcs…)",
        "Defines a state. Its arcs are tried in order.",
        ("planes",),
        _STATE,
    ),
    "DS": TopLevelForm(
        "(ds name arcs…)", "Defines a state. Its arcs are tried in order.", ("ant",), _STATE
    ),
    "DEFARC": TopLevelForm(
        "(defarc name arc)",
        "Names an arc, so that states can share it. With no destination, it returns to the state "
        "that it left.",
        ("planes",),
        "${1:name} (${2:arc})",
    ),
    "DEFINTERRUPT": _INTERRUPT,
    "DEFINTERUPT": _INTERRUPT._replace(dialects=()),
    "DEFW": TopLevelForm(
        "(defw word properties…)",
        "Defines a word, with a paradigm or a root for each category: `(defw plane n -s)`.",
        ("planes", "woods"),
        "${1:word} ${2:n} ${3:-s}",
    ),
    "DEFP": TopLevelForm(
        "(defp phrase word)",
        "Lets a phrase be read as one word.",
        ("planes",),
        "(${1:words}) ${2:word}",
    ),
    "DEFSUB": TopLevelForm(
        "(defsub word phrase)",
        "Lets a word be read as a phrase.",
        ("planes",),
        "${1:word} (${2:words})",
    ),
    "DW": TopLevelForm(
        "(dw word categories [features] [root])",
        "Defines a word.",
        ("ant",),
        "${1:word} (${2:noun})",
    ),
    "LOADDIC": TopLevelForm("(loaddic name [extension])", "Names a lexicon file beside this one."),
    "DEFINENETWORK": TopLevelForm("(definenetwork states)", "Defines each state of a quoted list."),
    "DEFINEG": TopLevelForm("(defineg states…)", "Defines states, as in LUNAR."),
    "DEFINEG-GRAMMAR": TopLevelForm("(defineg-grammar states…)", "Defines states, as in LUNAR."),
    "^^": TopLevelForm(
        "(^^ forms…)", "Runs Lisp when the grammar is loaded.", ("gatn",), "${1:form}"
    ),
}

"""Defining words while a grammar runs. At the top level of a file these are read, not run."""

from atn_core.engine.runtime import Runtime
from atn_core.engine.word_properties import define_words
from atn_core.lexicon import formats
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Value, elements

ACTIONS = Table()


@ACTIONS.special(
    "defw", "word:datum properties:datum...", Effect.PERSISTS, logic=Logic.DEFINES_WORDS
)
def defw(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Adds to a word's entry: categories with their values, FEATURES, SUBSTITUTE or COMPOUNDS.

    `(defw ship n -s v s-ed features (transitive))`
    """
    define_words(lisp, [formats.planes_entry(forms)])
    return forms[0]


@ACTIONS.function("definword defineword", Effect.PERSISTS, logic=Logic.DEFINES_WORDS)
def definword(lisp: Runtime, word: Value, definition: Value) -> Value:
    """Adds to a word's entry. As DEFW, but with its arguments evaluated.

    `(definword 'fly '(v * n -es))`
    """
    return defw(lisp, [word, *elements(definition)], None)


@ACTIONS.special("defp", "phrase:datum word:datum", Effect.PERSISTS)
def defp(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Lets a phrase be read as one word. A list inside the phrase gives alternatives.

    If the parse fails, the words are tried one by one.

    `(defp (how (much many)) howmuch)`
    """
    define_words(lisp, formats.compound_entries(forms))
    return forms[1]


@ACTIONS.function("definephrase defphrase", Effect.PERSISTS)
def definephrase(lisp: Runtime, phrase: Value, word: Value) -> Value:
    """Lets a phrase be read as one word. As DEFP, but with its arguments evaluated.

    `(definephrase '(how (much many)) 'howmuch)`
    """
    return defp(lisp, [phrase, word], None)


@ACTIONS.special("defsub", "word:datum phrase:datum", Effect.PERSISTS)
def defsub(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Lets a word be read as another word, as a list of words, or with NIL as nothing.

    If the parse fails, the word itself is tried.

    `(defsub don't (do not))`
    """
    define_words(lisp, [formats.substitute_entry(forms)])
    return forms[0]


@ACTIONS.function("defsubstitute", Effect.PERSISTS)
def defsubstitute(lisp: Runtime, word: Value, phrase: Value) -> Value:
    """Lets a word be read as a phrase. As DEFSUB, but with its arguments evaluated.

    `(defsubstitute 'aircraft 'plane)`
    """
    return defsub(lisp, [word, phrase], None)


@ACTIONS.special(
    "dw",
    "word:datum categories:datum [features:datum] [root:datum]",
    Effect.PERSISTS,
    logic=Logic.DEFINES_WORDS,
)
def dw(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a word in ANT's way: a category or a list of them, then perhaps features and a root.

    `(dw women n (plural) woman)`
    """
    define_words(lisp, [formats.ant_entry(forms)])
    return forms[0]


@ACTIONS.function("loaddict", Effect.PERSISTS, logic=Logic.DEFINES_WORDS)
def loaddict(lisp: Runtime, entries: Value) -> Value:
    """Defines each `(word categories [features] [root])` of a list, as DW does.

    `(loaddict '((a det) (ate v (transitive) eat)))`
    """
    define_words(lisp, [formats.ant_entry(elements(entry)) for entry in elements(entries)])
    return entries

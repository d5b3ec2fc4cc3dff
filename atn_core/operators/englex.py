"""The functions with which a GATN grammar inflects words and consults the lexicon."""

from atn_core.base.casing import downcase
from atn_core.base.errors import LispError
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.formats import SING, feature_name, word_text
from atn_core.lexicon.generation import Inflector
from atn_core.lisp.operator import Effect, NamedFeature, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Symbol, Value, make_list, one_or_many, sym
from atn_core.operators.gatn import first_atom, listed_feature
from atn_core.semnet.network import Node
from atn_core.syntax.atoms import fold

ACTIONS = Table()
_SUBJECT = sym("*SUBJ*")


def _word(lisp: Runtime, value: Value, asker: str) -> str:
    """A set of nodes stands for its first, and a symbol for the word as the lexicon spells it."""
    atom = first_atom(lisp, value)
    if atom is None or atom == "":
        raise LispError(f"{asker} needs a word, not {brief(value)}")
    text = atom.name if isinstance(atom, Node) else word_text(atom)
    if not lisp.lexicon.keeps_case:
        return downcase(text)
    is_folded = (
        not isinstance(atom, str) and text.isupper() and not lisp.lexicon.lookup(text).is_known
    )
    is_known = lisp.lexicon.lookup(downcase(text)).is_known
    return downcase(text) if is_folded and (type(atom) is Symbol or is_known) else text


def _as_word(lisp: Runtime, text: str) -> Value:
    return text if lisp.lexicon.keeps_case else sym(fold(text))


@ACTIONS.function("wordize wrdize", Effect.LOOKS)
def wordize(lisp: Runtime, number: Value, word: Value) -> Value:
    """A noun as a string: its root if the number is SING or NIL, and otherwise its plural.

    Under the paper's SNePS, this and VERBIZE give symbols.

    `(wordize 'plur "man")` gives `"men"`
    """
    is_plural = number is not None and number is not SING
    return _as_word(lisp, Inflector(lisp.lexicon).noun(_word(lisp, word, "WORDIZE"), is_plural))


@ACTIONS.function("verbize", Effect.LOOKS)
def verbize(lisp: Runtime, *specs_and_verb: Value) -> Value:
    """A verb group as a list of strings. Specs come first, then any modals, then the verb.

    With no specs it is present, singular, third person and active. The specs are PAST, FUTURE,
    PLUR, P1, P2, PASS, PROG, PERF, NEG, IMP, INF, GND and INT.

    `(verbize 'past 'pass "see")` gives `("was" "seen")`
    """
    *before, verb = specs_and_verb or [None]
    words = [_word(lisp, item, "VERBIZE") for item in before if item is not None]
    subject = word_text(lisp.globals.get(_SUBJECT) or _SUBJECT)
    group = Inflector(lisp.lexicon).verb_group(words, _word(lisp, verb, "VERBIZE"), subject)
    return make_list([_as_word(lisp, word) for word in group])


@ACTIONS.function("verbize-y", Effect.LOOKS)
def verbize_y(lisp: Runtime, specs: Value, verbs: Value) -> Value:
    """As VERBIZE, given a list of specs, and a list of the verb and then its modals outwards."""
    return verbize(lisp, *one_or_many(specs), *reversed(one_or_many(verbs)))


@ACTIONS.special("verbthread", "specs-and-verb:datum...", Effect.LOOKS)
def verbthread(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As VERBIZE, without evaluating its arguments."""
    return verbize(lisp, *forms)


@ACTIONS.function("lookup-lexical-feature", Effect.LOOKS)
def lookup_lexical_feature(lisp: Runtime, feature: NamedFeature, word: Value) -> Value:
    """As GETF of a word, with the feature evaluated."""
    return listed_feature(lisp, lisp.lexicon.lookup_value(word), feature_name(feature))

"""Tests of the current word and of the lexicon."""

from collections.abc import Sequence

from atn_core.engine.matching import is_one_of, senses_in, senses_with_root
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.formats import feature_name, read_features
from atn_core.lexicon.lexicon import Lexeme
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Effect, IsVariable, Operators, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    QUOTE,
    STAR,
    Cons,
    Symbol,
    Value,
    is_keyword,
    make_list,
    one_or_many,
    truth,
    unquoted,
)

ACTIONS = Table()
FEATURE_VALUE = "the word's {n1}|the {n1} of {v2}"
HAS_FEATURE = "the word <has/lacks> the feature {n1}|{v2} <has/lacks> the feature {n1}"


def is_getr(operators: Operators, form: Value) -> bool:
    is_call = type(form) is Cons and type(form.car) is Symbol
    operator = operators.get(form.car.name) if is_call else None
    return operator is not None and operator.logic is Logic.READS


def _listed(lisp: Runtime, form: Value, scope: Scope | None) -> list[Value]:
    return one_or_many(
        lisp.evaluate(form, scope) if is_getr(lisp.operators, form) else unquoted(form)
    )


@ACTIONS.special(
    "wrd",
    "words:words [where:read]",
    Effect.LOOKS | Effect.SEES_WORD | Effect.SEES_STAR,
    asks="the word <is/is not> {w1}",
)
def wrd(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the current word is this word, or one of this list.

    Woods's second argument tests a register, or the value of a form, instead.

    `(wrd (which that who))`
    """
    words, where = _listed(lisp, forms[0], scope), forms[1] if forms[1:] else None
    if where is None or where is STAR:
        return truth(is_one_of(lisp.path.star, words) or is_one_of(lisp.path.word.value, words))
    word = lisp.register(where) if type(where) is Symbol else lisp.evaluate(where, scope)
    return truth(is_one_of(word, words))


@ACTIONS.special(
    "cat",
    "categories:categories [word]",
    Effect.LOOKS | Effect.SEES_WORD,
    asks="the word <is/is not> {c1}|{v2} <is/is not> {c1}",
)
def cat(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the current word, or the word given, can be of this category or one of this list.

    `(push pp: (cat prep) …)`
    """
    categories = _listed(lisp, forms[0], scope)
    if len(forms) == 1:
        return truth(senses_in(lisp.path.word, categories))
    senses = lisp.lexicon.lookup_value(lisp.evaluate(forms[1], scope)).by_category
    return truth(any(category in senses for category in categories))


@ACTIONS.special(
    "root",
    "roots:roots [category:categories]",
    Effect.LOOKS | Effect.SEES_WORD,
    asks="the word <is/is not> a form of {w1}",
)
def root(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the current word has this root, or one of this list, perhaps under one category.

    Given a register, as in `(root $verb)`, it gives the root of the word there.

    `(root (be have))`
    """
    if is_getr(lisp.operators, forms[0]):
        return root_of(lisp, lisp.evaluate(forms[0], scope))
    senses = senses_with_root(lisp.path.word, _listed(lisp, forms[0], scope))
    categories = _listed(lisp, forms[1], scope) if forms[1:] else None
    return truth(any(not categories or (s and s.category in categories) for s in senses))


def root_of(lisp: Runtime, word: Value) -> Value:
    senses = lisp.lexicon.lookup_value(word).senses
    return senses[0].root if senses else word


def means_feature(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    """Lisp's GETF takes a property list, which is a variable or a call, and then a key."""
    if len(forms) != 2:
        return len(forms) < 2
    first, second = forms
    if type(first) is Cons:
        return first.car is QUOTE and type(unquoted(first)) is Symbol
    is_about_word = second is STAR or is_getr(operators, second)
    return not is_keyword(second) and (
        is_about_word or (first is not None and not is_variable(first))
    )


@ACTIONS.special(
    "getf",
    "feature:feature [word]",
    Effect.LOOKS | Effect.SEES_WORD,
    claims=means_feature,
    gives=FEATURE_VALUE,
    asks=HAS_FEATURE,
)
@ACTIONS.special(
    "getfeat",
    "feature:feature [word]",
    Effect.LOOKS | Effect.SEES_WORD,
    gives=FEATURE_VALUE,
    asks=HAS_FEATURE,
)
def getf(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The value of a feature of the current word or of the word given; NIL if it has none.

    On a CAT or ROOT arc it looks at the sense chosen, and on a VIR arc at the features held.

    `(getf transitive $verb)`
    """
    name = feature_name(unquoted(forms[0]))
    if forms[1:] and not (forms[1] is STAR and lisp.path.sense):
        return feature_of(lisp.lexicon.lookup_value(lisp.evaluate(forms[1], scope)), name)
    path = lisp.path
    if path.sense:
        return path.sense.features.get(name)
    if path.held:
        is_listed = type(path.held.features) in (Cons, Symbol)
        return read_features(path.held.features).get(name) if is_listed else None
    return feature_of(path.word.lexeme, name)


def feature_of(lexeme: Lexeme, name: Symbol, category: Value = None) -> Value:
    """From the first sense that has it."""
    for sense in lexeme.senses if category is None else lexeme.by_category.get(category, ()):
        if (value := sense.features.get(name)) is not None:
            return value
    return lexeme.features.get(name) if category is None else None


@ACTIONS.special(
    "checkf",
    "feature:feature word [category:categories]",
    Effect.LOOKS,
    gives=FEATURE_VALUE,
    asks=HAS_FEATURE,
)
def checkf(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The value of a feature of any word, perhaps taken under one category.

    `(checkf transitive $verb 'v)`
    """
    lexeme = lisp.lexicon.lookup_value(lisp.evaluate(forms[1], scope))
    category = unquoted(forms[2]) if forms[2:] else None
    return feature_of(lexeme, feature_name(unquoted(forms[0])), category)


@ACTIONS.function("nextwrd", Effect.LOOKS | Effect.SEES_AHEAD, gives="the next word")
def nextwrd(lisp: Runtime) -> Value:
    """The word after the current one, as typed; NIL if there is none.

    `(wrd more (eq (nextwrd) 'than) (to comparison))`
    """
    following = lisp.path.word.next
    return following[-1].value if following else None


@ACTIONS.function("nextwrds", Effect.LOOKS | Effect.SEES_AHEAD)
def nextwrds(lisp: Runtime) -> Value:
    """Each reading of the next word: compounds, substitutes, then the word itself.

    `(member 'howmuch (nextwrds))`
    """
    return make_list([word.value for word in lisp.path.word.next if word.next])


@ACTIONS.function("lastwrd", Effect.LOOKS | Effect.SEES_BACK, gives="the previous word")
def lastwrd(lisp: Runtime) -> Value:
    """The word before the current one; NIL at the start.

    `(cat n (eq (lastwrd) 'the) (to np:n))`
    """
    return lisp.path.word.previous


@ACTIONS.function("input-mark", Effect.LOOKS | Effect.SEES_WORD)
def input_mark(lisp: Runtime) -> Value:
    """A number that stays the same until a word is consumed. Use it to guard a loop."""
    word = lisp.path.word
    position, sharing = word.position, 0
    # A substitute of several words gives them all one position.
    while word.next and (word := word.next[-1]).position == position:
        sharing += 1
    return position * 1000 - sharing

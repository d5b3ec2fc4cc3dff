"""How the ATN operators are written out in Python. Each rule mirrors one in `actions`."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from atn_core.compiler.expressions import (
    Rule,
    Test,
    Translator,
    is_constant,
    joined_tests,
    list_of,
    negation,
    truthy,
)
from atn_core.compiler.source import UntranslatableError
from atn_core.engine.runtime import PARSE_TREES
from atn_core.lexicon.formats import feature_name
from atn_core.lisp.values import STAR, Cons, Symbol, Value, cells, one_or_many, unquoted
from atn_core.operators import ant_and_woods, buildq, gatn, registers, stacks, words

#: Gives the key to store under, and the value.
Store = Callable[[Translator, list[Value]], tuple[str, str]]
VALUES: dict[object, Rule] = {}
TESTS: dict[object, Rule] = {}
STORES: dict[object, Store] = {}
#: For SENDR, which is translated only where it comes straight before a descent.
SENDS: dict[object, Store] = {}


def _rule(*operators: object) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        VALUES.update(dict.fromkeys(operators, rule))
        return rule

    return register


def _name(form: Value) -> Symbol:
    name = unquoted(form)
    if type(name) is not Symbol:
        raise UntranslatableError
    return name


def _key(to: Translator, form: Value) -> str:
    if _name(form) is STAR or _name(form).name == "LEX":
        raise UntranslatableError
    return to.unit.literal(_name(form))


def lifted_key(to: Translator, register: Symbol) -> str:
    """A lifted value waits among the registers, under the register's name and a level."""
    return to.unit.constant("up", f"({to.unit.literal(register)}, 1)")


def _value_or_own(to: Translator, forms: list[Value]) -> str:
    if len(forms) > 2:
        raise UntranslatableError
    return to.value(forms[1]) if forms[1:] else to.register(_name(forms[0]))


def _adding(value_of: Rule, pattern: str) -> Store:
    def store(to: Translator, forms: list[Value]) -> tuple[str, str]:
        writes = to.place.writes
        value, old = value_of(to, forms[1:]), to.register(_name(forms[0]))
        if to.place.writes == writes:
            return _key(to, forms[0]), pattern.format(old=old, new=value)
        # The value may set this very register, so it is worked out before that is read.
        name, binding = to.once(value)
        return _key(to, forms[0]), to.sequence([binding, pattern.format(old=old, new=name)])

    return store


def _stacking(to: Translator, forms: list[Value]) -> tuple[str, str]:
    writes, key, value = to.place.writes, _key(to, forms[0]), to.value(forms[1])
    if to.place.writes != writes:
        raise UntranslatableError
    return key, f"stacked({value}, {to.place.need('registers')}, {key})"


def _one_value(to: Translator, forms: list[Value]) -> str:
    return to.value(forms[0])


def stored(to: Translator, code: str) -> str:
    """A value as GATN keeps it."""
    if (is_constant(code) and "__list" not in code) or code == "sense.root":
        return code
    name, binding = to.once(code)
    trees = f"variables[{to.unit.literal(PARSE_TREES)}]"
    return f"({name} if type({binding}) is not Cons or {trees} else stored(lisp, {name}))"


def _gatn_values(to: Translator, forms: list[Value]) -> str:
    values = [to.value(form, is_form=True) for form in forms]
    return stored(to, values[0] if len(values) == 1 else list_of(values))


def _gatn_passed(to: Translator, forms: list[Value]) -> str:
    return (
        f"unwrapped({_gatn_values(to, forms[1:]) if forms[1:] else to.register(_name(forms[0]))})"
    )


STORES.update(
    {
        registers.setr: lambda to, forms: (_key(to, forms[0]), to.value(forms[1])),
        registers.setrq: lambda to, forms: (_key(to, forms[0]), to.unit.quoted(forms[1])),
        registers.addr: _adding(_one_value, "added_right(lisp, {old}, {new})"),
        registers.addl: _adding(_one_value, "added_left({old}, {new})"),
        registers.liftr: lambda to, forms: (
            lifted_key(to, _name(forms[0])),
            _value_or_own(to, forms),
        ),
        stacks.pushr: _stacking,
        gatn.setr: lambda to, forms: (_key(to, forms[0]), _gatn_values(to, forms[1:])),
        gatn.addr: _adding(_gatn_values, "joined(lisp, {old}, {new}, True)"),
        gatn.addl: _adding(_gatn_values, "joined(lisp, {old}, {new}, False)"),
        gatn.liftr: lambda to, forms: (lifted_key(to, _name(forms[0])), _gatn_passed(to, forms)),
    }
)
SENDS.update(
    {
        registers.sendr: lambda to, forms: (_key(to, forms[0]), _value_or_own(to, forms)),
        registers.sendrq: lambda to, forms: (_key(to, forms[0]), to.unit.quoted(forms[1])),
        gatn.sendr: lambda to, forms: (_key(to, forms[0]), _gatn_passed(to, forms)),
    }
)


def _storing(operator: object) -> Rule:
    def rule(to: Translator, forms: list[Value]) -> str:
        key, value = STORES[operator](to, forms)
        return f"put({to.place.to_write()}, {key}, {value})"

    return rule


VALUES.update({operator: _storing(operator) for operator in STORES})
VALUES[stacks.pushr] = lambda to, forms: f"unstacked({_storing(stacks.pushr)(to, forms)})"


@_rule(registers.getr)
def _getr(to: Translator, forms: list[Value]) -> str:
    return "" if forms[1:] else to.register(_name(forms[0]))


@_rule(stacks.getr)
def _top_of_stack(to: Translator, forms: list[Value]) -> str:
    return f"unstacked({to.place.need('registers')}.get({_key(to, forms[0])}))"


@_rule(registers.nullr)
def _nullr(to: Translator, forms: list[Value]) -> str:
    if forms[1:]:
        return ""
    unset = "" if to.runtime.dialect.nullr_when_unset else ", T"
    return Test(f"{to.place.need('registers')}.get({_key(to, forms[0])}{unset}) is None")


@_rule(gatn.nullr)
def _gatn_nullr(to: Translator, forms: list[Value]) -> str:
    return negation(truthy(to.register(forms[0]))) if type(forms[0]) is Symbol else ""


def _held(to: Translator, category: Value, value: str, features: Value = None) -> str:
    is_named = type(category) is Cons and type(unquoted(category)) is Symbol
    if not is_named or not is_constant(listed := to.value(features)):
        raise UntranslatableError
    return f"Held({to.value(category)}, {value}, {listed}, level[3])"


def _woods_held(to: Translator, forms: list[Value]) -> str:
    if len(forms) != 2:
        raise UntranslatableError
    return _held(to, forms[0], to.value(forms[1]))


#: For HOLD: the item that it adds to the hold list.
HOLDS: dict[object, Rule] = {
    registers.hold: lambda to, forms: _held(to, [*forms, None][1], to.value(forms[0]), *forms[2:]),
    ant_and_woods.woods_hold: _woods_held,
    gatn.hold: lambda to, forms: _held(to, forms[0], f"as_held(lisp, {to.value(forms[1], True)})"),
}


@_rule(ant_and_woods.nor)
def _nor(to: Translator, forms: list[Value]) -> str:
    return negation(joined_tests("or", [to.test(form) for form in forms]))


def _listed(to: Translator, form: Value) -> list[Value]:
    if words.is_getr(to.runtime.operators, form):
        raise UntranslatableError
    return one_or_many(unquoted(form))


def word_set(to: Translator, listed: list[Value]) -> str:
    return to.unit.constant("words", f"Words({to.unit.literals(listed)})")


def in_categories(to: Translator, categories: list[Value], senses: str) -> Test:
    if len(categories) == 1:
        return Test(f"{to.unit.literal(categories[0])} in {senses}")
    wanted = to.unit.constant("categories", f"frozenset([{to.unit.literals(categories)}])")
    return Test(f"not {wanted}.isdisjoint({senses})")


@_rule(words.wrd)
def _wrd(to: Translator, forms: list[Value]) -> str:
    wanted, where = word_set(to, _listed(to, forms[0])), forms[1] if forms[1:] else None
    if where is None or where is STAR:
        tested = dict.fromkeys([to.place.need("star"), f"{to.place.need('word')}.value"])
        return joined_tests("or", [f"{wanted}[{each}]" for each in tested])
    return Test(f"{wanted}[{to.register(where) if type(where) is Symbol else to.value(where)}]")


@_rule(words.cat)
def _cat(to: Translator, forms: list[Value]) -> str:
    senses = (
        f"lookup({to.value(forms[1])}).by_category"
        if forms[1:]
        else f"{to.place.need('word')}.senses"
    )
    return in_categories(to, _listed(to, forms[0]), senses)


@_rule(words.root)
def _root(to: Translator, forms: list[Value]) -> str:
    roots = to.unit.constant("roots", f"[{to.unit.literals(_listed(to, forms[0]))}]")
    return "" if forms[1:] else Test(f"len(senses_with_root({to.place.need('word')}, {roots})) > 0")


def _by_sense(to: Translator, with_sense: str, without: Callable[[], str]) -> str:
    sense = to.place.need("sense")
    if to.place.sense_is_sure:
        return with_sense
    return without() if sense == "None" else f"({with_sense} if sense else {without()})"


@_rule(words.getf)
def _getf(to: Translator, forms: list[Value]) -> str:
    name = to.unit.literal(feature_name(_name(forms[0])))

    def looked_up() -> str:
        lexeme = f"lookup({to.value(forms[1])})" if forms[1:] else f"{to.place.need('word')}.lexeme"
        return f"feature_of({lexeme}, {name})"

    if forms[1:] and forms[1] is not STAR:
        return looked_up()
    return _by_sense(to, f"sense.features.get({name})", looked_up)


@_rule(gatn.getf)
def _gatn_getf(to: Translator, forms: list[Value]) -> str:
    name = to.unit.literal(feature_name(_name(forms[0])))
    if forms[1:]:
        return f"listed_feature(lisp, lookup({to.value(forms[1], is_form=True)}), {name})"
    with_sense = f"sense_feature(lisp, sense, {name})"
    return _by_sense(
        to, with_sense, lambda: f"listed_feature(lisp, {to.place.need('word')}.lexeme, {name})"
    )


@_rule(words.checkf)
def _checkf(to: Translator, forms: list[Value]) -> str:
    name = to.unit.literal(feature_name(_name(forms[0])))
    category = f", {to.unit.literal(_name(forms[2]))}" if forms[2:] else ""
    return f"feature_of(lookup({to.value(forms[1])}), {name}{category})"


@_rule(words.lastwrd)
def _lastwrd(to: Translator, forms: list[Value]) -> str:
    return f"{to.place.need('word')}.previous"


@_rule(words.nextwrd)
def _nextwrd(to: Translator, forms: list[Value]) -> str:
    word = to.place.need("word")
    return f"({word}.next[-1].value if {word}.next else None)"


@_rule(gatn.overlap)
def _overlap(to: Translator, forms: list[Value]) -> str:
    return f"common(lisp, {', '.join([to.value(form, is_form=True) for form in forms])})"


def _overlaps(to: Translator, forms: list[Value]) -> str:
    first, second = [to.value(form, is_form=True) for form in forms]
    constant = forms[1] if second == "T" else unquoted(forms[1]) if is_constant(second) else None
    if type(constant) is not Symbol:
        return truthy(f"common(lisp, {first}, {second})")
    name, binding = to.once(first)
    by_name = f"{word_set(to, [constant])}[{name}]"
    in_general = f"{name} is not None and common(lisp, {name}, {second}) is not None"
    return Test(f"({by_name} if type({binding}) is type(T) else {in_general})")


TESTS[gatn.overlap] = _overlaps
VALUES[gatn.disjoint] = lambda to, forms: negation(_overlaps(to, forms))


@_rule(buildq.buildq)
def _buildq(to: Translator, forms: list[Value]) -> str:
    return _build(to, forms[0], iter(forms[1:]))


def _build(to: Translator, template: Value, fillers: Iterator[Value]) -> str:
    if type(template) is not Cons:
        return _fill(to, template, fillers)
    pairs = list(cells(template))
    if template.car is not buildq.APPEND:
        items = [_build(to, pair.car, fillers) for pair in pairs]
        return list_of(items, _fill(to, pairs[-1].cdr, fillers))
    if pairs[-1].cdr is not None:
        raise UntranslatableError
    parts = [pair.car for pair in pairs[1:]]
    if to.language.changes_lists or len(parts) > 12:
        return f"appended(lisp, [{', '.join([_build(to, part, fillers) for part in parts])}])"
    return _appended(to, parts, fillers)


def _appended(to: Translator, parts: list[Value], fillers: Iterator[Value]) -> str:
    """A part that is written out as a list is built in place, instead of being built and copied."""
    if not parts:
        return "None"
    part = parts[0]
    pairs = list(cells(part))
    if pairs and pairs[-1].cdr is None and part.car is not buildq.APPEND:
        items = [_build(to, pair.car, fillers) for pair in pairs]
        return list_of(items, _appended(to, parts[1:], fillers))
    return f"spliced(budget, {_build(to, part, fillers)}, {_appended(to, parts[1:], fillers)})"


def _fill(to: Translator, mark: Value, fillers: Iterator[Value]) -> str:
    is_bare = to.runtime.dialect.bare_registers
    if mark in buildq.STARS:
        return to.place.need("star")
    if mark is not buildq.PLUS and (mark is not buildq.HASH or is_bare):
        return to.unit.literal(mark)
    for filler in fillers:
        if mark is buildq.PLUS and type(filler) is Symbol and not is_bare:
            return to.register(filler)
        return to.value(filler, is_form=True)
    raise UntranslatableError

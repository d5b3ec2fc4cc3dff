"""Lambda lists, of functions and of macros: taking one apart, and binding arguments to it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget
from atn_core.lisp.binding import Binder
from atn_core.lisp.objects import ConditionError
from atn_core.lisp.operator import count_message
from atn_core.lisp.printer import brief
from atn_core.lisp.values import (
    Cons,
    Symbol,
    Value,
    cells,
    cons,
    elements,
    make_list,
    one_or_many,
    sym,
    truth,
)

#: Where a MacLisp lexpr, which has one name for a lambda list, keeps its arguments in a scope.
LEXPR_ARGUMENTS = ("arguments", None)
_ALLOW_OTHER_KEYS = sym(":ALLOW-OTHER-KEYS")
_SECTIONS = {"&OPTIONAL", "&REST", "&BODY", "&KEY", "&AUX", "&WHOLE", "&ENVIRONMENT"}


class _Defaulted(NamedTuple):
    #: A name, or a list to be matched in turn.
    target: Value
    default: Value = None
    supplied: Value = None


class LambdaList:
    def __init__(self, parameters: Value, budget: Budget) -> None:
        self._source = parameters
        self._budget = budget
        self._required: list[Value] = []
        self._optional: list[_Defaulted] = []
        self._keys: dict[Value, _Defaulted] | None = None
        self._auxiliary: list[_Defaulted] = []
        self._whole = self._rest = None
        self._allows_other_keys = False
        section = ""
        for cell in cells(parameters):
            budget.spend()
            item = cell.car
            name = item.name if type(item) is Symbol else ""
            if name == "&ALLOW-OTHER-KEYS":
                self._allows_other_keys = True
            elif name in _SECTIONS:
                section = name
                self._keys = {} if name == "&KEY" else self._keys
            else:
                section = self._add(section, item)
            if cell.cdr is not None and type(cell.cdr) is not Cons:
                self._rest = cell.cdr
        self._size = len(elements(parameters))

    def _add(self, section: str, item: Value) -> str:
        """Gives the section that the next item belongs to."""
        if not section:
            self._required.append(item)
        elif section == "&WHOLE":
            self._whole = item
            return ""
        elif section == "&ENVIRONMENT":
            self._auxiliary.append(_Defaulted(item))
            return ""
        elif section in ("&REST", "&BODY"):
            self._rest = item
        else:
            parameter = _Defaulted(*(one_or_many(item)[:3] or [None]))
            if section == "&KEY" and self._keys is not None:
                names = one_or_many(parameter.target)
                if not names or type(names[0]) is not Symbol:
                    raise LispError(f"{brief(item)} cannot be a keyword parameter")
                keyword = names[0] if names[1:] else sym(":" + names[0].name)
                self._keys[keyword] = parameter._replace(target=names[-1])
            else:
                (self._optional if section == "&OPTIONAL" else self._auxiliary).append(parameter)
        return section

    def bind(self, binder: Binder, who: Symbol, values: Sequence[Value]) -> None:
        """Binds the arguments of a call of `who`."""
        if self._size == len(self._required) == len(values) and self._rest is None:
            if self._size > 3:
                self._budget.spend(self._size >> 2)
            if self._size or self._source is None:
                for target, value in zip(self._required, values, strict=True):
                    self._bind_one(binder, target, value)
                return
        self._budget.spend(len(values) >> 1)
        if self._source is not None and type(self._source) is not Cons:
            binder.bind(self._source, len(values))
            binder.scope.variables[LEXPR_ARGUMENTS] = list(values)
            return
        is_open = self._rest is not None or self._keys is not None
        least = len(self._required)
        most = None if is_open else least + len(self._optional)
        if len(values) < least or (most is not None and len(values) > most):
            message = count_message(who.name, least, most, len(values))
            raise ConditionError("PROGRAM-ERROR", message)
        arguments = make_list(values)
        self.match(binder, arguments, cons(who, arguments), who.name)

    def match(self, binder: Binder, value: Value, whole: Value, who: str) -> None:
        """Binds the parts of a list, which may be dotted."""
        self._budget.spend(self._size >> 1)
        rest = value
        if self._whole is not None:
            self._bind_one(binder, self._whole, whole)
        for target in self._required:
            if type(rest) is not Cons:
                raise self._mismatch(value)
            self._bind_one(binder, target, rest.car)
            rest = rest.cdr
        for parameter in self._optional:
            given = [rest.car] if type(rest) is Cons else []
            self._bind_defaulted(binder, parameter, given)
            rest = rest.cdr if given else rest
        if self._rest is not None:
            self._bind_one(binder, self._rest, rest)
        elif rest is not None and self._keys is None:
            raise self._mismatch(value)
        if self._keys is not None:
            arguments = elements(rest)
            self._budget.spend(len(arguments) >> 2)
            found = keyword_values(
                who, arguments, None if self._allows_other_keys else [*self._keys]
            )
            for keyword, parameter in self._keys.items():
                self._bind_defaulted(
                    binder, parameter, [found[keyword]] if keyword in found else []
                )
        for parameter in self._auxiliary:
            self._bind_defaulted(binder, parameter, [])

    def _bind_defaulted(self, binder: Binder, parameter: _Defaulted, given: list[Value]) -> None:
        value = given[0] if given else binder.evaluate(parameter.default)
        self._bind_one(binder, parameter.target, value)
        if parameter.supplied is not None:
            binder.bind(parameter.supplied, truth(given))

    def _bind_one(self, binder: Binder, target: Value, value: Value) -> None:
        if type(target) is Cons:
            LambdaList(target, self._budget).match(binder, value, value, brief(target))
        elif target is not None:
            binder.bind(target, value)

    def _mismatch(self, value: Value) -> LispError:
        return LispError(f"{brief(value)} does not match the pattern {brief(self._source)}")


def keyword_values(
    who: str, arguments: Sequence[Value], known: Sequence[Value] | None
) -> dict[Value, Value]:
    """Pairs keywords with their values. With `known` as None, any keyword will do."""
    if len(arguments) % 2:
        problem = f"{who} has no value for the keyword {brief(arguments[-1])}"
        raise ConditionError("PROGRAM-ERROR", problem)
    found = dict(zip(arguments[-2::-2], arguments[::-2], strict=True))
    if known is not None and found.pop(_ALLOW_OTHER_KEYS, None) is None:
        for keyword in found:
            if keyword not in known:
                takes = ", ".join(map(brief, known)) or "none"
                problem = f"{who} has no keyword {brief(keyword)}; it takes {takes}"
                raise ConditionError("PROGRAM-ERROR", problem)
    return found
